// The convex methods work in a frame of their own: mirrored so that the flux is convex, and moving
// with a reference state so that a large background costs no digits.
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import type { Flux, Sign } from '../../flux/flux';
import type { FluxModel } from '../../flux/model';
import { shapeOn } from '../../flux/shape';
import type { Workspace } from '../../kernels/workspace';
import { UnsuitableFlux } from '../method';
import type { States } from './states';

export interface Oriented {
  readonly flux: Flux;
  readonly sign: Sign;
}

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

export function requireConvex(model: FluxModel, range: Interval, workspace: Workspace): Oriented {
  const shape = shapeOn(model.on(range), range, workspace);
  if ('flux' in shape) return shape;
  throw new UnsuitableFlux(
    `flux must be smooth and either convex or concave on the data's range, ${brief(range[0])} to ${brief(range[1])}, ` +
      `but ${shape.obstacle}. Use "front-tracking" or "auto", or keep the data on one side of that state.`,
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
