// Periodic pieces cover one period, [a, b], with the seam's two limits at both ends.
import { joined } from '../core/arrays';
import { checkSize } from '../core/checks';
import type { Interval } from '../core/types';
import { type Pieces, restrict } from './pieces';

/** The number of whole periods from [a, b] to `x`, and where that leaves it. */
export function reduce(x: number, [a, b]: Interval): [periods: number, x: number] {
  if (x >= a && x <= b) return [0, x];
  const periods = Math.ceil((x - b) / (b - a));
  return [periods, Math.min(Math.max(x - periods * (b - a), a), b)];
}

export function shifted(pieces: Pieces, by: number, [from, to]: Interval): Pieces {
  const x = pieces.x.map((place) => Math.min(Math.max(place + by, from), to));
  x[0] = from;
  x[x.length - 1] = to;
  return { ...pieces, x };
}

/** Parts that each start where the last ended. At a joint, each gives the limit on its own side. */
export function concatenate(parts: readonly Pieces[]): Pieces {
  const last = parts.length - 1;
  return {
    x: joined(...parts.map(({ x }, k) => x.subarray(k === 0 ? 0 : 1))),
    left: joined(...parts.map(({ left }, k) => left.subarray(k === 0 ? 0 : 1))),
    right: joined(...parts.map(({ right }, k) => (k === last ? right : right.subarray(0, -1)))),
    flux: parts[0].flux,
  };
}

/** Enough periods, side by side, to cover a window. `marks` are breakpoints to follow into each copy. */
export function unroll(
  pieces: Pieces,
  period: Interval,
  [from, to]: Interval,
  marks: readonly number[] = [],
): [Pieces, number[]] {
  const [a, b] = period;
  if (from >= a && to <= b) return [pieces, [...marks]];
  const one = restrict(pieces, period);
  const first = Math.floor((from - a) / (b - a));
  const copies = Math.ceil((to - a) / (b - a)) - first;
  checkSize('The number of pieces in that many periods', copies * Math.max(one.x.length, 400));
  const offsets = Array.from({ length: copies + 1 }, (_, k) => (first + k) * (b - a));
  const parts = offsets
    .slice(0, -1)
    .map((offset, k) => shifted(one, offset, [a + offset, a + offsets[k + 1]]));
  return [concatenate(parts), offsets.slice(0, -1).flatMap((offset) => marks.map((x) => x + offset))];
}
