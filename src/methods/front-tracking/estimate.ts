// The error of a run, from its distance to a run with half the levels.

import { FLUX_ROUND_OFF } from '../../../assembly/scalar/flux';
import { DEGREE } from '../../../assembly/scalar/fronts/smooth';
import { STATES, wallOn } from '../../../assembly/scalar/fronts/track';
import { type ErrorSize, roundOffIn, sumOfErrors } from '../../approximation/error';
import { blockedWarning } from '../../approximation/inputs';
import { extent, joined } from '../../core/arrays';
import type { Warning } from '../../core/types';
import type { Job } from '../../kernels/job';
import type { Invariants, Passage } from '../../plan/check';
import type { Outcome } from '../../plan/plan';
import { endsOf, lengthOf } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { windowOf } from '../../solution/windows';
import { persistently, trackerFor } from './discretise';
import { type DiscreteLink, type Discretised, fastestIn, fitErrorOf, isExact } from './discretised';
import { linkAt, stepHeight } from './layout';
import { junctionTotals, wallTotals } from './node-records';
import { outcomeOf, type Tracked } from './outcome';
import { hull } from './ranges';
import type { ResumingJob } from './resume';
import { stepsIn } from './snapshot';
import type { Tracker } from './tracker';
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
/** The steps that may lose their mass at the walls unseen. Tuned: random problems needed just over 1. */
const WALL_EVENTS = 4;
/** Smoothing may miss alike in both runs. A fit's miss in the potential swings from side to side about once for each degree. */
const SMOOTHED_STEPS = 2 * (DEGREE + 1);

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
function sharedError({ profile, noise, shocks }: Tracked, tracker: Tracker): number {
  const { discretised, staircases, largestStep, fanError } = tracker;
  const { distribution, setup, network } = discretised;
  // Smoothing takes a real jump that is lower than a level for a step, in both runs.
  const lowJumps = staircases.reduce((sum, staircase) => sum + staircase.lowJumps, 0);
  const drawn =
    noise === undefined
      ? largestRamp(profile)
      : noise * (SMOOTHED_STEPS + 2 * Math.min(lowJumps, profile.x.length));
  if (setup.domain.kind !== 'bounded' && !network)
    return drawn + largestStep / 4 + (distribution.analysis.bendsBothWays ? fanError : 0);
  // Between two shocks, a slope that is too slight for either run is joined into one cell by both.
  const flattened = 2 * tracker.joinedArea * (shocks.length + 1);
  return drawn + flattened + WALL_EVENTS * (largestStep / 4 + fanError);
}

/** A ramp that has grown wider than the period cannot be drawn. Its error is about twice the mass that the drawing has lost. */
function wrappingError({ profile }: Outcome, tracker: Tracker): number {
  const { discretised, workspace } = tracker;
  if (discretised.setup.domain.kind !== 'periodic' || discretised.network || isExact(discretised)) return 0;
  const reference = profile.left[0];
  return (
    2 *
    Math.abs(profile.massAbove(reference, workspace) - stepsIn(tracker, 0)[0].massAbove(reference, workspace))
  );
}

function roundOffOf({ profile }: Outcome, { discretised, now, work }: Tracker): number {
  const { links, network, mass } = discretised;
  const speed = fastestIn(discretised);
  const { error, variation } = roundOffIn(profile, now * speed);
  const speedNoise = Math.max(...links.map(({ distribution }) => distribution.flux.speedNoise));
  // A junction passes over a change of round-off in its flow.
  const leak = network
    ? (network.junctions.length + 1) *
      FLUX_ROUND_OFF *
      mass *
      (1 + (now * speed) / lengthOf(discretised.setup.domain))
    : 0;
  // Every collision rounds a position afresh.
  return error * (1 + Math.sqrt(work.events) / 16) + now * speedNoise * variation + leak;
}

function blockedWarnings(tracker: Tracker): Warning[] {
  const { inputs, setup } = tracker.discretised;
  return inputs.signals.flatMap((lines, side) =>
    blockedWarning(setup, side, lines, wallTotals(tracker, side).refused, tracker.now, inputs.range),
  );
}

