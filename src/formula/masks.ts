// A comparison that is false masks what it multiplies, so (abs(x) < 1)*sqrt(1 - x^2) is 0, and not NaN, outside.
import { Op } from '../../assembly/scalar/operations';
import { constant, divide, type Expression, isConstant, multiply, negate, select } from './expression';

const COMPARISONS: readonly Op[] = [Op.Less, Op.LessOrEqual, Op.Equal];
const COMBINATIONS: readonly Op[] = [Op.Add, Op.Subtract, Op.Multiply, Op.Negate, Op.Select];
/** Operations that are finite wherever their operands are, short of overflow. */
const TOTAL: readonly Op[] = [Op.Constant, Op.Input, ...COMPARISONS, ...COMBINATIONS, Op.Abs, Op.Sin, Op.Cos];
/** Only this many levels of an operand are looked at, since a sum may have thousands. */
const DEPTH = 8;

const steps = new WeakSet<Expression>();
/** For each masked product: its mask, and its value where that is not 0. */
const masked = new WeakMap<Expression, readonly [mask: Expression, value: Expression]>();

/** Declares that a step function masks as a comparison does. */
export function asMask(step: Expression): Expression {
  steps.add(step);
  return step;
}

/** Whether it is built from comparisons and numbers alone. */
function isMask(node: Expression, depth: number = DEPTH): boolean {
  if (COMPARISONS.includes(node.op) || steps.has(node)) return true;
  return (
    depth > 0 &&
    COMBINATIONS.includes(node.op) &&
    node.args.every((arg) => isConstant(arg) || isMask(arg, depth - 1))
  );
}

function isTotal(node: Expression, depth: number = DEPTH): boolean {
  return (
    isMask(node) ||
    (depth > 0 && TOTAL.includes(node.op) && node.args.every((arg) => isTotal(arg, depth - 1)))
  );
}

function partsOf(node: Expression): readonly [mask: Expression | undefined, value: Expression] {
  const inner = node.op === Op.Negate ? masked.get(node.args[0]) : undefined;
  return inner ? [inner[0], negate(inner[1])] : (masked.get(node) ?? [isMask(node) ? node : undefined, node]);
}

function withMask(mask: Expression | undefined, value: Expression): Expression {
  if (mask && isConstant(mask, 0)) return asMask(constant(0));
  if (mask === undefined || isConstant(value)) return value;
  const result = isTotal(value) ? value : select(mask, value, 0);
  masked.set(result, [mask, value]);
  return result;
}

export function maskedProduct(a: Expression, b: Expression): Expression {
  const [[maskA, valueA], [maskB, valueB]] = [partsOf(a), partsOf(b)];
  return withMask(maskA && maskB ? multiply(maskA, maskB) : (maskA ?? maskB), multiply(valueA, valueB));
}

export function maskedQuotient(a: Expression, b: Expression): Expression {
  const [mask, value] = partsOf(a);
  return withMask(mask, divide(value, b));
}
