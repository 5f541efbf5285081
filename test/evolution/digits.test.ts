// The history of polynomial answers, and the queries over time that every method serves.
import { prepare } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { HUMP, HUMP_MASS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { humpAt } from '../support/hump';
import { bisect } from '../support/oracle';
import { scattered } from '../support/points';

const { sin, cos, sqrt, PI } = Math;

describe('fourteen digits', () => {
  test.each([
    ['the hump', HUMP, 1],
    ['a Gaussian', { ...HUMP, initial: 'exp(-16*x^2)', domain: [-2, 2] }, sqrt(Math.E / 32)],
    [
      'a kink, under a flux that is not convex',
      { flux: '(u - 0.5)^3', initial: 'max(0, 1 - 2*x^2)', domain: [-1, 1] },
      sqrt(2) / 12,
      5e-14,
    ],
    ['u³/3', { ...HUMP, flux: 'u^3/3' }, PI],
    [
      'a ripple too low for any mesh',
      { ...HUMP, initial: 'x - 1e-12*tanh((x - 0.3)/1e-13)', domain: [0, 1] },
      1 / 9,
      1e-6,
    ],
    [
      'the steepest of many near equals',
      { ...HUMP, initial: '-sin(x)*(1 + 1e-9*exp(-(x - 20*pi)^2))', domain: [1, 200] },
      1 / (1 + 1e-9),
    ],
  ])('for the breaking time of %s', (_, problem, time, precision = 1e-14) => {
    expectNear(prepare(problem).breakingTime, time, precision * time);
  });

  test("for the hump's path and its states, from its birth", () => {
    const [{ t, x, left, right }, ...rest] = prepare(HUMP).shockPaths(3);
    expect(rest).toEqual([]);
    for (const found of [t[0], x[0]]) expectNear(found, 1, 1e-14);
    expectNear(left[0], 0, 1e-7);
    t.forEach((time, k) => {
      const exact = humpAt(time);
      expectNear(x[k], exact.front, 1e-14);
      // Beside a young shock, u has the slope 1/(t − 1), which magnifies the round-off of its place.
      if (k > 0) expectNear(left[k], exact.left, 1e-14 + (4 * Number.EPSILON) / (time - 1));
      if (k > 0) expect(right[k]).toBe(0);
    });
  });

  test.each([
    [(x) => Math.exp(-16 * x * x), sqrt(Math.E / 32)],
    [(x) => Math.max(0, 1 - x * x), 0.5],
    [(x) => x + Math.abs(x - 0.3) / 2, Infinity],
    [(x) => (x < 0.3 ? x : 0), 0],
  ])('or nearly, for the breaking time of the function %s', (initial, time) => {
    const { breakingTime } = prepare({ flux: 'burgers', initial, domain: [-2, 2] }, { tolerance: 1e-12 });
    if (time === Infinity) expect(breakingTime).toBe(time);
    else expectNear(breakingTime, time, 1e-11 * time);
  });

  test('for a merger that has gone round a period', () => {
    const problem = {
      flux: 'burgers',
      initial: '10 + (x < 0 ? 3 : x < 1 ? 2 : 1)',
      domain: [-4, 4],
      boundary: 'periodic',
    };
    const [, , { t, x }] = prepare(problem).shockPaths(1.3);
    expectNear(t[0], 1, 1e-14);
    expectNear(x[0], 12.5, 1e-13);
  });

  test('for a birth inside a period', () => {
    const [{ t, x, left, right }] = prepare({
      flux: 'burgers',
      initial: '1/3 + 2*sin(x)/3',
      domain: [0, 2 * PI],
      boundary: 'periodic',
    }).shockPaths(2 * PI);
    expectNear(t[0], 1.5, 1e-14);
    for (const [k, time] of t.entries()) expectNear(x[k], PI + time / 3, 1e-14);
    expectNear(left.at(-1), 0.7314717517, 1e-10);
    expectNear(right.at(-1), -0.064805085, 1e-10);
  });

  test('for the time, the place and the states of a merger', () => {
    // Ramps of slope 1 stay straight, and the shocks between them are at ¼ + ¾t and ¾ + ½t. They meet at t = 2.
    const initial = 'x < 0.25 ? x + 1 : x < 0.75 ? x : x - 0.5';
    const [first, second, merged] = prepare({ flux: 'burgers', initial, domain: [-3, 4] }).shockPaths(Math.E);
    expect([first.x[0], first.left[0], first.right[0]]).toEqual(
      [0.25, 1.25, 0.25].map((value) => expect.closeTo(value, 15)),
    );
    const rows = [
      [first, -1, 2.75, 1.75],
      [second, -1, 1.75, 1.25],
      [merged, 0, 2.75, 1.25],
    ];
    for (const [{ t, x, left, right }, k, before, after] of rows) {
      expectNear(t.at(k), 2, 2e-14);
      expectNear(x.at(k), 1.75, 2e-14);
      expectNear(left.at(k), before / 3, 1e-14);
      expectNear(right.at(k), after / 3, 1e-14);
    }
  });

  test('for probes', () => {
    const [hump, times] = [prepare(HUMP), scattered([0, 6], 200)];
    for (const x of [-1, 0.4, 0.999, 1.2]) {
      const [values, passed] = [hump.valuesOverTime(x, times), hump.throughput(x, times)];
      times.forEach((time, k) => {
        expectNear(values[k], humpAt(time).valueAt(x), 1e-14);
        expectNear(passed[k], humpAt(0).massTo(x) - humpAt(time).massTo(x), 1e-15);
      });
    }
    const place = hump.trajectory(0.5, [4])[0];
    expectNear(humpAt(4).massTo(place), HUMP_MASS / 2, 1e-13);
  });

  test.each([0.3, 7.7, 1000.1])('for a probe of a period that has moved, at t = %f', (time) => {
    const wave = prepare({
      flux: 'u*(1 - u)',
      initial: '0.2 + sin(2*pi*x)/10',
      domain: [0, 1],
      boundary: 'periodic',
    });
    for (const x of [0, 0.37, -4.2]) {
      // In the frame of the mean, which moves at 0.6, the wave is odd about a fan at ½.
      const turns = x - 0.6 * time - 0.5;
      const angle = 2 * PI * (turns - Math.round(turns));
      const rate = 0.4 * PI * time;
      const most = rate > 1 ? Math.acos(-1 / rate) : PI;
      const foot = bisect((a) => a + rate * sin(a) < angle, -most, most);
      const excess = -sin(foot) / 10;
      const potential = (1 + cos(foot)) / (20 * PI) - time * excess ** 2 + 0.2 * x - 0.16 * time;
      expectNear(wave.valuesOverTime(x, [time])[0], 0.2 + excess, 1e-14);
      expectNear(
        wave.throughput(x, [time])[0],
        (1 - cos(2 * PI * x)) / (20 * PI) + 0.2 * x - potential,
        1e-15 * (5 + time),
      );
    }
  });
});

const METHODS = [
  [{ method: 'spectral' }, 1e-13],
  [{ method: 'lax-hopf' }, 1e-5],
  [{ method: 's-sum-2', n: 2000 }, 1e-5],
  [{ method: 's-sum', n: 20_000 }, 2e-3],
  [{ method: 'front-tracking' }, 1e-4],
  [{ method: 'muscl', n: 1000 }, 3e-3],
];

describe.each(METHODS)('with %j', (options, tolerance) => {
  test.each([3, 40])('a raster of %i places has a row for each time, in the order given', (count) => {
    const [times, xs] = [[2, 0, 0.5], scattered([0.05, 0.9], count).reverse()];
    const out = new Float64Array(3 * count);
    expect(prepare(HUMP, options).raster(times, xs, out)).toBe(out);
    for (const [k, u] of out.entries())
      expectNear(u, humpAt(times[Math.floor(k / count)]).valueAt(xs[k % count]), tolerance);
  });

  test("a shock's path has its states", () => {
    const { t, left, right } = prepare(HUMP, options)
      .shockPaths(3)
      .find((path) => path.t.at(-1) === 3);
    expect([left.length, right.length]).toEqual([t.length, t.length]);
    for (const [k, time] of t.entries()) {
      if (time < 1.2) continue;
      expectNear(left[k], humpAt(time).left, 2 * tolerance);
      expectNear(right[k], 0, tolerance);
    }
  });

  test('travel times keep the mass behind each particle', () => {
    const starts = [1, 0, 0.3, 9.9, 11];
    const times = prepare(HUMP, { ...options, until: 10 }).travelTime(0.5, 0.8, starts);
    expect([...times.subarray(3)]).toEqual([Infinity, Infinity]);
    for (const [k, start] of starts.slice(0, 3).entries()) {
      const arrival = bisect((time) => humpAt(time).massTo(0.8) > humpAt(start).massTo(0.5), start, 10);
      expectNear(times[k], arrival - start, 10 * tolerance);
    }
  });
});

describe('travelTime on a road', () => {
  // A queue stands behind a light at x = 0, which turns green at t = 0. The road ahead is empty.
  const light = { flux: 'u*(1 - u)', initial: { edges: [-2, -1, 0, 5], values: [0, 1, 0] } };

  test.each([
    ['a car in the queue', -0.25, 0.5, 0, 1 + sqrt(3) / 2],
    ['a car ahead of it, running free', 1, 3, 0, 2],
    ['a car that starts late', -0.25, 0, 0.1, 0.9],
    ['a car that catches up with its tail', -1.5, 0, 0, 4],
    ['a car that would have to go back', 1, 0.5, 0, Infinity],
    ['no way at all', 1, 1, 2, 0],
  ])('of %s', (_, from, to, start, expected) => {
    for (const [method, tolerance] of [
      ['auto', 1e-11],
      ['front-tracking', 1e-4],
    ]) {
      const [found] = prepare(light, { until: 8, method }).travelTime(from, to, [start]);
      if (expected === Infinity) expect(found).toBe(expected);
      else expectNear(found, expected, tolerance);
    }
  });

  test('through a signal is exact for a triangular diagram', () => {
    // Cars come at the rate 0.2 and run at 1. The exit is shut until t = 10, and then lets them go at 0.5.
    const road = {
      flux: 'min(u, 1 - u)',
      initial: 0,
      domain: [0, 4],
      boundary: { left: 0.2, right: { edges: [0, 10, 99], values: [1, 0] } },
    };
    const starts = [1, 5, 9, 12];
    const times = prepare(road, { until: 30 }).travelTime(0, 4, starts);
    for (const [k, start] of starts.entries())
      expectNear(times[k], Math.max(4, 10 + 0.4 * start - start), 1e-13);
  });

  test('follows a coefficient, either way, and goes round a period', () => {
    const flow = (more) =>
      prepare({ flux: 'advection', initial: '2 + sin(2*pi*x)', domain: [0, 1], ...more }, { until: 9 });
    expectNear(flow({ coefficient: '1 + x' }).travelTime(0, 3, [0.5])[0], Math.log(4), 1e-13);
    expectNear(flow({ coefficient: '-1 - x' }).travelTime(1, 0, [0])[0], Math.log(2), 1e-13);
    expectNear(flow({ boundary: 'periodic' }).travelTime(0.2, 5.5, [1])[0], 5.3, 1e-13);
  });
});

test('a viscous law and point masses have rasters too', () => {
  const xs = scattered([0, 1], 9);
  const viscous = prepare({ ...HUMP, viscosity: 0.01 }, { tolerance: 1e-9 });
  for (const [k, u] of viscous.raster([0.7], xs).entries())
    expectNear(u, viscous.valuesOverTime(xs[k], [0.7])[0], 1e-7);
  const mass = prepare({ flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] } });
  expect([...mass.raster([0, 2], xs)]).toEqual([
    ...xs.map(() => 0),
    ...xs.map((x) => expect.closeTo(x / 2, 14)),
  ]);
  expect(mass.raster([], xs)).toHaveLength(0);
});

