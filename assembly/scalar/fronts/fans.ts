// Riemann problems between fronts. States need not be levels, and each front moves at the true flux's
// Rankine–Hugoniot speed; the levels only say where a rarefaction is cut into steps.
import { chordSpeed, fluxOf } from '../flux';
import { EPSILON, greater, lesser, readInteger } from '../numbers';
import {
  chordBetween,
  countLevels,
  curvatureAbove,
  HAS_STRAIGHTS,
  LEAST_GAP,
  LEVEL_COUNT,
  levelFlux,
  levelState,
  nextCorner,
  runsBetween,
  STANDSTILL,
  slopeAbove,
} from './polygon';
import {
  addFront,
  FLUXES,
  HALF_WIDTH,
  JUMP,
  LEFT,
  neighbour,
  RIGHT,
  release,
  remove,
  SPEED,
  STATES,
  TOP,
  wallOn,
} from './track';

/** Initial data and signals are lists of [place or time, the state from there on, half-width or JUMP]. */
export const CHANGE_SIZE: i32 = 3;

/** A search for a corner looks at every run, and costs as much as a front for about this many. */
const MANY: i32 = 32;

/** The speed of a front from near's state on that side to (u, f). */
export function speedFrom(
  track: F64Buffer,
  polygon: F64Buffer,
  flux: F64Buffer,
  near: i32,
  side: i32,
  u: f64,
  f: f64,
): f64 {
  const from = track[near + STATES + side];
  if (polygon[HAS_STRAIGHTS] === 0)
    return chordBetween(polygon, flux, from, track[near + FLUXES + side], u, f);
  const level = countLevels(polygon, lesser(from, u), true) - 1;
  const isStraight =
    level >= 0 &&
    level + 1 < readInteger(polygon, LEVEL_COUNT) &&
    curvatureAbove(polygon, level) === 0 &&
    greater(from, u) <= levelState(polygon, level + 1);
  if (isStraight) return slopeAbove(polygon, level);
  // Only a chord that is near the slope of a straight part at its start can lie on a straight part of several levels.
  const chord = chordBetween(polygon, flux, from, track[near + FLUXES + side], u, f);
  const isBent =
    level >= 0 &&
    level + 1 < readInteger(polygon, LEVEL_COUNT) &&
    curvatureAbove(polygon, level) === 0 &&
    Math.abs(chord - slopeAbove(polygon, level)) * polygon[LEAST_GAP] > 1e4 * EPSILON;
  return isBent ? chord : chordSpeed(flux, from, u);
}

/**
 * Adds at x, on that side of `near`, the waves from its state there to the target. At a wall it stops with
 * the last wave that moves toward `near`. Returns the last front added, or `near`.
 */
export function addFan(
  track: F64Buffer,
  polygon: F64Buffer,
  flux: F64Buffer,
  near: i32,
  side: i32,
  target: f64,
  targetFlux: f64,
  x: f64,
  isWall: bool,
): i32 {
  const start = track[near + STATES + side];
  const rises = target > start;
  const direction: f64 = side === RIGHT ? 1 : -1;
  // A level within round-off of either state would be passed over, and make a step look like a jump.
  const margin = lesser(64 * EPSILON * (Math.abs(start) + Math.abs(target)), 0.25 * Math.abs(target - start));
  let first = countLevels(polygon, lesser(start, target) + margin, true);
  const top = greater(start, target) - margin;
  const passesNone = first === readInteger(polygon, LEVEL_COUNT) || levelState(polygon, first) >= top;
  let last = (passesNone ? first : countLevels(polygon, top, false)) - 1;
  let newest = near;
  let triesAll = false;
  for (let corners = 0; track[newest + STATES + side] !== target; corners++) {
    // With many corners among many runs, every level is tried, and dropped again if it is no corner (Graham's scan).
    if (corners === MANY && first <= last) triesAll = runsBetween(polygon, first, last) > MANY;
    const corner =
      first > last
        ? -1
        : triesAll
          ? rises
            ? first
            : last
          : nextCorner(
              polygon,
              flux,
              track[newest + STATES + side],
              track[newest + FLUXES + side],
              target,
              targetFlux,
              direction,
              first,
              last,
            );
    const u = corner < 0 ? target : levelState(polygon, corner);
    const f = corner < 0 ? targetFlux : levelFlux(polygon, corner);
    let speed = speedFrom(track, polygon, flux, newest, side, u, f);
    if (isWall && !triesAll && direction * speed >= -polygon[STANDSTILL]) break;
    const skipsNone = corner < 0 ? first > last : corner === (rises ? first : last);
    const curvature = curvatureAbove(polygon, rises ? first - 1 : last);
    const isStep = skipsNone && curvature === (rises ? direction : -direction);
    let halfWidth: f64 = isStep ? 0 : JUMP;
    // Round-off must not leave fronts that meet again at once, or one jump as two.
    while (newest !== near && direction * (speed - track[newest + SPEED]) <= 4 * EPSILON * Math.abs(speed)) {
      const dropped = newest;
      newest = neighbour(track, dropped, 1 - side);
      const isLarger =
        Math.abs(track[dropped + STATES + side] - track[newest + STATES + side]) >
        Math.abs(u - track[dropped + STATES + side]);
      if (triesAll) halfWidth = JUMP;
      else if (isLarger) halfWidth = track[dropped + HALF_WIDTH];
      remove(track, dropped);
      release(track, dropped);
      speed = speedFrom(track, polygon, flux, newest, side, u, f);
    }
    newest = addFront(track, newest, side, u, f, x, speed, halfWidth);
    if (rises) first = corner + 1;
    else last = corner - 1;
  }
  while (isWall && triesAll && newest !== near && direction * track[newest + SPEED] >= -polygon[STANDSTILL]) {
    const dropped = newest;
    newest = neighbour(track, dropped, 1 - side);
    remove(track, dropped);
    release(track, dropped);
  }
  return newest;
}

/** Appends the initial data's changes from `start`, until the fronts pass `top`. Returns where to go on. */
export function addInitialFronts(
  track: F64Buffer,
  link: i32,
  polygon: F64Buffer,
  flux: F64Buffer,
  changes: F64Buffer,
  start: i32,
  end: i32,
  top: f64,
): i32 {
  const wall = wallOn(link, RIGHT);
  let at = start;
  for (; at < end && track[TOP] <= top; at += CHANGE_SIZE) {
    const near = neighbour(track, wall, LEFT);
    const u = changes[at + 1];
    const f = fluxOf(flux, u);
    if (changes[at + 2] < 0) addFan(track, polygon, flux, near, RIGHT, u, f, changes[at], false);
    else
      addFront(
        track,
        near,
        RIGHT,
        u,
        f,
        changes[at],
        speedFrom(track, polygon, flux, near, RIGHT, u, f),
        changes[at + 2],
      );
    track[wall + STATES + LEFT] = u;
    track[wall + FLUXES + LEFT] = f;
  }
  return at;
}
