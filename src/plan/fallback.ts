// A marching plan may learn only as it runs that the work is too much.
import { ShockfrontError } from '../core/errors';
import type { MethodName } from '../core/types';
import type { Job } from '../kernels/job';
import { type Followed, type MarchingPlan, TooMuchWork } from './plan';

function orElse<Result>(work: () => Result, instead: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TooMuchWork)) throw error;
    try {
      return instead();
    } catch (later) {
      // The user chose neither method, so the second refusal alone would hide the cause.
      if (later instanceof ShockfrontError && later.code === 'limit-exceeded')
        later.message = `${error.message} The method that was tried next gave up too: ${later.message}`;
      throw later;
    }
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
    validate: (job) =>
      orElse(
        () => plan.validate(job),
        () => otherFor(job).validate(job),
      ),
    evolve: (time, job) =>
      orElse(
        () => plan.evolve(time, job),
        () => ({ method, ...otherFor(job).evolve(time, job) }),
      ),
    follow: (times, job, places) => {
      const other = (): Followed => otherFor(job).follow(times, job, places);
      let followed = orElse(() => plan.follow(times, job, places), other);
      const ask = <Result>(question: () => Result): Result =>
        orElse(question, () => {
          followed = other();
          return question();
        });
      return {
        range: followed.range,
        stray: () => followed.stray?.() ?? 0,
        rewind: () => followed.rewind?.(),
        outcomeAt: (time) => ask(() => followed.outcomeAt(time)),
        snapshotAt: (time) => ask(() => followed.snapshotAt?.(time)),
      };
    },
  };
}
