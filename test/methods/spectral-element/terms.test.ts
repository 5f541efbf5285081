// Storage, sources, rates and the sides that limit a flow, with a viscosity: against closed forms and a grid.
import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../../support/expectations';
import { l1Error } from '../../support/oracle';
import { reactingGrid } from '../../support/reacting-grid';

const { exp, sqrt, sin, cos, max, min, PI } = Math;
const WALLS = { left: 'wall', right: 'wall' };
const UNIT = { domain: [0, 1], viscosity: 0.02 };
const PERIOD = { ...UNIT, boundary: 'periodic' };
const PULSE = { flux: 'u', initial: 'exp(-x^2/0.04)', domain: [-2, 2], viscosity: 0.01 };
/** That pulse, once it has spread for ∫ν dt/m' = 0.02. */
const pulse = (x) => exp(-(x ** 2) / 0.12) / sqrt(3);

// With m = u + u/(1 + u), the wave from 1 to 0 has the speed 2/3, and 3ν u' = −u (1 − u)/(1 + u). So u/(1 − u)² = exp(−z/3ν).
const langmuir = (z) => 2 / (2 + exp(z / 0.06) + sqrt(exp(z / 0.03) + 4 * exp(z / 0.06)));
const LANGMUIR = {
  flux: 'u',
  initial: '2/(2 + exp(x/0.06) + sqrt(exp(x/0.03) + 4*exp(x/0.06)))',
  domain: [-4, 2],
  viscosity: 0.02,
};
// u = 2 + sin(2πx − t) under m = u + u²/2, f = u²/2 and r = 1 + t.
const made = (u, x, t) =>
  ((1 + t) * u * 2 * PI - 1 - u) * cos(2 * PI * x - t) + 0.08 * PI ** 2 * sin(2 * PI * x - t);
const MADE = { ...PERIOD, flux: 'burgers', storage: 'u + u^2/2', rate: '1 + t', initial: '2 + sin(2*pi*x)' };

