import { fingerprintOf } from '../../analysis/agreement';
import { quickest } from '../../analysis/timing';
import type { BackendName } from '../../core/types';
import { solve } from '../../evolution/solve';
import type { Options, Problem } from '../../problem/types';
import type { Lap, Progress, Scene } from '../scene';

const [PATIENCE, ROUNDS] = [2000, 5];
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
  const solution = quickest(
    () => solve(problem, time, { n: SIZES[method], ...own, backend }),
    PATIENCE,
    ROUNDS,
    progress,
  );
  return { method, n: solution.stats.n, ms: solution.stats.ms.total, values: fingerprintOf(solution) };
}
