// A ladder holds the levels at which fans are cut, in increasing order. Each level is [u, f, the sign of f''
// above it, the offset of its run]. A run is [first level, last level, the way that the polygon turns at them].
import { chordSpeed, NOISE } from '../flux';
import { EPSILON, readInteger } from '../numbers';

export const LEVEL_COUNT: i32 = 0;
/** The least |Δu| ÷ |f| at which Δf/Δu still has enough digits. */
export const LEAST_GAP: i32 = 1;
/** 1 if part of the flux is straight. Fronts there must have exactly one speed, or they would meet. */
export const HAS_STRAIGHTS: i32 = 2;
/** A wave slower than this stands still. */
export const STANDSTILL: i32 = 3;
export const LEVELS: i32 = 4;
export const LEVEL_SIZE: i32 = 4;
export const RUN_SIZE: i32 = 3;

export function levelState(ladder: F64Buffer, level: i32): f64 {
  return ladder[LEVELS + LEVEL_SIZE * level];
}

export function levelFlux(ladder: F64Buffer, level: i32): f64 {
  return ladder[LEVELS + LEVEL_SIZE * level + 1];
}

export function bendAbove(ladder: F64Buffer, level: i32): f64 {
  return ladder[LEVELS + LEVEL_SIZE * level + 2];
}

function runOf(ladder: F64Buffer, level: i32): i32 {
  return readInteger(ladder, LEVELS + LEVEL_SIZE * level + 3);
}

/** The number of levels that are below u, or also those at u if `orAt`. */
export function countLevels(ladder: F64Buffer, u: f64, orAt: bool): i32 {
  let low: i32 = 0;
  let high = readInteger(ladder, LEVEL_COUNT);
  while (low < high) {
    const middle = (low + high) >> 1;
    const state = levelState(ladder, middle);
    if (state < u || (orAt && state === u)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function chordBetween(
  ladder: F64Buffer,
  flux: F64Buffer,
  a: f64,
  fluxA: f64,
  b: f64,
  fluxB: f64,
): f64 {
  const size = Math.abs(fluxA) + Math.abs(fluxB) + flux[NOISE] * (1 / (16 * EPSILON));
  return Math.abs(b - a) > ladder[LEAST_GAP] * size ? (fluxB - fluxA) / (b - a) : chordSpeed(flux, a, b);
}

function chordTo(ladder: F64Buffer, flux: F64Buffer, u: f64, f: f64, level: i32): f64 {
  return chordBetween(ladder, flux, u, f, levelState(ladder, level), levelFlux(ladder, level));
}

/** Fills in f and the runs, given the states and the bends. The ladder needs room for a run at each level. */
export function finishLadder(ladder: F64Buffer, flux: F64Buffer, values: F64Buffer): void {
  const count = readInteger(ladder, LEVEL_COUNT);
  for (let level = 0; level < count; level++) ladder[LEVELS + LEVEL_SIZE * level + 1] = values[level];
  let run = LEVELS + LEVEL_SIZE * count - RUN_SIZE;
  for (let level = 0; level < count; level++) {
    let turn: f64 = 0;
    if (level > 0 && level + 1 < count) {
      const u = levelState(ladder, level);
      const change =
        chordTo(ladder, flux, u, values[level], level + 1) -
        chordTo(ladder, flux, u, values[level], level - 1);
      const bend = bendAbove(ladder, level);
      const isNoise = Math.abs(change) * ladder[LEAST_GAP] <= 64 * EPSILON;
      turn = isNoise && bend !== 0 && bend === bendAbove(ladder, level - 1) ? bend : Math.sign(change);
    }
    if (level === 0 || turn !== ladder[run + 2]) {
      run += RUN_SIZE;
      ladder[run] = level;
      ladder[run + 2] = turn;
    }
    ladder[run + 1] = level;
    ladder[LEVELS + LEVEL_SIZE * level + 3] = run;
  }
}

/** Along a run, side × the chord's slope falls and then rises. This is the last level before it rises. */
function tangentLevel(
  ladder: F64Buffer,
  flux: F64Buffer,
  u: f64,
  f: f64,
  side: f64,
  nearest: i32,
  farthest: i32,
): i32 {
  const step = farthest > nearest ? 1 : -1;
  const most = (farthest - nearest) * step;
  let low: i32 = 0;
  let high = most;
  for (let round = 0; low < high; round++) {
    // It is usually at one of the ends.
    const probe = round === 0 ? 0 : round === 1 ? most - 1 : (low + high) >> 1;
    const level = nearest + probe * step;
    if (side * chordTo(ladder, flux, u, f, level + step) > side * chordTo(ladder, flux, u, f, level))
      high = probe;
    else low = probe + 1;
  }
  return nearest + low * step;
}

/**
 * The next corner of the entropy hull from (u, f) toward the target, among the levels `first` to `last`
 * between them; or −1 for the target itself. `side` is 1 if u is the left state, and −1 if it is the right.
 */
export function nextCorner(
  ladder: F64Buffer,
  flux: F64Buffer,
  u: f64,
  f: f64,
  target: f64,
  targetFlux: f64,
  side: f64,
  first: i32,
  last: i32,
): i32 {
  if (first > last) return -1;
  const rises = target > u;
  const turn = rises ? side : -side;
  let corner: i32 = -1;
  let least = side * chordBetween(ladder, flux, u, f, target, targetFlux);
  const lastRun = runOf(ladder, last);
  for (let run = runOf(ladder, first); run <= lastRun; run += RUN_SIZE) {
    if (ladder[run + 2] !== turn) continue;
    const start = readInteger(ladder, run);
    const end = readInteger(ladder, run + 1);
    const low = start > first ? start : first;
    const high = end < last ? end : last;
    const level = tangentLevel(ladder, flux, u, f, side, rises ? low : high, rises ? high : low);
    const slope = side * chordTo(ladder, flux, u, f, level);
    if (slope < least) {
      least = slope;
      corner = level;
    }
  }
  return corner;
}