describe('the true error ≤ errorEstimate ≤ tolerance', () => {
  test.each([
    [
      'retardation and decay',
      { ...PULSE, viscosity: 0.03, storage: '3*u', source: '-0.6*u' },
      2,
      (x) => exp(-0.4) * pulse(x - 2 / 3),
      [-2, 4],
    ],
    [
      'a pump that stops',
      { ...PULSE, rate: { edges: [0, 0.5, 1, 2], values: [1, 0, 2] } },
      2,
      (x) => pulse(x - 2.5),
      [-2, 5],
    ],
    [
      'a storage that is a straight table',
      { ...PULSE, storage: { u: [0, 2], m: [1, 5] } },
      4,
      (x) => pulse(x - 2),
      [-2, 5],
    ],
    [
      'a point mass that is retarded and decays',
      {
        flux: 'u',
        storage: '2*u',
        source: '-2*u',
        viscosity: 0.02,
        initial: { masses: [{ x: 0, mass: 2 }] },
      },
      1,
      (x) => exp(-1 - (x - 0.5) ** 2 / 0.04) / sqrt(0.04 * PI),
      [-1, 2],
      [1e-4],
    ],
    ["Langmuir's wave", { ...LANGMUIR, storage: 'u + u/(1 + u)' }, 1.5, (x) => langmuir(x - 1), [-4, 4]],
    [
      'the same with a function',
      { ...LANGMUIR, storage: (u) => u + u / (1 + u) },
      1.5,
      (x) => langmuir(x - 1),
      [-4, 4],
      [1e-6],
    ],
    // With m = u + √u the speed is 1/2, and √u = 1 − exp(z/4ν) behind a sharp front.
    [
      "Freundlich's wave",
      {
        flux: 'u',
        storage: 'u + sqrt(u)',
        viscosity: 0.02,
        initial: 'max(0, 1 - exp(x/0.08))^2',
        domain: [-3, 1],
      },
      0.4,
      (x) => max(0, 1 - exp((x - 0.2) / 0.08)) ** 2,
      [-3, 2],
      [1e-3, 1e-6],
    ],
    [
      "Fisher's wave",
      {
        flux: '0*u',
        source: 'u*(1 - u)',
        viscosity: 1,
        initial: '1/(1 + exp(x/sqrt(6)))^2',
        domain: [-90, 60],
      },
      5,
      (x) => (1 + exp(x / sqrt(6) - 25 / 6)) ** -2,
      [-90, 60],
    ],
    [
      'an exponential between walls',
      { ...UNIT, flux: 'u', viscosity: 0.1, initial: 1, boundary: WALLS },
      50,
      (x) => (10 * exp(10 * x)) / Math.expm1(10),
    ],
    [
      'a tanh between walls',
      { ...UNIT, flux: 'u*(1 - u)', initial: 0.5, boundary: WALLS },
      1e4,
      (x) => 1 / (1 + exp((0.5 - x) / 0.02)),
    ],
    [
      'a made-up solution',
      { ...MADE, source: '((1 + t)*u*2*pi - 1 - u)*cos(2*pi*x - t) + 0.08*pi^2*sin(2*pi*x - t)' },
      0.5,
      (x) => 2 + sin(2 * PI * x - 0.5),
    ],
    [
      'the same with a function',
      { ...MADE, source: made },
      0.5,
      (x) => 2 + sin(2 * PI * x - 0.5),
      [0, 1],
      [1e-6],
    ],
    [
      'a stiff source',
      { ...PERIOD, flux: '0*u', initial: 0, source: '1e6*(sin(2*pi*x) - u)' },
      1,
      (x) => sin(2 * PI * x) / (1 + 8e-8 * PI ** 2),
    ],
    [
      'a seed far below the tolerance',
      { ...PERIOD, flux: '0*u', initial: 1e-12, source: 'u*(1 - u)' },
      28,
      () => 1 / (1 + (1e12 - 1) * exp(-28)),
      [0, 1],
      [1e-2, 1e-4],
    ],
    [
      'a brief pulse in time',
      { ...PERIOD, flux: 'burgers', initial: 0, source: '1e4*exp(-(1e4*(t - 0.3))^2)' },
      1,
      () => sqrt(PI),
    ],
    [
      'a function that switches',
      { ...PERIOD, flux: 'burgers', initial: 1, source: (u, _, t) => (t > 0.31 && t < 0.32 ? -50 * u : 0) },
      1,
      () => exp(-0.5),
      [0, 1],
      [1e-7],
    ],
    // Steady: −ν u'' = 1 up to x = 0.3, with no flow at 0 and u = 0 at 1.
    [
      'a source that jumps in x',
      {
        ...UNIT,
        flux: '0*u',
        viscosity: 1,
        initial: 0,
        source: 'x < 0.3',
        boundary: { left: 'wall', right: 0 },
      },
      20,
      (x) => 0.3 * (1 - max(x, 0.3)) + max(0, 0.09 - x * x) / 2,
    ],
    [
      'outer states that change',
      { ...PULSE, initial: '1 + exp(-x^2/0.04)', source: '3 - u' },
      2,
      (x) => 3 + exp(-2) * (pulse(x - 2) - 2),
      [-2, 5],
    ],
  ])('%s', (_, problem, time, valueAt, window = [0, 1], tolerances = [1e-3, 1e-5, 1e-8]) => {
    for (const tolerance of tolerances) {
      const solution = solve(problem, time, { tolerance });
      expect(solution).toMatchObject({ stats: { method: 'spectral-element' }, warnings: [] });
      expect(solution.errorEstimate).toBeLessThanOrEqual(tolerance);
      expect(l1Error(solution, { valueAt }, window)).toBeLessThanOrEqual(solution.errorEstimate);
    }
  });
});

