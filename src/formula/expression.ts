// Expressions are the one form of every element-wise computation: users' formulas, their
// derivatives, and the methods' own passes. Nodes may be shared, and none is ever changed.
import { applyOperation, Op } from '../../assembly/scalar/operations';

export interface Expression {
  readonly op: Op;
  readonly args: readonly Expression[];
  /** A constant's value, or an input's number. */
  readonly value: number;
  readonly table?: Float64Array;
}

export type Operand = Expression | number;

export function constant(value: number): Expression {
  return { op: Op.Constant, args: [], value };
}

export function input(index: number): Expression {
  return { op: Op.Input, args: [], value: index };
}

export function lookUp(table: Float64Array, argument: Expression): Expression {
  return { op: Op.Table, args: [argument], value: 0, table };
}

export function isConstant(operand: Operand, value?: number): boolean {
  const node = lift(operand);
  return node.op === Op.Constant && (value === undefined || node.value === value);
}

export function lift(operand: Operand): Expression {
  return typeof operand === 'number' ? constant(operand) : operand;
}

/** An operation, folded if all its operands are constant. */
export function apply(op: Op, ...operands: readonly Operand[]): Expression {
  const args = operands.map(lift);
  if (args.some((arg) => arg.op !== Op.Constant)) return { op, args, value: 0 };
  return constant(applyOperation(op, args[0].value, args[1]?.value ?? 0, args[2]?.value ?? 0));
}

// The builders below simplify only where the result keeps the same bits.

export function add(a: Operand, b: Operand): Expression {
  if (isConstant(a, 0)) return lift(b);
  return isConstant(b, 0) ? lift(a) : apply(Op.Add, a, b);
}

export function subtract(a: Operand, b: Operand): Expression {
  return isConstant(b, 0) ? lift(a) : apply(Op.Subtract, a, b);
}

export function negate(a: Operand): Expression {
  const node = lift(a);
  return node.op === Op.Negate ? node.args[0] : apply(Op.Negate, a);
}

export function multiply(a: Operand, b: Operand): Expression {
  if (isConstant(a, 1)) return lift(b);
  if (isConstant(b, 1)) return lift(a);
  if (isConstant(a, -1)) return negate(b);
  return isConstant(b) ? apply(Op.Multiply, b, a) : apply(Op.Multiply, a, b);
}

export function divide(a: Operand, b: Operand): Expression {
  const divisor = lift(b);
  const isPowerOfTwo = isConstant(divisor) && divisor.value === 2 ** Math.round(Math.log2(divisor.value));
  return isPowerOfTwo && Number.isFinite(1 / divisor.value)
    ? multiply(1 / divisor.value, a)
    : apply(Op.Divide, a, b);
}

export function abs(a: Operand): Expression {
  return apply(Op.Abs, a);
}

export function less(a: Operand, b: Operand): Expression {
  return apply(Op.Less, a, b);
}

export function lessOrEqual(a: Operand, b: Operand): Expression {
  return apply(Op.LessOrEqual, a, b);
}

export function select(condition: Operand, then: Operand, otherwise: Operand): Expression {
  const test = lift(condition);
  if (isConstant(test)) return lift(test.value !== 0 ? then : otherwise);
  const other = lift(otherwise);
  return isConstant(other) && isConstant(then, other.value) ? other : apply(Op.Select, test, then, other);
}

export function sign(a: Operand): Expression {
  // The last term is 0, or NaN for NaN, which the comparisons would hide.
  return add(subtract(less(0, a), less(a, 0)), multiply(0, apply(Op.AtMost, abs(a), 1)));
}

/** Holds `a` between two bounds. A bound that is NaN is ignored. */
export function clamp(a: Operand, low: Operand, high: Operand): Expression {
  return apply(Op.AtMost, apply(Op.AtLeast, a, low), high);
}

/** Adds to `results` that of each node under `root` that it lacks, after those of its arguments. No recursion: sums can be long. */
export function walk<Result>(
  root: Expression,
  results: Map<Expression, Result>,
  visit: (node: Expression) => Result,
): Result {
  const pending = results.has(root) ? [] : [root];
  while (pending.length > 0) {
    const node = pending[pending.length - 1];
    let k = 0;
    while (k < node.args.length && results.has(node.args[k])) k++;
    if (k < node.args.length) pending.push(node.args[k]);
    else results.set(node, visit(pending.pop() as Expression));
  }
  return results.get(root) as Result;
}

/** Every node under the roots, each once, after its arguments. */
export function postOrder(roots: readonly Expression[]): Expression[] {
  const done = new Map<Expression, undefined>();
  for (const root of roots) walk(root, done, () => undefined);
  return [...done.keys()];
}

/** Computes a result for every node from its arguments' results, and returns those of the roots. */
export function fold<Result>(
  roots: readonly Expression[],
  visit: (node: Expression, args: Result[]) => Result,
): Result[] {
  const results = new Map<Expression, Result>();
  const resultOf = (node: Expression): Result => results.get(node) as Result;
  return roots.map((root) => walk(root, results, (node) => visit(node, node.args.map(resultOf))));
}

/** An expression, with other expressions in place of its inputs. */
export function substitute(body: Expression, ...inputs: readonly Operand[]): Expression {
  return fold<Expression>([body], (node, args) => {
    if (node.op === Op.Input) return lift(inputs[node.value]);
    if (node.op === Op.Constant) return node;
    return node.op === Op.Table ? { ...node, args } : apply(node.op, ...args);
  })[0];
}

/** The degree of an expression that is a polynomial as written; otherwise Infinity. */
export function polynomialDegree(expression: Expression): number {
  return fold<number>([expression], (node, [a, b]) => {
    switch (node.op) {
      case Op.Constant:
        return 0;
      case Op.Input:
        return 1;
      case Op.Negate:
        return a;
      case Op.Add:
      case Op.Subtract:
        return Math.max(a, b);
      case Op.Multiply:
        return a + b;
      case Op.Divide:
        return b === 0 ? a : Infinity;
      case Op.Power: {
        const exponent = node.args[1].value;
        return isConstant(node.args[1]) && Number.isInteger(exponent) && exponent > 0
          ? a * exponent
          : Infinity;
      }
      default:
        return Infinity;
    }
  })[0];
}

export const square = (a: Expression): Expression => multiply(a, a);

/** The inputs that an expression uses, as bits. */
export function inputsOf(expression: Expression, known: Map<Expression, number> = new Map()): number {
  return walk(expression, known, ({ op, args, value }) =>
    op === Op.Input ? 1 << value : args.reduce((bits, arg) => bits | (known.get(arg) as number), 0),
  );
}

/** The largest parts of an expression that use one input alone. */
export function partsIn(expression: Expression, index: number): Expression[] {
  const known = new Map<Expression, number>();
  const isPart = (node: Expression): boolean => known.get(node) === 1 << index;
  inputsOf(expression, known);
  const wholes = [...known.keys()].filter((node) => !isPart(node));
  return [...new Set([expression, ...wholes.flatMap(({ args }) => args)])].filter(isPart);
}
