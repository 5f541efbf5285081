// How 'auto' chooses spectral elements, what is asked of them over time, and what they refuse.
import { prepare, Solution, solve } from 'shockfront';
import { converge, verify } from 'shockfront/analysis';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../../support/cases';
import { expectError, expectNear } from '../../support/expectations';
import { bisect, gauss } from '../../support/oracle';

const CUBIC = { flux: 'cubic', initial: 'sin(2*pi*x)', domain: [0, 1], viscosity: 0.02 };
const FLOOD = {
  flux: 'buckley-leverett',
  initial: 0,
  domain: [0, 1],
  boundary: { left: 1 },
  viscosity: 0.02,
};
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("'auto'", () => {
  test.each([
    ['a convex flux', { flux: 'exp(u)' }],
    ['a period', { boundary: 'periodic' }],
    ['ends', { flux: 'burgers', boundary: { left: 1, right: 't' } }],
    ['a mass that only diffusion spreads', { flux: '2*abs(u)', initial: { masses: [{ x: 0.5, mass: 1 }] } }],
    ['a kink', { flux: 'abs(u)' }],
    ['a mass', { flux: 'u/(1 + u)', initial: { masses: [{ x: 0.5, mass: 1 }] } }],
  ])('takes them for %s, and meets the default tolerance', (_, change) => {
    const solution = solve({ ...CUBIC, ...change }, 0.1);
    expect(solution).toMatchObject({ stats: { method: 'spectral-element' }, warnings: [], shocks: [] });
    expect(solution.errorEstimate).toBeLessThanOrEqual(2e-6);
  });

  test.each([
    [CUBIC, { n: 50 }, 'muscl'],
    [CUBIC, { cfl: 0.5 }, 'muscl'],
    [HUMP, { n: 50 }, 's-sum-2'],
  ])('warns that %j with %j has no estimate', (problem, options, method) => {
    const solution = solve(problem, 0.01, options);
    expect([solution.stats.method, ...codesOf(solution)]).toEqual([method, 'no-estimate']);
    expect(solve(problem, 0.01, { ...options, method }).warnings).toEqual([]);
  });

  test.each([
    ['a tiny viscosity', { ...FLOOD, viscosity: 1e-9 }, /take too long/],
    ['noise', { ...CUBIC, initial: (x) => Math.sin(1e9 * x * x), boundary: {} }, /initial is too rough/],
  ])('falls back to a grid for %s, unless there is a tolerance to keep', (_, problem, message) => {
    const grid = solve(problem, 0.02, { method: 'muscl' });
    const evolution = prepare(problem);
    const solution = evolution.at(0.02);
    expect([solution.stats.method, ...codesOf(solution)]).toEqual(['muscl', 'grid-fallback']);
    expect(solution.distance(grid)).toBe(0);
    expect(evolution.valuesOverTime(0.0105, [0.02])[0]).toBe(grid.valueAt(0.0105));
    expectError(() => solve(problem, 0.02, { tolerance: 1e-4 }), 'limit-exceeded', message);
  });
});

test.each([
  ['a flood', FLOOD],
  ['a period', { ...CUBIC, boundary: 'periodic' }],
  [
    'a table',
    { ...CUBIC, flux: { u: [-1, 0, 1], f: [1, 0, 2] }, initial: { x: [0, 0.3, 0.6, 1], u: [0, 1, -1, 0] } },
  ],
])('both backends agree on %s, whatever was asked before', (_, problem) => {
  const evolution = prepare(problem, { tolerance: 1e-5, backend: 'wasm' });
  evolution.at(0.3);
  evolution.throughput(0.5, [0.05]);
  const solution = evolution.at(0.1);
  expect(solution.distance(solve(problem, 0.1, { tolerance: 1e-5, backend: 'wasm' }))).toBe(0);
  expect(solution.distance(solve(problem, 0.1, { tolerance: 1e-5, backend: 'ts' }))).toBeLessThan(1e-12);
  expect(solution.distance(Solution.fromData(JSON.parse(JSON.stringify(solution.toData()))))).toBe(0);
});

