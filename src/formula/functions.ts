// The names that every formula knows.
import { Op } from '../../assembly/scalar/operations';
import {
  abs,
  add,
  apply,
  divide,
  type Expression,
  isConstant,
  multiply,
  negate,
  sign,
  subtract,
} from './expression';
import { asMask } from './masks';

export interface Builtin {
  readonly least: number;
  readonly most: number;
  readonly build: (...args: Expression[]) => Expression;
}

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

export function power(base: Expression, exponent: Expression): Expression {
  if (isConstant(exponent, 1)) return base;
  return isConstant(base, Math.E) ? apply(Op.Exp, exponent) : apply(Op.Power, base, exponent);
}

/** Floored, so that `x % 1` is periodic through 0. */
export function modulo(a: Expression, b: Expression): Expression {
  return subtract(a, multiply(b, apply(Op.Floor, divide(a, b))));
}

function fixed(count: number, build: Builtin['build']): Builtin {
  return { least: count, most: count, build };
}

function direct(op: Op, count: number = 1): Builtin {
  return fixed(count, (...args) => apply(op, ...args));
}

function chained(op: Op): Builtin {
  return { least: 2, most: Infinity, build: (...args) => args.reduce((a, b) => apply(op, a, b)) };
}

export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    abs: direct(Op.Abs),
    sign: fixed(1, sign),
    floor: direct(Op.Floor),
    ceil: fixed(1, (a) => negate(apply(Op.Floor, negate(a)))),
    round: fixed(1, (a) => apply(Op.Floor, add(a, 0.5))),
    trunc: fixed(1, (a) => multiply(sign(a), apply(Op.Floor, abs(a)))),
    heaviside: fixed(1, (a) => asMask(apply(Op.Max, sign(a), 0))),
    min: chained(Op.Min),
    max: chained(Op.Max),
    clamp: fixed(3, (a, low, high) => apply(Op.Min, apply(Op.Max, a, low), high)),
    mod: fixed(2, modulo),
    pow: fixed(2, power),
    sqrt: direct(Op.Sqrt),
    cbrt: direct(Op.Cbrt),
    hypot: fixed(2, (a, b) => apply(Op.Sqrt, add(multiply(a, a), multiply(b, b)))),
    exp: direct(Op.Exp),
    expm1: direct(Op.Expm1),
    log: direct(Op.Log),
    ln: direct(Op.Log),
    log1p: direct(Op.Log1p),
    log2: fixed(1, (a) => divide(apply(Op.Log, a), Math.LN2)),
    log10: fixed(1, (a) => divide(apply(Op.Log, a), Math.LN10)),
    sin: direct(Op.Sin),
    cos: direct(Op.Cos),
    tan: direct(Op.Tan),
    asin: direct(Op.Asin),
    acos: direct(Op.Acos),
    atan: direct(Op.Atan),
    atan2: direct(Op.Atan2, 2),
    sinh: direct(Op.Sinh),
    cosh: direct(Op.Cosh),
    tanh: direct(Op.Tanh),
    sech: fixed(1, (a) => divide(1, apply(Op.Cosh, a))),
    asinh: direct(Op.Asinh),
    acosh: direct(Op.Acosh),
    atanh: direct(Op.Atanh),
    erf: direct(Op.Erf),
    erfc: fixed(1, (a) => subtract(1, apply(Op.Erf, a))),
  }),
);
