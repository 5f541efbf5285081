// What is proved about whole formulas, against features that are planted or known in closed form.
import fc from 'fast-check';
import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { NotFinite } from '../../src/core/errors';
import { Enclosure } from '../../src/enclosure/enclosure';
import { limitAt } from '../../src/enclosure/limits';
import { turningPlaces } from '../../src/enclosure/signs';
import { proveStructure } from '../../src/enclosure/structure';
import { differentiate } from '../../src/formula/differentiate';
import { holds } from '../support/random';
import { evaluator, parse } from './support';

const { PI, SQRT2 } = Math;
const places = fc.noBias(fc.integer({ min: 1, max: 999_999 })).map((k) => (k / 1e6) ** 1.1);
const widths = fc.noBias(fc.integer({ min: 30, max: 90 })).map((k) => 10 ** (-k / 10));
const expectWithin = (found, wanted, tolerance) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance);

/** Also checks that the panels tile the domain, and that they and the range hold the formula's values. */
function proved(source, domain) {
  const structure = proveStructure(parse(source), domain);
  expect(structure, source).toBeDefined();
  const { panels, breaks, range, unseen } = structure;
  const f = evaluator(parse(source));
  expect([panels[0].from, ...panels.map(({ to }) => to)]).toEqual([
    ...panels.map(({ from }) => from),
    domain[1],
  ]);
  expect(panels[0].from).toBe(domain[0]);
  const [low, high] = range.bounds;
  expect(high - low).toBeLessThan(Infinity);
  // The bounds leave out the evaluator's round-off, which is up to 1e-8 beside a removable singularity.
  const slack = (breaks.some(({ isRemovable }) => isRemovable) ? 1e-7 : 1e-13) * Math.max(-low, high);
  // A bracket is some ulps wide, so its size goes with the domain's distance from 0.
  expect(unseen).toBeLessThanOrEqual(1e-10 * Math.max(-domain[0], domain[1]) * (Math.max(-low, high) || 1));
  for (const { from, to, spread } of panels) {
    const values = [0.01, 0.2, 0.4, 0.6, 0.8, 0.99]
      .map((share) => from + share * (to - from))
      .filter((x) => !breaks.some(({ bracket }) => bracket[0] <= x && x <= bracket[1]))
      .map((x) => f(x));
    const [least, most] = [Math.min(...values), Math.max(...values)];
    if (!(least >= low - slack && most <= high + slack && most - least <= spread))
      throw new Error(
        `${source} takes ${least} to ${most} on ${from} to ${to}, in a range of ${low} to ${high}`,
      );
  }
  return structure;
}

function failureOf(source, domain) {
  try {
    return proveStructure(parse(source), domain);
  } catch (error) {
    return error;
  }
}

