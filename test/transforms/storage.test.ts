import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { bisect, errorOf } from '../support/closed-forms';
import { expectError, expectNear } from '../support/expectations';

const LANGMUIR = {
  flux: 'c',
  storage: 'c + 2*c/(1 + c)',
  initial: 0,
  domain: [0, 1],
  boundary: { left: { edges: [0, 1, 10], values: [1, 0] } },
};

function expectWithin(problem, time, options, exact, window, cuts = []) {
  const u = solve(problem, time, options);
  expect(u.warnings).toEqual([]);
  expect(errorOf(u, exact, window, cuts)).toBeLessThanOrEqual(u.errorEstimate);
  expect(u.errorEstimate).toBeLessThanOrEqual(options.tolerance);
  return u;
}

describe("Langmuir's column", () => {
  const atThree = (x) => (x <= 2 / 3 ? 0 : Math.sqrt(2 / (2 / x - 1)) - 1);

  test.each([LANGMUIR.storage, (c) => c + (2 * c) / (1 + c)])('meets a tolerance in u', (storage) => {
    expectWithin({ ...LANGMUIR, storage }, 3, { tolerance: 1e-6 }, atThree, [0, 1], [2 / 3]);
  });

  test('every query speaks of u', () => {
    const column = prepare(LANGMUIR, { until: 5 });
    const outlet = column.valuesOverTime(1, [1.999, 2.001, 3]);
    expect([...outlet.subarray(0, 2)]).toEqual([0, 1]);
    expectNear(outlet[2], Math.SQRT2 - 1, 1e-6);
    expect([...column.raster([0.5], [0.1, 0.2, 0.3, 0.4, 0.5])]).toEqual([1, 1, 0, 0, 0]);
    const half = expect.closeTo(0.5, 14);
    expect(column.at(1).shocks).toMatchObject([{ x: half, left: 1, right: 0, speed: half }]);
    const [path] = column.shockPaths(0.8);
    expect([path.left.at(-1), path.right.at(-1), path.x.at(-1)]).toEqual([1, 0, expect.closeTo(0.4, 14)]);
    expect(column.flux(0.5)).toBe(0.5);
    expectNear(column.at(3).mass(0, 1), 1 - column.throughput(1, [3])[0], 1e-6);
  });

  test('a particle moves at f/m', () => {
    const column = prepare({ ...LANGMUIR, initial: 3, boundary: { left: { flow: 3 } } }, { until: 5 });
    expectNear(column.trajectory(0.1, [0.3])[0], 0.3, 1e-12);
    expectNear(column.travelTime(0, 1, [1])[0], 1.5, 1e-12);
  });

  test('a point mass is a mass of m', () => {
    const u = solve({ flux: 'c', storage: LANGMUIR.storage, initial: { masses: [{ x: 0, mass: 1 }] } }, 3);
    // The fan holds x m − t c, so its front has 2 t c² = (1 + c)² + 2.
    const front = (1 + Math.sqrt(16)) / 5;
    expectNear(u.shocks[0].left, front, 1e-12);
    expectNear(u.mass(-Infinity, Infinity), 1, 1e-12);
  });
});

describe.each([
  ['u + 2*u/(1 + u)', (u) => 1 + 2 / (1 + u) ** 2],
  ['u + sqrt(u)', (u) => 1 + 0.5 / Math.sqrt(u)],
  ['0.001*u + 1', () => 0.001],
])('a hump with the storage %s', (storage, slope) => {
  const start = (y) => (y > 0 && y < 1 ? Math.sin(Math.PI * y) ** 2 : 0);
  const time = 0.1 * Math.min(1, slope(1));
  const exact = (x) => start(bisect((y) => y + time / slope(start(y)) - x, -1, 2));
  const problem = { flux: 'u', storage, initial: 'sin(pi*x)^2', domain: [0, 1] };

  test.each([
    ['auto', 1e-10],
    ['lax-hopf', 1e-5],
    ['front-tracking', 1e-4],
  ])('%s meets %d', (method, tolerance) => {
    expectWithin(problem, time, { method, tolerance }, exact, [0, 1.2]);
  });

  test('a grid converges to it', () => {
    const [coarse, fine] = [50, 200].map((n) =>
      errorOf(solve(problem, time, { method: 'muscl', n }), exact, [0, 1.2]),
    );
    expect(fine).toBeLessThan(coarse / 3.5);
  });
});

