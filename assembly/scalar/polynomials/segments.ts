// The data as one unbroken curve of polynomial segments (y(z), u(z)), in a frame where the flux is convex. A jump is a
// segment with no width. At time t a point of it lies at x = y + t f'(u), so a segment evolves exactly by growing older.
//
// The curve is one buffer: a header, then SEGMENT_SIZE numbers for each segment. The first and the last are the outer states.

import { chordSpeed, speedOf } from '../flux';
import { clamp, EPSILON, readInteger } from '../numbers';
import { safeguarded } from '../roots';
import { addSlope, findRoots, POLYNOMIAL_SIZE, polynomialAt, ROOTS, SOUGHT, slopeAt } from './polynomial';
import { alongShape, between, meanShare, PLACES, SHAPE_SIZE, STATES } from './shape';

/** The frame's state, and its speed. */
export const REFERENCE: i32 = 0;
export const FRAME_SPEED: i32 = 1;
/** The data is resolved only to the round-off of a place this large, even near 0. */
export const LEAST_MAGNITUDE: i32 = 2;
/** While the curve is built: its end so far, and the error in f' that is allowed on a segment, and that × the segment's rise. */
export const NEXT_SEGMENT: i32 = 3;
export const ALLOWED_MISS: i32 = 4;
export const ALLOWED_DRIFT: i32 = 5;
/** The sum of that product over the segments: the L1 error that each unit of time adds. */
export const DRIFT: i32 = 6;
export const FIRST_SEGMENT: i32 = 7;

/** Each of these three holds two numbers: at the segment's start, and at its end. Speeds are those in the frame. */
export const FEET: i32 = 0;
export const END_STATES: i32 = 2;
export const END_SPEEDS: i32 = 4;
/** The mass above the reference state to the left of the segment, and then what rounding has lost of that. */
export const MASS: i32 = 6;
export const SHAPE: i32 = 8;
/** f'(u(z)), less its first value, as a polynomial. It shows where the curve folds. */
export const SPEEDS: i32 = SHAPE + SHAPE_SIZE;
export const SPEEDS_NOISE: i32 = SPEEDS + POLYNOMIAL_SIZE;
export const SEGMENT_SIZE: i32 = SPEEDS_NOISE + 1;

/** Markov's bound on how much a derivative magnifies a fit's noise. A shallower fold is not there: as at the breaking time itself. */
const MAGNIFICATION: f64 = 225;

export function footOn(curve: F64Buffer, segment: i32, z: f64): f64 {
  return alongShape(curve, segment + SHAPE + PLACES, curve[segment + FEET], curve[segment + FEET + 1], z);
}

export function stateOnSegment(curve: F64Buffer, segment: i32, z: f64): f64 {
  return alongShape(
    curve,
    segment + SHAPE + STATES,
    curve[segment + END_STATES],
    curve[segment + END_STATES + 1],
    z,
  );
}

export function placeOn(curve: F64Buffer, flux: F64Buffer, time: f64, segment: i32, z: f64): f64 {
  const speed =
    Math.abs(z) === 1
      ? curve[segment + END_SPEEDS + (z > 0 ? 1 : 0)]
      : speedOf(flux, stateOnSegment(curve, segment, z)) - curve[FRAME_SPEED];
  return footOn(curve, segment, z) + time * speed;
}

/** The size of the terms in a place x that has come from `foot`, which sets its round-off. */
export function magnitudeOf(curve: F64Buffer, time: f64, foot: f64, x: f64): f64 {
  return Math.abs(foot) + Math.abs(x - foot) + time * Math.abs(curve[FRAME_SPEED]);
}

/** ∫(u − level) dy on a part of a segment. */
export function massOn(
  curve: F64Buffer,
  segment: i32,
  start: f64,
  end: f64,
  level: f64,
  scratch: F64Buffer,
): f64 {
  const width = footOn(curve, segment, end) - footOn(curve, segment, start);
  const a = curve[segment + END_STATES] - level;
  const b = curve[segment + END_STATES + 1] - level;
  return (
    width *
    (a === b || width === 0 ? a : between(a, b, meanShare(curve, segment + SHAPE, start, end, scratch)))
  );
}

