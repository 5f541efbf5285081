// The names that every formula knows.
import { Op } from '../../assembly/scalar/operations';
import {
  abs,
  add,
  apply,
  constant,
  divide,
  type Expression,
  isConstant,
  multiply,
  negate,
  select,
  sign,
  square,
  subtract,
} from './expression';
import { asMask } from './masks';
import { type Binary, both, either, modulo, not, truth } from './operators';
import { respell, type Spellings } from './tokens';

export type Builtin = readonly [build: (...args: Expression[]) => Expression, least: number, most: number];

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

/** The functions of one argument that are operations. Saved solutions use these names too. */
export const ELEMENTARY: readonly (readonly [name: string, op: Op])[] = Object.entries({
  abs: Op.Abs,
  sqrt: Op.Sqrt,
  cbrt: Op.Cbrt,
  floor: Op.Floor,
  exp: Op.Exp,
  expm1: Op.Expm1,
  log: Op.Log,
  log1p: Op.Log1p,
  sin: Op.Sin,
  cos: Op.Cos,
  tan: Op.Tan,
  asin: Op.Asin,
  acos: Op.Acos,
  atan: Op.Atan,
  sinh: Op.Sinh,
  cosh: Op.Cosh,
  tanh: Op.Tanh,
  asinh: Op.Asinh,
  acosh: Op.Acosh,
  atanh: Op.Atanh,
  erf: Op.Erf,
});

export function power(base: Expression, exponent: Expression): Expression {
  if (isConstant(exponent, 1)) return base;
  return isConstant(base, Math.E) ? apply(Op.Exp, exponent) : apply(Op.Power, base, exponent);
}

const fixed = (build: Builtin[0]): Builtin => [build, build.length, build.length];
const chained = (combine: Binary): Builtin => [(...args) => args.reduce(combine), 2, Infinity];

/** The second argument is NumPy's: the value at 0. */
function heaviside(a: Expression, atZero?: Expression): Expression {
  const step = apply(Op.Max, sign(a), 0);
  return asMask(atZero ? select(a, step, atZero) : step);
}

/** No parameter may take one of these names, so one more here would refuse a problem that is valid. */
export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map([
  ...ELEMENTARY.map(([name, op]) => [name, fixed((a) => apply(op, a))] as const),
  ...Object.entries<Builtin>({
    sign: fixed(sign),
    ceil: fixed((a) => negate(apply(Op.Floor, negate(a)))),
    round: fixed((a) => apply(Op.Floor, add(a, 0.5))),
    trunc: fixed((a) => multiply(sign(a), apply(Op.Floor, abs(a)))),
    heaviside: [heaviside, 1, 2],
    min: chained((a, b) => apply(Op.Min, a, b)),
    max: chained((a, b) => apply(Op.Max, a, b)),
    clamp: fixed((a, low, high) => apply(Op.Min, apply(Op.Max, a, low), high)),
    mod: fixed(modulo),
    pow: fixed(power),
    hypot: fixed((a, b) => apply(Op.Sqrt, add(multiply(a, a), multiply(b, b)))),
    atan2: fixed((a, b) => apply(Op.Atan2, a, b)),
    ln: fixed((a) => apply(Op.Log, a)),
    log2: fixed((a) => divide(apply(Op.Log, a), Math.LN2)),
    log10: fixed((a) => divide(apply(Op.Log, a), Math.LN10)),
    sech: fixed((a) => divide(1, apply(Op.Cosh, a))),
    erfc: fixed((a) => subtract(1, apply(Op.Erf, a))),
  }),
]);

/** The functions of other languages. A parameter may take any of these names, and then wins. */
const BORROWED: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    where: fixed(select),
    merge: fixed((a, b, test) => select(test, a, b)),
    and: chained(both),
    or: chained(either),
    not: fixed(not),
    boole: fixed(truth),
    square: fixed(square),
    fmod: fixed((a, b) => multiply(sign(a), modulo(abs(a), abs(b)))),
    unitstep: fixed((a) => heaviside(a, constant(1))),
    sec: fixed((a) => divide(1, apply(Op.Cos, a))),
    csc: fixed((a) => divide(1, apply(Op.Sin, a))),
    cot: fixed((a) => divide(apply(Op.Cos, a), apply(Op.Sin, a))),
    sinpi: fixed((a) => apply(Op.Sin, multiply(Math.PI, a))),
    cospi: fixed((a) => apply(Op.Cos, multiply(Math.PI, a))),
  }),
);

const SYNONYMS: Spellings = [
  [/^arc/, 'a'],
  [/^logical_/, ''],
  // maximum, power, modulo
  [/(imum|er|ulo)$/, ''],
  // Fortran's dsin, and C's fabs
  [/^[df](?=abs|m[ia]|sqrt|exp|log|sin|cos|tan)/, ''],
  [/^if(else)?$/, 'where'],
  [/^clip$/, 'clamp'],
  [/^sgn$/, 'sign'],
  [/^heavisidetheta$/, 'heaviside'],
];

/** The function of a name in lower case, in any language's spelling. */
export function functionNamed(name: string): Builtin | undefined {
  const own = respell(name, SYNONYMS);
  return FUNCTIONS.get(own) ?? BORROWED.get(own);
}
