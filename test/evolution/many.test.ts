// Queries at the sizes where they take a quicker way.
import { execFileSync } from 'node:child_process';
import { prepare, riemann, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';
import { scattered } from '../support/points';

const BOX = { flux: 'burgers', initial: '0 < x < 1', domain: [-1, 3] };

function noise(count) {
  let state = 1;
  return Array.from({ length: count }, () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  });
}

describe('many characteristics', () => {
  test("end where the box's shock swallows them", () => {
    // The shock is at 1 + t/2 up to t = 2, and then at √(2t).
    const endOf = (foot) =>
      foot < 0 ? 4 : foot < 1 ? 2 * (1 - foot) : foot < 2 ? 2 * (foot - 1) : foot ** 2 / 2;
    for (const { t, x } of prepare(BOX).characteristics(4, 4000))
      expectNear(t[1], Math.min(4, endOf(x[0])), 2e-5);
  });

  test('end at every repeat of a shock that goes round a period', () => {
    const wave = prepare({
      flux: 'burgers',
      initial: '5+sin(x)',
      domain: [0, 2 * Math.PI],
      boundary: 'periodic',
    });
    // In a frame that moves at 5, the shock stands at π.
    for (const { t, x } of wave.characteristics(9, 3000))
      if ((Math.PI - x[0]) / Math.sin(x[0]) > 9) expect(t[1]).toBe(9);
      else expectNear(x[1] - 5 * t[1], Math.PI, 2e-6 * 2 * Math.PI);
  });

  test('fill a fan evenly', () => {
    const count = 3000;
    const speeds = prepare(BOX)
      .characteristics(1, count, { fans: true })
      .slice(count)
      .filter(({ t }) => t[1] === 1)
      .map(({ t, x }) => {
        expectNear(Math.hypot(t[0], x[0]), 0, 1e-9);
        return x[1];
      })
      .sort((p, q) => p - q);
    const gaps = [...speeds, 1].map((speed, k) => ((speed - (speeds[k - 1] ?? 0)) * count) / 4);
    expect(Math.min(...gaps.slice(1, -1))).toBeGreaterThan(1);
    expect(Math.max(...gaps)).toBeLessThan(4);
  });
});

describe('with hundreds of shocks from noisy samples', () => {
  const u = noise(600);
  const rough = prepare({ flux: 'burgers', initial: { x: u.map((_, k) => k / 599), u } });

  test('the paths pass through the shocks of the exact solution, with their states', () => {
    const paths = rough.shockPaths(0.5);
    for (const time of [0.004, 0.02, 0.11, 0.43]) {
      const listed = paths
        .filter(({ t }) => t[0] < time && time <= t.at(-1))
        .map((path) => {
          const k = path.t.findIndex((each) => each >= time);
          const share = (time - path.t[k - 1]) / (path.t[k] - path.t[k - 1]);
          return ['x', 'left', 'right'].map(
            (key) => path[key][k - 1] + share * (path[key][k] - path[key][k - 1]),
          );
        })
        .sort(([p], [q]) => p - q);
      const { shocks } = rough.at(time);
      expect(listed).toHaveLength(shocks.length);
      for (const [k, [x, left, right]] of listed.entries()) {
        // The mass that its miss moves is within the default tolerance.
        expectNear(x, shocks[k].x, 1e-6 / (left - right));
        expectNear(Math.hypot(left - shocks[k].left, right - shocks[k].right), 0, 3e-3);
      }
    }
  });

  test('a characteristic lasts for as long as the solution has its state', () => {
    const [start, curves] = [rough.at(0), rough.characteristics(0.5, 2000)];
    for (const time of [0.004, 0.05, 0.49]) {
      const later = rough.at(time);
      for (const { t, x } of curves.filter((curve) => Math.abs(curve.t[1] / time - 1) > 0.01)) {
        const state = start.valueAt(x[0]);
        expect(Math.abs(later.valueAt(x[0] + state * time) - state) < 1e-9).toBe(t[1] > time);
      }
    }
  });
});

describe.each(['wasm', 'ts'])('on %s', (backend) => {
  test('a fan through a long, rounded table has the states that Osher gives', () => {
    const u = Array.from({ length: 3001 }, (_, k) => k / 3000);
    const flux = { u, f: noise(3001).map((error, k) => u[k] * (1 - u[k]) + 2e-6 * error) };
    const osher = (speed) => {
      const values = u.map((state, k) => flux.f[k] - speed * state);
      return u[values.indexOf(Math.max(...values))];
    };
    // With n, the fronts are tracked. At an inlet, only the half of the fan that runs inward is made.
    const options = { backend, n: 100 };
    const whole = solve({ flux, initial: 'x<0', domain: [-2, 2] }, 1, options);
    const half = solve({ flux, initial: 0, domain: [0, 2], boundary: { left: 1 } }, 1, options);
    const fan = riemann(flux, 1, 0);
    expect(whole.shocks.length).toBeGreaterThan(200);
    for (const speed of scattered([-1.1, 1.1], 300)) {
      expect([whole.valueAt(speed), fan.valueAt(speed)]).toEqual([osher(speed), osher(speed)]);
      if (speed > 0) expect(half.valueAt(speed)).toBe(osher(speed));
    }
  });

  test.each([
    ['the line', {}],
    ['a period', { boundary: 'periodic' }],
    ['a bounded domain', { boundary: { left: 0.9, right: -0.8 } }],
    [
      'a period with interfaces',
      {
        boundary: 'periodic',
        interfaces: [
          { x: 0.5, flux: 'u^3/2', rule: 'viscous' },
          { x: 0.7, flux: 'u^3', rule: 'viscous' },
        ],
      },
    ],
  ])("front tracking's record at one place is that of the whole solution, on %s", (_, more) => {
    const problem = { flux: 'u^3', initial: '0.2+sin(2*pi*x)', domain: [0, 1], ...more };
    const evolution = prepare(problem, { backend, n: 80 });
    const [times, places] = [
      [0, ...scattered([0, 2], 12)],
      [0, 0.03, 0.5, 0.81, 1],
    ];
    const solutions = times.map(evolution.at);
    const whole = evolution.raster(times, places);
    const passed = places.map((x) => evolution.throughput(x, times));
    for (const [j, x] of places.entries()) {
      const values = evolution.valuesOverTime(x, times);
      for (const [k, solution] of solutions.entries()) {
        expectNear(values[k], whole[k * places.length + j], 1e-12);
        const gained = solution.integral(0, x) - solutions[0].integral(0, x);
        expectNear(passed[0][k] - passed[j][k], gained, more.interfaces ? 3e-3 : 1e-9);
      }
    }
  });
});

