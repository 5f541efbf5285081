// Nodes. A boundary with a given state is a node with one wall. So are a closed end, an outlet and an inlet with
// a queue, and an interface is one with two. These junctions find the flow at each wall, and then its state.
import { fluxOf } from '../flux';
import { EPSILON, greater, lesser, readInteger } from '../numbers';
import { evaluate } from '../program';
import { nextGuess } from '../roots';
import { CHANGE_SIZE, speedFrom } from './fans';
import { GOES_ON, LEAST_FLOW } from './polygon';
import { enqueue } from './queue';
import { endState, greatestFlow, traceWith } from './traces';
import {
  addFront,
  BIRTH_X,
  expectHeirs,
  FLUX_AT,
  FLUXES,
  LEFT,
  linkOf,
  NOW,
  neighbour,
  POLYGON_AT,
  partFor,
  RIGHT,
  SENT,
  STATES,
  STUCK,
  STUCK_ABOVE,
} from './track';
import { admit, admitWaves, closeAccounts, recallNewest, sideOf } from './walls';

export const RULE: i32 = 0;
/** The offset of its signal's next change. */
export const CURSOR: i32 = 1;
/** 1 if the upstream side is the left, and otherwise −1. The slot after it is QUEUE_SLOT. */
export const FLOW_SIGN: i32 = 2;
/** The wall on its left and that on its right, or 0 for none. */
export const WALLS: i32 = 4;
/** As they stand now. A junction's signal is a list of [time, capacity, inflow, exit, 1 for a real jump]. */
const CAPACITY: i32 = 6;
export const INFLOW: i32 = 7;
const EXIT: i32 = 8;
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

function wallOf(track: F64Buffer, node: i32, side: i32): i32 {
  return readInteger(track, node + WALLS + side);
}

/** The greatest of sign × f between a wall's inside state and another. */
function flowToward(
  track: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  wall: i32,
  other: f64,
  sign: f64,
): f64 {
  const inside = wall + 1 - sideOf(track, wall);
  return greatestFlow(
    partFor(track, wall, POLYGON_AT, polygons),
    partFor(track, wall, FLUX_AT, fluxes),
    track[inside + STATES],
    track[inside + FLUXES],
    other,
    sign,
  );
}

/** Godunov's flux between a wall's inside state and an outside one. */
function godunov(track: F64Buffer, polygons: F64Buffer, fluxes: F64Buffer, wall: i32, outside: f64): f64 {
  const side = sideOf(track, wall);
  const sign: f64 = outside > track[wall + STATES + 1 - side] === (side === LEFT) ? 1 : -1;
  return sign * flowToward(track, polygons, fluxes, wall, outside, sign);
}

function stick(track: F64Buffer, node: i32, isAbove: bool): void {
  track[STUCK] = node;
  track[STUCK_ABOVE] = isAbove ? 1 : 0;
}

/** Sends into the link on that side of the node the waves that give its wall this f. */
function impose(
  track: F64Buffer,
  queue: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  node: i32,
  side: i32,
  flow: f64,
  inherited: f64,
): void {
  const wall = wallOf(track, node, side);
  if (wall === 0) return;
  const polygon = partFor(track, wall, POLYGON_AT, polygons);
  const flux = partFor(track, wall, FLUX_AT, fluxes);
  const f = track[wall + FLUXES + side];
  // Waves of round-off would be reflected between two junctions for ever.
  if (Math.abs(flow - f) <= polygon[LEAST_FLOW]) return;
  const isAbove = flow > f === (side === RIGHT);
  const u = traceWith(polygon, flux, track[wall + STATES + side], f, flow, isAbove);
  // At the last level, the flow may have been found from the levels' end and not from the flux's.
  if (isNaN(u) || (u === endState(polygon, isAbove) && polygon[GOES_ON + (isAbove ? 1 : 0)] !== 0)) {
    stick(track, node, isAbove);
    return;
  }
  closeAccounts(track, wall);
  track[wall + STATES + 1 - side] = u;
  track[wall + FLUXES + 1 - side] = flow;
  expectHeirs(track, wall, inherited);
  admitWaves(track, queue, polygon, flux, wall);
  const sent = linkOf(track, wall) + SENT;
  track[sent] = lesser(track[sent], track[wall + STATES + side]);
  track[sent + 1] = greater(track[sent + 1], track[wall + STATES + side]);
}

function matched(track: F64Buffer, fluxes: F64Buffer, node: i32, u: f64): f64 {
  const match = readInteger(track, node + MATCH);
  return match === 0 ? u : evaluate(fluxes.subarray(match), 0, u);
}

