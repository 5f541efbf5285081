// The Lax–Hopf minimum for a convex flux, as a stack sweep.
//
// The input is a chain of nodes (x, potential, left state, right state) joined by arcs, in the order
// of their starting points. Where characteristics have crossed, the chain folds back on itself. The
// stack holds the lowest potential so far at every x. A later arc, less the stack, only falls with x,
// so the two cross once, and that is the only place where a root is needed.
//
// The envelope is one buffer: a header, then NODE_SIZE numbers for each node on the stack.
import { arcMean, stateAt } from './arc';
import { EPSILON, greater, lesser, readInteger } from './numbers';
import { safeguarded } from './roots';

/** The offset of the top node. */
export const TOP: i32 = 0;
/** 1 while the chain's last node is the top of the stack. */
const ATTACHED: i32 = 1;
/** The number of the stack's piece that the last search found. */
const CURSOR: i32 = 2;
/** The state on which potentials are built: their slope is u − reference. */
const REFERENCE: i32 = 3;
/** Nodes within RESOLUTION × (|x| + MAGNITUDE) of each other are one node. */
const RESOLUTION: i32 = 4;
const MAGNITUDE: i32 = 5;
export const LAST_X: i32 = 6;
const LAST_POTENTIAL: i32 = 7;
export const LAST_STATE: i32 = 8;
export const FIRST_NODE: i32 = 10;

export const X: i32 = 0;
const POTENTIAL: i32 = 1;
export const LEFT: i32 = 2;
export const RIGHT: i32 = 3;
/** 1 where waves have met, or where the data jumps. */
export const SHOCK: i32 = 4;
export const NODE_SIZE: i32 = 5;

function writeNode(envelope: F64Buffer, node: i32, x: f64, potential: f64, left: f64, right: f64): void {
  envelope[node + X] = x;
  envelope[node + POTENTIAL] = potential;
  envelope[node + LEFT] = left;
  envelope[node + RIGHT] = right;
  envelope[node + SHOCK] = 0;
}

function remember(envelope: F64Buffer, x: f64, potential: f64, state: f64): void {
  envelope[LAST_X] = x;
  envelope[LAST_POTENTIAL] = potential;
  envelope[LAST_STATE] = state;
}

/** Starts a sweep with a node in the constant state to the left of every wave. */
export function openEnvelope(
  envelope: F64Buffer,
  reference: f64,
  resolution: f64,
  magnitude: f64,
  x: f64,
  potential: f64,
  state: f64,
): void {
  envelope[TOP] = FIRST_NODE as f64;
  envelope[ATTACHED] = 1;
  envelope[CURSOR] = 0;
  envelope[REFERENCE] = reference;
  envelope[RESOLUTION] = resolution;
  envelope[MAGNITUDE] = magnitude;
  remember(envelope, x, potential, state);
  writeNode(envelope, FIRST_NODE, x, potential, state, state);
}

/** Whether the top node lies inside a plateau that `left` continues, and so is not needed. */
function continuesPlateau(envelope: F64Buffer, top: i32, left: f64): bool {
  return (
    envelope[top + RIGHT] === left &&
    envelope[top + LEFT] === left &&
    top > FIRST_NODE &&
    envelope[top - NODE_SIZE + RIGHT] === left
  );
}

/** The offset of the last node at or left of x. It gallops from the last answer, then bisects. */
function locateNode(envelope: F64Buffer, x: f64): i32 {
  const last = (((envelope[TOP] - (FIRST_NODE as f64)) / (NODE_SIZE as f64)) as i32) | 0;
  let low = readInteger(envelope, CURSOR);
  if (low > last) low = last;
  let high = low + 1;
  for (let stride = 1; low > 0 && envelope[FIRST_NODE + low * NODE_SIZE] > x; stride <<= 1) {
    high = low;
    low = low > stride ? low - stride : 0;
  }
  for (let stride = 1; high <= last && envelope[FIRST_NODE + high * NODE_SIZE] <= x; stride <<= 1) {
    low = high;
    high = high + stride > last ? last + 1 : high + stride;
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (envelope[FIRST_NODE + middle * NODE_SIZE] <= x) low = middle;
    else high = middle;
  }
  envelope[CURSOR] = low as f64;
  return FIRST_NODE + low * NODE_SIZE;
}

