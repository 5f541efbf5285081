import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, everyPair, HUMP, HUMP_MASS, HUMP_SHOCK, S_SUMS } from '../../support/cases';
import { expectNear } from '../../support/expectations';

describe.each(everyPair(S_SUMS, BACKENDS))('%s on %s', (method, backend) => {
  const options = { method, backend };
  /** The error in a value that the method's order allows at the default n. */
  const grain = method === 's-sum' ? 3e-5 : 1e-9;

  test('at t = 0 it gives the data back', () => {
    const u = solve(HUMP, 0, options);
    for (const x of [-1, 0, 0.123, 0.5, 0.99, 2])
      expectNear(u.valueAt(x), x > 0 && x < 1 ? Math.sin(Math.PI * x) / Math.PI : 0, grain);
    expect(u.shocks).toEqual([]);
    expect(u.window).toEqual([0, 1]);
  });

  test('at t = 0 a falling jump is a shock, and a rising one is not', () => {
    const u = solve({ flux: 'burgers', initial: '0.25 < x < 0.5', domain: [0, 1] }, 0, options);
    expect(u.shocks).toEqual([{ kind: 'shock', x: 0.5, left: 1, right: 0, speed: 0.5 }]);
    expect(Array.from(u.sample([0.2, 0.3, 0.5, 0.6]))).toEqual([0, 1, 1, 0]);
  });

  test.each([
    ['burgers', 2],
    ['u^3/3', 3],
    ['2/3*u^1.5', 1.5],
  ])('at t = 1e12 the hump is an N-wave for %s', (flux, exponent) => {
    const u = solve({ ...HUMP, flux }, 1e12, options);
    const height = (HUMP_MASS / (1e12 * (1 - 1 / exponent))) ** (1 / exponent);
    expect(u.shocks).toHaveLength(1);
    expectNear(u.shocks[0].left / height, 1, 1e-6);
    expectNear(u.shocks[0].x / (1e12 * height ** (exponent - 1)), 1, 1e-6);
    expectNear(u.integral(-Infinity, Infinity), HUMP_MASS, 1e-6);
  });

  test('at t = 1e12 signed data keeps both lobes of its N-wave', () => {
    const { shocks } = solve(
      { flux: 'burgers', initial: { edges: [-2, -1, 0, 2, 3], values: [0, -1, 1, 0] } },
      1e12,
      options,
    );
    expect(shocks).toHaveLength(2);
    expectNear(shocks[0].x, -Math.sqrt(2e12), 1e6 * 3 * grain);
    expectNear(shocks[1].x, Math.sqrt(4e12), 1e6 * 3 * grain);
  });

  test.each(['1 - x', { x: [0, 1], u: [1, 0] }])('the ramp %j focuses into one shock', (initial) => {
    const problem = { flux: 'burgers', initial, domain: [0, 1] };
    expect(solve(problem, 0.999, options).shocks).toEqual([]);
    for (const time of [1, 1.001, 3]) {
      const { shocks } = solve(problem, time, options);
      expect(shocks).toHaveLength(1);
      expectNear(shocks[0].x, (1 + time) / 2, 1e-9);
      expectNear(shocks[0].left, 1, grain);
      expectNear(shocks[0].right, 0, grain);
    }
  });

  test.each([0.7, '0.7', () => 0.7, { averages: [0.7, 0.7] }])(
    'constant data %j stays constant, whatever the flux',
    (initial) => {
      const u = solve({ flux: 'cubic', initial, domain: [2, 3] }, 5, options);
      expect(Array.from(u.sample([-9, 2.5, 9]))).toEqual([0.7, 0.7, 0.7]);
      expect(u).toMatchObject({ shocks: [], window: [2, 3] });
    },
  );

  test.each([{ name: 'advection', speed: -2 }, '1 - 2*u', (u) => -2 * u, 'max(-2*u, -9)'])(
    'the linear flux %j carries the data along',
    (flux) => {
      const u = solve({ flux, initial: '(0.25 < x < 0.75) * exp(x)', domain: [0, 1] }, 3, options);
      expectNear(u.valueAt(0.4 - 6), Math.exp(0.4), 1e-9);
      expect(u.shocks.map(({ kind }) => kind)).toEqual(['contact', 'contact']);
      expectNear(u.shocks[0].x, 0.25 - 6, 1e-12);
      expectNear(u.shocks[1].speed, -2, 1e-13);
    },
  );

  test('a domain near 1e6 loses no bases', () => {
    const far = { flux: 'burgers', initial: 'sin(pi*(x - 1e6))/pi', domain: [1e6, 1e6 + 1] };
    const u = solve(far, 1.5, options);
    expect(u.shocks).toHaveLength(1);
    expectNear(u.shocks[0].x - 1e6, HUMP_SHOCK.x, 2e-9);
    // The characteristics from left of this point have not reached the shock.
    const foot = HUMP_SHOCK.x - 1.5 * HUMP_SHOCK.left;
    expectNear(u.stats.pieces, 1e5 * foot, 2);
  });

  test.each(['burgers', (u) => (u * u) / 2, 'abs(u)^2/2'])(
    'a background of 1e6 only moves the picture, for %j',
    (flux) => {
      const u = solve({ flux, initial: '1e6 + sin(pi*x)/pi', domain: [0, 1] }, 1.5, options);
      expect(u.shocks).toHaveLength(1);
      expectNear(u.shocks[0].x - 1.5e6, HUMP_SHOCK.x, 1e-7);
      expectNear(u.valueAt(1.5e6 + 0.5) - 1e6, HUMP_SHOCK.middle, grain + 1e-7);
    },
  );

  test.each([1e-8, 1e8])('an amplitude of %f only rescales the time', (amplitude) => {
    for (const [flux, time, x] of [
      ['burgers', 1.5 / amplitude, HUMP_SHOCK.x],
      ['u^3/3', 4 / amplitude ** 2, 0.948575195977],
      [(u) => u ** 3 / 3, 4 / amplitude ** 2, 0.948575195977],
    ]) {
      const { shocks } = solve(
        { ...HUMP, flux, initial: 'a*sin(pi*x)/pi', parameters: { a: amplitude } },
        time,
        options,
      );
      expect(shocks).toHaveLength(1);
      expectNear(shocks[0].x, x, 1e-8);
    }
  });

  test.each(['exp(u)', 'exp(u) - 1 - u', Math.exp])(
    'a ripple of 1e-8 obeys Burgers under the flux %j',
    (flux) => {
      const { shocks } = solve({ ...HUMP, flux, initial: '1e-8*sin(pi*x)/pi' }, 1.5e8, {
        ...options,
        n: 10_000,
      });
      expectNear(shocks[0].x - (flux === 'exp(u) - 1 - u' ? 0 : 1.5e8), HUMP_SHOCK.x, 1e-4);
      expect(shocks).toHaveLength(1);
    },
  );

  test('a shock on a long, nearly level plateau stays in place', () => {
    const problem = { flux: 'u^3/3', initial: 'x < 900 ? 1 + 1e-13*x : 0.5', domain: [0, 1000] };
    const { shocks } = solve(problem, 100, { ...options, n: 1e6 });
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].x, 900 + (100 * 1.75) / 3, 1e-7);
  });

  test('mass is kept while teeth are higher than a bounded speed allows', () => {
    const initial = { x: [0, 0, 0.025, 1], u: [0, 1, -0.2, 0] };
    const [before, after] = [0, 1e-3].map((time) =>
      solve({ flux: (v) => Math.hypot(1, v), initial }, time, { ...options, n: 437 }),
    );
    expectNear(after.integral(-1, 2), before.integral(-1, 2), 1e-13);
  });

  test('a random walk of a million samples agrees with a direct minimum', () => {
    const count = 1e6;
    const x = Float64Array.from({ length: count + 1 }, (_, k) => k / count);
    const u = new Float64Array(count + 1);
    const mass = new Float64Array(count + 1);
    for (let k = 1, seed = 1; k <= count; k++) {
      seed = (seed * 48_271) % 2_147_483_647;
      u[k] = u[k - 1] + 4e-3 * (seed / 2_147_483_647 - 0.5);
      mass[k] = mass[k - 1] + (u[k] + u[k - 1]) / (2 * count);
    }
    const time = 0.01;
    const solution = solve({ flux: 'burgers', initial: { x, u } }, time, { ...options, n: count });
    const potential = (at) =>
      mass.reduce((least, before, k) => Math.min(least, before + (at - x[k]) ** 2 / (2 * time)), Infinity);
    for (const at of [0.3, 0.55, 0.9])
      expectNear(solution.integral(0.1, at), potential(at) - potential(0.1), 2e-9);
    expect(solution.shocks.length).toBeGreaterThan(100);
  });
});

test('an n beside a point mass changes nothing, so the warning says to leave it out', () => {
  const problem = { flux: 'burgers', initial: { masses: [{ x: 0, mass: 2 }] } };
  expect(solve(problem, 1, { n: 100 }).warnings).toMatchObject([
    { code: 'no-estimate', message: expect.stringContaining('leave it out') },
  ]);
  expect(solve(problem, 1).errorEstimate).toBeLessThan(1e-13);
});
