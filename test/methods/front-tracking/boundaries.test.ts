import { prepare, Solution, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../../support/cases';
import { expectError, expectNear } from '../../support/expectations';

const ROAD = { name: 'triangular', freeSpeed: 15, waveSpeed: 5, jamDensity: 0.16 };
const CAPACITY = 0.6;
const inlet = (flux, left, more = {}) => ({ flux, initial: 0, domain: [0, 1], boundary: { left }, ...more });
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe.each(BACKENDS)('on %s', (backend) => {
  test.each([
    1,
    '1',
    () => 1,
    { t: [0, 5], u: [1, 1] },
    { edges: [0, 1], values: [1], period: 1 },
    { flow: 0.5 },
  ])('an inlet of %o sends a shock at t/2', (left) => {
    const problem = inlet('burgers', left);
    expect(solve(problem, 1.5, { backend }).shocks).toEqual([
      { kind: 'shock', x: 0.75, left: 1, right: 0, speed: 0.5 },
    ]);
    const after = solve(problem, 2.5, { backend });
    expect([after.shocks, after.valueAt(0), after.valueAt(1), after.window]).toEqual([[], 1, 1, [0, 1]]);
  });

  test('Freundlich sorption, with x and t swapped', () => {
    const [K, a, c] = [2, 0.6, 0.5];
    const flux = `u + ${K}*u^${a}`;
    const { shocks } = solve({ flux, initial: c, domain: [0, 10], boundary: { left: 0 } }, 1, { backend });
    expectNear(shocks[0].x, 1 + K * c ** (a - 1), 1e-14);
    // Washing out gives a fan with no end, c = ((x/t − 1)/aK)^(1/(a − 1)).
    const washed = solve({ flux, initial: 0, domain: [0, 50], boundary: { left: c } }, 1, {
      backend,
      tolerance: 1e-7,
    });
    for (const x of [3, 10, 49]) expectNear(washed.valueAt(x), ((x - 1) / (a * K)) ** (1 / (a - 1)), 1e-7);
    expect(washed.shocks).toEqual([]);
  });

  test('a day of a 90-second signal keeps count of every car', () => {
    const [length, day] = [600, 86_400];
    const hours = Array.from({ length: 25 }, (_, hour) => 3600 * hour);
    const demand = hours.slice(1).map((_, hour) => 0.16 - 0.145 * Math.cos((Math.PI * hour) / 6));
    const boundary = {
      left: { flow: { edges: hours, values: demand } },
      right: { edges: [0, 45, 90], values: [0.16, 0], period: 90 },
    };
    const evolution = prepare({ flux: ROAD, initial: 0, domain: [0, length], boundary }, { backend });
    const seconds = Array.from({ length: day / 5 + 1 }, (_, k) => 5 * k);
    const arrived = (t) =>
      demand.reduce((sum, flow, hour) => sum + flow * Math.min(Math.max(t - 3600 * hour, 0), 3600), 0);
    // Newell: the cars that have left are those that could arrive, or the last count and what green lets pass.
    let departed = 0;
    const [entered, left] = [0, length].map((x) => evolution.throughput(x, seconds));
    seconds.forEach((t, k) => {
      if (k > 0 && (t - 5) % 90 >= 45) departed = Math.min(arrived(t - length / 15), departed + 5 * CAPACITY);
      expectNear(entered[k], arrived(t), 1e-7);
      expectNear(left[k], departed, 1e-7);
    });
    const end = evolution.at(day);
    expectNear(end.integral(0, length), arrived(day) - departed, 1e-7);
    expect(end.warnings).toEqual([]);
  });
});

describe('signals', () => {
  test('a rising inlet meets its tolerance', () => {
    // Under Burgers, u(0, t) = 1/(1 + t) gives u = (1 + x)/(1 + t).
    const problem = { flux: 'burgers', initial: '1 + x', domain: [0, 1] };
    const truth = solve({ flux: 'u', initial: { x: [0, 1], u: [0.25, 0.5] } }, 0);
    for (const left of ['1/(1 + t)', (t) => 1 / (1 + t), { flow: '0.5/(1 + t)^2' }]) {
      for (const tolerance of [1e-3, 1e-7]) {
        const solution = solve({ ...problem, boundary: { left } }, 3, { tolerance });
        expect(solution.distance(truth)).toBeLessThanOrEqual(solution.errorEstimate);
        expect(solution.errorEstimate).toBeLessThanOrEqual(tolerance);
        expect([solution.shocks, solution.warnings]).toEqual([[], []]);
      }
    }
  });

  test('only the waves that enter count', () => {
    const problem = { flux: 'burgers', initial: 1, domain: [0, 1] };
    const at = (boundary) => solve({ ...problem, boundary }, 0.5);
    expect([at({ right: 0 }).valueAt(1), at({ right: -1 }).valueAt(1), at({}).valueAt(0)]).toEqual([1, 1, 1]);
    expect(at({ right: -3 }).shocks).toEqual([{ kind: 'shock', x: 0.5, left: 1, right: -3, speed: -1 }]);
    // Half of this fan would leave.
    for (const x of [0, 0.2]) expectNear(at({ left: -1 }).valueAt(x), 2 * x, 1e-12);
  });

  test('a signal as a formula, a function and a table give one answer', () => {
    const problem = (right) => ({
      flux: ROAD,
      initial: 0.01,
      domain: [0, 300],
      boundary: { left: 0.01, right },
    });
    const table = solve(problem({ edges: [0, 30, 90], values: [0.16, 0], period: 90 }), 3635);
    expect(table.shocks).toHaveLength(2);
    for (const right of ['t % 90 < 30 ? 0.16 : 0', (t) => (t % 90 < 30 ? 0.16 : 0)])
      expect(solve(problem(right), 3635).distance(table)).toBeLessThan(1e-9);
  });

  test('a coefficient scales the speed of what enters, from either side', () => {
    // With a = 1 + x, a shock at speed ½ in y = ln(1 + x).
    const { shocks } = solve(inlet('burgers', 1, { coefficient: '1 + x' }), 1);
    expectNear(shocks[0].x, Math.exp(0.5) - 1, 1e-12);
    expectNear(shocks[0].speed, Math.exp(0.5) / 2, 1e-12);
    const mirrored = solve(
      { flux: 'burgers', initial: 0, domain: [0, 1], coefficient: -1, boundary: { right: { flow: 0.5 } } },
      1,
    );
    expectNear(mirrored.shocks[0].x, 0.5, 1e-12);
    expectNear(mirrored.valueAt(1), 1, 1e-12);
  });
});

describe('history', () => {
  const red = {
    flux: ROAD,
    initial: 0.02,
    domain: [0, 300],
    boundary: { left: 0.02, right: { edges: [0, 10, 40, 500], values: [0, 0.16, 0] } },
  };

  test('a car stops in the queue, leaves at green, and is then gone', () => {
    // The 6 cars ahead of it: 3 pass before red, and 3 queue at the jam density.
    const stop = 300 - 3 / 0.16;
    const path = prepare(red).trajectory(0, [10, 30, 40 + (300 - stop) / 5 + 1, 60]);
    [150, stop, stop + 15].forEach((x, k) => void expectNear(path[k], x, 1e-9));
    expect(path[3]).toBeNaN();
    expectNear(prepare(red).trajectory(0, [110], { start: 100 })[0], 150, 1e-9);
  });

  test("the queue's tail starts at red and meets the wave from green", () => {
    const evolution = prepare(red);
    expect(evolution.breakingTime).toBe(10);
    const [tail] = evolution.shockPaths(100);
    const speed = 0.3 / 0.14;
    const meeting = (5 * 40 - speed * 10) / (5 - speed);
    [10, meeting, 300, 300 - 5 * (meeting - 40)].forEach(
      (value, k) => void expectNear([...tail.t, ...tail.x][k], value, 1e-9),
    );
  });

  test('characteristics end at a wall', () => {
    const [line] = prepare({ flux: 'burgers', initial: 2, domain: [0, 1], boundary: {} }).characteristics(
      5,
      1,
    );
    expect([...line.t, ...line.x]).toEqual([0, 0.25, 0.5, 1]);
  });
});

describe('a flow', () => {
  const road = (boundary, initial = 0) => ({ flux: ROAD, initial, domain: [0, 300], boundary });

  test('above the capacity is turned away, with a warning', () => {
    const evolution = prepare(road({ left: { flow: 1 } }));
    expectNear(evolution.throughput(0, [100])[0], 100 * CAPACITY, 1e-10);
    expect(codes(evolution.at(100))).toEqual(['boundary-blocked']);
    expect(evolution.at(100).warnings[0].message).toMatch(
      /boundary\.left\.flow is above the flux's capacity: by t = 100, 40 of its total of 100/,
    );
  });

  test('is turned away once a queue reaches the inlet, and not before', () => {
    const evolution = prepare(road({ left: { flow: 0.3 }, right: 0.16 }));
    expect(codes(evolution.at(159))).toEqual([]);
    expect(codes(evolution.at(200))).toEqual(['boundary-blocked']);
    expectNear(evolution.throughput(0, [200])[0], 300 * 0.16, 1e-10);
  });

  test('at the right end is a metered exit', () => {
    const solution = solve(road({ left: 0.04, right: { flow: 0.2 } }, 0.04), 10);
    expectNear(solution.valueAt(300), 0.12, 1e-15);
  });

  test('that does not determine a state is an error', () => {
    expectError(
      () => solve(inlet('u^3 - u', { flow: 0.1 }), 1),
      'invalid-input',
      /does not determine a state: both/,
    );
    expectError(() => solve(inlet('-u', { flow: 1 }), 1), 'invalid-input', /no state sends its waves/);
    expectError(() => solve(road({ left: { flow: -1 } }), 1), 'out-of-range', /at least 0/);
  });
});

describe('bad input', () => {
  test.each([
    [{ t: [0, 1], u: [1, 1] }, 'out-of-range', /boundary\.left ends at t = 1, before the time 2/],
    [{ t: [1, 3], u: [1, 1] }, 'out-of-range', /starts at t = 1/],
    [{ t: [0, 3, 2], u: [1, 1, 1] }, 'invalid-input', /boundary\.left\.t/],
    [{ edges: [0, 1], values: [1], period: 2 }, 'invalid-input', /period/],
    ['1/(1 - t)^0.5', 'not-finite', /boundary\.left is .* at t = /],
    ['x', 'invalid-formula', /boundary\.left/],
    [2, 'out-of-range', /boundary\.left reaches 2/],
    [null, 'invalid-input', /boundary\.left must be "open"/],
  ])('the signal %j', (left, code, message) => {
    const flux = typeof left === 'number' ? 'greenshields' : 'burgers';
    expectError(() => solve(inlet(flux, left), 2), code, message);
    expectError(() => prepare(inlet(flux, left), { until: 2 }), code, message);
  });

  test('a place outside the domain, also after saving', () => {
    const problem = inlet('burgers', 1);
    const solution = Solution.fromData(solve(problem, 1).toData());
    for (const query of [
      () => solution.valueAt(1.1),
      () => solution.sample([0, -1]),
      () => solution.integral(0, 2),
      () => solution.cellAverages([0, 2]),
      () => prepare(problem).throughput(2, [1]),
      () => prepare(problem).trajectory(-1, [1]),
    ])
      expectError(query, 'out-of-range', /outside the bounded domain/);
  });

  test('a method that has no boundaries', () => {
    expectError(
      () => solve(inlet('burgers', 1), 1, { method: 'lax-hopf' }),
      'method-unsuitable',
      /front-tracking/,
    );
    expectError(
      () => solve(inlet('burgers', 1, { viscosity: 0.1 }), 1, { method: 'cole-hopf' }),
      'method-unsuitable',
      /boundaries/,
    );
  });
});
