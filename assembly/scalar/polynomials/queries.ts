// Queries on polynomial pieces. They are numbered as in ../pieces.ts, and piece k has shape number k − 1.

import { clamp, greater, lesser } from '../numbers';
import { locatePiece } from '../pieces';
import { solvePolynomial } from './polynomial';
import { alongShape, between, isPlain, meanShare, PLACES, SHAPE_SIZE, STATES } from './shape';

/** The z at which a piece reaches x. */
export function parameterAt(shapes: F64Buffer, xs: F64Buffer, count: i32, piece: i32, x: f64): f64 {
  if (piece === 0 || piece === count || x >= xs[piece]) return 1;
  const share = clamp((x - xs[piece - 1]) / (xs[piece] - xs[piece - 1]), 0, 1);
  const at = (piece - 1) * SHAPE_SIZE + PLACES;
  return shapes[at] === 2 || share === 0
    ? 2 * share - 1
    : solvePolynomial(shapes, at, share, -1, 1, 2 * share - 1);
}

export function stateOfParameter(
  shapes: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  piece: i32,
  z: f64,
): f64 {
  if (piece === 0) return lefts[0];
  if (piece === count) return rights[count - 1];
  return alongShape(shapes, (piece - 1) * SHAPE_SIZE + STATES, rights[piece - 1], lefts[piece], z);
}

/** Returns the last piece found, which is a good `guess` for the next call. */
export function samplePolynomials(
  shapes: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  points: F64Buffer,
  pointCount: i32,
  guess: i32,
  out: F64Buffer,
): i32 {
  let piece = guess;
  for (let i = 0; i < pointCount; ) {
    let x = points[i];
    piece = locatePiece(xs, count, x, piece);
    const at = (piece - 1) * SHAPE_SIZE;
    if (piece === 0 || piece === count || rights[piece - 1] === lefts[piece]) {
      const state = piece === count ? rights[count - 1] : lefts[piece];
      const start = piece === 0 ? -Infinity : xs[piece - 1];
      const end = piece === count ? Infinity : xs[piece];
      do out[i++] = state;
      while (i < pointCount && points[i] > start && points[i] <= end);
    } else if (x === xs[piece] || !isPlain(shapes, at)) {
      out[i++] = stateOfParameter(
        shapes,
        lefts,
        rights,
        count,
        piece,
        parameterAt(shapes, xs, count, piece, x),
      );
    } else {
      const start = xs[piece - 1];
      const end = xs[piece];
      const scale = 2 / (end - start);
      const a = rights[piece - 1];
      const rise = lefts[piece] - a;
      const low = lesser(a, lefts[piece]);
      const high = greater(a, lefts[piece]);
      const c0 = rise * shapes[at + STATES + 1];
      const c1 = rise * shapes[at + STATES + 2];
      const c2 = rise * shapes[at + STATES + 3];
      const c3 = rise * shapes[at + STATES + 4];
      const c4 = rise * shapes[at + STATES + 5];
      const c5 = rise * shapes[at + STATES + 6];
      const c6 = rise * shapes[at + STATES + 7];
      const c7 = rise * shapes[at + STATES + 8];
      do {
        const z = (x - start) * scale - 1;
        const square = z * z;
        const state =
          a + (c0 + c1 * z + (c2 + c3 * z + (c4 + c5 * z + (c6 + c7 * z) * square) * square) * square);
        out[i++] = state;
        // Only round-off leaves the range, so a branch is cheaper than a clamp.
        if (state < low || state > high) out[i - 1] = clamp(state, low, high);
        x = i < pointCount ? points[i] : end;
      } while (x > start && x < end);
    }
  }
  return piece;
}

/** The mean of u − reference over a part of one piece. */
function meanOfPart(
  shapes: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  piece: i32,
  start: f64,
  end: f64,
  reference: f64,
  scratch: F64Buffer,
): f64 {
  const a = (piece === 0 ? lefts[0] : rights[piece - 1]) - reference;
  const b = piece === count ? a : lefts[piece] - reference;
  return a === b ? a : between(a, b, meanShare(shapes, (piece - 1) * SHAPE_SIZE, start, end, scratch));
}

/** As averagePieces. */
export function averagePolynomials(
  shapes: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  edges: F64Buffer,
  cells: i32,
  guess: i32,
  reference: f64,
  scratch: F64Buffer,
  means: F64Buffer,
): i32 {
  let x = edges[0];
  let piece = locatePiece(xs, count, x, guess);
  let z = parameterAt(shapes, xs, count, piece, x);
  for (let cell = 0; cell < cells; cell++) {
    const end = edges[cell + 1];
    const width = end - x;
    let sum: f64 = 0;
    let lost: f64 = 0;
    for (; piece < count && xs[piece] < end; piece++) {
      const term =
        (xs[piece] - x) * meanOfPart(shapes, lefts, rights, count, piece, z, 1, reference, scratch) - lost;
      const total = sum + term;
      lost = total - sum - term;
      sum = total;
      x = xs[piece];
      z = -1;
    }
    const stop = parameterAt(shapes, xs, count, piece, end);
    const mean = meanOfPart(shapes, lefts, rights, count, piece, z, stop, reference, scratch);
    means[cell] = sum / width + ((end - x) / width) * mean;
    x = end;
    z = stop;
  }
  return piece;
}
