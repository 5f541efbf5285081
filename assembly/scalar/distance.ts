// The L1 distance between two sets of pieces.
import { arcMean, arcState } from './arc';
import { CURVED } from './flux';
import { EPSILON, greater, lesser } from './numbers';
import { locatePiece, pieceState } from './pieces';

/** Off centre, so that a difference that is odd about the middle is seen. */
const PROBE: f64 = 0.4;
/** How well a parabola must fit the difference before its roots are trusted. Their error enters squared. */
const FIT: f64 = 1e-4;

/** A difference this far below the arcs' own height may be their noise, and its roots are not sought. */
const FAINT: f64 = 1e-9;

/** The mean of |p − q| for two arcs, p from p0 to p1 and q from q0 to q1. */
function meanGap(fluxP: F64Buffer, p0: f64, p1: f64, fluxQ: F64Buffer, q0: f64, q1: f64, depth: i32): f64 {
  const start = p0 - q0;
  const end = p1 - q1;
  if (fluxP[CURVED] === 0 && fluxQ[CURVED] === 0) {
    const size = Math.abs(start) + Math.abs(end);
    return start < 0 === end < 0 ? 0.5 * size : (0.5 * (start * start + end * end)) / size;
  }
  const mean = arcMean(fluxP, p0, p1, q0) - arcMean(fluxQ, q0, q1, q0);
  const apart = lesser(p0, p1) >= greater(q0, q1) || lesser(q0, q1) >= greater(p0, p1);
  if (apart || depth === 0) return Math.abs(mean);

  let split = PROBE;
  const probe = arcState(fluxP, p0, p1, PROBE) - arcState(fluxQ, q0, q1, PROBE);
  // The parabola start + slope z + bend z², on 0 ≤ z ≤ 1.
  const bend = (probe - start - PROBE * (end - start)) / (PROBE * (PROBE - 1));
  const slope = end - start - bend;
  const size = Math.abs(start) + Math.abs(probe) + Math.abs(end);
  const roundOff = FIT * size + FAINT * Math.abs(p1 - p0) + 64 * EPSILON * (Math.abs(p0) + Math.abs(p1));
  if (size <= roundOff) return Math.abs(mean);
  if (Math.abs(start + slope / 2 + bend / 3 - mean) <= roundOff) {
    const root = Math.sqrt(slope * slope - 4 * bend * start);
    const half = -0.5 * (slope + (slope < 0 ? -root : root));
    split = start / half;
    if (!(split > FIT && split < 1 - FIT)) split = half / bend;
    if (!(split > FIT && split < 1 - FIT)) return Math.abs(mean);
  }
  const p = arcState(fluxP, p0, p1, split);
  const q = arcState(fluxQ, q0, q1, split);
  return (
    split * meanGap(fluxP, p0, p, fluxQ, q0, q, depth - 1) +
    (1 - split) * meanGap(fluxP, p, p1, fluxQ, q, q1, depth - 1)
  );
}

export function distanceBetween(
  fluxP: F64Buffer,
  xsP: F64Buffer,
  leftsP: F64Buffer,
  rightsP: F64Buffer,
  countP: i32,
  fluxQ: F64Buffer,
  xsQ: F64Buffer,
  leftsQ: F64Buffer,
  rightsQ: F64Buffer,
  countQ: i32,
  from: f64,
  to: f64,
): f64 {
  let pieceP = locatePiece(xsP, countP, from, 0);
  let pieceQ = locatePiece(xsQ, countQ, from, 0);
  let p0 = pieceState(fluxP, xsP, leftsP, rightsP, countP, pieceP, from);
  let q0 = pieceState(fluxQ, xsQ, leftsQ, rightsQ, countQ, pieceQ, from);
  let sum: f64 = 0;
  for (let x = from; x < to; ) {
    const endP = pieceP < countP ? xsP[pieceP] : Infinity;
    const endQ = pieceQ < countQ ? xsQ[pieceQ] : Infinity;
    const end = lesser(lesser(endP, endQ), to);
    const p1 = pieceState(fluxP, xsP, leftsP, rightsP, countP, pieceP, end);
    const q1 = pieceState(fluxQ, xsQ, leftsQ, rightsQ, countQ, pieceQ, end);
    if (end > x) sum += (end - x) * meanGap(fluxP, p0, p1, fluxQ, q0, q1, 12);
    x = end;
    p0 = end === endP ? rightsP[pieceP++] : p1;
    q0 = end === endQ ? rightsQ[pieceQ++] : q1;
  }
  return sum;
}
