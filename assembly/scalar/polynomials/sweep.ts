// The Lax–Hopf minimum over the branches of a curve of segments, as a stack sweep: ../envelope.ts for polynomials.
// A later branch's potential, less the stack's, only falls with x, so a shock is one root.
//
// The stack is one buffer: a header, and then the branches that are lowest so far, each starting where the last ends.
import { EPSILON, greater, lesser, readInteger } from '../numbers';
import { safeguarded } from '../roots';
import { ROOTS } from './polynomial';
import {
  AT_SHOCK,
  BRANCH_SIZE,
  ENDS,
  excessOver,
  FIRST_SEGMENT,
  findBranches,
  footOn,
  isFolded,
  LEAST_MAGNITUDE,
  magnitudeOf,
  PARAMETERS,
  parameterOn,
  placeOn,
  SEGMENT,
  SEGMENT_SIZE,
  stateOnSegment,
} from './segments';

/** The offset of the top branch. */
export const TOP_BRANCH: i32 = 0;
/** 1 while the curve has folded back, and has not yet come out from behind the stack. 2 if that fold is more than round-off. */
const HIDDEN: i32 = 1;
/** The width × the height of all that runs backward. */
export const OVERTURNED: i32 = 2;
/** Places within this × their magnitude are one. */
export const RESOLUTION: i32 = 3;
/** What drawing adds to the L1 error. */
export const DRAWING_ERROR: i32 = 4;
export const FIRST_BRANCH: i32 = 5;

/** A fold that is this many times the resolution is real, even in a piece too narrow to show its slope. */
const DEEP: f64 = 16;

function excessAt(
  stack: F64Buffer,
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  branch: i32,
  rival: i32,
  x: f64,
  scratch: F64Buffer,
): f64 {
  // The two z wait above the rival, for whoever needs them next.
  const start = parameterOn(curve, flux, time, stack, branch, x);
  const end = parameterOn(curve, flux, time, stack, rival, x);
  stack[rival + BRANCH_SIZE] = start;
  stack[rival + BRANCH_SIZE + 1] = end;
  return excessOver(
    curve,
    flux,
    time,
    readInteger(stack, branch + SEGMENT),
    start,
    readInteger(stack, rival + SEGMENT),
    end,
    x,
    scratch,
  );
}

/** The first branch on the stack that reaches x. */
function locateBranch(stack: F64Buffer, x: f64): i32 {
  let low: i32 = 0;
  let high = (((stack[TOP_BRANCH] - (FIRST_BRANCH as f64)) / (BRANCH_SIZE as f64)) as i32) | 0;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stack[FIRST_BRANCH + middle * BRANCH_SIZE + ENDS + 1] < x) low = middle + 1;
    else high = middle;
  }
  return FIRST_BRANCH + low * BRANCH_SIZE;
}

/** Ends `branch` where `rival` passes below it, and puts the rest of `rival` on top of it. Newton's method within a bracket. */
function joinByShock(
  stack: F64Buffer,
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  branch: i32,
  rival: i32,
  scratch: F64Buffer,
): void {
  const earlier = readInteger(stack, branch + SEGMENT);
  const later = readInteger(stack, rival + SEGMENT);
  let low = greater(stack[branch + ENDS], stack[rival + ENDS]);
  let high = greater(low, lesser(stack[branch + ENDS + 1], stack[rival + ENDS + 1]));
  let x = 0.5 * (low + high);
  for (let round = 0, isMoving = true; isMoving; round++) {
    const excess = excessAt(stack, curve, flux, time, branch, rival, x, scratch);
    const start = stack[rival + BRANCH_SIZE];
    const jump =
      stateOnSegment(curve, earlier, start) - stateOnSegment(curve, later, stack[rival + BRANCH_SIZE + 1]);
    if (excess > 0) low = x;
    else high = x;
    const next = safeguarded(x + excess / jump, x, low, high, round);
    isMoving =
      Math.abs(next - x) > 0.5 * EPSILON * magnitudeOf(curve, time, footOn(curve, earlier, start), x);
    x = next;
  }
  const top = branch + BRANCH_SIZE;
  stack[branch + PARAMETERS + 1] = parameterOn(curve, flux, time, stack, branch, x);
  stack[branch + ENDS + 1] = x;
  stack[rival + PARAMETERS] = parameterOn(curve, flux, time, stack, rival, x);
  stack[rival + ENDS] = x;
  stack[rival + AT_SHOCK] = stack[HIDDEN] - 1;
  for (let k = 0; k < BRANCH_SIZE; k++) stack[top + k] = stack[rival + k];
  stack[TOP_BRANCH] = top as f64;
  stack[HIDDEN] = 0;
}

