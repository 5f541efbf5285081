// Builds a curve of segments from pieces, halving each until f' along it is a polynomial too.

import { CURVED, SPEED_NOISE, speedOf } from '../flux';
import { EPSILON, greater, readInteger } from '../numbers';
import { fitPolynomial, nodeAt } from './fit';
import { DEGREE, NODES, VALUES } from './polynomial';
import {
  ALLOWED_DRIFT,
  ALLOWED_MISS,
  DRIFT,
  END_SPEEDS,
  END_STATES,
  FEET,
  FRAME_SPEED,
  footOn,
  LEAST_MAGNITUDE,
  MASS,
  massOn,
  NEXT_SEGMENT,
  REFERENCE,
  SEGMENT_SIZE,
  SHAPE,
  SPEEDS,
  SPEEDS_NOISE,
  stateOnSegment,
} from './segments';
import { cutShape, PLACES, SHAPE_SIZE, STATES } from './shape';

/** A piece is the start of a segment, up to the end of its shape. */
export const PIECE_SIZE: i32 = SHAPE + SHAPE_SIZE;

/** Fits f' along a segment. Returns by how much that may miss, beyond round-off. */
function fitSpeeds(curve: F64Buffer, flux: F64Buffer, segment: i32, scratch: F64Buffer): f64 {
  const a = curve[segment + END_STATES];
  const b = curve[segment + END_STATES + 1];
  for (let node = 0; node < NODES; node++)
    scratch[VALUES + node] = speedOf(flux, stateOnSegment(curve, segment, nodeAt(scratch, node)));
  const from = scratch[VALUES];
  const to = scratch[VALUES + DEGREE];
  curve[segment + END_SPEEDS] = from - curve[FRAME_SPEED];
  curve[segment + END_SPEEDS + 1] = to - curve[FRAME_SPEED];
  const rise = Math.abs(to - from);
  const roundOff =
    EPSILON *
    (greater(Math.abs(from), Math.abs(to)) +
      (a === b ? 0 : (rise * greater(Math.abs(a), Math.abs(b))) / Math.abs(b - a)));
  // The slope has the round-off of the places at which the states were taken, too.
  const width = curve[segment + FEET + 1] - curve[segment + FEET];
  const blur =
    width > 0 ? (EPSILON * rise * (Math.abs(curve[segment + FEET]) + curve[LEAST_MAGNITUDE])) / width : 0;
  curve[segment + SPEEDS_NOISE] = roundOff + blur;
  const tail = fitPolynomial(scratch, VALUES, 0.125 * roundOff, scratch, curve, segment + SPEEDS);
  return flux[CURVED] === 0 ? 0 : greater(0, tail - 2 * roundOff - flux[SPEED_NOISE]);
}

/** Appends the part of a piece from z = `start` to `end`, unless the curve has reached `limit`. */
function addPart(
  curve: F64Buffer,
  flux: F64Buffer,
  pieces: F64Buffer,
  piece: i32,
  start: f64,
  end: f64,
  limit: i32,
  scratch: F64Buffer,
): void {
  const segment = readInteger(curve, NEXT_SEGMENT);
  if (segment >= limit) return;
  for (let side = 0; side < 2; side++) {
    curve[segment + FEET + side] = footOn(pieces, piece, side === 0 ? start : end);
    curve[segment + END_STATES + side] = stateOnSegment(pieces, piece, side === 0 ? start : end);
    const part = SHAPE + (side === 0 ? PLACES : STATES);
    cutShape(pieces, piece + part, start, end, curve, segment + part);
  }
  const miss = fitSpeeds(curve, flux, segment, scratch);
  const rise = curve[segment + END_STATES + 1] - curve[segment + END_STATES];
  // A jump that falls is swallowed whole, so its speeds need no fit.
  const drift = rise < 0 && pieces[piece + FEET] === pieces[piece + FEET + 1] ? 0 : miss * Math.abs(rise);
  if (miss > curve[ALLOWED_MISS] && drift > curve[ALLOWED_DRIFT] && end - start > 4 * EPSILON) {
    addPart(curve, flux, pieces, piece, start, 0.5 * (start + end), limit, scratch);
    addPart(curve, flux, pieces, piece, 0.5 * (start + end), end, limit, scratch);
    return;
  }
  curve[DRIFT] += drift;
  const before = curve[segment + MASS];
  const mass = massOn(curve, segment, -1, 1, curve[REFERENCE], scratch);
  const after = before + mass;
  const kept = after - before;
  const next = segment + SEGMENT_SIZE;
  curve[next + MASS] = after;
  curve[next + MASS + 1] = curve[segment + MASS + 1] + (before - (after - kept) + (mass - kept));
  curve[NEXT_SEGMENT] = next as f64;
}

/** Appends `count` pieces. The curve needs room for one segment beyond `limit`, and is incomplete if it reaches that. */
export function addPieces(
  curve: F64Buffer,
  flux: F64Buffer,
  pieces: F64Buffer,
  count: i32,
  limit: i32,
  scratch: F64Buffer,
): void {
  for (let k = 0; k < count; k++) addPart(curve, flux, pieces, k * PIECE_SIZE, -1, 1, limit, scratch);
}
