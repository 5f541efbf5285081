// Round numbers for pointers and sliders to land on.
import { brief } from '../core/text';
import type { Interval } from '../core/types';

/** A step spans at least this many pixels, so that a pointer on whole pixels reaches every one. */
const PIXELS_IN_STEP = 3;

/** The least of 1, 2 and 5 times a power of ten that is not below `size`. */
export function roundAbove(size: number): number {
  const power = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((step) => step >= size) ?? size;
}

export function stepOver([from, to]: Interval, pixels: number): number {
  return roundAbove((PIXELS_IN_STEP * (to - from)) / pixels);
}

/** The nearest multiple of `step`, with no round-off in its digits. An end of the range is reached even if it is no multiple. */
export function snapped(value: number, step: number, [from, to]: Interval): number {
  const multiple = Math.min(Math.max(Number(brief(step * Math.round(value / step), 15)), from), to);
  return [from, to].find((end) => Math.abs(end - value) < Math.abs(multiple - value)) ?? multiple;
}

/** The multiples of `step` in a range. */
export function multiplesIn([from, to]: Interval, step: number): Float64Array {
  const [first, last] = [Math.ceil(from / step - 1e-9), Math.floor(to / step + 1e-9)];
  return Float64Array.from({ length: last - first + 1 }, (_, k) =>
    Math.min(Math.max(Number(brief(step * (first + k), 15)), from), to),
  );
}

/** The index of the value that is nearest. */
export function nearestIn(values: ArrayLike<number>, value: number): number {
  let best = 0;
  for (let k = 1; k < values.length; k++)
    if (Math.abs(values[k] - value) < Math.abs(values[best] - value)) best = k;
  return best;
}
