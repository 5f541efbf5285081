// A formula's limit from one side, at a place where its own value may be NaN or infinite.
import type { Enclosure } from './enclosure';
import { JUMPS } from './ranges';

/** A limit, and the nearest place on its side from which the formula itself can be trusted. */
export interface Limit {
  readonly value: number;
  readonly from: number;
}

/** The nearest look, relative to the scale. It lets x log x settle, and x⁷ does not yet underflow. */
const NEAREST = 1e-40;
/** A formula that is NaN only this near a place, relative to the scale, is so by round-off: as 1 − 0.8 − 0.2 is below 0. */
export const ROUND_OFF_WIDTH = 1e-12;
/** Cancellation, as in (1 − cos x)/x², leaves a limit only this good, relative to the formula's size. */
const PRECISION = 1e-6;
const STEP = 8;

/**
 * The limit at x, from the side of `toward`, or undefined if it has none that is finite. It steps away from x until the
 * formula's round-off is below its change, and accepts the value there if both are small. The singularity may lie up to
 * `doubt` from x on that side, and the first look is at least `nearest` away.
 */
export function limitAt(
  formula: Enclosure,
  x: number,
  toward: number,
  doubt: number = 0,
  nearest: number = 0,
): Limit | undefined {
  const scale = Math.abs(toward - x);
  const side = Math.sign(toward - x);
  const size = Math.abs(formula.at(0.5 * x + 0.5 * toward).value) || 0;
  let previous: (Limit & { readonly noise: number }) | undefined;
  for (let gap = Math.max(nearest, NEAREST * scale, Number.EPSILON * Math.abs(x)); gap < scale; gap *= STEP) {
    const from = x + side * gap;
    const { value, noise } = formula.at(from);
    if (!Number.isFinite(value)) {
      if (previous || gap > ROUND_OFF_WIDTH * Math.max(scale, Math.abs(x))) return undefined;
      continue;
    }
    if (previous === undefined) {
      const far = x + side * Math.max(gap, doubt);
      const { low, high, flags } = formula.over(Math.min(x, far), Math.max(x, far));
      if (high - low < Infinity && !(flags & JUMPS)) return { value, from };
    } else {
      const change = Math.abs(value - previous.value);
      if (change > 4 * previous.noise || previous.noise <= 64 * Number.EPSILON * Math.abs(value)) {
        const error = change + previous.noise;
        if (!(error <= PRECISION * Math.max(size, Math.abs(value)))) return undefined;
        return { value: Math.abs(previous.value) <= error ? 0 : previous.value, from: previous.from };
      }
    }
    previous = { value, from, noise };
  }
  return undefined;
}
