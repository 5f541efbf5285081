// The convex methods work in a frame of their own: mirrored so that the flux is convex, and moving
// with a reference state so that a large background costs no digits.
import type { States } from '../approximation/states';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Oriented } from '../flux/analysis';
import type { Flux, Sign } from '../flux/flux';
import { FluxJumps, type FluxModel, shownState } from '../flux/model';
import { UnsuitableFlux } from '../plan/plan';

/** All its states are mirrored: `sign` times the user's. */
export interface Frame extends States {
  readonly userFlux: Flux;
  readonly sign: Sign;
  /** Convex from `low` to `high`. */
  readonly flux: Flux;
  readonly reference: number;
  /** The speed of the reference state, and so of the frame. */
  readonly speed: number;
  /** Where a periodic problem was cut open, and the user's potential there at time 0. */
  readonly cut?: { readonly domain: Interval; readonly start: number; readonly potential: number };
}

function orientationOn(model: FluxModel, range: Interval): Oriented | string {
  try {
    return model.on(range).orientationIn((u) => shownState(model, u));
  } catch (error) {
    if (error instanceof FluxJumps) return `it jumps at u = ${brief(error.state)}`;
    throw error;
  }
}

export function requireConvex(model: FluxModel, range: Interval): Oriented {
  const orientation = orientationOn(model, range);
  if (typeof orientation !== 'string') return orientation;
  throw new UnsuitableFlux(
    `flux${model.userState ? ', as a curve against storage,' : ''} must be smooth and either convex or concave on the data's range, ${shownState(model, range[0])} to ${shownState(model, range[1])}, ` +
      `but ${orientation}. Use "front-tracking" or "auto", or keep the data on one side of that state.`,
  );
}

export function createFrame({ flux: userFlux, sign }: Oriented, { low, high, first, last }: States): Frame {
  const flux = userFlux.mirrored(sign);
  const reference = (sign * (first + last)) / 2 + 0;
  return {
    userFlux,
    sign,
    flux,
    reference,
    speed: flux.speedAt(reference),
    low: sign === 1 ? low : -high,
    high: sign === 1 ? high : -low,
    first: sign * first,
    last: sign * last,
  };
}