test.each([
  [(hump) => hump.travelTime(0, 1, [0]), 'invalid-input', /until is missing/],
  [(hump) => hump.travelTime(0, 1, [-1]), 'invalid-input', /starts\[0\]/],
  [(hump) => hump.raster([0, 1], [0, 1], new Float64Array(3)), 'invalid-input', /length 4/],
  [(hump) => hump.raster([1], [Number.NaN]), 'not-finite', /xs/],
  [
    (hump) => hump.raster(new Float64Array(1e5), new Float64Array(1e5)),
    'limit-exceeded',
    /times × the number of xs/,
  ],
])('%s is refused', (ask, code, message) => {
  expectError(() => ask(prepare(HUMP)), code, message);
});

test.each([
  [
    'a queue at its light',
    { flux: 'u*(1 - u)', initial: 'x < 0.5', domain: [0, 1], boundary: 'periodic' },
    0.5,
    0,
    1,
  ],
  ['a seam', { flux: 'burgers', initial: 'x < 0.5', domain: [0, 1], boundary: 'periodic' }, 0, 0, 0],
  [
    'a contact',
    { flux: '2*u', initial: 'sqrt(abs(x - 0.8))', domain: [-1, 1], boundary: 'periodic' },
    -1,
    2,
    sqrt(0.2),
  ],
  [
    'a standing shock',
    { flux: 'burgers', initial: 'sin(x)', domain: [-PI, PI], boundary: 'periodic' },
    PI,
    PI / 2,
    1,
  ],
  ['a fan that is not convex', { flux: 'u^3', initial: 'x < 0 ? 1 : -1', domain: [-1, 1] }, 0, 0, 1],
  [
    'such a fan at a seam',
    { flux: 'u^3', initial: 'x < 0 ? 1 : -1', domain: [-1, 1], boundary: 'periodic' },
    -1,
    0,
    -1,
  ],
])('a probe on the jump of %s has the limit from the left', (_, problem, x, time, state) => {
  const evolution = prepare(problem);
  expectNear(evolution.valuesOverTime(x, [time, 0.01])[0], state, 1e-14);
  expectNear(evolution.at(time).valueAt(x), state, 1e-14);
});

