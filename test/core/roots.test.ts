// A search converges or it fails aloud.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CheckFailed } from '../../src/core/errors';
import { findRoot } from '../../src/core/roots';
import { compile } from '../../src/formula/compile';
import { withWorkspace } from '../../src/kernels/backends';
import { evaluator, parse } from '../enclosure/support';
import { holds, thousandths } from '../support/random';

const MOST = Number.MAX_VALUE;
/** An increasing function, a value, a bracket, and the input at which it takes or passes that value. */
const HARD = [
  ['exp(x)', 2, [-700, 700], Math.LN2],
  ['exp(x)', 1e-200, [-1e300, 1e300], -200 * Math.LN10],
  ['exp(1e6*x)', 10, [-1e10, 1e10], Math.LN10 / 1e6],
  ['sinh(x)', 1e100, [-1e4, 1e4], Math.log(2e100)],
  ['x^21', 2 ** -630, [-1, 3], 2 ** -30],
  ['(x - 1)^15', 0, [-5, 1e6], 1],
  ['x', 1e-300, [-1, 1], 1e-300],
  ['cbrt(x)', 1e-100, [-1e300, 1e300], 1e-300],
  ['sqrt(x)', 1e-150, [0, 1e300], 1e-300],
  ['(x > 0.3) + x/1e3', 0.5, [0, 1], 0.3],
  ['(x > 1e-300)', 0.5, [-1e300, 1e300], 1e-300],
  ['(x > 0)', 0.5, [-1, 2], 0],
  ['log(x)', 1, [0, 1e308], Math.E],
  ['-1/x', -4, [0, 1], 0.25],
  ['atanh(x)', 1, [-1, 1], Math.tanh(1)],
  ['atan(x)', 1, [-MOST, MOST], Math.tan(1)],
  ['x', 3, [-MOST, MOST], 3],
  ['x/4', 4e307, [-1e308, MOST], 1.6e308],
];

/** A value that is 2 ulps out moves these roots by up to 6 ulps, and the bracket closes to 2 more. */
const expectRoot = (found, root) =>
  expect(Math.abs(found - root)).toBeLessThanOrEqual(8 * Number.EPSILON * Math.abs(root) + Number.MIN_VALUE);

describe('findRoot', () => {
  const rootOf = (f, from, to, tolerance = 0) => {
    const inside = (x) => {
      if (!(x > Math.min(from, to) && x < Math.max(from, to))) throw new Error(`${x} is outside the bracket`);
      return f(x);
    };
    return findRoot(inside, from, f(from), to, f(to), tolerance);
  };

  test.each(HARD)('solves %s = %d from either end', (source, value, [from, to], root) => {
    const f = evaluator(parse(source));
    expectRoot(
      rootOf((x) => f(x) - value, from, to),
      root,
    );
    expectRoot(
      rootOf((x) => value - f(x), to, from),
      root,
    );
  });

  test('finds a root of any size in a bracket of any size', () => {
    const sizes = fc.noBias(thousandths(-300, 308)).map((decade) => 10 ** decade);
    const shapes = fc.constantFrom(Math.sign, Math.cbrt, Math.atan, Math.expm1, (d) =>
      d > 0 ? 1e300 : -1e-300,
    );
    holds([sizes, sizes, sizes, fc.boolean(), shapes], (a, b, c, isAcross, shape) => {
      const [low, root, high] = [a, b, c].sort((p, q) => p - q);
      fc.pre(low < root && root < high);
      expectRoot(
        rootOf((x) => shape(x - root), isAcross ? -high : low, high),
        root,
      );
    });
  });

  test('meets a tolerance, and returns an end that is a root', () => {
    expect(Math.abs(rootOf((x) => Math.sign(x - 0.3), 0, 1, 1e-3) - 0.3)).toBeLessThanOrEqual(1e-3);
    expect([rootOf((x) => x, 0, 1), rootOf((x) => x - 1, 0, 1)]).toEqual([0, 1]);
  });

  test('throws without a change of sign, and at NaN', () => {
    expect(() => rootOf((x) => x * x + 1, -1, 1)).toThrow(CheckFailed);
    expect(() => rootOf(Math.log, -1, 2)).toThrow(CheckFailed);
    expect(() => rootOf((x) => x * Math.sqrt(x * x - 1), -2, 3)).toThrow(CheckFailed);
  });
});

describe.each(['ts', 'wasm'])('invert on %s', (backend) => {
  const inverted = (source, knots, values) =>
    withWorkspace(backend, (workspace) => {
      const [inputs, f] = [Float64Array.from(knots), evaluator(parse(source))];
      const column = workspace.copy(values);
      workspace.invert(
        compile(parse(source)),
        0,
        inputs,
        inputs.map((x) => f(x)),
        column,
        values.length,
      );
      return Array.from(column.view().subarray(0, values.length));
    });

  test.each(HARD)('solves %s = %d, rising and falling', (source, value, [from, to], root) => {
    expectRoot(inverted(source, [from, to], [value])[0], root);
    expectRoot(inverted(`-(${source})`, [to, from], [-value])[0], root);
  });

  test('gives each of many values its own bracket', () => {
    const values = Array.from({ length: 5000 }, (_, k) => (k + 1) ** 2 / 1e3);
    const roots = inverted('x^3', [0, 1, 2, 10, 1e5], values);
    for (const [k, value] of values.entries()) expectRoot(roots[k], Math.cbrt(value));
  });

  test('gives the nearer end for a value beyond the ends', () => {
    expect(inverted('x^3', [1, 2], [-Infinity, 0, 1, 8, 9, Infinity])).toEqual([1, 1, 1, 2, 2, 2]);
    expect(inverted('atanh(x)', [-1, 1], [-Infinity, Infinity])).toEqual([-1, 1]);
  });

  test('gives NaN for NaN, in the value, at an end or on the way', () => {
    expect(inverted('x*sqrt(x^2 - 1)', [-2, 3], [0])[0]).toBeNaN();
    expect(inverted('x', [1, 2], [Number.NaN])[0]).toBeNaN();
    expect(inverted('-sqrt(1 - x)', [0, 2], [-0.5])[0]).toBeNaN();
  });
});
