// A formula's features are found by proof, however narrow, in the data, a signal, a coefficient or the flux.
import { prepare, Solution, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

const ROOT_PI = Math.sqrt(Math.PI);
const burgers = (initial, domain, more) => ({ flux: 'burgers', initial, domain, ...more });
const massOf = (u) => u.integral(...u.window);

/** [formula, domain, mass] */
const FEATURES = [
  ['x*exp(-x)', [0, 1e5], 1],
  ['x^2*exp(-x)/2', [0, 1e9], 1],
  ['exp(-((x - 0.3137)/1e-9)^2)', [0, 1], 1e-9 * ROOT_PI],
  ['sech(1e8*(x - pi/5))^2', [0, 1], 2e-8],
  ['tanh(1e9*(x - 0.61)) - tanh(1e9*(x - 0.61000001))', [0, 1], 2e-8],
  ['(x > 0.7)*(x < 0.700000002)', [0, 1], 2e-9],
  ['1/(1 + exp(1e7*(x - 0.2))) - 1/(1 + exp(1e7*(x - 0.199999)))', [0, 1], 1e-6],
];

describe.each(FEATURES)('%s on %j', (initial, domain, mass) => {
  test.each(['lax-hopf', 'front-tracking'])('keeps its mass with %s', (method) => {
    const usual = solve(burgers(initial, domain), mass, { method });
    expectNear(massOf(usual), mass, Math.min(usual.errorEstimate, 0.02 * mass));
    expectNear(
      massOf(solve(burgers(initial, domain), mass, { method, tolerance: 1e-5 * mass })),
      mass,
      1e-5 * mass,
    );
  });

  test.each(['s-sum', 's-sum-2', 'godunov'])('keeps its mass with %s on 2,000 cells', (method) => {
    expectNear(
      massOf(solve(burgers(initial, domain), mass, { method, n: 2000 })),
      mass,
      (method === 's-sum-2' ? 1e-2 : 1e-6) * mass,
    );
  });

  test('keeps its mass with a viscosity', () => {
    const u = solve(burgers(initial, domain, { viscosity: mass }), mass, { tolerance: 1e-4 * mass });
    expectNear(massOf(u), mass, 1e-4 * mass);
  });
});

test('a narrow feature beside a wide one is seen', () => {
  const u = solve(burgers('sin(x) + exp(-((x - 2)/1e-7)^2)', [0, 6]), 0);
  expectNear(u.valueAt(2), Math.sin(2) + 1, 1e-3);
});

test.each(['state', 'flow'])('a pulse of a billionth of the time enters as a %s', (kind) => {
  const pulse = 'exp(-((t - 0.4321)/1e-9)^2)';
  const problem = {
    flux: 'u',
    initial: 0,
    domain: [0, 1],
    boundary: { left: kind === 'flow' ? { flow: pulse } : pulse },
  };
  expectNear(massOf(solve(problem, 1, { tolerance: 1e-12 })), 1e-9 * ROOT_PI, 1e-12);
});

test.each([
  ['inside the domain', [-1, 10]],
  ['beyond the domain', [-1, 1]],
])('a narrow slow place in a coefficient, %s, delays a front', (_, domain) => {
  // Crossing it takes 1e7 × 1e-7 × √π longer.
  const coefficient = '1/(1 + 1e7*exp(-((x - 3.14)/1e-7)^2))';
  const [front] = solve({ flux: 'u', initial: 'x < 0', domain, coefficient }, 8).shocks;
  expectNear(front.x, 8 - ROOT_PI, 1e-7);
});

test('a coefficient that vanishes or changes sign between any samples is refused, with the place', () => {
  const solving = (coefficient) => () => solve(burgers('x < 0', [-1, 1], { coefficient }), 1);
  expectError(solving('1 - 2*exp(-((x - 0.3137)/1e-9)^2)'), 'invalid-input', /changes sign at x = 0\.3137/);
  expectError(solving('min(1, 1e18*(x - 0.3137)^2)'), 'invalid-input', /vanishes at x = 0\.3137/);
  expectError(solving('1 + 1e-30/(x - 0.3137)^2'), 'not-finite', /at x = 0\.3137/);
});

test('a narrow dip in the flux makes it non-convex', () => {
  // The hull's tangent from u = 0 touches the dip, whose floor is 0.1 below u²/2.
  const { shocks, stats } = solve(
    { flux: 'u^2/2 - 0.1*exp(-((u - 0.6)/1e-8)^2)', initial: 'x > 0', domain: [-1, 1] },
    1,
  );
  expect(stats.method).toBe('front-tracking');
  expect(shocks).toHaveLength(2);
  // The tangent from the dip to the parabola at v has (v − 0.6)² = 0.2, and to the right it ends at u = 1.
  expectNear(shocks[0].speed, 0.6 - Math.sqrt(0.2), 1e-6);
  expectNear(shocks[1].speed, (0.5 - 0.08) / 0.4, 1e-6);
});

describe('a formula that is NaN only where that does not matter', () => {
  test.each([
    ['(abs(x)<1)*sqrt(1-x^2)', [-2, 2], Math.PI / 2],
    ['sqrt(1-x^2)*(abs(x)<1)', [-2, 2], Math.PI / 2],
    ['-2*(x>0)*(x<1)*x*log(x)', [-1, 2], 0.5],
    ['(abs(x - 17.9) < 1e-4)*sqrt(1 - ((x - 17.9)/1e-4)^2)', [17, 18], 5e-5 * Math.PI],
    ['(1 > 2)*sqrt(-1 - x) + (1 < 2)*x*(x < 1)', [0, 2], 0.5],
    ['(abs((x - 0.09)/4.6e-8) < 1)*sqrt(1 - ((x - 0.09)/4.6e-8)^2)', [-1, 1], 2.3e-8 * Math.PI],
    ['-x*log(x)', [0, 1], 0.25],
    // 2 Si(π)
    ['sin(x)/x', [-Math.PI, Math.PI], 3.703874103964932],
  ])('%s is served', (initial, domain, mass) => {
    const u = solve(burgers(initial, domain), 1);
    expectNear(massOf(u), mass, u.errorEstimate);
  });

  test.each([
    ['1/(x - 0.3)', /at x = 0\.3\./],
    ['1e-20/(x - pi/10)^2', /at x = 0\.314159265/],
    ['log(abs(x^2 - 0.5))', /at x = 0\.70710678/],
    ['sqrt((x - 0.3)^2 - 1e-16)', /NaN at x = 0\.(3|29999999)/],
  ])('%s is refused, with its place', (initial, place) => {
    expectError(() => solve(burgers(initial, [0, 1]), 1), 'not-finite', place);
  });
});

test('a formula that is too wild to prove gives an estimate, or is refused', () => {
  const u = solve(burgers('sin(1/x)', [1e-9, 1]), 0);
  expect(u.errorKind).toBe('estimate');
  // sin 1 − Ci(1)
  expectNear(u.integral(1e-9, 1), 0.5040670619069283, u.errorEstimate);
  expectError(
    () => solve(burgers('sin(1/x)', [1e-9, 1]), 0, { tolerance: 1e-10 }),
    'tolerance-unreachable',
    /too rough/,
  );
  expectError(
    () => solve({ flux: 'u^2*sin(1/u)', initial: 'x', domain: [0, 1] }, 1),
    'limit-exceeded',
    /could not be worked out/,
  );
});

test('wild data takes its limit where it is NaN, is brief in front tracking, and is refused with a viscosity', () => {
  // (sin 1 + cos 1 + Si 1 − π/2)/2 on each side
  for (const flux of ['burgers', 'cubic']) {
    const u = solve({ flux, initial: 'x*sin(1/x)', domain: [-1, 1] }, 0);
    expectNear(
      u.integral(-1, 1),
      Math.sin(1) + Math.cos(1) + 0.946083070367183 - Math.PI / 2,
      u.errorEstimate,
    );
  }
  expectError(
    () => solve(burgers('sin(1e6*x)', [0, 1], { viscosity: 0.01 }), 1),
    'limit-exceeded',
    /too rough/,
  );
});

test('a narrow pulse under a coefficient needs few pieces', () => {
  const u = solve(burgers('abs(x - 0.276) < 1e-8', [-1, 1], { coefficient: 'x < 0 ? 1 : 2' }), 1e-8);
  expectNear(massOf(u), 2e-8, 1e-14);
  expect(u.stats.pieces).toBeLessThan(2000);
});

describe('errorKind', () => {
  const steps = { edges: [0, 1, 2, 3], values: [0, 0.8, 0.1] };
  test.each([
    ['bound', 'a formula', burgers('sin(x)', [0, 3])],
    ['bound', 'a formula in a period', burgers('sin(x)', [0, 3], { boundary: 'periodic' })],
    ['bound', 'samples', burgers({ x: [0, 1, 2], u: [0, 1, 0] })],
    ['bound', 'steps under a convex formula', { flux: 'exp(u)', initial: steps }],
    ['bound', 'point masses', burgers({ masses: [{ x: 0, mass: 1 }] })],
    ['bound', 'steps under a polygon', { flux: 'triangular', initial: steps }],
    ['estimate', 'a function', burgers(Math.sin, [0, 3])],
    ['estimate', 'a flux that is a function', { flux: (u) => u * u, initial: steps }],
    ['bound', 'fans that have not met', { flux: 'buckley-leverett', initial: { x: [0, 0], u: [1, 0] } }],
    [
      'estimate',
      'a comparison of two runs',
      { flux: 'buckley-leverett', initial: { edges: [0, 1, 1.1, 2], values: [0, 1, 0] } },
    ],
    [
      'estimate',
      'a signal that is a function',
      { flux: 'triangular', initial: 0, domain: [0, 1], boundary: { left: () => 0.2 } },
    ],
    ['estimate', 'a viscosity', burgers(steps, undefined, { viscosity: 0.1 })],
    ['estimate', 'a coefficient', burgers(steps, undefined, { coefficient: '2 + sin(x)' })],
  ])('is %j for %s', (kind, _, problem) => {
    const u = prepare(problem).at(1);
    expect(u.errorKind).toBe(kind);
    expect(Solution.fromData(JSON.parse(JSON.stringify(u.toData()))).errorKind).toBe(kind);
  });

  test.each(['s-sum', 's-sum-2', 'godunov'])('is undefined for %s', (method) => {
    expect(solve(burgers(steps), 1, { method, n: 10 }).errorKind).toBeUndefined();
  });
});
