import { fingerprintOf } from '../analysis/agreement';
import { repeatSolve } from '../analysis/timing';
import { solve } from '../evolution/solve';
import { type Job, orFailure } from '../parallel/jobs';
import { serve } from '../parallel/node-threads';
import type { Stats } from '../solution/state';

export interface Timing {
  readonly stats: Stats;
  readonly spread: number;
  /** Whether the host forbade the generation of code. */
  readonly hadToInterpret: boolean;
  readonly fingerprint: Float64Array;
}

const [PATIENCE, ROUNDS] = [400, 5];

serve<Job>((jobs) => [
  jobs.map(({ problem, time, options }) =>
    orFailure((): Timing => {
      const { solution, spread } = repeatSolve(
        () => solve(problem, time as number, options),
        PATIENCE,
        ROUNDS,
      );
      const hadToInterpret = solution.warnings.some(({ code }) => code === 'code-generation-forbidden');
      return { stats: solution.stats, spread, hadToInterpret, fingerprint: fingerprintOf(solution) };
    }),
  ),
  [],
]);
