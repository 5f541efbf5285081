// The error of a run, from its distance to a run with half the levels.
import { type ErrorSize, roundOffIn, sumOfErrors } from '../../approximation/error';
import { blockedWarning } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import type { Warning } from '../../core/types';
import type { Job } from '../../kernels/job';
import type { Invariants, Passage } from '../../plan/check';
import type { Outcome } from '../../plan/plan';
import { lengthOf } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { type Discretised, fitErrorOf, isExact } from './discretised';
import { outcomeOf } from './outcome';
import { Tracker } from './tracker';
import type { Work } from './work';

export interface Trial {
  readonly discretised: Discretised;
  readonly levels: number;
  /** At the last of the times. */
  readonly outcome: Outcome;
  /** The largest over the times: the part that more levels would shrink, and the part that they would not. */
  readonly error: ErrorSize;
  readonly roundOff: number;
  readonly invariants: Invariants;
  readonly work: Work;
  readonly warnings: readonly Warning[];
}

/** At second order the distance is three times the error. This covers an order as low as 0.75. */
const SAFETY = 1.5;
/** On a bounded domain, a wave's error is taken to grow for this many crossings at the greatest speed. */
const CROSSINGS = 10;
/** The steps that may lose their mass at the walls unseen. Tuned: random problems needed just over 1. */
const WALL_EVENTS = 4;

/** The most by which the polygon strays from f. Half the levels are spaced as √|f''|, which evens it out. */
function sagOf({ discretised, levels }: Tracker): number {
  return ((2 * discretised.distribution.totalCurvature) / levels) ** 2 / 8;
}

/** The area of the largest ramp. */
function largestRamp({ x, left, right }: Profile): number {
  let largest = 0;
  for (let k = 1; k < x.length; k++)
    largest = Math.max(largest, (x[k] - x[k - 1]) * Math.abs(left[k] - right[k - 1]));
  return largest;
}

/**
 * Errors that both runs can share, each the size of one step. A fan's step misplaces its age × a chord's sag.
 * That mass is lost where a fan is too low to be seen at all, and where a step and a shock meet at a wall.
 */
function sharedError({ profile }: Outcome, tracker: Tracker): number {
  const { discretised, time, largestStep } = tracker;
  const { distribution, setup } = discretised;
  const [a, b] = setup.data.domain;
  const sag = sagOf(tracker);
  const drawn = largestRamp(profile);
  if (setup.domain.kind !== 'bounded')
    return drawn + largestStep / 4 + (distribution.analysis.bendsBothWays ? time * sag : 0);
  const age = Math.min(
    time,
    (CROSSINGS * (b - a)) / Math.max(-distribution.speeds[0], distribution.speeds[1]),
  );
  return drawn + WALL_EVENTS * (largestStep / 4 + (sag && age * sag));
}

/** A ramp that has grown wider than the period cannot be drawn. Its error is about twice the mass that the drawing has lost. */
function wrappingError({ profile }: Outcome, tracker: Tracker): number {
  if (tracker.discretised.setup.domain.kind !== 'periodic' || isExact(tracker.discretised)) return 0;
  const reference = profile.left[0];
  return 2 * Math.abs(profile.massAbove(reference, tracker.workspace) - tracker.massOfSteps(reference));
}

function roundOffOf({ profile }: Outcome, { discretised, time, work }: Tracker): number {
  const { speeds, flux } = discretised.distribution;
  const { error, variation } = roundOffIn(profile, time * Math.max(-speeds[0], speeds[1]));
  // Every collision rounds a position afresh.
  return error * (1 + Math.sqrt(work.events) / 16) + time * flux.speedNoise * variation;
}

function blockedWarnings(tracker: Tracker): Warning[] {
  const { inputs, setup } = tracker.discretised;
  return inputs.signals.flatMap((lines, side) =>
    blockedWarning(setup, side, lines, tracker.totalsAt(side).refused, tracker.time, inputs.range),
  );
}

/** How far f may cross the chord between a shock's drawn states, which may lie two steps past a tangent or a kink. */
function chordSlack({ discretised, levels }: Tracker): number {
  const { range, speeds } = discretised.distribution;
  // Half the levels are spread evenly, so no step is taller than twice the mean.
  return isExact(discretised) ? 0 : ((4 * (range[1] - range[0])) / levels) * (speeds[1] - speeds[0]);
}

function invariantsOf(tracker: Tracker): Invariants {
  const { setup, inputs } = tracker.discretised;
  const {
    initial,
    range: [low, high],
    mean,
  } = inputs;
  const [first, last] = [initial.left[0], initial.right[initial.right.length - 1]];
  const passages = inputs.signals.map((lines, side): Passage => {
    const { passed, refused } = tracker.totalsAt(side);
    return {
      passed,
      offered: lines?.offered && { mass: lines.offered.net, turnedAway: refused + lines.offered.excess },
    };
  });
  return {
    states: { low, high, first, last },
    mass: (mean - first) * lengthOf(setup.domain),
    passages,
    chordSlack: chordSlack(tracker),
  };
}

/** Runs with `levels` and with half as many, and compares them at the increasing `times`. */
export function runTrial(
  discretised: Discretised,
  levels: number,
  times: readonly number[],
  { workspace, progress }: Job,
): Trial {
  const run = (
    splits: number,
    visit: (outcome: Outcome, tracker: Tracker, k: number) => void,
  ): Pick<Trial, 'work' | 'warnings' | 'invariants'> =>
    workspace.scoped(() => {
      const tracker = new Tracker(discretised, { base: levels / 2, splits }, workspace);
      times.forEach((time, k) => {
        tracker.advance(time, (fraction) => progress((splits - 1 + splits * fraction) / 3));
        visit(outcomeOf(tracker), tracker, k);
      });
      return { work: tracker.work, warnings: blockedWarnings(tracker), invariants: invariantsOf(tracker) };
    });
  const coarse: Outcome[] = [];
  if (!isExact(discretised)) run(1, (outcome) => coarse.push(outcome));
  const outcomes: Outcome[] = [];
  let [size, roundOff] = [0, 0];
  const totals = run(2, (outcome, tracker, k) => {
    const other = (coarse[k] ?? outcome).profile;
    const distance = outcome.profile.distance(other, extent(outcome.profile.x, other.x), workspace);
    size = Math.max(
      size,
      SAFETY * distance + sharedError(outcome, tracker) + wrappingError(outcome, tracker),
    );
    roundOff = Math.max(roundOff, roundOffOf(outcome, tracker));
    outcomes[0] = outcome;
  });
  const isProved = isExact(discretised) && !discretised.distribution.analysis.isSampled;
  const error = sumOfErrors(fitErrorOf(discretised.inputs), { size, isProved });
  return { discretised, levels, outcome: outcomes[0], error, roundOff, ...totals };
}
