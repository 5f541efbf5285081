// The range of a formula, by branch and bound.
import { countUpTo } from '../core/arrays';
import type { Interval } from '../core/types';
import type { Enclosure } from './enclosure';

export interface ProvedRange {
  /** The least and the greatest value that it was seen to take. */
  readonly taken: Interval;
  /** It takes no value outside these. */
  readonly bounds: Interval;
  /** Where it takes each of the two, unless that was known before. */
  readonly places: readonly number[];
}

/** A formula that is flat by cancellation never narrows. It is left at this many halvings for each part, with looser bounds. */
const EFFORT = 400;

/**
 * The range over the `parts`, on each of which the formula is continuous, to within `precision` of its width. `known` is a
 * range that it is known to take.
 */
export function proveRange(
  formula: Enclosure,
  parts: readonly Interval[],
  known: Interval,
  precision: number,
): ProvedRange {
  /** Side 0 is the least value, negated, and side 1 the greatest. */
  const best = [-known[0], known[1]];
  const places: number[] = [];
  const examine = (from: number, to: number): { from: number; to: number; bounds: number[] } => {
    const { low, high, value, noise } = formula.over(from, to);
    if (-value > best[0]) [places[0], best[0]] = [0.5 * from + 0.5 * to, -value];
    if (value > best[1]) [places[1], best[1]] = [0.5 * from + 0.5 * to, value];
    const roundOff = noise < Infinity ? 8 * noise : 0;
    return { from, to, bounds: [-low - roundOff, high - roundOff] };
  };
  for (const x of [parts[0][0], parts[parts.length - 1][1]]) examine(x, x);
  const first = parts.map((part) => examine(...part));
  const [low, high] = [0, 1].map((side) => {
    // The most promising part is last. Of equals, the newest is, so that one of many equal peaks is climbed.
    const pending = first.toSorted((p, q) => p.bounds[side] - q.bounds[side]);
    const keys = pending.map(({ bounds }) => bounds[side]);
    for (let left = EFFORT * (1 + parts.length); left > 0; left--) {
      if (!(keys[keys.length - 1] > best[side] + precision * (best[0] + best[1]))) break;
      const { from, to } = pending.pop() as (typeof pending)[number];
      const middle = 0.5 * from + 0.5 * to;
      keys.pop();
      if (!(from < middle && middle < to)) continue;
      for (const half of [examine(from, middle), examine(middle, to)]) {
        if (!(half.bounds[side] > best[side])) continue;
        const at = countUpTo(keys, half.bounds[side]);
        keys.splice(at, 0, half.bounds[side]);
        pending.splice(at, 0, half);
      }
    }
    return Math.max(best[side], keys.at(-1) ?? -Infinity);
  });
  return { taken: [-best[0], best[1]], bounds: [-low, high], places: places.filter((x) => x !== undefined) };
}
