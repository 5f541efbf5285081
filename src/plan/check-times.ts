// The times at which a marching method holds a record against its tolerance.

/** A record over time is checked against the tolerance at this many of its times. */
export const CHECKS = 8;

export function checksAmong(times: ArrayLike<number>): number[] {
  const sorted = Float64Array.from(times).sort();
  return [
    ...new Set(
      Array.from(
        { length: CHECKS },
        (_, k) => sorted[Math.ceil(((k + 1) * sorted.length) / CHECKS) - 1] ?? 0,
      ),
    ),
  ];
}
