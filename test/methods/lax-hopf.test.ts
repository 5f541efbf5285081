import * as shockfront from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, BUMP, HUMP, HUMP_SHOCK, LAWS, TABLE_4_3_FLUX } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { bisect, l1Error, laxHopf } from '../support/oracle';
import { caseOf, TOLERANCE_CASES } from '../support/problems';

const solve = (problem, time, options) => shockfront.solve(problem, time, { method: 'lax-hopf', ...options });

/** The oracle's own round-off, which shows where the library is exact. */
const ORACLE_ERROR = 2e-14;

test.each(TOLERANCE_CASES)(
  '%s from %s at t = %f: true error ≤ estimate ≤ tolerance',
  (lawName, dataName, time) => {
    const { law, data, problem } = caseOf(lawName, dataName);
    const exact = laxHopf(law, data, time);
    for (const tolerance of [1e-3, 1e-5, 1e-7, 1e-10]) {
      const u = solve(problem, time, { tolerance, backend: tolerance === 1e-5 ? 'ts' : 'wasm' });
      const error = l1Error(u, exact);
      if (process.env.REPORT)
        console.log('ratio', lawName, dataName, time, tolerance, u.stats.n, error, u.errorEstimate / error);
      expect(error).toBeLessThanOrEqual(u.errorEstimate + ORACLE_ERROR);
      expect(u.errorEstimate).toBeLessThanOrEqual(tolerance);
      expect(u.stats.method).toBe('lax-hopf');
    }
  },
);

test('the default tolerance follows the length and the range, and constant data is exact', () => {
  const { errorEstimate } = solve({ flux: 'burgers', initial: '500*sin(x/100)', domain: [0, 2000] }, 1);
  expect(errorEstimate).toBeLessThanOrEqual(1e-6 * 2000 * 1000);
  expect(errorEstimate).toBeGreaterThan(1e-7 * 2000 * 1000);
  expect(solve({ ...HUMP, initial: '3' }, 1).errorEstimate).toBe(0);
  expect(solve({ flux: 'burgers', initial: { masses: [{ x: 0, mass: 2 }] } }, 1).errorEstimate).toBeLessThan(
    1e-13,
  );
});

test.each([
  'exp(-((x - 0.3)/1e-8)^2)',
  'sech((x - 0.3)/1e-8)^2*sqrt(pi)/2',
  '1e-8/sqrt(pi)*1e-8/(1e-16 + (x - 0.3)^2)',
])('no peak of a formula, such as %s, is too narrow', (initial) => {
  const u = solve({ ...HUMP, initial }, 0, { tolerance: 1e-13 });
  expectNear(u.integral(0, 1), 1e-8 * Math.sqrt(Math.PI), 1e-13);
});

describe("Bornemann's examples", () => {
  test('the first is exact on a mesh that does not grow', () => {
    const problem = { flux: 'u^4/4', initial: '0 < x < 1', domain: [-1, 2] };
    const [loose, tight] = [1e-3, 1e-11].map((tolerance) => solve(problem, 5, { tolerance }));
    expect(tight.stats.n).toBe(loose.stats.n);
    expectNear(tight.shocks[0].x, (4 / 3) ** 0.75 * 5 ** 0.25, 1e-14);
    expect(tight.polyline(1e-8).x.length / tight.polyline(1e-4).x.length).toBeLessThan(110);
  });

  test('the second has a mesh that grows as tolerance^(−1/2)', () => {
    const problem = { flux: 'burgers', initial: '2.4 + sin(pi*(x - 0.5))', domain: [0.5, 2.5] };
    const [loose, tight] = [1e-6, 1e-10].map((tolerance) => solve(problem, 1, { tolerance }));
    expect(tight.stats.n / loose.stats.n).toBeLessThanOrEqual(100);
    expect(loose.shocks).toHaveLength(1);
    expectNear(loose.shocks[0].x, 1.5 + 2.4, 1e-13);
  });
});

describe.each(BACKENDS)('polishing on %s', (backend) => {
  test.each([
    [HUMP, 1.5, 1.058331606048, 0.3001054387, 0, 0.194138574353],
    [HUMP, 10, 2.114692081802, 0.1909859317, 0, 0.045440384422],
    [{ ...HUMP, flux: 'u^3/3' }, 4, 0.948575195977, 0.3134876428, 0.0709704747, 0.239339656692],
    [{ ...HUMP, flux: '2/3*u^1.5', initial: BUMP }, 1, 1.141512016795, 0.2834406901, 0, 0.105051025722],
    [{ ...HUMP, flux: TABLE_4_3_FLUX, initial: BUMP }, 0.5, 1.048467249896, 0.2935829008, 0, 0.148810675618],
  ])('gives the shock of %j at t = %f to every reference digit', (problem, time, x, left, right, middle) => {
    const u = solve(problem, time, { backend });
    expect(u.shocks).toHaveLength(1);
    expectNear(u.shocks[0].x, x, 2e-12);
    expectNear(u.shocks[0].left, left, 1e-10);
    expectNear(u.shocks[0].right, right, 1e-10);
    expect(u.valueAt(u.shocks[0].x)).toBe(u.shocks[0].left);
    expectNear(solve(problem, time, { backend, tolerance: 1e-12 }).valueAt(0.5), middle, 3e-12);
  });

  test("gives a young shock's states", () => {
    // The foot, at 1 − a/π, balances the areas: 1 − cos a = t sin²a / 2.
    const time = 1.001;
    const angle = bisect((a) => 1 - Math.cos(a) < (time * Math.sin(a) ** 2) / 2, 1e-3, 1);
    expectNear(solve(HUMP, time, { backend }).shocks[0].left, Math.sin(angle) / Math.PI, 1e-11);
    expect(solve(HUMP, 1, { backend }).shocks).toEqual([]);
  });

  test.each([
    ['burgers', 'opaque jumps', 1],
    ['concave', 'a wave through 0', 1],
    ['threeHalves', 'kinks and jumps', 0.6],
    ['quartic', 'samples', 3],
    ['traffic', 'kinks and jumps', 2],
  ])('follows feet into fans and outer states, for %s from %s', (lawName, dataName, time) => {
    const { law, data, problem } = caseOf(lawName, dataName);
    const exact = laxHopf(law, data, time).shocks;
    const { shocks } = solve(problem, time, { backend });
    expect(shocks).toHaveLength(exact.length);
    shocks.forEach((shock, k) => {
      for (const key of ['x', 'left', 'right']) expectNear(shock[key], exact[k][key], 1e-10);
    });
  });
});

