// The Lax–Hopf minimum for a convex flux, as a stack sweep.
//
// The input is a chain of nodes (x, potential, left state, right state) joined by arcs, in the order
// of their starting points. Where characteristics have crossed, the chain folds back on itself. The
// stack holds the lowest potential so far at every x. A later arc, less the stack, only falls with x,
// so the two cross once, and that is the only place where a root is needed.
//
// The buffer holds only a window on the stack: see stack.ts. Where a fold leaves the window, the sweep
// stops, and its caller moves the window to WANTED.
import { EPSILON, greater, lesser, readInteger } from './numbers';
import { safeguarded } from './roots';
import {
  ATTACHED,
  continuesPlateau,
  entry,
  FIRST_NODE,
  HAS_EARLIER,
  HAS_LATER,
  LAST_POTENTIAL,
  LAST_STATE,
  LAST_X,
  LEFT,
  locateNode,
  MAGNITUDE,
  POTENTIAL,
  potentialOn,
  REFERENCE,
  RESOLUTION,
  RIGHT,
  ROOM,
  setTop,
  stateOn,
  TOP,
  WANTED,
  writeNode,
} from './stack';

function remember(envelope: F64Buffer, x: f64, potential: f64, state: f64): void {
  envelope[LAST_X] = x;
  envelope[WANTED] = x;
  envelope[LAST_POTENTIAL] = potential;
  envelope[LAST_STATE] = state;
}

/** Starts a sweep with a node in the constant state to the left of every wave. The header holds only the settings. */
export function openEnvelope(envelope: F64Buffer, x: f64, potential: f64, state: f64): void {
  envelope[TOP] = FIRST_NODE as f64;
  envelope[ATTACHED] = 1;
  remember(envelope, x, potential, state);
  writeNode(envelope, FIRST_NODE, x, potential, state, state);
}

function isBelowStack(envelope: F64Buffer, flux: F64Buffer, x: f64, potential: f64): bool {
  const node = locateNode(envelope, x);
  const own = envelope[entry(envelope, node, POTENTIAL)];
  // An arc is monotone, so its end states bound its potential. That settles nearly every case.
  const rise = potential - own;
  const run = x - envelope[node];
  const riseA = run * (envelope[entry(envelope, node, RIGHT)] - envelope[REFERENCE]);
  const riseB = run * (envelope[entry(envelope, node + 1, LEFT)] - envelope[REFERENCE]);
  const margin = 4 * EPSILON * Math.abs(own);
  if (rise > greater(riseA, riseB) + margin) return false;
  if (rise < lesser(riseA, riseB) - margin) return true;
  return potential < potentialOn(envelope, flux, node, x, stateOn(envelope, flux, node, x));
}

/** Where the piece at `rival` passes below the piece at `node`: Newton's method within a bracket. */
function findCrossing(envelope: F64Buffer, flux: F64Buffer, node: i32, rival: i32): f64 {
  let low = greater(envelope[node], envelope[rival]);
  let high = lesser(envelope[node + 1], envelope[rival + 1]);
  let x = 0.5 * (low + high);
  for (let round = 0, isMoving = true; isMoving; round++) {
    const state = stateOn(envelope, flux, node, x);
    const rivalState = stateOn(envelope, flux, rival, x);
    const potential = potentialOn(envelope, flux, node, x, state);
    const excess = potentialOn(envelope, flux, rival, x, rivalState) - potential;
    if (excess > 0) low = x;
    else high = x;
    const newton = x + excess / (state - rivalState);
    if (Math.abs(excess) <= 2 * EPSILON * Math.abs(potential))
      return newton >= low && newton <= high ? newton : x;
    const next = safeguarded(newton, x, low, high, round);
    isMoving = Math.abs(next - x) > EPSILON * (Math.abs(x) + EPSILON * envelope[MAGNITUDE]);
    x = next;
  }
  return x;
}

function passesAbove(envelope: F64Buffer, flux: F64Buffer, rival: i32, node: i32): bool {
  const x = envelope[node];
  const own = envelope[entry(envelope, node, POTENTIAL)];
  return potentialOn(envelope, flux, rival, x, stateOn(envelope, flux, rival, x)) > own;
}

/** The distance within which a node joins one at x, as a shock. */
export function resolutionAt(envelope: F64Buffer, x: f64): f64 {
  return envelope[RESOLUTION] * (Math.abs(x) + envelope[MAGNITUDE]);
}

/** Pops all that the piece at `rival` undercuts, and leaves the shock between them on top. */
function cutStack(envelope: F64Buffer, flux: F64Buffer, top: i32, rival: i32): void {
  let node = locateNode(envelope, envelope[rival]);
  let span = locateNode(envelope, envelope[rival + 1]) - node;
  while (span > 0) {
    const half = (span + 1) >> 1;
    if (passesAbove(envelope, flux, rival, node + half)) {
      node += half;
      span -= half;
    } else span = half - 1;
  }

  const crossing = node === top ? envelope[top] : findCrossing(envelope, flux, node, rival);
  if (crossing - envelope[node] > resolutionAt(envelope, envelope[rival + 1])) {
    const state = stateOn(envelope, flux, node, crossing);
    const height = potentialOn(envelope, flux, node, crossing, state);
    if (!continuesPlateau(envelope, node, state)) node++;
    writeNode(envelope, node, crossing, height, state, state);
  }
  envelope[entry(envelope, node, RIGHT)] = stateOn(envelope, flux, rival, envelope[node]) + 0;
  setTop(envelope, node, true);
  envelope[ATTACHED] = 1;
  envelope[HAS_LATER] = 0;
}

