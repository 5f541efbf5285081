import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../../support/cases';
import { expectError, expectNear } from '../../support/expectations';
import { bisect } from '../../support/oracle';
import { expectPoints, scattered } from '../../support/points';

const FLUX = 'u^2/(u^2 + (1 - u)^2/2)';
const f = (u) => (u * u) / (u * u + (1 - u) ** 2 / 2);
const df = (u) => (u * (1 - u)) / (u * u + (1 - u) ** 2 / 2) ** 2;
const [FRONT, SPEED] = [1 / Math.sqrt(3), (1 + Math.sqrt(3)) / 2];
const floodAt = (speed) => (speed <= 0 ? 1 : speed > SPEED ? 0 : bisect((u) => df(u) > speed, FRONT, 1));
const FLOOD = { flux: FLUX, initial: 0, domain: [0, 1], boundary: { left: 1 } };

function expectExact(u, exactAt, window, reach = 2) {
  const xs = scattered(window, 200);
  expectPoints(u.sample(xs), xs, exactAt, 0.1, reach);
  expect(u.errorEstimate).toBeLessThan(1e-13);
}

describe.each(BACKENDS)('a waterflood on %s', (backend) => {
  test.each([
    ['an open end', FLOOD],
    ['an end held at 0', { ...FLOOD, boundary: { left: 1, right: 0 } }],
    [
      'a given flow',
      {
        ...FLOOD,
        flux: { name: 'buckley-leverett', waterViscosity: 0.5, oilViscosity: 1 },
        boundary: { left: { flow: 1 } },
      },
    ],
    ['a formula for its step', { flux: FLUX, initial: 'x < 0', domain: [-1, 1] }],
  ])('with %s is its Riemann fan, before and after breakthrough', (_, problem) => {
    for (const time of [0.5, 3]) {
      const u = solve(problem, time, { backend });
      expectExact(u, (x) => floodAt(x / time), [0, 1]);
      expect(u.errorKind).toBe('bound');
      expect(u.shocks).toHaveLength(Number(time < 1 || !problem.boundary));
      for (const shock of u.shocks) {
        expectNear(shock.x, SPEED * time, 2e-15);
        expectNear(shock.left, FRONT, 1e-15);
      }
      // Welge's tangent gives the water in place.
      const outlet = floodAt(1 / time);
      expectNear(u.integral(0, 1), outlet + time * (1 - f(outlet)), 1e-15);
    }
  });

  test('has its history to round-off', () => {
    const flood = prepare(FLOOD, { backend, tolerance: 1e-13 });
    const times = [0, 0.5, 1, 4];
    const [values, produced] = [flood.valuesOverTime(1, times), flood.throughput(1, times)];
    times.forEach((time, k) => {
      const outlet = floodAt(1 / time);
      expectNear(values[k], outlet, 1e-15);
      expectNear(produced[k], time * f(outlet) - outlet, 2e-15);
    });
    const [path, ...rest] = flood.shockPaths(2);
    expect(rest).toEqual([]);
    expectNear(path.t.at(-1), 1 / SPEED, 1e-15);
    expect([...path.x, ...path.right]).toEqual([0, 1, 0, 0]);
    expectNear(path.left[1], FRONT, 1e-15);
  });
});

test('a kink opens a constant state inside the fan', () => {
  const u = solve({ flux: 'u^3 + abs(u - 1)', initial: { x: [0, 0], u: [0.5, 2] } }, 1, { tolerance: 1e-12 });
  expectExact(
    u,
    (x) =>
      x < 3
        ? Math.min(Math.sqrt(Math.max(x + 1, 0.75) / 3), 1)
        : Math.min(Math.sqrt(Math.max(x - 1, 3) / 3), 2),
    [-1, 14],
    14,
  );
});

test('a fan that starts at an inflection has its mass', () => {
  const u = solve({ flux: 'sin(u)', initial: { x: [0, 0], u: [Math.PI - 1e-7, 4] } }, 1);
  expectNear(u.integral(-2, 0), 2 * (Math.PI - 1e-7) + Math.sin(Math.PI - 1e-7) - Math.sin(4), 4e-15);
});

