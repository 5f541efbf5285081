// Whether two backends, on two threads, found the same answer.
import { uniformEdges } from '../core/arrays';
import type { Solution } from '../solution/solution';

/** The backends' sines and powers differ in their last bits. */
export const AGREEMENT = 1e-9;

export function fingerprintOf(solution: Solution): Float64Array {
  return solution.cellAverages(uniformEdges(...solution.window, 1000));
}

/** The L1 distance between two fingerprints, relative to the size of the first. */
export function gapBetween(first: Float64Array, second: Float64Array): number {
  const size = first.reduce((sum, u) => sum + Math.abs(u), 0);
  return first.reduce((sum, u, k) => sum + Math.abs(u - second[k]), 0) / (size || 1);
}
