import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, HUMP, LAWS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { humpAt } from '../support/hump';
import { bisect, l1Error, laxHopf } from '../support/oracle';
import { expectPoints, scattered } from '../support/points';
import { caseOf, TOLERANCE_CASES } from '../support/problems';

const { sin, cos, PI } = Math;
const { EPSILON } = Number;

/** The range, the variation and the greatest speed of data, from samples. */
function sizesOf(law, { u0, domain: [a, b], breaks = [] }) {
  const xs = [...Array.from({ length: 200_001 }, (_, k) => a + ((b - a) * k) / 200_000), ...breaks].sort(
    (p, q) => p - q,
  );
  const us = xs.map(u0);
  const [low, high] = [us.reduce((p, q) => Math.min(p, q)), us.reduce((p, q) => Math.max(p, q))];
  const variation = us.reduce((sum, u, k) => sum + Math.abs(u - (us[k - 1] ?? u)), 0);
  return { range: high - low, variation, speed: Math.max(...[low, high].map((u) => Math.abs(law.df(u)))) };
}

function expectDigits(law, data, problem, time, more = []) {
  const { range, variation, speed } = sizesOf(law, data);
  const [a, b] = data.domain;
  const reach = Math.max(-a, b) + time * speed;
  const tolerance = Math.max(1e-13 * (b - a) * range, 8 * EPSILON * reach * variation);
  const exact = laxHopf(law, data, time);
  const xs = [...scattered(exact.window, 300), ...more];
  return BACKENDS.map((backend) => {
    const u = solve(problem, time, { tolerance, backend });
    const error = backend === 'wasm' ? l1Error(u, exact) : 0;
    if (process.env.REPORT && error)
      console.log(
        'ratio',
        u.stats.method,
        u.stats.n,
        error / tolerance,
        u.errorEstimate / tolerance,
        u.errorEstimate / error,
      );
    expect(u.errorEstimate).toBeLessThanOrEqual(tolerance);
    expect(error).toBeLessThanOrEqual(tolerance);
    expectPoints(u.sample(xs), xs, exact.valueAt, range, reach);
    if (typeof problem.initial === 'string' && typeof problem.flux === 'string')
      expect([u.stats.method, u.errorKind]).toEqual(['spectral', 'bound']);
    return u;
  });
}

function expectCase(lawName, dataName, time, more) {
  const { law, data, problem } = caseOf(lawName, dataName);
  // sin 2048π is 0, though the oracle's own value of it is not.
  const outer = dataName.includes('every midpoint') ? [0, 0] : undefined;
  return expectDigits(law, { ...data, outer }, problem, time, more);
}

const around = (x) => [x, ...[2, 4, 6, 8, 10, 12, 14].flatMap((k) => [x - 10 ** -k, x + 10 ** -k])];

