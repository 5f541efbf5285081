// What Taylor's theorem needs of each smooth function φ: its slope at a real centre c, and a bound B on |φ''| over
// the complex disc of radius r around c. On that disc, φ(c + z) is then within B r²/2 of φ(c) + φ'(c) z.
// Where the disc reaches a pole or a branch point, B is infinite.
import { Op } from '../../assembly/scalar/operations';

/** φ'(c), given also φ(c). */
export function slopeOfFunction(op: Op, c: number, value: number, exponent: number): number {
  switch (op) {
    case Op.Sin:
      return Math.cos(c);
    case Op.Cos:
      return -Math.sin(c);
    case Op.Exp:
      return value;
    case Op.Expm1:
      return Math.exp(c);
    case Op.Sinh:
      return Math.cosh(c);
    case Op.Cosh:
      return Math.sinh(c);
    case Op.Log:
      return 1 / c;
    case Op.Log1p:
      return 1 / (1 + c);
    case Op.Tan:
      return 1 + value * value;
    case Op.Tanh:
      return 1 / Math.cosh(c) ** 2;
    case Op.Asin:
    case Op.Acos:
      return (op === Op.Asin ? 1 : -1) / Math.sqrt((1 - c) * (1 + c));
    case Op.Acosh:
      return 1 / Math.sqrt(c - 1) / Math.sqrt(c + 1);
    case Op.Atanh:
      return 1 / ((1 - c) * (1 + c));
    case Op.Atan:
      return 1 / (1 + c * c);
    case Op.Asinh:
      return 1 / Math.hypot(1, c);
    case Op.Erf:
      return (2 / Math.sqrt(Math.PI)) * Math.exp(-c * c);
    default:
      // A root is a power too.
      return value === 0 || !Number.isFinite(value) ? exponent * c ** (exponent - 1) : (exponent * value) / c;
  }
}

/** The least distance from the disc to a singularity that lies `distance` from its centre. */
function gap(distance: number, r: number): number {
  return Math.max(0, distance - r);
}

/** 2|tan z| ÷ |cos z|², or its hyperbolic twin, from a lower bound on the squared cosine. */
function tangentBend(square: number): number {
  return (2 * Math.sqrt(1 + 1 / square)) / square;
}

/** r² |z| ÷ |1 ± z²|^1.5, from a lower bound on the root of |1 ± z²|. */
function rootBend(size: number, r: number, root: number): number {
  return ((size + r) / root) * (r / root) ** 2;
}

/** B r², as above. Where B alone would underflow at a large c, r is divided by the gap first. */
export function bendOfFunction(op: Op, c: number, r: number, exponent: number): number {
  const size = Math.abs(c);
  const square = r * r;
  switch (op) {
    case Op.Sin:
    case Op.Cos:
      return Math.cosh(r) * square;
    case Op.Exp:
    case Op.Expm1:
      return Math.exp(c + r) * square;
    case Op.Sinh:
    case Op.Cosh:
      return Math.cosh(size + r) * square;
    case Op.Log:
      return (r / gap(c, r)) ** 2;
    case Op.Log1p:
      return (r / gap(1 + c, r)) ** 2;
    case Op.Tan:
      return tangentBend(gap(Math.abs(Math.cos(c)), r) ** 2) * square;
    case Op.Tanh:
      // |cosh(x + iy)|² = sinh²x + cos²y
      return tangentBend(Math.sinh(gap(size, r)) ** 2 + (r < Math.PI / 2 ? Math.cos(r) ** 2 : 0)) * square;
    case Op.Asin:
    case Op.Acos:
    case Op.Acosh:
      return rootBend(size, r, Math.sqrt(gap(Math.abs(c - 1), r)) * Math.sqrt(gap(Math.abs(c + 1), r)));
    case Op.Atanh:
      return (2 * (size + r) * square) / (gap(1 - c, r) * gap(1 + c, r)) ** 2;
    case Op.Atan:
      return (2 * rootBend(size, r, gap(Math.hypot(1, c), r))) / gap(Math.hypot(1, c), r);
    case Op.Asinh:
      return rootBend(size, r, gap(Math.hypot(1, c), r));
    case Op.Erf:
      // The last factor is the greatest |exp(−z²)| on the disc.
      return (
        (4 / Math.sqrt(Math.PI)) *
        (size + r) *
        square *
        Math.exp(2 * r < size ? -((size - r) ** 2) : r * r - (c * c) / 2)
      );
    default: {
      if (exponent === 2) return 2 * square;
      if (r >= size && !(Number.isInteger(exponent) && exponent > 0)) return Infinity;
      const worst = exponent > 2 ? size + r : size - r;
      return Math.abs(exponent * (exponent - 1)) * (r / worst) ** 2 * worst ** exponent;
    }
  }
}

/** The coefficients of a Chebyshev series in powers of z − c, by Clenshaw's recurrence on polynomials. */
export function taylorOfSeries(series: ArrayLike<number>, c: number): number[] {
  let next: number[] = [];
  let afterNext: number[] = [];
  for (let k = series.length - 1; k >= 0; k--) {
    const current: number[] = [];
    for (let j = 0; j <= next.length; j++) {
      const timesZ = (j < next.length ? c * next[j] : 0) + (j > 0 ? next[j - 1] : 0);
      current.push((k > 0 ? 2 : 1) * timesZ - (j < afterNext.length ? afterNext[j] : 0));
    }
    current[0] += series[k];
    afterNext = next;
    next = current;
  }
  return next;
}