/** Lists at ROOTS the z at which each branch of a segment ends, and returns how many. On a branch, x is monotone. */
export function findBranches(curve: F64Buffer, time: f64, segment: i32, scratch: F64Buffer): i32 {
  scratch[SOUGHT] = 1;
  scratch[SOUGHT + 1] = MAGNIFICATION * time * curve[segment + SPEEDS_NOISE];
  addSlope(
    curve,
    segment + SHAPE + PLACES,
    curve[segment + FEET + 1] - curve[segment + FEET],
    scratch,
    SOUGHT,
  );
  addSlope(curve, segment + SPEEDS, time, scratch, SOUGHT);
  const folds = findRoots(scratch);
  scratch[ROOTS + folds] = 1;
  return folds + 1;
}

/** Whether x falls at z, by more than noise, on the segment that `findBranches` saw last. */
export function isFolded(scratch: F64Buffer, z: f64): bool {
  return polynomialAt(scratch, SOUGHT, z) < 0;
}

/** A branch on which x rises is its segment, the z of its two ends, the x of its two ends, and 1 if it starts at a shock. */
export const SEGMENT: i32 = 0;
export const PARAMETERS: i32 = 1;
export const ENDS: i32 = 3;
export const AT_SHOCK: i32 = 5;
export const BRANCH_SIZE: i32 = 6;

/** The z at which a branch reaches x. Along a constant state every z has the same potential, and the first is given. */
export function parameterOn(
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  branches: F64Buffer,
  branch: i32,
  x: f64,
): f64 {
  const segment = readInteger(branches, branch + SEGMENT);
  let low = branches[branch + PARAMETERS];
  let high = branches[branch + PARAMETERS + 1];
  const start = branches[branch + ENDS];
  const end = branches[branch + ENDS + 1];
  if (x <= start || curve[segment + END_STATES] === curve[segment + END_STATES + 1]) return low;
  if (x >= end) return high;
  const width = curve[segment + FEET + 1] - curve[segment + FEET];
  const roundOff = 0.5 * EPSILON * magnitudeOf(curve, time, curve[segment + FEET], x);
  let z = between(low, high, (x - start) / (end - start));
  for (let round = 0; high - low > EPSILON; round++) {
    const miss = x - placeOn(curve, flux, time, segment, z);
    const step =
      miss /
      (width * slopeAt(curve, segment + SHAPE + PLACES, z) + time * slopeAt(curve, segment + SPEEDS, z));
    if (Math.abs(step) <= 4 * EPSILON) return clamp(z + step, low, high);
    if (Math.abs(miss) <= roundOff) break;
    if (miss < 0) high = z;
    else low = z;
    z = safeguarded(z + step, z, low, high, round);
  }
  return z;
}

/**
 * By how much the potential at x from a later point of the curve exceeds that from an earlier one. Its slope in x is the
 * jump in u. It uses only the data between the two, so that a weak shock keeps its digits, and an error in z enters squared.
 */
export function excessOver(
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  earlier: i32,
  start: f64,
  later: i32,
  end: f64,
  x: f64,
  scratch: F64Buffer,
): f64 {
  const left = stateOnSegment(curve, earlier, start);
  const right = stateOnSegment(curve, later, end);
  let mass = massOn(curve, earlier, start, earlier === later ? end : 1, right, scratch);
  if (earlier !== later) {
    const next = earlier + SEGMENT_SIZE;
    const whole =
      curve[later + MASS] - curve[next + MASS] + (curve[later + MASS + 1] - curve[next + MASS + 1]);
    mass += whole - (right - curve[REFERENCE]) * (curve[later + FEET] - curve[next + FEET]);
    mass += massOn(curve, later, -1, end, right, scratch);
  }
  const travel = time * (chordSpeed(flux, left, right) - curve[FRAME_SPEED]);
  return mass + (left - right) * (footOn(curve, earlier, start) - x + travel);
}