test('an infinite speed is served between ends', () => {
  const u = solve({ flux: 'sqrt(u)', initial: 0, domain: [0, 1], boundary: { left: 1 } }, 0.5, {
    tolerance: 1e-13,
  });
  expectExact(u, (x) => Math.min(1, 1 / (4 * x) ** 2), [0, 1]);
});

test('a flux that is a function is as good as its table', () => {
  const u = solve({ ...FLOOD, flux: f }, 0.5, { tolerance: 1e-10 });
  expect(u.errorKind).toBe('estimate');
  expectNear(u.valueAt(0.3), floodAt(0.6), 1e-12);
});

describe('a box under u³', () => {
  // The rise opens a fan up to the speed 3, and the fall is a shock of speed 1. They meet at t = ½.
  const boxAt = (x, time) => (x <= 0 || x > 1 + time ? 0 : Math.min(Math.sqrt(x / (3 * time)), 1));
  const box = (boundary, domain) => ({ flux: 'u^3', initial: '0 < x < 1', domain, boundary });
  const options = { method: 'front-tracking' };

  test('is exact until its waves meet, and tracked after that', () => {
    expectExact(solve(box('line', [-1, 2]), 0.499, options), (x) => boxAt(x, 0.499), [-1, 2]);
    const later = solve(box('line', [-1, 2]), 0.6, options);
    expect(later.errorKind).toBe('estimate');
    expectNear(later.shocks[0].x, 3 * (0.6 / 4) ** (1 / 3), 1e-5);
  });

  test('stays exact if they meet only beyond an end', () =>
    expectExact(
      solve(box({ left: 0, right: 'open' }, [-1, 1.25]), 7, options),
      (x) => boxAt(x, 7),
      [-1, 1.25],
    ));

  test.each([0.1, 0.25, 0.4])('goes round a period, at t = %f', (time) => {
    const u = solve({ ...box('periodic', [-0.25, 1.25]), flux: 'u^3 + 30*u' }, time, options);
    const reduced = (x) => x - 30 * time - 1.5 * Math.floor((x - 30 * time) / 1.5);
    expectExact(u, (x) => boxAt(reduced(x), time), [-0.25, 1.25], 20);
    expect(u.shocks).toHaveLength(1);
    expect(u.valueAt(u.shocks[0].x)).toBe(1);
    expectNear(u.integral(0, 1.5), 1, 1e-14);
  });
});

test('a wave that an end sends back is tracked', () => {
  // The end's state, −½, is shut out until the fan has brought u below ½ there, at t = 2. Then a shock comes in.
  const problem = { flux: 'burgers', initial: 'x > 0', domain: [-1, 1], boundary: { right: -0.5 } };
  expect(solve(problem, 1.9).errorKind).toBe('bound');
  const u = solve(problem, 3);
  expect(u.errorKind).toBe('estimate');
  expectNear(u.shocks[0].x, Math.sqrt(6) - 1.5, 1e-5);
});

test('a flow that is held back still warns', () => {
  const road = { flux: 'greenshields', initial: 0.9, domain: [0, 1], boundary: { left: { flow: 0.2 } } };
  expect(solve(road, 0.5).warnings).toHaveLength(1);
});

test('n asks for the polygon, and a tolerance below round-off is refused', () => {
  expect(Math.abs(solve(FLOOD, 0.5, { n: 10 }).valueAt(0.3) - floodAt(0.6))).toBeGreaterThan(1e-5);
  expectError(() => solve(FLOOD, 0.5, { tolerance: 1e-18 }), 'tolerance-unreachable', /about \d\.\de-1[45]/);
});

test.each(['periodic', 'line'])('smooth data under u³/3 is exact until it breaks, on the %s', (boundary) => {
  const problem = { flux: 'u^3/3', initial: 'sin(pi*x)', domain: [-1, 1], boundary };
  const exactAt = (x) => Math.sin(Math.PI * bisect((y) => y + 0.3 * Math.sin(Math.PI * y) ** 2 < x, -1, 1));
  const u = solve(problem, 0.3, { tolerance: 1e-13 });
  expectExact(u, exactAt, [-1, 1]);
  expect([u.shocks, u.errorKind]).toEqual([[], 'bound']);
  expect(solve(problem, 0.33, { tolerance: 2e-7 }).shocks).toHaveLength(2);
});
