// Two functions as straight lines on one mesh.
import type { ErrorSize } from '../../approximation/error';
import { joined } from '../../core/arrays';
import { Profile } from '../../solution/profile';
import type { Shock } from '../../solution/state';

export type Pair = readonly [Profile, Profile];

/** What each way of solving a system gives. */
export interface PairOutcome {
  readonly pair: Pair;
  readonly jumps: readonly Pick<Shock, 'kind' | 'x' | 'speed'>[];
  readonly error?: ErrorSize;
}

export function onOneMesh(first: Profile, second: Profile): Pair {
  const x = joined(first.x, second.x)
    .sort()
    .filter((place, k, all) => place !== all[k - 1]);
  const remeshed = (profile: Profile): Profile =>
    new Profile(
      x,
      x.map((place) => profile.leftLimit(place)),
      x.map((place) => profile.rightLimit(place)),
    );
  return [remeshed(first), remeshed(second)];
}

/** The first times `a`, plus the second times `b`. */
export function combination([first, second]: Pair, a: number, b: number): Profile {
  const mixed = (side: 'left' | 'right'): Float64Array =>
    first[side].map((value, k) => a * value + b * second[side][k]);
  return new Profile(first.x, mixed('left'), mixed('right'));
}

/** Not below ∫|u| between the first and the last breakpoint, and 0 only if u is 0 everywhere. */
export function sizeOf({ x, left, right }: Profile): number {
  const last = x.length - 1;
  const outer = (x[last] - x[0]) * (Math.abs(left[0]) + Math.abs(right[last]));
  return x.reduce(
    (sum, place, k) =>
      k === 0 ? sum : sum + ((place - x[k - 1]) * (Math.abs(right[k - 1]) + Math.abs(left[k]))) / 2,
    outer,
  );
}