describe('thirteen digits, in L1 and at points', () => {
  test.each(TOLERANCE_CASES)('%s from %s at t = %f', (lawName, dataName, time) => {
    expectCase(lawName, dataName, time);
  });

  test.each([
    ['threeHalves', 'bump'],
    ['threeHalves', 'hump'],
    ['quartic', 'a wave through 0'],
    ['noInverse', 'a cusp'],
    ['threeHalves', 'steps'],
  ])('%s from %s, late', (lawName, dataName) => {
    expectCase(lawName, dataName, 1000);
  });

  test.each([1 - 1e-4, 1 - 1e-12, 1, 1 + 1e-12, 1 + 1e-8, 1 + 1e-4])(
    'the hump at t = %f, around its breaking',
    (time) => {
      // The general oracle compares whole potentials, and so cannot place a shock this weak.
      const { front, valueAt: exactAt } = humpAt(time);
      const xs = [...scattered([-0.1, 1.1], 100), ...around(front)];
      const u = solve(HUMP, time, { tolerance: 1e-13 / PI });
      expectPoints(u.sample(xs), xs, exactAt, 1 / PI, 1 + time / PI);
      expect(u.shocks).toHaveLength(Number(time > 1));
      if (time > 1) expectNear(u.shocks[0].x, front, 1e-15);
    },
  );

  test.each([0, 1e-9, 0.05])('at a square-root cusp, at t = %f', (time) => {
    // The oracle stops a few ulps short of the tip, whose own height is plain.
    const [u] = expectCase('burgers', 'a cusp', time, around(0.4 + time).slice(1));
    if (time === 0) expect(u.valueAt(0.4)).toBe(1);
  });

  test('a fan of u⁴/4 through 0 keeps its digits beside its vertical tangent', () => {
    const u = solve({ flux: 'u^4/4', initial: 'x < 0 ? -1 : 1', domain: [-1, 1] }, 2);
    expect(u.stats.method).toBe('spectral');
    for (const x of [...around(0), 1e-30, 1.5]) expectNear(u.valueAt(x), Math.cbrt(x / 2), 2e-15);
  });

  test.each([-1e-3, -1e-10, 0, 1e-10, 1e-3])('two shocks, %f after they merge', (delay) => {
    // Ramps of slope −1 focus at t = 1 into jumps from 2 to 1 at x = 2, and from 1 to 0 at x = 3. Those meet at t = 2.
    const u0 = (x) => Math.min(Math.max(2 - x, 1), 2) + Math.min(Math.max(2 - x, -1), 0);
    const problem = {
      flux: 'burgers',
      initial: 'min(max(2 - x, 1), 2) + min(max(2 - x, -1), 0)',
      domain: [-1, 4],
    };
    const [{ shocks }] = expectDigits(
      LAWS.burgers,
      { u0, domain: [-1, 4], breaks: [0, 1, 2, 3] },
      problem,
      2 + delay,
    );
    const places = delay < 0 ? [3.5 + 1.5 * delay, 3.5 + 0.5 * delay] : [3.5 + delay];
    expect(shocks).toHaveLength(places.length);
    for (const [k, x] of places.entries()) expectNear(shocks[k].x, x, 4e-15);
  });

  test.each([0.9, 0.93, 1.2])('curved waves around a merger, at t = %f', (time) => {
    const data = { u0: (x) => sin(3 * x) + cos(7 * x) / 2, domain: [0, 2] };
    expectDigits(
      { f: Math.exp, df: Math.exp },
      data,
      { flux: 'exp(u)', initial: 'sin(3*x) + cos(7*x)/2', domain: [0, 2] },
      time / 4,
    );
  });

  test.each([3e-4, 0.5, 100])('a thousand shocks in a period, at t = %f', (time) => {
    const wave = 2000 * PI;
    const problem = {
      flux: 'burgers',
      initial: '0.5 + sin(2000*pi*x)',
      domain: [0, 1],
      boundary: 'periodic',
    };
    const reach = 1 + 1.5 * time;
    const u = solve(problem, time, { tolerance: 8 * EPSILON * reach * 4000 });
    // Each wave is odd about its shock, which moves with the mean.
    const exactAt = (x) => {
      const phase = 1000 * (x - time / 2);
      const angle = 2 * PI * (phase - Math.round(phase));
      const most = Math.acos(-1 / (wave * time));
      return 0.5 + sin(bisect((a) => a + wave * time * sin(a) < angle, -most, most));
    };
    const xs = scattered([0, 1], 2000);
    expectPoints(u.sample(xs), xs, exactAt, 2, reach);
    expect([u.shocks.length, u.errorKind]).toEqual([1000, 'bound']);
    for (const { x } of u.shocks) {
      const phase = 1000 * (x - time / 2) - 0.5;
      // The formula's own round-off, a quarter of an ulp of its angle, changes each wave's mean speed.
      expectNear(phase / 1000, Math.round(phase) / 1000, EPSILON * (8 * reach + (time * wave) / 4));
    }
    expectNear(u.integral(0, 1), 0.5, 1e-13);
  });
});

test.each(BACKENDS)(
  "the hump's shocks have fourteen digits at any tolerance, and none is listed at t = 1, on %s",
  (backend) => {
    for (const tolerance of [undefined, 1e-3, 1e-14]) {
      const hump = prepare(HUMP, { backend, tolerance });
      expectNear(hump.at(1.5).shocks[0].x, 1.058331606047946, 1e-15);
      expectNear(hump.at(1.001).shocks[0].x, 1.00000670653815, 1e-15);
      expect(hump.at(1).shocks).toEqual([]);
    }
  },
);

test.each([
  ['-sin(x)', [-PI, PI], 'periodic', 1],
  ['0.3 + sin(200*pi*x)', [0, 1], 'periodic', 1 / (200 * PI)],
  ['x^5 - x', [-0.6, 0.7], 'line', 1],
  ['1e6 - tanh(x - 1000)', [995, 1005], 'line', 1],
])('%s has no shock at its breaking time, and has one just after', (initial, domain, boundary, time) => {
  const evolution = prepare({ flux: 'burgers', initial, domain, boundary });
  expectNear(evolution.breakingTime, time, 2e-15 * time);
  expect(evolution.at(time).shocks).toEqual([]);
  expect(evolution.at(time * (1 + 1e-5)).shocks.length).toBeGreaterThan(0);
});

