// Kim's S-summation of positive and negative bases (§5.2), for a flux whose speed is least at its one
// inflection, the ground. Each base is a potential that leaves a level at its foot. Added from downstream, it
// holds until it first meets the sum so far. Their gap only grows with x, so a stack finds that place.
import { fluxOf, stateWithSpeed } from './flux';
import { EPSILON, greater, lesser, readInteger } from './numbers';
import { safeguarded } from './roots';

/** A base's state runs from NEAR, upstream of its fan, to FAR. A table of them runs downstream. */
export const SIGNED_SIZE: i32 = 6;
export const CENTER: i32 = 0;
export const LEVEL: i32 = 1;
export const NEAR: i32 = 2;
export const FAR: i32 = 3;
export const NEAR_SPEED: i32 = 4;
export const FAR_SPEED: i32 = 5;

/** A sum is a header, then a stack of [base, its end], the most downstream first. */
export const SUM_AGE: i32 = 0;
export const SUM_GROUND: i32 = 1;
export const SUM_GROUND_FLUX: i32 = 2;
export const SUM_TOP: i32 = 3;
const GAP_SLOPE: i32 = 4;
export const SUM_STACK: i32 = 5;

function placeOf(bases: F64Buffer, sum: F64Buffer, base: i32, speed: i32): f64 {
  return bases[base + CENTER] + sum[SUM_AGE] * bases[base + speed];
}

function stateOf(flux: F64Buffer, bases: F64Buffer, sum: F64Buffer, base: i32, x: f64): f64 {
  if (x <= placeOf(bases, sum, base, NEAR_SPEED)) return bases[base + NEAR];
  if (x >= placeOf(bases, sum, base, FAR_SPEED)) return bases[base + FAR];
  const speed = (x - bases[base + CENTER]) / sum[SUM_AGE];
  return stateWithSpeed(
    flux,
    speed,
    bases[base + NEAR],
    bases[base + NEAR_SPEED],
    bases[base + FAR],
    bases[base + FAR_SPEED],
  );
}

function potentialOf(flux: F64Buffer, bases: F64Buffer, sum: F64Buffer, base: i32, x: f64, u: f64): f64 {
  return (
    bases[base + LEVEL] +
    (u - sum[SUM_GROUND]) * (x - bases[base + CENTER]) -
    sum[SUM_AGE] * (fluxOf(flux, u) - sum[SUM_GROUND_FLUX])
  );
}

/** How far the new base's potential has passed the other's. Leaves its slope in the header. */
function gapAt(flux: F64Buffer, bases: F64Buffer, sum: F64Buffer, base: i32, other: i32, x: f64): f64 {
  const side: f64 = bases[base + FAR] > sum[SUM_GROUND] ? 1 : -1;
  const u = stateOf(flux, bases, sum, base, x);
  const v = stateOf(flux, bases, sum, other, x);
  sum[GAP_SLOPE] = side * (u - v);
  return side * (potentialOf(flux, bases, sum, base, x, u) - potentialOf(flux, bases, sum, other, x, v));
}

function meeting(
  flux: F64Buffer,
  bases: F64Buffer,
  sum: F64Buffer,
  base: i32,
  other: i32,
  from: f64,
  to: f64,
): f64 {
  let low = from;
  let high = to;
  // Outside both fans the gap is a straight line.
  if (low === -Infinity) {
    low = lesser(high, lesser(placeOf(bases, sum, base, NEAR_SPEED), placeOf(bases, sum, other, NEAR_SPEED)));
    const gap = gapAt(flux, bases, sum, base, other, low);
    if (gap >= 0) return sum[GAP_SLOPE] > 0 ? low - gap / sum[GAP_SLOPE] : low;
  }
  if (high === Infinity) {
    high = greater(low, greater(placeOf(bases, sum, base, FAR_SPEED), placeOf(bases, sum, other, FAR_SPEED)));
    const gap = gapAt(flux, bases, sum, base, other, high);
    if (gap <= 0) return sum[GAP_SLOPE] > 0 ? high - gap / sum[GAP_SLOPE] : high;
  }
  const scale = Math.abs(low) + Math.abs(high);
  let x = high;
  for (let round = 0; ; round++) {
    const gap = gapAt(flux, bases, sum, base, other, x);
    if (gap < 0) low = x;
    else high = x;
    const next = safeguarded(x - gap / sum[GAP_SLOPE], x, low, high, round);
    // The gap is known only to the round-off of the levels.
    const isSettled = Math.abs(gap) <= 4 * EPSILON * Math.abs(bases[base + LEVEL]);
    if (isSettled) break;
    const step = Math.abs(next - x);
    x = next;
    if (!(step > 4 * EPSILON * scale)) break;
  }
  return x;
}

/** Adds the bases from offset `end` back to `start`. */
export function addSignedBases(
  flux: F64Buffer,
  bases: F64Buffer,
  sum: F64Buffer,
  start: i32,
  end: i32,
): void {
  let top = readInteger(sum, SUM_TOP);
  for (let base = end - SIGNED_SIZE; base >= start; base -= SIGNED_SIZE) {
    if (bases[base + FAR] === sum[SUM_GROUND]) continue;
    let from = -Infinity;
    while (top > SUM_STACK && gapAt(flux, bases, sum, base, readInteger(sum, top), sum[top + 1]) <= 0) {
      from = sum[top + 1];
      top -= 2;
    }
    const x = meeting(flux, bases, sum, base, readInteger(sum, top), from, sum[top + 1]);
    top += 2;
    sum[top] = base;
    sum[top + 1] = x;
  }
  sum[SUM_TOP] = top;
}

/** Writes up to three breakpoints for each base in the sum, with the number of the base right of each. Returns their number. */
export function drawSignedSum(
  flux: F64Buffer,
  bases: F64Buffer,
  sum: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  owners: F64Buffer,
): i32 {
  let count: i32 = 0;
  let from = -Infinity;
  for (let at = readInteger(sum, SUM_TOP); at >= SUM_STACK; at -= 2) {
    const base = readInteger(sum, at);
    const to = sum[at + 1];
    if (count > 0) {
      rights[count - 1] = stateOf(flux, bases, sum, base, from);
      owners[count - 1] = base / SIGNED_SIZE;
    }
    for (let point = 0; point < 3; point++) {
      const x = point === 2 ? to : placeOf(bases, sum, base, NEAR_SPEED + point);
      if (x <= from || x > to || x === Infinity) continue;
      xs[count] = from = x;
      lefts[count] = rights[count] = stateOf(flux, bases, sum, base, x);
      owners[count++] = base / SIGNED_SIZE;
    }
  }
  return count;
}
