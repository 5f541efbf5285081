// How particles move: at f(u)/u, so that with no source each keeps its potential U.

import { speedToward } from '../../../assembly/scalar/flux';
import { clamp } from '../../../assembly/scalar/numbers';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import { type FluxModel, fluxNear, shownState, tolerant } from '../../flux/model';
import { lengthOf } from '../../problem/setup';
import type { Levels } from './legs';
import type { Timeline } from './timeline';

/** f(u)/u at the state nearest to 0, or its limit there. */
function thinnestSpeed(model: FluxModel, [low, high]: Interval): number {
  const [thin, thick] = high > 0 ? [low, high] : [high, low];
  if (thin !== 0) return model.valueAt(thin) / thin;
  return speedToward((low < high ? model.on([low, high]).flux : fluxNear(model, 0)).buffer, 0, thick || 1e-3);
}

/** The limit of f(u)/u at 0, from the side of a state. It is 0 for a link that cannot be empty. */
function emptySpeed(model: FluxModel, toward: number): number {
  const [least, most] = model.states;
  if (least > 0 || most < 0 || tolerant(model)(0) !== 0) return 0;
  // Only a small part of the range is sure to be this link's.
  const near = clamp(1e-3 * toward, least, most);
  return thinnestSpeed(model, [Math.min(near, 0), Math.max(near, 0)]);
}

/** How particles move on one link. */
interface Particles extends Levels {
  /** On an empty road the potential does not fix a place. There a car runs at this speed, until its level's end stops it. */
  readonly freeSpeed: number;
}

export function particlesOf(
  { setup: { law, domain }, isPlainLaw }: Timeline,
  [low, high]: Interval,
  stray?: () => number,
  flux: FluxModel = law.flux,
): Particles {
  // A source may change the sign of u, and its particles do not rest on the potential.
  if ((low < 0 && high > 0 && !law.source) || (low <= 0 && high >= 0 && flux.valueAt(0) !== 0)) {
    throw new ShockfrontError(
      'method-unsuitable',
      `A trajectory moves at ${flux.userState ? 'f(u)/m(u), which needs a storage of one sign, and f = 0 where that is 0. Here u' : 'f(u)/u, which needs data of one sign, and f(0) = 0 if it reaches 0. Here it'} runs from ${shownState(flux, low)} to ${shownState(flux, high)}. Shift the data or the flux.`,
    );
  }
  return {
    side: low < 0 ? -1 : 1,
    freeSpeed: isPlainLaw ? thinnestSpeed(flux, [low, high]) : emptySpeed(flux, low < 0 ? low : high),
    slackOf: (level) =>
      1e-13 * (Math.abs(level) + Math.max(-low, high) * lengthOf(domain)) + (stray?.() ?? 0) ||
      Number.MIN_VALUE,
  };
}
