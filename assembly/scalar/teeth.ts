// The merge loop of the first-order S-summation (Kim §4.2 and §5.1), for a convex flux.
//
// Tooth j is g((x − c_j)/T), held between a floor and a ceiling. The first tooth's floor is the left
// outer state, and the last one's ceiling is the right outer state: Kim's two infinite bases.
// Neighbours meet at Kim's B[j] ∗ B[j + 1] (4.11). Those meetings are the chain for the envelope,
// and a tooth whose right end lies left of its left end has merged.
import { addNode, addPlainNodes, LAST_STATE, LAST_X, markShock, resolutionAt } from './envelope';
import { chordSpeed, speedOf, stateWithSpeed } from './flux';
import { EPSILON, readInteger } from './numbers';
import { safeguarded } from './roots';

// The slots of the `teeth` buffer.
export const TIME_INDEX: i32 = 0;
export const FLOOR: i32 = 1;
export const CEILING: i32 = 2;
export const LEFT_STATE: i32 = 3;
export const RIGHT_STATE: i32 = 4;
export const REFERENCE_STATE: i32 = 5;
export const FRAME_SPEED: i32 = 6;
export const LAST_CELL: i32 = 7;
/** How many of the cells in `jumps` have been passed. */
const JUMPS_PASSED: i32 = 8;
export const TEETH_SLOTS: i32 = 9;

/** Adds the point of a tooth that lies on the ray of the given speed. */
function addRay(
  envelope: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  center: f64,
  potential: f64,
  speed: f64,
  left: f64,
  right: f64,
): void {
  const time = teeth[TIME_INDEX];
  const reference = teeth[REFERENCE_STATE];
  const rise =
    left === reference ? 0 : time * (left - reference) * (speed - chordSpeed(flux, reference, left));
  addNode(envelope, flux, center + time * (speed - teeth[FRAME_SPEED]), potential + rise, left, right);
}

/** Adds the corner where a tooth meets its floor or ceiling, if that lies before the ray `exit`. */
function addCorner(
  envelope: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  center: f64,
  potential: f64,
  state: f64,
  exit: f64,
): void {
  const speed = speedOf(flux, state);
  const x = center + teeth[TIME_INDEX] * (speed - teeth[FRAME_SPEED]);
  // One that falls on a meeting would make a shock of it.
  const room = 2 * resolutionAt(envelope, x);
  if (teeth[TIME_INDEX] * (exit - speed) > room && x - envelope[LAST_X] > room) {
    addRay(envelope, flux, teeth, center, potential, speed, state, state);
  }
}

/** Solves (4.14) for the two teeth of one cell, with their floors and ceilings, and adds the result. */
function addMeeting(
  envelope: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  centers: F64Buffer,
  means: F64Buffer,
  potentials: F64Buffer,
  cell: i32,
): void {
  const floor = teeth[FLOOR];
  const ceiling = teeth[CEILING];
  const isLast = cell === readInteger(teeth, LAST_CELL);
  const leftFloor = cell === 0 ? teeth[LEFT_STATE] : floor;
  const rightCeiling = isLast ? teeth[RIGHT_STATE] : ceiling;
  const mean = means[cell];
  // At any one place, the left tooth's ray is faster than the right one's by `lead`.
  const lead = (centers[cell + 1] - centers[cell]) / teeth[TIME_INDEX];
  const slowest = speedOf(flux, floor);

  let speed = slowest;
  let left = floor;
  let right = floor;
  if (mean >= ceiling && rightCeiling === ceiling) {
    speed = speedOf(flux, ceiling) + lead;
    left = ceiling;
    right = ceiling;
  } else if (mean > floor || leftFloor > floor) {
    const fastest = speedOf(flux, ceiling);
    const leftSlowest = speedOf(flux, leftFloor);
    const rightFastest = speedOf(flux, rightCeiling);
    let low = slowest;
    let high = fastest + lead;
    speed = speedOf(flux, mean) + 0.5 * lead;
    for (let round = 0; ; round++) {
      left = stateWithSpeed(flux, speed, leftFloor, leftSlowest, ceiling, fastest);
      right = stateWithSpeed(flux, speed - lead, floor, slowest, rightCeiling, rightFastest);
      const excess = (left - right) * (speed - chordSpeed(flux, right, left)) + lead * (right - mean);
      if (excess < 0) low = speed;
      else high = speed;
      const next = safeguarded(speed - excess / (left - right), speed, low, high, round);
      if (excess === 0 || !(Math.abs(next - speed) > 4 * EPSILON * (Math.abs(speed) + lead))) break;
      speed = next;
    }
  }

  const center = centers[cell];
  const potential = potentials[cell];
  if (envelope[LAST_STATE] <= leftFloor)
    addCorner(envelope, flux, teeth, center, potential, leftFloor, speed);
  if (left >= ceiling) addCorner(envelope, flux, teeth, center, potential, ceiling, speed);
  addRay(envelope, flux, teeth, center, potential, speed, left, right);
}

/**
 * Adds the meetings of cells `first` to `first + count`. The chunk arrays hold them where an
 * element-wise pass has found them, and x = NaN where it has not. `jumps` lists the cells in which
 * the data jumps, and ends with a number past the last cell.
 */
export function mergeTeeth(
  envelope: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  centers: F64Buffer,
  means: F64Buffer,
  potentials: F64Buffer,
  jumps: F64Buffer,
  xs: F64Buffer,
  heights: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  first: i32,
  count: i32,
): void {
  const lastCell = readInteger(teeth, LAST_CELL);
  for (let i = 0; i < count; i++) {
    const nextJump = readInteger(jumps, readInteger(teeth, JUMPS_PASSED));
    let stop = (nextJump < lastCell ? nextJump : lastCell) - first;
    if (stop > count) stop = count;
    const startsOnArc = first + i > 0 && envelope[LAST_STATE] > teeth[FLOOR];
    if (startsOnArc) i = addPlainNodes(envelope, xs, heights, lefts, rights, i, stop);
    if (i === count) return;
    const cell = first + i;
    if (startsOnArc && cell < lastCell && !isNaN(xs[i]))
      addNode(envelope, flux, xs[i], heights[i], lefts[i], rights[i]);
    else addMeeting(envelope, flux, teeth, centers, means, potentials, cell);
    if (cell === nextJump) {
      markShock(envelope);
      teeth[JUMPS_PASSED] += 1;
    }
  }
}

/** Adds the last tooth, which rises to the right outer state. */
export function closeTeeth(
  envelope: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  center: f64,
  potential: f64,
): void {
  if (envelope[LAST_STATE] >= teeth[RIGHT_STATE]) return;
  if (envelope[LAST_STATE] <= teeth[FLOOR])
    addCorner(envelope, flux, teeth, center, potential, teeth[FLOOR], Infinity);
  const state = teeth[RIGHT_STATE];
  addRay(envelope, flux, teeth, center, potential, speedOf(flux, state), state, state);
}
