import { Op } from '../../assembly/scalar/operations';
import {
  add,
  apply,
  constant,
  divide,
  type Expression,
  fold,
  isConstant,
  less,
  lessOrEqual,
  lift,
  lookUp,
  multiply,
  negate,
  type Operand,
  polynomialDegree,
  select,
  square,
  subtract,
} from './expression';
import { power } from './functions';
import { differentiateTable } from './table';

function splitFactor(node: Expression): [number, Operand] {
  if (isConstant(node)) return [node.value, 1];
  return node.op === Op.Multiply && isConstant(node.args[0]) ? [node.args[0].value, node.args[1]] : [1, node];
}

/** A product with its constant factors gathered. Unless both sides are polynomials, 0 × ∞ is 0. */
function product(first: Operand, second: Operand): Expression {
  const [factorA, a] = splitFactor(lift(first));
  const [factorB, b] = splitFactor(lift(second));
  if (factorA === 0 || factorB === 0) return constant(0);
  const isPlain =
    typeof a === 'number' || typeof b === 'number' || (isSmallPolynomial(a) && isSmallPolynomial(b));
  return multiply(factorA * factorB, isPlain ? multiply(a, b) : apply(Op.Scale, a, b));
}

function isSmallPolynomial(node: Expression): boolean {
  const isShallow = (part: Expression, depth: number): boolean =>
    part.args.every((arg) => depth > 0 && isShallow(arg, depth - 1));
  return isShallow(node, 6) && polynomialDegree(node) < Infinity;
}

function difference(a: Expression, b: Expression): Expression {
  return isConstant(a, 0) ? product(-1, b) : subtract(a, b);
}

const inverseRoot = (a: Expression): Expression => divide(1, apply(Op.Sqrt, a));

/** The derivative of each function of one argument, from the argument and the function's value. */
const OUTER: Partial<Record<Op, (a: Expression, value: Expression) => Operand>> = {
  [Op.Negate]: () => -1,
  [Op.Abs]: (a) => subtract(less(0, a), less(a, 0)),
  [Op.Sqrt]: (_, value) => divide(0.5, value),
  [Op.Cbrt]: (_, value) => divide(1 / 3, square(value)),
  [Op.Exp]: (_, value) => value,
  [Op.Expm1]: (a) => apply(Op.Exp, a),
  [Op.Log]: (a) => divide(1, a),
  [Op.Log1p]: (a) => divide(1, add(1, a)),
  [Op.Sin]: (a) => apply(Op.Cos, a),
  [Op.Cos]: (a) => negate(apply(Op.Sin, a)),
  [Op.Tan]: (_, value) => add(1, square(value)),
  [Op.Asin]: (a) => inverseRoot(subtract(1, square(a))),
  [Op.Acos]: (a) => negate(inverseRoot(subtract(1, square(a)))),
  [Op.Atan]: (a) => divide(1, add(1, square(a))),
  [Op.Sinh]: (a) => apply(Op.Cosh, a),
  [Op.Cosh]: (a) => apply(Op.Sinh, a),
  [Op.Tanh]: (a) => divide(1, square(apply(Op.Cosh, a))),
  [Op.Asinh]: (a) => inverseRoot(add(square(a), 1)),
  [Op.Acosh]: (a) => inverseRoot(subtract(square(a), 1)),
  [Op.Atanh]: (a) => divide(1, subtract(1, square(a))),
  [Op.Erf]: (a) => multiply(2 / Math.sqrt(Math.PI), apply(Op.Exp, negate(square(a)))),
};

/** The chain rule at one node, given the derivatives of its arguments. */
function chainRule(node: Expression, [da, db, dc]: readonly Expression[]): Expression {
  const [a, b] = node.args;
  switch (node.op) {
    case Op.Input:
      return constant(1);
    case Op.Table:
      return product(lookUp(differentiateTable(node.table as Float64Array), a), da);
    case Op.Add:
      return add(da, db);
    case Op.Subtract:
      return difference(da, db);
    case Op.Multiply:
    case Op.Scale:
      return add(product(da, b), product(a, db));
    case Op.Divide: {
      if (!isConstant(b)) return product(difference(da, product(node, db)), divide(1, b));
      const [factor, rest] = splitFactor(da);
      return product(factor / b.value, rest);
    }
    case Op.Power: {
      if (isConstant(b, 0)) return constant(0);
      const byBase = product(product(b, power(a, subtract(b, 1))), da);
      return add(byBase, product(product(node, apply(Op.Log, a)), db));
    }
    case Op.Min:
      return select(lessOrEqual(a, b), da, db);
    case Op.Max:
      return select(lessOrEqual(b, a), da, db);
    case Op.Select:
      return select(a, db, dc);
    case Op.Atan2:
      return product(difference(product(b, da), product(a, db)), divide(1, add(square(a), square(b))));
    default:
      // Constants, comparisons and floor are flat wherever they have a derivative.
      return product(OUTER[node.op]?.(a, node) ?? 0, da ?? 0);
  }
}

/** The exact derivative of a parsed formula, by one of its inputs. */
export function differentiate(expression: Expression, variable: number = 0): Expression {
  return fold<Expression>([expression], (node, slopes) =>
    node.op === Op.Input && node.value !== variable ? constant(0) : chainRule(node, slopes),
  )[0];
}