test.each(['line', 'periodic'])(
  'probes of fans, and of smooth data, under u³ on the %s agree with the whole answer',
  (boundary) => {
    for (const initial of ['sin(pi*x)', 'abs(x) < 0.5 ? 1 : -0.8']) {
      const evolution = prepare({ flux: 'u^3', initial, domain: [-1, 1], boundary }, { tolerance: 1e-13 });
      const [times, xs] = [[0, 0.02, 0.1], scattered([-1, 1], 20)];
      const rows = evolution.raster(times, xs);
      for (const [k, time] of times.entries()) {
        const passed = xs.map((x) => evolution.throughput(x, [time])[0]);
        for (const [j, x] of xs.entries()) {
          expectNear(evolution.valuesOverTime(x, [time])[0], evolution.at(time).valueAt(x), 1e-13);
          expectNear(rows[20 * k + j], evolution.at(time).valueAt(x), 1e-13);
          expectNear(
            passed[0] - passed[j],
            evolution.at(time).integral(xs[0], x) - evolution.at(0).integral(xs[0], x),
            1e-14,
          );
        }
        expectNear(
          evolution.throughput(xs[3] + 6, [time])[0],
          boundary === 'line' ? time * evolution.flux(evolution.at(0).valueAt(6)) : passed[3],
          1e-14,
        );
      }
    }
  },
);

test('on a road that stays empty, a car runs free', () => {
  const road = prepare({ flux: 'u*(1 - u)', initial: 0, domain: [0, 1] }, { until: 10 });
  expectNear(road.travelTime(0, 1, [0])[0], 1, 1e-14);
  expect([...road.travelTime(0, 1, [9.5]), ...road.travelTime(1, 0, [0])]).toEqual([Infinity, Infinity]);
});
