import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, everyPair, HUMP, HUMP_MASS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { godunov } from '../support/front-oracle';
import { bisect, gauss } from '../support/oracle';

const ORDERS = {
  godunov: 1,
  muscl: 2,
  weno5: 5,
  'lax-friedrichs': 1,
  'lax-wendroff': 2,
  richtmyer: 2,
  maccormack: 2,
  upwind: 1,
  'upwind-nonconservative': 1,
};
const SCHEMES = Object.keys(ORDERS);
const CONSERVATIVE = SCHEMES.filter((name) => name !== 'upwind-nonconservative');
const MODERN = ['godunov', 'muscl', 'weno5'];

const edgesOf = ([a, b], n) => Float64Array.from({ length: n + 1 }, (_, k) => a + ((b - a) * k) / n);
const jump = (left, right) => ({ edges: [-1, 0, 1], values: [left, right] });

/** The L1 error of the cell averages, against a function. */
function averageError(solution, exact, domain, n) {
  const edges = edgesOf(domain, n);
  const width = edges[1] - edges[0];
  return solution
    .cellAverages(edges)
    .reduce((sum, mean, k) => sum + Math.abs(mean * width - gauss(exact, edges[k], edges[k + 1])), 0);
}

describe('on a smooth period', () => {
  const u0 = (x) => 0.5 + 0.25 * Math.sin(2 * Math.PI * x);
  const time = 0.15;
  const LAWS = { 'u^2/2': (u) => u, 'exp(u)/2': (u) => Math.exp(u) / 2 };
  test.each(everyPair(SCHEMES, Object.keys(LAWS)))('%s has its order for %s', (method, flux) => {
    const exact = (x) => u0(bisect((y) => y + time * LAWS[flux](u0(y)) < x, x - 1, x + 1));
    const problem = { flux, initial: '0.5 + 0.25*sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' };
    const [coarse, fine] = (method === 'weno5' ? [100, 200] : [400, 800]).map((n) =>
      averageError(solve(problem, time, { method, n }), exact, [0, 1], n),
    );
    // A limiter's clipping of extrema fades faster than the leading error, and adds to the observed order.
    expect(Math.log2(coarse / fine)).toBeGreaterThan(ORDERS[method] - 0.15);
    expect(Math.log2(coarse / fine)).toBeLessThan(ORDERS[method] + 0.5);
  });
});

describe.each(CONSERVATIVE)('%s keeps its mass to round-off', (method) => {
  test.each(BACKENDS)('on the line and in a period, on %s', (backend) => {
    const line = solve(HUMP, 1.5, { method, n: 201, backend });
    expectNear(line.integral(-Infinity, Infinity), HUMP_MASS, 1e-14);
    const ring = { flux: 'cubic', initial: '0.25 + sin(2*pi*x)/2', domain: [0, 1], boundary: 'periodic' };
    for (const viscosity of [0, 0.01])
      expectNear(solve({ ...ring, viscosity }, 0.3, { method, n: 99, backend }).integral(0, 1), 0.25, 1e-14);
  });

  test('with boundaries, by its throughputs', () => {
    const boundary = { left: { flow: '0.1 + 0.05*sin(3*t)' }, right: 't < 1 ? 0.8 : 0' };
    const road = prepare(
      { flux: 'greenshields', initial: 0.2, domain: [0, 1], boundary },
      { method, n: 200 },
    );
    const [[entered], [left]] = [0, 1].map((x) => road.throughput(x, [2]));
    expectNear(road.at(2).integral(0, 1), 0.2 + entered - left, 1e-13);
    expectNear(entered, 0.2 + (0.05 * (1 - Math.cos(6))) / 3, 1e-5);
  });
});

describe.each(SCHEMES)('%s', (method) => {
  test('gives the same answer on both backends', () => {
    const problem = { flux: 'buckley-leverett', initial: '0.2 + 0.6*sin(pi*x)^2', domain: [0, 1] };
    for (const each of [problem, HUMP, { ...HUMP, flux: 'greenshields' }]) {
      const [wasm, ts] = BACKENDS.map((backend) => solve(each, 0.1, { method, n: 123, backend }));
      expect(wasm.distance(ts)).toBeLessThan(1e-13);
      expect([wasm.shocks, wasm.errorEstimate, wasm.stats.n]).toEqual([[], undefined, 123]);
    }
  });

  test('ends exactly at the time asked', () => {
    const time = 0.123456789;
    const solution = solve({ flux: 'advection', initial: jump(1, 0) }, time, { method, n: 50 });
    expectNear(solution.integral(-5, 5), 5 + time, 1e-13);
  });

  test('follows a coefficient', () => {
    const problem = { flux: 'advection', initial: 'exp(-30*x^2)', domain: [-1, 1], coefficient: '2 + x' };
    const solution = solve(problem, 0.1, { method, n: 2000 });
    expectNear(solution.valueAt(0.3), Math.exp(-30 * (2.3 * Math.exp(-0.1) - 2) ** 2), 0.02);
  });
});