describe('planted features', () => {
  test('a jump is placed to round-off, with both its limits', () => {
    const steps = [
      '(x > C)',
      '(x >= C)',
      'heaviside(x - C)',
      '(exp(x) > exp(C))',
      '(1 + abs(x - C)/(x - C))/2',
    ];
    const hidden = [
      '(1/(x - C) > 0)',
      '(atan(1/(x - C))/pi + 0.5)*1',
      'floor(x - C + 1)',
      '(x^3 < C^3 ? 0 : 1)',
    ];
    holds(
      [places, widths, fc.constantFrom(...steps, ...hidden)],
      (c, height, step) => {
        const { breaks } = proved(`sin(x) + ${height}*${step.replaceAll('C', c)}`, [0, 1]);
        expect(breaks).toHaveLength(1);
        expectWithin(breaks[0].x, c, 1e-14);
        expectWithin(Math.abs(breaks[0].right - breaks[0].left), height, 1e-13);
      },
      100,
    );
  });

  test('a kink or a cusp is placed to round-off', () => {
    const kinks = [
      'abs(x - C)',
      'max(x, C)',
      'min(x^2, C^2)',
      'sqrt(abs(x - C))',
      'cbrt(x - C)',
      'sqrt((x - C)^2)',
    ];
    holds(
      [places, fc.constantFrom(...kinks, '(x < C ? 1 : 1 + x - C)')],
      (c, kink) => {
        const { breaks } = proved(`cos(3*x) + ${kink.replaceAll('C', c)}`, [0, 1]);
        expect(breaks).toHaveLength(1);
        expectWithin(breaks[0].x, c, 1e-14);
      },
      60,
    );
  });

  test('a spike is in the range, and has panels of its own width', () => {
    const spikes = ['exp(-Z^2)', 'sech(Z)^2', '1/(1 + Z^2)', 'max(0, 1 - abs(Z))', '(abs(Z) < 1)'];
    holds(
      [places, widths, fc.constantFrom(...spikes)],
      (c, width, spike) => {
        const { range, panels } = proved(
          `sin(5*x) + 3*${spike.replace('Z', `((x - ${c})/${width})`)}`,
          [-1, 2],
        );
        // A tent's tip may lie an ulp from where it is read, and its slope is 3/width.
        expect(range.taken[1]).toBeGreaterThan(Math.sin(5 * c) + 3 - 1e-12 - 1e-14 / width);
        const { from, to } = panels.find((panel) => panel.to > c);
        expect(to - from).toBeLessThan(4 * width);
      },
      60,
    );
  });

  test.each([
    '1/(x - C)',
    '1/(x - C)^2',
    'log(abs(x - C))',
    '1/sqrt(abs(x - C))',
    '1/(x^2 - C)',
    'abs(x - C)^-0.1',
  ])('%s is refused at its pole', (pole) => {
    holds(
      [places],
      (c) => {
        const error = failureOf(`cos(x) + ${pole.replace('C', c)}`, [0, 1]);
        expect(error).toBeInstanceOf(NotFinite);
        expectWithin(error.place, pole.includes('x^2') ? Math.sqrt(c) : c, 1e-13);
      },
      15,
    );
  });

  test('an interval of NaN is refused, with a place inside it', () => {
    holds(
      [places, widths],
      (c, width) => {
        const error = failureOf(`sqrt(abs(x - ${c}) - ${width})`, [-1, 2]);
        expect(error).toBeInstanceOf(NotFinite);
        expect(error.value).toBeNaN();
        expectWithin(error.place, c, width);
      },
      40,
    );
  });
});

test.each([
  ['tan(x)', [0, 2], PI / 2],
  ['1/sin(x)^2', [1, 4], PI],
  ['1/(x^2 - 2)^2', [0, 2], SQRT2],
  ['log(abs(cos(x)))', [0, 2], PI / 2],
  ['log(x)', [0, 1], 0],
  ['sin(x)/x^2', [-1, 2], 0],
  ['(1 - cos(x))/x^3', [-1, 2], 0],
  ['log(abs(log(abs(x))))', [-0.5, 0.4], 0],
  ['exp(1/x)', [-1, 0.001], 0, 1e-3],
  ['atanh(x)', [0, 1], 1],
  // Expanded, a double root is known only to the square root of round-off.
  ['1/(x^2 - 0.6*x + 0.09)', [0, 1], 0.3, 1e-7],
  ['1/(1 - sin(x))', [0, 3], PI / 2, 1e-7],
])('%s on %j is refused at %d', (source, domain, place, tolerance = 1e-14) => {
  const error = failureOf(source, domain);
  expect(error).toBeInstanceOf(NotFinite);
  expectWithin(error.place, place, tolerance);
});

