// Cells from their centres, as a solver prints them.
import { centresOf } from '../core/arrays';
import type { Interval } from '../core/types';

/** How finely some places were written. */
export interface Precision {
  /** The unit of the last digit, or the most that round-off may have moved them. */
  readonly resolution: number;
  /** Whether they have all the digits of a double, so that no fit can improve them. */
  readonly isFull: boolean;
}

/** Neighbours are looked at together: a stride could meet only the round ends of elements. */
const BLOCK = 150;

export function precisionOf(x: Float64Array): Precision {
  const largest = Math.max(-x[0], x[x.length - 1]);
  let [digits, decimals, isSingle] = [0, 0, true];
  for (const start of [0, x.length >> 1, Math.max(0, x.length - BLOCK)]) {
    for (const place of x.subarray(start, start + BLOCK)) {
      const [mantissa, exponent] = Math.abs(place).toExponential().split('e');
      const count = mantissa.replace('.', '').length;
      digits = Math.max(digits, count);
      decimals = Math.max(decimals, count - 1 - Number(exponent));
      isSingle &&= Math.fround(place) === place;
    }
  }
  const written = Math.max(10 ** -decimals, 10 ** (Math.floor(Math.log10(largest)) + 1 - digits));
  return {
    // A mesh built by repeated addition strays by many ulps.
    resolution: Math.max(written, (isSingle ? 2 ** -22 : 1e-12) * largest),
    isFull: digits > 15 && !isSingle,
  };
}

/** The range of the equal cells whose centres these are, but for their rounding. */
export function uniformSpan(x: Float64Array, resolution: number): Interval | undefined {
  const middle = (x.length - 1) / 2;
  // A least-squares line averages the rounding out. Fitted to what the chord leaves, its long sums cost no digits.
  const chord = (x[x.length - 1] - x[0]) / (x.length - 1);
  const left = x.map((place, k) => place - x[0] - k * chord);
  const shift = left.reduce((sum, each) => sum + each, 0) / x.length;
  const tilt =
    left.reduce((sum, each, k) => sum + (k - middle) * each, 0) / ((x.length * (x.length ** 2 - 1)) / 12);
  // A few short numbers may be an uneven mesh exactly; many are rounded.
  const slack = Math.max(Math.min(resolution, 0.1 * chord), x.length < 32 ? 0 : 0.6 * resolution);
  if (left.some((each, k) => Math.abs(each - shift - (k - middle) * tilt) > slack)) return undefined;
  const reach = (chord + x.length * tilt) / 2;
  return [x[0] + (shift - reach), x[x.length - 1] + (shift + reach)];
}

/** Edges halfway between the points. */
export function midwayEdges(x: Float64Array): Float64Array {
  const last = x.length - 1;
  const edges = new Float64Array(x.length + 1);
  edges.set(centresOf(x), 1);
  edges[0] = 2 * x[0] - edges[1];
  edges[last + 1] = 2 * x[last] - edges[last];
  return edges;
}

/** One edge fixes all the others. Undefined if some cell would have no width. */
export function edgesFrom(first: number, x: Float64Array): Float64Array | undefined {
  const edges = new Float64Array(x.length + 1).fill(first);
  for (let k = 0; k < x.length; k++) {
    if (!(x[k] > edges[k])) return undefined;
    edges[k + 1] = 2 * x[k] - edges[k];
  }
  return edges;
}

/** A wrong first edge makes the widths alternate. This one leaves the least alternation, under a smooth weight. */
export function smoothestFirstEdge(x: Float64Array): number {
  let [edge, alternation, total] = [x[0], 0, 0];
  for (let k = 0; k < x.length; k++) {
    const weight = Math.sin((Math.PI * (k + 0.5)) / x.length) ** 8;
    alternation += (k % 2 === 0 ? weight : -weight) * (x[k] - edge);
    total += weight;
    edge = 2 * x[k] - edge;
  }
  return x[0] + alternation / total;
}
