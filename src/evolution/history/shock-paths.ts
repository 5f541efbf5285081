// Shocks are listed at a set of times, and linked from one to the next by their feet.

import { Budget } from '../../approximation/budget';
import { clockOf } from '../../approximation/clock';
import { countUpTo } from '../../core/arrays';
import type { ShockPath } from '../../core/types';
import { trackedHistory } from '../../methods/front-tracking/history';
import type { DensityData } from '../../problem/data';
import { lengthOf } from '../../problem/setup';
import { firstCrossing } from './breaking';
import type { Moment } from './moments';
import { EVENT_PRECISION, heirsOf, momentsUpTo } from './moments';
import { inUserTime, outerShockPaths } from './outer-curves';
import type { Front, Timeline } from './timeline';

interface Point {
  readonly time: number;
  readonly x: number;
  readonly left: number;
  readonly right: number;
}

interface Path {
  readonly points: Point[];
  /** The whole periods that it has gone round. */
  offset: number;
  /** At its last point. */
  speed: number;
}

/** A jump in the data and a shock just after time 0 are the same if they are this near, relative to the domain. */
const SAME_PLACE = 1e-9;

/** A new shock is listed a little after its characteristics first cross, once it has grown. */
function birthOf({ survey, period }: Timeline, { feet }: Front, time: number): Point | undefined {
  if (survey === undefined) return undefined;
  const shift = period && period * Math.floor(((feet[0] + feet[1]) / 2 - survey.data.domain[0]) / period);
  const { x, state, time: born } = firstCrossing(survey, [feet[0] - shift, feet[1] - shift]);
  return born < time ? { time: born, x: x + shift, left: state, right: state } : undefined;
}

/** The paths of the shocks that are there from the start. `time` is just after 0. */
function firstPaths(timeline: Timeline, { time, fronts }: Moment): Path[] {
  const { survey, setup } = timeline;
  const jumps = survey ? timeline.frontsAt(0) : [];
  const places = jumps.map(({ x }) => x);
  const near = SAME_PLACE * lengthOf(setup.domain);
  return fronts.map((front) => {
    // From a point mass, a shock of Burgers' law starts as √t.
    const start = front.x - (survey ? 1 : 2) * time * front.speed;
    const jump = jumps[countUpTo(places, start + near) - 1];
    const { x, left, right } = jump?.x >= start - near ? jump : { ...front, x: start };
    return { points: [{ time: 0, x, left, right }], offset: 0, speed: front.speed };
  });
}

/** Ends the paths where they meet, which is no later than `time`. Gives the merged shock's first point, without whole periods. */
function merge(parents: readonly Path[], time: number): Point | undefined {
  const ends = parents
    .map((path) => ({ path, ...path.points[path.points.length - 1] }))
    .sort((p, q) => p.x - p.path.offset - (q.x - q.path.offset));
  const [first, last] = [ends[0], ends[ends.length - 1]];
  const start = first.x - first.path.offset;
  const wait = (last.x - last.path.offset - start) / (first.path.speed - last.path.speed);
  if (time - first.time > 2 * EVENT_PRECISION * time || last.time !== first.time || !(wait >= 0))
    return undefined;
  const meeting = Math.min(first.time + wait, time);
  const x = start + (meeting - first.time) * first.path.speed;
  const points = ends.map(({ path, ...end }) => {
    const before = path.points.at(-2) ?? end;
    const [left, right] = (['left', 'right'] as const).map(
      (side) =>
        end[side] + (((end[side] - before[side]) * (meeting - end.time)) / (end.time - before.time) || 0),
    );
    if (meeting === end.time) path.points.pop();
    path.points.push({ time: meeting, x: x + path.offset, left, right });
    return { left, right };
  });
  return { time: meeting, x, left: points[0].left, right: points[points.length - 1].right };
}

function linkedPaths(timeline: Timeline, [first, ...rest]: readonly Moment[]): ShockPath[] {
  let alive = firstPaths(timeline, first);
  const paths = [...alive];
  let previous = first;
  for (const moment of rest) {
    const { time, fronts } = moment;
    const parents: Path[][] = fronts.map(() => []);
    heirsOf(previous.fronts, fronts, timeline.period).forEach((heir, k) => {
      if (heir === undefined) return;
      alive[k].offset += heir.offset;
      parents[heir.index].push(alive[k]);
    });
    alive = fronts.map((front, k) => {
      const { x, left, right, speed } = front;
      const extend = (path: Path): Path => {
        if (path.points.at(-1)?.time !== time) path.points.push({ time, x: x + path.offset, left, right });
        path.speed = speed;
        return path;
      };
      if (parents[k].length === 1) return extend(parents[k][0]);
      const offset = parents[k][0]?.offset ?? 0;
      const start = parents[k].length === 0 ? birthOf(timeline, front, time) : merge(parents[k], time);
      // Where the times could not close in on a merger, the paths end on the merged shock.
      if (start === undefined)
        for (const { points, offset: own } of parents[k])
          points.push({ ...points[points.length - 1], time, x: x + own });
      paths.push(extend({ points: start ? [{ ...start, x: start.x + offset }] : [], offset, speed }));
      return paths[paths.length - 1];
    });
    previous = moment;
  }
  return paths.map(({ points }) => {
    const [t, x, left, right] = [0, 1, 2, 3].map(() => new Float64Array(points.length));
    points.forEach((point, k) => {
      t[k] = point.time;
      x[k] = point.x;
      left[k] = point.left;
      right[k] = point.right;
    });
    return { t, x, left, right };
  });
}

export function innerShockPaths(timeline: Timeline, until: number): ShockPath[] {
  if (timeline.setup.law.viscosity > 0 || until === 0) return [];
  const { data } = timeline.setup;
  const moments = timeline.history ? undefined : momentsUpTo(timeline, until, data.kind !== 'bases');
  if (moments) return linkedPaths(timeline, moments);
  // Each birth or merger takes thirty whole solutions to find, but is only one event to front tracking.
  const history =
    timeline.history ??
    trackedHistory({ ...timeline.setup, data: data as DensityData }, { budget: Budget.of(undefined) });
  const paths = timeline.withJob((job) => history.shockPaths(until, job));
  // A source keeps the rate in the law, and the fronts still move on its clock.
  const { rate } = timeline.setup.law;
  return rate ? inUserTime(timeline.request, paths, until, clockOf(rate)) : paths;
}

export function shockPaths(timeline: Timeline, until: number): ShockPath[] {
  const last = timeline.request.transform.clock?.at(until) ?? until;
  // While a rate has not yet started, the shocks of the data stand still.
  const standing = last === 0 && until > 0 && timeline.survey ? timeline.outcomeAt(0).shocks : [];
  const paths = standing.map((shock) => {
    const [t, x, left, right] = [0, shock.x, shock.left, shock.right].map((value) =>
      Float64Array.of(value, value),
    );
    return { t, x, left, right };
  });
  return outerShockPaths(timeline.request, [...paths, ...innerShockPaths(timeline, last)], until);
}