describe('the edges', () => {
  const SHOCK = 1.058331606047946;
  test.each([
    [
      'a domain near 1e6',
      { ...HUMP, initial: 'sin(pi*(x - 1e6))/pi', domain: [1e6, 1e6 + 1] },
      1.5,
      1e6 + SHOCK,
      5e-10,
    ],
    ['a background of 1e6', { ...HUMP, initial: '1e6 + sin(pi*x)/pi' }, 1.5, 1.5e6 + SHOCK, 1e-9],
    ['an amplitude of 1e-100', { ...HUMP, initial: '1e-100*sin(pi*x)/pi' }, 1.5e100, SHOCK, 1e-15],
    ['an amplitude of 1e100', { ...HUMP, initial: '1e100*sin(pi*x)/pi' }, 1.5e-100, SHOCK, 1e-15],
    ['a concave flux', { flux: '-u^2/2', initial: '-sin(pi*x)/pi', domain: [0, 1] }, 1.5, SHOCK, 1e-15],
    ['a linear flux', { flux: '3*u', initial: 'x < 0.5 ? sin(x) : 0', domain: [0, 1] }, 2, 6.5, 0],
    ['t = 1e12', HUMP, 1e12, 2e6 / PI, 1e-5],
    ['a ramp that focuses', { ...HUMP, initial: '1 - x' }, 1, 1, 1e-15],
  ])('%s', (_, problem, time, x, tolerance) => {
    const { shocks, warnings } = solve(problem, time);
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].x, x, tolerance);
    expect(warnings).toEqual([]);
  });
});

test.each(['u^2/2', 'u^3/3', '2/3*u^1.5'])(
  'however late it is, %s keeps the mass of its N-wave within its estimate',
  (flux) => {
    const evolution = prepare({ ...HUMP, flux });
    for (let time = 1e6; time < 1e60; time *= 100) {
      const u = evolution.at(time);
      if (time <= 1e18) expect(u.warnings).toEqual([]);
      expectNear(u.integral(-Infinity, Infinity), 2 / PI ** 2, u.errorEstimate);
    }
  },
);

describe("'auto'", () => {
  const x = Array.from({ length: 100_001 }, (_, k) => k / 100_000);
  const noisy = { x, u: x.map((place, k) => 1 + place + ((k * 7919) % 13) / 100) };
  const few = { x: [0, 0.5, 1], u: [0.2, 1, 0.1] };
  test.each([
    ['a formula', 'spectral', HUMP, undefined],
    ['a function, at the default tolerance', 'lax-hopf', { ...HUMP, initial: sin }, undefined],
    ['a function, at a tight tolerance', 'spectral', { ...HUMP, initial: sin }, 1e-10],
    ['lines that are exact arcs', 'lax-hopf', { flux: 'burgers', initial: few }, 1e-13],
    ['a few samples under a curved flux', 'spectral', { flux: 'u^3', initial: few }, undefined],
    ['many noisy samples', 'lax-hopf', { flux: 'u^3', initial: noisy }, undefined],
    [
      'a formula that is too wild to enclose',
      'lax-hopf',
      { ...HUMP, initial: 'sin(1/x)', domain: [1e-12, 1] },
      1e-3,
    ],
  ])('takes, for %s, %s', (_, method, problem, tolerance) => {
    expect(solve(problem, 0.01, { tolerance }).stats.method).toBe(method);
  });

  test('spectral, asked for by name, serves rough data by arcs, and says so', () => {
    const u = solve(
      { ...HUMP, initial: (place) => Math.fround(sin(place)) + ((sin(place * 1e9) * 1e4) % 1) * 1e-7 },
      0.1,
      { method: 'spectral', tolerance: 1e-5 },
    );
    expect(u.stats.method).toBe('lax-hopf');
    expectNear(u.valueAt(0.5 + 0.1 * sin(0.5)), sin(0.5), 1e-5);
    expect(
      solve({ flux: 'burgers', initial: { masses: [{ x: 0, mass: 2 }] } }, 1, { method: 'spectral' })
        .shocks[0].x,
    ).toBeCloseTo(2, 14);
  });
});

test.each([1e-15, 1e-20, 1e-300])(
  'a tolerance of %f is refused, with the best that can be met',
  (tolerance) => {
    let best = 0;
    try {
      solve(HUMP, 1.5, { tolerance });
    } catch (error) {
      expect(error.code).toBe('tolerance-unreachable');
      best = Number(/about (\S+)\.$/.exec(error.message)[1]);
    }
    expect(best).toBeLessThan(2e-15);
    expect(solve(HUMP, 1.5, { tolerance: best }).errorEstimate).toBeGreaterThan(0.8 * best);
    expectError(() => prepare(HUMP, { tolerance }), 'tolerance-unreachable', /double precision/);
  },
);

