// The data as a source: Gauss's rule on its own pieces. At small ν the weight is a few narrow peaks, so a
// branch-and-bound search finds the parts that matter.
import { NODES } from '../../../assembly/scalar/polynomials/polynomial';
import { SHAPE_SIZE, STATES } from '../../../assembly/scalar/polynomials/shape';
import { countUpTo } from '../../core/arrays';
import { gaussRule } from '../../core/quadrature';
import type { Interval } from '../../core/types';
import type { Profile } from '../../solution/profile';
import type { Block, Rule, Source } from './heat';

/** A piece's row, for z = (y − CENTER) × SCALE: U at z = 0, a bound on |u'|, and a polynomial in z for u. */
const [CENTER, SCALE, POTENTIAL, STEEPNESS, TERMS, STATE] = [0, 1, 2, 3, 4, 5];
/** A cell that needs more of Gauss's points than this is halved. */
const MOST_POINTS = 32;
const RECIPROCALS = Float64Array.from({ length: NODES }, (_, k) => 1 / (k + 1));

const rules: { places: readonly number[]; exponents: number[] }[] = [];
const limits: number[][] = [];

/**
 * The fewest points that integrate a cell to e^−cutoff, or Infinity. n points are off by (re/8n)^(2n − 1), where r is
 * rise + √(n × bend): the change in E across the cell, and its second difference.
 */
function pointsFor(rise: number, bend: number, cutoff: number): number {
  const digits = Math.max(Math.ceil(cutoff), 0);
  limits[digits] ??= Array.from(
    { length: MOST_POINTS + 1 },
    (_, n) => 8 * n * Math.exp(-1 - digits / (2 * n - 1)),
  );
  const limit = limits[digits];
  for (let n = 2; n <= MOST_POINTS; n++) if (rise < limit[n] && n * bend < (limit[n] - rise) ** 2) return n;
  return Infinity;
}

function ruleOf(points: number): (typeof rules)[number] {
  const { places, weights } = gaussRule(points);
  return { places, exponents: weights.map((weight) => -Math.log(weight)) };
}

export class Pieces implements Source {
  readonly time = 0;
  readonly range: Interval;
  /** The greatest |U| at a breakpoint or half way between two. */
  readonly potential: number = 0;
  private readonly x: Float64Array;
  private readonly period: number;
  /** The first and the last row are the outer states. */
  private readonly rows: Float64Array;
  private readonly stride: number;
  /** The search's least E so far, with its place, its potential, and the centre as seen from its period. */
  private least: number = Infinity;
  private peak: number = 0.5;
  private peakPotential: number = 0.5;
  private peakCenter: number = 0.5;
  /** For each cell that may matter: its row, the centre as seen from it, its ends, its least E and its points. */
  private cells: number[] = [];

  /** The profile's places must be linear in z. `masses` has the point mass at each breakpoint. */
  constructor(profile: Profile, reference: number, period: number, masses?: readonly number[]) {
    const { x, left, right, shapes, range } = profile;
    const stride = STATE + (shapes ? NODES : 2);
    const rows = new Float64Array(stride * (x.length + 1));
    [this.x, this.period, this.rows, this.stride] = [x, period, rows, stride];
    this.range = masses ? [-Infinity, Infinity] : [range[0] - reference, range[1] - reference];
    rows.set([x[0], 0, 0, 0, 1, left[0] - reference]);
    let potential = masses?.[0] ?? 0;
    let lost = 0;
    for (let k = 1; k < x.length; k++) {
      const row = stride * k;
      const shape = SHAPE_SIZE * (k - 1) + STATES;
      const half = (x[k] - x[k - 1]) / 2;
      const rise = left[k] - right[k - 1];
      const terms = shapes ? shapes[shape] : 2;
      // The integrals from each end to the middle are the even terms, less and plus the odd ones.
      let even = 0;
      let odd = 0;
      for (let j = 0; j < terms; j++) {
        const term = rise * (shapes ? shapes[shape + 1 + j] : 0.5) + (j === 0 ? right[k - 1] - reference : 0);
        rows[row + STATE + j] = term;
        rows[row + STEEPNESS] += (j * Math.abs(term)) / half;
        if (j & 1) odd += half * term * RECIPROCALS[j];
        else even += half * term * RECIPROCALS[j];
      }
      rows[row + CENTER] = x[k - 1] + half;
      rows[row + SCALE] = 1 / half;
      rows[row + POTENTIAL] = potential + (even - odd);
      rows[row + TERMS] = terms;
      // Kahan's summation.
      const added = 2 * even + (masses?.[k] ?? 0) - lost;
      const next = potential + added;
      lost = next - potential - added;
      this.potential = Math.max(
        this.potential,
        Math.abs(next),
        Math.abs(potential) + Math.abs(even) + Math.abs(odd),
      );
      potential = next;
    }
    rows.set([x[x.length - 1], 0, potential, 0, 1, right[x.length - 1] - reference], stride * x.length);
  }

