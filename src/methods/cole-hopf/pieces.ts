// The data as a source: Gauss's rule on its own pieces. At small ν the weight is a few narrow peaks, so a
// branch-and-bound search finds the cells that matter.
import { greater, lesser } from '../../../assembly/scalar/numbers';
import { NODES, polynomialAt } from '../../../assembly/scalar/polynomials/polynomial';
import { SHAPE_SIZE, STATES } from '../../../assembly/scalar/polynomials/shape';
import { countUpTo } from '../../core/arrays';
import { gaussRule } from '../../core/quadrature';
import type { Profile } from '../../solution/profile';
import type { Source } from './heat';

// A piece's row. With z = (y − CENTER) × SCALE, U is POTENTIAL + (y − CENTER) × the polynomial in z at MEAN.
const CENTER = 0;
const SCALE = 1;
const POTENTIAL = 2;
/** A bound on |u'|. */
const STEEPNESS = 3;
const MEAN = 4;

/** A cell that needs more of Gauss's points than this is halved. */
const MOST_POINTS = 32;

/** For each number of points: the places, and the logarithms of the weights. */
const gaussRules: Float64Array[][] = [];
const limits: number[][] = [];

/**
 * The fewest points that integrate a cell to e^−cutoff, or one too many. n points are off by (re/8n)^(2n − 1), where r is
 * rise + √(n × bend): the change in E across the cell, and its second difference.
 */
function pointsFor(rise: number, bend: number, cutoff: number): number {
  const digits = Math.ceil(greater(cutoff, 0));
  const limit = limits[digits] ?? limitsFor(digits);
  let n = 2;
  while (n <= MOST_POINTS && !(rise < limit[n] && n * bend < (limit[n] - rise) ** 2)) n++;
  return n;
}

function limitsFor(digits: number): number[] {
  limits[digits] = Array.from(
    { length: MOST_POINTS + 1 },
    (_, n) => 8 * n * Math.exp(-1 - digits / (2 * n - 1)),
  );
  return limits[digits];
}

/**
 * The source, and a bound on |U| on its pieces. The profile's places must be linear in z. `masses` has the point mass at each
 * breakpoint that has one.
 */
