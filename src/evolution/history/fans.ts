// Characteristics that do not start from a foot: those of centred fans, of boundaries, and those that leave a shock.
import { countUpTo, extent, uniformEdges } from '../../core/arrays';
import type { Curve, Interval } from '../../core/types';
import { samplerOf } from '../../problem/samplers';
import type { Timeline } from './timeline';

/** x = foot + speed × t, from `start` to `end`. */
export interface Ray {
  readonly foot: number;
  readonly speed: number;
  readonly start: number;
  readonly end: number;
}

/** Gaps are looked for at this many times, and at three times as many where boundaries start short rays. */
const ROWS = 8;
/** In the spacing of the feet: the least room on each side of a new ray, and how near to a shock's path one ends. */
const [ROOM, TOUCH] = [1.01, 0.02];

/** The interval of time round `time` in which a line meets no path. A line that leaves a shock is tangent to it. */
function spanBetween(
  paths: readonly Curve[],
  gapOf: (x: number, t: number) => number,
  time: number,
  touch: number,
): Interval {
  let [start, end] = [0, Infinity];
  for (const { t, x } of paths) {
    for (let k = 1, before = gapOf(x[0], t[0]); k < t.length; k++) {
      const after = gapOf(x[k], t[k]);
      const share =
        before * after <= 0 ? before / (before - after) || 0 : Math.abs(before) < touch ? 0 : Number.NaN;
      const when = t[k - 1] + share * (t[k] - t[k - 1]);
      if (when < time) start = Math.max(start, when);
      else if (before * after <= 0) end = Math.min(end, when);
      before = after;
    }
  }
  return [start, end];
}

/** The repeats of a path that lie nearest to a line, at `time` or as close to it as the path lasts. */
function repeatsBeside({ t, x }: Curve, period: number, foot: number, speed: number, time: number): Curve[] {
  const k = Math.min(countUpTo(t, time), t.length - 1);
  const turns = Math.round((x[k] - foot - speed * t[k]) / period);
  return [-1, 0, 1].map((more) => ({ t, x: x.map((place) => place - (turns + more) * period) }));
}

/** Rays through the gaps that `feet` leave, no closer than `spacing`. `paths` are the shocks', in the method's own variable. */
export function fillGaps(
  timeline: Timeline,
  until: number,
  feet: readonly Ray[],
  paths: readonly Curve[],
  spacing: number,
): Ray[] {
  const { period, setup, survey } = timeline;
  const [a, b] = setup.data.domain;
  const rays = [...feet];
  const wrap = (x: number): number => timeline.wrap(x)[1];
  const initial = survey && samplerOf(survey.data);
  const [low, high] = survey ? extent(survey.states) : [0, 0];
  // Where smooth data spreads out, the widening gaps are the picture.
  const isPlainFoot = (foot: number, state: number): boolean =>
    initial !== undefined &&
    [-1, 1].every(
      (side) => Math.abs(initial.valueAt(wrap(foot + side * TOUCH * spacing)) - state) < TOUCH * (high - low),
    );
  const apart = (gap: number): number => Math.abs(period ? gap - period * Math.round(gap / period) : gap);
  const rows = timeline.isBounded ? 3 * ROWS : ROWS;
  for (let row = rows; row > 0; row--) {
    const time = (until * row) / rows;
    const { profile, flux } = timeline.outcomeAt(time);
    const [from, to] = period || timeline.isBounded ? [a, b] : extent(profile.x);
    const step = Math.max(spacing, (to - from) / (2 * feet.length));
    for (const x of uniformEdges(from, to, Math.ceil((3 * (to - from)) / step) || 1).subarray(1, -1)) {
      const state = profile.leftLimit(wrap(x));
      const speed = flux.speedAt(state);
      const foot = x - speed * time;
      // Shallow rays look closer than they are along x.
      const room = ROOM * step * Math.hypot(1, (speed * until) / (to - from));
      const isCrowded = (ray: Ray): boolean =>
        ray.start <= time && time <= ray.end && apart(ray.foot + ray.speed * time - x) < room;
      if (!Number.isFinite(speed) || rays.some(isCrowded)) continue;
      const [start, end] = spanBetween(
        period ? paths.flatMap((path) => repeatsBeside(path, period, foot, speed, time)) : paths,
        (place, t) => place - foot - speed * t,
        time,
        TOUCH * spacing,
      );
      const [enters, leaves] =
        timeline.isBounded && speed !== 0
          ? extent(Float64Array.of(a, b).map((wall) => (wall - foot) / speed))
          : [0, until];
      if (Math.max(start, enters) > 0 || !isPlainFoot(foot, state))
        rays.push({ foot, speed, start: Math.max(start, enters), end: Math.min(end, leaves, until) });
    }
  }
  return rays.slice(feet.length);
}