describe('a grid converges to the answer, and to what has passed', () => {
  const traffic = (u) => u * (1 - u);
  const [demand, supply] = [(u) => traffic(min(u, 0.5)), (u) => traffic(max(u, 0.5))];
  const offered = (t) => (t < 0.5 ? 0.4 : 0.05);
  test.each([
    [
      'a table, a rate, and rain on part of the domain',
      {
        flux: 'u',
        storage: { u: [0, 0.2, 3], m: [0, 0.4, 3.2] },
        rate: 't < 0.4 ? 1 : 0',
        source: '(x > 0.2)*(x < 0.6)*(t < 0.7)',
        initial: 0,
        boundary: { left: 'wall' },
      },
      {
        f: (u) => u,
        stateOf: (w) => max(w / 2, w - 0.2),
        rate: (t) => Number(t < 0.4),
        source: (_, x, t) => Number(x > 0.2 && x < 0.6 && t < 0.7),
        initial: () => 0,
        ends: [() => 0, (_, u) => u],
        stops: [0.4, 0.7, 1],
      },
    ],
    [
      'a flow into a column that sorbs and decays',
      { flux: 'u', storage: 'u + sqrt(u)', source: '-u', initial: 0, boundary: { left: { flow: 1 } } },
      {
        f: (u) => u,
        stateOf: (w) => (sqrt(0.25 + max(w, 0)) - 0.5) ** 2,
        source: (u) => -u,
        initial: () => 0,
        ends: [() => 1, (_, u) => u],
        stops: [1],
      },
    ],
    [
      'an outlet that opens on a jam',
      {
        flux: 'greenshields',
        initial: 0.8,
        boundary: { left: 'wall', right: { capacity: 't < 0.3 ? 0.05 : 1' } },
      },
      {
        f: traffic,
        initial: () => 0.8,
        ends: [() => 0, (t, u) => min(t < 0.3 ? 0.05 : 1, demand(u))],
        stops: [0.3, 1],
      },
    ],
    [
      'a queue that forms and empties',
      {
        flux: 'greenshields',
        initial: 0.7,
        boundary: { left: { flow: 't < 0.5 ? 0.4 : 0.05', queue: true } },
      },
      {
        f: traffic,
        initial: () => 0.7,
        ends: [
          (t, u, passed, by) =>
            min(supply(u), offered(t) + 1e4 * max(0, 0.05 * by + 0.35 * min(by, 0.5) - passed)),
          (_, u) => traffic(u),
        ],
        stops: [0.5, 1.2],
      },
    ],
  ])('%s', (_, fields, law) => {
    const time = law.stops.at(-1);
    const evolution = prepare({ ...UNIT, ...fields }, { tolerance: 1e-5 });
    const solution = evolution.at(time);
    const grids = [50, 200].map((cells) => reactingGrid({ ...law, viscosity: 0.02 }, cells, 1e-4));
    const [coarse, fine] = grids.map(({ centres, u }) =>
      u.reduce((sum, state, k) => sum + Math.abs(state - solution.valueAt(centres[k])) / u.length, 0),
    );
    // The grid is of second order, so a true answer is 16 times as near to the finer.
    expect(fine).toBeLessThan(min(coarse / 8, 2e-4));
    for (const x of [0, 0.4]) expectNear(evolution.throughput(x, [time])[0], grids[1].passed[200 * x], 1e-4);
  });
});

test('what has passed includes the rate, and is a mass of m(u)', () => {
  const uniform = { ...PERIOD, flux: 'burgers', initial: 2, storage: '3*u', rate: '1 + sin(20*t)' };
  expectNear(prepare(uniform).throughput(0.3, [1])[0], 2 + (1 - cos(20)) / 10, 1e-9);
  const decaying = prepare({ ...uniform, rate: undefined, source: '-3*u' }, { tolerance: 1e-8 });
  expectNear(decaying.throughput(7.3, [1])[0], 1 - exp(-2), 1e-8);
  const rising = prepare({ ...PULSE, initial: 1, source: 2 }, { tolerance: 1e-8 });
  expectNear(rising.throughput(30, [1])[0], 2, 1e-8);
  const wave = prepare({ ...LANGMUIR, storage: 'u + u/(1 + u)' }, { tolerance: 1e-8 });
  expectNear(wave.throughput(-3.5, [1.5])[0], 1.5, 1e-7);
  expectNear(wave.throughput(-50, [1.5])[0], 1.5, 1e-7);
  expectNear(wave.throughput(0, [9])[0], 9 - beforeWave(), 1e-6);
  // ∫(m(1) − m(u)) dx over x < 0 at time 0, which has stayed behind.
  function beforeWave() {
    let sum = 0;
    for (let k = 0.5; k < 4e4; k++)
      sum += 1e-4 * (1.5 - langmuir(-1e-4 * k) * (1 + 1 / (1 + langmuir(-1e-4 * k))));
    return sum;
  }
});

