// Features of 2-D formulas that are far narrower than a streamline's steps. Every answer is a closed form.
import { solve2d } from 'shockfront/multi';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

const { sqrt, exp, cos, sin, PI } = Math;
const UNIT = [
  [0, 1],
  [0, 1],
];
const carry = (change, time = 0.25, n = 20) =>
  solve2d({ flux: 'advection', initial: 'y', domain: UNIT, velocity: [1, 0], ...change }, time, { n });
const bell = (s, width) => `exp(-((${s})/${width})^2)`;
const SPOT = 'hypot(x - 0.31371, y - 0.62193)';

describe.each([1e-4, 1e-6, 1e-8])('a feature of width %d', (width) => {
  // With a = 1, a parcel crosses the jet in the time of its width, and is moved by ∫b dx = 0.1.
  test.each([
    ['smooth', { velocity: [1, `${0.1 / sqrt(PI) / width}*${bell('x - 0.4137', width)}`] }],
    ['sharp', { velocity: [1, `${0.05 / width}*(abs(x - 0.4137) < ${width})`] }],
    ['stream function', { streamFunction: `y - 0.05*tanh((x - 0.4137)/${width})` }],
    ['kinked stream function', { streamFunction: `y - 0.05*clamp((x - 0.4137)/${width}, -1, 1)` }],
  ])('a %s jet moves what crosses it', (_, flow) => {
    const solution = carry({ velocity: undefined, ...flow });
    expectNear(solution.valueAt(0.6, 0.7), 0.6, 1e-4);
    expectNear(solution.valueAt(0.9, 0.7), 0.7, 1e-9);
    expectNear(solution.raster.u[14 * 20 + 11], 0.725 - 0.1, 1e-3);
  });

  test('a slanting jet moves what crosses it', () => {
    const solution = carry(
      { velocity: undefined, streamFunction: `y - 0.05*tanh((x + 0.5*y - 0.7137)/${width})` },
      0.4,
    );
    expectNear(solution.valueAt(0.6, 0.7), 0.6, 1e-4);
  });

  test.each([
    ['slow band', `1 - 0.999*${bell('x - 0.4137', width)}`],
    ['fast band', `1 + 100*${bell('x - 0.4137', width)}`],
    ['slow band between jumps', `abs(x - 0.4137) < ${width} ? 0.001 : 1`],
    ['fast band between jumps', `abs(x - 0.4137) < ${width} ? 100 : 1`],
  ])('a %s across the flow has a divergence', (_, a) =>
    expectError(
      () => carry({ velocity: [a, 0] }),
      'invalid-input',
      /divergence-free.*\(x, y\) = \(0\.41[34]/,
    ),
  );

  test('a source that no streamline meets is refused', () =>
    expectError(
      () => carry({ velocity: [`1 + ${bell(SPOT, width)}`, 0] }),
      'invalid-input',
      /divergence is .* at \(x, y\) = \(0\.31[34]\d*, 0\.62[12]/,
    ));

  test('a peak of the data is carried', () => {
    const solution = carry({ initial: `y + ${bell('x + y - 0.9137', width)}` }, 0.2531, 100);
    for (const s of [0, 1, -2])
      expectNear(solution.valueAt(0.6668 + s * width, 0.5), 0.5 + exp(-s * s), 2e-3);
  });

  test('a spot of the data is carried', () => {
    const solution = carry({ initial: `${SPOT} < ${width}` }, 0.2531);
    expect([-1.01, -0.99, 0.99, 1.01].map((s) => solution.valueAt(0.56681 + s * width, 0.62193))).toEqual([
      0, 1, 1, 0,
    ]);
  });

  test("a pulse spreads into Burgers' triangle", () => {
    // The fan starts at the left edge, and the shock is √(2 × mass × t) = 8 widths beyond it.
    const [edge, time] = [0.2137 - width, 16 * width];
    const solution = carry({ flux: 'burgers', initial: `abs(x - 0.2137) < ${width}` }, time, 100);
    expectNear(solution.valueAt(edge + 7.9 * width, 0.5), 7.9 / 16, 1e-3);
    expect(solution.valueAt(edge + 8.1 * width, 0.5)).toBe(0);
  });

  test('a pulse of the inflow is carried', () => {
    const solution = carry({ initial: 0, inflow: `abs(t - 0.1*y) < ${width}` });
    expect([0, 2].map((s) => solution.valueAt(0.2 + s * width, 0.5))).toEqual([1, 0]);
  });

  test("a peak beyond the flux's states is refused", () =>
    expectError(
      () => carry({ flux: 'greenshields', initial: `0.5 + ${bell(SPOT, width)}` }),
      'out-of-range',
      /initial reaches 1\.[45]/,
    ));

  test.each([
    [{ initial: `sqrt(${SPOT} - ${width})` }, 'initial'],
    [{ initial: `(x^2 + y^2 < 0.25)*sqrt(0.25 - x^2 - y^2) + sqrt(${SPOT} - ${width})` }, 'initial'],
    [{ velocity: [`1 + 0*sqrt(${SPOT} - ${width})`, 0] }, 'velocity'],
  ])('%j is NaN at the place that is reported', (change, name) => {
    let message = '';
    try {
      carry(change);
    } catch (error) {
      message = error.message;
    }
    const [, found, x, y] = message.match(/^(\w+) is NaN at \(x, y\) = \((.+?), (.+?)\)/) ?? [];
    expect(found, message).toBe(name);
    expect(Math.hypot(Number(x) - 0.31371, Number(y) - 0.62193)).toBeLessThan(width);
  });
});

test('a thin sector turns with a rotation', () => {
  const problem = {
    initial: 'x > 0 && abs(y - 0.3*x) < 1e-4',
    velocity: ['-y', 'x'],
    domain: [
      [-1, 1],
      [-1, 1],
    ],
  };
  const solution = carry(problem, 1, 100);
  const at = (angle) => solution.valueAt(0.5 * cos(angle), 0.5 * sin(angle));
  expect([0, 0.0004].map((off) => at(1 + Math.atan(0.3) + off))).toEqual([1, 0]);
});

test.each([
  [{ initial: `1/${SPOT}` }, /initial is unbounded near \(x, y\) = \(0\.3137, 0\.6219\)/],
  [{ initial: `log(${SPOT})` }, /initial is unbounded near \(x, y\) = \(0\.3137, 0\.6219\)/],
  [{ initial: '1e-9/(y - pi/7)' }, /initial is unbounded near .*, 0\.4488\)/],
  [{ velocity: ['1 + 1e-9/(y - pi/7)^2', 0] }, /velocity is unbounded along a curve .*, 0\.4488\)/],
])('the pole of %j is reported with its place', (change, message) =>
  expectError(() => carry(change), 'not-finite', message),
);

