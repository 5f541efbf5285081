// Two functions as straight lines on one mesh.
import { joined } from '../../core/arrays';
import { NO_FLUX } from '../../flux/flux';
import { leftLimit, type Pieces, rightLimit } from '../../solution/pieces';
import type { Shock } from '../../solution/state';

export type Pair = readonly [Pieces, Pieces];

/** What each way of solving a system gives. */
export interface Outcome {
  readonly pair: Pair;
  readonly jumps: readonly Pick<Shock, 'kind' | 'x' | 'speed'>[];
  readonly errorEstimate?: number;
}

export function onOneMesh(first: Pieces, second: Pieces): Pair {
  const x = joined(first.x, second.x)
    .sort()
    .filter((place, k, all) => place !== all[k - 1]);
  const remeshed = (pieces: Pieces): Pieces => ({
    x,
    left: x.map((place) => leftLimit(pieces, place)),
    right: x.map((place) => rightLimit(pieces, place)),
    flux: NO_FLUX,
  });
  return [remeshed(first), remeshed(second)];
}

/** The first times `a`, plus the second times `b`. */
export function combination([first, second]: Pair, a: number, b: number): Pieces {
  const mixed = (side: 'left' | 'right'): Float64Array =>
    first[side].map((value, k) => a * value + b * second[side][k]);
  return { ...first, left: mixed('left'), right: mixed('right') };
}

/** Not below ∫|u| between the first and the last breakpoint, and 0 only if u is 0 everywhere. */
export function sizeOf({ x, left, right }: Pieces): number {
  const last = x.length - 1;
  const outer = (x[last] - x[0]) * (Math.abs(left[0]) + Math.abs(right[last]));
  return x.reduce(
    (sum, place, k) =>
      k === 0 ? sum : sum + ((place - x[k - 1]) * (Math.abs(right[k - 1]) + Math.abs(left[k]))) / 2,
    outer,
  );
}
