// A polynomial in z, for −1 ≤ z ≤ 1: its number of terms, and then its coefficients from the constant up. Powers serve
// as well as Chebyshev's basis here, because a fit is accepted only once its coefficients fall fast.
import { clamp, EPSILON, readInteger } from '../numbers';
import { safeguarded } from '../roots';

/** The most terms, and the nodes of a fit. */
export const NODES: i32 = 16;
export const DEGREE: i32 = NODES - 1;
export const POLYNOMIAL_SIZE: i32 = 1 + NODES;

/** Every kernel here borrows one scratch buffer. It starts with cos(πk/DEGREE), for a whole turn. */
export const COSINES: i32 = 0;
export const VALUES: i32 = 2 * DEGREE;
export const FIRST: i32 = VALUES + NODES;
export const SECOND: i32 = FIRST + POLYNOMIAL_SIZE;
export const ROOTS: i32 = SECOND + POLYNOMIAL_SIZE;
/** The polynomial whose roots are sought, and then its derivatives. */
export const SOUGHT: i32 = ROOTS + NODES;
export const SCRATCH_SIZE: i32 = SOUGHT + (NODES + 1) * POLYNOMIAL_SIZE;

/** After a Newton step this short, the miss is its square: below round-off. */
const LAST_STEP: f64 = 1e-9;

export function polynomialAt(p: F64Buffer, at: i32, z: f64): f64 {
  let sum: f64 = 0;
  for (let k = at + readInteger(p, at); k > at; k--) sum = sum * z + p[k];
  return sum;
}

export function slopeAt(p: F64Buffer, at: i32, z: f64): f64 {
  let sum: f64 = 0;
  for (let k = readInteger(p, at) - 1; k > 0; k--) sum = sum * z + (k as f64) * p[at + 1 + k];
  return sum;
}

/** Adds `factor` × the derivative of one polynomial to another. */
export function addSlope(p: F64Buffer, at: i32, factor: f64, out: F64Buffer, to: i32): void {
  const known = readInteger(out, to);
  for (let k = 1; k < readInteger(p, at); k++) {
    out[to + k] = (k > known ? 0 : out[to + k]) + factor * (k as f64) * p[at + 1 + k];
    if (k > known) out[to] = k as f64;
  }
}

/** The part from `start` to `end`, stretched over the whole range of z: Taylor's shift, and a scaling. */
export function cutPolynomial(p: F64Buffer, at: i32, start: f64, end: f64, out: F64Buffer, to: i32): void {
  const terms = readInteger(p, at);
  const center = 0.5 * (start + end);
  for (let k = 0; k <= terms; k++) out[to + k] = p[at + k];
  let scale: f64 = 1;
  for (let done = 1; done <= terms; done++) {
    let sum = out[to + terms];
    for (let k = terms - 1; k >= done && center !== 0; k--) {
      sum = sum * center + out[to + k];
      out[to + k] = sum;
    }
    out[to + done] = out[to + done] * scale;
    scale *= 0.5 * (end - start);
  }
}

/** Where a polynomial has `value`, between two places at which it is below and above that. */
export function solvePolynomial(p: F64Buffer, at: i32, value: f64, below: f64, above: f64, guess: f64): f64 {
  const isRising = below < above;
  let low = isRising ? below : above;
  let high = isRising ? above : below;
  let z = guess;
  for (let round = 0; high - low > EPSILON; round++) {
    let sum: f64 = 0;
    let slope: f64 = 0;
    for (let k = at + readInteger(p, at); k > at; k--) {
      slope = slope * z + sum;
      sum = sum * z + p[k];
    }
    const step = (value - sum) / slope;
    if (Math.abs(step) <= LAST_STEP) return clamp(z + step, low, high);
    if (Math.abs(value - sum) <= 0.5 * EPSILON * Math.abs(p[at + 1])) break;
    if (sum > value === isRising) high = z;
    else low = z;
    z = safeguarded(z + step, z, low, high, round);
  }
  return z;
}

function keepsSign(p: F64Buffer, at: i32): bool {
  let rest: f64 = 0;
  for (let k = at + readInteger(p, at); k > at + 1; k--) rest += Math.abs(p[k]);
  return !(rest > Math.abs(p[at + 1]));
}

/**
 * Lists at ROOTS, in order, every place where the polynomial at SOUGHT changes sign, and returns how many. Some
 * derivative keeps its sign, and each polynomial is monotone between the roots of the next, so none is missed.
 */
export function findRoots(scratch: F64Buffer): i32 {
  let at = SOUGHT;
  for (; !keepsSign(scratch, at); at += POLYNOMIAL_SIZE) {
    scratch[at + POLYNOMIAL_SIZE] = 0;
    addSlope(scratch, at, 1, scratch, at + POLYNOMIAL_SIZE);
  }
  let count: i32 = 0;
  for (at -= POLYNOMIAL_SIZE; at >= SOUGHT; at -= POLYNOMIAL_SIZE) {
    const turns = count;
    let from: f64 = -1;
    let wasBelow = polynomialAt(scratch, at, from) < 0;
    count = 0;
    for (let k = 0; k <= turns; k++) {
      const to = k < turns ? scratch[ROOTS + k] : 1;
      const isBelow = polynomialAt(scratch, at, to) < 0;
      if (isBelow !== wasBelow) {
        const middle = 0.5 * (from + to);
        scratch[ROOTS + count++] = solvePolynomial(
          scratch,
          at,
          0,
          isBelow ? to : from,
          isBelow ? from : to,
          middle,
        );
      }
      from = to;
      wasBelow = isBelow;
    }
  }
  return count;
}
