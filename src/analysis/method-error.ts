import { isScheme } from '../methods/grid/schemes';
import { type Solution, stateOf } from '../solution/solution';

/** The L1 error of one of our own methods. A grid scheme claims only cell averages, and is judged by those. */
export function methodError(solution: Solution, reference: Solution): number {
  const { x: edges, right: averages, left } = stateOf(solution).profile;
  // Under a coefficient the cells have been refitted, and are no longer steps.
  const areCells = isScheme(solution.stats.method) && left.every((u, k) => k === 0 || u === averages[k - 1]);
  if (!areCells || edges.length < 2) return solution.distance(reference);
  return reference
    .cellAverages(edges)
    .reduce((sum, exact, k) => sum + (edges[k + 1] - edges[k]) * Math.abs(averages[k] - exact), 0);
}
