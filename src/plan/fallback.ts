// A marching plan may learn only as it runs that the work is too much.
import type { MethodName } from '../core/types';
import type { Job } from '../kernels/job';
import { type Followed, type MarchingPlan, TooMuchWork } from './plan';

function orElse<Result>(work: () => Result, instead: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooMuchWork) return instead();
    throw error;
  }
}

/** The plan, with that of another `method` to answer whatever it gives up on. */
export function withFallback(
  plan: MarchingPlan,
  method: MethodName,
  otherFor: (job: Job) => MarchingPlan,
): MarchingPlan {
  return {
    ...plan,
    evolve: (time, job) =>
      orElse(
        () => plan.evolve(time, job),
        () => ({ ...otherFor(job).evolve(time, job), method }),
      ),
    follow: (times, job, places) => {
      const other = (): Followed => otherFor(job).follow(times, job, places);
      let followed = orElse(() => plan.follow(times, job, places), other);
      return {
        range: followed.range,
        stray: () => followed.stray?.() ?? 0,
        rewind: () => followed.rewind?.(),
        outcomeAt: (time) =>
          orElse(
            () => followed.outcomeAt(time),
            () => {
              followed = other();
              return followed.outcomeAt(time);
            },
          ),
      };
    },
  };
}
