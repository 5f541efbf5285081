// A binary heap of [time, front]: when each front meets the one on its right, and when each node next changes.
// The first pair holds the offset of the heap's end, and each front and node knows its own slot.
import { greater, readInteger } from '../numbers';
import {
  HORIZON,
  LEFT_WALL,
  NOW,
  neighbour,
  PERIOD,
  positionAt,
  QUEUE_SLOT,
  RIGHT,
  RIGHT_WALL,
  SPEED,
} from './track';

export const ROOT: i32 = 2;

function place(track: F64Buffer, queue: F64Buffer, slot: i32, time: f64, front: i32): void {
  queue[slot] = time;
  queue[slot + 1] = front;
  track[front + QUEUE_SLOT] = slot;
}

function settle(track: F64Buffer, queue: F64Buffer, hole: i32, time: f64, front: i32): void {
  let slot = hole;
  for (let parent = (slot >> 2) << 1; slot > ROOT && queue[parent] > time; parent = (slot >> 2) << 1) {
    place(track, queue, slot, queue[parent], readInteger(queue, parent + 1));
    slot = parent;
  }
  const end = readInteger(queue, 0);
  for (let child = slot << 1; child < end; child = slot << 1) {
    // Both are found first, so that the choice compiles to no branch.
    const hasSibling = child + 2 < end;
    const isSiblingSooner = queue[child + 2] < queue[child];
    child += hasSibling && isSiblingSooner ? 2 : 0;
    if (queue[child] >= time) break;
    place(track, queue, slot, queue[child], readInteger(queue, child + 1));
    slot = child;
  }
  place(track, queue, slot, time, front);
}

function closeUp(track: F64Buffer, queue: F64Buffer, slot: i32): void {
  const last = readInteger(queue, 0) - 2;
  queue[0] = last;
  if (slot < last) settle(track, queue, slot, queue[last], readInteger(queue, last + 1));
}

export function cancel(track: F64Buffer, queue: F64Buffer, front: i32): void {
  const slot = readInteger(track, front + QUEUE_SLOT);
  if (slot === 0) return;
  track[front + QUEUE_SLOT] = 0;
  closeUp(track, queue, slot);
}

/** Takes the first entry out. Its slot stays open for the next new one, since an event usually makes one, until `closeRoot`. */
export function takeRoot(track: F64Buffer, queue: F64Buffer): i32 {
  const front = readInteger(queue, ROOT + 1);
  track[front + QUEUE_SLOT] = 0;
  queue[ROOT] = -Infinity;
  return front;
}

export function closeRoot(track: F64Buffer, queue: F64Buffer): void {
  if (queue[ROOT] === -Infinity) closeUp(track, queue, ROOT);
}

/** In a period, the last front meets the first one of the next period. */
export function schedule(track: F64Buffer, queue: F64Buffer, front: i32): void {
  let next = neighbour(track, front, RIGHT);
  let offset: f64 = 0;
  if (track[PERIOD] > 0) {
    if (front === LEFT_WALL) return;
    if (next === RIGHT_WALL) {
      next = neighbour(track, LEFT_WALL, RIGHT);
      offset = track[PERIOD];
    }
  }
  const now = track[NOW];
  const closing = track[front + SPEED] - track[next + SPEED];
  if (closing > 0) {
    const gap = positionAt(track, next, now) + offset - positionAt(track, front, now);
    enqueue(track, queue, front, now + greater(gap, 0) / closing);
  } else if (track[front + QUEUE_SLOT] !== 0) cancel(track, queue, front);
}

export function enqueue(track: F64Buffer, queue: F64Buffer, front: i32, time: f64): void {
  if (time > track[HORIZON] || time === Infinity) {
    cancel(track, queue, front);
    return;
  }
  let slot = readInteger(track, front + QUEUE_SLOT);
  if (slot !== 0) {
    if (queue[slot] === time) return;
  } else if (queue[ROOT] === -Infinity && queue[0] > ROOT) slot = ROOT;
  else {
    slot = readInteger(queue, 0);
    queue[0] = slot + 2;
  }
  settle(track, queue, slot, time, front);
}

/** Schedules the fronts from `first` up to, and without, `end`. */
export function scheduleFronts(track: F64Buffer, queue: F64Buffer, first: i32, end: i32): void {
  for (let front = first; front !== end; front = neighbour(track, front, RIGHT))
    schedule(track, queue, front);
}
