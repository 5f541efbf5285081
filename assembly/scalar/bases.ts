// Kim's S-summation (3.12)–(3.15) of positive bases with any time indexes, for a convex flux,
// in the frame where the state 0 is at rest.
import { chordSpeed, speedOf, stateWithSpeed } from './flux';
import { EPSILON, greater, readInteger } from './numbers';
import { safeguarded } from './roots';

/** A base is [its foot, its time index, the mass of all bases left of it]. */
export const BASE_SIZE: i32 = 3;

function baseState(flux: F64Buffer, bases: F64Buffer, base: i32, height: f64, x: f64): f64 {
  const rest = speedOf(flux, 0);
  const speed = rest + (x - bases[base * BASE_SIZE]) / bases[base * BASE_SIZE + 1];
  return stateWithSpeed(flux, speed, 0, rest, height, speedOf(flux, height));
}

/** The mass left of x, if this base reached that far. */
function basePotential(flux: F64Buffer, bases: F64Buffer, base: i32, height: f64, x: f64): f64 {
  const at = base * BASE_SIZE;
  const state = baseState(flux, bases, base, height, x);
  return (
    bases[at + 2] + state * (x - bases[at] - bases[at + 1] * (chordSpeed(flux, 0, state) - speedOf(flux, 0)))
  );
}

function excessAt(flux: F64Buffer, bases: F64Buffer, base: i32, rival: i32, height: f64, x: f64): f64 {
  return basePotential(flux, bases, base, height, x) - basePotential(flux, bases, rival, height, x);
}

/** The root of (3.14) in a bracket. */
function findShock(
  flux: F64Buffer,
  bases: F64Buffer,
  base: i32,
  rival: i32,
  height: f64,
  from: f64,
  to: f64,
): f64 {
  let low = from;
  let high = to;
  let x = to;
  for (let round = 0, isMoving = true; isMoving; round++) {
    const excess = excessAt(flux, bases, base, rival, height, x);
    if (excess < 0) low = x;
    else high = x;
    const slope = baseState(flux, bases, base, height, x) - baseState(flux, bases, rival, height, x);
    const next = safeguarded(x - excess / slope, x, low, high, round);
    if (Math.abs(excess) <= EPSILON * bases[rival * BASE_SIZE + 2]) return x;
    isMoving = Math.abs(next - x) > EPSILON * Math.abs(x);
    x = next;
  }
  return x;
}

/**
 * Sums `count` bases, sorted by their feet, from the right. `bases` has one more entry, whose foot no
 * shock reaches and whose mass is the total; no state exceeds `height`. `stack` needs 2 × (count + 1)
 * slots, and the three outputs 2 × count.
 * Returns the number of nodes written, or −1 − j if base j breaks (3.13).
 */
export function sumBases(
  flux: F64Buffer,
  bases: F64Buffer,
  count: i32,
  height: f64,
  stack: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
): i32 {
  // Each entry is a base and its shock, with the leftmost on top.
  let top: i32 = 0;
  stack[0] = count as f64;
  stack[1] = bases[count * BASE_SIZE];
  for (let base = count - 1; base >= 0; base--) {
    const foot = bases[base * BASE_SIZE];
    const time = bases[base * BASE_SIZE + 1];
    let start = foot;
    let end = stack[top + 1];
    for (; top > 0; top -= 2) {
      const rival = readInteger(stack, top);
      const rivalFoot = bases[rival * BASE_SIZE];
      const rivalTime = bases[rival * BASE_SIZE + 1];
      // An older base is flatter: it stays above its rival only until their rays have equal speeds.
      const overtaken =
        time > rivalTime ? rivalFoot + ((rivalFoot - foot) * rivalTime) / (time - rivalTime) : Infinity;
      const breaks = overtaken < end;
      if (breaks) end = greater(overtaken, start);
      if (excessAt(flux, bases, base, rival, height, end) >= 0) break;
      if (breaks) return -1 - base;
      start = end;
      end = stack[top - 1];
    }
    const shock = findShock(flux, bases, base, readInteger(stack, top), height, start, end);
    top += 2;
    stack[top] = base as f64;
    stack[top + 1] = shock;
  }

  let nodes: i32 = 0;
  for (; top > 0; top -= 2) {
    const base = readInteger(stack, top);
    if (nodes === 0 || bases[base * BASE_SIZE] > xs[nodes - 1]) {
      xs[nodes] = bases[base * BASE_SIZE];
      lefts[nodes] = 0;
      rights[nodes++] = 0;
    }
    const shock = stack[top + 1];
    xs[nodes] = shock;
    lefts[nodes] = baseState(flux, bases, base, height, shock);
    rights[nodes++] = baseState(flux, bases, readInteger(stack, top - 2), height, shock);
  }
  return nodes;
}