test.each([
  ['sin(x)/x', [-1, 2], 0, 1, 1],
  ['sin(x)/x', [0, 2], 0, 1, 1],
  ['x*log(x)', [0, 2], 0, 0, 0],
  ['x*log(x)*exp(-x^2)', [0, 100], 0, 0, 0],
  ['(x - sin(x))/x^3', [-1, 2], 0, 1 / 6, 1 / 6],
  ['x^2*log(abs(x))', [-1, 2], 0, 0, 0],
  ['sqrt(x)*log(x)', [0, 2], 0, 0, 0],
  ['(1 - cos(x))/x^2', [-1, 2], 0, 0.5, 0.5],
  ['(exp(x) - 1)/x', [-1, 2], 0, 1, 1],
  ['x/(exp(x) - 1)', [-1, 2], 0, 1, 1],
  ['log(1 + x)/x', [-0.5, 2], 0, 1, 1],
  ['(x^2 - 1)/(x - 1)', [0, 3], 1, 2, 2],
  ['sin(x - 0.3)/(x - 0.3)', [0, 1], 0.3, 1, 1],
  ['sin(pi*x)/(1 - x)', [0, 3], 1, PI, PI],
  ['abs(x)/x', [-1, 2], 0, -1, 1],
  ['atan(1/x)', [-1, 2], 0, -PI / 2, PI / 2],
  ['1/x > 0', [-1, 2], 0, 0, 1],
  ['max(-1, min(1, 1/x))', [-0.5, 0.7], 0, -1, 1],
  ['exp(-1/x^2)', [-1, 2], 0, 0, 0],
  ['x^x', [0, 2], 0, 1, 1],
])('%s on %j has its limits at %d', (source, domain, x, left, right) => {
  const found = proved(source, domain).breaks.find((it) => Math.abs(it.x - x) < 1e-14);
  // Cancellation leaves half the digits.
  expectWithin(found.left, left, 1e-7);
  expectWithin(found.right, right, 1e-7);
});

test('a limit is found whatever the domain', () => {
  const cancelling = fc.constantFrom(
    ['(1 - cos(x))/x^2', 0.5],
    ['(exp(x) - 1)/x', 1],
    ['(exp(x) - 1 - x)/x^2', 0.5],
  );
  holds(
    [cancelling, places, places],
    ([source, limit], a, b) => {
      const [{ left, right }] = proveStructure(parse(source), [-0.1 - 5 * a, 0.1 + 5 * b]).breaks;
      // Round-off of ε/x² meets a change of x/6 at an error of 1e-5.
      for (const found of [left, right]) expectWithin(found, limit, source.includes('- x') ? 2e-5 : 1e-7);
    },
    20,
  );
});

test('the error of putting a limit in place of the formula is counted as unseen', () => {
  const { breaks, unseen } = proveStructure(parse('(1 - cos(x))/x^2'), [-1, 2]);
  const [from, to] = breaks[0].bracket;
  // The formula is 1/2 − x²/24 there.
  const distance = (x, limit) => Math.abs((limit - 0.5) * x + x ** 3 / 72);
  expect(unseen).toBeGreaterThan(distance(from, breaks[0].left) + distance(to, breaks[0].right));
});

test('a limit is one-sided, and a pole or an oscillation has none', () => {
  const limit = (source, toward) => limitAt(new Enclosure(parse(source)), 0, toward)?.value;
  expect([limit('exp(1/x)', -1), limit('exp(1/x)', 1)]).toEqual([0, undefined]);
  expect([limit('sqrt(x)/x', 1), limit('sqrt(x)', -1), limit('sin(1/x)', 1)]).toEqual(
    Array(3).fill(undefined),
  );
});

const SAWTOOTH = Array.from({ length: 200 }, (_, k) => `sin(${k + 1}*x)/${k + 1}`).join(' + ');
const BOXES = Array.from({ length: 100 }, (_, k) => `(${k} < x < ${k}.5)*${k % 7}`).join(' + ');

