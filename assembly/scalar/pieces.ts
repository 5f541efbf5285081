// Queries on pieces: `count` breakpoints `xs`, with the limits `lefts` and `rights` at each.
// Piece k ends at breakpoint k. Pieces 0 and `count` are the constant outer states.
import { arcMean, arcState, stateAt } from './arc';

/** The piece that holds x; at a breakpoint, the one on its left. Quick when `guess` is near. */
export function locatePiece(xs: F64Buffer, count: i32, x: f64, guess: i32): i32 {
  let low = guess;
  let high = guess;
  for (let stride = 1; high < count && xs[high] < x; stride <<= 1) {
    low = high + 1;
    high = high + stride < count ? high + stride : count;
  }
  for (let stride = 1; low > 0 && xs[low - 1] >= x; stride <<= 1) {
    high = low - 1;
    low = low > stride ? low - stride : 0;
  }
  while (low < high) {
    const middle = (low + high) >> 1;
    if (xs[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function pieceState(
  flux: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  piece: i32,
  x: f64,
): f64 {
  if (piece === 0) return lefts[0];
  if (piece === count) return rights[count - 1];
  return stateAt(flux, xs[piece - 1], xs[piece], rights[piece - 1], lefts[piece], x);
}

/** A point is measured from its piece's end only if that is this many times as near as the start. A fair choice would be mispredicted. */
const NEARER: f64 = 64;

/** Writes entry i: the states at the two ends of the piece that holds x, and the fraction of the way from the first to the second. */
export function placePoint(
  start: f64,
  end: f64,
  a: f64,
  b: f64,
  x: f64,
  i: i32,
  nears: F64Buffer,
  fars: F64Buffer,
  fractions: F64Buffer,
): void {
  const before = x - start;
  const after = end - x;
  if (before <= NEARER * after) {
    nears[i] = a;
    fars[i] = b;
    fractions[i] = before / (end - start);
  } else {
    nears[i] = b;
    fars[i] = a;
    fractions[i] = after / (end - start);
  }
}

/** Up to this many pieces, a walk is quicker than a search. */
const NEARBY: i32 = 8;

/** `placePoint`, for points in any order. */
export function locatePoints(
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  points: F64Buffer,
  pointCount: i32,
  nears: F64Buffer,
  fars: F64Buffer,
  fractions: F64Buffer,
): void {
  let piece = 0;
  for (let i = 0; i < pointCount; ) {
    piece = locatePiece(xs, count, points[i], piece);
    if (piece === 0 || piece === count) {
      const state = piece === 0 ? lefts[0] : rights[count - 1];
      placePoint(0, 1, state, state, 0, i++, nears, fars, fractions);
      continue;
    }
    // Sorted points share a piece, or lie a few pieces on.
    for (let start = xs[piece - 1], end = xs[piece]; i < pointCount; i++) {
      const x = points[i];
      if (x > end) {
        if (piece + NEARBY >= count || x > xs[piece + NEARBY]) break;
        do {
          start = end;
          end = xs[++piece];
        } while (x > end);
      } else if (x <= start) break;
      placePoint(start, end, rights[piece - 1], lefts[piece], x, i, nears, fars, fractions);
    }
  }
}

/** Solves for the states that an element-wise pass left as NaN. */
export function finishStates(
  flux: F64Buffer,
  nears: F64Buffer,
  fars: F64Buffer,
  fractions: F64Buffer,
  count: i32,
  states: F64Buffer,
): void {
  for (let i = 0; i < count; i++) {
    if (isNaN(states[i])) states[i] = arcState(flux, nears[i], fars[i], fractions[i]);
  }
}

/**
 * The mean of u − reference between each pair of increasing `edges`, in `cells` slots of `means`.
 * Returns the last piece found.
 */
export function averagePieces(
  flux: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  edges: F64Buffer,
  cells: i32,
  guess: i32,
  reference: f64,
  means: F64Buffer,
): i32 {
  let x = edges[0];
  let piece = locatePiece(xs, count, x, guess);
  let state = pieceState(flux, xs, lefts, rights, count, piece, x);
  for (let cell = 0; cell < cells; cell++) {
    const end = edges[cell + 1];
    const width = end - x;
    let sum: f64 = 0;
    let lost: f64 = 0;
    for (; piece < count && xs[piece] < end; piece++) {
      const term = (xs[piece] - x) * arcMean(flux, state, lefts[piece], reference) - lost;
      const total = sum + term;
      lost = total - sum - term;
      sum = total;
      x = xs[piece];
      state = rights[piece];
    }
    const endState = pieceState(flux, xs, lefts, rights, count, piece, end);
    means[cell] = sum / width + ((end - x) / width) * arcMean(flux, state, endState, reference);
    x = end;
    state = endState;
  }
  return piece;
}

/** How many of the pieces from number `from` up to `to` are constant. */
export function countLevel(lefts: F64Buffer, rights: F64Buffer, from: i32, to: i32): i32 {
  let level: i32 = 0;
  for (let i = from; i < to; i++) if (rights[i - 1] === lefts[i]) level++;
  return level;
}
