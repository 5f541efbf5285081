// Interval arithmetic: the range of each smooth operation, from the ranges of its operands.
//
// Rounding is monotone, so an operation on the ends bounds the computed values between them with no widening.
// Only the library's functions may be out of order by an ulp, and are widened.
import { applyOperation, Op } from '../../assembly/scalar/operations';

/** It may not be analytic: it may have a kink or a singularity. */
export const ROUGH = 1;
/** It may be discontinuous. */
export const JUMPS = 2;
/** It may be NaN. */
export const UNDEFINED = 4;
/** Where a divisor is exactly 0 it may leave its range, which has only the sign of the values beside the pole. */
export const POLE = 8;

/** Holds every value that is not NaN. If all are NaN, `low` is above `high`. */
export interface Bounds {
  low: number;
  high: number;
  flags: number;
}

/** The round-off of an operation in ulps, where it is not 1. A whole power is up to 16 products, and erf a series. */
export function ulpsOf(op: Op): number {
  if (op === Op.Power) return 8;
  return op === Op.Erf ? 64 : op >= Op.Sin ? 2 : 1;
}

function span(out: Bounds, a: number, b: number): void {
  out.low = Math.min(a, b);
  out.high = Math.max(a, b);
}

/** Signs and zeros are kept, so that a square root or a power of the result stays defined. */
function widen(out: Bounds, op: Op, least: number = -Infinity, most: number = Infinity): void {
  const slack = 2 * ulpsOf(op) * Number.EPSILON;
  out.low = Math.max(least, out.low * (out.low > 0 ? 1 - slack : 1 + slack));
  out.high = Math.min(most, out.high * (out.high > 0 ? 1 + slack : 1 - slack));
}

export function holdsZero({ low, high }: Bounds): boolean {
  return low <= 0 && high >= 0;
}

function isUnbounded({ low, high }: Bounds): boolean {
  return low === -Infinity || high === Infinity;
}

export function sumRange(out: Bounds, a: Bounds, b: Bounds, sign: number): void {
  const low = sign > 0 ? b.low : -b.high;
  const high = sign > 0 ? b.high : -b.low;
  if (Number.isNaN(a.low + high) || Number.isNaN(a.high + low)) out.flags |= UNDEFINED | ROUGH;
  out.low = Number.isNaN(a.low + low) ? -Infinity : a.low + low;
  out.high = Number.isNaN(a.high + high) ? Infinity : a.high + high;
}

/** A corner of 0 × ∞, 0/0 or ∞/∞ counts as 0. The other corners reach as far as the values beside it. */
function corners(out: Bounds, p: number, q: number, r: number, s: number): void {
  out.low = Math.min(p || 0, q || 0, r || 0, s || 0);
  out.high = Math.max(p || 0, q || 0, r || 0, s || 0);
}