test.each([
  ['the line', {}],
  ['a period', { boundary: 'periodic' }],
  ['a bounded domain', { boundary: { left: 0 } }],
])("a record by 'characteristics' is right between its steps, on %s", (_, more) => {
  const damped = prepare({ ...BOX, source: '-u/4', ...more }, { method: 'characteristics', tolerance: 1e-8 });
  // On the clock τ, u e^(t/4) is the box without a source, and the mass that passes is ∫u²/2 dt.
  const clockOf = (time) => 4 * (1 - Math.exp(-time / 4));
  const times = scattered([0, 6], 400);
  for (const x of [0.6, 1.5, 2.2]) {
    const arrival = x < 1 ? 0 : x < 2 ? 2 * (x - 1) : x ** 2 / 2;
    const [values, passed] = [damped.valuesOverTime(x, times), damped.throughput(x, times)];
    for (const [k, time] of times.entries()) {
      const tau = clockOf(time);
      expectNear(values[k], tau < arrival ? 0 : Math.min(1, x / tau) * (1 - tau / 4), 1e-7);
      const inPlateau = (end) => (end - end ** 2 / 8) / 2;
      const inFan = (end) => (x ** 2 / 2) * (-1 / end - Math.log(end) / 4);
      const turn = Math.max(arrival, Math.min(x, tau));
      const exact = tau < arrival ? 0 : inPlateau(turn) - inPlateau(arrival) + inFan(tau) - inFan(turn);
      expectNear(passed[k], exact, 1e-7);
    }
  }
});

describe('a fan with no front, under a coefficient that oscillates', () => {
  const problem = { flux: 'u^0.6', initial: 'x<0', domain: [-1, 1], coefficient: '2+sin(x)' };

  test('is cut off where its tail is within the estimate', () => {
    const solution = solve(problem, 1, { tolerance: 1e-4 });
    const primitive = (x) =>
      (2 / Math.sqrt(3)) *
      (Math.atan((2 * Math.tan(x / 2) + 1) / Math.sqrt(3)) + Math.PI * Math.round(x / (2 * Math.PI)));
    const exactAt = (x) => Math.min(1, ((primitive(x) - primitive(0)) / 0.6) ** -2.5);
    let error = 0;
    for (let x = 0.01; x < 1e7; x *= 1.0002) error += 0.0002 * x * Math.abs(solution.valueAt(x) - exactAt(x));
    expect(solution.mesh.at(-1)).toBeLessThan(1e4);
    expect(error).toBeLessThan(solution.errorEstimate);
    expect(solution.errorEstimate).toBeLessThanOrEqual(1e-4);
  });

  test('is refused if nothing bounds the coefficient out there', () => {
    expectError(
      () => solve({ ...problem, coefficient: (x) => 2 + Math.sin(x) }, 1),
      'limit-exceeded',
      /coefficient would need more than 400,000 pieces/,
    );
  });
});

test('under a small heap, a query that is too large is refused before it starts, and a smaller one is answered', () => {
  const script = `
    import { prepare } from 'shockfront';
    let steps = 0;
    const options = { until: 2, onProgress: () => steps++ };
    const box = ${JSON.stringify(BOX)};
    const [plain, road] = [{}, { boundary: { left: 0 }, interfaces: [{ x: 2 }] }].map((more) => prepare({ ...box, ...more }, options));
    const falling = (count) => new Float64Array(count).map((_, k) => 1 - k / count);
    const results = [
      () => plain.characteristics(1, 5e6, { cut: false }),
      () => plain.characteristics(1, 3e5, { fans: true }),
      () => plain.raster(falling(1e4), falling(1e4)),
      () => plain.valuesOverTime(0, falling(5e6)),
      () => plain.travelTime(0, 1, falling(1e6)),
      () => road.travelTime(0, 1, falling(1e6)),
      () => road.trajectory(0, falling(5e6)),
      () => plain.characteristics(1, 4e4),
      () => road.travelTime(0.5, 0.6, falling(1e4).map((time) => 1.99 + time / 100)),
    ].map((ask) => {
      steps = 0;
      try {
        return ask().length;
      } catch (error) {
        return error.code + ' after ' + steps;
      }
    });
    console.log(JSON.stringify(results));`;
  const output = execFileSync(process.execPath, [
    '--max-old-space-size=64',
    '--input-type=module',
    '-e',
    script,
  ]);
  expect(JSON.parse(String(output))).toEqual([...Array(7).fill('limit-exceeded after 0'), 4e4, 1e4]);
});

test('curves that would bend into too many points are refused', () => {
  const bent = prepare({ ...BOX, initial: '1+x/9', coefficient: '2+sin(9*x)' });
  expectError(() => bent.characteristics(20, 1e4, { cut: false }), 'limit-exceeded', /number of points/);
});
