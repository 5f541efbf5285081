// The size of an L1 error, and whether it is proved.
import type { ErrorKind } from '../core/types';
import type { Profile } from '../solution/profile';

export interface ErrorSize {
  readonly size: number;
  /** Whether it is a bound, up to round-off. */
  readonly isProved: boolean;
  /** Why it could not be made as small as was wanted, as a clause. */
  readonly obstacle?: string;
  /** Whether it is the same at every tolerance. */
  readonly isLeast?: boolean;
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
  let variation = 0;
  let moved = 0;
  let size = 0;
  let lastX = x[0];
  let last = left[0];
  for (let k = 0; k < x.length; k++) {
    const place = x[k];
    const state = left[k];
    const rise = Math.abs(state - last);
    if (rise > 0) size += (place - lastX) * (Math.abs(state) + Math.abs(last));
    last = right[k];
    lastX = place;
    const jump = Math.abs(last - state);
    variation += rise + jump;
    // The sweep joins nodes within 16 ulps into a jump.
    moved += (2 * rise + 16 * jump) * (Math.abs(place) + reach);
  }
  return { error: Number.EPSILON * (moved + 2 * size), variation };
}
