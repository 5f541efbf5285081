// A track is one buffer: a header, a log, then records of links, nodes and fronts, each known by its offset.
// A link has a flux, and a list of fronts between its two walls, which on the line and in a period are only
// the list's ends. A node says what passes the one or two walls that it joins.
//
// A front is a real jump or a step. A step stands for a smooth ramp between its two states, and has a
// half-width at birth. A jump keeps the last step that it absorbed on each side, whose ramps may
// still reach out of it. A wall keeps as absorbed the last front that left through it.
import { lesser, readInteger } from '../numbers';

export const NOW: i32 = 0;
/** Collisions after this time are not queued. */
export const HORIZON: i32 = 1;
/** 0 unless the problem is periodic. */
export const PERIOD: i32 = 2;
export const FREE_LIST: i32 = 3;
export const TOP: i32 = 4;
export const FRONT_COUNT: i32 = 5;
export const EVENT_COUNT: i32 = 6;
const PATH_COUNT: i32 = 7;
/** The potential at one place and time in the leftmost state. */
export const ANCHOR_X: i32 = 8;
export const ANCHOR_TIME: i32 = 9;
export const ANCHOR_POTENTIAL: i32 = 10;
/** A jump below this is round-off. */
export const LEAST_JUMP: i32 = 11;
/** When the first jump formed; the state between the steps that made it; how long before that their ramps touched. */
export const FIRST_JUMP_TIME: i32 = 12;
export const FIRST_JUMP_STATE: i32 = 13;
export const FIRST_JUMP_LEAD: i32 = 14;
/** The potential that the state left of all entries, continued, would have at the anchor's place. */
export const OUTER_POTENTIAL: i32 = 15;
/** The offset of the log's end, or 0 if nothing is logged. An entry is one straight leg of a jump: [path, t0, x0, t1, x1, left, right]. */
export const LOG_END: i32 = 16;
/** The offsets of the first node and the first front. */
export const NODES: i32 = 17;
export const FRONTS: i32 = 18;
/** In the present event, a new front no stronger than this is a step, whatever its kind. */
export const WEAK: i32 = 19;
/** The node that needs a state beyond its links' levels, or 0; and 1 if that state is above them. */
export const STUCK: i32 = 20;
export const STUCK_ABOVE: i32 = 21;
export const LOG: i32 = 22;
export const LEG_SIZE: i32 = 7;

export const BIRTH_X: i32 = 0;
export const BIRTH_TIME: i32 = 1;
export const SPEED: i32 = 2;
export const QUEUE_SLOT: i32 = 3;
/** Pairs, with the left one first. */
export const NEIGHBOURS: i32 = 4;
export const STATES: i32 = 6;
export const FLUXES: i32 = 8;
export const ABSORBED: i32 = 10;
/** JUMP for a real jump. */
export const HALF_WIDTH: i32 = 12;
export const PATH: i32 = 13;
export const LINK: i32 = 14;
export const FRONT_SIZE: i32 = 15;
export const JUMP: f64 = -1;

export const LEFT: i32 = 0;
export const RIGHT: i32 = 1;

/** A wall also has: its node, or 0 if it is open; and ∫f(inside) dt and ∫|f(outside) − f(inside)| dt up to a time. */
export const NODE: i32 = FRONT_SIZE;
export const REFUSED: i32 = FRONT_SIZE + 1;
export const PASSED: i32 = FRONT_SIZE + 2;
export const COUNTED_UNTIL: i32 = FRONT_SIZE + 3;
const WALL_SIZE: i32 = FRONT_SIZE + 4;

/** A link is its two walls, the offsets of its flux and its polygon, and the range of the states that nodes have sent into it. */
export const FLUX_AT: i32 = 2 * WALL_SIZE;
export const POLYGON_AT: i32 = FLUX_AT + 1;
export const SENT: i32 = FLUX_AT + 2;
/** Where steps may meet out of turn, a front is a real jump only if it is stronger than this or comes from one. Otherwise 0. */
const STEP_HEIGHT: i32 = FLUX_AT + 4;
export const LINK_SIZE: i32 = FLUX_AT + 5;
/** The walls of the first link. */
export const LEFT_WALL: i32 = LOG + 256 * LEG_SIZE;
export const RIGHT_WALL: i32 = LEFT_WALL + WALL_SIZE;

export function wallOn(link: i32, side: i32): i32 {
  return link + side * WALL_SIZE;
}

export function linkOf(track: F64Buffer, front: i32): i32 {
  return readInteger(track, front + LINK);
}

/** A link's flux or polygon, from the buffer that holds those of all. */
export function partFor(track: F64Buffer, front: i32, field: i32, all: F64Buffer): F64Buffer {
  const start = readInteger(track, linkOf(track, front) + field);
  return start === 0 ? all : all.subarray(start);
}

/** Sets WEAK for an event at `front`. The heirs of a real jump are those that have over `inherited` of strength. */
export function expectHeirs(track: F64Buffer, front: i32, inherited: f64): void {
  track[WEAK] = lesser(track[linkOf(track, front) + STEP_HEIGHT], inherited);
}

export function neighbour(track: F64Buffer, front: i32, side: i32): i32 {
  return readInteger(track, front + NEIGHBOURS + side);
}