export function productRange(out: Bounds, a: Bounds, b: Bounds, zeroWins: boolean): void {
  corners(out, a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
  if (a === b) out.low = Math.max(out.low, 0);
  if (!zeroWins && ((isUnbounded(a) && holdsZero(b)) || (isUnbounded(b) && holdsZero(a))))
    out.flags |= UNDEFINED | ROUGH;
}

/** A zero's sign is not tracked. A pole at an end of `b` has the sign of the values beside it. */
export function quotientRange(out: Bounds, a: Bounds, b: Bounds): void {
  const low = b.low === 0 ? 0 : b.low;
  const high = b.high === 0 ? -0 : b.high;
  corners(out, a.low / low, a.low / high, a.high / low, a.high / high);
  if (low < 0 && high > 0) span(out, -Infinity, Infinity);
  if (holdsZero(b)) out.flags |= ROUGH | JUMPS | POLE;
  if ((holdsZero(a) && holdsZero(b)) || (isUnbounded(a) && isUnbounded(b))) out.flags |= UNDEFINED | ROUGH;
}

/** For a function that is monotone from `least` to `most`, singular at both, and NaN beyond. */
function monotoneRange(out: Bounds, op: Op, a: Bounds, least: number, most: number): void {
  if ((a.low <= least && least > -Infinity) || (a.high >= most && most < Infinity)) out.flags |= ROUGH;
  if (a.low < least || a.high > most) out.flags |= UNDEFINED;
  span(
    out,
    applyOperation(op, Math.max(a.low, least) + 0, 0, 0),
    applyOperation(op, Math.min(a.high, most) + 0, 0, 0),
  );
  if (a.high < least || a.low > most) [out.low, out.high] = [Infinity, -Infinity];
}

/** A power with a literal exponent, to the same bits as the products that `compile` makes of it. */
export function literalPower(base: number, exponent: number): number {
  if (!Number.isInteger(2 * exponent) || Math.abs(exponent) > 16 || exponent === 0) return base ** exponent;
  if (exponent < 0) return 1 / literalPower(base, -exponent);
  if (exponent <= 1) return exponent === 1 ? base : Math.sqrt(base);
  const last = exponent % 1 || exponent % 2 || exponent / 2;
  const factor = literalPower(base, last);
  return factor * (exponent === 2 * last ? factor : literalPower(base, exponent - last));
}

/** For a constant exponent. */
export function powerRange(
  out: Bounds,
  a: Bounds,
  exponent: number,
  raise: typeof Math.pow = Math.pow,
): void {
  const isWhole = Number.isInteger(exponent);
  const below = raise(isWhole ? a.low + 0 : Math.max(a.low, 0), exponent);
  const above = raise(a.high + 0, exponent);
  span(out, below, above);
  if (!isWhole) {
    if (a.low <= 0) out.flags |= a.low < 0 ? ROUGH | UNDEFINED : ROUGH;
    if (a.high < 0) [out.low, out.high] = [Infinity, -Infinity];
    // An infinite base or exponent gives a negative base a power after all.
    if (a.low === -Infinity || !Number.isFinite(exponent)) {
      out.flags |= ROUGH | JUMPS | UNDEFINED;
      span(out, 0, Infinity);
    }
  } else if (a.low < 0 && a.high >= 0) {
    if (exponent % 2 === 0) span(out, exponent > 0 ? out.high : out.low, exponent > 0 ? 0 : Infinity);
    else if (exponent < 0) span(out, -Infinity, a.high > 0 ? Infinity : below);
  }
  if (exponent < 0 && holdsZero(a)) out.flags |= ROUGH | JUMPS | POLE;
  widen(out, Op.Power);
}

/** For a base and an exponent that both vary. The power is monotone in each while the base is not negative. */
export function generalPowerRange(out: Bounds, a: Bounds, b: Bounds): void {
  if (a.low <= 0) out.flags |= ROUGH | JUMPS | POLE;
  if (a.low < 0 || isUnbounded(b)) out.flags |= UNDEFINED | ROUGH;
  const low = a.low + 0;
  corners(out, low ** b.low, low ** b.high, a.high ** b.low, a.high ** b.high);
  if (a.low < 0) span(out, -Infinity, Infinity);
  else if (isUnbounded(b)) span(out, 0, Infinity);
  widen(out, Op.Power);
}

/** The angle of a box that does not meet the cut is greatest and least at its corners. */
export function angleRange(out: Bounds, y: Bounds, x: Bounds): void {
  if ((holdsZero(y) && x.low <= 0) || (isUnbounded(y) && isUnbounded(x))) {
    out.flags |= ROUGH | JUMPS;
    span(out, -Math.PI, Math.PI);
    return;
  }
  const { atan2 } = Math;
  corners(out, atan2(y.low, x.low), atan2(y.low, x.high), atan2(y.high, x.low), atan2(y.high, x.high));
  widen(out, Op.Atan2, -Math.PI, Math.PI);
}

/** Whether phase + k × period may lie in `a` for a whole k, allowing for the round-off of that question. */
function mayReach({ low, high }: Bounds, phase: number, period: number): boolean {
  const slack = 4 * Number.EPSILON * (Math.max(-low, high) + period);
  return !(Math.floor((high + slack - phase) / period) < Math.ceil((low - slack - phase) / period));
}

const DOMAINS: Partial<Record<Op, readonly [number, number]>> = {
  [Op.Sqrt]: [0, Infinity],
  [Op.Log]: [0, Infinity],
  [Op.Log1p]: [-1, Infinity],
  [Op.Asin]: [-1, 1],
  [Op.Acos]: [-1, 1],
  [Op.Atanh]: [-1, 1],
  [Op.Acosh]: [1, Infinity],
};
const EVERYWHERE = [-Infinity, Infinity] as const;

/** For every smooth function of one argument. */
export function functionRange(out: Bounds, op: Op, a: Bounds): void {
  const domain = DOMAINS[op] ?? EVERYWHERE;
  monotoneRange(out, op, a, domain[0], domain[1]);
  switch (op) {
    case Op.Sqrt:
      return;
    case Op.Sin:
    case Op.Cos: {
      const peak = op === Op.Sin ? Math.PI / 2 : 0;
      if (mayReach(a, peak, 2 * Math.PI)) out.high = 1;
      if (mayReach(a, peak + Math.PI, 2 * Math.PI)) out.low = -1;
      if (isUnbounded(a)) out.flags |= UNDEFINED | ROUGH;
      widen(out, op, -1, 1);
      return;
    }
    case Op.Tan:
      if (mayReach(a, Math.PI / 2, Math.PI)) {
        out.flags |= ROUGH | JUMPS | (isUnbounded(a) ? UNDEFINED : 0);
        span(out, -Infinity, Infinity);
      }
      break;
    case Op.Cosh:
      if (holdsZero(a)) out.low = 1;
      widen(out, op, 1);
      return;
    case Op.Cbrt:
      if (holdsZero(a)) out.flags |= ROUGH;
      break;
    case Op.Tanh:
    case Op.Erf:
      widen(out, op, -1, 1);
      return;
    case Op.Exp:
      widen(out, op, a.low >= 0 ? 1 : 0, a.high <= 0 ? 1 : Infinity);
      return;
    case Op.Expm1:
      widen(out, op, -1);
      return;
  }
  widen(out, op);
}