test.each([
  ['u^2/2', 0],
  ['u*(1-u)', 0.5],
])("Godunov's flux for %s is the sonic one across a transonic fan", (flux, sonic) => {
  const side = sonic ? -1 : 1;
  const problem = { flux, initial: jump(sonic - 0.4 * side, sonic + 0.3 * side) };
  const [passed] = prepare(problem, { method: 'godunov', n: 20 }).throughput(0, [1]);
  expectNear(passed, sonic * (1 - sonic), 1e-14);
});

test('godunov equals a plain Godunov scheme, for a flux with many turns and with boundaries', () => {
  const flux = { u: [0, 0.2, 0.4, 0.6, 0.8, 1], f: [0, 0.3, -0.1, 0.2, 0.15, 0.5] };
  const averages = Array.from({ length: 40 }, (_, k) => ((k * 7) % 11) / 10);
  const problem = { flux, initial: { averages }, domain: [0, 1], boundary: { left: 0.9, right: 0.1 } };
  const found = solve(problem, 0.31, { method: 'godunov', n: 40 }).cellAverages(edgesOf([0, 1], 40));
  for (const [k, mean] of godunov(flux, averages, 1 / 40, () => [0.9, 0.1], 0.31).entries())
    expectNear(found[k], mean, 1e-13);
});

