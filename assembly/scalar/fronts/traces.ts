// What a link can send and take at a wall, from the turns of its flux.
import { FLUX_OUTPUT, fluxOf } from '../flux';
import { clamp, greater, lesser, readInteger } from '../numbers';
import { invert } from '../roots';
import { curvatureAbove, LEAST_FLOW, LEVEL_COUNT, levelFlux, levelState, slopeAbove, TURNS } from './polygon';

export function endState(polygon: F64Buffer, isHighest: bool): f64 {
  return levelState(polygon, isHighest ? readInteger(polygon, LEVEL_COUNT) - 1 : 0);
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
  const turns = readInteger(polygon, TURNS);
  const far = clamp(other, endState(polygon, false), endState(polygon, true));
  let most = sign * f;
  if (far === other) most = greater(most, sign * fluxOf(flux, far));
  for (let k = readInteger(polygon, turns); k > 0; k--) {
    const level = readInteger(polygon, turns + k);
    const state = levelState(polygon, level);
    if (state >= lesser(u, far) && state <= greater(u, far))
      most = greater(most, sign * levelFlux(polygon, level));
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
  const turns = readInteger(polygon, TURNS);
  const count = readInteger(polygon, turns);
  for (let k = 1; k < count; k++) {
    const at = turns + (isAbove ? k : count - k);
    const first = readInteger(polygon, at);
    const last = readInteger(polygon, at + 1);
    const far = isAbove ? last : first;
    if (isAbove ? levelState(polygon, far) <= u : levelState(polygon, far) >= u) continue;
    const miss = levelFlux(polygon, far) - flow;
    if (Math.abs(miss) <= polygon[LEAST_FLOW]) return levelState(polygon, far);
    if (miss > 0 !== f > flow) return stateWithFlow(polygon, flux, flow, first, last);
  }
  return NaN;
}
