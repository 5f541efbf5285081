// Boundaries, in the sense of Bardos, le Roux and Nédélec: of the waves between the outside state and the
// inside one, those that enter are kept.
import { fluxOf } from '../flux';
import { readInteger } from '../numbers';
import { addFan, CHANGE_SIZE, speedFrom } from './fans';
import { cancel, scheduleFronts } from './queue';
import {
  ABSORBED,
  absorbedBy,
  addFront,
  BIRTH_X,
  COUNTED_UNTIL,
  CURSOR,
  FLUXES,
  HAS_CONDITION,
  LEFT,
  LEFT_WALL,
  logLeg,
  moveAnchor,
  NOW,
  neighbour,
  PASSED,
  REFUSED,
  RIGHT,
  RIGHT_WALL,
  release,
  STATES,
  unlink,
  wallOn,
} from './track';

/** Brings a wall's running totals up to now, before its states change. */
function closeAccounts(track: F64Buffer, side: i32): void {
  const wall = wallOn(side);
  if (side === LEFT) moveAnchor(track, track[wall + BIRTH_X]);
  const elapsed = track[NOW] - track[wall + COUNTED_UNTIL];
  track[wall + REFUSED] += Math.abs(track[wall + FLUXES + LEFT] - track[wall + FLUXES + RIGHT]) * elapsed;
  track[wall + PASSED] += track[wall + FLUXES + 1 - side] * elapsed;
  track[wall + COUNTED_UNTIL] = track[NOW];
}

function setAbsorbed(track: F64Buffer, side: i32, absorbed: i32): void {
  const wall = wallOn(side);
  release(track, absorbedBy(track, wall, side));
  track[wall + ABSORBED + side] = absorbed;
}

/** Takes the inside state from `newest`, the front beside the wall, and queues all from there to `near`. */
function admit(track: F64Buffer, queue: F64Buffer, side: i32, near: i32, newest: i32): void {
  const wall = wallOn(side);
  track[wall + STATES + 1 - side] = track[newest + STATES + side];
  track[wall + FLUXES + 1 - side] = track[newest + FLUXES + side];
  if (newest !== near) setAbsorbed(track, side, 0);
  scheduleFronts(track, queue, side === LEFT ? LEFT_WALL : near, side === LEFT ? near : RIGHT_WALL);
}

function addEnteringWaves(track: F64Buffer, polygon: F64Buffer, flux: F64Buffer, side: i32, near: i32): i32 {
  const wall = wallOn(side);
  if (track[wall + HAS_CONDITION] === 0) return near;
  return addFan(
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
}

export function leaveThrough(
  track: F64Buffer,
  queue: F64Buffer,
  polygon: F64Buffer,
  flux: F64Buffer,
  side: i32,
): void {
  const front = neighbour(track, wallOn(side), 1 - side);
  const near = neighbour(track, front, 1 - side);
  closeAccounts(track, side);
  logLeg(track, front, track[NOW]);
  cancel(track, queue, front);
  unlink(track, front);
  setAbsorbed(track, side, front);
  admit(track, queue, side, near, addEnteringWaves(track, polygon, flux, side, near));
}

export function applySignal(
  track: F64Buffer,
  queue: F64Buffer,
  polygon: F64Buffer,
  flux: F64Buffer,
  side: i32,
  signal: F64Buffer,
): void {
  const wall = wallOn(side);
  const near = neighbour(track, wall, 1 - side);
  const at = readInteger(track, wall + CURSOR);
  const u = signal[at + 1];
  const f = fluxOf(flux, u);
  const wasInForce = track[wall + STATES + side] === track[wall + STATES + 1 - side];
  closeAccounts(track, side);
  track[wall + CURSOR] = at + CHANGE_SIZE;
  track[wall + STATES + side] = u;
  track[wall + FLUXES + side] = f;
  let newest = near;
  if (signal[at + 2] < 0 || !wasInForce) newest = addEnteringWaves(track, polygon, flux, side, near);
  else {
    const speed = speedFrom(track, polygon, flux, near, side, u, f);
    if (side === RIGHT ? speed < 0 : speed > 0)
      newest = addFront(
        track,
        near,
        side,
        u,
        f,
        track[wall + BIRTH_X],
        speed,
        Math.abs(speed) * signal[at + 2],
      );
  }
  admit(track, queue, side, near, newest);
}