test('every vehicle that has not entered is waiting', () => {
  const road = {
    ...UNIT,
    flux: 'greenshields',
    initial: 0.5,
    rate: 2,
    boundary: { left: { flow: 't < 1 ? 0.4 : 0', queue: true } },
  };
  const waiting = prepare(road, { tolerance: 1e-7 }).waiting(0, [0.5, 1, 1.4, 2]);
  for (const [k, mass] of [0.15, 0.3, 0.1, 0].entries()) expectNear(waiting[k], mass, 1e-7);
});

test("the default tolerance's range holds the states that a source or a wall makes", () => {
  // An estimate is at least a sixth of the tolerance.
  for (const [problem, range] of [
    [{ ...PERIOD, flux: 'burgers', initial: 0, source: 3 }, 150],
    [{ ...UNIT, flux: 'u', viscosity: 0.1, initial: 1, boundary: WALLS }, 10],
  ]) {
    const { errorEstimate, warnings } = solve(problem, 50);
    expect(warnings).toEqual([]);
    expectNear(errorEstimate / range, 0.55e-6, 0.45e-6);
  }
});

test('an empty column stays empty, though its storage is not 0', () => {
  const problem = {
    ...UNIT,
    flux: 'u',
    storage: '2*u + 1',
    source: '-u',
    rate: 't > 0.3',
    viscosity: 0.1,
    initial: 0,
    boundary: { left: { capacity: 0.1 } },
  };
  expectNear(solve(problem, 0.7, { tolerance: 1e-4 }).integral(0, 1), 0, 1e-12);
});

test('a faint, narrow source is not lost', () => {
  const solution = solve({ ...PERIOD, flux: 'u', initial: 0, source: '1e-9*(abs(x - 0.3) < 1e-3)' }, 1);
  expectNear(solution.integral(0, 1), 2e-12, 1e-17);
});

test('a source may call the library, and both backends agree', () => {
  let hasCalled = false;
  const source = (u, _, t) => {
    if (!hasCalled && u < 0.9 && t > 0) {
      hasCalled = true;
      solve({ flux: 'burgers', initial: 'sin(x)', domain: [0, 6] }, 0.1, { method: 's-sum-2', n: 1e6 });
    }
    return -u;
  };
  for (const backend of ['wasm', 'ts']) {
    const problem = { ...PERIOD, flux: 'u', storage: 'u^2', initial: 1, source };
    expectNear(solve(problem, 1, { backend }).valueAt(0.5), 0.5, 1e-6);
  }
});

test.each([
  [{ source: 'u^2', initial: 2 }, /blow up at about t = 0\.5,/],
  [{ source: 'exp(u)', initial: 1 }, /blow up at about t = 0\.368,/],
  [{ flux: 'greenshields', source: 1, initial: 0.25 }, /source drives u past 1, .* t = 0\.75,/],
  [{ states: [0, 1], initial: 0.5, boundary: WALLS }, /boundary\.right drives u past 1/],
  [{ source: 'sqrt(u)/10 - 1', initial: 1 }, /source is NaN at u = -/],
  [{ storage: 'u - u^2', initial: 'x' }, /storage must increase with u, .* at u = 0\.5\./],
  [{ storage: 'u - u^2', initial: 0, source: 1 }, /storage must increase with u, .* at u = 0\.5\./],
  [{ rate: 'cos(t)', initial: 'x' }, /rate is -0\.41.* must not be negative/],
  [{ initial: 1, boundary: { right: { capacity: '1 - t' } } }, /capacity is -1 .* must not be negative/],
])('%j is refused', (fields, message) => {
  expect(() => solve({ ...PERIOD, flux: 'u', ...fields }, 2)).toThrow(message);
});

test.each([
  ['rate', { rate: 'sqrt(1 - t)' }],
  ['boundary.right.capacity', { boundary: { left: 0.2, right: { capacity: 'sqrt(1 - t)' } } }],
  ['boundary.left.flow', { boundary: { left: { flow: '0.1*sqrt(1 - t)', queue: true } } }],
])('%s is named where it is not finite', (name, more) => {
  const road = { flux: 'greenshields', initial: 0.2, domain: [0, 1], viscosity: 0.1, ...more };
  expectError(() => solve(road, 2), 'not-finite', new RegExp(`^${name} is NaN at t = 1`));
});