/** The state at x on the piece that starts at `node`. */
function stateOn(envelope: F64Buffer, flux: F64Buffer, node: i32, x: f64): f64 {
  const next = node + NODE_SIZE;
  return stateAt(
    flux,
    envelope[node + X],
    envelope[next + X],
    envelope[node + RIGHT],
    envelope[next + LEFT],
    x,
  );
}

/** The potential at x on the piece that starts at `node`, where the state is `state`. */
function potentialOn(envelope: F64Buffer, flux: F64Buffer, node: i32, x: f64, state: f64): f64 {
  const next = node + NODE_SIZE;
  const fromStart = x - envelope[node + X] <= envelope[next + X] - x;
  const end = fromStart ? node : next;
  const mean = arcMean(flux, envelope[fromStart ? node + RIGHT : next + LEFT], state, envelope[REFERENCE]);
  return envelope[end + POTENTIAL] + (x - envelope[end + X]) * mean;
}

function isBelowStack(envelope: F64Buffer, flux: F64Buffer, x: f64, potential: f64): bool {
  const node = locateNode(envelope, x);
  // An arc is monotone, so its end states bound its potential. That settles nearly every case.
  const rise = potential - envelope[node + POTENTIAL];
  const run = x - envelope[node + X];
  const riseA = run * (envelope[node + RIGHT] - envelope[REFERENCE]);
  const riseB = run * (envelope[node + NODE_SIZE + LEFT] - envelope[REFERENCE]);
  const margin = 4 * EPSILON * Math.abs(envelope[node + POTENTIAL]);
  if (rise > greater(riseA, riseB) + margin) return false;
  if (rise < lesser(riseA, riseB) - margin) return true;
  return potential < potentialOn(envelope, flux, node, x, stateOn(envelope, flux, node, x));
}

