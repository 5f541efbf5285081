import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, HUMP, HUMP_SHOCK, LAWS, S_SUMS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { bisect } from '../support/oracle';

describe.each(S_SUMS)('%s', (method) => {
  test.each([
    ['a formula', 'x < 1 ? 2 : -1'],
    ['a function', (x) => (x < 1 ? 2 : -1)],
    ['samples', { x: [0, 1, 1, 4], u: [2, 2, -1, -1] }],
    ['samples that stop short', { x: new Float32Array([1, 1]), u: new Int8Array([2, -1]) }],
    ['steps', { edges: [0, 1, 4], values: [2, -1] }],
    ['averages', { averages: [2, -1, -1, -1] }],
  ])('takes a jump as %s', (_, initial) => {
    const { shocks, warnings } = solve({ flux: 'burgers', initial, domain: [0, 4] }, 2, { method });
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].x, 2, 1e-12);
    expectNear(shocks[0].left, 2, 1e-4);
    expectNear(shocks[0].right, -1, 1e-4);
    expect(warnings).toEqual([]);
  });

  test('takes an earlier solution, or its saved form, with all its waves', () => {
    const earlier = solve(HUMP, 1.5, { n: 1e5 });
    for (const initial of [earlier, JSON.parse(JSON.stringify(earlier.toData()))]) {
      expectNear(solve({ ...HUMP, initial }, 8.5, { method }).shocks[0].x, 2.114692081802, 1e-8);
    }
  });
});

test('data outside the domain is left out, with a warning', () => {
  const u = solve({ flux: 'burgers', initial: { x: [0, 4], u: [0, 4] }, domain: [1, 2] }, 0);
  expect(Array.from(u.sample([0, 1.5, 3]))).toEqual([1, 1.5, 2]);
  expect(u.warnings).toMatchObject([{ code: 'data-outside-domain' }]);
});

test('a branch of a formula is found however narrow it is', () => {
  for (const initial of ['abs(x - 0.3) < 1e-9', '(x - 0.3)^2 < 1e-18']) {
    expectNear(solve({ flux: 'burgers', initial, domain: [0, 1] }, 0, { n: 10 }).integral(0, 1), 2e-9, 1e-15);
  }
});

