// Places that repeat, as where two elements meet.

/** Each element works out its own ends, so the two copies of one may differ by a few roundings. */
const ROUNDINGS = 8 * Number.EPSILON;

/** A copy of ordered places, in which neighbours that differ only by round-off are equal. */
export function joinRepeats(x: Float64Array): Float64Array {
  const slack = ROUNDINGS * Math.max(Math.abs(x[0]), Math.abs(x[x.length - 1]));
  const joined = x.slice();
  for (let k = 1; k < x.length; k++) if (Math.abs(x[k] - joined[k - 1]) <= slack) joined[k] = joined[k - 1];
  return joined;
}

/** The index of the first place to appear more than `most` times in a row, or −1. */
export function findRepeat(x: Float64Array, most: number): number {
  return x.findIndex((place, k) => k >= most && place === x[k - 1] && place === x[k - most]);
}
