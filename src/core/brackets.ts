// Closing in on a place.
import type { Interval } from './types';

/** Near 0 doubles are dense without end, so a bracket is tight at this fraction of its domain: below an ulp of the domain's length. */
export const TIGHTEST = 1e-19;

/** A point strictly inside a bracket, or undefined once it is as tight as the domain's scale allows. */
export function splitBracket(low: number, high: number, [a, b]: Interval): number | undefined {
  if (low < 0 && high > 0) return 0;
  const middle = (low + high) / 2;
  return low < middle && middle < high && high - low > TIGHTEST * (b - a) ? middle : undefined;
}

/**
 * The tightest bracket around a jump in a cell, or undefined if there is none. It follows the part of the cell's
 * change that `slope` does not explain. A jump keeps that under a closer look, and a ramp loses it.
 */
export function bracketJump(
  f: (x: number) => number,
  cell: Interval,
  domain: Interval,
  slope: number = 0,
): Interval | undefined {
  let [low, high] = cell;
  let [lowValue, highValue] = [f(low), f(high)];
  const least = Math.abs(highValue - lowValue - slope * (high - low)) / 4;
  if (least === 0) return undefined;
  for (let x = splitBracket(low, high, domain); x !== undefined; x = splitBracket(low, high, domain)) {
    const value = f(x);
    const before = Math.abs(value - lowValue - slope * (x - low));
    const after = Math.abs(highValue - value - slope * (high - x));
    if (Math.max(before, after) < least) return undefined;
    if (before > after) [high, highValue] = [x, value];
    else [low, lowValue] = [x, value];
  }
  return [low, high];
}

/** Of the numbers in a bracket, the one that is shortest to write is the one that the user meant. */
export function simplest(low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0;
  // Fewer digits than tell the ends apart give the same number, if it lies between them.
  const digits = Math.floor(Math.log10(Math.max(-low, high) / (high - low)));
  const middle = low + (high - low) / 2;
  const rounded = Number(middle.toPrecision(Math.min(Math.max(digits - 1, 1), 15)));
  if (rounded >= low && rounded <= high) return rounded;
  return [low, middle, high].reduce((best, x) => (String(x).length < String(best).length ? x : best));
}
