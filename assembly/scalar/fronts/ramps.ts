// From a staircase of fronts to a second-order profile with the same mass.
//
// A step becomes a ramp between the characteristics of its two states: two straight lines, which meet above
// the front at the height that keeps its mass. A jump cuts the ramps beside it, and is moved to where it cuts
// off equal areas.
import { speedToward } from '../flux';
import { clamp, greater, lesser, readInteger } from '../numbers';
import {
  ANCHOR_POTENTIAL,
  ANCHOR_TIME,
  ANCHOR_X,
  absorbedBy,
  BIRTH_TIME,
  FLUXES,
  FRONT_COUNT,
  HALF_WIDTH,
  isJump,
  LEFT,
  LEFT_WALL,
  neighbour,
  OUTER_POTENTIAL,
  PERIOD,
  positionAt,
  RIGHT,
  RIGHT_WALL,
  SPEED,
  STATES,
} from './track';

/** An entry is [x, reach to the left, reach to the right, left state, right state, kind]. */
export const ENTRY_SIZE: i32 = 6;
const X: i32 = 0;
const BEHIND: i32 = 1;
const AHEAD: i32 = 2;
const FROM: i32 = 3;
const TO: i32 = 4;
const KIND: i32 = 5;
const STEP: f64 = 0;
const LEFT_ABSORBED: f64 = 1;
const RIGHT_ABSORBED: f64 = 2;
const SHOCK: f64 = 3;

/** The most that one half of a ramp may outreach the other. Beside an infinite slope it has no end. */
const LOPSIDED: f64 = 8;
/** The fronts of a period that are repeated on each side, so that its own have true neighbours. */
export const OVERLAP: i32 = 3;

function addEntry(
  track: F64Buffer,
  flux: F64Buffer,
  front: i32,
  time: f64,
  shift: f64,
  kind: f64,
  entries: F64Buffer,
  at: i32,
): i32 {
  const from = track[front + STATES + LEFT];
  const to = track[front + STATES + RIGHT];
  entries[at + X] = positionAt(track, front, time) + shift;
  entries[at + FROM] = from;
  entries[at + TO] = to;
  entries[at + KIND] = kind;
  let behind: f64 = 0;
  let ahead: f64 = 0;
  if (kind !== SHOCK) {
    const age = time - track[front + BIRTH_TIME];
    behind = greater(
      0,
      track[front + HALF_WIDTH] + age * (track[front + SPEED] - speedToward(flux, from, to)),
    );
    ahead = greater(
      0,
      track[front + HALF_WIDTH] + age * (speedToward(flux, to, from) - track[front + SPEED]),
    );
  }
  entries[at + BEHIND] = lesser(behind, LOPSIDED * ahead);
  entries[at + AHEAD] = lesser(ahead, LOPSIDED * behind);
  return at + ENTRY_SIZE;
}

function addEntries(
  track: F64Buffer,
  flux: F64Buffer,
  front: i32,
  time: f64,
  shift: f64,
  entries: F64Buffer,
  start: i32,
): i32 {
  if (front === 0) return start;
  if (!isJump(track, front)) return addEntry(track, flux, front, time, shift, STEP, entries, start);
  let at = start;
  const left = absorbedBy(track, front, LEFT);
  const right = absorbedBy(track, front, RIGHT);
  if (left !== 0) at = addEntry(track, flux, left, time, shift, LEFT_ABSORBED, entries, at);
  at = addEntry(track, flux, front, time, shift, SHOCK, entries, at);
  return right === 0 ? at : addEntry(track, flux, right, time, shift, RIGHT_ABSORBED, entries, at);
}

/** Neighbouring ramps that meet, or would overlap, share the space between their fronts. */
function shareSpace(entries: F64Buffer, end: i32): void {
  for (let at = 0; at + ENTRY_SIZE < end; at += ENTRY_SIZE) {
    const next = at + ENTRY_SIZE;
    if (entries[at + KIND] === SHOCK || entries[next + KIND] === SHOCK) continue;
    const space = entries[next + X] - entries[at + X];
    const wanted = entries[at + AHEAD] + entries[next + BEHIND];
    if (space < 0 && (entries[at + KIND] === RIGHT_ABSORBED || entries[next + KIND] === LEFT_ABSORBED)) {
      // An absorbed step that has been overtaken says nothing any more.
      if (entries[at + KIND] === RIGHT_ABSORBED) entries[at + FROM] = entries[at + TO];
      if (entries[next + KIND] === LEFT_ABSORBED) entries[next + TO] = entries[next + FROM];
    } else if (wanted > 0 && wanted > (1 - 1e-6) * space) {
      entries[at + AHEAD] *= greater(space, 0) / wanted;
      entries[next + BEHIND] *= greater(space, 0) / wanted;
    }
  }
}

/** The fraction of a ramp's rise that lies left of its front. */
function middleShare(entries: F64Buffer, at: i32): f64 {
  const width = entries[at + BEHIND] + entries[at + AHEAD];
  return width > 0 ? entries[at + AHEAD] / width : 0.5;
}

