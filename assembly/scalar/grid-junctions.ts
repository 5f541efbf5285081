// The flows at a junction of a grid, from the cells on its two sides. Where they need a state outside the range on which a
// link's flux has been analysed, the run stops with a request. Side 0 is the junction's left.
import {
  BEYOND,
  END_FLUX,
  EXCESS,
  EXTREMA,
  IS_FINAL,
  linkFlux,
  RANGE,
  RANGE_FLUX,
  RATE,
  REQUEST,
  SLACK,
  STEP,
} from './grid';
import { clamp, greater, lesser, readInteger } from './numbers';
import { evaluate } from './program';
import { nextGuess } from './roots';

// A junction's record. It starts with those of its two links, or 0 for none.
const IS_VISCOUS_RULE: i32 = 2;
const HAS_VISCOSITY: i32 = 3;
/** 1 if the upstream side is the left, −1 if it is the right, and 0 for a wall. */
const FLOW_SIGN: i32 = 4;
const PRIORITY: i32 = 5;
/** The means over the present step of the capacity, the inflow and the exit's share. */
export const CONTROLS: i32 = 6;
/** The queue now, and at the start of the step. */
export const WAITING: i32 = 9;
const WAITED: i32 = 10;
/** Pairs: the state, held within its link's range; f there; and the flow. */
const STATE: i32 = 11;
const STATE_FLUX: i32 = 13;
const FLOW: i32 = 15;
export const JUNCTION_SIZE: i32 = 17;

/** Stands for no limit, since a priority of 0 times ∞ is NaN. */
export const UNLIMITED: f64 = 1e300;

/** The greatest of sign × f between one side's state and another state, at which f is `value`. */
function greatestTo(grid: F64Buffer, side: i32, link: i32, sign: f64, other: f64, value: f64): f64 {
  const u = grid[side + STATE];
  let most = greater(sign * grid[side + STATE_FLUX], sign * value);
  for (let at = link + EXTREMA; !isNaN(grid[at]); at += 2)
    if ((grid[at] - u) * (grid[at] - other) < 0) most = greater(most, sign * grid[at + 1]);
  return most;
}

/** The same up to an end of the range. `side` is the junction's record plus the side's number, here and below. */
function greatestWithin(grid: F64Buffer, side: i32, link: i32, sign: f64, end: i32): f64 {
  return greatestTo(grid, side, link, sign, grid[link + RANGE + end], grid[link + RANGE_FLUX + end]);
}

/** The same over all the states: the demand for the end 0, and the supply for 1. */
function greatestOfAll(grid: F64Buffer, side: i32, sign: f64, end: i32): f64 {
  const link = readInteger(grid, side);
  const beyond = link + BEYOND + end + (sign > 0 ? 0 : 2);
  return greater(greatestWithin(grid, side, link, sign, end), grid[beyond]);
}

function request(grid: F64Buffer, junction: i32, side: i32, end: i32, state: f64): bool {
  grid[REQUEST] = junction;
  grid[REQUEST + 1] = grid[side];
  grid[REQUEST + 2] = end;
  grid[REQUEST + 3] = state;
  grid[REQUEST + 4] = grid[side + FLOW];
  return false;
}

/** Whether a state lies in a side's range, or beyond all its states. */
function holds(grid: F64Buffer, junction: i32, side: i32, u: f64): bool {
  const link = readInteger(grid, side);
  const end = u > grid[link + RANGE + 1] ? 1 : 0;
  if (grid[link + IS_FINAL + end] !== 0 || (end === 0 && !(u < grid[link + RANGE]))) return true;
  return request(grid, junction, side, end, u);
}

function demandAndSupply(grid: F64Buffer, junction: i32, weight: f64): void {
  const sign = grid[junction + FLOW_SIGN];
  const up = sign > 0 ? junction : junction + 1;
  const down = sign > 0 ? junction + 1 : junction;
  const inflow = grid[junction + CONTROLS + 1];
  const kept = 1 - grid[junction + CONTROLS + 2];
  const demand = grid[up] === 0 ? 0 : lesser(greatestOfAll(grid, up, sign, 0), grid[junction + CONTROLS]);
  const supply = grid[down] === 0 ? UNLIMITED : greatestOfAll(grid, down, sign, 1);
  const time = grid[RATE] * grid[STEP];
  // All that waits may enter in one step, and no more.
  const offered = grid[junction + WAITED] > 0 && time > 0 ? inflow + grid[junction + WAITED] / time : inflow;
  const taken = clamp(greater(grid[junction + PRIORITY] * supply, supply - kept * demand), 0, offered);
  const leaving = kept > 0 && kept * demand > supply - taken ? (supply - taken) / kept : demand;
  grid[up + FLOW] = sign * leaving;
  grid[down + FLOW] = sign * (kept * leaving + taken);
  grid[junction + WAITING] += weight * time * (inflow - taken);
}

