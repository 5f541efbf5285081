// `onDisc` against complex arithmetic that shares nothing with the package.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Op } from '../../assembly/scalar/operations';
import { Enclosure } from '../../src/enclosure/enclosure';
import { apply, fold, lookUp, postOrder } from '../../src/formula/expression';
import { holds, thousandths } from '../support/random';
import {
  arityOf,
  EXPONENTS,
  evaluator,
  formulasOf,
  modest,
  OPERATIONS,
  parse,
  TABLES,
  written,
  X,
} from './support';

const [ONE, I] = [
  [1, 0],
  [0, 1],
];
const add = ([a, b], [c, d]) => [a + c, b + d];
const times = (k, [a, b]) => [k * a, k * b];
const sub = (z, w) => add(z, times(-1, w));
const mul = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const size = (z) => Math.hypot(...z);
const div = (z, w) => times(1 / size(w), mul(z, times(1 / size(w), [w[0], -w[1]])));
const exp = ([a, b]) => times(Math.exp(a), [Math.cos(b), Math.sin(b)]);
const log = (z) => [Math.log(size(z)), Math.atan2(z[1], z[0])];
const pow = (z, w) => exp(mul(w, log(z)));
const sqrt = (z) => pow(z, [0.5, 0]);
const sinh = ([a, b]) => [Math.sinh(a) * Math.cos(b), Math.cosh(a) * Math.sin(b)];
const cosh = ([a, b]) => [Math.cosh(a) * Math.cos(b), Math.sinh(a) * Math.sin(b)];
const turned = (f) => (z) => div(f(mul(I, z)), I);
const odd = (f) => (z) => (z[0] < 0 ? times(-1, f(times(-1, z))) : f(z));
const tanh = (z) => div(sinh(z), cosh(z));
const asinh = odd((z) => log(add(z, sqrt(add(mul(z, z), ONE)))));
const atanh = (z) => times(0.5, sub(log(add(ONE, z)), log(sub(ONE, z))));
/** A real power, continued from a centre that may be negative. */
const power = (z, p, center, sign) => (center < 0 ? times(sign, pow(times(-1, z), p)) : pow(z, p));

function erf(z) {
  // The series cancels too badly beyond this.
  if (!(size(z) < 3)) return [Number.NaN, 0];
  let [term, sum] = [z, z];
  for (let n = 1; n < 80; n++) {
    term = times(-1 / n, mul(term, mul(z, z)));
    sum = add(sum, times(1 / (2 * n + 1), term));
  }
  return times(2 / Math.sqrt(Math.PI), sum);
}

function series(table, z, center) {
  const [pieces, terms] = table;
  let piece = 0;
  while (piece < pieces - 1 && center >= table[3 + piece]) piece++;
  const [from, to] = table.subarray(2 + piece);
  const w = times(2 / (to - from), sub(z, [(from + to) / 2, 0]));
  let [sum, now, next] = [[0, 0], ONE, w];
  for (let k = 0; k < terms; k++) {
    sum = add(sum, times(table[3 + pieces + piece * terms + k], now));
    [now, next] = [next, sub(times(2, mul(w, next)), now)];
  }
  return sum;
}

const least = (z, w, _, [a, b]) => (a <= b ? z : w);
const most = (z, w, _, [a, b]) => (a >= b ? z : w);
/** Each takes its complex operands, and then their real values at the centre, which choose the branch. */
const COMPLEX = {
  Add: add,
  Subtract: sub,
  Multiply: mul,
  Scale: mul,
  Divide: div,
  Negate: (z) => times(-1, z),
  Abs: (z, _w, _v, [a]) => times(a < 0 ? -1 : 1, z),
  Sqrt: sqrt,
  Floor: (_z, _w, _v, [a]) => [Math.floor(a), 0],
  Min: least,
  Max: most,
  AtMost: least,
  AtLeast: most,
  Less: (_z, _w, _v, [a, b]) => [Number(a < b), 0],
  LessOrEqual: (_z, _w, _v, [a, b]) => [Number(a <= b), 0],
  Equal: (_z, _w, _v, [a, b]) => [Number(a === b), 0],
  Select: (_z, w, v, [a]) => (a !== 0 ? w : v),
  Sin: turned(sinh),
  Cos: (z) => cosh(mul(I, z)),
  Exp: exp,
  Power: (z, w, _, [a, b]) => power(z, w, a, (-1) ** b),
  Log: log,
  Log1p: (z) => log(add(ONE, z)),
  Expm1: (z) => sub(exp(z), ONE),
  Cbrt: (z, _w, _v, [a]) => power(z, [1 / 3, 0], a, -1),
  Tan: turned(tanh),
  Asin: turned(asinh),
  Acos: (z) => sub([Math.PI / 2, 0], turned(asinh)(z)),
  Atan: turned(atanh),
  // The angle from the centre's direction.
  Atan2: (y, x, _, [b, a]) =>
    add(
      [Math.atan2(b, a), 0],
      turned(atanh)(div(sub(times(a, y), times(b, x)), add(times(a, x), times(b, y)))),
    ),
  Sinh: sinh,
  Cosh: cosh,
  Tanh: tanh,
  Asinh: asinh,
  Acosh: (z) => log(add(z, mul(sqrt(add(z, ONE)), sqrt(sub(z, ONE))))),
  Atanh: atanh,
  Erf: erf,
};

