// Queries over time that front tracking answers from its own events.
import * as at from '../../../assembly/scalar/fronts/track';
import type { Curve } from '../../core/types';
import { Simplifier } from '../../solution/simplifier';
import { type Job, LEAST_STRENGTH } from '../method';
import type { Course } from './course';
import { isExact } from './estimate';
import { Tracker } from './tracker';

/** The straight lines stay within this fraction of the domain's length of a tracked path. */
const STRAIGHTNESS = 1e-7;

export function trackPaths(course: Course, levels: number, { workspace, progress }: Job): Curve[] {
  const { setup, scale } = course;
  const [a, b] = setup.data.domain;
  const period = setup.periodic ? b - a : 0;
  const paths = new Map<
    number,
    { line: Simplifier; start: number; time: number; x: number; strength: number }
  >();
  const tracker = new Tracker(course, { base: levels / 2, splits: 2 }, workspace, (legs) => {
    for (let leg = 0; leg < legs.length; leg += at.LEG_SIZE) {
      const [id, start, from, time, to, left, right] = legs.subarray(leg, leg + at.LEG_SIZE);
      const x = period ? from - period * Math.floor((from - a) / period) : from;
      const path = paths.get(id) ?? {
        line: new Simplifier(STRAIGHTNESS * (b - a), start, x),
        start,
        time: start,
        x,
        strength: 0,
      };
      paths.set(id, path);
      path.strength = Math.max(path.strength, Math.abs(left - right));
      if (time === path.time) continue;
      path.x = period ? to - period * Math.round((from - path.x) / period) : to;
      path.time = time;
      path.line.lineTo(time, path.x);
    }
  });
  tracker.advance(course.horizon, progress);
  tracker.finishLog();
  // Steps that focus at one point meet in no set order, and their first jumps last only a moment.
  const fleeting = isExact(course) ? 0 : 1e-6;
  const longest = (100 * (b - a)) / (scale.speeds[1] - scale.speeds[0]);
  return [...paths]
    .filter(
      ([, { start, time, strength }]) =>
        time - start > Math.max(1e-12 * time, fleeting * Math.min(time, longest)) &&
        strength > LEAST_STRENGTH * (scale.range[1] - scale.range[0]),
    )
    .sort(([p], [q]) => p - q)
    .map(([, { line }]) => {
      const { x, u } = line.finish();
      return { t: x, x: u };
    });
}

/** When the first jump forms, or Infinity if that is after the horizon. */
export function firstJumpTime(course: Course, levels: number, { workspace, progress }: Job): number {
  const tracker = new Tracker(course, { base: levels / 2, splits: 2 }, workspace);
  const read = (field: number): number => tracker.track.view()[field];
  tracker.advance(course.horizon, progress, () => read(at.FIRST_JUMP_TIME) < Infinity);
  const [time, state, lead] = [at.FIRST_JUMP_TIME, at.FIRST_JUMP_STATE, at.FIRST_JUMP_LEAD].map(read);
  // At a kink, ramps do not steepen before they meet: the jump starts as soon as they touch.
  const isKink = course.scale.stretches.some(
    ({ from, speeds }, k, all) => k > 0 && from === state && speeds[0] !== all[k - 1].speeds[1],
  );
  return !isKink ? time : time - lead < 0.01 * lead ? 0 : time - lead;
}
