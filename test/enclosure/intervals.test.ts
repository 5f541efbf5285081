// An enclosure holds every value that the solver's own evaluator gives on the interval.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Op } from '../../assembly/scalar/operations';
import { Enclosure } from '../../src/enclosure/enclosure';
import { JUMPS, POLE, ROUGH, UNDEFINED } from '../../src/enclosure/ranges';
import { differentiate } from '../../src/formula/differentiate';
import { apply, isConstant, lookUp, postOrder } from '../../src/formula/expression';
import { holds } from '../support/random';
import {
  arityOf,
  EXPONENTS,
  evaluator,
  extreme,
  formulasOf,
  intervalsOf,
  modest,
  OPERATIONS,
  parse,
  samplesOf,
  TABLES,
  written,
  X,
  Y,
} from './support';

/** The operands whose zeros have a sign that matters. */
const divisorsOf = (formula) =>
  postOrder([formula]).flatMap(({ op, args }) =>
    op === Op.Divide ? [args[1]] : op === Op.Power ? [args[0]] : op === Op.Atan2 ? args : [],
  );

const centerOf = ([from, to]) => (from === to ? from : 0.5 * from + 0.5 * to);

function expectEnclosed(formula, interval, across = [1, 1]) {
  // The compiler keeps one register for the constants 0 and −0.
  const nodes = postOrder([formula]);
  if ([0, -0].every((zero) => nodes.some((node) => isConstant(node) && Object.is(node.value, zero)))) return;
  const { low, high, flags, value, slope, rest } = new Enclosure(formula).over(...interval, across);
  const f = evaluator(formula);
  const center = centerOf(interval);
  // The one exception: a divisor that is 0 throughout is taken to keep the sign that it has at the centre.
  const changesSign = (x, y) =>
    divisorsOf(formula).some((divisor) => {
      const term = new Enclosure(divisor).over(...interval, across);
      const found = evaluator(divisor)(x, y);
      if (found !== 0) return false;
      const atCenter = evaluator(divisor)(center, centerOf(across));
      return flags & POLE || (term.low === term.high && !Object.is(found, atCenter));
    });
  for (const x of samplesOf(interval)) {
    for (const y of samplesOf(across).slice(0, 9)) {
      const found = f(x, y);
      const isInRange = Number.isNaN(found) ? flags & UNDEFINED : low <= found && found <= high;
      const isInForm = !(Math.abs(found - value - slope * (x - center)) > rest);
      if ((isInRange && isInForm) || changesSign(x, y)) continue;
      const term = fc.stringify({ low, high, flags, value, slope, rest });
      throw new Error(`${written(formula)} is ${found} at ${x}, ${y} in ${interval}; ${across}: ${term}`);
    }
  }
}

/** Operands that are infinite, NaN and a zero of either sign on parts of an interval. */
const disguises = fc.constantFrom(
  ...[(a) => a, (a) => a, (a) => a, (a) => apply(Op.Negate, a), (a) => apply(Op.Multiply, 1e300, a)],
  ...[(a) => apply(Op.Log, a), (a) => apply(Op.Min, a, 0), (a) => apply(Op.Exp, a)],
);
const intervals = intervalsOf(extreme);

test.each(OPERATIONS.map((op) => [Op[op], op]))('%s is enclosed', (_, op) => {
  const numbers = fc.oneof(extreme, fc.constantFrom(Infinity, -Infinity, Number.NaN));
  holds(
    [intervals, intervals, disguises, disguises, numbers, fc.nat(3)],
    (interval, across, first, second, number, kind) => {
      const [a, b] = [first(X), second(Y)];
      const operands = [
        [a, b, X],
        [a, second(X), number],
        [a, number, b],
        [number, a, b],
      ][arityOf(op) === 1 ? 0 : kind];
      expectEnclosed(apply(op, ...operands.slice(0, arityOf(op))), interval, across);
    },
    200,
  );
});

test.each(EXPONENTS)('the power %d is enclosed', (exponent) => {
  holds(
    [intervals, disguises],
    (interval, inner) => expectEnclosed(apply(Op.Power, inner(X), exponent), interval),
    100,
  );
});

test('tables are enclosed, beyond their ends too', () => {
  holds([fc.constantFrom(...TABLES), intervalsOf(modest)], (table, interval) =>
    expectEnclosed(lookUp(table, X), interval),
  );
});

test.each([
  ['modest', modest],
  ['extreme', extreme],
])('formulas of %s numbers are enclosed, with their derivatives', (_, numbers) => {
  const spans = intervalsOf(numbers);
  holds([formulasOf(numbers, [Y, X]), spans, spans], expectEnclosed, 1000);
  holds(
    [formulasOf(numbers, [X], 4), spans],
    (formula, span) => expectEnclosed(differentiate(formula), span),
    1000,
  );
});

test.each([
  ['log(1 + exp(x))', 460, 460.2],
  ['asinh(exp(x))', 300, 300.2],
  ['acosh(exp(x))', 300, 300.2],
  ['sqrt(exp(x))', 600, 600.2],
  ['exp(x)^-1', 460, 460.2],
  ['log(x)', 1e200, 1.5e200],
  ['1/x', 1e200, 1.5e200],
])('the form of %s holds where its derivatives underflow', (source, from, to) => {
  expectEnclosed(parse(source), [from, to]);
});

test.each(['1/min(x, 0) > 0', 'floor(atan(1/min(x, 0))/2)', 'max(1/min(x, 0), 0) > 1', 'min(x, 0)^-1 > 0'])(
  '%s is not settled by the values beside its pole',
  (source) => {
    expect(new Enclosure(parse(source)).over(-1, 1).flags & JUMPS).toBe(JUMPS);
  },
);

test('on an interval that is not rough, every choice goes one way and nothing is singular', () => {
  const sides = ({ op, args: [a, b] }) => {
    if ([Op.Min, Op.Max, Op.AtMost, Op.AtLeast].includes(op)) return apply(Op.Less, a, b);
    if ([Op.Abs, Op.Cbrt, Op.Sqrt, Op.Log].includes(op)) return apply(Op.Less, a, 0);
    if (op === Op.Divide) return apply(Op.Less, b, 0);
    if (op === Op.Tan) return apply(Op.Less, apply(Op.Cos, a), 0);
    if (op === Op.Select) return apply(Op.Equal, a, 0);
    return [Op.Less, Op.LessOrEqual, Op.Equal, Op.Floor].includes(op)
      ? { op, args: b ? [a, b] : [a] }
      : undefined;
  };
  holds(
    [formulasOf(modest, [X], 4), intervalsOf(modest)],
    (formula, interval) => {
      for (const node of postOrder([formula])) {
        const side = sides(node);
        const { flags, low, high } = new Enclosure(node).over(...interval);
        const isChoice = side?.op === node.op && side.value === undefined;
        if (!side || isConstant(side) || flags & ROUGH || (low === high && !isChoice)) continue;
        const taken = new Set(samplesOf(interval).map((x) => evaluator(side)(x)));
        expect(taken.size, written(node)).toBe(1);
      }
    },
    1000,
  );
});