/** A ramp's height at x, or the area under it up to x, from its end on that side. Both are fractions of its rise. */
function fromEnd(entries: F64Buffer, at: i32, x: f64, side: i32, isArea: bool): f64 {
  const nearReach = entries[at + BEHIND + side];
  const farReach = entries[at + AHEAD - side];
  const past = side === LEFT ? x - entries[at + X] : entries[at + X] - x;
  const middle = side === LEFT ? middleShare(entries, at) : 1 - middleShare(entries, at);
  if (past <= -nearReach) return 0;
  if (past >= farReach) return isArea ? past : 1;
  if (past < 0) return middle * (1 + past / nearReach) * (isArea ? 0.5 * (nearReach + past) : 1);
  const lack = (1 - middle) * (1 - past / farReach);
  return isArea ? past + 0.5 * lack * (farReach - past) : 1 - lack;
}

/** What the ramps on one side of a jump add at x to the state beside it, or to the potential. */
function excess(entries: F64Buffer, end: i32, jump: i32, side: i32, x: f64, isArea: bool): f64 {
  const step = side === LEFT ? -ENTRY_SIZE : ENTRY_SIZE;
  let sum: f64 = 0;
  for (let at = jump + step; at >= 0 && at < end && entries[at + KIND] !== SHOCK; at += step) {
    const isOwnAbsorbed = entries[at + KIND] === (side === LEFT ? LEFT_ABSORBED : RIGHT_ABSORBED);
    const startsLeft = isOwnAbsorbed === (side === LEFT);
    const part =
      (entries[at + TO] - entries[at + FROM]) * fromEnd(entries, at, x, startsLeft ? LEFT : RIGHT, isArea);
    sum += startsLeft || isArea ? part : -part;
    if (!isOwnAbsorbed) break;
  }
  return sum;
}

/** How far a jump may move: to the far end of the next ramp, or up to the next jump. */
function roomFor(entries: F64Buffer, end: i32, jump: i32, side: i32): f64 {
  const step = side === LEFT ? -ENTRY_SIZE : ENTRY_SIZE;
  let at = jump + step;
  while (at >= 0 && at < end && entries[at + KIND] !== STEP && entries[at + KIND] !== SHOCK) at += step;
  if (at < 0 || at >= end) return side === LEFT ? -Infinity : Infinity;
  return side === LEFT ? entries[at + X] - entries[at + BEHIND] : entries[at + X] + entries[at + AHEAD];
}

/** Newton's method on the equal-area rule. A jump too young for that stays where it is. */
function placeJump(entries: F64Buffer, end: i32, jump: i32, least: f64): void {
  const tracked = entries[jump + X];
  const drop = entries[jump + FROM] - entries[jump + TO];
  const low = greater(least, roomFor(entries, end, jump, LEFT));
  const high = greater(low, roomFor(entries, end, jump, RIGHT));
  let x = tracked;
  for (let round = 0; round < 4; round++) {
    const slope =
      drop + excess(entries, end, jump, LEFT, x, false) - excess(entries, end, jump, RIGHT, x, false);
    if (!(slope / drop > 0.1)) break;
    const miss =
      drop * (x - tracked) +
      excess(entries, end, jump, LEFT, x, true) -
      excess(entries, end, jump, RIGHT, x, true);
    if (miss === 0) break;
    x = clamp(x - miss / slope, low, high);
  }
  entries[jump + X] = greater(x, least);
}

function crossLeftward(track: F64Buffer, front: i32, time: f64, offset: f64): void {
  const drop = track[front + STATES + LEFT] - track[front + STATES + RIGHT];
  track[OUTER_POTENTIAL] += drop * (track[ANCHOR_X] - positionAt(track, front, time) - offset);
}

/** The entries of all fronts at `time`, moved by `shift`. Sets OUTER_POTENTIAL, and returns the offset of their end. */
export function listFronts(
  track: F64Buffer,
  flux: F64Buffer,
  time: f64,
  shift: f64,
  entries: F64Buffer,
): i32 {
  const period = track[PERIOD];
  const first = neighbour(track, LEFT_WALL, RIGHT);
  const overlap = period > 0 && first !== RIGHT_WALL ? OVERLAP : 0;
  let front = first;
  let offset = shift;
  for (let k = 0; k < overlap; k++) {
    if (front === first) offset -= period;
    front = neighbour(track, front === first ? RIGHT_WALL : front, LEFT);
  }
  const absorbed = absorbedBy(track, LEFT_WALL, LEFT);
  let end = addEntries(track, flux, absorbed, time, shift, entries, 0);
  track[OUTER_POTENTIAL] =
    track[ANCHOR_POTENTIAL] - track[LEFT_WALL + FLUXES + RIGHT] * (time - track[ANCHOR_TIME]);
  if (absorbed !== 0) crossLeftward(track, absorbed, time, 0);
  for (let k = 0; k < 2 * overlap + readInteger(track, FRONT_COUNT); k++) {
    if (k < overlap) crossLeftward(track, front, time, offset - shift);
    end = addEntries(track, flux, front, time, offset, entries, end);
    front = neighbour(track, front, RIGHT);
    if (front === RIGHT_WALL) {
      front = first;
      offset += period;
    }
  }
  return addEntries(track, flux, absorbedBy(track, RIGHT_WALL, RIGHT), time, shift, entries, end);
}