describe.each([
  ['on the line', 'line'],
  ['between states', { left: '(1 + exp((-2 - t)/0.05))^-0.5', right: '(1 + exp((2 - t)/0.05))^-0.5' }],
  ['from a flow to an open end', { left: { flow: '(1 + exp((-2 - t)/0.05))^-0.5' } }],
])('a travelling wave %s', (_, boundary) => {
  // Its speed is 1 and its whole flux is u, so all its particles move at speed 1.
  const wave = (x) => (1 + Math.exp(x / 0.05)) ** -0.5;
  const domain = boundary === 'line' ? [-4, 4] : [-2, 2];
  const problem = { flux: 'u^3', initial: '(1 + exp(x/0.05))^-0.5', domain, boundary, viscosity: 0.1 };
  const evolution = prepare(problem, { tolerance: 1e-8, until: 0.3 });
  const times = [0.3, 0, 0.1];

  test('has its raster and its probes', () => {
    const xs = [-0.5, -0.1, 0, 0.1, 0.2, 0.6];
    for (const [k, u] of evolution.raster(times, xs).entries())
      expectNear(u, wave(xs[k % 6] - times[Math.floor(k / 6)]), 1e-7);
    for (const [k, u] of evolution.valuesOverTime(0.2, times).entries())
      expectNear(u, wave(0.2 - times[k]), 1e-7);
  });

  test.each([-2, 0.1])('passes its mass through x = %f', (x) => {
    for (const [k, mass] of evolution.throughput(x, times).entries()) {
      let exact = 0;
      for (let j = 0; j < 20; j++)
        exact += gauss((t) => wave(x - t), (j * times[k]) / 20, ((j + 1) * times[k]) / 20);
      expectNear(mass, exact, 1e-8);
    }
  });

  test('carries its particles', () => {
    expectNear(evolution.trajectory(-0.1, [0.25])[0], 0.15, 1e-7);
    expectNear(evolution.travelTime(-0.1, 0.1, [0.05])[0], 0.2, 1e-7);
  });
});

test('the throughput of a period counts its drift and its diffusion', () => {
  const problem = {
    flux: '7*u',
    initial: '2 + sin(x)',
    domain: [0, 2 * Math.PI],
    boundary: 'periodic',
    viscosity: 0.3,
  };
  const evolution = prepare(problem, { method: 'spectral-element', tolerance: 1e-9 });
  // The potential is 2(x − 7t) − exp(−νt) cos(x − 7t).
  expectNear(evolution.throughput(1, [5])[0], 70 - Math.cos(1) + Math.exp(-1.5) * Math.cos(1 - 35), 1e-9);
});

test('a flow that a queue blocks is turned away, with a warning that says how much', () => {
  const boundary = { left: { flow: 0.2 }, right: 1 };
  const problem = { flux: 'greenshields', initial: 0.1, domain: [0, 1], boundary, viscosity: 0.02 };
  const evolution = prepare(problem);
  const [{ code, message }] = evolution.at(8).warnings;
  expect(code).toBe('boundary-blocked');
  expectNear(Number(/, ([\d.]+) of its total/.exec(message)[1]), 1.6 - evolution.throughput(0, [8])[0], 1e-5);
  expect(evolution.at(1).warnings).toEqual([]);
});

test('a steady shock stays cheap on a long line, and lies where its mass puts it', () => {
  const solution = solve({ ...CUBIC, flux: 'u^3', initial: 'x < 0.5', viscosity: 0.01 }, 1e5, {
    tolerance: 1e-5,
  });
  expect(solution.stats.n).toBeLessThan(50);
  // The wave (1 + exp(2x/ν))^−½ holds ν ln 2 more than a jump at 0.
  const place = bisect((x) => solution.valueAt(x) > Math.SQRT1_2, 1e5, 1e5 + 1);
  expectNear(place, 1e5 + 0.5 - 0.01 * Math.LN2, 1e-5);
});

test('the start, constant data and masses that cancel need no steps', () => {
  expectNear(solve(CUBIC, 0).valueAt(0.1), Math.sin(0.2 * Math.PI), 1e-14);
  const constant = prepare({ ...CUBIC, initial: 2, boundary: { left: 2 } });
  expect([constant.at(3).valueAt(0.5), constant.throughput(1, [3])[0]]).toEqual([2, 3 * constant.flux(2)]);
  const masses = [1, -1].map((mass) => ({ x: 0.5, mass }));
  expect(solve({ ...CUBIC, initial: { masses } }, 1, { method: 'spectral-element' }).valueAt(0.5)).toBe(0);
});

test('progress rises to 1, and throwing from it cancels', () => {
  const seen = [];
  solve(FLOOD, 0.2, { onProgress: (fraction) => seen.push(fraction) });
  expect(seen.length).toBeGreaterThan(8);
  expect([seen, seen.at(-1)]).toEqual([seen.toSorted((p, q) => p - q), 1]);
  const onProgress = (fraction) => {
    if (fraction > 0.6) throw new Error('enough');
  };
  expect(() => solve(FLOOD, 0.2, { onProgress })).toThrow('enough');
});

