/** The deepest halving, which places a jump to 1e-9 of its interval. */
const DEPTH = 30;

/**
 * Calls `emit`, in order, for the fractions inside (0, 1) at which `valueAt` must be sampled for straight lines to stay within
 * `deviation` of it. `budget` is the samples that may still be spent, and is shared between calls.
 */
export function subdivide(
  valueAt: (fraction: number) => number,
  [first, last]: readonly number[],
  deviation: number,
  budget: { samples: number },
  emit: (fraction: number, value: number) => void,
): void {
  const divide = (from: number, atFrom: number, to: number, atTo: number, depth: number): void => {
    const middle = (from + to) / 2;
    const value = valueAt(middle);
    if (Math.abs(value - (atFrom + atTo) / 2) <= deviation || depth === DEPTH || budget.samples-- <= 0)
      return;
    divide(from, atFrom, middle, value, depth + 1);
    emit(middle, value);
    divide(middle, value, to, atTo, depth + 1);
  };
  divide(0, first, 1, last, 0);
}
