import { fingerprintOf } from '../analysis/agreement';
import { quickest } from '../analysis/timing';
import { solve } from '../evolution/solve';
import { type Job, orFailure } from '../parallel/jobs';
import { serve } from '../parallel/node-threads';
import type { Stats } from '../solution/state';

export interface Timing {
  readonly stats: Stats;
  readonly fingerprint: Float64Array;
}

const [PATIENCE, ROUNDS] = [400, 3];

serve<Job>((jobs) => [
  jobs.map(({ problem, time, options }) =>
    orFailure((): Timing => {
      const solution = quickest(() => solve(problem, time as number, options), PATIENCE, ROUNDS);
      return { stats: solution.stats, fingerprint: fingerprintOf(solution) };
    }),
  ),
  [],
]);
