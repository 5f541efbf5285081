// A flux as a method with cells or elements needs it: with its extrema and its greatest speed, and defined beyond the data's range.
import { uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import {
  add,
  clamp,
  input,
  less,
  multiply,
  polynomialDegree,
  select,
  substitute,
  subtract,
} from '../formula/expression';
import { Flux } from './flux';
import { type FluxModel, shownState } from './model';

export interface GridFlux {
  readonly flux: Flux;
  readonly range: Interval;
  /** The slowest and the fastest f' on the range. */
  readonly speeds: Interval;
  /** The states at which f turns, in order, and whether it rises before the first. */
  readonly turns: readonly number[];
  readonly startsRising: boolean;
  readonly bendsBothWays: boolean;
}

/** The range, with as much again on each side where the flux stays tame there. */
function withHeadroom(model: FluxModel, [low, high]: Interval, fastest: number): Interval {
  const [from, to] = [-1, 1].map((side) => {
    const end = side < 0 ? low : high;
    const far = Math.min(Math.max(end + side * (high - low), model.states[0]), model.states[1]);
    try {
      if (far === end) return end;
      const { flux } = model.on(side < 0 ? [far, end] : [end, far]);
      return uniformEdges(end, far, 256).every(
        (u) => Number.isFinite(flux.valueAt(u)) && Math.abs(flux.speedAt(u)) <= 100 * fastest,
      )
        ? far
        : end;
    } catch {
      // Outside the data's range the flux may be NaN, or the user's function may throw.
      return end;
    }
  });
  return [from, to];
}

/** Beyond `range` the flux goes on along its tangents. A scheme that keeps the data's bounds needs that only for round-off. */
function continued(flux: Flux, [low, high]: Interval, overshoots: boolean): Flux {
  const inside = clamp(input(0), low, high);
  const beyond = subtract(input(0), inside);
  const slope = select(less(beyond, 0), flux.speedAt(low), flux.speedAt(high));
  const f = substitute(flux.f, inside);
  return new Flux({
    f: overshoots ? add(f, multiply(slope, beyond)) : f,
    speed: substitute(flux.speed, inside),
    noise: flux.noise,
  });
}

export function gridFluxOn(model: FluxModel, range: Interval, overshoots: boolean): GridFlux {
  const { flux: own, speeds, extrema, bendsBothWays } = model.on(range);
  const steep = range.find((u) => !Number.isFinite(own.speedAt(u)));
  if (steep !== undefined || !Number.isFinite(speeds[1] - speeds[0])) {
    throw new ShockfrontError(
      'method-unsuitable',
      `The flux has an infinite slope${model.userState ? ' against storage' : ''}${steep === undefined ? '' : ` at u = ${shownState(model, steep)}`}, so no time step is short enough. Use "front-tracking", which takes no viscosity, or keep the data away from that state.`,
    );
  }
  const wide = overshoots ? withHeadroom(model, range, Math.max(-speeds[0], speeds[1])) : range;
  const flux =
    polynomialDegree(own.f) < Infinity && !(overshoots && model.isConfined)
      ? own
      : continued(overshoots ? model.on(wide).flux : own, wide, overshoots);
  return {
    flux,
    range,
    speeds,
    turns: extrema.states,
    startsRising: extrema.startsRising,
    bendsBothWays,
  };
}
