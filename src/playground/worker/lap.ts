import { fingerprintOf } from '../../analysis/agreement';
import { solve } from '../../evolution/solve';
import type { Problem } from '../../problem/types';
import type { Solution } from '../../solution/solution';
import type { Lap, Services } from '../messages';
import type { Scene } from '../scene';
import { checkSize } from './usable';

/** Whole solves of the scene with its own options, timed together so that the clock's resolution does not matter. */
export function lapOf(
  { problem, options }: Scene,
  { time, backend, ms }: Parameters<Services['lap']>[0],
): Lap {
  checkSize(options);
  const started = performance.now();
  let [solves, elapsed] = [0, 0];
  let solution: Solution;
  do {
    solution = solve(problem as unknown as Problem, time, { ...options, backend, generateCode: true });
    solves++;
    elapsed = performance.now() - started;
  } while (elapsed < ms);
  const { stats, warnings } = solution;
  return {
    method: stats.method,
    n: stats.n,
    ms: elapsed / solves,
    // `stats.generatedCode` is also false where no program was hot enough to be worth compiling.
    hadToInterpret: warnings.some(({ code }) => code === 'code-generation-forbidden'),
    values: fingerprintOf(solution),
  };
}