/** Each has its domain, its range where that is known, and the number of its breaks. */
test.each([
  ['exp(-x^2)', [-100, 100], [0, 1], 0],
  ['x*exp(-x^2/2)', [-1e4, 1e4], [-Math.exp(-0.5), Math.exp(-0.5)], 0],
  ['1 + abs(x - 3)*exp(-10*x^2)', [-5, 5]],
  ['1 + (x > 3)*exp(-10*x^2) + exp(-x^2*9)', [-5, 5], [1, 2]],
  ['sqrt(exp(-x^2))', [-40, 40], [0, 1]],
  ['exp(-x^2)^1.5', [-40, 40], [0, 1]],
  ['abs(x*exp(-x^2))', [-40, 40], [0, Math.exp(-0.5) / SQRT2]],
  ['max(exp(-(x - 1)^2), exp(-(x + 1)^2))', [-40, 40], [0, 1]],
  ['max(0, exp(-x^2)*sin(x))', [-40, 40]],
  ['exp(-abs(x))', [-1000, 1000], [0, 1], 1],
  ['exp(-x^20)', [-3, 3], [0, 1], 0],
  ['exp(x)/(1 + exp(x))', [-700, 700], [0, 1], 0],
  ['1/(1 + exp(-x/1e-6))', [-1, 2], [0, 1], 0],
  ['log(1 + exp(x))', [-700, 700], [0, 700], 0],
  ['log(cosh(x))', [-600, 600], [0, 600 - Math.LN2], 0],
  ['sech(x)^2', [-1000, 1000], [0, 1], 0],
  ['1/cosh(50*x)^2', [-20, 20], [0, 1], 0],
  ['1 - tanh(x)^2', [-50, 50], [0, 1], 0],
  ['tanh(x/1e-8)', [-1, 2], [-1, 1], 0],
  ['abs(tanh(20*x))', [-3, 3], [0, 1], 1],
  ['max(0, tanh(20*x))', [-3, 3], [0, 1], 1],
  ['min(1, 0.5 + 0.5*tanh(20*x))', [-3, 3], [0, 1]],
  ['erfc(100*x)', [-1, 2], [0, 2], 0],
  ['atan(1e6*x)', [-1, 1], [-Math.atan(1e6), Math.atan(1e6)], 0],
  ['(abs(x) < 1)*exp(-1/(1 - x^2))', [-2, 3], [0, 1 / Math.E], 2],
  ['x^2 < 1 ? exp(1/(x^2 - 1)) : 0', [-2, 3], [0, 1 / Math.E], 2],
  ['exp(-1/max(0, 1 - x^2))', [-2, 3], [0, 1 / Math.E], 2],
  ['exp(-1/(1 - x^2))', [-1, 1], [0, 1 / Math.E]],
  ['(x > 0)*exp(-1/x)', [-1, 1], [0, 1 / Math.E], 1],
  ['min(1, 1/abs(x))', [-2, 4], [0.25, 1]],
  ['sqrt(max(0, 1 - x^2))', [-2, 3], [0, 1], 2],
  ['(abs(x) < 1)*sqrt(1 - x^2)', [-2, 3], [0, 1], 2],
  ['(abs(x - 0.3) <= 0.1)*sqrt(0.01 - (x - 0.3)^2)', [0, 1], [0, 0.1], 2],
  ['sqrt(1 - x^2)', [-1, 1], [0, 1], 2],
  ['sqrt(x*(1 - x))', [0, 1], [0, 0.5], 2],
  ['sqrt(x - x^2)', [0, 1], [0, 0.5], 2],
  ['sqrt(sin(x))', [0, PI], [0, 1]],
  ['asin(x)', [-1, 1], [-PI / 2, PI / 2], 2],
  ['acos(cos(x))', [-1, 7], [0, PI], 3],
  ['asin(sin(x))', [0, 7], [-PI / 2, PI / 2], 2],
  ['sqrt(1 - cos(x))', [-1, 7], [0, SQRT2], 2],
  ['abs(sin(x))', [-1, 100], [0, 1], 32],
  ['abs(sin(x))^0.5', [-1, 7], undefined, 3],
  ['max(0, sin(x))^2', [-1, 7], [0, 1], 3],
  ['min(1, 1 + cos(x))', [0, 7], [0, 1], 2],
  ['max(0, 1 - cos(x))', [-1, 7], [0, 2]],
  ['mod(x, 0.1)', [0.05, 2.05], [0, 0.1], 20],
  ['sign(sin(5*x))', [-1, 3], [-1, 1], 6],
  ['round(3*sin(x))', [0, 6], [-3, 3], 11],
  ['trunc(x)', [-2.5, 2.5], [-2, 2]],
  ['x^x', [0, 2], [Math.exp(-1 / Math.E), 4], 1],
  ['2^x', [-1, 3], [0.5, 8], 0],
  ['abs(x)^(1 + x^2)', [-1, 1], [0, 1], 1],
  ['atan2(sin(x), cos(x))', [0, 7], [-PI, PI], 1],
  ['hypot(x, 1e-6)', [-1, 1], [1e-6, Math.hypot(1, 1e-6)], 0],
  ['sin(x)^2 + cos(x)^2', [-5, 5], [1, 1], 0],
  ['cosh(x)^2 - sinh(x)^2', [-1, 1], [1, 1], 0],
  ['(x > 0) - (x > 0)', [-1, 2], [0, 0]],
  ['x - x', [-1, 2], [0, 0], 0],
  ['sqrt(x^2)', [-1, 2], [0, 2], 1],
  ['sqrt(x^2 - 2*x + 1)', [0, 3], [0, 2], 1],
  ['sqrt(x^2 - 0.6*x + 0.09)', [0, 1], [0, 0.7], 1],
  ['abs(x^3)', [-1, 2], [0, 8], 1],
  ['max(x^3, 0)', [-1, 2], [0, 8], 1],
  ['abs(x - sin(x))', [-1, 2], [0, 2 - Math.sin(2)], 1],
  ['max(x, sin(x))', [-1, 2], [Math.sin(-1), 2], 1],
  ['sin(1000*x)', [0, 10], [-1, 1], 0],
  ['sin(x)', [1e6, 1e6 + 10], [-1, 1], 0],
  ['(x > 1e6 + 0.3)*1e-20', [1e6, 1e6 + 1], [0, 1e-20], 1],
  ['abs(x - 3e-12)', [0, 1e-11], [0, 7e-12], 1],
  ['3', [0, 1], [3, 3], 0],
  [SAWTOOTH, [0, 6], undefined, 0],
  [BOXES, [-1, 100], [0, 6]],
])('ordinary formula %# is proved: %s', (source, domain, wanted, count) => {
  const { range, breaks } = proved(source, domain);
  if (count !== undefined) expect(breaks).toHaveLength(count);
  if (wanted === undefined) return;
  // At the tip of a square root, an ulp of x is 1e-8 of the value.
  const tolerance = (/sqrt|acos|asin/.test(source) ? 1e-7 : 1e-12) * Math.max(-wanted[0], wanted[1]);
  for (const side of [0, 1]) expectWithin(range.taken[side], wanted[side], tolerance);
  expect(range.bounds[0]).toBeLessThanOrEqual(wanted[0] + tolerance);
  expect(range.bounds[1]).toBeGreaterThanOrEqual(wanted[1] - tolerance);
});

