import { uniformEdges } from '../../core/arrays';
import type { BackendName } from '../../core/types';
import { solve } from '../../evolution/solve';
import type { Options, Problem } from '../../problem/types';
import type { Lap, Progress, Scene } from '../scene';

const ROUNDS = 8;
/** Enough work to time, for each method that 'auto' may take when it is given n. */
const SIZES: Readonly<Record<string, number>> = {
  's-sum': 1e6,
  's-sum-2': 1e6,
  'front-tracking': 10_000,
  muscl: 1000,
};

/** The least time of several whole solves. The first rounds warm the engine up. */
export function race(scene: Scene, time: number, backend: BackendName, progress: Progress): Lap {
  const problem = scene.problem as unknown as Problem;
  const own = scene.options.n === undefined ? undefined : (scene.options as Options);
  const { method } = solve(problem, time, { ...own, n: 16, backend }).stats;
  const run = () => solve(problem, time, { n: SIZES[method], ...own, backend });
  let [solution, ms] = [run(), Infinity];
  for (let round = 1; round <= ROUNDS; round++) {
    solution = run();
    ms = Math.min(ms, solution.stats.ms.total);
    progress(round / ROUNDS);
  }
  return {
    method,
    n: solution.stats.n,
    ms,
    values: solution.cellAverages(uniformEdges(...solution.window, 1000)),
  };
}
