import fc from 'fast-check';
import { Op } from '../../assembly/scalar/operations';
import { REGISTERS, runScalar } from '../../assembly/scalar/program';
import { compile } from '../../src/formula/compile';
import { apply, constant, input, lookUp } from '../../src/formula/expression';
import { parseFormula } from '../../src/formula/parse';
import { linearTable, seriesTable } from '../../src/formula/table';

fc.configureGlobal({ includeErrorInReport: true });

export const [X, Y] = [input(0), input(1)];

export const parse = (source) =>
  parseFormula(source, {
    name: 'initial',
    variables: ['x'],
    parameters: { names: [], use: () => undefined },
  });

/** The evaluator that the solver runs. */
export function evaluator(expression) {
  const program = compile(expression);
  return (x, y = 0) => {
    program[REGISTERS] = x;
    program[REGISTERS + 1] = y;
    return runScalar(program, 0);
  };
}

const { Constant, Input, Table, Copy, MultiplyAdd } = Op;
/** Every operation on operands. A new one is tested without being listed. Only the compiler makes the last two. */
export const OPERATIONS = Object.values(Op).filter(
  (op) => typeof op === 'number' && ![Constant, Input, Table, Copy, MultiplyAdd].includes(op),
);
const BINARY = 'Add Subtract Multiply Divide Scale Min Max AtMost AtLeast Less LessOrEqual Equal Power Atan2';
export const arityOf = (op) => (op === Op.Select ? 3 : BINARY.split(' ').includes(Op[op]) ? 2 : 1);

/** Both are continuous, as the package's tables are. */
export const TABLES = [
  linearTable(Float64Array.of(-2, -0.5, 0, 1, 3), Float64Array.of(1, -1, 0.25, 0.25, 2)),
  seriesTable([
    { range: [-3, 0.5], coefficients: [0.5, 1, -0.25, 0.125, 0.0625] },
    { range: [0.5, 2], coefficients: [2, 1, 0.5, 0.0625] },
  ]),
];
export const EXPONENTS = [
  0,
  1,
  2,
  3,
  4,
  7,
  16,
  17,
  40,
  -1,
  -2,
  -3,
  -17,
  0.5,
  1.5,
  2.5,
  -0.5,
  -1.5,
  1 / 3,
  2.2,
  -0.7,
];

const signed = (sizes) =>
  fc.tuple(sizes, fc.boolean()).map(([size, isNegative]) => (isNegative ? -size : size));
const between = (min, max) =>
  fc.integer({ min: 0, max: 2 ** 30 }).map((k) => min + ((max - min) * k) / 2 ** 30);
const uniform = (min, max) => fc.noBias(between(min, max));
const decades = (min, max) => uniform(min, max).map((power) => 10 ** power);

export const modest = fc.oneof(
  uniform(-4, 4),
  signed(fc.constantFrom(0, 0.5, 1, 2, 3, Math.PI / 2, Math.PI)),
);
/** With the places at which functions saturate, overflow and underflow. */
export const extreme = fc.oneof(
  modest,
  signed(decades(-323, 308)),
  signed(decades(-3, 3)),
  signed(fc.constantFrom(0, 5e-324, 1e-162, 1e-154, 6, 19, 709.78, 710.4, 745.13, 1e16, 1.34e154, 1.7e308)),
);

/** Points, intervals of a few ulps, and anything up to the widest. */
export const intervalsOf = (numbers) =>
  fc
    .oneof(
      fc.tuple(numbers, numbers),
      fc.tuple(numbers, signed(decades(-16, 0))).map(([x, share]) => [x, x * (1 + share)]),
      fc.tuple(numbers, signed(decades(-3, 0))).map(([x, share]) => [x, x + share * (x || 1)]),
      numbers.map((x) => [x, x]),
    )
    .filter((ends) => ends.every(Number.isFinite))
    .map(([a, b]) => (a === b ? [a, a] : [Math.min(a, b), Math.max(a, b)]));

export function samplesOf([from, to]) {
  if (from === to) return [from];
  const shares = [1e-15, 1e-9, 1e-3, 0.1, 0.25, 0.382, 0.5, 0.618, 0.75, 0.9, 1 - 1e-3, 1 - 1e-9];
  const landmarks = [0, 1e-200, 0.5, 1, 2, 3, Math.PI / 2, Math.PI, 1e200].flatMap((x) => [x, 0 - x]);
  const inside = [...shares.map((share) => (1 - share) * from + share * to), ...landmarks];
  return [from, to, ...inside.filter((x) => x > from && x < to)];
}

/** Programs of up to `size` steps, each on earlier results, so that operands are often shared. */
export function formulasOf(numbers, inputs, size = 7, operations = OPERATIONS) {
  const common = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide];
  const operand = fc.oneof(
    { weight: 3, arbitrary: fc.nat(3) },
    { weight: 1, arbitrary: numbers.map(constant) },
  );
  const step = fc.tuple(
    fc.noBias(
      fc.oneof(fc.constantFrom(...operations, Op.Table), fc.constantFrom(...common, ...operations, 'power')),
    ),
    fc.tuple(operand, operand, operand),
    fc.nat(EXPONENTS.length - 1),
  );
  return fc.array(step, { minLength: 1, maxLength: size }).map((steps) => {
    const nodes = [...inputs];
    for (const [op, operands, k] of steps) {
      const args = operands.map((it) => (typeof it === 'number' ? nodes.at(-1 - (it % nodes.length)) : it));
      if (op === 'power') nodes.push(apply(Op.Power, args[0], EXPONENTS[k]));
      else if (op === Op.Table) nodes.push(lookUp(TABLES[k % 2], apply(Op.Sin, args[0])));
      else nodes.push(apply(op, ...args.slice(0, arityOf(op))));
    }
    return Object.assign({ ...nodes.at(-1) }, { [fc.toStringMethod]: () => written(nodes.at(-1)) });
  });
}

export function written({ op, args, value }) {
  if (op === Op.Constant) return fc.stringify(value);
  return op === Op.Input ? 'xy'[value] : `${Op[op]}(${args.map(written).join(', ')})`;
}
