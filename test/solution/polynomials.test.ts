// Every query on polynomial pieces, against the hump's own characteristics.
import { prepare, Solution, solve } from 'shockfront';
import { solveMany } from 'shockfront/parallel';
import { describe, expect, test } from 'vitest';
import { BACKENDS, HUMP, HUMP_MASS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { humpAt } from '../support/hump';
import { gauss } from '../support/oracle';
import { expectPoints, scattered } from '../support/points';

const { sin, PI } = Math;
const evenly = (from, to, cells) =>
  Float64Array.from({ length: cells + 1 }, (_, k) => from + ((to - from) * k) / cells);
const throughJson = (u) => JSON.parse(JSON.stringify(u.toData()));

describe.each(BACKENDS)('on %s', (backend) => {
  test.each([0.5, 1, 1.5])('few points and very many have the same digits at t = %f', (time) => {
    const [u, exact] = [solve(HUMP, time, { backend }), humpAt(time)];
    const xs = [...scattered([-0.1, 1.2], 30_000), 0, 1 - 1e-12, 1];
    expectPoints(u.sample(xs), xs, exact.valueAt, 0.01, 1.5);
    const few = xs.filter((_, k) => k % 100 === 0).reverse();
    expectPoints(solve(HUMP, time, { backend }).sample(few), few, exact.valueAt, 0.01, 1.5);
    for (const { x, left } of u.shocks) expect(u.sample(new Float64Array(30_000).fill(x))[7]).toBe(left);
  });

  test.each([7, 300, 20_000])('the means of %i cells are differences of the potential', (cells) => {
    const [u, exact] = [solve(HUMP, 1.5, { backend }), humpAt(1.5)];
    const edges = evenly(-0.2, 1.3, cells);
    for (const [k, mean] of u.cellAverages(edges).entries())
      expectNear(
        mean * (edges[k + 1] - edges[k]),
        exact.massTo(edges[k + 1]) - exact.massTo(edges[k]),
        3e-16,
      );
    expectNear(u.integral(-Infinity, Infinity), HUMP_MASS, 1e-16);
    expectNear(u.cellAverages([0.5, 0.5 + 1e-13])[0], exact.valueAt(0.5 + 5e-14), 1e-16);
  });

  test('the distance to polynomials, arcs and lines is that of a quadrature', () => {
    const u = solve(HUMP, 0.5, { backend });
    const others = [
      solve(HUMP, 0.9, { backend }),
      solve({ flux: 'u^3', initial: { edges: [0, 0.2, 0.6, 1], values: [0, 0.3, 0] } }, 2),
      solve(HUMP, 0.6, { n: 5000 }),
    ];
    for (const other of others) {
      const cuts = Float64Array.from([...evenly(0, 2, 40_000), ...other.mesh]).sort();
      const gap = (x) => Math.abs(u.valueAt(x) - other.valueAt(x));
      const expected = cuts.reduce((sum, to, k) => (k === 0 ? 0 : sum + gauss(gap, cuts[k - 1], to)), 0);
      expectNear(u.distance(other), expected, 1e-9);
      expectNear(other.distance(u), expected, 1e-9);
    }
    expectNear(u.distance(solve({ ...HUMP, initial: 0 }, 1)), HUMP_MASS, 1e-16);
    expect(u.distance(u)).toBe(0);
  });
});

test.each([1e-3, 1e-7])('a polyline is within %f, even past a vertical tangent', (tolerance) => {
  const lines = solve({ flux: 'burgers', initial: solve(HUMP, 1).polyline(tolerance) }, 0);
  expect(lines.distance(solve(HUMP, 1))).toBeLessThanOrEqual(tolerance);
  expect(lines.mesh.length).toBeLessThan(10 / Math.sqrt(tolerance));
});

test('a period repeats for every query', () => {
  const problem = { flux: 'exp(u)', initial: '0.2 + sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' };
  const u = solve(problem, 0.37);
  expectNear(u.integral(-2.3, 0.7), 0.6, 1e-15);
  expectNear(u.valueAt(5.25), u.valueAt(0.25), 1e-15);
  expectNear(u.distance(solve({ ...problem, initial: 2 }, 0), [0.4, 3.4]), 5.4, 1e-14);
  expect(u.polyline(1e-3, [0, 3]).x.filter((x, k, all) => x === all[k + 1])).toHaveLength(3);
});

describe('regionsAbove', () => {
  test("ends at a characteristic's place, and at a shock", () => {
    const foot = Math.asin(0.2 * PI) / PI;
    const [[from, to], ...rest] = solve(HUMP, 1.5).regionsAbove(0.2);
    expect(rest).toEqual([]);
    expectNear(from, foot + 1.5 * 0.2, 1e-15);
    expectNear(to, 1.058331606047946, 1e-15);
    expectNear(solve(HUMP, 0.5).regionsAbove(0.2)[0][1], 1 - foot + 0.1, 1e-15);
    expect(solve(HUMP, 1).regionsAbove(1)).toEqual([]);
    expect(solve(HUMP, 1).regionsAbove(-1)).toEqual([[-Infinity, Infinity]]);
    expect(solve(HUMP, 0).regionsAbove(0)).toEqual([[0, 1]]);
  });

  test.each([
    ['s-sum', 2e-3],
    ['s-sum-2', 2e-3],
    ['lax-hopf', 1e-9],
    ['spectral', 1e-15],
    ['front-tracking', 1e-15],
    ['godunov', 0.02],
  ])('serves %s', (method, tolerance) => {
    const options = { method, n: /^s-|godunov/.test(method) ? 4000 : undefined };
    const regions = solve(
      { flux: 'burgers', initial: '0 < x < 1', domain: [-1, 3] },
      1,
      options,
    ).regionsAbove(0.5);
    // A saw-tooth crosses the level a few times.
    expectNear(regions[0][0], 0.5, tolerance);
    expectNear(regions.at(-1)[1], 1.5, tolerance);
  });

  test('stays within a period or a bounded domain, and leaves out a plateau at the level', () => {
    const initial = { edges: [0, 1, 2, 3, 4], values: [2, 1, 0, 2] };
    for (const boundary of ['periodic', { left: 'open', right: 'open' }])
      expect(solve({ flux: 'burgers', initial, domain: [0, 4], boundary }, 0).regionsAbove(1)).toEqual([
        [0, 1],
        [3, 4],
      ]);
    expect(solve({ flux: 'burgers', initial }, 0).regionsAbove(1)).toEqual([
      [-Infinity, 1],
      [3, Infinity],
    ]);
    expectError(() => solve(HUMP, 1).regionsAbove(Number.NaN), 'not-finite', /level/);
  });
});

describe('a saved solution', () => {
  const CASES = [
    ['the hump', HUMP, 1.5],
    ['a vertical tangent', HUMP, 1],
    ['a period', { flux: 'exp(u)', initial: 'sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' }, 2],
    ['a fan', { flux: 'buckley-leverett', initial: 0, domain: [0, 1], boundary: { left: 1 } }, 0.5],
  ];
  test.each(CASES)(
    'of %s comes back exactly, and its lines meet the tolerance without the polynomials',
    (_, problem, time) => {
      for (const tolerance of [1e-3, 1e-9]) {
        const u = solve(problem, time, { tolerance });
        const data = throughJson(u);
        const back = Solution.fromData(data);
        const xs = scattered(u.window, 100);
        expect(back.sample(xs)).toEqual(u.sample(xs));
        expect([back.errorEstimate, back.errorKind, back.mesh]).toEqual([u.errorEstimate, 'bound', u.mesh]);
        expect(throughJson(back)).toEqual(data);

        const lines = Solution.fromData({ ...data, polynomials: undefined });
        expect([data.version, data.flux]).toEqual([1, null]);
        expect(lines.distance(u) + u.errorEstimate).toBeLessThanOrEqual(data.errorEstimate);
        expect(data.errorEstimate).toBeLessThanOrEqual(tolerance);
        for (const { x, left } of u.shocks) expect(lines.valueAt(x)).toBe(left);
      }
    },
  );

  test('has version 2 only if no lines could meet its tolerance, and then says how good its lines are', () => {
    const u = solve({ flux: 'burgers', initial: 'sin(x)', domain: [0, 2 * PI], boundary: 'periodic' }, 2, {
      tolerance: 1e-13,
    });
    const data = throughJson(u);
    expect(data.version).toBe(2);
    expect(data.x.length).toBeLessThan(5000);
    expect(Solution.fromData(data).distance(u)).toBe(0);
    expect(Solution.fromData({ ...data, polynomials: null }).distance(u)).toBeLessThanOrEqual(
      data.errorEstimate,
    );
  });

  test.each([
    [{ places: [] }, /length of data.polynomials.places must be 2/],
    [
      {
        states: [
          [0.5, 0.5],
          [0.5, 0.6],
        ],
      },
      /data.polynomials.states\[1\] must be up to 16 coefficients/,
    ],
    [
      {
        states: [
          [0.5, 0.5],
          [0.5, 0.5, ...new Array(15).fill(0)],
        ],
      },
      /up to 16/,
    ],
    [{ states: [[0.5, 0.5], []] }, /states\[1\]/],
    [{ x: [0, 2, 1] }, /data.polynomials.x/],
  ])('with %j is refused', (change, message) => {
    const data = throughJson(solve(HUMP, 1.5));
    expectError(
      () => Solution.fromData({ ...data, polynomials: { ...data.polynomials, ...change } }),
      'invalid-input',
      message,
    );
  });

  test('crosses from a worker whole', async () => {
    const [{ solution: u }] = await solveMany([{ problem: HUMP, time: 1.5 }], { workers: 1 });
    expect(u.valueAt(0.7)).toBe(solve(HUMP, 1.5).valueAt(0.7));
  });
});

describe('as initial data', () => {
  test.each([0.5, 1, 1.2])('a solution at t = %f goes on with all its digits', (time) => {
    const start = solve(HUMP, time);
    for (const initial of [start, throughJson(start)]) {
      const u = solve({ flux: 'burgers', initial }, 1.5 - time);
      expect([u.stats.method, u.errorKind]).toEqual(['spectral', 'bound']);
      expectNear(u.shocks[0].x, 1.058331606047946, 2e-15);
      expectNear(u.valueAt(0.5), humpAt(1.5).valueAt(0.5), 1e-15);
    }
  });

  test('it does under a curved flux too, and tells when it will break', () => {
    const problem = { ...HUMP, flux: 'u^3/3' };
    const rest = prepare({ flux: problem.flux, initial: solve(problem, 1) }, { tolerance: 1e-13 });
    // (u²)' is least at x = ¾, where it is −1/π.
    expectNear(rest.breakingTime, PI - 1, 1e-11);
    expectNear(rest.at(3).shocks[0].x, 0.948575195977, 1e-12);
    expect(rest.at(3).distance(solve(problem, 4))).toBeLessThan(1e-14);
  });

  test.each([
    ['lax-hopf', { tolerance: 1e-9 }, 1e-9],
    ['front-tracking', { tolerance: 1e-6 }, 1e-6],
    ['s-sum-2', { n: 4000 }, 1e-7],
    ['s-sum', { n: 4000 }, 1e-3],
    ['muscl', { n: 2000 }, 5e-4],
  ])('%s takes it as it would any function', (method, options, tolerance) => {
    const u = solve({ flux: 'burgers', initial: solve(HUMP, 0.5) }, 1, { method, ...options });
    expect(u.distance(solve(HUMP, 1.5))).toBeLessThan(tolerance);
  });

  test('and so does a viscous law', () => {
    const viscous = (initial) => solve({ ...HUMP, initial, viscosity: 0.01 }, 0.5, { tolerance: 1e-9 });
    expect(viscous(solve(HUMP, 0)).distance(viscous(HUMP.initial))).toBeLessThan(2e-9);
  });
});

describe('under a coefficient', () => {
  test.each([0.5, 1, 1.5])('the hump in y = log(1 + x) keeps its digits at t = %f', (time) => {
    const problem = {
      flux: 'burgers',
      initial: 'sin(pi*log(1 + x))/pi',
      domain: [0, Math.E - 1],
      coefficient: '1 + x',
    };
    const u = solve(problem, time, { tolerance: (1e-13 * (Math.E - 1)) / PI });
    const xs = [...scattered([-0.1, 2], 500), Math.E - 1 - 1e-9];
    expectPoints(u.sample(xs), xs, (x) => humpAt(time).valueAt(Math.log1p(x)), 1 / PI, 5);
    expect(u.shocks.map(({ x }) => Math.abs(x - Math.expm1(1.058331606047946)) < 1e-14)).toEqual(
      time > 1 ? [true] : [],
    );
  });

  test.each([
    [
      'steps',
      { edges: [-0.5, 0, Math.E - 1, 5], values: [0, 1, 0] },
      (y) => (y < 0 || y > 1.5 ? 0 : Math.min(y, 1)),
    ],
    ['a point mass', { masses: [{ x: 0, mass: 0.5 }] }, (y) => (y < 0 || y > 1 ? 0 : y)],
  ])('so do %s', (_, initial, exactAt) => {
    const u = solve({ flux: 'burgers', initial, domain: [-0.5, 5], coefficient: '1 + x' }, 1, {
      tolerance: 1e-12,
    });
    const xs = scattered([-0.4, 5], 200);
    expectPoints(u.sample(xs), xs, (x) => exactAt(Math.log1p(x)), 1, 5);
  });

  test('so does a fan of a flux that is not convex', () => {
    const u = solve(
      { flux: 'u^3', initial: 'x < 0 ? 1 : -1', domain: [-0.5, 4], coefficient: '1 + x' },
      0.5,
      { tolerance: 1e-12 },
    );
    expectNear(u.shocks[0].x, Math.expm1(0.375), 1e-14);
    expectNear(u.valueAt(2), -Math.sqrt(Math.log(3) / 1.5), 1e-14);
  });

  test('and a period', () => {
    // With a = 1/(2 + cos x), y is 2x + sin x.
    const u = solve(
      {
        flux: 'advection',
        initial: 'sin(2*x + sin(x))',
        domain: [0, 2 * PI],
        boundary: 'periodic',
        coefficient: '1/(2 + cos(x))',
      },
      5,
      { tolerance: 1e-12 },
    );
    const xs = scattered([0, 2 * PI], 200);
    expectPoints(u.sample(xs), xs, (x) => sin(2 * x + sin(x) - 5), 1, 10);
  });
});
