// The L1 distance between two sets of pieces, of any kinds.

import { arcMean, arcState } from './arc';
import { CURVED } from './flux';
import { EPSILON, greater, lesser } from './numbers';
import { locatePiece, pieceState } from './pieces';
import { polynomialAt, SOUGHT, solvePolynomial } from './polynomials/polynomial';
import { parameterAt } from './polynomials/queries';
import { alongShape, between, meanShare, PLACES, SHAPE_SIZE, STATES } from './polynomials/shape';

/** Off centre, so that a difference that is odd about the middle is seen. */
const PROBE: f64 = 0.4;
/** How well a parabola must fit the difference before its roots are trusted. Their error enters squared. */
const FIT: f64 = 1e-4;

/** A difference this far below the arcs' own height may be their noise, and its roots are not sought. */
const FAINT: f64 = 1e-9;

// A part of a piece is known by a mark at each end. On an arc, the marks are the states, and its `slot` is 0. On a polynomial
// piece they are values of z, and the piece's shape and end states wait in the scratch buffer at its slot.
const SLOT_P: i32 = SOUGHT;
const SLOT_Q: i32 = SLOT_P + SHAPE_SIZE + 2;

function stateOfMark(scratch: F64Buffer, slot: i32, mark: f64): f64 {
  return slot === 0
    ? mark
    : alongShape(scratch, slot + STATES, scratch[slot + SHAPE_SIZE], scratch[slot + SHAPE_SIZE + 1], mark);
}

/** The mark at a fraction of the way in x. */
function markBetween(flux: F64Buffer, scratch: F64Buffer, slot: i32, a: f64, b: f64, fraction: f64): f64 {
  if (slot === 0) return arcState(flux, a, b, fraction);
  const share = between(
    polynomialAt(scratch, slot + PLACES, a),
    polynomialAt(scratch, slot + PLACES, b),
    fraction,
  );
  return solvePolynomial(scratch, slot + PLACES, share, a, b, between(a, b, fraction));
}

function meanBetween(flux: F64Buffer, scratch: F64Buffer, slot: i32, a: f64, b: f64, reference: f64): f64 {
  if (slot === 0) return arcMean(flux, a, b, reference);
  const ends = slot + SHAPE_SIZE;
  return between(
    scratch[ends] - reference,
    scratch[ends + 1] - reference,
    meanShare(scratch, slot, a, b, scratch),
  );
}

/** The mean of |p − q| for two parts, p from the mark p0 to p1 and q from q0 to q1. */
function meanGap(
  fluxP: F64Buffer,
  slotP: i32,
  p0: f64,
  p1: f64,
  fluxQ: F64Buffer,
  slotQ: i32,
  q0: f64,
  q1: f64,
  depth: i32,
  scratch: F64Buffer,
): f64 {
  const firstP = stateOfMark(scratch, slotP, p0);
  const lastP = stateOfMark(scratch, slotP, p1);
  const firstQ = stateOfMark(scratch, slotQ, q0);
  const lastQ = stateOfMark(scratch, slotQ, q1);
  const start = firstP - firstQ;
  const end = lastP - lastQ;
  const mean =
    meanBetween(fluxP, scratch, slotP, p0, p1, firstQ) - meanBetween(fluxQ, scratch, slotQ, q0, q1, firstQ);
  const apart =
    lesser(firstP, lastP) >= greater(firstQ, lastQ) || lesser(firstQ, lastQ) >= greater(firstP, lastP);
  if (apart || depth === 0) return Math.abs(mean);

  let split = PROBE;
  const probe =
    stateOfMark(scratch, slotP, markBetween(fluxP, scratch, slotP, p0, p1, PROBE)) -
    stateOfMark(scratch, slotQ, markBetween(fluxQ, scratch, slotQ, q0, q1, PROBE));
  // The parabola start + slope z + bend z², on 0 ≤ z ≤ 1.
  const bend = (probe - start - PROBE * (end - start)) / (PROBE * (PROBE - 1));
  const slope = end - start - bend;
  const size = Math.abs(start) + Math.abs(probe) + Math.abs(end);
  const roundOff =
    FIT * size + FAINT * Math.abs(lastP - firstP) + 64 * EPSILON * (Math.abs(firstP) + Math.abs(lastP));
  if (size <= roundOff) return Math.abs(mean);
  if (Math.abs(start + slope / 2 + bend / 3 - mean) <= roundOff) {
    const root = Math.sqrt(slope * slope - 4 * bend * start);
    const half = -0.5 * (slope + (slope < 0 ? -root : root));
    split = start / half;
    if (!(split > FIT && split < 1 - FIT)) split = half / bend;
    if (!(split > FIT && split < 1 - FIT)) return Math.abs(mean);
  }
  const p = markBetween(fluxP, scratch, slotP, p0, p1, split);
  const q = markBetween(fluxQ, scratch, slotQ, q0, q1, split);
  return (
    split * meanGap(fluxP, slotP, p0, p, fluxQ, slotQ, q0, q, depth - 1, scratch) +
    (1 - split) * meanGap(fluxP, slotP, p, p1, fluxQ, slotQ, q, q1, depth - 1, scratch)
  );
}