test.each([
  ['sin(x - 0.5)/(x - 0.5)', (x) => sin(x - 0.5) / (x - 0.5)],
  ['(exp(x - 0.5) - 1 - (x - 0.5))/(x - 0.5)^2', (x) => (exp(x - 0.5) - 0.5 - x) / (x - 0.5) ** 2],
  ['(x - 0.5)/hypot(x - 0.5, y - 0.5)', (x) => (x - 0.5) / Math.hypot(x - 0.5, 0.1)],
  ['(x^2 + y^2 < 0.49)*sqrt(0.49 - x^2 - y^2)', (x) => sqrt(0.33 - x * x)],
])('%s is bounded, and is carried', (initial, exact) =>
  expectNear(carry({ initial }, 0.25, 100).valueAt(0.6, 0.4), exact(0.35), 1e-4),
);

test('a velocity may be a mask times a root', () => {
  const solution = carry({ initial: 'x', velocity: ['(y < 0.5)*sqrt(0.5 - y)', 0] });
  expectNear(solution.valueAt(0.6, 0.25), 0.6 - 0.25 * 0.5, 1e-9);
  expect(solution.valueAt(0.6, 0.75)).toBe(0.6);
});

test('a well with a tiny core is still a well', () => {
  const square = '((x - 0.5)^2 + (y - 0.5)^2 + 1e-14)';
  const solution = carry(
    { initial: 0, inflow: 1, velocity: [`(x - 0.5)/${square}`, `(y - 0.5)/${square}`] },
    0.02,
  );
  expect([0.69, 0.71].map((x) => solution.valueAt(x, 0.5))).toEqual([1, 0]);
});

test('a streamline may run along a slanting jump', () =>
  expectNear(
    carry({ initial: 'x', velocity: ['x <= y ? 1 : 2', 'x <= y ? 1 : 2'] }).valueAt(0.6, 0.6),
    0.35,
    1e-9,
  ));

test('formulas too wild to enclose are sampled', () => {
  expectNear(carry({ initial: 'sin(1/(x - 0.1037))' }, 0.25, 100).valueAt(0.9, 0.5), sin(1 / 0.5463), 1e-3);
  const wavy = carry({ initial: 'x', velocity: [1, '1e-3*sin(1/(x - 0.1037))'] });
  expectNear(wavy.valueAt(0.9, 0.5), 0.65, 1e-6);
});