/** How far f may cross the chord between a shock's drawn states, which may lie two steps past a tangent or a kink. */
function chordSlack({ discretised, levels }: Tracker): number {
  const slackOf = ({ distribution }: DiscreteLink): number => {
    const { range, speeds } = distribution;
    // Half the levels are spread evenly, so no step is taller than twice the mean.
    return (
      (discretised.network ? 2 * stepHeight(distribution, levels) : (4 * (range[1] - range[0])) / levels) *
      (speeds[1] - speeds[0])
    );
  };
  return isExact(discretised) ? 0 : Math.max(...discretised.links.map(slackOf));
}

function invariantsOf(tracker: Tracker): Invariants {
  const { setup, inputs, links, network } = tracker.discretised;
  const [low, high] = hull(...links.map(({ distribution }) => distribution.range));
  const given = [links[0].initial.left[0], links[links.length - 1].initial.right.at(-1) as number];
  const track = tracker.track.view();
  // A source moves the line's outer states.
  const [first, last] = given.map((state, side) =>
    setup.domain.kind === 'line' && links.some(({ source }) => source)
      ? track[wallOn(linkAt(side * (links.length - 1)), side) + STATES + 1 - side]
      : state,
  );
  const passages = inputs.signals.map((lines, side): Passage => {
    const { passed, refused } = wallTotals(tracker, side);
    return {
      passed: endsOf(setup.domain)[side]?.kind ? 0 : passed,
      offered: lines?.offered && { mass: lines.offered.net, turnedAway: refused + lines.offered.excess },
    };
  });
  return {
    states: { low, high, first, last },
    mass: (inputs.mean - given[0]) * lengthOf(setup.domain),
    passages,
    added: network && [
      ...tracker.added,
      ...network.junctions.map((_, k) => junctionTotals(tracker, k).gained),
    ],
    chordSlack: chordSlack(tracker),
  };
}

function compareRuns(
  discretised: Discretised,
  levels: number,
  times: readonly number[],
  job: ResumingJob,
): Trial {
  const { workspace, progress } = job;
  const run = (
    splits: number,
    visit: (outcome: Tracked, tracker: Tracker, k: number) => void,
  ): Pick<Trial, 'work' | 'warnings' | 'invariants' | 'discretised'> =>
    workspace.scoped(() => {
      const tracker = trackerFor(discretised, { base: levels / 2, splits }, job);
      const report = (fraction: number): void => progress((splits - 1 + splits * fraction) / 3);
      job.resume?.(tracker, report);
      times.forEach((time, k) => {
        tracker.advance(time, report);
        visit(outcomeOf(tracker), tracker, k);
      });
      return {
        work: tracker.work,
        warnings: blockedWarnings(tracker),
        invariants: invariantsOf(tracker),
        discretised: tracker.observed,
      };
    });
  const coarse: Outcome[] = [];
  if (!isExact(discretised)) run(1, (outcome) => coarse.push(outcome));
  const outcomes: Outcome[] = [];
  let [size, roundOff] = [0, 0];
  const totals = run(2, (outcome, tracker, k) => {
    const other = (coarse[k] ?? outcome).profile;
    // A source moves the line's outer states, so all of the window counts, also beyond the last front.
    const { kind, interval } = discretised.setup.domain;
    const window = kind === 'line' ? windowOf(outcome.profile, interval) : interval;
    const span = extent(outcome.profile.x, other.x, joined(window));
    const distance = outcome.profile.distance(other, span, workspace);
    size = Math.max(
      size,
      SAFETY * distance + sharedError(outcome, tracker) + wrappingError(outcome, tracker),
    );
    roundOff = Math.max(roundOff, roundOffOf(outcome, tracker));
    outcomes[0] = outcome;
  });
  const fit = fitErrorOf(discretised);
  // Across a junction, an error in the inputs may grow.
  const isProved =
    isExact(discretised) &&
    !discretised.links.some(({ distribution }) => distribution.analysis.isSampled) &&
    !(discretised.network && fit.size > roundOff);
  return { levels, outcome: outcomes[0], error: sumOfErrors(fit, { size, isProved }), roundOff, ...totals };
}

/** Runs with `levels` and with half as many, and compares them at the increasing `times`. */
export function runTrial(
  discretised: Discretised,
  levels: number,
  times: readonly number[],
  job: Job,
): Trial {
  return persistently(discretised, job, (mended) => compareRuns(mended, levels, times, job));
}