/** Compares a piece that runs forward inside a fold with the stack. Returns false if it needs another window. */
function challenge(envelope: F64Buffer, flux: F64Buffer, x: f64, potential: f64, left: f64): bool {
  const top = readInteger(envelope, TOP);
  if (envelope[HAS_EARLIER] !== 0 && envelope[WANTED] < envelope[FIRST_NODE]) return false;
  if (x < envelope[top] && !isBelowStack(envelope, flux, x, potential)) return true;
  // The piece waits above the stack, where the helpers can read it like any other.
  const rival = top + 2;
  writeNode(envelope, rival, envelope[LAST_X], envelope[LAST_POTENTIAL], 0, envelope[LAST_STATE]);
  writeNode(envelope, rival + 1, x, potential, left, 0);
  if (envelope[HAS_LATER] !== 0 && x >= envelope[top]) {
    if (envelope[WANTED] >= envelope[top]) return false;
    if (passesAbove(envelope, flux, rival, top)) {
      envelope[WANTED] = envelope[top];
      return false;
    }
  }
  cutStack(envelope, flux, top, rival);
  return true;
}

/** Adds any one node of the chain. Returns false if it needs another window first. */
function addNode(envelope: F64Buffer, flux: F64Buffer, x: f64, potential: f64, left: f64, right: f64): bool {
  if (envelope[ATTACHED] === 0 && x > envelope[LAST_X] && !challenge(envelope, flux, x, potential, left))
    return false;
  remember(envelope, x, potential, right);
  if (envelope[ATTACHED] === 0) return true;
  let top = readInteger(envelope, TOP);
  const tiny = resolutionAt(envelope, x);
  const gap = x - envelope[top];
  if (gap > tiny) {
    if (!continuesPlateau(envelope, top, left)) top++;
    writeNode(envelope, top, x, potential, left, right);
    setTop(envelope, top, false);
  } else if (gap >= -tiny) {
    envelope[entry(envelope, top, RIGHT)] = right + 0;
    setTop(envelope, top, true);
  } else envelope[ATTACHED] = 0;
  return true;
}

/** Adds nodes for as long as they simply extend the stack. Returns the first index not added. */
function extend(
  envelope: F64Buffer,
  xs: F64Buffer,
  potentials: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  from: i32,
  to: i32,
): i32 {
  const resolution = envelope[RESOLUTION];
  const magnitude = envelope[MAGNITUDE];
  const room = readInteger(envelope, ROOM);
  let top = readInteger(envelope, TOP);
  let lastX = envelope[top];
  let lastState = envelope[top + RIGHT * room];
  let i = from;
  for (; i < to; i++) {
    const x = xs[i];
    if (!(x - lastX > resolution * (Math.abs(x) + magnitude))) break;
    const left = lefts[i];
    if (left !== lastState || !continuesPlateau(envelope, top, left)) top++;
    // A node that is replaced may have been listed as a shock.
    else if (i === from) break;
    lastX = x;
    lastState = rights[i];
    envelope[top] = x;
    envelope[top + POTENTIAL * room] = potentials[i];
    envelope[top + LEFT * room] = left + 0;
    envelope[top + RIGHT * room] = lastState + 0;
  }
  envelope[TOP] = top as f64;
  return i;
}

/** Passes over nodes inside a fold that are not the lowest, as far as the window shows. Returns the first index not passed. */
function skip(
  envelope: F64Buffer,
  flux: F64Buffer,
  xs: F64Buffer,
  potentials: F64Buffer,
  from: i32,
  to: i32,
): i32 {
  let low = from;
  let lastX = envelope[LAST_X];
  for (; low < to && xs[low] <= lastX; low++) lastX = xs[low];
  if (lastX < envelope[FIRST_NODE] && envelope[HAS_EARLIER] !== 0) return low;
  let high = low;
  for (
    const end = envelope[readInteger(envelope, TOP)];
    high < to && xs[high] > lastX && xs[high] < end;
    high++
  )
    lastX = xs[high];
  // A run forward passes under the stack only once, so its last node answers for all, or else a bisection does.
  for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
    if (isBelowStack(envelope, flux, xs[probe], potentials[probe])) high = probe;
    else low = probe + 1;
  }
  return low;
}

/** Adds the nodes from index `from` up to `to`. Returns the first that it has not added, for want of another window. */
export function addNodes(
  envelope: F64Buffer,
  flux: F64Buffer,
  xs: F64Buffer,
  potentials: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  from: i32,
  to: i32,
): i32 {
  for (let i = from; i < to; i++) {
    const start = i;
    i =
      envelope[ATTACHED] !== 0
        ? extend(envelope, xs, potentials, lefts, rights, i, to)
        : skip(envelope, flux, xs, potentials, i, to);
    if (i > start) remember(envelope, xs[i - 1], potentials[i - 1], rights[i - 1]);
    if (i < to && !addNode(envelope, flux, xs[i], potentials[i], lefts[i], rights[i])) return i;
  }
  return to;
}
