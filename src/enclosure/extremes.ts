// The range of a formula, by branch and bound.
import { countUpTo } from '../core/arrays';
import { findRoot } from '../core/roots';
import type { Interval } from '../core/types';
import type { Enclosure } from './enclosure';

export interface ProvedRange {
  /** The least and the greatest value that it was seen to take. They are its true extremes unless another peak is nearly as high. */
  readonly taken: Interval;
  /** It takes no value outside these. */
  readonly bounds: Interval;
  /** Where it takes each of the two, unless that was known before. */
  readonly places: readonly number[];
}

/** A formula that is flat by cancellation never narrows. It is left at this many halvings for each part, with looser bounds. */
const EFFORT = 400;

interface Part {
  readonly from: number;
  readonly to: number;
  /** The smooth interval that it lies in. */
  readonly within: Interval;
  /** On the least value, negated, and on the greatest. */
  readonly bounds: Interval;
}

/** Where sign × the formula peaks beside a part's centre, if its slope changes sign there. */
function peakNear(formula: Enclosure, { from, to, within }: Part, sign: number): number | undefined {
  const slopeAt = (x: number): number => sign * formula.at(x).slope || 0;
  const center = 0.5 * from + 0.5 * to;
  const slope = slopeAt(center);
  const far = Math.min(Math.max(center + Math.sign(slope) * (to - from), within[0]), within[1]);
  const farSlope = slopeAt(far);
  // A peak is flat, so half the digits of its place give all those of its height.
  return slope * farSlope < 0
    ? findRoot(slopeAt, center, slope, far, farSlope, 1e-7 * (to - from))
    : undefined;
}

/**
 * The range over the `parts`, on each of which the formula is continuous. `known` is a range that it is known to take.
 * Halving brings the bounds within `precision` of the range's width. A search on the slope then reaches the peak, in far fewer steps.
 */
export function proveRange(
  formula: Enclosure,
  parts: readonly Interval[],
  known: Interval,
  precision: number,
): ProvedRange {
  /** Side 0 is the least value, negated, and side 1 the greatest. */
  const best = [-known[0], known[1]];
  const holders: (Part | undefined)[] = [undefined, undefined];
  const examine = (from: number, to: number, within: Interval): Part => {
    const { low, high, value, noise } = formula.over(from, to);
    const roundOff = noise < Infinity ? 8 * noise : 0;
    const part: Part = { from, to, within, bounds: [-low - roundOff, high - roundOff] };
    if (-value > best[0]) [holders[0], best[0]] = [part, -value];
    if (value > best[1]) [holders[1], best[1]] = [part, value];
    return part;
  };
  for (const x of [parts[0][0], parts[parts.length - 1][1]]) examine(x, x, [x, x]);
  const first = parts.map((part) => examine(part[0], part[1], part));
  const [low, high] = [0, 1].map((side) => {
    // The most promising part is last. Of equals, the newest is, so that one of many equal peaks is climbed.
    const pending = first.toSorted((p, q) => p.bounds[side] - q.bounds[side]);
    const keys = pending.map(({ bounds }) => bounds[side]);
    for (let left = EFFORT * (1 + parts.length); left > 0; left--) {
      if (!(keys[keys.length - 1] > best[side] + precision * (best[0] + best[1]))) break;
      const { from, to, within } = pending.pop() as Part;
      const middle = 0.5 * from + 0.5 * to;
      keys.pop();
      if (!(from < middle && middle < to)) continue;
      for (const half of [examine(from, middle, within), examine(middle, to, within)]) {
        if (!(half.bounds[side] > best[side])) continue;
        const at = countUpTo(keys, half.bounds[side]);
        keys.splice(at, 0, half.bounds[side]);
        pending.splice(at, 0, half);
      }
    }
    const holder = holders[side];
    const peak = holder && holder.from < holder.to ? peakNear(formula, holder, 2 * side - 1) : undefined;
    if (peak !== undefined) examine(peak, peak, [peak, peak]);
    return Math.max(best[side], keys.at(-1) ?? -Infinity);
  });
  const places = holders.flatMap((part) => (part ? [0.5 * part.from + 0.5 * part.to] : []));
  return { taken: [-best[0], best[1]], bounds: [-low, high], places };
}