test.each([
  [{ ...HUMP, flux: 'u^3', initial: 'sin(7*x)' }, {}, 'method-unsuitable', /concave to convex/],
  [{ ...HUMP, viscosity: 0.1 }, {}, 'method-unsuitable', /inviscid/],
  [{ ...HUMP, boundary: { left: 0, right: 'open' } }, {}, 'method-unsuitable', /no boundaries/],
  [HUMP, { n: 10 }, 'invalid-input', /does not take it/],
  [{ ...HUMP, initial: (place) => (place > 0.3 && place < 0.4 ? Number.NaN : 1) }, {}, 'not-finite', /NaN/],
])('spectral refuses %j with %j', (problem, options, code, message) => {
  expectError(() => solve(problem, 1, { method: 'spectral', ...options }), code, message);
});

describe('a cusp', () => {
  test.each([0.1, 0.25, 1 / 3])(
    'of power %f at the end of a JS function opens into a fan with its digits',
    (power) => {
      const initial = (x) => (1 + x) ** power;
      for (const time of [0.1, 1]) {
        const u = solve({ flux: 'burgers', initial, domain: [-1, 1] }, time, { tolerance: 1e-9 });
        const xs = scattered([-1, 1], 300);
        const exactAt = (x) => bisect((state) => state ** (1 / power) - 1 + time * state < x, 0, 2);
        expectPoints(u.sample(xs), xs, exactAt, 1, 2);
      }
    },
  );

  test.each([
    ['u^3', 'sqrt(1 - x^2)', [-1, 1], 1 / 6],
    ['u^3/3', 'sqrt(1 - x)', [0, 1], 1],
    ['u^4/4', '-cbrt(x - 0.5)', [-1, 1], 1],
    ['u^4/4', '-cbrt(x)', [-1, 1], 1],
  ])(
    'under %s, where the speeds of %s are smooth, breaks once and no sooner',
    (flux, initial, domain, time) => {
      const evolution = prepare({ flux, initial, domain });
      expectNear(evolution.breakingTime, time, 1e-14);
      for (const share of [0, 0.5, 0.9999, 1 - 1e-9]) expect(evolution.at(share * time).shocks).toEqual([]);
      expect(evolution.at(time).shocks.length).toBeLessThanOrEqual(1);
      expect(evolution.at(1.001 * time).shocks).toHaveLength(1);
      expect(evolution.shockPaths(2.1 * time)).toHaveLength(1);
    },
  );

  test('as blunt as x^¼ is no jump', () => {
    expect(solve({ flux: 'burgers', initial: '(1 - x^2)^0.25', domain: [-1, 1] }, 0).shocks).toEqual([]);
  });

  test('beside a flat part leaves that flat', () => {
    const initial = '1 - sqrt(min(1, max(0, (x - 0.054)/4.8e-7)))';
    const u = solve({ flux: 'advection', initial, domain: [-1, 1] }, 0);
    expectNear(u.integral(-1, 1), 1.054 + 1.6e-7, u.errorEstimate);
  });
});

test.each([1e-6, 1e-7, 3e-8, 1e-8, 1e-9])(
  'a peak that lies %f from the edge of a panel keeps its digits',
  (offset) => {
    const u = solve({ flux: 'burgers', initial: `cos(x - ${offset})`, domain: [-1, 1] }, 0);
    for (const x of scattered([-1, 1], 50)) expectNear(u.valueAt(x), cos(x - offset), 1e-15);
  },
);

test('a masked half circle leaves the flat parts beside it flat', () => {
  const initial = '0.05 + (abs((x + 0.452)/0.296) < 1)*sqrt(1 - ((x + 0.452)/0.296)^2)';
  const u = solve({ flux: 'burgers', initial, domain: [-1, 1] }, 0);
  expectNear(u.integral(-1, 1), 0.1 + 0.148 * PI, u.errorEstimate);
  expect(u.errorEstimate).toBeLessThan(1e-13);
});

test('a half circle that is only a few million ulps wide keeps its mass as it spreads', () => {
  const initial = 'sqrt(max(0, 1 - ((x - 60605533.2)/0.0193)^2))';
  const u = solve({ flux: 'burgers', initial, domain: [60600000, 60621200] }, 1e6);
  expectNear(u.integral(-Infinity, Infinity), (0.0193 * PI) / 2, u.errorEstimate);
  expect(u.errorEstimate).toBeLessThan(1e-6);
});
