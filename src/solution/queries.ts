// Queries on a whole profile, of any kind.

import { findRoot } from '../core/roots';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { CHUNK, inChunks } from '../kernels/workspace';
import type { Profile } from './profile';

/** Its values at the points, or its means between them. */
export function queryProfile(
  profile: Profile,
  kind: 'values' | 'averages',
  points: Float64Array,
  out: Float64Array,
  workspace: Workspace,
): void {
  workspace.scoped(() => {
    const query = profile.readyFor(points.length, workspace)[kind](workspace);
    const [asked, answered] = [workspace.allocate(CHUNK + 1), workspace.allocate(CHUNK)];
    // Writing into the points' own memory could change some before they are read.
    const source = out.buffer === points.buffer ? points.slice() : points;
    inChunks(out.length, (start, size) => {
      asked.view().set(source.subarray(start, start + size + 1));
      query(asked, size, answered);
      out.set(answered.view().subarray(0, size), start);
    });
  });
}

/** Where a profile is above `level`, within a range. Its pieces are monotone, so each crosses the level at most once. */
export function regionsAbove(profile: Profile, level: number, [a, b]: Interval): [number, number][] {
  const { x, left, right } = profile;
  const regions: [number, number][] = [];
  let start = -Infinity;
  const cross = (place: number, isRising: boolean): void => {
    const [from, to, last] = [Math.max(start, a), Math.min(place, b), regions.at(-1)];
    if (isRising) start = place;
    // Regions that only a point divides are one.
    else if (from < to && last?.[1] === from) last[1] = to;
    else if (from < to) regions.push([from, to]);
  };
  const excessAt = (place: number): number => profile.leftLimit(place) - level;
  for (let k = 0; k < x.length; k++) {
    if (k > 0 && right[k - 1] > level !== left[k] > level)
      cross(findRoot(excessAt, x[k - 1], right[k - 1] - level, x[k], left[k] - level), left[k] > level);
    if (left[k] > level !== right[k] > level) cross(x[k], right[k] > level);
  }
  if (right[x.length - 1] > level) cross(Infinity, false);
  return regions;
}
