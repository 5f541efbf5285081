// Point values against an oracle, to thirteen digits or to the problem's own conditioning.
import { expect } from 'vitest';

/** A place that has travelled is uncertain by a few ulps of its terms. `exactAt` may be anywhere within that. */
export function expectPoints(found, xs, exactAt, range, reach) {
  const blur = 8 * Number.EPSILON * reach;
  let worst = { ratio: 0 };
  xs.forEach((x, k) => {
    const near = [x - blur, x, x + blur].map(exactAt);
    const miss = Math.max(Math.min(...near) - found[k], found[k] - Math.max(...near), 0);
    if (!(miss <= worst.ratio * 1e-13 * range))
      worst = { ratio: miss / (1e-13 * range), x, found: found[k], near };
  });
  expect(worst.ratio, JSON.stringify(worst)).toBeLessThanOrEqual(1);
}

/** Points that no mesh favours. */
export function scattered([from, to], count) {
  return Array.from(
    { length: count },
    (_, k) => from + (to - from) * ((k * 0.6180339887498949 + 0.1) % 1),
  ).sort((p, q) => p - q);
}