/** Returns whether the bound was finite. */
function expectBounded(formula, center, radius) {
  const enclosure = new Enclosure(formula);
  const interval = [center - radius / 2, center + radius / 2];
  const { root } = enclosure;
  enclosure.over(...interval);
  const bound = enclosure.onDisc(radius);
  if (bound === Infinity) return false;
  const nodes = postOrder([formula]);
  const real = new Map(nodes.map((node) => [node, evaluator(node)(center)]));
  // A part whose computed values are all the same is that constant, whatever it would be in exact arithmetic.
  const flat = new Set(nodes.filter((node) => new Enclosure(node).over(...interval).isConstant));
  for (let k = 0; k < 24; k++) {
    const step = times(radius, exp([0, (Math.PI * k) / 12]));
    let largest = 1;
    const [found] = fold([formula], (node, [a, b, c]) => {
      if (flat.has(node) || node.op === Op.Constant) return [real.get(node), 0];
      if (node.op === Op.Input) return add([center, 0], step);
      const centers = node.args.map((arg) => real.get(arg));
      const value = node.table ? series(node.table, a, centers[0]) : COMPLEX[Op[node.op]](a, b, c, centers);
      largest = Math.max(largest, size(value) || 0, 1 / size(value) || 0);
      return value;
    });
    const distance = size(sub(found, add([root.value, 0], times(root.slope, step))));
    // This test's own round-off: its logarithms lose digits at large and at small values.
    if (distance > bound + 1e-12 * largest * (1 + size(found)))
      throw new Error(`${written(formula)} strays ${distance} > ${bound} within ${radius} of ${center}`);
  }
  return true;
}

const centers = fc.noBias(thousandths(-3, 3));
const radii = fc.noBias(thousandths(-3, 1)).map((decade) => 10 ** decade);
const CASES = [
  ...OPERATIONS.map((op) => [
    Op[op],
    apply(op, ...[X, parse('1 - x*x/3'), parse('2*x')].slice(0, arityOf(op))),
  ]),
  ...EXPONENTS.map((exponent) => [`the power ${exponent}`, apply(Op.Power, X, exponent)]),
  ...TABLES.map((table, k) => [`table ${k}`, lookUp(table, X)]),
];

test.each(CASES)('%s is bounded on discs', (_, formula) => {
  let finite = 0;
  holds(
    [centers, radii],
    (center, radius) => {
      if (expectBounded(formula, center, radius)) finite++;
    },
    80,
  );
  expect(finite).toBeGreaterThan(0);
});

test('formulas are bounded on discs', () => {
  holds([formulasOf(modest, [X], 5), centers, radii], (...args) => void expectBounded(...args), 1000);
});

test.each(['1/(1 + x*x)', 'atan(x)', 'asinh(x)', 'tanh(pi*x/2)', 'sqrt(1 + x^2)', 'log(1 + x^2)'])(
  '%s has no bound on a disc that holds its singularity at i',
  (source) => {
    const enclosure = new Enclosure(parse(source));
    enclosure.over(-0.1, 0.1);
    expect(enclosure.onDisc(0.2)).toBeLessThan(1);
    expect(enclosure.onDisc(1.01)).toBe(Infinity);
  },
);
