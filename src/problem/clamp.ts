// Measured values that lie a hair outside the states on which the flux is defined.
import { brief } from '../core/text';
import type { Warning } from '../core/types';
import { type FluxModel, lastDefined, tolerant } from '../flux/model';
import type { Profile } from '../solution/profile';

/** The most that is clamped, relative to the size of the values. It covers single precision, and tables printed to seven digits. */
const HAIR = 1e-6;
/** Less than this is round-off, which needs no warning. */
const SILENT = 1e-12;

/** The nearest state to `u` at which the flux is defined, if that is within `reach`, which points inward. */
function nearestDefined(model: FluxModel, u: number, reach: number): number {
  const bounded = Math.min(Math.max(u, model.states[0]), model.states[1]);
  if (bounded !== u) return Math.abs(bounded - u) <= Math.abs(reach) ? bounded : u;
  return Number.isNaN(tolerant(model)(u)) ? (lastDefined(model, u + reach, u) ?? u) : u;
}

/** The profile itself, unless it needs clamping. Values that lie further outside are left, to be refused. */
export function clampToFlux(name: string, profile: Profile, model: FluxModel, warnings: Warning[]): Profile {
  const [low, high] = profile.range;
  const width = model.states[1] - model.states[0];
  const size = Math.max(-low, high, Number.isFinite(width) ? width : 0);
  const [least, most] = [nearestDefined(model, low, HAIR * size), nearestDefined(model, high, -HAIR * size)];
  if (least === low && most === high) return profile;
  const [reached, bound] = least - low > high - most ? [low, least] : [high, most];
  if (Math.abs(reached - bound) > SILENT * size)
    warnings.push({
      code: 'data-clamped',
      message: `${name} reaches ${reached}, just outside the states on which the flux is defined. It has been clamped to ${brief(bound, 12)}.`,
    });
  return profile.map((u) => Math.min(Math.max(u, least), most));
}
