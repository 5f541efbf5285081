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

/** A first look at the pieces within reach takes about 2 to this power of them. */
const FIRST_LOOK = 6;

function potentialIn(rows: Float64Array, row: number, y: number): number {
  const within = y - rows[row + CENTER];
  return rows[row + POTENTIAL] + within * polynomialAt(rows, row + MEAN, within * rows[row + SCALE]);
}

/** For each number of points: the places, and the logarithms of the weights. */
const gaussRules: Float64Array[][] = [];
const limits: number[][] = [];

/**
 * The fewest points that integrate a cell to e^−cutoff, or one too many. n points are off by (re/8n)^2n, where r is
 * rise + √(n × bend): the change across the cell in E and in u ÷ its range, and the second difference of E.
 */
function pointsFor(rise: number, bend: number, cutoff: number): number {
  const digits = Math.ceil(greater(cutoff, 0));
  const limit = limits[digits] ?? limitsFor(digits);
  let n = 2;
  while (n <= MOST_POINTS && !(rise < limit[n] && n * bend < (limit[n] - rise) ** 2)) n++;
  return n;
}

function limitsFor(digits: number): number[] {
  limits[digits] = Array.from({ length: MOST_POINTS + 1 }, (_, n) => 8 * n * Math.exp(-1 - digits / (2 * n)));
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

  const perState = masses ? 0 : 1 / (range[1] - range[0]);
  const rules: Source['rules'] = ([before, after, lift, bend, tilt, depth, cutoff, carriesPotential]) => {
    // For each cell that may matter: its piece, the centre as seen from it, its ends, its least E and its points.
    const cells: number[] = [];
    // The ends of the cells that a halving has put off.
    const pending: number[] = [];
    return (place) => {
      // The least E so far, with its place, its potential, and the block's centre as seen from its period.
      let lowest = Infinity;
      let peak = 0;
      let potential = 0;
      let peakCenter = 0;
      let size = 0;
      let nodeCount = 0;
      // The first pass only looks at some pieces' ends, so that the search begins with a good bound.
      for (let pass = 0; pass < 2; pass++) {
        const lastTurn = period && (place + after - x[0]) / period;
        for (let turn = period && Math.floor((place - before - x[0]) / period); turn <= lastTurn; turn++) {
          const center = place - turn * period;
          const first = Math.max(countUpTo(x, center - before), period ? 1 : 0);
          const last = Math.min(countUpTo(x, center + after), period ? count - 1 : count);
          for (let piece = first; piece <= last; piece += pass ? 1 : 1 + ((last - first) >> FIRST_LOOK)) {
            const row = stride * piece;
            const steepness = rows[row + STEEPNESS];
            let from = piece > 0 ? greater(x[piece - 1], center - before) : center - before;
            let to = piece < count ? lesser(x[piece], center + after) : center + after;
            for (let top = 0; from < to; ) {
              const start = potentialIn(rows, row, from);
              const end = potentialIn(rows, row, to);
              const atFrom = lift * start + bend * (from - center) ** 2;
              const atTo = lift * end + bend * (to - center) ** 2;
              const isFromLower = atFrom < atTo;
              if (lesser(atFrom, atTo) < lowest) {
                lowest = lesser(atFrom, atTo);
                peak = isFromLower ? from : to;
                potential = isFromLower ? start : end;
                peakCenter = center;
              }
              const rise = Math.abs(atTo - atFrom);
              const curve = (Math.abs(lift) * steepness + 2 * bend) * (to - from) ** 2;
              // The lowest parabola of that bend through both ends, and how far it stays above the peak in the whole block.
              const middle = (from + to) / 2;
              const least =
                lesser(atFrom, atTo) -
                greater(curve / 2 - rise, 0) ** 2 / (2 * curve) -
                tilt * (middle - from);
              const height = least - lowest - tilt * Math.abs(middle - center - (peak - peakCenter));
              if (pass && height <= depth) {
                const points = pointsFor(
                  rise + (tilt + steepness * perState) * (to - from),
                  curve,
                  cutoff - greater(height, 0),
                );
                if (points > MOST_POINTS && from < middle && middle < to) {
                  // The lower half comes first, for the sake of the bound.
                  pending[top++] = isFromLower ? middle : from;
                  pending[top++] = isFromLower ? to : middle;
                  if (isFromLower) to = middle;
                  else from = middle;
                  continue;
                }
                cells[size++] = piece;
                cells[size++] = center;
                cells[size++] = from;
                cells[size++] = to;
                cells[size++] = least;
                // The rule must serve the state's own polynomial too.
                nodeCount += cells[size++] = points + ((rows[row + MEAN] - 1) >> 1);
              }
              if (top === 0) break;
              to = pending[--top];
              from = pending[--top];
            }
          }
        }
      }
      const nodes = new Float64Array(3 * nodeCount);
      let length = 0;
      for (let at = 0; at < size; at += 6) {
        const piece = cells[at] | 0;
        const row = stride * piece;
        const from = cells[at + 2];
        const to = cells[at + 3];
        const points = cells[at + 5] | 0;
        const distance = Math.abs((from + to) / 2 - cells[at + 1] - (peak - peakCenter));
        if (cells[at + 4] - lowest - tilt * distance > depth) continue;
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