test.each([
  ['x - x', [-1, 2], 0],
  ['tanh(x)', [30, 40], 1],
])('%s on %j has no range, and is solved', (initial, domain, value) => {
  const { left, right } = solve({ flux: 'u^2/2', initial, domain }, 0.3).toData();
  expect(Math.max(...left, ...right)).toBe(value);
});

test('a step that round-off alone makes is counted as unseen', () => {
  // sin(x) rounds to 1 within 1e-8 of its peak.
  const { unseen } = proveStructure(parse('floor(sin(x))'), [0.5, 6]);
  expect(unseen).toBeGreaterThan(2e-8);
  expect(unseen).toBeLessThan(1e-6);
});

test.each(['sin(1/x)', 'floor(1e9*x)', 'sin(1e9*x)', 'sign(sin(1/x))'])(
  '%s is too wild to prove',
  (source) => {
    const result = failureOf(source, [0, 1]);
    expect(result === undefined || result instanceof NotFinite).toBe(true);
  },
);

describe('turning places', () => {
  const turns = (source, interval) => turningPlaces(new Enclosure(differentiate(parse(source))), interval, 0);

  test.each([
    ['sin(x)', [0, 10], [PI / 2, 1.5 * PI, 2.5 * PI]],
    ['x^3', [-1, 2], []],
    ['x^4', [-1, 2], [0]],
    ['x - sin(x)', [-1, 7], []],
    ['x*exp(-x)', [0, 800], [1]],
    ['abs(x - 0.3)', [0, 1], [0.3]],
    ['x*log(x)', [0, 1], [1 / Math.E]],
  ])('of %s', (source, interval, wanted) => {
    const found = turns(source, interval);
    expect(found).toHaveLength(wanted.length);
    for (const [k, x] of wanted.entries()) expectWithin(found[k], x, 1e-14);
  });

  test('of a narrow wiggle are both found', () => {
    holds(
      [places, widths],
      (c, width) => {
        const found = turns(`(x - ${c})^3/3 - ${width ** 2}*x`, [-1, 2]);
        expect(found).toHaveLength(2);
        expectWithin(found[0], c - width, 1e-14);
        expectWithin(found[1], c + width, 1e-14);
      },
      40,
    );
  });
});
