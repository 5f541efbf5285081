import { riemann, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { bisect, errorOf } from '../support/closed-forms';
import { expectNear } from '../support/expectations';

const newell = (u) => -2 * u * Math.expm1(0.25 * (1 - 3 / u));

describe.each([
  [
    { name: 'greenberg', criticalSpeed: 2, jamDensity: 3 },
    (u) => 2 * u * Math.log(3 / u),
    (u) => 2 * Math.log(3 / u) - 2,
  ],
  [
    { name: 'underwood', freeSpeed: 2, criticalDensity: 3 },
    (u) => 2 * u * Math.exp(-u / 3),
    (u) => 2 * (1 - u / 3) * Math.exp(-u / 3),
  ],
  [
    { name: 'newell', freeSpeed: 2, waveSpeed: 0.5, jamDensity: 3 },
    newell,
    (u) => 2 - Math.exp(0.25 * (1 - 3 / u)) * (2 + 1.5 / u),
  ],
])('%j', (flux, f, speed) => {
  test('a jam that is released is one fan', () => {
    const u = solve({ flux, initial: 'x > 0 ? 0 : 3', domain: [-2, 2] }, 1, { tolerance: 1e-6 });
    expect(u.shocks).toEqual([]);
    const exact = (x) => bisect((state) => x - speed(state), 0, 3);
    expect(errorOf(u, exact, [-3, 30])).toBeLessThanOrEqual(u.errorEstimate + 1e-13);
  });

  test('the back of a platoon is a shock at f/u', () => {
    const [back] = solve({ flux, initial: 'x > 0 ? 1 : 0', domain: [-2, 2] }, 1).shocks;
    expectNear(back.x, f(1), 1e-13);
  });
});

describe.each(['newell', 'u*(1 - exp(1 - 1/u))'])('a platoon on an empty road, with %s', (flux) => {
  // Hopf's formula. For a concave flux the potential is the greatest over all the feet.
  const speed = (u) => (u > 0 ? 1 - Math.exp(1 - 1 / u) * (1 + 1 / u) : 1);
  const start = (y) => Math.max(0, 1 - y * y);
  const gain = (y) => y - y ** 3 / 3 + 2 / 3 + start(y) * (speed(start(y)) - 1 + Math.exp(1 - 1 / start(y)));
  const foot = bisect(gain, -0.3, 0.9);

  test.each([
    ['spectral', 1e-12],
    ['lax-hopf', 1e-9],
    ['s-sum-2', 1e-4],
    ['s-sum', 1e-2],
  ])('%s finds its one shock', (method, within) => {
    const n = method.startsWith('s-') ? 2000 : undefined;
    const { shocks } = solve({ flux, initial: 'max(0, 1 - x^2)', domain: [-2, 2] }, 1, { method, n });
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].x, foot + speed(start(foot)), within);
  });
});

test("Buckley and Leverett's end points set the mobility ratio", () => {
  const flux = {
    name: 'buckley-leverett',
    waterEndPoint: 0.3,
    oilEndPoint: 0.9,
    connateWater: 0.2,
    residualOil: 0.3,
  };
  // With quadratic curves and the ratio 1/3, the front is at the share √¾ of the mobile range.
  const front = riemann(flux, 0.7, 0.2).waves.at(-1);
  expectNear(front.left, 0.2 + 0.5 * Math.sqrt(0.75), 1e-12);
  expectNear(front.speeds[0], 1 + Math.sqrt(4 / 3), 1e-12);
});
