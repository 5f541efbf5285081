// Front tracking's event loop (Dafermos): collisions, arrivals at walls and changes of nodes, in order of time.
import { EPSILON, greater, readInteger } from '../numbers';
import { addFan, speedFrom } from './fans';
import { changeNode, solveNode } from './node-events';
import { cancel, closeRoot, ROOT, schedule, scheduleFronts, takeRoot } from './queue';
import {
  ABSORBED,
  addFront,
  BIRTH_X,
  continuePath,
  EVENT_COUNT,
  expectHeirs,
  FIRST_JUMP_LEAD,
  FIRST_JUMP_STATE,
  FIRST_JUMP_TIME,
  FLUX_AT,
  FLUXES,
  FRONTS,
  HALF_WIDTH,
  insert,
  isJump,
  JUMP,
  LEFT,
  LEFT_WALL,
  LEG_SIZE,
  LOG_END,
  logLeg,
  moveAnchor,
  NODE,
  NODES,
  NOW,
  neighbour,
  PATH,
  PERIOD,
  POLYGON_AT,
  partFor,
  positionAt,
  RIGHT,
  RIGHT_WALL,
  release,
  remove,
  SPEED,
  STATES,
  STUCK,
  strengthOf,
  TOP,
  WEAK,
} from './track';
import { leaveThrough } from './walls';

/** A front this much weaker than a step that it meets is round-off, and does not make a shock of it. */
const NEGLIGIBLE: f64 = 1e-6;

/** Moves a period's first front to the end of the list, one period on. */
function rotate(track: F64Buffer): void {
  const front = neighbour(track, LEFT_WALL, RIGHT);
  moveAnchor(track, positionAt(track, front, track[NOW]));
  remove(track, front);
  insert(track, front, RIGHT_WALL, LEFT);
  track[front + BIRTH_X] += track[PERIOD];
  for (let side = LEFT; side <= RIGHT; side++) {
    const absorbed = readInteger(track, front + ABSORBED + side);
    if (absorbed !== 0) track[absorbed + BIRTH_X] += track[PERIOD];
  }
  track[LEFT_WALL + STATES + RIGHT] = track[RIGHT_WALL + STATES + LEFT] = track[front + STATES + RIGHT];
  track[LEFT_WALL + FLUXES + RIGHT] = track[RIGHT_WALL + FLUXES + LEFT] = track[front + FLUXES + RIGHT];
}

/** Gives `successor`, the new front on that side, what `parent` leaves as an absorbed step, and frees the rest. */
function passOnAbsorbed(track: F64Buffer, parent: i32, successor: i32, side: i32): void {
  if (successor === 0 || !isJump(track, successor)) release(track, parent);
  else if (!isJump(track, parent)) track[successor + ABSORBED + side] = parent;
  else {
    track[successor + ABSORBED + side] = track[parent + ABSORBED + side];
    track[parent + ABSORBED + side] = 0;
    release(track, parent);
  }
}

