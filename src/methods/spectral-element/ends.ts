// The whole flux, diffusion included, through an end at which a flow is given or limited. Each is a function of u, before the rate.
import { clamp } from '../../../assembly/scalar/numbers';
import type { Flux } from '../../flux/flux';
import type { Branch } from '../../flux/inflow';
import type { FluxModel } from '../../flux/model';
import type { Profile } from '../../solution/profile';
import type { Cover } from './cover';
import type { End } from './step';

/** Godunov's flux between the state outside and the one inside. */
export function flowThrough(
  flux: Flux,
  turns: readonly number[],
  side: number,
  outside: number,
  u: number,
): ReturnType<End> {
  const sign = outside < u === (side === 0) ? 1 : -1;
  let trace = u;
  for (const state of [outside, ...turns])
    if ((state - outside) * (state - u) <= 0 && sign * flux.valueAt(state) < sign * flux.valueAt(trace))
      trace = state;
  const flow = flux.valueAt(trace);
  return [flow, trace === u ? flux.speedAt(u) : 0, Math.abs(flux.valueAt(outside) - flow)];
}

/** The lesser of the capacity and the demand, which is the greatest outflow of any state from the thinnest up to u. */
export function outlet(
  model: FluxModel,
  { flux, range: [low, high] }: Cover,
  side: number,
  capacity: Profile,
): End {
  const outward = 2 * side - 1;
  const thinnest = clamp(0, model.states[0], low);
  const turns = thinnest < high ? model.on([thinnest, high]).extrema.states : [];
  return (time, u) => {
    const own = outward * flux.valueAt(u);
    const demand = Math.max(0, own, ...turns.map((turn) => (turn < u ? outward * model.valueAt(turn) : 0)));
    const flow = Math.min(demand, capacity.leftLimit(time));
    return [outward * flow, flow === own ? flux.speedAt(u) : 0, 0];
  };
}

/** The supply while any waits, and otherwise the lesser of that and the flow offered. The `branch` ends at the critical state. */
export function inlet(
  flux: Flux,
  { states, flows }: Branch,
  side: number,
  offered: Profile,
  isWaiting: (side: number) => boolean,
): End {
  const inward = 1 - 2 * side;
  const critical = states[1 - side];
  return (time, u) => {
    const [own, wanted] = [inward * flux.valueAt(u), inward * offered.leftLimit(time)];
    const supply =
      (u - critical) * (critical - states[side]) > 0 ? Math.max(0, own) : inward * flows[1 - side];
    const flow = isWaiting(side) ? supply : Math.min(supply, wanted);
    return [inward * flow, flow === own && flow === supply ? flux.speedAt(u) : 0, wanted - flow];
  };
}