/** Where the piece at `rival` passes below the piece at `node`: Newton's method within a bracket. */
function findCrossing(envelope: F64Buffer, flux: F64Buffer, node: i32, rival: i32): f64 {
  let low = greater(envelope[node + X], envelope[rival + X]);
  let high = lesser(envelope[node + NODE_SIZE + X], envelope[rival + NODE_SIZE + X]);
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

/** Pops all that the chain's newest piece undercuts, and leaves the shock between them on top. */
function cutStack(envelope: F64Buffer, flux: F64Buffer, x: f64, potential: f64, left: f64, tiny: f64): void {
  const top = readInteger(envelope, TOP);
  // The newest piece waits above the stack, where the helpers can read it like any other.
  const rival = top + 2 * NODE_SIZE;
  writeNode(envelope, rival, envelope[LAST_X], envelope[LAST_POTENTIAL], 0, envelope[LAST_STATE]);
  writeNode(envelope, rival + NODE_SIZE, x, potential, left, 0);

  let node = locateNode(envelope, envelope[LAST_X]);
  let span = ((((locateNode(envelope, x) - node) as f64) / (NODE_SIZE as f64)) as i32) | 0;
  while (span > 0) {
    const half = (span + 1) >> 1;
    const probe = node + half * NODE_SIZE;
    const at = envelope[probe + X];
    if (
      potentialOn(envelope, flux, rival, at, stateOn(envelope, flux, rival, at)) > envelope[probe + POTENTIAL]
    ) {
      node = probe;
      span -= half;
    } else span = half - 1;
  }

  const crossing = node === top ? envelope[top + X] : findCrossing(envelope, flux, node, rival);
  if (crossing - envelope[node + X] > tiny) {
    const state = stateOn(envelope, flux, node, crossing);
    const height = potentialOn(envelope, flux, node, crossing, state);
    if (!continuesPlateau(envelope, node, state)) node += NODE_SIZE;
    writeNode(envelope, node, crossing, height, state, state);
  }
  envelope[node + RIGHT] = stateOn(envelope, flux, rival, envelope[node + X]);
  envelope[node + SHOCK] = 1;
  envelope[TOP] = node as f64;
  envelope[ATTACHED] = 1;
}

/** The distance within which a node joins one at x, as a shock. */
export function resolutionAt(envelope: F64Buffer, x: f64): f64 {
  return envelope[RESOLUTION] * (Math.abs(x) + envelope[MAGNITUDE]);
}

/** Adds any one node of the chain. */
export function addNode(
  envelope: F64Buffer,
  flux: F64Buffer,
  x: f64,
  potential: f64,
  left: f64,
  right: f64,
): void {
  const tiny = resolutionAt(envelope, x);
  if (envelope[ATTACHED] === 0 && x > envelope[LAST_X]) {
    if (x >= envelope[readInteger(envelope, TOP) + X] || isBelowStack(envelope, flux, x, potential)) {
      cutStack(envelope, flux, x, potential, left, tiny);
    }
  }
  remember(envelope, x, potential, right);
  if (envelope[ATTACHED] === 0) return;
  let top = readInteger(envelope, TOP);
  const gap = x - envelope[top + X];
  if (gap > tiny) {
    if (!continuesPlateau(envelope, top, left)) top += NODE_SIZE;
    writeNode(envelope, top, x, potential, left, right);
    envelope[TOP] = top as f64;
  } else if (gap >= -tiny) {
    envelope[top + RIGHT] = right;
    envelope[top + SHOCK] = 1;
  } else envelope[ATTACHED] = 0;
}

/** Flags the node just added as a shock, if it reached the stack. */
export function markShock(envelope: F64Buffer): void {
  if (envelope[ATTACHED] !== 0) envelope[readInteger(envelope, TOP) + SHOCK] = 1;
}

/**
 * Adds nodes for as long as they need no thought: those that extend the stack, or those that run
 * backward inside a fold. Returns the first index not added. It stops at an x that is NaN.
 */
export function addPlainNodes(
  envelope: F64Buffer,
  xs: F64Buffer,
  potentials: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  from: i32,
  to: i32,
): i32 {
  let i = from;
  if (envelope[ATTACHED] === 0) {
    for (let lastX = envelope[LAST_X]; i < to && xs[i] <= lastX; i++) lastX = xs[i];
  } else {
    const resolution = envelope[RESOLUTION];
    const magnitude = envelope[MAGNITUDE];
    let top = readInteger(envelope, TOP);
    let lastX = envelope[top + X];
    let lastState = envelope[top + RIGHT];
    for (; i < to; i++) {
      const x = xs[i];
      if (!(x - lastX > resolution * (Math.abs(x) + magnitude))) break;
      const left = lefts[i];
      if (left !== lastState || !continuesPlateau(envelope, top, left)) top += NODE_SIZE;
      lastX = x;
      lastState = rights[i];
      writeNode(envelope, top, x, potentials[i], left, lastState);
    }
    envelope[TOP] = top as f64;
  }
  if (i > from) remember(envelope, xs[i - 1], potentials[i - 1], rights[i - 1]);
  return i;
}

/** Adds `count` nodes of a continuous chain. */
export function addNodes(
  envelope: F64Buffer,
  flux: F64Buffer,
  xs: F64Buffer,
  potentials: F64Buffer,
  states: F64Buffer,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    i = addPlainNodes(envelope, xs, potentials, states, states, i, count);
    if (i < count) addNode(envelope, flux, xs[i], potentials[i], states[i], states[i]);
  }
}

/**
 * Copies `count` nodes, from number `first`, into separate arrays: shifted back into the user's frame,
 * with the states multiplied by `sign`. Lists the flagged ones in `shocks` and returns how many.
 */
export function unpackNodes(
  envelope: F64Buffer,
  first: i32,
  count: i32,
  shift: f64,
  sign: f64,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  shocks: F64Buffer,
): i32 {
  let found: i32 = 0;
  let node = FIRST_NODE + first * NODE_SIZE;
  for (let i = 0; i < count; i++) {
    xs[i] = envelope[node + X] + shift;
    // Adding 0 turns −0 into 0.
    lefts[i] = sign * envelope[node + LEFT] + 0;
    rights[i] = sign * envelope[node + RIGHT] + 0;
    if (envelope[node + SHOCK] !== 0) shocks[found++] = i as f64;
    node += NODE_SIZE;
  }
  return found;
}
