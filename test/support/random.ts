import fc from 'fast-check';

/** SEED and RUNS in the environment widen the search. */
export const settingsFor = (runs) => ({
  seed: Number(process.env.SEED ?? 20_021),
  numRuns: Number(process.env.RUNS ?? runs),
});

/** A seeded property. */
export function holds(arbitraries, check, runs = 300) {
  fc.assert(fc.property(...arbitraries, check), settingsFor(runs));
}

export const thousandths = (min, max) =>
  fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => k / 1000);

/** Every value at a breakpoint. Pieces are monotone, so these carry the range and the variation. */
export function trace(solution) {
  const { left, right } = solution.toData();
  return left.flatMap((value, k) => [value, right[k]]);
}

export function variation(values) {
  return values.reduce((sum, value, k) => sum + Math.abs(value - (values[k - 1] ?? value)), 0);
}
