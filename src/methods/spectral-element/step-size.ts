// The length and the order of the next extrapolated step, from the errors of the last one's rows (Deuflhard).
import { MOST_ROWS } from './step';

/** In substeps. A row's factors cost about two, and the rest of a step about eight. */
export const costOf = (rows: number): number => (rows * (rows + 5)) / 2 + 8;

/**
 * The number of rows that goes furthest for its cost, and the factor on the length. A kink in the flux shows as failed steps, and
 * needs few rows. `wasRejected` is about the step before the one that gave these `errors`.
 */
export function nextStep(
  errors: readonly number[],
  precision: number,
  wasRejected: boolean,
): { rows: number; factor: number } {
  const done = errors.length - 1;
  const isRejected = !(errors[done] <= precision);
  const growth = (row: number): number =>
    Math.min(wasRejected ? 1 : 4, Math.max(0.05, ((0.3 * precision) / errors[row]) ** (1 / row)) || 0.05);
  // How much further the last row goes for its cost than the one before.
  const gain = done > 2 ? (growth(done) * costOf(done - 1)) / (growth(done - 1) * costOf(done)) : 2;
  const row = done - Number(gain < 0.9 || (isRejected && done > 3));
  const rows = Math.min(MOST_ROWS - 1, row + Number(gain > 1.1 && !isRejected && !wasRejected));
  return { rows, factor: Math.min(isRejected ? 0.7 : 5, (growth(row) * costOf(rows)) / costOf(row)) };
}
