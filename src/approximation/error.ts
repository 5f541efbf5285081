// The size of an L1 error, and whether it is proved.
import type { ErrorKind } from '../core/types';
import type { Profile } from '../solution/profile';

export interface ErrorSize {
  readonly size: number;
  /** Whether it is a bound, up to round-off. */
  readonly isProved: boolean;
  /** Why it could not be made as small as was wanted, as a clause. */
  readonly obstacle?: string;
}

export function proved(size: number): ErrorSize {
  return { size, isProved: true };
}

export function estimated(size: number): ErrorSize {
  return { size, isProved: false };
}

export function scaledError(error: ErrorSize, factor: number): ErrorSize {
  return { ...error, size: factor * error.size };
}

/** A sum is proved only if every part is. */
export function sumOfErrors(...parts: readonly ErrorSize[]): ErrorSize {
  return {
    size: parts.reduce((sum, { size }) => sum + size, 0),
    isProved: parts.every(({ isProved }) => isProved),
    obstacle: parts.find(({ obstacle }) => obstacle)?.obstacle,
  };
}

export function kindOf({ isProved }: ErrorSize): ErrorKind {
  return isProved ? 'bound' : 'estimate';
}

/** The L1 error of storing a profile in doubles, when its positions passed through `reach`. */
export function roundOffIn({ x, left, right }: Profile, reach: number): { error: number; variation: number } {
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
