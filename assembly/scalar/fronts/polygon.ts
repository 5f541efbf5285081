// The polygonal flux holds the levels at which fans are cut, in increasing order. Each level is [u, f, the sign of f''
// above it, the offset of its run, f' above it if the flux is straight there]. A run is [first level, last level, the way that the polygon turns at them].
import { chordSpeed, NOISE, speedOf } from '../flux';
import { EPSILON, readInteger } from '../numbers';

export const LEVEL_COUNT: i32 = 0;
/** The least |Δu| ÷ |f| at which Δf/Δu still has enough digits. */
export const LEAST_GAP: i32 = 1;
/** 1 if part of the flux is straight. Fronts there must have exactly one speed, or they would meet. */
export const HAS_STRAIGHTS: i32 = 2;
/** A wave slower than this stands still. */
export const STANDSTILL: i32 = 3;
/** Flows that are this close differ by round-off. */
export const LEAST_FLOW: i32 = 4;
/** For the lowest and the highest level: 1 if the flux goes on beyond it. */
export const GOES_ON: i32 = 5;
/** The offsets of the first and the last turn. The turns are the two ends and the extrema between them, in order, each as [u, f, level]. */
export const TURNS: i32 = 7;
export const TURN_SIZE: i32 = 3;
export const LEVELS: i32 = 9;
export const LEVEL_SIZE: i32 = 5;
export const RUN_SIZE: i32 = 3;

export function levelState(polygon: F64Buffer, level: i32): f64 {
  return polygon[LEVELS + LEVEL_SIZE * level];
}

export function levelFlux(polygon: F64Buffer, level: i32): f64 {
  return polygon[LEVELS + LEVEL_SIZE * level + 1];
}

export function curvatureAbove(polygon: F64Buffer, level: i32): f64 {
  return polygon[LEVELS + LEVEL_SIZE * level + 2];
}

export function slopeAbove(polygon: F64Buffer, level: i32): f64 {
  return polygon[LEVELS + LEVEL_SIZE * level + 4];
}

function runOf(polygon: F64Buffer, level: i32): i32 {
  return readInteger(polygon, LEVELS + LEVEL_SIZE * level + 3);
}

export function runsBetween(polygon: F64Buffer, first: i32, last: i32): f64 {
  return ((runOf(polygon, last) - runOf(polygon, first)) as f64) / RUN_SIZE;
}

/** The number of levels that are below u, or also those at u if `orAt`. */
export function countLevels(polygon: F64Buffer, u: f64, orAt: bool): i32 {
  let low: i32 = 0;
  let high = readInteger(polygon, LEVEL_COUNT);
  while (low < high) {
    const middle = (low + high) >> 1;
    const state = levelState(polygon, middle);
    if (state < u || (orAt && state === u)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function chordBetween(
  polygon: F64Buffer,
  flux: F64Buffer,
  a: f64,
  fluxA: f64,
  b: f64,
  fluxB: f64,
): f64 {
  const size = Math.abs(fluxA) + Math.abs(fluxB) + flux[NOISE] * (1 / (16 * EPSILON));
  return Math.abs(b - a) > polygon[LEAST_GAP] * size ? (fluxB - fluxA) / (b - a) : chordSpeed(flux, a, b);
}

function chordTo(polygon: F64Buffer, flux: F64Buffer, u: f64, f: f64, level: i32): f64 {
  return chordBetween(polygon, flux, u, f, levelState(polygon, level), levelFlux(polygon, level));
}

/** Fills in f, the slopes and the runs, given the states and the curvatures. The polygon needs room for a run at each level. */
export function finishPolygon(polygon: F64Buffer, flux: F64Buffer, values: F64Buffer): void {
  const count = readInteger(polygon, LEVEL_COUNT);
  for (let level = 0; level < count; level++) polygon[LEVELS + LEVEL_SIZE * level + 1] = values[level];
  let run = LEVELS + LEVEL_SIZE * count - RUN_SIZE;
  for (let level = 0; level < count; level++) {
    let turn: f64 = 0;
    if (level + 1 < count && curvatureAbove(polygon, level) === 0)
      polygon[LEVELS + LEVEL_SIZE * level + 4] = speedOf(
        flux,
        0.5 * (levelState(polygon, level) + levelState(polygon, level + 1)),
      );
    if (level > 0 && level + 1 < count) {
      const u = levelState(polygon, level);
      const change =
        chordTo(polygon, flux, u, values[level], level + 1) -
        chordTo(polygon, flux, u, values[level], level - 1);
      const curvature = curvatureAbove(polygon, level);
      const isNoise = Math.abs(change) * polygon[LEAST_GAP] <= 64 * EPSILON;
      turn =
        isNoise && curvature !== 0 && curvature === curvatureAbove(polygon, level - 1)
          ? curvature
          : Math.sign(change);
    }
    if (level === 0 || turn !== polygon[run + 2]) {
      run += RUN_SIZE;
      polygon[run] = level;
      polygon[run + 2] = turn;
    }
    polygon[run + 1] = level;
    polygon[LEVELS + LEVEL_SIZE * level + 3] = run;
  }
}

/** Along a run, side × the chord's slope falls and then rises. This is the last level before it rises. */
function tangentLevel(
  polygon: F64Buffer,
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
    if (side * chordTo(polygon, flux, u, f, level + step) > side * chordTo(polygon, flux, u, f, level))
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
  polygon: F64Buffer,
  flux: F64Buffer,
  u: f64,
  f: f64,
  target: f64,
  targetFlux: f64,
  side: f64,
  first: i32,
  last: i32,
): i32 {
  const rises = target > u;
  const turn = rises ? side : -side;
  let corner: i32 = -1;
  let least = side * chordBetween(polygon, flux, u, f, target, targetFlux);
  const lastRun = runOf(polygon, last);
  for (let run = runOf(polygon, first); run <= lastRun; run += RUN_SIZE) {
    if (polygon[run + 2] !== turn) continue;
    const start = readInteger(polygon, run);
    const end = readInteger(polygon, run + 1);
    const low = start > first ? start : first;
    const high = end < last ? end : last;
    const level = tangentLevel(polygon, flux, u, f, side, rises ? low : high, rises ? high : low);
    const slope = side * chordTo(polygon, flux, u, f, level);
    if (slope < least) {
      least = slope;
      corner = level;
    }
  }
  return corner;
}