test.each([
  [{ viscosity: 0 }, 1, {}, 'method-unsuitable', /needs a viscosity/],
  [{}, 1, { n: 10 }, 'invalid-input', /Give it tolerance instead/],
  [{}, 1, { tolerance: 1e-14 }, 'tolerance-unreachable', /double precision/],
  [{ flux: 'sqrt(u)', initial: 'x' }, 1, {}, 'method-unsuitable', /infinite slope at u = 0/],
  [{ boundary: { left: 'log(t - 0.5)' } }, 1, {}, 'not-finite', /boundary.left is NaN/],
  [{ boundary: { left: { t: [0, 0.5], u: [0, 1] } } }, 1, {}, 'out-of-range', /ends at t = 0.5/],
  [{ ...FLOOD, boundary: { left: 2 } }, 1, {}, 'out-of-range', /boundary.left reaches 2/],
  [
    { initial: { masses: [{ x: 2, mass: 1 }] }, boundary: {} },
    1,
    {},
    'out-of-range',
    /outside the bounded domain/,
  ],
  [{ initial: { masses: [{ x: 0, mass: 1 }] } }, 0, {}, 'invalid-input', /infinitely high/],
])('%j at t = %f with %j is refused', (change, time, options, code, message) => {
  expectError(
    () => solve({ ...CUBIC, ...change }, time, { method: 'spectral-element', ...options }),
    code,
    message,
  );
});

test('verify measures a known error, and the order of a grid', () => {
  const wave = (x) => (1 + Math.exp(x / 0.05)) ** -0.5;
  const boundary = { left: (t) => wave(-0.5 - t), right: '(1 + exp((1 - t)/0.05))^-0.5' };
  const problem = { flux: 'u^3', initial: wave, domain: [-0.5, 1], boundary, viscosity: 0.1 };
  const u = Array.from(
    { length: 60 },
    (_, k) => 40 * gauss((x) => wave(x - 0.3), k / 40 - 0.5, (k + 1) / 40 - 0.5) + 1e-5,
  );
  const { runs, referenceError } = verify(problem, 0.3, [{ u }]);
  expectNear(runs[0].l1, 1.5e-5, referenceError);
  expect(referenceError).toBeLessThan(2e-8);

  const grids = [200, 400]
    .map((n) => solve(FLOOD, 0.4, { n }))
    .map((grid) => ({ u: grid.cellAverages(grid.mesh) }));
  expect(verify(FLOOD, 0.4, grids, { expectOrder: 1.8 }).verdict).toBe('passed');
});

test.each([
  ['a flood', FLOOD],
  ['a kinked flux', { ...CUBIC, flux: 'abs(u)', boundary: 'periodic', viscosity: 0.05 }],
])('converge compares the methods on %s', (_, problem) => {
  const { runs } = converge(problem, 0.3, { n: [300, 600] });
  const finest = Object.fromEntries(runs.map((run) => [run.method, run]));
  expect(finest['spectral-element'].l1).toBeLessThan(1 / 600 ** 2);
  expectNear(finest.godunov.order, 1, 0.25);
  expectNear(finest.muscl.order, 2, 0.35);
});

test('a car on an empty road runs free, whatever the error in the mass behind it', () => {
  const road = {
    flux: 'greenshields',
    initial: 'x < 0.5',
    domain: [0, 1],
    boundary: { left: 1 },
    viscosity: 0.01,
  };
  const evolution = prepare(road, { until: 0.15 });
  const times = [1e-6, 0.01, 0.1];
  for (const [k, place] of evolution.trajectory(0.8, times).entries())
    expectNear(place, 0.8 + times[k], 1e-12);
  expectNear(evolution.travelTime(0.8, 0.9, [0])[0], 0.1, 1e-12);
});

test('a default tolerance that is too much work is loosened before a grid is tried', () => {
  const line = {
    flux: 'burgers',
    initial: { masses: [{ x: 0.3, mass: 0.5 }] },
    domain: [0, 1],
    viscosity: 1e-3,
  };
  const u = solve({ ...line, boundary: { left: 0 } }, 0.3);
  expect(u.stats.method).toBe('spectral-element');
  // No wave has reached an end, so the Cole–Hopf integral on the line is the answer.
  expect(u.distance(solve(line, 0.3, { tolerance: 1e-10 }))).toBeLessThanOrEqual(u.errorEstimate);
  expect(codesOf(u)).toEqual(['tolerance-missed']);
});

test('when the grid gives up too, the refusal has both reasons', () => {
  const problem = { flux: 'u^3', initial: { masses: [{ x: 0.5, mass: 1 }] }, domain: [0, 1], viscosity: 0.1 };
  expect(() => solve({ ...problem, boundary: { left: 'open' } }, 2)).toThrow(
    /spectral elements would take too long.*tried next gave up too: n = 1000 needs/,
  );
});
