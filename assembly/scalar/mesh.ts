// Kernels that lay out nodes.
import { arcState, stateAt } from './arc';
import { CURVED, speedOf } from './flux';
import { greater, lesser, readInteger } from './numbers';

/**
 * Replaces `count` terms by their running sum. `carry` holds the sum so far and its round-off.
 * Short runs are summed apart and joined with compensation, which costs less than compensating all.
 */
export function accumulate(terms: F64Buffer, count: i32, carry: F64Buffer): void {
  let sum = carry[0];
  let run = carry[1];
  for (let start = 0; start < count; start += 64) {
    const end = start + 64 < count ? start + 64 : count;
    for (let i = start; i < end; i++) {
      run += terms[i];
      terms[i] = sum + run;
    }
    const total = sum + run;
    run -= total - sum;
    sum = total;
  }
  carry[0] = sum;
  carry[1] = run;
}

function isBetween(state: f64, a: f64, b: f64): bool {
  return (a < state && state < b) || (b < state && state < a);
}

function putNode(ys: F64Buffer, states: F64Buffer, index: f64, room: f64, y: f64, state: f64): void {
  if (index < 0 || index >= room) return;
  ys[(index as i32) | 0] = y;
  states[(index as i32) | 0] = state;
}

/**
 * Turns pieces into nodes: about `density` cells to a unit of length, and two nodes at a jump. Where
 * the data passes `reference` there is a node too, because at late times only such places survive.
 * It writes `room` nodes, from number `first` on. `cursor` holds a breakpoint and the number of its first node, which is
 * at most `first`, and is moved up. With no room it writes nothing, and returns the number of all nodes.
 */
export function refinePieces(
  flux: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  density: f64,
  reference: f64,
  cursor: F64Buffer,
  first: f64,
  room: f64,
  ys: F64Buffer,
  states: F64Buffer,
): f64 {
  let node = cursor[1] - first;
  for (let k = readInteger(cursor, 0); k < count && (node < room || room === 0); k++) {
    // The next block may start a few nodes before this one ends.
    if (node <= 0 || node < room - 16) {
      cursor[0] = k as f64;
      cursor[1] = first + node;
    }
    const start = xs[k];
    const a = rights[k];
    putNode(ys, states, node++, room, start, lefts[k]);
    if (isBetween(reference, lefts[k], a)) putNode(ys, states, node++, room, start, reference);
    if (a !== lefts[k]) putNode(ys, states, node++, room, start, a);
    if (k + 1 === count || lefts[k + 1] === a) continue;
    const end = xs[k + 1];
    const b = lefts[k + 1];
    const cells = Math.ceil((end - start) * density - 1e-6);
    if (cells > 1) {
      for (let cell = greater(1, 1 - node), last = lesser(cells - 1, room - node); cell <= last; cell++) {
        const y = start + (cell / cells) * (end - start);
        putNode(ys, states, node + cell - 1, room, y, stateAt(flux, start, end, a, b, y));
      }
      node += cells - 1;
    } else if (isBetween(reference, a, b)) {
      const curved = flux[CURVED] !== 0;
      const from = curved ? speedOf(flux, a) : a;
      const fraction =
        ((curved ? speedOf(flux, reference) : reference) - from) / ((curved ? speedOf(flux, b) : b) - from);
      // A node within round-off of an end would be taken for a jump.
      if (
        fraction > 1e-3 &&
        fraction < 1 - 1e-3 &&
        Math.abs(arcState(flux, a, b, fraction) - reference) < 1e-9 * Math.abs(b - a)
      )
        putNode(ys, states, node++, room, start + fraction * (end - start), reference);
    }
  }
  return first + node;
}
