import { prepare, Solution, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, everyPair, LAWS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { l1Error, laxHopf } from '../support/oracle';
import { caseOf } from '../support/problems';

const periodic = (flux, initial, domain = [0, 1]) => ({ flux, initial, domain, boundary: 'periodic' });
const METHODS = [
  ['lax-hopf', { tolerance: 1e-10 }, 3e-10],
  ['s-sum-2', { n: 2e5 }, 3e-10],
  ['s-sum', { n: 2e5 }, 5e-5],
];

describe.each(everyPair(METHODS, BACKENDS))('%j on %s', ([method, size, grain], backend) => {
  const options = { method, backend, ...size };

  test.each([
    ['1/2 + sin(2*pi*x)', 1, 0.5, 0.75, 1.2364844482, -0.2364844482],
    ['1/3 + 2/3*sin(x)', 2 * Math.PI, 2 * Math.PI, (5 * Math.PI) / 3, 0.7314717517, -0.064805085],
  ])('%s has the reference shock', (initial, period, time, x, left, right) => {
    const u = solve(periodic('burgers', initial, [0, period]), time, options);
    expect(u.shocks).toHaveLength(1);
    expectNear(u.shocks[0].x, x, 1e-9);
    expectNear(u.shocks[0].left, left, grain);
    expectNear(u.shocks[0].right, right, grain);
    if (period === 1)
      for (const turns of [-3, 0, 7]) expectNear(u.valueAt(0.5 + turns), 0.876967009393, grain);
    expect(u.window).toEqual([0, period]);
  });

  test.each([
    [-1, 1],
    [0, 2],
    [0.3, 2.3],
  ])('−sin πx on [%f, %f] is a saw-tooth at t = 1e9', (a, b) => {
    const u = solve(periodic('burgers', '-sin(pi*x)', [a, b]), 1e9, options);
    expectNear(1e9 * u.valueAt(0.5), -0.5, 1e-4);
    expect(u.shocks).toHaveLength(1);
    expect(u.shocks[0].x).toBeGreaterThanOrEqual(a);
    expect(u.shocks[0].x).toBeLessThan(b);
  });

  test('lopsided data keeps its true mean, so that its shock does not drift', () => {
    const problem = periodic('burgers', 'exp(sin(2*pi*x)) + x^2');
    // I₀(1) + ⅓
    const mean = 1.2660658777520084 + 1 / 3;
    for (const time of [0, 0.4, 1e6]) expectNear(solve(problem, time, options).integral(0, 1), mean, 1e-13);
    const [early, late] = [1e4, 1e7].map(
      (time) => solve(problem, time, options).shocks[0].x - ((mean * time) % 1),
    );
    expectNear(Math.sin(Math.PI * (late - early)), 0, 1e-4);
  });

  test('a jump at the seam is one shock', () => {
    const { shocks } = solve(periodic('burgers', 'x'), 0, options);
    expect(shocks).toMatchObject([{ speed: expect.closeTo(0.5, 4) }]);
    expectNear(Math.min(shocks[0].x, 1 - shocks[0].x), 0, grain);
    expectNear(solve(periodic('burgers', 'x'), 3, options).shocks[0].x, 0.5, 1e-9);
    expect(solve(periodic('burgers', '-x'), 0, options).shocks).toEqual([]);
  });

  test('a linear flux carries the data round', () => {
    const u = solve(periodic({ name: 'advection', speed: -1 }, 'x < 0.5 ? x : 2'), 10.25, options);
    expect(u.shocks.map(({ kind, x }) => [kind, x])).toEqual([
      ['contact', 0.25],
      ['contact', 0.75],
    ]);
    expectNear(u.valueAt(0.1), 0.35, 1e-12);
  });
});

describe.each([
  ['burgers', 'hump', 2],
  ['quartic', 'a wave through 0', 3],
  ['traffic', 'opaque jumps', 0.4],
  ['langmuir', 'kinks and jumps', 1],
  ['opaque', 'steps', 2],
  ['concave', 'samples', 0.7],
  ['threeHalves', 'bump', 1.5],
  ['noInverse', 'a cusp', 0.5],
])('%s from %s at t = %f agrees with many periods on the line', (lawName, dataName, time) => {
  const { law, data, problem } = caseOf(lawName, dataName);
  const turns = [-4, -3, -2, -1, 0, 1, 2, 3];
  const tiled = {
    u0: (x) => data.u0(x - Math.floor(x)),
    domain: [-4, 4],
    breaks: turns.flatMap((k) => [0, ...(data.breaks ?? [])].map((x) => x + k)),
    cells: 6000,
  };
  const errorOf = (options) => {
    const u = solve({ ...problem, boundary: 'periodic' }, time, options);
    return { u, error: l1Error(u, laxHopf(law, tiled, time), [0, 1]) };
  };

  test.each([1e-4, 1e-9])('within the tolerance %f', (tolerance) => {
    const { u, error } = errorOf({ tolerance });
    expect(error).toBeLessThanOrEqual(u.errorEstimate + 1e-13);
    expect(u.errorEstimate).toBeLessThanOrEqual(tolerance);
  });

  test('by both S-summations', () => {
    expect(errorOf({ method: 's-sum-2', n: 4000 }).error).toBeLessThan(3e-6);
    expect(errorOf({ method: 's-sum', n: 4000 }).error).toBeLessThan(1e-3);
  });
});

test('a grid gives the same answer with or without its last point', () => {
  const grid = (count) => {
    const x = Array.from({ length: count }, (_, k) => k / 8);
    return solve(periodic('burgers', { x, u: x.map((at) => Math.cos(2 * Math.PI * at)) }), 0.3);
  };
  expect(grid(8).distance(grid(9))).toBeLessThan(1e-15);
  const centers = solve(periodic('burgers', { x: [0.25, 0.75], u: [1, 3] }), 0);
  expect(Array.from(centers.sample([0, 0.125, 0.875]))).toEqual([2, 1.5, 2.5]);
});

test.each(['burgers', 'quartic', 'concave'])('point masses repeat under %s', (name) => {
  const masses = [
    { x: 0.2, mass: 0.5 },
    { x: 0.7, mass: -0.2 },
  ];
  const tiled = Array.from({ length: 41 }, (_, k) =>
    masses.map(({ x, mass }) => ({ x: x + k - 20, mass })),
  ).flat();
  for (const time of [0.05, 4]) {
    const line = solve({ flux: LAWS[name].flux, initial: { masses: tiled } }, time);
    expect(solve(periodic(LAWS[name].flux, { masses }), time).distance(line, [0, 1])).toBeLessThan(1e-12);
  }
});

describe('a periodic solution', () => {
  // At t = 1 it is (x + 1)/2 between shocks at −½ and ½.
  const u = solve(periodic('burgers', 'x'), 1);
  const exact = (x) => (x - Math.ceil(x - 0.5) + 1) / 2;

  test('is sampled, integrated and averaged in any period', () => {
    expect(Array.from(u.sample([-2.25, 0.5, 41.75]))).toEqual(
      [-2.25, 0.5, 41.75].map((x) => expect.closeTo(exact(x), 13)),
    );
    expectNear(u.integral(-2.5, 100), 51 + 0.1875, 1e-12);
    expect(Array.from(u.cellAverages([-0.5, 0, 3.5]))).toEqual([
      expect.closeTo(0.375, 14),
      expect.closeTo((0.3125 + 1.5) / 3.5, 14),
    ]);
  });

  test('is drawn and compared over several periods', () => {
    const { x } = u.polyline(1e-6, [-1, 2]);
    expect(Array.from(x)).toEqual(
      [-1, -0.5, -0.5, 0.5, 0.5, 1.5, 1.5, 2].map((at) => expect.closeTo(at, 13)),
    );
    expectNear(
      u.distance(solve({ flux: 'burgers', initial: 0.5, domain: [0, 1] }, 0), [-3, 4]),
      7 / 8,
      1e-13,
    );
  });

  test('is saved, and goes on as initial data', () => {
    expectNear(Solution.fromData(JSON.parse(JSON.stringify(u.toData()))).valueAt(7.25), exact(7.25), 1e-13);
    expect(
      solve(periodic('burgers', u, [0.25, 1.25]), 2).distance(solve(periodic('burgers', 'x'), 3)),
    ).toBeLessThan(1e-13);
  });
});

test('the bases of a period hold its mass, each once', () => {
  const { bases, stats } = prepare(periodic('burgers', '1 + sin(2*pi*x)'), { method: 's-sum', n: 40 }).at(
    0.05,
  );
  expect([stats.pieces, bases.mass.length]).toEqual([40, 40]);
  expectNear(
    bases.mass.reduce((sum, mass) => sum + mass),
    1,
    1e-13,
  );
});

test('a periodic problem needs its domain', () => {
  expectError(
    () => solve({ flux: 'burgers', initial: { x: [0, 1], u: [0, 1] }, boundary: 'periodic' }, 1),
    'invalid-input',
    /Give one period/,
  );
});

test('a tooth that just reaches the floor is no shock, whatever the round-off', () => {
  for (let n = 9000; n < 40_000; n += 1000)
    expect(solve(periodic('burgers', 'x'), 0, { method: 's-sum', n }).shocks, `n = ${n}`).toHaveLength(1);
});
