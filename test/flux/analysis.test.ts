// The shape of a flux, and the states that flows stand for, where samples would mislead.
import { prepare, riemann, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';

const jump = (flux, left, right) => ({ flux, initial: { edges: [-1, 0, 1], values: [left, right] } });

describe.each(BACKENDS)('a flow on %s', (backend) => {
  test.each([
    ['100*u*exp(-u/60)', (u) => 100 * u * Math.exp(-u / 60), 20, 1000],
    ['exp(u)', Math.exp, 0.5, 2],
    ['exp(40*u)', (u) => Math.exp(40 * u), 0, 7],
    ['u^15', (u) => u ** 15, 1, 1e-9],
    ['u/(1 + 40*u)', (u) => u / (1 + 40 * u), 3, 1e-4],
    ['exp(exp((u - 5)/0.01))', (u) => Math.exp(Math.exp((u - 5) / 0.01)), 5, 100],
  ])('of %s is met', (formula, f, initial, flow) => {
    for (const flux of [formula, f]) {
      const road = prepare({ flux, initial, domain: [0, 5], boundary: { left: { flow } } }, { backend });
      expectNear(road.throughput(0, [1e-4])[0], 1e-4 * flow, 1e-4 * flow * 1e-6 + 1e-18);
      expectNear(f(road.at(1e-4).valueAt(0)), flow, 1e-6 * flow);
    }
  });

  test('gives its state to round-off', () => {
    const stateOf = (flux, initial, flow) =>
      solve({ flux, initial, domain: [0, 5], boundary: { left: { flow } } }, 0.1, { backend }).valueAt(0);
    expectNear(stateOf('exp(u)', 0.5, 2), Math.LN2, 2e-16);
    expectNear(stateOf('100*u*exp(-u/60)', 20, 1000), 12.268887, 5e-7);
  });

  test('that varies is passed whole, down to the edge of the states', () => {
    const problem = {
      flux: 'sqrt(1 - u)',
      initial: 0.5,
      domain: [0, 9],
      boundary: { right: { flow: { t: [0, 1, 2], u: [0.7, 0, 0.5] } } },
    };
    expectNear(prepare(problem, { backend }).throughput(9, [2])[0], 0.6, 1e-6);
  });
});

test.each([1001, 10_000])('a table of u²/2 with %i rows is a staircase of contacts', (rows) => {
  const u = Array.from({ length: rows }, (_, k) => k / (rows - 1));
  const flux = { u, f: u.map((state) => (state * state) / 2) };
  const found = solve({ flux, initial: 'x>0', domain: [-1, 1] }, 1, { tolerance: 1e-9 });
  expect(found.shocks.filter(({ kind }) => kind === 'contact')).toHaveLength(rows - 1);
  // Between the contacts on each side of a row, the state is that row.
  for (const state of u.slice(1, -1)) expect(found.valueAt(state + 0.3 / rows)).toBe(state);
});

test.each([1e-3, 1e-6, 1e-9, 1e-11])('data that crosses an inflection by %d keeps its shock', (dip) => {
  const problem = {
    flux: 'u + 2*sign(u)*sqrt(abs(u))',
    initial: { edges: [-1, 0, 5, 6], values: [-dip * dip, 1, 0] },
  };
  const u = solve(problem, 1);
  expectNear(u.shocks.find(({ left, right }) => right - left > 0.5).x, 3, 3 * dip + 1e-12);
  expectNear(u.valueAt(8), 0.25, 1e-3);
  expectNear(u.integral(-1, u.window[1]), 5, u.errorEstimate + 3 * dip);
});

test('data that crosses a kink by a trillionth sees it', () => {
  const u = solve(jump('max(u, 3*u - 1) + u^2', 0.5 - 1e-12, 1), 1);
  // f' jumps from 2 to 4 at the kink, and the fan beyond it has f' = 3 + 2u.
  expectNear(u.valueAt(3), 0.5, 1e-9);
  expectNear(u.valueAt(4.5), 0.75, 1e-3);
});

test.each([1e-3, 1e-5, 1e-8])('a kink that is rounded over %d is convex', (width) => {
  const { waves, valueAt } = riemann(`hypot(${width}, u - 0.4)`, 0, 1);
  expect(waves.map(({ kind }) => kind)).toEqual(['rarefaction']);
  expectNear(valueAt(0.6), 0.4 + 0.75 * width, 1e-15);
});

describe("a formula's finite limit at an end of the range is its value", () => {
  test("Greenberg's flux at 0", () => {
    const [shock] = solve(jump('45*u*log(130/u)', 0, 60), 0.01).shocks;
    expectNear(shock.speed, 45 * Math.log(130 / 60), 1e-12);
  });

  const ends = [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3].flatMap((swc) =>
    [0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4].map((sor) => [swc, sor]),
  );
  test.each(ends)('Corey curves with the end points %d and %d', (swc, sor) => {
    const water = '((u - swc)/(1 - swc - sor))^2.5';
    const flux = `${water}/(${water} + ((1 - u - sor)/(1 - swc - sor))^1.5)`;
    const top = Number((1 - sor).toFixed(2));
    const u = solve(
      { flux, parameters: { swc, sor }, initial: swc, domain: [0, 1], boundary: { left: top } },
      0.1,
    );
    expectNear(u.integral(0, 1), swc + 0.1, u.errorEstimate + 1e-15);
  });
});

test.each([
  ['a formula', 'sqrt(1 - u)'],
  ['a function', (u) => Math.sqrt(1 - u)],
  ['a formula that rounds below 0', 'sqrt(1 - 10*(u/10 + 0.2) + 2)'],
])('an infinite slope at the top of the range is served as %s', (_, flux) => {
  const u = solve({ flux, initial: 'x<0', domain: [-1, 1] }, 1);
  // In the fan, x/t = −1/(2√(1 − u)).
  expectNear(u.integral(-2, -1), 1 - 1 / 8, u.errorEstimate + 1e-7);
});

test('a true pole or NaN in the flux is reported with its place', () => {
  expectError(() => solve(jump('u^2 + 1e-25/(u - 0.3137)^2', 0, 1), 1), 'not-finite', /u = 0\.3137/);
  expectError(() => solve(jump('sqrt(0.5 - u)', 0, 1), 1), 'not-finite', /NaN at u = 0\.5/);
});

describe('measured values a hair outside the states of the flux', () => {
  test.each([
    ['buckley-leverett', [1, 0.5, -1e-9]],
    ['buckley-leverett', [1 + 1e-8, 0.5, 0]],
    ['u^1.5', [1, 0.5, -1e-9]],
    ['sqrt(1 - u)', [1 + 1e-9, 0.5, 0]],
  ])('of %s are clamped, with a warning: %j', (flux, values) => {
    const [found, clean] = [values, [1, 0.5, 0]].map((u) => solve({ flux, initial: { x: [0, 1, 2], u } }, 1));
    expect(found.warnings.map(({ code }) => code)).toEqual(['data-clamped']);
    expect(found.distance(clean, [-5, 5])).toBeLessThan(1e-12);
  });

  test('are clamped in a signal too, but not if they are far outside', () => {
    const flood = (least) => ({
      flux: 'buckley-leverett',
      initial: 0,
      domain: [0, 1],
      boundary: { left: { t: [0, 1], u: [least, 1] } },
    });
    expect(solve(flood(-1e-9), 1).warnings[0].message).toMatch(/boundary\.left reaches -1e-9/);
    expectError(() => solve(flood(-1e-3), 1), 'out-of-range', /reaches -0\.001/);
  });
});

test.each([
  ['abs(u) + u^2', 0, 1, 2, 0.5],
  ['abs(u) + u^2', -1, 0, -2, -0.5],
  ['max(u, 3*u - 1) + u^2', 0, 0.5, 1.5, 0.25],
  ['u <= 0.5 ? u + u^2 : 3*u - 1 + u^2', 0.5, 1, 4.5, 0.75],
])(
  'a kink of %s at an end of the range, %d to %d, takes its slope from inside',
  (flux, left, right, x, state) => {
    for (const options of [{ method: 'lax-hopf' }, { method: 's-sum-2' }, { method: 's-sum', n: 1e5 }])
      expectNear(solve(jump(flux, left, right), 1, options).valueAt(x), state, 1e-4);
  },
);

test.each([
  ['-log(exp(-50*u) + exp(-50*(1 - u)))/50', 1, 0, 0.5 - Math.atanh(0.5) / 50],
  ['log(cosh(u))', -30, 30, Math.atanh(0.5)],
  ['u/(1 + u^10)^(1/10)', 100, 0, (2 ** (10 / 11) - 1) ** 0.1],
  ['min(u*(1 - u), u - u^2)', 1, 0, 0.25],
])('%s, whose shape cancels too much to prove, is served with an estimate', (flux, left, right, state) => {
  const u = solve(jump(flux, left, right), 1);
  expect(u.errorKind).toBe('estimate');
  expectNear(u.valueAt(0.5), state, 1e-6);
});

test.each([-2, -1, 0, 1, 2, 5])('a kink %d ulps inside the range is seen', (ulps) => {
  const low = (0.294 / (0.899 + 0.294)) * (1 - ulps * Number.EPSILON);
  const u = solve({ flux: 'min(0.899*u, 0.294*(1 - u))', initial: { x: [0, 1, 2], u: [low, 0.7, low] } }, 1);
  expectNear(u.valueAt(0.5 - 0.294), (low + 0.7) / 2, 1e-6);
});

test('a flow above a capacity that the flux only approaches is refused, or else turned away', () => {
  const solving = (flux) => () =>
    solve({ flux, initial: 0, domain: [0, 1], boundary: { left: { flow: 2 } } }, 1);
  for (const flux of ['u/(1 + u)', (u) => u / (1 + u)])
    expectError(solving(flux), 'out-of-range', /only approaches 1,/);
  expect(solving('tanh(u)')().warnings.map(({ code }) => code)).toEqual(['boundary-blocked']);
});

test.each([
  ['far above data that is 0', '45*u*log(1e6/u)', 0, 'right', 45 * 7e5 * Math.log(1 / 0.7), 7e5],
  [
    'beside data far from 0',
    (u) => (u - 3e10) * Math.exp((3e10 - u) / 1e6),
    3e10 + 2e6,
    'left',
    5e5 / Math.sqrt(Math.E),
    3e10 + 5e5,
  ],
])('a flow finds its state %s', (_, flux, initial, side, flow, state) => {
  const outside = { left: side === 'left' ? 'open' : 1e6, [side]: { flow } };
  const [given, found] = [{ ...outside, [side]: state }, outside].map((boundary) =>
    solve({ flux, initial, domain: [0, 1], boundary }, 1),
  );
  expectNear(found.distance(given), 0, given.errorEstimate + found.errorEstimate + 1e-3);
});
