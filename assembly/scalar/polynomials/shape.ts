// A polynomial piece is a curve (x(z), u(z)), along which both are monotone. Its shape is two polynomials that run from
// 0 to 1: the share of the way from its first place to its last, and from its first state to its last.
import { EPSILON, greater, readInteger } from '../numbers';
import { cutPolynomial, FIRST, NODES, POLYNOMIAL_SIZE, polynomialAt, SECOND } from './polynomial';

export const PLACES: i32 = 0;
export const STATES: i32 = POLYNOMIAL_SIZE;
export const SHAPE_SIZE: i32 = 2 * POLYNOMIAL_SIZE;

/** A share of the way from a to b. It never leaves them, and keeps the digits of the nearer. */
export function between(a: f64, b: f64, share: f64): f64 {
  return share <= 0.5 ? a + greater(share, 0) * (b - a) : b - greater(1 - share, 0) * (b - a);
}

/** The place or the state at z, on a piece where it runs from a to b. */
export function alongShape(shapes: F64Buffer, at: i32, a: f64, b: f64, z: f64): f64 {
  return z <= -1 || a === b ? a : z >= 1 ? b : between(a, b, polynomialAt(shapes, at, z));
}

/** Makes a polynomial run from 0 to 1, with 0 for each unused term. One that rises by no more than `noise` becomes straight. */
export function normalise(p: F64Buffer, at: i32, noise: f64): void {
  let terms = readInteger(p, at);
  let half: f64 = 0;
  for (let k = 2; k <= terms; k += 2) half += p[at + k];
  if (!(Math.abs(half) > noise)) terms = 2;
  while (terms > 2 && Math.abs(p[at + terms]) <= 0.125 * EPSILON * Math.abs(half)) terms--;
  p[at] = greater(terms as f64, 2);
  p[at + 1] = 0.5;
  p[at + 2] = 0.5;
  for (let k = NODES; k > 2; k--) {
    p[at + k] = k > terms ? 0 : (0.5 * p[at + k]) / half;
    p[at + 2 - (k & 1)] -= p[at + k];
  }
}

/** One polynomial of the shape of a part of a piece. */
export function cutShape(shapes: F64Buffer, at: i32, start: f64, end: f64, out: F64Buffer, to: i32): void {
  cutPolynomial(shapes, at, start, end, out, to);
  normalise(out, to, 0);
}

/** A piece is plain if x is linear in z, and u has no more terms than this. It needs no root, and stays in registers. */
export const PLAIN_TERMS: i32 = 8;

export function isPlain(shapes: F64Buffer, at: i32): bool {
  return shapes[at + PLACES] === 2 && shapes[at + STATES] <= (PLAIN_TERMS as f64);
}

/** The mean of a plain piece's polynomial from z − half to z + half: its even Taylor terms there, each ÷ its power + 1. */
function plainMean(p: F64Buffer, at: i32, z: f64, half: f64): f64 {
  const square = half * half;
  const sixth = p[at + 7] + 7 * z * p[at + 8];
  const fourth = p[at + 5] + z * (5 * p[at + 6] + z * (15 * p[at + 7] + 35 * z * p[at + 8]));
  const second =
    p[at + 3] +
    z *
      (3 * p[at + 4] +
        z * (6 * p[at + 5] + z * (10 * p[at + 6] + z * (15 * p[at + 7] + 21 * z * p[at + 8]))));
  const bend = square * (second / 3 + square * (0.2 * fourth + (square * sixth) / 7));
  return polynomialAt(p, at, z) + bend;
}

/** The mean over x of a piece's share of the way in u, for z from `start` to `end`. */
export function meanShare(shapes: F64Buffer, at: i32, start: f64, end: f64, scratch: F64Buffer): f64 {
  if (isPlain(shapes, at)) return plainMean(shapes, at + STATES, 0.5 * (start + end), 0.5 * (end - start));
  cutPolynomial(shapes, at + PLACES, start, end, scratch, FIRST);
  cutPolynomial(shapes, at + STATES, start, end, scratch, SECOND);
  const terms = readInteger(scratch, SECOND);
  let width: f64 = 0;
  let area: f64 = 0;
  // Only the even powers of u dx/dz have an integral. The constant term is added last, so that it costs no digits.
  for (let j = readInteger(scratch, FIRST) - 1; j > 0; j--) {
    let sum: f64 = 0;
    for (let i = 1 + (j & 1); i < terms; i += 2) sum += scratch[SECOND + 1 + i] / ((i + j) as f64);
    area += (j as f64) * scratch[FIRST + 1 + j] * sum;
    if ((j & 1) === 1) width += scratch[FIRST + 1 + j];
  }
  return scratch[SECOND + 1] + (width > 0 ? area / width : 0);
}
