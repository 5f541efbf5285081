// The one budget for the L1 error: what the tolerance is, who may spend it, and what happens when it cannot be met.

import { ShockfrontError } from '../core/errors';
import type { Warning } from '../core/types';
import type { ErrorSize } from './error';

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

export const PRECISION = 'double precision does not resolve the solution that finely';

/** A share of a tolerance. The tolerance may depend on a problem's size, its length × its range, which a fit finds as it goes. */
export class Budget {
  /** The whole tolerance. */
  readonly tolerance: (size: number) => number;
  /** A tolerance that the user set is a promise, and missing it is an error. Any other is only an aim. */
  readonly isPromise: boolean;
  readonly share: number;

  constructor(tolerance: (size: number) => number, isPromise: boolean = false, share: number = 1) {
    this.tolerance = tolerance;
    this.isPromise = isPromise;
    this.share = share;
  }

  /** The user's tolerance, or the default. */
  static of(asked: number | undefined): Budget {
    return new Budget((size) => asked ?? DEFAULT_TOLERANCE * size, asked !== undefined);
  }

  allowed(size: number): number {
    return this.share * this.tolerance(size);
  }

  part(fraction: number): Budget {
    return new Budget(this.tolerance, this.isPromise, fraction * this.share);
  }

  /** For later work, whose own size must not change the tolerance. */
  fixedAt(tolerance: number): Budget {
    return new Budget(() => tolerance, this.isPromise, this.share);
  }

  /** For work in other units, in which the user's problem is `factor` times as large. */
  stretched(factor: number): Budget {
    return new Budget((size) => this.tolerance(factor * size), this.isPromise, this.share);
  }

  /** The refusal, in terms of the whole tolerance. `best` is the least error that this share could reach. */
  unreachable(size: number, reason: string, best: number): Unreachable {
    return new Unreachable(this.tolerance(size), reason, best / this.share);
  }

  /** Holds a whole answer's error against the whole tolerance. */
  settle({ size, obstacle = PRECISION, isLeast }: ErrorSize, tolerance: number, warnings: Warning[]): void {
    if (size <= tolerance) return;
    // No part of the work has much less than a fifth of the tolerance.
    if (this.isPromise) throw new Unreachable(tolerance, obstacle, isLeast ? size : 5 * size);
    warnings.push({
      code: 'tolerance-missed',
      message: `The error may reach ${roundedUp(size)}, above the default tolerance of ${roundedUp(tolerance)}: ${obstacle}.`,
    });
  }
}
