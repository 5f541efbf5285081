import { EPSILON, greater, lesser } from './numbers';

/** The instructions of a program. Their numbers are never stored: saved solutions use the names. */
export enum Op {
  Constant,
  Input,
  Table,
  Copy,
  Add,
  Subtract,
  Multiply,
  Divide,
  MultiplyAdd,
  /** A product in which 0 × ∞ is 0, as the chain rule needs at the foot of u^1.5. */
  Scale,
  Negate,
  Abs,
  Sqrt,
  Floor,
  Min,
  Max,
  /** Quick forms of Min and Max, which ignore a NaN in their second operand. */
  AtMost,
  AtLeast,
  Less,
  LessOrEqual,
  Equal,
  Select,
  Sin,
  Cos,
  Exp,
  Power,
  Log,
  Log1p,
  Expm1,
  Cbrt,
  Tan,
  Asin,
  Acos,
  Atan,
  Atan2,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  Erf,
}

/** The series of Abramowitz and Stegun 7.1.6, whose terms are all positive. */
function erf(x: f64): f64 {
  if (Math.abs(x) > 6) return x > 0 ? 1 : -1;
  let term: f64 = x;
  let sum: f64 = x;
  for (let odd: f64 = 3; Math.abs(term) > EPSILON * Math.abs(sum); odd += 2) {
    term *= (2 * x * x) / odd;
    sum += term;
  }
  return Math.max(-1, Math.min(1, (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum));
}

/** The meaning of every operation on numbers. The block interpreters repeat only the quick ones. */
export function applyOperation(op: i32, a: f64, b: f64, c: f64): f64 {
  switch (op) {
    case Op.Add:
      return a + b;
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.MultiplyAdd:
      return a * b + c;
    case Op.Scale:
      return a === 0 || b === 0 ? 0 : a * b;
    case Op.Negate:
      return -a;
    case Op.Abs:
      return Math.abs(a);
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Floor:
      return Math.floor(a);
    case Op.Min:
      return Math.min(a, b);
    case Op.Max:
      return Math.max(a, b);
    case Op.AtMost:
      return lesser(a, b);
    case Op.AtLeast:
      return greater(a, b);
    case Op.Less:
      return a < b ? 1 : 0;
    case Op.LessOrEqual:
      return a <= b ? 1 : 0;
    case Op.Equal:
      return a === b ? 1 : 0;
    case Op.Select:
      return a !== 0 ? b : c;
    case Op.Sin:
      return Math.sin(a);
    case Op.Cos:
      return Math.cos(a);
    case Op.Exp:
      return Math.exp(a);
    case Op.Power:
      return Math.pow(a, b);
    case Op.Log:
      return Math.log(a);
    case Op.Log1p:
      return Math.log1p(a);
    case Op.Expm1:
      return Math.expm1(a);
    case Op.Cbrt:
      return Math.cbrt(a);
    case Op.Tan:
      return Math.tan(a);
    case Op.Asin:
      return Math.asin(a);
    case Op.Acos:
      return Math.acos(a);
    case Op.Atan:
      return Math.atan(a);
    case Op.Atan2:
      return Math.atan2(a, b);
    case Op.Sinh:
      return Math.sinh(a);
    case Op.Cosh:
      return Math.cosh(a);
    case Op.Tanh:
      return Math.tanh(a);
    case Op.Asinh:
      return Math.asinh(a);
    case Op.Acosh:
      return Math.acosh(a);
    case Op.Atanh:
      return Math.atanh(a);
    case Op.Erf:
      return erf(a);
    default:
      return a;
  }
}
