// A periodic profile covers one period, [a, b], with the seam's two limits at both ends.

import { joined } from '../core/arrays';
import { checkSize } from '../core/checks';
import type { Interval } from '../core/types';
import { profileOf } from './polynomial-profile';
import type { Profile } from './profile';

/** The number of whole periods from [a, b] to `x`, and where that leaves it. */
export function reduce(x: number, [a, b]: Interval): [periods: number, x: number] {
  if (x >= a && x <= b) return [0, x];
  const periods = Math.ceil((x - b) / (b - a));
  return [periods, Math.min(Math.max(x - periods * (b - a), a), b)];
}

export function shifted(profile: Profile, by: number, [from, to]: Interval): Profile {
  const x = profile.x.map((place) => Math.min(Math.max(place + by, from), to));
  x[0] = from;
  x[x.length - 1] = to;
  return profile.withBreakpoints(x, profile.left, profile.right);
}

/** Parts of one kind that each start where the last ended. At a joint, each gives the limit on its own side. */
export function concatenate(parts: readonly Profile[]): Profile {
  const last = parts.length - 1;
  const [{ flux, shapes }] = parts;
  return profileOf({
    x: joined(...parts.map(({ x }, k) => x.subarray(k === 0 ? 0 : 1))),
    left: joined(...parts.map(({ left }, k) => left.subarray(k === 0 ? 0 : 1))),
    right: joined(...parts.map(({ right }, k) => (k === last ? right : right.subarray(0, -1)))),
    flux,
    shapes: shapes && joined(...parts.map((part) => part.shapes ?? [])),
  });
}

/** Enough periods, side by side, to cover a window. `marks` are breakpoints to follow into each copy. */
export function unroll(
  profile: Profile,
  period: Interval,
  [from, to]: Interval,
  marks: readonly number[] = [],
): [Profile, number[]] {
  const [a, b] = period;
  if (from >= a && to <= b) return [profile, [...marks]];
  const one = profile.restrict(period);
  const first = Math.floor((from - a) / (b - a));
  const copies = Math.ceil((to - a) / (b - a)) - first;
  checkSize(
    'The number of pieces in that many periods',
    copies * Math.max(one.x.length, (one.shapes?.length ?? 0) / 3, 400),
  );
  const offsets = Array.from({ length: copies + 1 }, (_, k) => (first + k) * (b - a));
  const parts = offsets
    .slice(0, -1)
    .map((offset, k) => shifted(one, offset, [a + offset, a + offsets[k + 1]]));
  return [concatenate(parts), offsets.slice(0, -1).flatMap((offset) => marks.map((x) => x + offset))];
}

/** ∫u dx between two finite places, over as many periods as lie between them. */
export function periodicIntegral(
  profile: Pick<Profile, 'integral'>,
  period: Interval,
  from: number,
  to: number,
): number {
  if (from > to) return -periodicIntegral(profile, period, to, from);
  const [a, b] = period;
  const [[first, start], [last, end]] = [reduce(from, period), reduce(to, period)];
  if (first === last) return profile.integral(start, end);
  const whole = last - first > 1 ? (last - first - 1) * profile.integral(a, b) : 0;
  return profile.integral(start, b) + whole + profile.integral(a, end);
}
