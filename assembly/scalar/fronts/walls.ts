// The ends of a link. Of the waves between a wall's outside state and its inside one, those that enter are
// kept, as in Bardos, le Roux and Nédélec's boundary condition. A wall's `side` is the end of its link that it stands at.
import { EPSILON, readInteger } from '../numbers';
import { addFan } from './fans';
import { cancel, scheduleFronts } from './queue';
import {
  ABSORBED,
  absorbedBy,
  BIRTH_TIME,
  BIRTH_X,
  COUNTED_UNTIL,
  FLUXES,
  FRONTS,
  LEFT,
  LEFT_WALL,
  logLeg,
  moveAnchor,
  NOW,
  neighbour,
  PASSED,
  REFUSED,
  RIGHT,
  release,
  remove,
  STATES,
} from './track';

/** Brings a wall's running totals up to now, before its states change. */
export function closeAccounts(track: F64Buffer, wall: i32, side: i32): void {
  if (wall === LEFT_WALL) moveAnchor(track, track[wall + BIRTH_X]);
  const elapsed = track[NOW] - track[wall + COUNTED_UNTIL];
  track[wall + REFUSED] += Math.abs(track[wall + FLUXES + LEFT] - track[wall + FLUXES + RIGHT]) * elapsed;
  track[wall + PASSED] += track[wall + FLUXES + 1 - side] * elapsed;
  track[wall + COUNTED_UNTIL] = track[NOW];
}

function setAbsorbed(track: F64Buffer, wall: i32, side: i32, absorbed: i32): void {
  release(track, absorbedBy(track, wall, side));
  track[wall + ABSORBED + side] = absorbed;
}

/** Takes the inside state from `newest`, the front beside the wall, and queues all from there to `near`. */
export function admit(
  track: F64Buffer,
  queue: F64Buffer,
  wall: i32,
  side: i32,
  near: i32,
  newest: i32,
): void {
  track[wall + STATES + 1 - side] = track[newest + STATES + side];
  track[wall + FLUXES + 1 - side] = track[newest + FLUXES + side];
  if (newest !== near) setAbsorbed(track, wall, side, 0);
  scheduleFronts(track, queue, side === LEFT ? wall : near, side === LEFT ? near : wall);
}

export function admitWaves(
  track: F64Buffer,
  queue: F64Buffer,
  polygon: F64Buffer,
  flux: F64Buffer,
  wall: i32,
  side: i32,
): void {
  const near = neighbour(track, wall, 1 - side);
  const newest = addFan(
    track,
    polygon,
    flux,
    near,
    side,
    track[wall + STATES + side],
    track[wall + FLUXES + side],
    track[wall + BIRTH_X],
    true,
  );
  admit(track, queue, wall, side, near, newest);
}

/** Takes away the front beside a wall, which has reached it. */
export function leaveThrough(track: F64Buffer, queue: F64Buffer, wall: i32, side: i32): void {
  const front = neighbour(track, wall, 1 - side);
  const near = neighbour(track, front, 1 - side);
  closeAccounts(track, wall, side);
  logLeg(track, front, track[NOW]);
  cancel(track, queue, front);
  remove(track, front);
  setAbsorbed(track, wall, side, front);
  admit(track, queue, wall, side, near, near);
}

/**
 * Takes back the fronts that left a wall within round-off of now. A platoon that reaches a light as it turns green would
 * otherwise send out a queue with no length, whose two edges never meet.
 */
export function recallNewest(track: F64Buffer, queue: F64Buffer, wall: i32, side: i32): void {
  const now = track[NOW];
  while (wall !== 0) {
    const front = neighbour(track, wall, 1 - side);
    if (front < readInteger(track, FRONTS) || track[front + BIRTH_X] !== track[wall + BIRTH_X]) return;
    if (!(Math.abs(now - track[front + BIRTH_TIME]) < 32 * EPSILON * now)) return;
    leaveThrough(track, queue, wall, side);
  }
}