test("an opaque function's jump is placed to round-off", () => {
  const initial = (x) => Math.sin(9 * x) + (x < Math.SQRT1_2 ? 1e-3 : 0);
  expectNear(solve({ ...HUMP, initial }, 0, { tolerance: 1e-2 }).shocks[0].x, Math.SQRT1_2, 3e-16);
});

describe('the edges', () => {
  test.each([
    [
      'a domain near 1e6',
      { ...HUMP, initial: 'sin(pi*(x - 1e6))/pi', domain: [1e6, 1e6 + 1] },
      1.5,
      1e6 + HUMP_SHOCK.x,
      2e-9,
    ],
    ['a background of 1e6', { ...HUMP, initial: '1e6 + sin(pi*x)/pi' }, 1.5, 1.5e6 + HUMP_SHOCK.x, 1e-7],
    ['an amplitude of 1e-8', { ...HUMP, initial: '1e-8*sin(pi*x)/pi' }, 1.5e8, HUMP_SHOCK.x, 2e-12],
    ['an amplitude of 1e8', { ...HUMP, initial: '1e8*sin(pi*x)/pi' }, 1.5e-8, HUMP_SHOCK.x, 2e-12],
    ['t = 1e12', HUMP, 1e12, 2e6 / Math.PI, 1e-5],
    ['a ramp that focuses', { ...HUMP, initial: '1 - x' }, 1, 1, 1e-14],
  ])('%s', (_, problem, time, x, tolerance) => {
    const { shocks, warnings } = solve(problem, time);
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].x, x, tolerance);
    expect(warnings).toEqual([]);
  });

  test('a default tolerance that round-off outgrows is missed with a warning, and a given one is an error', () => {
    const problem = { flux: 'burgers', initial: { x: [0, 0], u: [1, 0] } };
    expect(solve(problem, 1e14).warnings).toMatchObject([{ code: 'tolerance-missed' }]);
    expectError(() => solve(problem, 1e14, { tolerance: 1e-6 }), 'tolerance-unreachable', /double precision/);
  });
});

test.each([
  ['below double precision', HUMP, 1e-20],
  ['beyond the size limit', { ...HUMP, initial: 'sin(300*x)' }, 1e-12],
  ['on sin(1/x)', { ...HUMP, initial: 'sin(1/x)', domain: [1e-12, 1] }, 1e-10],
  ['on noise', { ...HUMP, initial: (x) => (Math.sin(x * 1e9) * 1e4) % 1 }, 1e-6],
])('a tolerance %s is refused, with one that can be met', (_, problem, tolerance) => {
  let best = 0;
  expectError(
    () => {
      try {
        solve(problem, 0.01, { tolerance });
      } catch (error) {
        best = Number(/about (\S+)\.$/.exec(error.message)?.[1]);
        throw error;
      }
    },
    'tolerance-unreachable',
    /cannot be met/,
  );
  expect(solve(problem, 0.01, { tolerance: best }).errorEstimate).toBeLessThanOrEqual(best);
});

test('sin(1/x) meets a loose tolerance', () => {
  const u = solve({ flux: LAWS.burgers.flux, initial: 'sin(1/x)', domain: [1e-12, 1] }, 0, {
    tolerance: 1e-4,
  });
  // sin 1 − Ci(1)
  expectNear(u.integral(0, 1), 0.5040670619069283, u.errorEstimate);
});

test.each([
  [{ method: 'auto', n: 10, tolerance: 1e-3 }, 'invalid-input', /Give only one/],
  [{ tolerance: 0 }, 'invalid-input', /tolerance must be greater than 0/],
  [{ method: 's-sum', tolerance: 1e-3 }, 'invalid-input', /does not take it.*"lax-hopf"/],
  [{ method: 'lax-hopf', n: 10 }, 'invalid-input', /does not take it.*"s-sum-2"/],
  [{ method: 'cole-hopf' }, 'method-unsuitable', /needs a viscosity/],
])('the options %j are refused', (options, code, message) => {
  expectError(() => solve(HUMP, 1, options), code, message);
});