describe.each(BACKENDS)('exact data on %s', (backend) => {
  test('a point mass spreads as one base', () => {
    const u = solve({ flux: 'burgers', initial: { masses: [{ x: 1, mass: 2 }] } }, 4, {
      method: 's-sum',
      backend,
    });
    expect(u.stats).toMatchObject({ method: 's-sum', pieces: 1 });
    expectNear(u.shocks[0].x, 5, 1e-14);
    expectNear(u.valueAt(3), 0.5, 1e-15);
    expect(u.bases.timeIndex[0]).toBe(4);
    expectNear(u.bases.mass[0], 2, 1e-14);
    expectNear(u.bases.center[0], 1, 1e-14);
  });

  test.each(['burgers', 'traffic', 'quartic', 'noInverse', 'concave'])(
    'masses of both signs agree with a direct minimum for %s',
    (name) => {
      const masses = [
        { x: 0, mass: 0.5 },
        { x: 0.4, mass: -0.3 },
        { x: 0.5, mass: 0.1 },
        { x: 1, mass: -0.2 },
      ];
      const { flux, f, df, concave } = LAWS[name];
      const sign = concave ? -1 : 1;
      const massBefore = (y) => masses.reduce((sum, { x, mass }) => (x < y ? sum + mass : sum), 0);
      // A characteristic comes from either side of a mass, or else carries the state 0.
      const potential = (x) => {
        const fans = masses.flatMap((point) => {
          const state = bisect((v) => sign * (2 * df(v) - (x - point.x)) < 0, -20, 20);
          return [0, point.mass].map(
            (own) => massBefore(point.x) + own + 2 * (state * df(state) - f(state) + f(0)),
          );
        });
        return sign * Math.min(...[massBefore(x - 2 * df(0)), ...fans].map((value) => sign * value));
      };
      const u = solve({ flux, initial: { masses } }, 2, { backend });
      for (let x = -3; x < 6; x += 0.07) expectNear(u.integral(-Infinity, x), potential(x), 1e-13);
    },
  );

  test("bases with unequal time indexes merge as Kim's (3.14) says", () => {
    const bases = [
      { mass: 1, timeIndex: 2, center: 1 },
      { mass: 1, timeIndex: 1, center: 0 },
    ];
    const early = solve({ flux: 'burgers', initial: { bases } }, 0.5, { backend });
    // x²/3 − (x − 1)²/5 = 1 at the first shock, and (x − 1)²/5 = 1 at the second.
    expect(early.shocks).toHaveLength(2);
    expectNear(early.shocks[0].x, (Math.sqrt(45) - 3) / 2, 1e-14);
    expectNear(early.shocks[1].x, 1 + Math.sqrt(5), 1e-14);
    for (const [key, expected] of Object.entries({ mass: [1, 1], timeIndex: [1.5, 2.5], center: [0, 1] })) {
      expected.forEach((value, k) => {
        expectNear(early.bases[key][k], value, 1e-13);
      });
    }
    const late = solve({ flux: 'burgers', initial: { bases } }, 99, { method: 's-sum', backend });
    expect(late.stats.pieces).toBe(1);
    expectNear(late.shocks[0].x, 20, 1e-13);
  });

  test.each([
    ['u^3/3', 1],
    ['-u^2/2 + u', 1],
    ['u^4/4', -1],
    ['-u^3/3', -1],
  ])('bases of equal age under %s, with sign %i, are older point masses', (flux, sign) => {
    const masses = [0, 0.3, 0.5, 2].map((x, k) => ({ x, mass: (sign * (k + 1)) / 10 }));
    const bases = masses.map(({ x, mass }) => ({ center: x, mass, timeIndex: 0.7 }));
    const fromBases = solve({ flux, initial: { bases } }, 1.3, { backend });
    expect(fromBases.distance(solve({ flux, initial: { masses } }, 2, { backend }))).toBeLessThan(1e-13);
    expectNear(
      fromBases.bases.mass.reduce((sum, mass) => sum + mass),
      sign,
      1e-13,
    );
  });

  test.each(['burgers', 'greenshields', 'u^3/3'])(
    "a solution's bases under %s are data that gives it back",
    (flux) => {
      const u = solve({ ...HUMP, flux }, 1, { method: 's-sum', n: 50, backend });
      const bases = Array.from(u.bases.mass, (mass, k) => ({
        mass,
        timeIndex: u.bases.timeIndex[k],
        center: u.bases.center[k],
      }));
      expect(solve({ flux, initial: { bases } }, 0, { backend }).distance(u)).toBeLessThan(1e-12);
    },
  );

  test('bases that break (3.13) are refused, by name', () => {
    const bases = [
      { mass: 5, timeIndex: 0.01, center: 1 },
      { mass: 1, timeIndex: 10, center: 0 },
    ];
    expectError(
      () => solve({ flux: 'burgers', initial: { bases } }, 1, { backend }),
      'invalid-input',
      /bases\[1\].*\(3\.13\)/,
    );
  });
});

test('inputs are never changed, and results do not depend on them afterwards', () => {
  const initial = { edges: new Float64Array([0, 1, 2]), values: new Float64Array([1, 0]) };
  const u = solve({ flux: 'burgers', initial }, 1, { backend: 'ts' });
  expect([...initial.edges, ...initial.values]).toEqual([0, 1, 2, 1, 0]);
  initial.edges.fill(7);
  initial.values.fill(7);
  solve(HUMP, 3, { backend: 'ts' });
  expect(Array.from(u.sample([1.4, 1.6]))).toEqual([1, 0]);
});

test.each(BACKENDS)('a callback may call the library on %s, even when that grows its memory', (backend) => {
  let calls = 0;
  const earlier = solve(HUMP, 0, { n: 1e5 });
  const initial = (x) => {
    if (calls++ === 10_000) solve(HUMP, 1, { n: 3e6, backend });
    return earlier.valueAt(x);
  };
  expectNear(solve({ ...HUMP, initial }, 1.5, { n: 1e5, backend }).shocks[0].x, HUMP_SHOCK.x, 1e-9);
});