/** The fronts on each side of a place that are drawn with it. A jump moves by one front, and its ramps rest on one more. */
export const AROUND: i32 = 6;

/** The same for the fronts around x alone, which in a period must lie after the first front, and within a period of it. */
export function listAround(track: F64Buffer, flux: F64Buffer, time: f64, x: f64, entries: F64Buffer): i32 {
  const period = track[FRONT_COUNT] > 0 ? track[PERIOD] : 0;
  track[OUTER_POTENTIAL] =
    track[ANCHOR_POTENTIAL] - track[LEFT_WALL + FLUXES + RIGHT] * (time - track[ANCHOR_TIME]);
  let front = neighbour(track, LEFT_WALL, RIGHT);
  let potential: f64 = 0;
  for (; front !== RIGHT_WALL && positionAt(track, front, time) < x; front = neighbour(track, front, RIGHT))
    potential +=
      (track[front + STATES + RIGHT] - track[front + STATES + LEFT]) *
      (track[ANCHOR_X] - positionAt(track, front, time));
  track[OUTER_POTENTIAL] += potential;
  let offset: f64 = 0;
  let end: i32 = 0;
  for (let k = 0; k < AROUND; k++) {
    if (neighbour(track, front, LEFT) === LEFT_WALL) {
      if (period === 0) break;
      front = RIGHT_WALL;
      offset -= period;
    }
    front = neighbour(track, front, LEFT);
    crossLeftward(track, front, time, offset);
  }
  const absorbed = neighbour(track, front, LEFT) === LEFT_WALL ? absorbedBy(track, LEFT_WALL, LEFT) : 0;
  if (absorbed !== 0) crossLeftward(track, absorbed, time, 0);
  end = addEntries(track, flux, absorbed, time, 0, entries, end);
  for (let k = 0; k < 2 * AROUND && front !== RIGHT_WALL; k++) {
    end = addEntries(track, flux, front, time, offset, entries, end);
    front = neighbour(track, front, RIGHT);
    if (front === RIGHT_WALL && period > 0) {
      front = neighbour(track, LEFT_WALL, RIGHT);
      offset += period;
    }
  }
  return front === RIGHT_WALL
    ? addEntries(track, flux, absorbedBy(track, RIGHT_WALL, RIGHT), time, 0, entries, end)
    : end;
}

/** Appends a breakpoint, or joins it to the last one if that is not left of it. */
function addPoint(
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  x: f64,
  left: f64,
  right: f64,
): i32 {
  if (count > 0 && x <= xs[count - 1]) {
    rights[count - 1] = right;
    return count;
  }
  xs[count] = x;
  lefts[count] = left;
  rights[count] = right;
  return count + 1;
}

/**
 * Writes up to three breakpoints for each entry, and returns their number. `jumps` gets its own length, and
 * then [x, left, right] for each jump.
 */
export function drawRamps(
  entries: F64Buffer,
  end: i32,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  jumps: F64Buffer,
): i32 {
  shareSpace(entries, end);
  let count: i32 = 0;
  let listed: i32 = 1;
  let from = -Infinity;
  for (let at = 0; at < end; ) {
    let jump = at;
    while (jump < end && entries[jump + KIND] !== SHOCK) jump += ENTRY_SIZE;
    if (jump < end) placeJump(entries, end, jump, from);
    const to = jump < end ? entries[jump + X] : Infinity;
    for (; at < jump; at += ENTRY_SIZE) {
      const a = entries[at + FROM];
      const b = entries[at + TO];
      if (a === b) continue;
      const x = entries[at + X];
      const start = x - entries[at + BEHIND];
      const finish = x + entries[at + AHEAD];
      const middle = a + middleShare(entries, at) * (b - a);
      const isJoined =
        count > 0 && rights[count - 1] === a && start - xs[count - 1] <= 1e-9 * entries[at + BEHIND];
      if (start >= from && start <= to && !isJoined) count = addPoint(xs, lefts, rights, count, start, a, a);
      if (x >= from && x <= to) count = addPoint(xs, lefts, rights, count, x, middle, middle);
      if (finish >= from && finish <= to) count = addPoint(xs, lefts, rights, count, finish, b, b);
    }
    if (jump === end) break;
    const left = entries[jump + FROM] + excess(entries, end, jump, LEFT, to, false);
    const right = entries[jump + TO] + excess(entries, end, jump, RIGHT, to, false);
    count = addPoint(xs, lefts, rights, count, to, left, right);
    jumps[listed] = to;
    jumps[listed + 1] = left;
    jumps[listed + 2] = right;
    listed += 3;
    from = to;
    at = jump + ENTRY_SIZE;
  }
  jumps[0] = listed;
  return count;
}
