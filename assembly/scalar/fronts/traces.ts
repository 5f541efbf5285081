// What a link can send and take at a wall, from the turns of its flux.
import { FLUX_OUTPUT, fluxOf } from '../flux';
import { greater, readInteger } from '../numbers';
import { invert } from '../roots';
import { curvatureAbove, LEAST_FLOW, levelFlux, levelState, slopeAbove, TURN_SIZE, TURNS } from './polygon';

export function endState(polygon: F64Buffer, isHighest: bool): f64 {
  return polygon[readInteger(polygon, TURNS + (isHighest ? 1 : 0))];
}

/** The greatest of sign × f between the state (u, f) and another, which is held to the levels. */
export function greatestFlow(
  polygon: F64Buffer,
  flux: F64Buffer,
  u: f64,
  f: f64,
  other: f64,
  sign: f64,
): f64 {
  const first = readInteger(polygon, TURNS);
  const last = readInteger(polygon, TURNS + 1);
  let most = sign * f;
  if (other >= polygon[first] && other <= polygon[last]) most = greater(most, sign * fluxOf(flux, other));
  if (other < u)
    for (let turn = first; turn <= last && polygon[turn] <= u; turn += TURN_SIZE) {
      if (polygon[turn] >= other) most = greater(most, sign * polygon[turn + 1]);
    }
  else
    for (let turn = last; turn >= first && polygon[turn] >= u; turn -= TURN_SIZE) {
      if (polygon[turn] <= other) most = greater(most, sign * polygon[turn + 1]);
    }
  return most;
}

/** The state with this flow between two levels, where f is monotone. It depends on the flow alone, so that equal flows give equal states. */
function stateWithFlow(polygon: F64Buffer, flux: F64Buffer, flow: f64, first: i32, last: i32): f64 {
  const rises = levelFlux(polygon, last) > levelFlux(polygon, first);
  let low = first;
  let high = last;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (levelFlux(polygon, middle) > flow === rises) high = middle;
    else low = middle;
  }
  const atLow = levelFlux(polygon, low);
  const atHigh = levelFlux(polygon, high);
  const nearer = Math.abs(atLow - flow) < Math.abs(atHigh - flow) ? low : high;
  const rise = flow - levelFlux(polygon, nearer);
  if (Math.abs(rise) <= polygon[LEAST_FLOW]) return levelState(polygon, nearer);
  if (curvatureAbove(polygon, low) === 0)
    return levelState(polygon, nearer) + rise / slopeAbove(polygon, low);
  return invert(flux, FLUX_OUTPUT, flow, levelState(polygon, low), atLow, levelState(polygon, high), atHigh);
}

/** The nearest state above or below (u, f) that has this flow. All the waves to it then move one way. NaN if the levels have none. */
export function traceWith(
  polygon: F64Buffer,
  flux: F64Buffer,
  u: f64,
  f: f64,
  flow: f64,
  isAbove: bool,
): f64 {
  const step = isAbove ? TURN_SIZE : -TURN_SIZE;
  const end = readInteger(polygon, TURNS + (isAbove ? 1 : 0));
  for (let near = readInteger(polygon, TURNS + (isAbove ? 0 : 1)); near !== end; near += step) {
    const far = near + step;
    if (isAbove ? polygon[far] <= u : polygon[far] >= u) continue;
    const miss = polygon[far + 1] - flow;
    if (Math.abs(miss) <= polygon[LEAST_FLOW]) return polygon[far];
    if (miss > 0 === f > flow) continue;
    const lower = isAbove ? near : far;
    const first = readInteger(polygon, lower + 2);
    return stateWithFlow(polygon, flux, flow, first, readInteger(polygon, lower + TURN_SIZE + 2));
  }
  return NaN;
}
