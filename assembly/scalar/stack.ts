// The envelope's buffer: a header, then a window on the stack of nodes, and the searches in it.
//
// The window has five columns, each ROOM long: x, the potential, the left and the right state, and a list of the nodes at
// which waves have met or the data jumps. A node is known by the offset of its x. The rest of the stack has been handed out.
import { arcMean, stateAt } from './arc';
import { readInteger } from './numbers';

/** The window's last node. */
export const TOP: i32 = 0;
/** 1 while the chain's last node is the top of the stack. */
export const ATTACHED: i32 = 1;
/** The node that the last search found. */
const CURSOR: i32 = 2;
/** The state on which potentials are built: their slope is u − reference. */
export const REFERENCE: i32 = 3;
/** Nodes within RESOLUTION × (|x| + MAGNITUDE) of each other are one node. */
export const RESOLUTION: i32 = 4;
export const MAGNITUDE: i32 = 5;
export const LAST_X: i32 = 6;
export const LAST_POTENTIAL: i32 = 7;
export const LAST_STATE: i32 = 8;
export const ROOM: i32 = 9;
export const SHOCK_COUNT: i32 = 10;
/** 1 if the stack goes on before the window, and after it. */
export const HAS_EARLIER: i32 = 11;
export const HAS_LATER: i32 = 12;
/** The place from which the chain's next piece has yet to be compared with the stack. */
export const WANTED: i32 = 13;
export const FIRST_NODE: i32 = 16;

export const POTENTIAL: i32 = 1;
export const LEFT: i32 = 2;
export const RIGHT: i32 = 3;
export const SHOCKS: i32 = 4;

/** The offset of a node's entry in one of the columns. */
export function entry(envelope: F64Buffer, node: i32, column: i32): i32 {
  return node + column * readInteger(envelope, ROOM);
}

export function writeNode(
  envelope: F64Buffer,
  node: i32,
  x: f64,
  potential: f64,
  left: f64,
  right: f64,
): void {
  const room = readInteger(envelope, ROOM);
  envelope[node] = x;
  envelope[node + POTENTIAL * room] = potential;
  // Adding 0 turns −0 into 0.
  envelope[node + LEFT * room] = left + 0;
  envelope[node + RIGHT * room] = right + 0;
}

/** Makes `node` the top of the stack, and lists it as a shock or not. */
export function setTop(envelope: F64Buffer, node: i32, isShock: bool): void {
  const list = entry(envelope, FIRST_NODE, SHOCKS);
  let count = readInteger(envelope, SHOCK_COUNT);
  while (count > 0 && readInteger(envelope, list + count - 1) >= node) count--;
  if (isShock) envelope[list + count++] = node as f64;
  envelope[SHOCK_COUNT] = count as f64;
  envelope[TOP] = node as f64;
}

/** Whether a node lies inside a plateau that `left` continues, and so is not needed. */
export function continuesPlateau(envelope: F64Buffer, node: i32, left: f64): bool {
  const right = entry(envelope, node, RIGHT);
  return (
    envelope[right] === left &&
    envelope[entry(envelope, node, LEFT)] === left &&
    node > FIRST_NODE &&
    envelope[right - 1] === left
  );
}

/** The last node at or left of x, or else the first. It gallops from the last answer, then bisects. */
export function locateNode(envelope: F64Buffer, x: f64): i32 {
  const top = readInteger(envelope, TOP);
  let low = FIRST_NODE + readInteger(envelope, CURSOR);
  if (low > top) low = top;
  let high = low + 1;
  for (let stride = 1; low > FIRST_NODE && envelope[low] > x; stride <<= 1) {
    high = low;
    low = low - stride > FIRST_NODE ? low - stride : FIRST_NODE;
  }
  for (let stride = 1; high <= top && envelope[high] <= x; stride <<= 1) {
    low = high;
    high = high + stride > top ? top + 1 : high + stride;
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (envelope[middle] <= x) low = middle;
    else high = middle;
  }
  envelope[CURSOR] = (low - FIRST_NODE) as f64;
  return low;
}

/** The state at x on the piece that starts at `node`. */
export function stateOn(envelope: F64Buffer, flux: F64Buffer, node: i32, x: f64): f64 {
  const from = envelope[entry(envelope, node, RIGHT)];
  return stateAt(
    flux,
    envelope[node],
    envelope[node + 1],
    from,
    envelope[entry(envelope, node + 1, LEFT)],
    x,
  );
}

/** The potential at x on the piece that starts at `node`, where the state is `state`. */
export function potentialOn(envelope: F64Buffer, flux: F64Buffer, node: i32, x: f64, state: f64): f64 {
  const fromStart = x - envelope[node] <= envelope[node + 1] - x;
  const end = fromStart ? node : node + 1;
  const near = envelope[entry(envelope, end, fromStart ? RIGHT : LEFT)];
  const mean = arcMean(flux, near, state, envelope[REFERENCE]);
  return envelope[entry(envelope, end, POTENTIAL)] + (x - envelope[end]) * mean;
}
