// The error of a run, from its distance to a run with half the levels.
import { extent } from '../../core/arrays';
import type { Warning } from '../../core/types';
import { bendsBothWays } from '../../flux/stretches';
import { type Pieces, uploadPieces } from '../../solution/pieces';
import { blockedWarning } from '../inputs/inputs';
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
/** The steps that may lose their mass at the walls unseen. Tuned: random problems needed just over 1. */
const WALL_EVENTS = 4;

/** The area of the largest ramp. */
function largestRamp({ x, left, right }: Pieces): number {
  let largest = 0;
  for (let k = 1; k < x.length; k++)
    largest = Math.max(largest, (x[k] - x[k - 1]) * Math.abs(left[k] - right[k - 1]));
  return largest;
}

/**
 * Errors that both runs can share, each the size of one step. A fan's step misplaces its age × a chord's sag.
 * That mass is lost where a fan is too low to be seen at all, and where a step and a shock meet at a wall.
 */
function sharedError({ pieces }: Outcome, { course, time, largestStep }: Tracker, levels: number): number {
  const { scale, setup } = course;
  const [a, b] = setup.data.domain;
  const sag = ((2 * scale.bending) / levels) ** 2 / 8;
  const drawn = largestRamp(pieces);
  if (!setup.sides) return drawn + largestStep / 4 + (bendsBothWays(scale.stretches) ? time * sag : 0);
  const age = Math.min(time, (CROSSINGS * (b - a)) / Math.max(-scale.speeds[0], scale.speeds[1]));
  return drawn + WALL_EVENTS * (largestStep / 4 + (sag && age * sag));
}

function roundOffOf({ pieces }: Outcome, { course, time, work }: Tracker): number {
  const { speeds, flux } = course.scale;
  const { error, variation } = roundOffIn(pieces, time * Math.max(-speeds[0], speeds[1]));
  // Every collision rounds a position afresh.
  return error * (1 + Math.sqrt(work.events) / 16) + time * flux.speedNoise * variation;
}

function blockedWarnings(tracker: Tracker): Warning[] {
  const { inputs, setup } = tracker.course;
  return inputs.signals.flatMap((lines, side) =>
    blockedWarning(setup, side, lines, tracker.refusedAt(side), tracker.time, inputs.range),
  );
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
    error = Math.max(error, fitError + SAFETY * distance + sharedError(outcome, tracker, levels));
    roundOff = Math.max(roundOff, roundOffOf(outcome, tracker));
    outcomes[0] = outcome;
  });
  return { course, levels, outcome: outcomes[0], error, roundOff, ...totals };
}
