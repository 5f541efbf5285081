// How long particles take between two places. One arrives when the potential there reaches its own.

import { nextGuess } from '../../../assembly/scalar/roots';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Snapshot } from '../../plan/plan';
import { followJourneys, needsJourneys } from './journeys';
import { timeOfEvent } from './outer-times';
import { particlesOf } from './particles';
import { inOrder } from './probes';
import { checkParticles } from './result-sizes';
import type { Timeline } from './timeline';

/** Arrivals are first sought among this many equal steps of time. A particle that passes a place and turns back within one is missed. */
const SCAN_STEPS = 64;
/** A last Newton step removes the slack from an arrival, if it is below this share of the time. A longer one means an empty road. */
const LAST_STEP = 1e-9;

type Sample = readonly [time: number, potential: number];

/** The search for one particle's arrival: the time at which the potential at its goal is `target`. */
interface Search {
  readonly index: number;
  readonly target: number;
  readonly slack: number;
  /** The first arguments of `nextGuess`. */
  points: [
    newest: number,
    miss: number,
    opposite: number,
    oppositeMiss: number,
    dropped: number,
    droppedMiss: number,
  ];
}

/** Closes in on all the arrivals together, so that each round is one pass through time. */
function findArrivals(
  all: readonly Search[],
  potentialsAt: (times: readonly number[]) => Float64Array,
  progress: (fraction: number) => void,
): void {
  for (let round = 0, open = all; open.length > 0; round++) {
    const guesses = open.map(({ points, slack }) =>
      Math.abs(points[1]) < slack / 2 ? Number.NaN : nextGuess(...points, 0, round),
    );
    const times = guesses.filter((guess) => !Number.isNaN(guess));
    open = open.filter((_, k) => !Number.isNaN(guesses[k]));
    for (const [k, potential] of potentialsAt(times).entries()) {
      const [[newest, miss, opposite, oppositeMiss], found] = [open[k].points, potential - open[k].target];
      open[k].points =
        found > 0 === miss > 0
          ? [times[k], found, opposite, oppositeMiss, newest, miss]
          : [times[k], found, newest, miss, opposite, oppositeMiss];
    }
    progress(1 - 1 / (2 + round));
  }
}

/** All its times are the method's. */
function innerTravelTime(timeline: Timeline, from: number, to: number, starts: Float64Array): Float64Array {
  const { settings, onProgress = () => {} } = timeline.request;
  const { until } = settings;
  if (until === undefined)
    throw new ShockfrontError(
      'invalid-input',
      'until is missing, and travelTime must know when to stop waiting. Give prepare the last time wanted as until.',
    );
  const [origin, goal] = [timeline.toInner(from, 'from'), timeline.toInner(to, 'to')];
  const results = starts.map((start) => (from === to && start <= until ? 0 : Infinity));
  if (from === to) return results;
  checkParticles(starts.length);
  if (needsJourneys(timeline.setup)) {
    const journeys = Array.from(starts, (start) => ({
      origin,
      goal,
      start,
      stops: start < until ? [until] : [],
    }));
    const logs = followJourneys(timeline, journeys, until);
    return starts.map((start, k) =>
      logs[k].arrival <= until * (1 + 1e-12) ? logs[k].arrival - start : Infinity,
    );
  }
  const scan = uniformEdges(0, until, SCAN_STEPS);
  return timeline.record(scan, true, ({ range, snapshotAt, pass, stray }) => {
    const { side, freeSpeed, slackOf } = particlesOf(timeline, range(), stray);
    const read = (times: ArrayLike<number>, value: (snapshot: Snapshot) => number): Float64Array =>
      pass(() => inOrder(Float64Array.from(times), (time) => value(snapshotAt(Math.min(time, until)))));
    const atGoal = (times: ArrayLike<number>): Float64Array =>
      read(times, ({ potentialAt }) => potentialAt(goal));
    /** This times the fall of the potential is the mass that passes, in the direction of travel. */
    const forward = side * Math.sign(goal - origin);
    const free = (goal - origin) / freeSpeed >= 0 ? (goal - origin) / freeSpeed : Infinity;
    const levels = read(starts, ({ potentialAt }) => potentialAt(origin));
    const [atStarts, atFree, atScan] = [starts, starts.map((start) => start + free), scan].map(atGoal);

    const searches = Array.from(starts).flatMap((start, index): Search[] => {
      const [level, slack, freeTime] = [levels[index], slackOf(levels[index]), start + free];
      // With nothing between it and the goal, a particle arrives by running free, or else when some mass behind it has.
      const targetAt = (time: number): number => level + forward * (time >= freeTime ? slack : -slack);
      const samples = [
        [start, atStarts[index]] as Sample,
        [freeTime, atFree[index]] as Sample,
        ...Array.from(scan, (time, k): Sample => [time, atScan[k]]),
      ]
        .filter(([time]) => time >= start && time <= until)
        .sort(([p], [q]) => p - q);
      const k = samples.findIndex(([time, potential]) => forward * (targetAt(time) - potential) >= 0);
      if (k < 0) return [];
      const [[time, potential], [before, earlier] = [start, 0]] = [samples[k], samples[k - 1]];
      const target = targetAt(before);
      results[index] = time === freeTime ? free : time - start;
      if (k === 0 || forward * (target - potential) < 0) return [];
      return [{ index, target, slack, points: [time, potential - target, before, earlier - target, 0, 0] }];
    });
    findArrivals(searches, atGoal, onProgress);
    const flows = read(
      searches.map(({ points }) => points[0]),
      ({ valueAt }) => timeline.setup.law.flux.valueAt(valueAt(goal)),
    );
    for (const [k, { index, target, points }] of searches.entries()) {
      const [time, miss] = points;
      const step = (target - levels[index] + miss) / flows[k];
      results[index] = Math.max(0, time - starts[index] + (Math.abs(step) <= LAST_STEP * time ? step : 0));
    }
    onProgress(1);
    return results;
  });
}

export function travelTime(timeline: Timeline, from: number, to: number, starts: Float64Array): Float64Array {
  const { transform, until = 0 } = timeline.request;
  const { clock } = transform;
  if (clock === undefined) return innerTravelTime(timeline, from, to, starts);
  const taus = starts.map((start) => clock.at(Math.min(start, until)));
  return innerTravelTime(timeline, from, to, taus).map((taken, k) =>
    taken === Infinity || starts[k] > until
      ? Infinity
      : Math.max(0, Math.min(timeOfEvent(clock, taus[k] + taken), until) - starts[k]),
  );
}
