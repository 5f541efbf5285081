// The two rules by which a junction finds its flows: demand and supply, and vanishing viscosity.
import { greater, lesser, readInteger } from '../numbers';
import { evaluate } from '../program';
import { nextGuess } from '../roots';
import { CAPACITY, ENTERING, EXIT, FLOW_SIGN, MATCH, PRIORITY, stick, wallOf } from './nodes';
import { GOES_ON, LEAST_FLOW } from './polygon';
import { endState, greatestFlow } from './traces';
import { FLUX_AT, FLUXES, LEFT, POLYGON_AT, partFor, RIGHT, STATES } from './track';

/** The greatest of sign × f between the state on that side of a node and another. */
function flowToward(
  track: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  node: i32,
  side: i32,
  other: f64,
  sign: f64,
): f64 {
  const wall = wallOf(track, node, side);
  return greatestFlow(
    partFor(track, wall, POLYGON_AT, polygons),
    partFor(track, wall, FLUX_AT, fluxes),
    track[wall + STATES + side],
    track[wall + FLUXES + side],
    other,
    sign,
  );
}

/** The rule of demand and supply. Sets ENTERING, and gives the flow that leaves the link upstream. */
export function demandedFlow(
  track: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  node: i32,
  offered: f64,
): f64 {
  const sign = track[node + FLOW_SIGN];
  const upstream = sign > 0 ? LEFT : RIGHT;
  const staying = 1 - track[node + EXIT];
  const from = wallOf(track, node, upstream);
  const to = wallOf(track, node, 1 - upstream);
  const demand =
    from === 0
      ? 0
      : lesser(flowToward(track, polygons, fluxes, node, upstream, -Infinity, sign), track[node + CAPACITY]);
  const supply =
    to === 0 ? Infinity : flowToward(track, polygons, fluxes, node, 1 - upstream, Infinity, sign);
  const entering =
    to === 0
      ? 0
      : lesser(offered, greater(0, greater(track[node + PRIORITY] * supply, supply - staying * demand)));
  track[node + ENTERING] = entering;
  return from === 0 || staying * demand <= supply - entering ? demand : (supply - entering) / staying;
}

/** Godunov's flux between the state on that side of a node and one at the node. */
function godunov(
  track: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  node: i32,
  side: i32,
  middle: f64,
): f64 {
  const sign: f64 = middle > track[wallOf(track, node, side) + STATES + side] === (side === RIGHT) ? 1 : -1;
  return sign * flowToward(track, polygons, fluxes, node, side, middle, sign);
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
    godunov(track, polygons, fluxes, node, RIGHT, across) -
    godunov(track, polygons, fluxes, node, LEFT, middle)
  );
}

/** The vanishing viscosity rule. Sets ENTERING, and gives f on the left. */
export function viscousFlow(
  track: F64Buffer,
  polygons: F64Buffer,
  fluxes: F64Buffer,
  node: i32,
  offered: f64,
): f64 {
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
  return godunov(track, polygons, fluxes, node, LEFT, middle);
}
