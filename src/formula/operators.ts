// What each operator builds.
import { Op } from '../../assembly/scalar/operations';
import { apply, divide, type Expression, less, lessOrEqual, multiply, select, subtract } from './expression';
import { maskedProduct, maskedQuotient } from './masks';

export type Binary = (a: Expression, b: Expression) => Expression;

export const truth = (a: Expression): Expression => select(a, 1, 0);
export const not = (a: Expression): Expression => apply(Op.Equal, a, 0);
export const either: Binary = (a, b) => select(a, 1, truth(b));
export const both: Binary = (a, b) => select(a, truth(b), 0);
/** Floored, so that `x % 1` is periodic through 0. */
export const modulo: Binary = (a, b) => subtract(a, multiply(b, apply(Op.Floor, divide(a, b))));

const level = (operators: Record<string, Binary>): ReadonlyMap<string, Binary> =>
  new Map(Object.entries(operators));

/** Loosest first. Even levels are `either`, and odd ones are `both`. */
export const LOGIC: readonly (readonly string[])[] = [['||', 'or'], ['&&', 'and'], ['|'], ['&']];
export const COMPARISONS = level({
  '<': less,
  '<=': lessOrEqual,
  '>': (a, b) => less(b, a),
  '>=': (a, b) => lessOrEqual(b, a),
  '==': (a, b) => apply(Op.Equal, a, b),
  '!=': (a, b) => not(apply(Op.Equal, a, b)),
});
export const PRODUCTS = level({ '*': maskedProduct, '/': maskedQuotient, '%': modulo });