/** Godunov's flux between a side's state and one at the junction. `outward` is 1 on the left side. */
function flowTo(grid: F64Buffer, side: i32, flux: F64Buffer, outward: f64, middle: f64): f64 {
  const link = readInteger(grid, side);
  const held = clamp(middle, grid[link + RANGE], grid[link + RANGE + 1]);
  const sign = held < grid[side + STATE] ? outward : -outward;
  return sign * greatestTo(grid, side, link, sign, held, linkFlux(grid, link, flux, held));
}

/** Finds the state between the two sides at which their flows differ by the inflow. That difference rises with the state. */
function vanishingViscosity(
  grid: F64Buffer,
  junction: i32,
  leftFlux: F64Buffer,
  rightFlux: F64Buffer,
  match: F64Buffer,
  isMatched: bool,
): bool {
  const left = readInteger(grid, junction);
  const right = readInteger(grid, junction + 1);
  let u = grid[junction + STATE];
  let matched = u;
  let end = 0;
  let isFound = true;
  let newest = u;
  let miss: f64 = 0;
  let opposite = u;
  let oppositeMiss: f64 = 0;
  let dropped: f64 = 0;
  let droppedMiss: f64 = 0;
  // The first two rounds find a bracket.
  for (let round = -2; ; round++) {
    matched = isMatched ? evaluate(match, 0, u) : u;
    grid[junction + FLOW] = flowTo(grid, junction, leftFlux, 1, u);
    grid[junction + FLOW + 1] = grid[junction + FLOW] + grid[junction + CONTROLS + 1];
    const found = flowTo(grid, junction + 1, rightFlux, -1, matched) - grid[junction + FLOW + 1];
    if (!(Math.abs(found) > grid[left + SLACK] + grid[right + SLACK])) break;
    const isCrossed = found > 0 !== miss > 0;
    dropped = isCrossed ? opposite : newest;
    droppedMiss = isCrossed ? oppositeMiss : miss;
    if (isCrossed) {
      opposite = newest;
      oppositeMiss = miss;
    }
    newest = u;
    miss = found;
    if (round === -2) {
      end = found > 0 ? 0 : 1;
      u = grid[left + RANGE + end];
      if (!isMatched && grid[right + RANGE + end] > u === (end === 1)) u = grid[right + RANGE + end];
      continue;
    }
    isFound = round >= 0 || isCrossed;
    const guess = nextGuess(newest, miss, opposite, oppositeMiss, dropped, droppedMiss, 0, round + 1);
    if (!isFound || isNaN(guess)) break;
    u = guess;
  }
  if (!holds(grid, junction, junction, u) || !holds(grid, junction, junction + 1, matched)) return false;
  if (isFound) return true;
  const side = grid[left + IS_FINAL + end] === 0 ? junction : junction + 1;
  return request(grid, junction, side, end, end === 0 ? -Infinity : Infinity);
}

/** Runs the JOIN at `at`, and says whether the run may go on. */
export function join(
  grid: F64Buffer,
  at: i32,
  leftFlux: F64Buffer,
  rightFlux: F64Buffer,
  match: F64Buffer,
): bool {
  const junction = readInteger(grid, at + 1);
  for (let k = 0; k < 2; k++) {
    const link = readInteger(grid, junction + k);
    if (link === 0) continue;
    const u = clamp(grid[readInteger(grid, at + 2 + k)], grid[link + RANGE], grid[link + RANGE + 1]);
    grid[junction + k + STATE] = u;
    grid[junction + k + STATE_FLUX] = linkFlux(grid, link, k === 0 ? leftFlux : rightFlux, u);
  }
  if (grid[at + 8] === 0) grid[junction + WAITED] = grid[junction + WAITING];
  const isViscousRule = grid[junction + IS_VISCOUS_RULE] !== 0;
  if (isViscousRule) {
    if (!vanishingViscosity(grid, junction, leftFlux, rightFlux, match, grid[at + 6] !== 0)) return false;
  } else if (grid[junction + FLOW_SIGN] !== 0) demandAndSupply(grid, junction, grid[at + 7]);
  for (let k = 0; k < 2; k++) {
    const side = junction + k;
    const link = readInteger(grid, side);
    if (link === 0) continue;
    const flow = grid[side + FLOW];
    const excess = flow - grid[side + STATE_FLUX];
    grid[link + END_FLUX + 1 - k] = grid[RATE] * flow;
    grid[link + EXCESS + 1 - k] = excess;
    if (isViscousRule || !(Math.abs(excess) > grid[link + SLACK])) continue;
    // Some state in the range must carry this flow away from the junction. A viscosity may do so instead, in a layer.
    const sign: f64 = excess > 0 ? 1 : -1;
    const end = excess > 0 ? k : 1 - k;
    if (sign * flow <= greatestWithin(grid, side, link, sign, end) + grid[link + SLACK]) continue;
    if (grid[junction + HAS_VISCOSITY] === 0) return request(grid, junction, side, end, NaN);
    const u = grid[readInteger(grid, at + 2 + k)];
    if ((u - grid[side + STATE]) * (end === 0 ? -1 : 1) > 0) return request(grid, junction, side, end, u);
  }
  return true;
}
