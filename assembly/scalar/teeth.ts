// The chain of the first-order S-summation (Kim §4.2 and §5.1), for a convex flux.
//
// Tooth j is g((x − c_j)/T), held between a floor and a ceiling. The first tooth's floor is the left
// outer state, and the last one's ceiling is the right outer state: Kim's two infinite bases.
// Neighbours meet at Kim's B[j] ∗ B[j + 1] (4.11). Those meetings are the chain for the envelope,
// and a tooth whose right end lies left of its left end has merged.
//
// The `chain` buffer is laid out as an envelope is, but its window takes the nodes as they come.
import { resolutionAt } from './envelope';
import { chordSpeed, speedOf, stateWithSpeed } from './flux';
import { EPSILON, readInteger } from './numbers';
import { safeguarded } from './roots';
import { LAST_POTENTIAL, LAST_STATE, LAST_X, TOP, writeNode } from './stack';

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
export const JUMPS_PASSED: i32 = 8;
export const TEETH_SLOTS: i32 = 9;

function append(chain: F64Buffer, x: f64, potential: f64, left: f64, right: f64): void {
  const top = readInteger(chain, TOP) + 1;
  writeNode(chain, top, x, potential, left, right);
  chain[TOP] = top as f64;
  chain[LAST_X] = x;
  chain[LAST_POTENTIAL] = potential;
  chain[LAST_STATE] = right;
}

/** Adds the point of a tooth that lies on the ray of the given speed. */
function addRay(
  chain: F64Buffer,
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
  append(chain, center + time * (speed - teeth[FRAME_SPEED]), potential + rise, left, right);
}

/** Adds the corner where a tooth meets its floor or ceiling, if that lies before the ray `exit`. */
function addCorner(
  chain: F64Buffer,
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
  const room = 2 * resolutionAt(chain, x);
  if (teeth[TIME_INDEX] * (exit - speed) > room && x - chain[LAST_X] > room) {
    addRay(chain, flux, teeth, center, potential, speed, state, state);
  }
}

/** Solves (4.14) for the two teeth of one cell, with their floors and ceilings, and adds the result. */
function addMeeting(
  chain: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  center: f64,
  nextCenter: f64,
  mean: f64,
  potential: f64,
  cell: i32,
): void {
  const floor = teeth[FLOOR];
  const ceiling = teeth[CEILING];
  const isLast = cell === readInteger(teeth, LAST_CELL);
  const leftFloor = cell === 0 ? teeth[LEFT_STATE] : floor;
  const rightCeiling = isLast ? teeth[RIGHT_STATE] : ceiling;
  // At any one place, the left tooth's ray is faster than the right one's by `lead`.
  const lead = (nextCenter - center) / teeth[TIME_INDEX];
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

  if (chain[LAST_STATE] <= leftFloor) addCorner(chain, flux, teeth, center, potential, leftFloor, speed);
  if (left >= ceiling) addCorner(chain, flux, teeth, center, potential, ceiling, speed);
  addRay(chain, flux, teeth, center, potential, speed, left, right);
}

/**
 * Adds the meetings of `count` cells, of which the first is number `first`. The last four arrays hold them where an
 * element-wise pass has found them, and x = NaN where it has not. `jumps` lists the cells in which the data jumps, and ends
 * with a number past the last cell. A cell gives at most four nodes.
 */
export function listTeeth(
  chain: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  jumps: F64Buffer,
  first: i32,
  count: i32,
  centers: F64Buffer,
  means: F64Buffer,
  potentials: F64Buffer,
  xs: F64Buffer,
  heights: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
): void {
  const lastCell = readInteger(teeth, LAST_CELL);
  for (let i = 0; i < count; i++) {
    const cell = first + i;
    if (cell > 0 && cell < lastCell && chain[LAST_STATE] > teeth[FLOOR] && !isNaN(xs[i]))
      append(chain, xs[i], heights[i], lefts[i], rights[i]);
    else addMeeting(chain, flux, teeth, centers[i], centers[i + 1], means[i], potentials[i], cell);
    if (cell === readInteger(jumps, readInteger(teeth, JUMPS_PASSED))) {
      // Two nodes at one place are a shock.
      append(chain, chain[LAST_X], chain[LAST_POTENTIAL], chain[LAST_STATE], chain[LAST_STATE]);
      teeth[JUMPS_PASSED] += 1;
    }
  }
}

/** Adds the last tooth, which rises to the right outer state. */
export function closeTeeth(
  chain: F64Buffer,
  flux: F64Buffer,
  teeth: F64Buffer,
  center: f64,
  potential: f64,
): void {
  if (chain[LAST_STATE] >= teeth[RIGHT_STATE]) return;
  if (chain[LAST_STATE] <= teeth[FLOOR])
    addCorner(chain, flux, teeth, center, potential, teeth[FLOOR], Infinity);
  const state = teeth[RIGHT_STATE];
  addRay(chain, flux, teeth, center, potential, speedOf(flux, state), state, state);
}