/** The furthest state on one side up to which both fluxes are known. One whose states end sooner is constant from there on. */
function sharedEnd(left: F64Buffer, right: F64Buffer, isHighest: bool): f64 {
  const goesOn = GOES_ON + (isHighest ? 1 : 0);
  const first = endState(left, isHighest);
  const second = endState(right, isHighest);
  if (left[goesOn] !== right[goesOn]) return left[goesOn] !== 0 ? first : second;
  return isHighest === (left[goesOn] === 0) ? greater(first, second) : lesser(first, second);
}

/** What an inflow could add if the state at the interface were `middle`. It rises with that. */
function roomAt(track: F64Buffer, polygons: F64Buffer, fluxes: F64Buffer, node: i32, middle: f64): f64 {
  const across = matched(track, fluxes, node, middle);
  return (
    godunov(track, polygons, fluxes, wallOf(track, node, RIGHT), across) -
    godunov(track, polygons, fluxes, wallOf(track, node, LEFT), middle)
  );
}

/** The vanishing viscosity rule. Sets ENTERING, and gives f on the left. */
function viscousFlow(track: F64Buffer, polygons: F64Buffer, fluxes: F64Buffer, node: i32, offered: f64): f64 {
  const left = partFor(track, wallOf(track, node, LEFT), POLYGON_AT, polygons);
  const right =
    track[node + MATCH] === 0 ? partFor(track, wallOf(track, node, RIGHT), POLYGON_AT, polygons) : left;
  let newest = sharedEnd(left, right, true);
  let opposite = sharedEnd(left, right, false);
  const room = roomAt(track, polygons, fluxes, node, newest);
  const slack = 0.25 * lesser(left[LEAST_FLOW], right[LEAST_FLOW]);
  const entering = lesser(offered, greater(room, 0));
  let miss = room - entering;
  let oppositeMiss = roomAt(track, polygons, fluxes, node, opposite) - entering;
  track[node + ENTERING] = entering;
  if (miss < -4 * slack || (entering < offered - 4 * slack && left[GOES_ON + 1] + right[GOES_ON + 1] > 0))
    stick(track, node, true);
  else if (oppositeMiss > 4 * slack || opposite > newest) stick(track, node, false);
  let dropped: f64 = 0;
  let droppedMiss: f64 = 0;
  for (
    let round = 0;
    lesser(Math.abs(miss), Math.abs(oppositeMiss)) > slack && miss * oppositeMiss < 0;
    round++
  ) {
    const guess = nextGuess(newest, miss, opposite, oppositeMiss, dropped, droppedMiss, 0, round);
    if (isNaN(guess)) break;
    const found = roomAt(track, polygons, fluxes, node, guess) - entering;
    dropped = newest;
    droppedMiss = miss;
    if (found > 0 !== miss > 0) {
      dropped = opposite;
      droppedMiss = oppositeMiss;
      opposite = newest;
      oppositeMiss = miss;
    }
    newest = guess;
    miss = found;
  }
  const middle = Math.abs(miss) < Math.abs(oppositeMiss) ? newest : opposite;
  const across = matched(track, fluxes, node, middle);
  const beyond = partFor(track, wallOf(track, node, RIGHT), POLYGON_AT, polygons);
  if (across > endState(beyond, true) && beyond[GOES_ON + 1] !== 0) stick(track, node, true);
  if (across < endState(beyond, false) && beyond[GOES_ON] !== 0) stick(track, node, false);
  return godunov(track, polygons, fluxes, wallOf(track, node, LEFT), middle);
}

/** A change comes after the meetings within round-off of it, and has no effect on the answer at its own time. */
function scheduleNode(track: F64Buffer, queue: F64Buffer, signals: F64Buffer, node: i32): void {
  const change = signals[readInteger(track, node + CURSOR)];
  enqueue(track, queue, node, lesser(change, track[node + EMPTIES]) * (1 + 32 * EPSILON) + 1e-300);
}

function sumUp(track: F64Buffer, node: i32): void {
  const elapsed = track[NOW] - track[node + SUMMED_UNTIL];
  const waiting = track[node + WAITING] + (track[node + INFLOW] - track[node + ENTERING]) * elapsed;
  track[node + WAITING] = track[NOW] < track[node + EMPTIES] ? greater(waiting, 0) : 0;
  track[node + GAINED] += track[node + GAIN] * elapsed;
  track[node + SUMMED_UNTIL] = track[NOW];
}