export function absorbedBy(track: F64Buffer, front: i32, side: i32): i32 {
  return readInteger(track, front + ABSORBED + side);
}

export function positionAt(track: F64Buffer, front: i32, time: f64): f64 {
  return track[front + BIRTH_X] + track[front + SPEED] * (time - track[front + BIRTH_TIME]);
}

export function isJump(track: F64Buffer, front: i32): bool {
  return track[front + HALF_WIDTH] < 0;
}

export function strengthOf(track: F64Buffer, front: i32): f64 {
  return Math.abs(track[front + STATES + RIGHT] - track[front + STATES + LEFT]);
}

/** Puts `front` on that side of `near`. */
export function insert(track: F64Buffer, front: i32, near: i32, side: i32): void {
  const far = neighbour(track, near, side);
  track[front + NEIGHBOURS + side] = far;
  track[front + NEIGHBOURS + 1 - side] = near;
  track[near + NEIGHBOURS + side] = front;
  track[far + NEIGHBOURS + 1 - side] = front;
  track[FRONT_COUNT] += 1;
}

export function remove(track: F64Buffer, front: i32): void {
  track[neighbour(track, front, LEFT) + NEIGHBOURS + RIGHT] = track[front + NEIGHBOURS + RIGHT];
  track[neighbour(track, front, RIGHT) + NEIGHBOURS + LEFT] = track[front + NEIGHBOURS + LEFT];
  track[FRONT_COUNT] -= 1;
}

/** A front that is born now, on that side of `near`. It leads from near's state there to (u, f). */
export function addFront(
  track: F64Buffer,
  near: i32,
  side: i32,
  u: f64,
  f: f64,
  x: f64,
  speed: f64,
  halfWidth: f64,
): i32 {
  let front = readInteger(track, FREE_LIST);
  if (front === 0) {
    front = readInteger(track, TOP);
    track[TOP] = front + FRONT_SIZE;
  } else track[FREE_LIST] = track[front + NEIGHBOURS];
  track[front + BIRTH_X] = x;
  track[front + BIRTH_TIME] = track[NOW];
  track[front + SPEED] = speed;
  track[front + QUEUE_SLOT] = 0;
  track[front + STATES + 1 - side] = track[near + STATES + side];
  track[front + FLUXES + 1 - side] = track[near + FLUXES + side];
  track[front + STATES + side] = u;
  track[front + FLUXES + side] = f;
  track[front + ABSORBED + LEFT] = 0;
  track[front + ABSORBED + RIGHT] = 0;
  track[front + HALF_WIDTH] = halfWidth;
  track[front + LINK] = track[near + LINK];
  insert(track, front, near, side);
  if (halfWidth < 0 && strengthOf(track, front) <= track[WEAK]) track[front + HALF_WIDTH] = 0;
  else if (halfWidth < 0) {
    track[front + PATH] = track[PATH_COUNT];
    track[PATH_COUNT] += 1;
    if (track[FIRST_JUMP_TIME] === Infinity && strengthOf(track, front) > track[LEAST_JUMP])
      track[FIRST_JUMP_TIME] = track[NOW];
  }
  return front;
}

function free(track: F64Buffer, front: i32): void {
  if (front === 0) return;
  track[front + NEIGHBOURS] = track[FREE_LIST];
  track[FREE_LIST] = front;
}

/** Frees an unlinked front with the steps that it has absorbed. 0 stands for none. */
export function release(track: F64Buffer, front: i32): void {
  if (front === 0) return;
  free(track, absorbedBy(track, front, LEFT));
  free(track, absorbedBy(track, front, RIGHT));
  free(track, front);
}

/** Records a jump's path from its birth to `time`. */
export function logLeg(track: F64Buffer, front: i32, time: f64): void {
  const end = readInteger(track, LOG_END);
  if (end === 0 || !isJump(track, front)) return;
  track[end] = track[front + PATH];
  track[end + 1] = track[front + BIRTH_TIME];
  track[end + 2] = track[front + BIRTH_X];
  track[end + 3] = time;
  track[end + 4] = positionAt(track, front, time);
  track[end + 5] = track[front + STATES + LEFT];
  track[end + 6] = track[front + STATES + RIGHT];
  track[LOG_END] = end + LEG_SIZE;
}

/** Brings the anchor to (x, now). Call it before the leftmost state changes there. */
export function moveAnchor(track: F64Buffer, x: f64): void {
  track[ANCHOR_POTENTIAL] +=
    track[LEFT_WALL + STATES + RIGHT] * (x - track[ANCHOR_X]) -
    track[LEFT_WALL + FLUXES + RIGHT] * (track[NOW] - track[ANCHOR_TIME]);
  track[ANCHOR_X] = x;
  track[ANCHOR_TIME] = track[NOW];
}

/** A path goes on where one jump goes in and one comes out, between `near` and `far`. */
export function continuePath(track: F64Buffer, path: f64, near: i32, far: i32): void {
  let successor: i32 = 0;
  for (let front = neighbour(track, near, RIGHT); front !== far; front = neighbour(track, front, RIGHT)) {
    if (!isJump(track, front)) continue;
    if (successor !== 0) return;
    successor = front;
  }
  if (successor !== 0) track[successor + PATH] = path;
}
