// What a node does when a front reaches it, its signal changes, or its queue has gone.
import { fluxOf } from '../flux';
import { EPSILON, greater, lesser, readInteger } from '../numbers';
import { CHANGE_SIZE, speedFrom } from './fans';
import {
  CAPACITY,
  CONTROL_SIZE,
  CURSOR,
  DEMAND_SUPPLY,
  EMPTIES,
  ENTERING,
  EXIT,
  FLOW_SIGN,
  GAIN,
  GAINED,
  GIVEN_STATE,
  INFLOW,
  RULE,
  SUMMED_UNTIL,
  stick,
  VISCOUS,
  WAITING,
  wallOf,
} from './nodes';
import { GOES_ON, LEAST_FLOW } from './polygon';
import { enqueue } from './queue';
import { demandedFlow, viscousFlow } from './rules';
import { endState, traceWith } from './traces';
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
} from './track';
import { admit, admitWaves, closeAccounts, recallNewest } from './walls';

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
  const f = track[wall + FLUXES + side];
  if (wall === 0 || flow === f) return;
  const polygon = partFor(track, wall, POLYGON_AT, polygons);
  // Waves of round-off would be reflected between two junctions for ever.
  if (Math.abs(flow - f) <= polygon[LEAST_FLOW]) return;
  const flux = partFor(track, wall, FLUX_AT, fluxes);
  const isAbove = flow > f === (side === RIGHT);
  const u = traceWith(polygon, flux, track[wall + STATES + side], f, flow, isAbove);
  // At the last level, the flow may have been found from the levels' end and not from the flux's.
  if (isNaN(u) || (u === endState(polygon, isAbove) && polygon[GOES_ON + (isAbove ? 1 : 0)] !== 0)) {
    stick(track, node, isAbove);
    return;
  }
  closeAccounts(track, wall, 1 - side);
  track[wall + STATES + 1 - side] = u;
  track[wall + FLUXES + 1 - side] = flow;
  expectHeirs(track, wall, inherited);
  admitWaves(track, queue, polygon, flux, wall, 1 - side);
  const sent = linkOf(track, wall) + SENT;
  track[sent] = lesser(track[sent], track[wall + STATES + side]);
  track[sent + 1] = greater(track[sent + 1], track[wall + STATES + side]);
}

/** The end of the domain at which a node with one wall stands. */
function endOf(track: F64Buffer, node: i32): i32 {
  return wallOf(track, node, LEFT) === 0 ? LEFT : RIGHT;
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
    const side = endOf(track, node);
    const wall = wallOf(track, node, 1 - side);
    expectHeirs(track, wall, inherited);
    const polygon = partFor(track, wall, POLYGON_AT, polygons);
    admitWaves(track, queue, polygon, partFor(track, wall, FLUX_AT, fluxes), wall, side);
  } else {
    sumUp(track, node);
    const sign = rule === VISCOUS ? 1 : track[node + FLOW_SIGN];
    const upstream = sign > 0 ? LEFT : RIGHT;
    const offered = track[node + WAITING] > 0 ? Infinity : track[node + INFLOW];
    const staying = 1 - track[node + EXIT];
    let leaving: f64 = 0;
    if (rule === VISCOUS) leaving = viscousFlow(track, polygons, fluxes, node, offered);
    else if (rule === DEMAND_SUPPLY) leaving = demandedFlow(track, polygons, fluxes, node, offered);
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
  polygons: F64Buffer,
  fluxes: F64Buffer,
  node: i32,
  u: f64,
  halfWidth: f64,
): void {
  const side = endOf(track, node);
  const wall = wallOf(track, node, 1 - side);
  const polygon = partFor(track, wall, POLYGON_AT, polygons);
  const flux = partFor(track, wall, FLUX_AT, fluxes);
  const near = neighbour(track, wall, 1 - side);
  const f = fluxOf(flux, u);
  const wasInForce = track[wall + STATES + side] === track[wall + STATES + 1 - side];
  closeAccounts(track, wall, side);
  track[wall + STATES + side] = u;
  track[wall + FLUXES + side] = f;
  expectHeirs(track, wall, halfWidth < 0 ? 0 : Infinity);
  if (halfWidth < 0 || !wasInForce) admitWaves(track, queue, polygon, flux, wall, side);
  else {
    const speed = speedFrom(track, polygon, flux, near, side, u, f);
    if (side === RIGHT ? speed < 0 : speed > 0)
      admit(
        track,
        queue,
        wall,
        side,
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
  for (let side = LEFT; side <= RIGHT; side++)
    recallNewest(track, queue, wallOf(track, node, side), 1 - side);
  if (track[node + RULE] === GIVEN_STATE) {
    track[node + CURSOR] = at + CHANGE_SIZE;
    applyState(track, queue, polygons, fluxes, node, signals[at + 1], signals[at + 2]);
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