  ruleFor(block: Block): Rule {
    this.least = Infinity;
    this.cells = [];
    // The ends of the pieces come first, so that the search starts with a good bound.
    this.scan(block, false);
    this.scan(block, true);
    const { rows, cells, peak, peakCenter, peakPotential } = this;
    const { lift, bend, depth, carriesPotential } = block;
    const nodes: number[] = [];
    let hasMass = false;
    for (let at = 0; at < cells.length; at += 6) {
      const row = cells[at];
      const center = cells[at + 1];
      const from = cells[at + 2];
      const width = cells[at + 3] - from;
      if (this.heightOf(block, center, from, from + width, cells[at + 4]) > depth) continue;
      const piece = row / this.stride;
      hasMass ||=
        this.range[1] === Infinity && (from === this.x[piece - 1] || cells[at + 3] === this.x[piece]);
      rules[cells[at + 5]] ??= ruleOf(cells[at + 5]);
      const { places, exponents } = rules[cells[at + 5]];
      const base = rows[row + POTENTIAL] - peakPotential;
      const start = from - (peak + (center - peakCenter));
      const logarithm = Math.log(width);
      for (let k = 0; k < places.length; k++) {
        // Taken from the cell's start, so that the rounding of a place does not move a node.
        const within = from - rows[row + CENTER] + places[k] * width;
        const offset = start + places[k] * width;
        const z = within * rows[row + SCALE];
        let state = 0;
        let mean = 0;
        for (let j = rows[row + TERMS] - 1; j >= 0; j--) {
          state = state * z + rows[row + STATE + j];
          mean = mean * z + rows[row + STATE + j] * RECIPROCALS[j];
        }
        const potential = base + within * mean;
        nodes.push(
          lift * potential + bend * offset * (offset + 2 * (peak - peakCenter)) + exponents[k] - logarithm,
          carriesPotential ? potential : state,
          offset,
        );
      }
    }
    return { nodes, peak: peak - peakCenter, potential: peakPotential, hasMass };
  }

  /** Visits the pieces within reach, in every period. */
  private scan(block: Block, isSearch: boolean): void {
    const { x, period, stride } = this;
    const [before, after] = block.reach;
    const [first, last] = period ? [1, x.length - 1] : [0, x.length];
    const [firstTurn, lastTurn] = [-before, after].map(
      (offset) => period && Math.floor((block.center + offset - x[0]) / period),
    );
    for (let turn = firstTurn; turn <= lastTurn; turn++) {
      const center = block.center - turn * period;
      const end = Math.min(countUpTo(x, center + after), last);
      for (let k = Math.max(countUpTo(x, center - before), first); k <= end; k++) {
        const from = k > 0 ? Math.max(x[k - 1], center - before) : center - before;
        const to = k < x.length ? Math.min(x[k], center + after) : center + after;
        if (!(from < to)) continue;
        const atFrom = this.exponent(block, stride * k, center, from);
        if (isSearch)
          this.search(
            block,
            stride * k,
            center,
            from,
            atFrom,
            to,
            this.exponent(block, stride * k, center, to),
          );
      }
    }
  }

  private exponent({ lift, bend }: Block, row: number, center: number, y: number): number {
    const { rows } = this;
    const within = y - rows[row + CENTER];
    const z = within * rows[row + SCALE];
    let mean = 0;
    for (let j = rows[row + TERMS] - 1; j >= 0; j--) mean = mean * z + rows[row + STATE + j] * RECIPROCALS[j];
    const potential = rows[row + POTENTIAL] + within * mean;
    const exponent = lift * potential + bend * (y - center) * (y - center);
    if (exponent < this.least) {
      this.least = exponent;
      this.peak = y;
      this.peakPotential = potential;
      this.peakCenter = center;
    }
    return exponent;
  }

  /** How far a cell stays above the peak, for every place in the block. Moving the place tilts E. */
  private heightOf({ bend, half }: Block, center: number, from: number, to: number, least: number): number {
    const distance = Math.abs((from + to) / 2 - center - (this.peak - this.peakCenter)) + (to - from) / 2;
    return least - this.least - 2 * bend * half * distance;
  }

  private search(
    block: Block,
    row: number,
    center: number,
    from: number,
    atFrom: number,
    to: number,
    atTo: number,
  ): void {
    const width = to - from;
    const bend = (Math.abs(block.lift) * this.rows[row + STEEPNESS] + 2 * block.bend) * width * width;
    const rise = Math.abs(atTo - atFrom);
    // The lowest parabola of that bend through both ends.
    const least =
      (atFrom < atTo ? atFrom : atTo) - (bend > 2 * rise ? (bend / 2 - rise) ** 2 / (2 * bend) : 0);
    const height = this.heightOf(block, center, from, to, least);
    if (height > block.depth) return;
    const tilt = 2 * block.bend * block.half * width;
    const points = pointsFor(rise + tilt, bend, block.cutoff - (height > 0 ? height : 0));
    const middle = from + width / 2;
    if (points < Infinity || !(from < middle && middle < to)) {
      // The rule must serve the state's own polynomial too.
      const more = (this.rows[row + TERMS] - 1) >> 1;
      this.cells.push(row, center, from, to, least, Math.min(points, MOST_POINTS) + more);
      return;
    }
    const atMiddle = this.exponent(block, row, center, middle);
    if (atFrom < atTo) this.search(block, row, center, from, atFrom, middle, atMiddle);
    this.search(block, row, center, middle, atMiddle, to, atTo);
    if (!(atFrom < atTo)) this.search(block, row, center, from, atFrom, middle, atMiddle);
  }
}
