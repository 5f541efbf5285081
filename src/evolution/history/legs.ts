// A particle's way along one link, from where it enters until it reaches an end.
import { clamp } from '../../../assembly/scalar/numbers';
import { findRoot } from '../../core/roots';
import type { Interval } from '../../core/types';
import type { Snapshot } from '../../plan/plan';
import type { Inquiry } from './passes';

export interface Leg {
  readonly start: number;
  readonly origin: number;
  /** It ends at either of these, which may be infinite. */
  readonly ends: Interval;
  /** The speed on an empty road. */
  readonly freeSpeed: number;
  /** The nearest place at which the solution is this link's own. */
  inside(x: number): number;
  /** The next time at which the place is wanted. Infinity once the particle need be followed no further. */
  nextStop(): number;
  /** Takes the place at that time. */
  report(x: number): void;
}

/** When a leg ends, and at which of its ends. Undefined if that is after the last stop. */
export type Arrival = readonly [time: number, side: number] | undefined;

/** Going back costs a pass, so a step that has gone too far is taken again in this many parts. */
const PARTS = 32;
/** A step covers this share of the time left until an arrival, so that it seldom goes too far. */
const APPROACH = 0.75;
/** An arrival this near, relative to the leg's time, is extrapolated. That is exact unless a wave comes first. */
const NEAR = 1e-8;
/** The shortest step, relative to all the time that is followed. */
const SHORTEST = 1e-13;

/** How a particle is told by its potential. */
export interface Levels {
  /** The sign of the states. This times U rises with x. */
  readonly side: number;
  /** The error in a level of the potential. */
  slackOf(level: number): number;
}

/** The nearest place to `guess` at which an increasing function is within `slack` of 0. NaN if there is none. */
export function nearestZero(
  excessAt: (x: number) => number,
  guess: number,
  slack: number,
  length: number,
): number {
  const excess = excessAt(guess);
  if (Math.abs(excess) <= slack) return guess;
  const miss = (x: number): number => excessAt(x) - Math.sign(excess) * slack;
  for (
    let near = guess, step = (-Math.sign(excess) * length) / 64;
    Number.isFinite(step);
    near += step, step *= 2
  ) {
    const far = near + step;
    if (miss(far) * excess <= 0)
      return findRoot(miss, near, miss(near), far, miss(far), 1e-15 * (length + Math.abs(far)));
  }
  return Number.NaN;
}

/** With no source, a particle keeps its potential. It arrives once all the mass between it and an end has passed there. */
export function* legByPotential(
  { start, origin, ends, freeSpeed, inside, nextStop, report }: Leg,
  { side, slackOf }: Levels,
  length: number,
  horizon: number,
): Inquiry<Arrival> {
  let snapshot = yield start;
  const level = snapshot.potentialAt(inside(origin));
  const slack = slackOf(level);
  const excessAt = (x: number): number => side * (snapshot.potentialAt(inside(x)) - level);
  const massesAhead = (): number[] =>
    ends.map((end, k) => (Number.isFinite(end) ? (2 * k - 1) * excessAt(end) : Infinity));
  const heading = Number(freeSpeed > 0);
  const freeTime =
    freeSpeed && Number.isFinite(ends[heading]) ? start + (ends[heading] - origin) / freeSpeed : Infinity;
  const scale = Math.min(freeTime - start || horizon, horizon / 8) / 4;
  let [time, ahead, waits, tooFar, part] = [start, massesAhead(), [Infinity, Infinity], start, 0];
  for (let next = start; ; ) {
    const masses = massesAhead();
    // With nothing ahead of it, a particle arrives by running free, or else when some mass behind it has.
    const reached = masses.findIndex(
      (mass, k) => mass <= (k === heading && next >= freeTime ? slack : -slack),
    );
    const near = NEAR * (next - start) + SHORTEST * horizon;
    if (reached < 0) {
      waits = masses.map((mass, k) =>
        mass > slack && ahead[k] - mass > slack ? (mass * (next - time)) / (ahead[k] - mass) : Infinity,
      );
      [time, ahead] = [next, masses];
      const guess = clamp(origin + (Number.isFinite(freeSpeed) ? (time - start) * freeSpeed : 0), ...ends);
      while (nextStop() <= time) report(clamp(nearestZero(excessAt, guess, slack, length), ...ends));
      if (nextStop() === Infinity) return undefined;
      const k = waits.findIndex((wait, j) => wait <= near || (wait < Infinity && masses[j] < 16 * slack));
      if (k >= 0) return [time + waits[k], k];
    } else if (next - time <= near || (next === freeTime && masses[reached] >= -slack))
      return [next, reached];
    else [tooFar, part] = [next, (next - time) / PARTS];
    const step = Math.min(time < tooFar ? part : scale + (time - start) / 8, APPROACH * Math.min(...waits));
    next = Math.min(
      time + Math.max(step, (SHORTEST * horizon) / 2),
      nextStop(),
      time < freeTime ? freeTime : Infinity,
    );
    snapshot = yield next;
  }
}

/** A step is at most this share of all the time, so that it does not leap a whole wave. */
const LONGEST = 1 / 32;

/** A source changes the potential along the way, so the speed is integrated, by Bogacki and Shampine's pair of orders 3 and 2. */
export function* legBySpeed(
  { start, origin, ends, inside, nextStop, report }: Leg,
  speedOf: (state: number, time: number) => number,
  precision: number,
  horizon: number,
): Inquiry<Arrival> {
  const speedIn = (snapshot: Snapshot, place: number, time: number): number =>
    speedOf(snapshot.valueAt(inside(place)), time);
  let [time, x, length, tooFar] = [start, origin, (LONGEST * horizon) / PARTS, start];
  let speed = speedIn(yield start, x, start);
  for (;;) {
    while (nextStop() <= time) report(x);
    if (nextStop() === Infinity) return undefined;
    const heading = Number(speed > 0);
    const wait = speed ? (ends[heading] - x) / speed : Infinity;
    if (Math.abs(ends[heading] - x) <= precision && time + wait <= nextStop()) return [time + wait, heading];
    const next = Math.min(time + Math.max(Math.min(length, APPROACH * wait), SHORTEST * horizon), nextStop());
    const h = next - time;
    const second = speedIn(yield time + h / 2, x + (h / 2) * speed, time + h / 2);
    const third = speedIn(yield time + 0.75 * h, x + 0.75 * h * second, time + 0.75 * h);
    const place = x + (h * (2 * speed + 3 * second + 4 * third)) / 9;
    const last = speedIn(yield next, place, next);
    const error = Math.max(
      (h * Math.abs(-5 * speed + 6 * second + 8 * third - 9 * last)) / 72,
      Math.abs(place - clamp(place, ...ends)),
    );
    if (error > precision && h > 2 * SHORTEST * horizon) [tooFar, length] = [next, h / PARTS];
    else {
      [time, x, speed] = [next, clamp(place, ...ends), last];
      // It aims far below the precision, since a step that fails costs a pass.
      if (time >= tooFar)
        length = Math.min(2 * length, LONGEST * horizon, 0.4 * h * Math.cbrt(precision / error));
    }
  }
}
