// One run, for a record over time.
import { once } from '../../core/once';
import type { Job } from '../../kernels/job';
import type { Followed, Snapshot } from '../../plan/plan';
import { snapshotOfOutcome } from '../../plan/snapshot';
import { mended, trackerFor } from './discretise';
import { isExact } from './discretised';
import type { Trial } from './estimate';
import { outcomeOf } from './outcome';
import { probe, statesOf } from './probes';
import { stepsOf } from './snapshot';
import { SplitTracker } from './splitting';
import type { Tracker } from './tracker';

/** `places` are as in `MarchingPlan.follow`. */
export function followed(
  { discretised: first, levels }: Trial,
  places: readonly number[],
  job: Job,
): Followed {
  let discretised = first;
  let tracker: Tracker | undefined;
  const reach = (time: number): Tracker => {
    for (;;)
      try {
        if (tracker === undefined || time < tracker.time) {
          tracker = trackerFor(discretised, { base: levels / 2, splits: 2 }, job);
          if (tracker instanceof SplitTracker) for (const x of places) tracker.shifts.set(x, 0);
        }
        tracker.advance(time, job.progress);
        return tracker;
      } catch (error) {
        [discretised, tracker] = [mended(discretised, error), undefined];
      }
  };
  const isSteps = isExact(first);
  const snapshotAt = (time: number): Snapshot => {
    const run = reach(time);
    if (!first.network) {
      // A search for a particle asks about many places.
      const whole = once(() => snapshotOfOutcome(first.setup, outcomeOf(run), time));
      return {
        valueAt: (x) => probe(run, x).value,
        potentialAt: (x) => (places.includes(x) ? probe(run, x).potential : whole().potentialAt(x)),
      };
    }
    const steps = stepsOf(run);
    return {
      ...steps,
      valueAt: isSteps ? steps.valueAt : statesOf(run),
      potentialAt: (x) => steps.potentialAt(x) + run.potentialShift(x),
    };
  };
  return {
    range: first.inputs.range,
    outcomeAt: (time) => outcomeOf(reach(time)),
    snapshotAt,
    rewind: () => {
      tracker = undefined;
    },
  };
}
