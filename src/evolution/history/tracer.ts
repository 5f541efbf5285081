// The characteristic through one point, as far as its link and the shocks let it go. A source bends it: x' = r f'(u), u' = s.
import { clamp } from '../../../assembly/scalar/numbers';
import { clockOf } from '../../approximation/clock';
import { countUpTo, extent, interpolated, joined, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { once } from '../../core/once';
import type { Curve } from '../../core/types';
import type { FluxModel } from '../../flux/model';
import { differentiate } from '../../formula/differentiate';
import { knotsOf, placeIn } from '../../methods/characteristics/carrier';
import { changeBy, ERROR, growthAfter, STAGES, timeIn } from '../../methods/characteristics/runge-kutta';
import { linkNumberAt } from '../../problem/places';
import { formulaSampler } from '../../problem/samplers';
import { lengthOf, linksOf } from '../../problem/setup';
import { type Source, TIME } from '../../problem/source';
import { STRAIGHTNESS } from './outer-curves';
import type { Part, PathIndex, Ray } from './path-index';
import type { Timeline } from './timeline';

/** One that a source bends has a `path`. Its `foot` is then its first place. */
export interface Characteristic extends Ray {
  readonly path?: Curve;
  readonly firstState?: number;
}

export interface Tracer {
  /** f'(u), on the link that holds x. */
  speedAt(x: number, u: number): number;
  /** `speed` is f'(u). Going back, it also ends where it comes within `touch` of a shock. */
  through(x: number, u: number, time: number, speed: number, touch: number): Characteristic;
}

/** The error of one step, relative to the domain's length and to the states. A few hundred add up to less than `STRAIGHTNESS`. */
const PRECISION = 1e-9;
/** The least steps in time and in space, in case the source has a feature that its knots do not show. */
const CELLS = 32;
/** A step this short, relative to all the time, is taken whatever its error: it crosses a jump. */
const SHORTEST = 1e-11;
/** The tries for one curve. One that needs more than a few thousand has a stiff source. */
const MOST_STEPS = 100_000;
/** Relative to the domain: the error in the place of a shock's birth, at a tolerance that serves for a picture. */
const BIRTH_REACH = 1e-4;
/** Relative to the states. It leaves a difference quotient of f about eight digits. */
const DIFFERENCE_STEP = 1e-7;

export function placeAt({ foot, speed, path }: Characteristic, time: number): number {
  return path ? interpolated(path.t, path.x, Float64Array.of(time))[0] : foot + speed * time;
}

/** Shortens a ray to the times round `time` in which it does not meet this part. A ray that leaves a shock is tangent to it. */
function endAt(
  ray: Ray,
  { path: { t, x }, first, last }: Part,
  period: number,
  time: number,
  touch: number,
): void {
  for (let k = first + 1; k <= last; k++) {
    const [early, late] = [x[k - 1] - ray.foot - ray.speed * t[k - 1], x[k] - ray.foot - ray.speed * t[k]];
    // Of a path's repeats, those beside the ray at `time`, or as near to it as the segment lasts.
    const gap = early + clamp((time - t[k - 1]) / (t[k] - t[k - 1]) || 0, 0, 1) * (late - early);
    const nearest = period && Math.round(gap / period);
    for (let turns = nearest - Math.sign(period); turns <= nearest + Math.sign(period); turns++) {
      const [before, after] = [early - turns * period, late - turns * period];
      const share =
        before * after <= 0 ? before / (before - after) || 0 : Math.abs(before) < touch ? 0 : Number.NaN;
      const when = t[k - 1] + share * (t[k] - t[k - 1]);
      if (when < time) ray.start = Math.max(ray.start, when);
      else if (before * after <= 0) ray.end = Math.min(ray.end, when);
    }
  }
}

/** Characteristics focus at a birth, where the path's error may let one slip past it. */
function endAtBirth(
  ray: Ray,
  { path: { t, x }, first }: Part,
  period: number,
  time: number,
  reach: number,
): void {
  if (first > 0 || !(t[0] > time)) return;
  const offset = ray.foot + ray.speed * t[0] - x[0];
  const gap = offset - (period && period * Math.round(offset / period));
  if (Math.abs(gap) < reach) ray.end = Math.min(ray.end, t[0]);
}

/** f' at any state, since it is not known beforehand which will occur. `height` is their scale. */
function slopeOf({ formula, states, valueAt }: FluxModel, height: number): (u: number) => number {
  if (formula) return formulaSampler(differentiate(formula)).valueAt;
  return (u) => {
    const step = DIFFERENCE_STEP * (Math.max(Math.abs(u), height) || 1);
    const [low, high] = [u - step, u + step].map((near) =>
      near === clamp(near, ...states) && Number.isFinite(valueAt(near)) ? near : u,
    );
    return (valueAt(high) - valueAt(low)) / (high - low);
  };
}

/** `paths` are the shocks'. */
export function tracerOf(timeline: Timeline, until: number, paths: PathIndex): Tracer {
  const { setup, period, linkBounds } = timeline;
  const { law, domain } = setup;
  const [links, length, height] = [linksOf(setup), lengthOf(domain), timeline.survey?.height ?? 0];
  const birthReach = timeline.isPlainLaw ? 0 : BIRTH_REACH * length;
  const slopes = links.map(({ flux }) => once(() => slopeOf(flux, height)));

  /** The part of the line through (x, time) that lies between two times, within link k, and on one side of every shock. */
  const straight = (
    k: number,
    x: number,
    time: number,
    speed: number,
    touch: number,
    from: number,
    to: number,
  ): Ray => {
    if (!Number.isFinite(speed)) return { foot: x, speed, start: time, end: time };
    const foot = x - speed * time;
    const [enters, leaves] = speed
      ? extent(Float64Array.from(linkBounds[k], (end) => (end - foot) / speed))
      : [from, to];
    const ray = { foot, speed, start: Math.max(from, enters), end: Math.min(leaves, to) };
    paths.along(ray, time, Math.max(touch, birthReach), (part) => {
      endAt(ray, part, period, time, touch);
      if (birthReach) endAtBirth(ray, part, period, time, birthReach);
    });
    return ray;
  };

  const clock = law.rate && clockOf(law.rate);
  const knots = once(() => {
    const source = law.source as Source;
    const switches = clock?.periodsUpTo(until).map(({ range }) => range[0]) ?? [];
    return {
      edges: knotsOf({ domain, source }, CELLS)[1],
      stops: joined(uniformEdges(0, until, CELLS), source.knotsIn(TIME, [0, until]).edges, switches).sort(),
    };
  });

  /** The points [t, x, u] after the first, toward the time `goal`, by Dormand and Prince's pair. */
  function* follow(k: number, first: readonly number[], goal: number, touch: number): Generator<number[]> {
    const [{ edges, stops }, { flux, source }, slope] = [knots(), links[k], slopes[k]()];
    let [t, x, u] = first;
    const [speeds, gains] = [[...STAGES], [...STAGES]];
    for (let [tries, longest] = [0, until]; t !== goal; tries++) {
      if (tries > MOST_STEPS)
        throw new ShockfrontError(
          'limit-exceeded',
          'source changes too fast for its characteristics to be followed. Use an earlier time.',
        );
      const stop = goal > t ? stops[countUpTo(stops, t)] : (stops.findLast((each) => each < t) as number);
      const next = clamp(stop, t - longest, t + longest);
      const h = next - t;
      let [place, state] = [x, u];
      for (const [stage, share] of STAGES.entries()) {
        const when = timeIn(Math.min(t, next), Math.abs(h), h > 0 ? share : 1 - share);
        place = x + h * changeBy(stage, speeds);
        state = clamp(u + h * changeBy(stage, gains), ...flux.states);
        speeds[stage] = (clock?.rateAt(when) ?? 1) * slope(state);
        gains[stage] = (source as Source).valueAt(state, placeIn(domain, place), when);
      }
      const size = Math.max(height, Math.abs(u), Math.abs(state));
      const errors = [
        changeBy(ERROR, speeds) / length,
        changeBy(ERROR, gains) && changeBy(ERROR, gains) / size,
      ];
      const excess = Math.max(...errors.map((error) => Math.abs((h * error) / PRECISION)));
      const bend = (Math.abs(h) * (Math.max(...speeds) - Math.min(...speeds))) / (8 * STRAIGHTNESS * length);
      // A step ends just past the next edge of the source's panels, so that it leaps no feature.
      const room = Math.abs(edges(x, Number(place > x)) - x) + STRAIGHTNESS * length;
      const leap = Math.abs(place - x) / room;
      const growth = Math.min(growthAfter(excess), 0.9 / Math.sqrt(bend) || 1, leap > 1 ? 0.999 / leap : 4);
      longest = Math.max(SHORTEST * until, growth * Math.abs(h));
      if (!(Math.max(excess, bend, leap) <= 1) && Math.abs(h) > 2 * SHORTEST * until) continue;
      // As a straight one does, it ends where its speed is not finite.
      if (!Number.isFinite(place + state)) return;
      // One that starts from rest at an end touches it, and the error in its state must not let it turn back.
      const turns = speeds[0] * speeds[ERROR - 1] <= 0;
      if (turns && linkBounds[k].some((end) => Math.abs(end - x) < touch)) return;
      const chord = straight(k, x, t, (place - x) / h, touch, Math.min(t, next), Math.max(t, next));
      const reached = h > 0 ? Math.max(chord.end, t) : Math.min(chord.start, t);
      yield [reached, x + chord.speed * (reached - t), state];
      if (reached !== next) return;
      [t, x, u] = [next, place, state];
    }
  }

  return {
    speedAt: (x, u) => slopes[linkNumberAt(setup, x)]()(u),
    through: (x, u, time, speed, touch) => {
      const k = linkNumberAt(setup, x);
      if (!law.source) return straight(k, x, time, speed, touch, 0, until);
      const point = [time, x, u];
      const points = [...[...follow(k, point, 0, touch)].reverse(), point, ...follow(k, point, until, 0)];
      const [t, places] = [0, 1].map((part) => Float64Array.from(points, (each) => each[part]));
      const [start, foot, firstState] = points[0];
      return { foot, speed, start, end: t[t.length - 1], path: { t, x: places }, firstState };
    },
  };
}
