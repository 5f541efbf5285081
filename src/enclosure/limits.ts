// A formula's limit from one side, at a place where its own value may be NaN or infinite.
import type { Enclosure } from './enclosure';
import { JUMPS } from './ranges';

/** A limit, and the nearest place on its side from which the formula itself can be trusted. */
export interface Limit {
  readonly value: number;
  readonly from: number;
  /** About how far the formula strays from `value`, up to `from`. */
  readonly error: number;
}

/** The nearest look, relative to the scale. It lets x log x settle, and x⁷ does not yet underflow. */
const NEAREST = 1e-40;
/** A formula that is NaN only this near a place, relative to the scale, is so by round-off: as 1 − 0.8 − 0.2 is below 0. */
export const ROUND_OFF_WIDTH = 1e-12;
/** A formula that still changes by more than this at the nearest look, relative to its size, has no limit. */
const PRECISION = 1e-6;
/** The same, where cancellation swamps the nearest looks. It leaves (eˣ − 1 − x)/x² only five digits. */
const SWAMPED_PRECISION = 1e-4;
/** The formula's size is read at these shares of the way, since it may vanish at any one of them. */
const SIZE_SHARES = [0.5, 0.02, 1e-3];

/**
 * The limit at x, from the side of `toward`, or undefined if it has none that is finite. It steps away from x until the
 * formula's round-off is below its change, and accepts the value there if both are small. The singularity may lie up to
 * `margin` from x on that side, and the first look is at least `nearest` away.
 */
export function limitAt(
  formula: Enclosure,
  x: number,
  toward: number,
  margin: number = 0,
  nearest: number = 0,
): Limit | undefined {
  const scale = Math.abs(toward - x);
  const side = Math.sign(toward - x);
  const size = Math.max(
    ...SIZE_SHARES.map((share) => Math.abs(formula.at(x + share * (toward - x)).value) || 0),
  );
  let [step, precision] = [8, PRECISION];
  let previous: { value: number; from: number; noise: number } | undefined;
  for (let gap = Math.max(nearest, NEAREST * scale, Number.EPSILON * Math.abs(x)); gap < scale; gap *= step) {
    const from = x + side * gap;
    const { value, noise } = formula.at(from);
    if (!Number.isFinite(value)) {
      if (previous || gap > ROUND_OFF_WIDTH * Math.max(scale, Math.abs(x))) return undefined;
      continue;
    }
    if (previous === undefined) {
      const far = x + side * Math.max(gap, margin);
      const { low, high, flags } = formula.over(Math.min(x, far), Math.max(x, far));
      // Where it is bounded, the first look is its limit, once that is clear of any jump.
      const isClear = !(flags & JUMPS) || (margin > 0 && gap >= margin);
      if (high - low < Infinity && isClear)
        return { value: low <= 0 && high >= 0 && high - low <= PRECISION * size ? 0 : value, from, error: 0 };
    } else {
      const change = Math.abs(value - previous.value);
      if (change > 2 * previous.noise + noise || previous.noise <= 64 * Number.EPSILON * Math.abs(value)) {
        const error = change + previous.noise;
        if (!(error <= precision * Math.max(size, Math.abs(value)))) return undefined;
        return {
          value: Math.abs(previous.value) <= 4 * error ? 0 : previous.value,
          from: previous.from,
          error,
        };
      }
    }
    previous = { value, from, noise };
    // Long steps cross the round-off quickly, but would overshoot the place where it meets the change.
    step = noise < size ? 2 : 8;
    if (step > 2) precision = SWAMPED_PRECISION;
  }
  return undefined;
}
