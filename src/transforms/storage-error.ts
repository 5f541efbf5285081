// What an L1 error in w = m(u) means in u.
import type { Interval } from '../core/types';
import type { Profile } from '../solution/profile';
import type { StorageMap } from './storage-map';

/** How a storage rises over the states that occur. */
export interface Rise {
  /** The least m', and its mean. */
  readonly least: number;
  readonly mean: number;
  /** The most by which u changes when w changes by `step`. */
  change(step: number): number;
}

/** A single state stands for those this near it, relative to the data. */
const NEAR = 1e-3;

/** `ranges` are in u, one for each link. */
export function riseOf(maps: readonly StorageMap[], ranges: readonly Interval[]): Rise {
  const links = maps.map((map, k) => {
    const [low, high] = ranges[k];
    const reach = high - low > 1e-12 * Math.max(-low, high) ? 0 : NEAR * map.scales[1];
    const range: Interval = [Math.max(low - reach, map.outer[0]), Math.min(high + reach, map.outer[1])];
    const { flux, speeds, intervals } = map.on(range);
    // m is convex or concave between these, so u changes most beside one of them.
    const joints = [range[0], ...intervals.map(({ to }) => to)].map(map.toInner);
    const toOuter = (w: number): number => Math.min(Math.max(map.toOuter(w), range[0]), range[1]);
    return {
      least: Math.max(0, speeds[0] - flux.speedNoise),
      mean: flux.chord(...range),
      change: (step: number) =>
        joints.reduce((most, w) => Math.max(most, toOuter(w + step) - toOuter(w - step)), 0),
    };
  });
  return {
    least: Math.min(...links.map(({ least }) => least)),
    mean: Math.min(...links.map(({ mean }) => mean)),
    change: (step) => Math.max(...links.map(({ change }) => change(step))),
  };
}

/** The worst case. Where m' is 0 it is Jensen's inequality, for the least concave function above `change`, which is at most twice that. */
export function errorBound({ least, change }: Rise, error: number, length: number): number {
  return error && Math.min(error / least, 2 * length * change(error / length));
}

/** The error in u if that in w is spread over the pieces of the answer that are not level. `mapAt` gives the map left of a place. */
export function spreadError(
  { x, left, right }: Profile,
  mapAt: (x: number) => StorageMap,
  error: number,
): number {
  const sloping = [...x.keys()].filter((k) => k > 0 && left[k] !== right[k - 1]);
  const step = error / sloping.reduce((length, k) => length + (x[k] - x[k - 1]), 0);
  if (!(step > 0 && step < Infinity)) return 0;
  return sloping.reduce((sum, k) => {
    const { toOuter } = mapAt(x[k]);
    const [low, high] = [Math.min(right[k - 1], left[k]) - step, Math.max(right[k - 1], left[k]) + step];
    return sum + ((x[k] - x[k - 1]) * step * (toOuter(high) - toOuter(low))) / (high - low);
  }, 0);
}
