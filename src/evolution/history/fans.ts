// Characteristics that do not start from a foot: those of centred fans, of boundaries, and those that leave a shock.
import { clamp } from '../../../assembly/scalar/numbers';
import { countUpTo, extent, uniformEdges } from '../../core/arrays';
import { samplerOf } from '../../problem/samplers';
import type { Part, PathIndex, Ray } from './path-index';
import { checkCurves } from './result-sizes';
import type { Timeline } from './timeline';

/** Gaps are looked for at this many times, and at three times as many where boundaries start short rays. */
const ROWS = 8;
/** In the spacing of the feet: the least room on each side of a new ray, and how near to a shock's path one ends. */
const [ROOM, TOUCH] = [1.01, 0.02];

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

/** Rays through the gaps that `feet` leave, no closer than `spacing`. `paths` are the shocks', in the method's own variable. */
export function fillGaps(
  timeline: Timeline,
  until: number,
  feet: readonly Ray[],
  paths: PathIndex,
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
    const taken = Float64Array.from(
      rays.filter(({ start, end }) => start <= time && time <= end),
      ({ foot, speed }) => wrap(foot + speed * time),
    ).sort();
    const rowStart = rays.length;
    for (const x of uniformEdges(from, to, Math.ceil((3 * (to - from)) / step) || 1).subarray(1, -1)) {
      const state = profile.leftLimit(wrap(x));
      const speed = flux.speedAt(state);
      const foot = x - speed * time;
      // Shallow rays look closer than they are along x.
      const room = ROOM * step * Math.hypot(1, (speed * until) / (to - from));
      const next = countUpTo(taken, x);
      const isNear = (place: number | undefined): boolean => place !== undefined && apart(place - x) < room;
      const isBeside = (k: number): boolean =>
        k >= rowStart && k < rays.length && isNear(rays[k].foot + rays[k].speed * time);
      const isCrowded =
        isNear(taken.at(next - 1)) ||
        isNear(taken[next % taken.length]) ||
        isBeside(rays.length - 1) ||
        isBeside(rowStart);
      if (!Number.isFinite(speed) || isCrowded) continue;
      const [enters, leaves] =
        timeline.isBounded && speed !== 0
          ? extent(Float64Array.of(a, b).map((wall) => (wall - foot) / speed))
          : [0, until];
      const ray = { foot, speed, start: Math.max(0, enters), end: Math.min(leaves, until) };
      paths.along(ray, time, TOUCH * spacing, (part) => endAt(ray, part, period, time, TOUCH * spacing));
      if (ray.start > 0 || !isPlainFoot(foot, state)) rays.push(ray);
    }
    checkCurves(rays.length);
  }
  return rays.slice(feet.length);
}