export function piecesSource(
  { x, left, right, shapes, range }: Profile,
  reference: number,
  period: number,
  masses?: readonly number[],
): [Source, number] {
  const stride = MEAN + 1 + (shapes ? NODES : 2);
  const count = x.length;
  // The first and the last row are the outer states.
  const rows = new Float64Array(stride * (count + 1));
  rows.set([x[0], 0, 0, 0, 1, left[0] - reference]);
  let total = masses?.[0] ?? 0;
  let lost = 0;
  let greatest = 0;
  for (let k = 1; k < count; k++) {
    const row = stride * k;
    const shape = SHAPE_SIZE * (k - 1) + STATES;
    const half = (x[k] - x[k - 1]) / 2;
    rows[row + MEAN] = shapes ? shapes[shape] : 2;
    for (let j = 0; j < rows[row + MEAN]; j++) {
      const term = (left[k] - right[k - 1]) * (shapes ? shapes[shape + 1 + j] : 0.5);
      rows[row + MEAN + 1 + j] = j ? term / (j + 1) : term + (right[k - 1] - reference);
      rows[row + STEEPNESS] += (j * Math.abs(term)) / half;
    }
    const toMiddle = half * polynomialAt(rows, row + MEAN, -1);
    rows[row + CENTER] = x[k] - half;
    rows[row + SCALE] = 1 / half;
    rows[row + POTENTIAL] = total + toMiddle;
    greatest = greater(
      greatest,
      Math.abs(total) + 2 * half * greater(Math.abs(left[k] - reference), Math.abs(right[k - 1] - reference)),
    );
    // Kahan's summation.
    const added = toMiddle + half * polynomialAt(rows, row + MEAN, 1) + (masses?.[k] ?? 0) - lost;
    lost = total + added - total - added;
    total += added;
  }
  rows.set([x[count - 1], 0, total, 0, 1, right[count - 1] - reference], stride * count);

  const rules: Source['rules'] = ([before, after, lift, bend, tilt, depth, cutoff, carriesPotential]) => {
    // The least E so far, with its place, its potential, and the block's centre as seen from its period.
    const best = new Float64Array(4);
    // For each cell that may matter: its piece, the centre as seen from it, its ends, its least E and its points.
    const cells: number[] = [];
    let size = 0;
    let nodeCount = 0;

    const exponentAt = (piece: number, center: number, y: number): number => {
      const row = stride * piece;
      const within = y - rows[row + CENTER];
      const potential =
        rows[row + POTENTIAL] + within * polynomialAt(rows, row + MEAN, within * rows[row + SCALE]);
      const exponent = lift * potential + bend * (y - center) ** 2;
      if (exponent < best[0]) {
        best[0] = exponent;
        best[1] = y;
        best[2] = potential;
        best[3] = center;
      }
      return exponent;
    };

    /** How far a cell stays above the peak, for every place in the block. */
    const heightOf = (center: number, from: number, to: number, least: number): number =>
      least - best[0] - tilt * (Math.abs((from + to) / 2 - center - (best[1] - best[3])) + (to - from) / 2);

    const search = (piece: number, center: number, from: number, to: number): void => {
      const atFrom = exponentAt(piece, center, from);
      const atTo = exponentAt(piece, center, to);
      const rise = Math.abs(atTo - atFrom);
      const curve = (Math.abs(lift) * rows[stride * piece + STEEPNESS] + 2 * bend) * (to - from) ** 2;
      // The lowest parabola of that bend through both ends.
      const least = lesser(atFrom, atTo) - greater(curve / 2 - rise, 0) ** 2 / (2 * curve);
      const height = heightOf(center, from, to, least);
      if (!(height <= depth)) return;
      const points = pointsFor(rise + tilt * (to - from), curve, cutoff - greater(height, 0));
      const middle = (from + to) / 2;
      if (points > MOST_POINTS && from < middle && middle < to) {
        if (atFrom < atTo) search(piece, center, from, middle);
        search(piece, center, middle, to);
        if (atFrom >= atTo) search(piece, center, from, middle);
        return;
      }
      cells[size++] = piece;
      cells[size++] = center;
      cells[size++] = from;
      cells[size++] = to;
      cells[size++] = least;
      // The rule must serve the state's own polynomial too.
      nodeCount += cells[size++] = points + ((rows[stride * piece + MEAN] - 1) >> 1);
    };

    return (place) => {
      best[0] = Infinity;
      size = nodeCount = 0;
      // The pieces' starts come first, so that the search begins with a good bound.
      for (let pass = 0; pass < 2; pass++) {
        const lastTurn = period && (place + after - x[0]) / period;
        for (let turn = period && Math.floor((place - before - x[0]) / period); turn <= lastTurn; turn++) {
          const center = place - turn * period;
          const last = countUpTo(x, center + after);
          for (let piece = countUpTo(x, center - before); piece <= last; piece++) {
            const from = piece > 0 ? greater(x[piece - 1], center - before) : center - before;
            const to = piece < count ? lesser(x[piece], center + after) : center + after;
            if (from >= to || (period && piece % count === 0)) continue;
            if (pass) search(piece, center, from, to);
            else exponentAt(piece, center, from);
          }
        }
      }
      const [peak, potential, peakCenter] = [best[1], best[2], best[3]];
      const nodes = new Float64Array(3 * nodeCount);
      let length = 0;
      for (let at = 0; at < size; at += 6) {
        const piece = cells[at] | 0;
        const row = stride * piece;
        const from = cells[at + 2];
        const to = cells[at + 3];
        const points = cells[at + 5] | 0;
        if (heightOf(cells[at + 1], from, to, cells[at + 4]) > depth) continue;
        const rule = gaussRules[points] ?? gaussRuleOf(points);
        const logarithm = Math.log(to - from);
        // A point mass is an infinite state.
        const spike =
          masses && ((masses[piece - 1] && from === x[piece - 1]) || (masses[piece] && to === x[piece]))
            ? Infinity
            : 0;
        for (let k = 0; k < points; k++) {
          // Both are taken from the cell's start, so that the rounding of a place does not move a node.
          const within = from - rows[row + CENTER] + rule[0][k] * (to - from);
          const offset = from - (peak + (cells[at + 1] - peakCenter)) + rule[0][k] * (to - from);
          const z = within * rows[row + SCALE];
          let mean = 0;
          let slope = 0;
          for (let j = (row + MEAN + rows[row + MEAN]) | 0; j > row + MEAN; j--) {
            slope = slope * z + mean;
            mean = mean * z + rows[j];
          }
          const rise = rows[row + POTENTIAL] - potential + within * mean;
          nodes[length++] =
            lift * rise + bend * offset * (offset + 2 * (peak - peakCenter)) - rule[1][k] - logarithm;
          nodes[length++] = carriesPotential ? rise : mean + z * slope + spike;
          nodes[length++] = offset;
        }
      }
      return [nodes.subarray(0, length), peak - peakCenter, potential];
    };
  };
  return [
    {
      time: 0,
      range: masses ? [-Infinity, Infinity] : [range[0] - reference, range[1] - reference],
      noise: 0,
      rules,
    },
    greater(greatest, Math.abs(total)),
  ];
}

function gaussRuleOf(points: number): Float64Array[] {
  const { places, weights } = gaussRule(points);
  gaussRules[points] = [Float64Array.from(places), Float64Array.from(weights, Math.log)];
  return gaussRules[points];
}
