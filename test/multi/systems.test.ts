import { solveSystem } from 'shockfront/multi';
import { describe, expect, test } from 'vitest';
import { csvNumbers, sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';
import { gauss } from '../support/oracle';
import { volumesOfPair } from '../support/volumes';

const { sin, cos, sqrt, PI, abs } = Math;
const jump = (left, right) => ({ edges: [-1, 0, 1], values: [left, right] });
const expectPair = (found, expected, tolerance) => {
  for (const k of [0, 1]) expectNear(found[k], expected[k], tolerance);
};

describe("the draft's examples", () => {
  test('a rotational base function keeps its direction and its shape', () => {
    // r = √(x/3t), whose mass fixes the shock at t^(1/3).
    const solution = solveSystem(
      { model: 'rotational', initial: ['0.6*sqrt(x/3)*(x < 1)', '-0.8*sqrt(x/3)*(x < 1)'], domain: [0, 1.5] },
      7,
    );
    expectPair(solution.valueAt(1.5), [0.15, -0.2], 1e-6);
    for (const { shocks } of solution.components) {
      expect(shocks).toHaveLength(1);
      expectNear(shocks[0].x, 2, 1e-6);
    }
  });

  test('a reversal is a contact at speed 1, which trails a shock', () => {
    const reversal = solveSystem({ model: 'rotational', initial: [jump(1, -1), 0], domain: [-1, 1] }, 2);
    expect(reversal.components[0].shocks).toMatchObject([
      { kind: 'contact', x: 2, left: 1, right: -1, speed: 1 },
    ]);
    const turn = solveSystem({ model: 'rotational', initial: [jump(2, 0), jump(0, 1)] }, 1);
    for (const [x, pair] of [
      [-9, [2, 0]],
      [3.99, [2, 0]],
      [4.01, [0, 2]],
      [6.99, [0, 2]],
      [7.01, [0, 1]],
    ])
      expectPair(turn.valueAt(x), pair, 1e-12);
  });

  test.each([
    [3, 0, 3],
    [-1, 0, -1],
    [0.5, sqrt(1.5), 2],
    [-2, -2, 2],
    [1, 1, 2],
  ])('with c = %d, the ray of slope %d has the flux %d u²', (c, slope, factor) => {
    const side = Math.sign(factor);
    const ramp = `x*(0 < ${side}*x < 1)*${side}`;
    const solution = solveSystem(
      { model: 'planar', c, initial: [ramp, `${slope}*${ramp}`], domain: [-2, 2] },
      1,
      { tolerance: 1e-8 },
    );
    const age = 1 + 2 * abs(factor);
    expectPair(solution.valueAt(side * 1.5), [1.5 / age, (slope * 1.5) / age], 1e-8);
    expectNear(solution.components[0].shocks[0].x, side * sqrt(age), 1e-8);
    expect([solution.warnings, solution.errorEstimate <= 1e-8]).toEqual([[], true]);
  });
});

const planar = (c) => (u, v) => [c * u * u + v * v, 2 * u * v];
const bump = (x) => (x > 0 && x < 1 ? sin(PI * x) ** 2 : 0);
const CASES = {
  rotational: {
    model: 'rotational',
    flux: (u, v) => [u, v].map((w) => w * (u * u + v * v)),
    fastest: 3.1,
    initial: (x) => [cos, sin].map((turn) => (0.5 + bump(x) / 2) * turn(bump(x) + sin(2 * PI * x) * bump(x))),
  },
  'planar with c = 1': {
    model: 'planar',
    c: 1,
    flux: planar(1),
    fastest: 2.4,
    initial: (x) => [bump(x) / 2 + 0.1, (bump(x) * sin(2 * PI * x)) / 2],
  },
  'planar with c = 3': {
    model: 'planar',
    c: 3,
    flux: planar(3),
    fastest: 4,
    initial: (x) => [bump(x) / 2, 0.2 - bump(x) / 4],
    warnings: ['grid-fallback'],
  },
};

describe.each(Object.keys(CASES).flatMap((name) => ['line', 'periodic'].map((boundary) => [name, boundary])))(
  '%s, %s',
  (name, boundary) => {
    const { model, c, initial, warnings = [], ...law } = CASES[name];
    const isPeriodic = boundary === 'periodic';
    const domain = isPeriodic ? [0, 1] : [-1, 3];
    const problem = { model, c, initial: [0, 1].map((k) => (x) => initial(x)[k]), domain: [0, 1], boundary };
    const solution = solveSystem(problem, 0.5);

    test('keeps both components', () => {
      const start = (k) =>
        Array.from({ length: 400 }, (_, j) =>
          gauss(
            (x) => initial(x)[k],
            ...[j, j + 1].map((i) => domain[0] + ((domain[1] - domain[0]) * i) / 400),
          ),
        );
      expectPair(
        solution.integral(...domain),
        [0, 1].map((k) => start(k).reduce((a, b) => a + b)),
        1e-6,
      );
      expect(solution.warnings.map(({ code }) => code)).toEqual(warnings);
    });

    test('is what finite volumes converge to', () => {
      const errors = [100, 400, 1600].map((n) => {
        const { x, states, width } = volumesOfPair({ ...law, initial, domain, isPeriodic }, n, 0.5);
        return x.reduce(
          (sum, place, k) =>
            sum +
            width * solution.valueAt(place).reduce((own, value, j) => own + abs(value - states[k][j]), 0),
          0,
        );
      });
      for (const k of [1, 2]) expect(errors[k - 1] / errors[k]).toBeGreaterThan(2);
    });
  },
);

test('rotational data with vacuums and a change of sign keeps both components', () => {
  const solution = solveSystem(
    { model: 'rotational', initial: ['x*(abs(x) < 1)', '2 < x < 2.5'], domain: [-2, 3] },
    4,
  );
  expectPair(solution.integral(-Infinity, Infinity), [0, 0.5], 1e-5);
  expect(solveSystem({ model: 'rotational', initial: [0, 0], domain: [0, 1] }, 1).valueAt(0.5)).toEqual([
    0, 0,
  ]);
});

test.each([
  [{ model: 'planer' }, {}, 'invalid-input', /Did you mean "planar"/],
  [{ c: undefined }, {}, 'invalid-input', /c must be a number/],
  [{ model: 'rotational' }, {}, 'invalid-input', /only the planar model/],
  [{ initial: 'x' }, {}, 'invalid-input', /a pair/],
  [{}, { tolerance: 1e-6 }, 'method-unsuitable', /needs a grid.*Give n/],
  [{}, { n: 1e6 }, 'limit-exceeded', /steps on a grid/],
])('%j with %j is refused', (change, options, code, message) =>
  expectError(
    () => solveSystem({ model: 'planar', c: 3, initial: ['x', 1], domain: [0, 1], ...change }, 1, options),
    code,
    message,
  ),
);

test('the command solves a system from a problem file', () => {
  const box = sandbox({
    'p.json': JSON.stringify({ model: 'rotational', initial: [jump(1, 0), jump(0, 1)] }),
  });
  const { u, v } = JSON.parse(
    box.run('solve p.json --time 0.5 --json --plot p.svg --cells 4 --window -1,1 --out p.csv').stdout,
  );
  expect([u.shocks[0].x, v.shocks[0].x]).toEqual([0.5, 0.5]);
  expect(csvNumbers(box.read('p.csv')).slice(2)).toEqual([
    [0.25, 1, 0],
    [0.75, 0, 1],
  ]);
  expect(String(box.read('p.svg'))).toContain('v at t = 0.5');
});

test.each([1, 1.5, 2, 3])('at t = %d a hump keeps its direction up to the vacuum ahead of it', (time) => {
  const initial = [0, 5].map((start) => ({ x: [start, start + 1, start + 2], u: [0, 1, 0] }));
  const [u, v] = solveSystem({ model: 'rotational', initial }, time).components;
  expect([u.shocks.map(({ kind }) => kind), v.shocks.map(({ kind }) => kind)]).toEqual([
    ['shock'],
    ['shock'],
  ]);
  expectNear(v.shocks[0].x - u.shocks[0].x, 5, 1e-4);
  expect(v.integral(-1, 5)).toBe(0);
});

describe('a period of the rotational model', () => {
  const period = (initial) => ({ model: 'rotational', initial, domain: [0, 1], boundary: 'periodic' });
  const helix = period(['cos(2*pi*x)', 'sin(2*pi*x)']);

  test('meets its tolerance after many turns, or says that it cannot', () => {
    const [u] = solveSystem(helix, 100, { tolerance: 1e-5 }).components;
    const errors = Array.from({ length: 1000 }, (_, k) =>
      abs(u.valueAt(k / 1000) - cos((2 * PI * k) / 1000)),
    );
    expect(errors.reduce((sum, error) => sum + error) / 1000).toBeLessThan(1e-5);
    expectError(
      () => solveSystem(helix, 1e9, { tolerance: 1e-5 }),
      'tolerance-unreachable',
      /best that can be met/,
    );
  });

  test.each([0, 0.5])('lists a contact at its ends once, at t = %d', (time) => {
    const [u] = solveSystem(period(['x < 0.5', 'x >= 0.5']), time).components;
    expect(u.shocks.map(({ x }) => x)).toEqual([0, 0.5].map((x) => expect.closeTo(x, 9)));
  });
});

test.each([
  [['x < -1', 'x > 0'], [-2, 2], 'line'],
  [['(x>0)*(x<1)', '(x>2)*(x<3)'], [-1, 4], 'line'],
  [['(x>0)*cos(x)', '(x>0)*sin(x)'], [-1, 1], 'periodic'],
])('a fan that opens from a vacuum has no contact: %j', (initial, domain, boundary) => {
  const { components } = solveSystem({ model: 'rotational', initial, domain, boundary }, 0.1);
  expect(components.flatMap(({ shocks }) => shocks.filter(({ kind }) => kind === 'contact'))).toEqual([]);
});
