import { prepare, solve } from 'shockfront';
import { expect, test } from 'vitest';
import { HUMP, HUMP_SHOCK, LAWS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { l1Error, laxHopf } from '../support/oracle';

/** Each coefficient with y = ∫dx/a and its inverse in closed form. */
const MAPS = {
  '1 + x': { toY: Math.log1p, toX: Math.expm1 },
  'exp(-x)': { toY: Math.expm1, toX: Math.log1p },
  '-2': { toY: (x) => -x / 2, toX: (y) => -2 * y },
  'x < 0.6 ? 1 : 3': {
    toY: (x) => (x < 0.6 ? x : 0.6 + (x - 0.6) / 3),
    toX: (y) => (y < 0.6 ? y : 0.6 + 3 * (y - 0.6)),
  },
};

test.each([
  ['1 + x', 'burgers', 6],
  ['1 + x', 'traffic', 0.7],
  ['exp(-x)', 'quartic', 20],
  ['-2', 'langmuir', 1],
  ['x < 0.6 ? 1 : 3', 'burgers', 2],
])('with the coefficient %s, %s at t = %f meets its tolerance', (coefficient, name, time) => {
  const { toY, toX } = MAPS[coefficient];
  const u0 = (x) => (x < 0.3 ? 0.5 : Math.sin(Math.PI * x) / 2);
  const domain = [toY(0), toY(1)].sort((a, b) => a - b);
  const inner = laxHopf(LAWS[name], { u0: (y) => u0(toX(y)), domain, breaks: [toY(0.3), toY(0.6)] }, time);
  for (const tolerance of [1e-4, 1e-9]) {
    const u = solve(
      { flux: LAWS[name].flux, initial: 'x < 0.3 ? 0.5 : sin(pi*x)/2', domain: [0, 1], coefficient },
      time,
      { tolerance },
    );
    const exact = { valueAt: (x) => inner.valueAt(toY(x)), seams: inner.seams.map(toX), window: u.window };
    expect(l1Error(u, exact)).toBeLessThanOrEqual(u.errorEstimate);
    expect(u.errorEstimate).toBeLessThanOrEqual(tolerance);
    expect(u.shocks).toHaveLength(inner.shocks.length);
  }
});

test.each(['lax-hopf', 's-sum-2', 's-sum'])('a constant coefficient rescales the time for %s', (method) => {
  const { shocks } = solve({ ...HUMP, coefficient: () => 3 }, 0.5, { method });
  expect(shocks).toHaveLength(1);
  expectNear(shocks[0].x, HUMP_SHOCK.x, 1e-9);
  expectNear(shocks[0].speed, (3 * HUMP_SHOCK.left) / 2, 1e-4);
});

test('under a = x, a shock and all its history grow exponentially', () => {
  const evolution = prepare({
    flux: 'burgers',
    initial: { edges: [1, 2, 3], values: [3, 1] },
    coefficient: 'x',
  });
  expect(evolution.at(1).shocks).toEqual([
    {
      kind: 'shock',
      left: 3,
      right: 1,
      x: expect.closeTo(2 * Math.E ** 2, 11),
      speed: expect.closeTo(4 * Math.E ** 2, 11),
    },
  ]);
  const [{ t, x }] = evolution.shockPaths(1);
  t.forEach((time, k) => {
    expectNear(x[k], 2 * Math.exp(2 * time), 1e-8);
  });
  expect(t.length).toBeGreaterThan(20);
  expectNear(evolution.trajectory(1, [1])[0], Math.exp(1.5), 1e-11);
  expectNear(evolution.throughput(2 * Math.E, [1])[0], 0.25 + 2.25, 1e-12);
  expectNear(evolution.characteristics(1, 2, { cut: false })[0].x.at(-1), 1.5 * Math.exp(3), 1e-11);
});

test('waves that slow toward a zero of the coefficient never reach it', () => {
  const { shocks } = solve(
    { flux: 'burgers', initial: { edges: [1, 2, 3], values: [0, -2] }, coefficient: 'x' },
    10,
  );
  expectNear(shocks[0].x / (2 * Math.exp(-10)), 1, 1e-11);
});

test('in a period, a lap takes ∫dx/a', () => {
  const problem = {
    flux: 'advection',
    initial: 'sin(x)',
    domain: [0, 2 * Math.PI],
    boundary: 'periodic',
    coefficient: '2 + cos(x)',
  };
  const u = solve(problem, (5 * 2 * Math.PI) / Math.sqrt(3), { tolerance: 1e-8 });
  expect(l1Error(u, { valueAt: Math.sin, window: u.window })).toBeLessThanOrEqual(u.errorEstimate);
  expectNear(prepare({ ...problem, flux: 'burgers', coefficient: -4 }).breakingTime, 0.25, 1e-11);
});

test.each([
  ['x - 0.3', 'invalid-input', /changes sign at x = 0\.3,/],
  ['(x - 0.3)^2', 'invalid-input', /vanishes at x = 0\.(3|29)/],
  ['x', 'invalid-input', /vanishes at x = 0,/],
  [0, 'invalid-input', /vanishes/],
  ['sqrt(0.5 - x) + 1', 'not-finite', /coefficient is NaN/],
  ['u', 'invalid-formula', /coefficient may depend on x alone/],
])('the coefficient %j is refused', (coefficient, code, message) => {
  expectError(() => solve({ ...HUMP, coefficient }, 1), code, message);
});

test('the default tolerance warns, and never throws', () => {
  const problem = { flux: 'burgers', initial: 'exp(-(x-2)^2)', domain: [0, 25], coefficient: 'exp(-x)' };
  const u = solve(problem, 1);
  expect(u.warnings.map(({ code }) => code)).toEqual(['tolerance-missed']);
  expect(u.shocks).toEqual([]);
  // The peak's characteristic has exp(x) = exp(2) + t.
  expectNear(u.valueAt(Math.log(Math.exp(2) + 1)), 1, 1e-4);
  expectError(() => solve(problem, 1, { tolerance: 1e-6 }), 'tolerance-unreachable', /double precision/);
});

test('a piece that is narrower than an ulp of x, once brought back, leaves the outer state as it was', () => {
  // The table's middle row lies just above the lower state, and so very near the foot of the wall.
  const flux = { u: [0, 1 + 2e-7, 3], f: [0, 1, 1.5] };
  const initial = '1 + sqrt(min(1, max(0, (x - 259.0376)/0.000254)))';
  const u = solve({ flux, initial, domain: [226, 274.8], coefficient: '1/(1 + 6*sech(x - 258)^2)' }, 0, {
    tolerance: 5e-3,
  });
  expect(u.valueAt(200)).toBe(1);
  expectNear(u.integral(226, 274.8), 48.8 + (274.8 - 259.0376 - 0.000254 / 3), u.errorEstimate);
});
