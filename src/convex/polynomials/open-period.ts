import { findRoot } from '../../core/roots';
import { concatenate, shifted } from '../../solution/periodic';
import type { Profile } from '../../solution/profile';
import type { Frame } from '../frame';
import { cutAt } from '../periodic';
/** One period, opened where its potential is least, which is where the data rises through the mean. See ../periodic.ts. */
export function openPeriod(profile: Profile, frame: Frame): { profile: Profile; frame: Frame } {
  const { sign, reference } = frame;
  const {
    x,
    left,
    right,
    span: [a, b],
  } = profile;
  const mean = sign * reference + 0;
  const excess = (u: number): number => sign * (u - mean);
  const rises = (from: number, to: number): boolean => from !== to && excess(from) <= 0 && excess(to) >= 0;
  let [best, least, potential] = [{ start: a, isJump: true }, Infinity, 0];
  const potentialAt = (k: number, place: number): number =>
    potential + sign * profile.massBetween(x[k], place, mean);
  for (let k = 0; k < x.length - 1; k++) {
    if (rises(left[k || x.length - 1], right[k]) && potential < least)
      [best, least] = [{ start: x[k], isJump: true }, potential];
    if (rises(right[k], left[k + 1])) {
      const start = findRoot(
        (place) => excess(profile.leftLimit(place)),
        x[k],
        excess(right[k]),
        x[k + 1],
        excess(left[k + 1]),
      );
      const found = potentialAt(k, start);
      if (found < least) [best, least] = [{ start, isJump: start === x[k] || start === x[k + 1] }, found];
    }
    potential = potentialAt(k, x[k + 1]);
  }
  const start = best.start < b ? best.start : a;
  const tail = start > a ? [shifted(profile.restrict([a, start]), b - a, [b, start + (b - a)])] : [];
  const opened = concatenate([profile.restrict([start, b]), ...tail]);
  const end = opened.x.length - 1;
  opened.left[0] = opened.right[end] = mean;
  if (!best.isJump) opened.right[0] = opened.left[end] = mean;
  return { profile: opened, frame: cutAt(frame, [a, b], start, start === best.start ? least : 0) };
}