test("the breaking time is that of the speeds f'/m'", () => {
  // f'/m' = 3u/2, and u falls at the rate 1.
  const { breakingTime } = prepare({ flux: 'u^3', storage: 'u^2', initial: '2 + sin(x)', domain: [0, 6] });
  expectNear(breakingTime, 2 / 3, 1e-9);
});

test.each([0.3, 0.5, 0.9])("Freundlich's isotherm with the exponent %d", (a) => {
  const storage = `u + u^${a}`;
  const fan = (x) => (x <= 0 ? 0 : Math.min(1, ((1 / x - 1) / a) ** (1 / (a - 1))));
  expectWithin(
    { flux: 'u', storage, initial: 'x < 0 ? 0 : 1', domain: [-1, 1] },
    1,
    { tolerance: 1e-12 },
    fan,
    [-1, 0.99],
    [0, 1 / (1 + a)],
  );
  const [front] = solve({ ...LANGMUIR, storage, boundary: { left: 1e-6 } }, 1).shocks;
  expect(front.left).toBe(1e-6);
  expectNear(front.speed * (1 + 1e-6 ** (a - 1)), 1, 1e-13);
});

describe("where m' is 0", () => {
  test.each(['auto', 'front-tracking'])('at a state inside the range, by %s', (method) => {
    const problem = { flux: 'u^4', storage: 'u^3', initial: 'clamp(x, -1, 1)', domain: [-2, 2] };
    const exact = (x) => Math.min(1, Math.max(-1, (3 * x) / 7));
    expectWithin(problem, 1, { method, tolerance: 1e-4 }, exact, [-3, 3], [0]);
  });

  test.each([1e-3, 1e-5])('at a dry end that tracked fronts draw, to %d', (tolerance) => {
    const problem = {
      flux: 'u^3',
      storage: 'u^2',
      initial: 1,
      domain: [0, 2],
      boundary: { left: { edges: [0, 1, 3], values: [1, 0] } },
    };
    expectWithin(problem, 2, { tolerance }, (x) => Math.min(1, x / 1.5), [0, 2], [1.5]);
  });
});

test('each link has its own storage', () => {
  const layers = {
    ...LANGMUIR,
    storage: '2*u',
    boundary: { left: 1 },
    interfaces: [{ x: 0.25, storage: 'u + 3*sqrt(u)' }],
  };
  const u = solve(layers, 1.5);
  expect(u.shocks).toMatchObject([{ x: expect.closeTo(0.5, 13), left: 1, right: 0 }]);
  expectNear(u.mass(0, 1), 1.5, 1e-13);
});

test('an interface keeps its place under a coefficient, and its jump is no shock', () => {
  const interfaces = [{ x: 0.3, flux: '2*u' }];
  const u = solve(
    { ...LANGMUIR, storage: '2*u', coefficient: '1 + x', rate: 2, boundary: { left: 1 }, interfaces },
    0.5,
  );
  expect([u.shocks, u.valueAt(0.3), u.valueAt(0.3 + 1e-16)]).toEqual([[], 1, 0.5]);
  expectNear(u.mass(0, 1), 2 * Math.log(1.3) + Math.log(2 / 1.3), 1e-12);
});

test('a source fills the storage', () => {
  // 3u²u' = u, so u² grows at the rate 2/3.
  const problem = {
    flux: 'u',
    storage: 'u^3',
    source: 'u',
    initial: 1,
    domain: [0, 1],
    boundary: 'periodic',
  };
  expectWithin(problem, 1.5, { tolerance: 1e-4 }, () => Math.SQRT2, [0, 1]);
});