/** Solves a node's Riemann problem afresh. `inherited` is as in `expectHeirs`. */
export function solveNode(
  track: F64Buffer,
  queue: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  signals: F64Buffer,
  node: i32,
  inherited: f64,
): void {
  const rule = track[node + RULE];
  // Nothing is given before the first change, at time 0.
  if (signals[readInteger(track, node + CURSOR)] === 0) {
    scheduleNode(track, queue, signals, node);
    return;
  }
  if (rule === GIVEN_STATE) {
    const wall = wallOf(track, node, LEFT) + wallOf(track, node, RIGHT);
    expectHeirs(track, wall, inherited);
    admitWaves(
      track,
      queue,
      partFor(track, wall, POLYGON_AT, polygons),
      partFor(track, wall, FLUX_AT, fluxes),
      wall,
    );
  } else {
    sumUp(track, node);
    const sign = rule === VISCOUS ? 1 : track[node + FLOW_SIGN];
    const upstream = sign > 0 ? LEFT : RIGHT;
    const offered = track[node + WAITING] > 0 ? Infinity : track[node + INFLOW];
    const staying = 1 - track[node + EXIT];
    let leaving: f64 = 0;
    if (rule === VISCOUS) leaving = viscousFlow(track, polygons, fluxes, node, offered);
    else if (rule === DEMAND_SUPPLY) {
      const from = wallOf(track, node, upstream);
      const to = wallOf(track, node, 1 - upstream);
      const demand =
        from === 0
          ? 0
          : lesser(flowToward(track, polygons, fluxes, from, -Infinity, sign), track[node + CAPACITY]);
      const supply = to === 0 ? Infinity : flowToward(track, polygons, fluxes, to, Infinity, sign);
      const entering =
        to === 0
          ? 0
          : lesser(offered, greater(0, greater(track[node + PRIORITY] * supply, supply - staying * demand)));
      track[node + ENTERING] = entering;
      leaving = from === 0 || staying * demand <= supply - entering ? demand : (supply - entering) / staying;
    }
    const entering = track[node + ENTERING];
    const arriving = wallOf(track, node, 1 - upstream) === 0 ? 0 : staying * leaving + entering;
    track[node + GAIN] = arriving - leaving;
    impose(track, queue, polygons, fluxes, node, upstream, sign * leaving, inherited);
    impose(track, queue, polygons, fluxes, node, 1 - upstream, sign * arriving, inherited);
    const drain = entering - track[node + INFLOW];
    track[node + EMPTIES] = drain > 0 ? track[NOW] + track[node + WAITING] / drain : Infinity;
  }
  scheduleNode(track, queue, signals, node);
}

function applyState(
  track: F64Buffer,
  queue: F64Buffer,
  polygon: F64Buffer,
  flux: F64Buffer,
  wall: i32,
  u: f64,
  halfWidth: f64,
): void {
  const side = sideOf(track, wall);
  const near = neighbour(track, wall, 1 - side);
  const f = fluxOf(flux, u);
  const wasInForce = track[wall + STATES + side] === track[wall + STATES + 1 - side];
  closeAccounts(track, wall);
  track[wall + STATES + side] = u;
  track[wall + FLUXES + side] = f;
  expectHeirs(track, wall, halfWidth < 0 ? 0 : Infinity);
  if (halfWidth < 0 || !wasInForce) admitWaves(track, queue, polygon, flux, wall);
  else {
    const speed = speedFrom(track, polygon, flux, near, side, u, f);
    if (side === RIGHT ? speed < 0 : speed > 0)
      admit(
        track,
        queue,
        wall,
        near,
        addFront(track, near, side, u, f, track[wall + BIRTH_X], speed, Math.abs(speed) * halfWidth),
      );
  }
}

/** A node's own event: its signal changes, or its queue has gone. */
export function changeNode(
  track: F64Buffer,
  queue: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  signals: F64Buffer,
  node: i32,
): void {
  const at = readInteger(track, node + CURSOR);
  const isChange = signals[at] <= track[node + EMPTIES];
  track[NOW] = isChange ? signals[at] : track[node + EMPTIES];
  for (let side = LEFT; side <= RIGHT; side++) recallNewest(track, queue, wallOf(track, node, side));
  if (track[node + RULE] === GIVEN_STATE) {
    const wall = wallOf(track, node, LEFT) + wallOf(track, node, RIGHT);
    track[node + CURSOR] = at + CHANGE_SIZE;
    applyState(
      track,
      queue,
      partFor(track, wall, POLYGON_AT, polygons),
      partFor(track, wall, FLUX_AT, fluxes),
      wall,
      signals[at + 1],
      signals[at + 2],
    );
    scheduleNode(track, queue, signals, node);
    return;
  }
  sumUp(track, node);
  if (isChange) {
    for (let k = 0; k < 3; k++) track[node + CAPACITY + k] = signals[at + 1 + k];
    track[node + CURSOR] = at + CONTROL_SIZE;
  }
  solveNode(track, queue, polygons, fluxes, signals, node, isChange && signals[at + 4] === 0 ? Infinity : 0);
}