function collide(track: F64Buffer, queue: F64Buffer, polygon: F64Buffer, flux: F64Buffer, behind: i32): void {
  const ahead = neighbour(track, behind, RIGHT);
  const near = neighbour(track, behind, LEFT);
  const far = neighbour(track, ahead, RIGHT);
  const from = track[behind + STATES + LEFT];
  const middle = track[behind + STATES + RIGHT];
  const u = track[ahead + STATES + RIGHT];
  const f = track[ahead + FLUXES + RIGHT];
  const larger = strengthOf(track, behind) > strengthOf(track, ahead) ? behind : ahead;
  const x = positionAt(track, larger, track[NOW]);
  const hadJump = track[FIRST_JUMP_TIME] < Infinity;
  logLeg(track, behind, track[NOW]);
  logLeg(track, ahead, track[NOW]);
  cancel(track, queue, behind);
  cancel(track, queue, ahead);
  remove(track, behind);
  remove(track, ahead);

  const share = Math.abs(u - from) / strengthOf(track, larger);
  const isMonotone = middle > from === u > middle;
  expectHeirs(track, behind, isJump(track, larger) ? 0.5 * Math.abs(u - from) : Infinity);
  if (!isMonotone && (isJump(track, larger) || track[WEAK] > 0))
    addFan(track, polygon, flux, near, RIGHT, u, f, x, false);
  else if (u !== from) {
    // Two admissible fronts that run the same way make one. Otherwise this is what is left of a step.
    const staysStep = !isJump(track, larger) && (!isMonotone || share < 1 + NEGLIGIBLE);
    const speed = speedFrom(track, polygon, flux, near, RIGHT, u, f);
    addFront(track, near, RIGHT, u, f, x, speed, staysStep ? share * track[larger + HALF_WIDTH] : JUMP);
  }
  if (!hadJump && track[FIRST_JUMP_TIME] < Infinity) {
    track[FIRST_JUMP_STATE] = middle;
    track[FIRST_JUMP_LEAD] =
      (greater(track[behind + HALF_WIDTH], 0) + greater(track[ahead + HALF_WIDTH], 0)) /
      (track[behind + SPEED] - track[ahead + SPEED]);
  }
  if (isJump(track, behind) !== isJump(track, ahead))
    continuePath(track, track[(isJump(track, behind) ? behind : ahead) + PATH], near, far);
  passOnAbsorbed(track, behind, u === from ? 0 : neighbour(track, near, RIGHT), LEFT);
  passOnAbsorbed(track, ahead, u === from ? 0 : neighbour(track, far, LEFT), RIGHT);
  scheduleFronts(track, queue, near, far);
  if (near === LEFT_WALL && track[PERIOD] > 0) schedule(track, queue, neighbour(track, RIGHT_WALL, LEFT));
}

/** A front, or a link's left wall, meets what is on its right. */
function meet(
  track: F64Buffer,
  queue: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  signals: F64Buffer,
  front: i32,
): void {
  const nodes = readInteger(track, NODES);
  const next = neighbour(track, front, RIGHT);
  if (front < nodes || (next < nodes && track[PERIOD] === 0)) {
    const wall = front < nodes ? front : next;
    const node = readInteger(track, wall + NODE);
    const isReal = isJump(track, front < nodes ? next : front);
    leaveThrough(track, queue, wall, front < nodes ? LEFT : RIGHT);
    if (node !== 0) solveNode(track, queue, polygons, fluxes, signals, node, isReal ? 0 : Infinity);
    return;
  }
  if (next < nodes) rotate(track);
  const polygon = partFor(track, front, POLYGON_AT, polygons);
  collide(track, queue, polygon, partFor(track, front, FLUX_AT, fluxes), front);
}

/**
 * Handles the events up to `time`, and returns true if they are done. It returns early after `most` events, when
 * the fronts pass `top`, when the log is nearly full, or when a node is stuck. A signal ends with an infinite time.
 */
export function advanceFronts(
  track: F64Buffer,
  queue: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  signals: F64Buffer,
  time: f64,
  most: i32,
  top: f64,
): bool {
  const nodes = readInteger(track, NODES);
  const fronts = readInteger(track, FRONTS);
  for (
    let event = 0;
    event < most && track[TOP] <= top && track[LOG_END] <= LEFT_WALL - 2 * LEG_SIZE && track[STUCK] === 0;
    event++
  ) {
    // Fronts that meet within round-off of `time` would be listed as two jumps at one place.
    if (queue[0] <= ROOT || queue[ROOT] > time * (1 + 16 * EPSILON)) return true;
    const due = queue[ROOT];
    const front = takeRoot(track, queue);
    track[EVENT_COUNT] += 1;
    if (front >= nodes && front < fronts) changeNode(track, queue, polygons, fluxes, signals, front);
    else {
      track[NOW] = due;
      meet(track, queue, polygons, fluxes, signals, front);
    }
    closeRoot(track, queue);
  }
  return false;
}
