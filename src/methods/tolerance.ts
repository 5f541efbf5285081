// What a tolerance is when none is given, and what happens when it cannot be met.
import { ShockfrontError } from '../core/errors';
import type { Warning } from '../core/types';
import type { Pieces } from '../solution/pieces';

/** Relative to the domain's length and the range of states, or to the size of point masses. */
export const DEFAULT_TOLERANCE = 1e-6;

export function roundedUp(value: number): string {
  const unit = 10 ** Math.floor(Math.log10(value) - 1);
  return (Math.ceil(value / unit) * unit).toExponential(1);
}

export class Unreachable extends ShockfrontError {
  readonly reason: string;
  /** The least tolerance that could be met. */
  readonly best: number;

  constructor(tolerance: number, reason: string, best: number) {
    const asked = Number(tolerance.toPrecision(3)).toExponential();
    super(
      'tolerance-unreachable',
      `tolerance ${asked} cannot be met: ${reason}. The best that can be met is about ${roundedUp(Math.max(best, 1.1 * tolerance))}.`,
    );
    this.reason = reason;
    this.best = best;
  }
}

/** Runs work that has only a share of the tolerance, and restates its failure in terms of the whole. */
export function withShare<Result>(tolerance: number, share: number, work: (part: number) => Result): Result {
  try {
    return work(share * tolerance);
  } catch (error) {
    throw error instanceof Unreachable ? new Unreachable(tolerance, error.reason, error.best / share) : error;
  }
}

export const PRECISION = 'double precision does not resolve the solution that finely';

/** The L1 error of storing these pieces in doubles, when their positions passed through `reach`. */
export function roundOffIn({ x, left, right }: Pieces, reach: number): { error: number; variation: number } {
  let [variation, moved, size] = [0, 0, 0];
  for (let k = 0; k < x.length; k++) {
    const rise = k > 0 ? Math.abs(left[k] - right[k - 1]) : 0;
    const jump = Math.abs(right[k] - left[k]);
    variation += rise + jump;
    // The sweep joins nodes within 16 ulps into a jump.
    moved += (2 * rise + 16 * jump) * (Math.abs(x[k]) + reach);
    if (rise > 0) size += (x[k] - x[k - 1]) * (Math.abs(left[k]) + Math.abs(right[k - 1]));
  }
  return { error: Number.EPSILON * (moved + 2 * size), variation };
}

export function missedDefault(estimate: number, tolerance: number, reason: string): Warning {
  return {
    code: 'tolerance-missed',
    message: `The error may reach ${roundedUp(estimate)}, above the default tolerance of ${roundedUp(tolerance)}: ${reason}.`,
  };
}

/** A tolerance that the user set is a promise. The default is only an aim, and missing it is a warning. */
export function checkEstimate(
  estimate: number,
  tolerance: number,
  isDefault: boolean,
  warnings: Warning[],
): void {
  if (estimate <= tolerance) return;
  if (!isDefault) throw new Unreachable(tolerance, PRECISION, 5 * estimate);
  warnings.push(missedDefault(estimate, tolerance, PRECISION));
}
