// The error of a run, from its distance to a run with half the levels.
import { extent } from '../../core/arrays';
import { brief } from '../../core/text';
import type { Warning } from '../../core/types';
import { uploadPieces } from '../../solution/pieces';
import type { Job, Outcome } from '../method';
import { roundOffIn } from '../tolerance';
import type { Course } from './course';
import { profileOf } from './profile';
import { Tracker } from './tracker';
import type { Work } from './work';

export interface Trial {
  readonly course: Course;
  readonly levels: number;
  /** At the last of the times. */
  readonly outcome: Outcome;
  /** The largest over the times: the part that more levels would shrink, and the part that they would not. */
  readonly error: number;
  readonly roundOff: number;
  readonly work: Work;
  readonly warnings: readonly Warning[];
}

/** At second order the distance is three times the error. This covers an order as low as 0.75. */
const SAFETY = 1.5;
/** On a bounded domain, a wave's error is taken to grow for this many crossings at the greatest speed. */
const CROSSINGS = 10;

/** Both runs miss a fan that is lower than half a level. Its area is below the time × a chord's sag. */
function hiddenFans({ scale, setup }: Course, levels: number, time: number): number {
  const turns = new Set(
    scale.stretches.flatMap(({ bend, speeds }, k, all) => [
      bend,
      Math.sign(speeds[0] - (all[k - 1]?.speeds[1] ?? speeds[0])),
    ]),
  );
  if (!(turns.has(1) && turns.has(-1))) return 0;
  const [a, b] = setup.data.domain;
  const age = setup.sides
    ? Math.min(time, (CROSSINGS * (b - a)) / Math.max(-scale.speeds[0], scale.speeds[1]))
    : time;
  return (age * ((2 * scale.bending) / levels) ** 2) / 8;
}

function roundOffOf({ pieces }: Outcome, { course, time, work }: Tracker): number {
  const { speeds, flux } = course.scale;
  const { error, variation } = roundOffIn(pieces, time * Math.max(-speeds[0], speeds[1]));
  // Every collision rounds a position afresh.
  return error * (1 + Math.sqrt(work.events) / 16) + time * flux.speedNoise * variation;
}

function blockedWarnings(tracker: Tracker): Warning[] {
  const { inputs, setup } = tracker.course;
  return inputs.signals.flatMap((lines, side) => {
    const refused = lines?.offered ? lines.offered.excess + tracker.refusedAt(side) : 0;
    if (!lines?.offered || refused <= 1e-9 * lines.offered.total + 1e-12 * tracker.course.mass) return [];
    const cause =
      lines.offered.excess > refused / 2
        ? "is above the flux's capacity"
        : 'is not what the interior can take';
    const message = `${setup.sides?.[side]?.signal.name} ${cause}: by t = ${brief(tracker.time)}, ${brief(refused)} of its total of ${brief(lines.offered.total)} has been turned away.`;
    return [{ code: 'boundary-blocked', message }];
  });
}

export function isExact({ scale, inputs }: Course): boolean {
  return (
    scale.bends.every((bend) => bend === 0) &&
    [inputs.initial, ...inputs.signals].every(
      (lines) => lines?.left.every((u, k) => k === 0 || u === lines.right[k - 1]) ?? true,
    )
  );
}

/** Runs with `levels` and with half as many, and compares them at the increasing `times`. */
export function runTrial(
  course: Course,
  levels: number,
  times: readonly number[],
  { workspace, progress }: Job,
): Trial {
  const run = (
    splits: number,
    visit: (outcome: Outcome, tracker: Tracker, k: number) => void,
  ): Pick<Trial, 'work' | 'warnings'> =>
    workspace.scoped(() => {
      const tracker = new Tracker(course, { base: levels / 2, splits }, workspace);
      times.forEach((time, k) => {
        tracker.advance(time, (fraction) => progress((splits - 1 + splits * fraction) / 3));
        visit(profileOf(tracker), tracker, k);
      });
      return { work: tracker.work, warnings: blockedWarnings(tracker) };
    });
  const coarse: Outcome[] = [];
  if (!isExact(course)) run(1, (outcome) => coarse.push(outcome));
  const fitError = [course.inputs.initial, ...course.inputs.signals].reduce(
    (sum, lines) => sum + (lines?.error ?? 0),
    0,
  );
  const outcomes: Outcome[] = [];
  let [error, roundOff] = [0, 0];
  const totals = run(2, (outcome, tracker, k) => {
    const both = [outcome.pieces, (coarse[k] ?? outcome).pieces];
    const distance = workspace.scoped(() =>
      workspace.kernels.distanceBetween(
        ...uploadPieces(both[0], workspace),
        ...uploadPieces(both[1], workspace),
        ...extent(both[0].x, both[1].x),
      ),
    );
    // The two runs may also agree by chance, where the error is that of a single step.
    error = Math.max(
      error,
      fitError + SAFETY * distance + tracker.largestStep / 4 + hiddenFans(course, levels, times[k]),
    );
    roundOff = Math.max(roundOff, roundOffOf(outcome, tracker));
    outcomes[0] = outcome;
  });
  return { course, levels, outcome: outcomes[0], error, roundOff, ...totals };
}