/** The mean of |d| where d is linear. */
function meanOfLine(start: f64, end: f64): f64 {
  const size = Math.abs(start) + Math.abs(end);
  return start < 0 === end < 0 ? 0.5 * size : (0.5 * (start * start + end * end)) / size;
}

function markAt(
  kind: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  slot: i32,
  piece: i32,
  x: f64,
): f64 {
  return slot === 0
    ? pieceState(kind, xs, lefts, rights, count, piece, x)
    : parameterAt(kind, xs, count, piece, x);
}

/** Puts a polynomial piece in its slot. Returns the mark at which the piece starts. */
function enterPiece(
  kind: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  slot: i32,
  piece: i32,
  scratch: F64Buffer,
): f64 {
  const first = piece === 0 ? lefts[0] : rights[piece - 1];
  if (slot === 0) return first;
  const isOuter = piece === 0 || piece === count;
  for (let k = 0; k < SHAPE_SIZE; k++) scratch[slot + k] = isOuter ? 0 : kind[(piece - 1) * SHAPE_SIZE + k];
  scratch[slot + SHAPE_SIZE] = first;
  scratch[slot + SHAPE_SIZE + 1] = piece === count ? first : lefts[piece];
  return -1;
}

/** A profile's `kind` is its shapes if it `hasShapes`, and otherwise the flux of its arcs. */
export function distanceBetween(
  kindP: F64Buffer,
  xsP: F64Buffer,
  leftsP: F64Buffer,
  rightsP: F64Buffer,
  countP: i32,
  hasShapesP: bool,
  kindQ: F64Buffer,
  xsQ: F64Buffer,
  leftsQ: F64Buffer,
  rightsQ: F64Buffer,
  countQ: i32,
  hasShapesQ: bool,
  from: f64,
  to: f64,
  scratch: F64Buffer,
): f64 {
  const slotP = hasShapesP ? SLOT_P : 0;
  const slotQ = hasShapesQ ? SLOT_Q : 0;
  const areLines = !hasShapesP && !hasShapesQ && kindP[CURVED] === 0 && kindQ[CURVED] === 0;
  let pieceP = locatePiece(xsP, countP, from, 0);
  let pieceQ = locatePiece(xsQ, countQ, from, 0);
  enterPiece(kindP, leftsP, rightsP, countP, slotP, pieceP, scratch);
  enterPiece(kindQ, leftsQ, rightsQ, countQ, slotQ, pieceQ, scratch);
  let p0 = markAt(kindP, xsP, leftsP, rightsP, countP, slotP, pieceP, from);
  let q0 = markAt(kindQ, xsQ, leftsQ, rightsQ, countQ, slotQ, pieceQ, from);
  let sum: f64 = 0;
  for (let x = from; x < to; ) {
    const endP = pieceP < countP ? xsP[pieceP] : Infinity;
    const endQ = pieceQ < countQ ? xsQ[pieceQ] : Infinity;
    const end = lesser(lesser(endP, endQ), to);
    const p1 = markAt(kindP, xsP, leftsP, rightsP, countP, slotP, pieceP, end);
    const q1 = markAt(kindQ, xsQ, leftsQ, rightsQ, countQ, slotQ, pieceQ, end);
    if (end > x)
      sum +=
        (end - x) *
        (areLines
          ? meanOfLine(p0 - q0, p1 - q1)
          : meanGap(kindP, slotP, p0, p1, kindQ, slotQ, q0, q1, 12, scratch));
    x = end;
    p0 = end === endP ? enterPiece(kindP, leftsP, rightsP, countP, slotP, ++pieceP, scratch) : p1;
    q0 = end === endQ ? enterPiece(kindQ, leftsQ, rightsQ, countQ, slotQ, ++pieceQ, scratch) : q1;
  }
  return sum;
}