/** Adds the branch that waits just above the top. */
function addBranch(stack: F64Buffer, curve: F64Buffer, flux: F64Buffer, time: f64, scratch: F64Buffer): void {
  let branch = readInteger(stack, TOP_BRANCH);
  const rival = branch + BRANCH_SIZE;
  const reached = stack[branch + ENDS + 1];
  const start = stack[rival + ENDS];
  const end = stack[rival + ENDS + 1];
  const segment = readInteger(stack, rival + SEGMENT);
  const from = stack[rival + PARAMETERS];
  const to = stack[rival + PARAMETERS + 1];
  const folds = isFolded(scratch, 0.5 * (from + to));
  const tiny =
    stack[RESOLUTION] *
    (magnitudeOf(curve, time, footOn(curve, segment, to), reached) + curve[LEAST_MAGNITUDE]);
  if (stack[HIDDEN] === 0 && !folds && end >= reached - tiny) {
    stack[rival + ENDS] = reached;
    stack[rival + ENDS + 1] = greater(end, reached);
    stack[rival + AT_SHOCK] = 0;
    stack[TOP_BRANCH] = rival as f64;
    return;
  }
  if (stack[HIDDEN] === 0 || folds || !(end > start)) {
    stack[HIDDEN] = greater(stack[HIDDEN], folds || end < reached - DEEP * tiny ? 2 : 1);
    stack[OVERTURNED] +=
      greater(start - end, 0) *
      Math.abs(stateOnSegment(curve, segment, to) - stateOnSegment(curve, segment, from));
    return;
  }
  // The tip of a fold is never lowest, so a branch that passes it has won by then.
  if (end < reached) {
    branch = locateBranch(stack, end);
    if (!(excessAt(stack, curve, flux, time, branch, rival, end, scratch) < 0)) return;
  }
  while (
    stack[branch + ENDS] > start &&
    !(excessAt(stack, curve, flux, time, branch, rival, stack[branch + ENDS], scratch) > 0)
  )
    branch -= BRANCH_SIZE;
  joinByShock(stack, curve, flux, time, branch, rival, scratch);
}

/** Sweeps the segments from the one at `first` up to the one at `end`. The one at `last` is the right outer state. */
export function sweepSegments(
  stack: F64Buffer,
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  first: i32,
  end: i32,
  last: i32,
  scratch: F64Buffer,
): void {
  for (let segment = first; segment < end; segment += SEGMENT_SIZE) {
    const count = findBranches(curve, time, segment, scratch);
    let z: f64 = -1;
    let x = segment === FIRST_SEGMENT ? -Infinity : placeOn(curve, flux, time, segment, z);
    for (let k = 0; k < count; k++) {
      const rival = segment === FIRST_SEGMENT ? FIRST_BRANCH : readInteger(stack, TOP_BRANCH) + BRANCH_SIZE;
      stack[rival + SEGMENT] = segment as f64;
      stack[rival + PARAMETERS] = z;
      stack[rival + ENDS] = x;
      z = scratch[ROOTS + k];
      x = segment === last ? Infinity : placeOn(curve, flux, time, segment, z);
      stack[rival + PARAMETERS + 1] = z;
      stack[rival + ENDS + 1] = x;
      if (segment !== FIRST_SEGMENT) addBranch(stack, curve, flux, time, scratch);
    }
  }
}