test('tables stay exact', () => {
  const law = { flux: { u: [0, 1, 2], f: [0, 1, 3] }, storage: { u: [0, 0.5, 2], m: [0, 2, 3] } };
  const u = solve({ ...law, initial: { edges: [-1, 0, 1], values: [0, 2] } }, 1);
  expect([u.errorKind, u.mesh.length]).toEqual(['bound', 3]);
  expect(u.errorEstimate).toBeLessThan(1e-12);
  for (const [k, [x, left, right]] of [
    [0.25, 0, 0.5],
    [1.5, 0.5, 1],
    [3, 1, 2],
  ].entries()) {
    expectNear(u.shocks[k].x, x, 1e-14);
    expect(u.shocks[k]).toMatchObject({ kind: 'contact', left, right });
  }
  const ramp = solve({ ...law, initial: { x: [0, 1], u: [0, 2] } }, 0, { tolerance: 1e-4 });
  expectNear(ramp.mass(0, 1), 0.25 + 0.75 * 2.5, 1e-4);
});

test('a linear storage slows the law, and keeps its bound', () => {
  const u = solve({ flux: 'burgers', storage: '4*u', initial: 'sin(pi*x)/pi', domain: [0, 1] }, 6);
  expect(u.errorKind).toBe('bound');
  expectNear(u.shocks[0].x, 1.058331606047946, 1e-13);
});

test.each([
  ['u - u^2', 'x', 'invalid-input', /storage must increase with u, but it does not above u = 0.5\./],
  ['-u', 'x', 'invalid-input', /storage must increase/],
  ['u^2', '2*x - 1', 'invalid-input', /does not below u = 0, and initial reaches -/],
  [{ u: [0, 0.4, 0.6, 1], m: [0, 1, 1, 2] }, 'x', 'invalid-input', /does not below u = 0.6/],
  [(u) => Math.sin(2 * u), 'x', 'invalid-input', /does not \w+ u = 0.7[89]/],
  ['u + (u > 0.5)', 'x', 'invalid-input', /^storage jumps at u = 0.5/],
  ['sqrt(u)', 'x - 0.2', 'out-of-range', /storage is not defined below u = 0/],
  [{ u: [0, 0.5], m: [0, 1] }, 'x', 'out-of-range', /storage is not defined above u = 0.5/],
  ['exp(u)', { masses: [{ x: 0.5, mass: 1 }] }, 'invalid-input', /storage is 1 at u = 0/],
])('the storage %j is refused on %j', (storage, initial, code, message) => {
  expectError(() => solve({ flux: 'u', storage, initial, domain: [0, 1] }, 1), code, message);
});

test('a refusal by a method names states of u', () => {
  const problem = { flux: 'u^3', storage: 'exp(u)', initial: '3*x', domain: [0, 1] };
  expectError(
    () => solve(problem, 1, { method: 'spectral' }),
    'method-unsuitable',
    /0 to 3, but it turns .* at u = 2\./,
  );
});

test.each([{}, { method: 'godunov', n: 200 }])(
  "a period's seam has the state on its left, with %j",
  (options) => {
    // Each link moves its own state to the right, and the flow u is the same on both sides of an interface.
    const ring = prepare(
      {
        flux: 'u',
        storage: 'u',
        initial: 'x < 0.5 ? 1 : 3',
        domain: [0, 1],
        boundary: 'periodic',
        interfaces: [{ x: 0.5, storage: '4*u' }],
      },
      options,
    );
    for (const x of [0, 1]) {
      const found = [
        ring.at(0.1).valueAt(x),
        ...ring.valuesOverTime(x, [0, 0.1]),
        ...ring.raster([0.1], [x]),
      ];
      for (const u of found) expectNear(u, 3, 1e-12);
    }
    for (const u of ring.at(0.1).polyline().u) expectNear(u, 2, 1 + 1e-12);
  },
);