describe("the notes' lessons", () => {
  test('the non-conservative scheme moves a shock at the wrong speed', () => {
    const moved = (method, right) =>
      (solve({ flux: 'burgers', initial: jump(1, right) }, 1, { method }).integral(-1, 1) - 1 - right) /
      (1 - right);
    expectNear(moved('upwind-nonconservative', 0), 0, 1e-14);
    expectNear(moved('upwind', 0), 0.5, 1e-12);
    expect(Math.abs(moved('upwind-nonconservative', 0.2) - 0.6)).toBeGreaterThan(0.05);
  });

  test('upwind keeps an expansion shock, where Godunov opens the fan', () => {
    const valuesBy = (method) =>
      solve({ flux: 'burgers', initial: jump(-1, 1) }, 0.5, { method }).sample([-0.201, 0.001, 0.201]);
    expect([...valuesBy('upwind')]).toEqual([-1, 1, 1]);
    for (const [k, u] of valuesBy('godunov').entries()) expectNear(u, [-0.402, 0.002, 0.402][k], 0.01);
  });

  test('Lax–Wendroff oscillates behind a jump, and not ahead of it', () => {
    const solution = solve({ flux: 'advection', initial: jump(1, 0) }, 0.5, { method: 'lax-wendroff' });
    const [behind, ahead] = [
      [0.3, 0.5],
      [0.5, 0.7],
    ].map((range) => [...solution.cellAverages(edgesOf(range, 100))]);
    expect(Math.max(...behind)).toBeGreaterThan(1.15);
    expect(behind.filter((u, k) => (u - 1) * (behind[k - 1] - 1) < 0).length).toBeGreaterThan(4);
    expect(ahead.every((u, k) => u >= 0 && !(u > ahead[k - 1]))).toBe(true);
  });

  test.each(CONSERVATIVE)('%s converges to the viscous travelling wave', (method) => {
    const wave = (x) => 0.5 - 0.5 * Math.tanh(x / (4 * 0.02));
    const problem = { flux: 'burgers', initial: wave, domain: [-1, 1], viscosity: 0.02 };
    const [coarse, fine] = [400, 800].map((n) =>
      averageError(solve(problem, 0.5, { method, n }), (x) => wave(x - 0.25), [-1, 1], n),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(ORDERS[method] === 1 ? 0.85 : 1.8);
  });
});

describe('without convexity', () => {
  const PROBLEMS = {
    'u³ from 1 to −1': [{ flux: 'cubic', initial: jump(1, -1) }, 0.25],
    'Buckley–Leverett': [{ flux: 'u^2/(u^2 + 0.5*(1-u)^2)', initial: jump(1, 0) }, 0.5],
    'the thin film': [{ flux: 'thin-film', initial: '2/3*abs(sin(2*pi*x))', domain: [0, 2] }, 6],
  };
  test.each(everyPair(MODERN, Object.keys(PROBLEMS)))('%s converges for %s', (method, name) => {
    const [problem, time] = PROBLEMS[name];
    const exact = solve(problem, time);
    const errors = [100, 400, 1600].map((n) => solve(problem, time, { method, n }).distance(exact));
    // A wrong weak solution would stall.
    for (const k of [1, 2]) expect(errors[k - 1] / errors[k]).toBeGreaterThan(2.6);
  });
});

describe('viscosity', () => {
  test("'auto' with n finds the travelling wave of a cubic flux", () => {
    // ν w' = w³ − w, from 1 to 0 at speed 1.
    const wave = (x) => 1 / Math.sqrt(1 + Math.exp((2 * x) / 0.02));
    const solution = solve({ flux: 'cubic', initial: wave, domain: [-1, 1], viscosity: 0.02 }, 0.3, {
      n: 1000,
    });
    expect(solution.stats.method).toBe('muscl');
    expect(averageError(solution, (x) => wave(x - 0.3), [-1, 1], 1000)).toBeLessThan(1e-4);
  });

  test('given states at the ends hold a boundary layer', () => {
    const problem = { flux: 'advection', initial: 0, domain: [0, 1], viscosity: 0.2 };
    const solution = solve({ ...problem, boundary: { left: 0, right: 1 } }, 8, { n: 100 });
    expect(averageError(solution, (x) => Math.expm1(5 * x) / Math.expm1(5), [0, 1], 100)).toBeLessThan(1e-3);
  });
});

describe('bad input', () => {
  test('a CFL number past the stable range runs, with a warning', () => {
    const solution = solve(HUMP, 0.1, { method: 'lax-friedrichs', n: 100, cfl: 1.2 });
    expect(solution.warnings).toMatchObject([{ code: 'cfl-unstable' }]);
    expectNear(solution.integral(-1, 2), HUMP_MASS, 1e-12);
  });

  test.each(BACKENDS)('a run that blows up names its step, on %s', (backend) => {
    // The shortest wave grows 5 times a step, and 5^442 overflows; the flux difference does one step sooner.
    const problem = {
      flux: 'advection',
      initial: { averages: [1, -1] },
      domain: [0, 1],
      boundary: 'periodic',
    };
    const run = () => solve(problem, 1500, { method: 'upwind', n: 2, cfl: 3, backend });
    expectError(run, 'not-finite', /blew up at step 44[12] of 1,000/);
  });

  test.each([
    [HUMP, { n: 1e7 }, 'limit-exceeded', /cell updates.*Use n = \d+ or less/],
    [HUMP, { tolerance: 1e-3 }, 'invalid-input', /does not take it/],
    [HUMP, { cfl: 0 }, 'invalid-input', /cfl must be greater than 0/],
    [{ ...HUMP, flux: 'sqrt(u)' }, {}, 'method-unsuitable', /infinite slope at u = 0/],
    [{ ...HUMP, viscosity: 1 }, { method: 'upwind-nonconservative' }, 'method-unsuitable', /conservative/],
  ])('%j with %j', (problem, options, code, message) =>
    expectError(() => solve(problem, 1.5, { method: 'godunov', ...options }), code, message),
  );
});

describe('a pulse shorter than a step', () => {
  test.each(CONSERVATIVE)('brings its mass under %s', (method) => {
    const pulses = { edges: [0, 0.004, 0.008], values: [1, 0], period: 0.008 };
    for (const left of [pulses, { flow: pulses }]) {
      const evolution = prepare(
        { flux: 'advection', initial: 0, domain: [0, 1], boundary: { left } },
        { method, n: 100 },
      );
      expectNear(evolution.throughput(0, [0.48])[0], 0.24, 1e-12);
    }
  });

  test('brings its cars to a road, and a short green lets its share out', () => {
    const flux = { name: 'triangular', freeSpeed: 15, waveSpeed: 5, jamDensity: 0.15 };
    const passed = (initial, boundary, x) =>
      prepare({ flux, initial, domain: [0, 5000], boundary }, { method: 'godunov', n: 75 }).throughput(
        x,
        [600],
      )[0];
    expectNear(passed(0, { left: { flow: { edges: [0, 1, 4], values: [0.5, 0], period: 4 } } }, 0), 75, 1e-9);
    // A quarter of the time at the capacity, 0.5625.
    expectNear(
      passed(0.15, { right: { edges: [0, 1, 4], values: [0, 0.15], period: 4 } }, 5000),
      84.375,
      1e-6,
    );
  });
});

test('a run that has diverged says so', () => {
  const problem = { flux: 'burgers', initial: 'sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' };
  expect(solve(problem, 0.3, { method: 'richtmyer', n: 200 }).warnings).toMatchObject([
    { code: 'grid-diverged' },
  ]);
  expect(solve(problem, 0.3, { method: 'weno5', n: 200 }).warnings).toEqual([]);
});

test('a strong viscosity gets a coarser default grid, which still follows the heat equation', () => {
  const solution = solve(
    { flux: '1e-9*u^3', initial: 'sin(2*pi*x)', domain: [0, 1], boundary: 'periodic', viscosity: 1 },
    0.02,
    { method: 'muscl' },
  );
  expect(solution.stats).toMatchObject({ method: 'muscl', n: 200 });
  expectNear(solution.integral(0, 0.5), Math.exp(-0.08 * Math.PI ** 2) / Math.PI, 1e-4);
});

test('a grid reports its own n, also for point masses', () => {
  const problem = { flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] }, domain: [-1, 1] };
  expect(solve(problem, 0.1, { method: 'godunov', n: 20 }).stats.n).toBe(20);
});
