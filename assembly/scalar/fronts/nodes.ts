// A node's record. A boundary with a given state is a node with one wall. So are a closed end, an outlet and an inlet with
// a queue, and an interface is one with two. These junctions find the flow at each wall, and then its state.
import { readInteger } from '../numbers';
import { STUCK, STUCK_ABOVE } from './track';

export const RULE: i32 = 0;
/** The offset of its signal's next change. */
export const CURSOR: i32 = 1;
/** 1 if the upstream side is the left, and otherwise −1. The slot after it is QUEUE_SLOT. */
export const FLOW_SIGN: i32 = 2;
/** The wall on its left and that on its right, or 0 for none. */
export const WALLS: i32 = 4;
/** As they stand now. A junction's signal is a list of [time, capacity, inflow, exit, 1 for a real jump]. */
export const CAPACITY: i32 = 6;
export const INFLOW: i32 = 7;
export const EXIT: i32 = 8;
export const CONTROL_SIZE: i32 = 5;
export const PRIORITY: i32 = 9;
/** The offset, among the fluxes, of a program from the left state to the right one that stands for the same u; or 0. */
export const MATCH: i32 = 10;
/** The part of the inflow that enters, and that less what leaves. */
export const ENTERING: i32 = 11;
export const GAIN: i32 = 12;
/** The queue outside, and ∫GAIN dt, up to a time. */
export const WAITING: i32 = 13;
export const GAINED: i32 = 14;
export const SUMMED_UNTIL: i32 = 15;
/** When the queue will have gone. */
export const EMPTIES: i32 = 16;
export const NODE_SIZE: i32 = 17;

export const GIVEN_STATE: f64 = 0;
export const DEMAND_SUPPLY: f64 = 1;
export const VISCOUS: f64 = 2;
export const CLOSED: f64 = 3;

export function wallOf(track: F64Buffer, node: i32, side: i32): i32 {
  return readInteger(track, node + WALLS + side);
}

/** Stops the run, because the node needs a state beyond the levels. */
export function stick(track: F64Buffer, node: i32, isAbove: bool): void {
  track[STUCK] = node;
  track[STUCK_ABOVE] = isAbove ? 1 : 0;
}
