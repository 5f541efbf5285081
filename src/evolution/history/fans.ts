// Characteristics that do not start from a foot: those of centred fans, of boundaries, and those that leave a shock.

import { countUpTo, extent, uniformEdges } from '../../core/arrays';
import { samplerOf } from '../../problem/samplers';
import { checkCurves } from './result-sizes';
import type { Timeline } from './timeline';
import { type Characteristic, placeAt, type Tracer } from './tracer';

/** Gaps are looked for at this many times, and at three times as many where boundaries or interfaces start short rays. */
const ROWS = 8;
/** In the spacing of the feet: the least room on each side of a new ray, and how near to a shock's path one ends. */
const [ROOM, TOUCH] = [1.01, 0.02];

/** Characteristics through the gaps that `feet` leave, no closer than `spacing`, in the method's own variable. */
export function fillGaps(
  timeline: Timeline,
  until: number,
  feet: readonly Characteristic[],
  tracer: Tracer,
  spacing: number,
): Characteristic[] {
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
  const rows = timeline.isBounded || setup.law.interfaces ? 3 * ROWS : ROWS;
  for (let row = rows; row > 0; row--) {
    const time = (until * row) / rows;
    const { profile, flux } = timeline.outcomeAt(time);
    const [from, to] = period || timeline.isBounded ? [a, b] : extent(profile.x);
    const step = Math.max(spacing, (to - from) / (2 * feet.length));
    const taken = Float64Array.from(
      rays.filter(({ start, end }) => start <= time && time <= end),
      (ray) => wrap(placeAt(ray, time)),
    ).sort();
    const rowStart = rays.length;
    for (const x of uniformEdges(from, to, Math.ceil((3 * (to - from)) / step) || 1).subarray(1, -1)) {
      const state = profile.leftLimit(wrap(x));
      // A grid's outcome has no flux.
      const speed = timeline.isPlainLaw && !timeline.cells ? flux.speedAt(state) : tracer.speedAt(x, state);
      // Shallow rays look closer than they are along x.
      const room = ROOM * step * Math.hypot(1, (speed * until) / (to - from));
      const next = countUpTo(taken, x);
      const isNear = (place: number | undefined): boolean => place !== undefined && apart(place - x) < room;
      const isBeside = (k: number): boolean =>
        k >= rowStart && k < rays.length && isNear(placeAt(rays[k], time));
      const isCrowded =
        isNear(taken.at(next - 1)) ||
        isNear(taken[next % taken.length]) ||
        isBeside(rays.length - 1) ||
        isBeside(rowStart);
      if (!Number.isFinite(speed) || isCrowded) continue;
      const ray = tracer.through(x, state, time, speed, TOUCH * spacing);
      if (ray.start > 0 || !isPlainFoot(ray.foot, ray.firstState ?? state)) rays.push(ray);
    }
    checkCurves(rays.length);
  }
  return rays.slice(feet.length);
}
