// About the state g at which f' = 0, a quadratic flux is even. So data that is odd about an end stays odd, and holds
// that end at g. Two such ends give a period of twice the length. An open end has u_x = 0, which no mirror keeps.

import { clamp } from '../../../assembly/scalar/numbers';
import { SHAPE_SIZE, STATES } from '../../../assembly/scalar/polynomials/shape';
import type { States } from '../../approximation/states';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import { formulaModel } from '../../flux/formula-model';
import { type Snapshot, UnsuitableFlux } from '../../plan/plan';
import type { InitialData } from '../../problem/data';
import { arePointMasses } from '../../problem/masses';
import { samplerOf } from '../../problem/samplers';
import { type Domain, endsOf, type Setup } from '../../problem/setup';
import { concatenate } from '../../solution/periodic';
import { profileOf } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';

export const HELD_ENDS = `"cole-hopf" serves boundaries only where both hold the state at which f' is 0. Use "auto" or "spectral-element".`;

/** The one constant state that both ends hold, if there is such a state. Point masses must lie between them, on that state. */
export function heldState({ domain, data }: Setup): number | undefined {
  const [a, b] = domain.interval;
  const [left, right] = endsOf(domain).map((end) =>
    end?.signal.isConstant && !end.flowSign ? samplerOf(end.signal.upTo(1)).valueAt(0) : undefined,
  );
  const fits =
    data.kind !== 'bases' ||
    (left === 0 && arePointMasses(data) && data.bases.every(({ center }) => a < center && center < b));
  return fits && left === right ? left : undefined;
}

function reflected({ x, left, right, shapes }: Profile, wall: number, held: number): Profile {
  const opposite = (values: Float64Array, about: number): Float64Array =>
    values.map((value) => about + (about - value)).reverse();
  return profileOf({
    x: opposite(x, wall),
    left: opposite(right, held),
    right: opposite(left, held),
    // The pieces come in the other order, and the share s(z) of each one's rise becomes 1 − s(−z).
    shapes: shapes?.map((_, at) => {
      const slot = at % SHAPE_SIZE;
      const term = shapes[shapes.length - SHAPE_SIZE - at + 2 * slot];
      const power = slot - STATES - 1;
      return power === 0 ? 1 - term : power > 0 && power % 2 === 0 ? -term : term;
    }),
  });
}

/** The problem that has no ends. `data` is pieces or point masses. */
export function mirrored(
  { law, domain }: Setup,
  data: InitialData,
  flux: Flux,
  held: number,
  { low, high }: States,
): Setup {
  const curvature = flux.curvature as number;
  const height = data.kind === 'bases' ? 0 : Math.max(-low, high);
  if (Math.abs(flux.speedAt(held)) > 4 * Number.EPSILON * Math.abs(curvature) * height + flux.speedNoise)
    throw new UnsuitableFlux(HELD_ENDS);
  const [wall, b] = domain.interval;
  const interval: Interval = [wall + (wall - b), b];
  const whole = { ...data, domain: interval };
  if (whole.kind === 'bases')
    whole.bases = whole.bases.flatMap((base) => [
      base,
      { ...base, center: wall + (wall - base.center), mass: -base.mass },
    ]);
  else if (whole.profile) whole.profile = concatenate([reflected(whole.profile, wall, held), whole.profile]);
  return {
    // The mirror's states may lie where the user's flux is something else, or nothing.
    law: { ...law, flux: formulaModel(Flux.quadratic(held, flux.valueAt(held), 0, curvature).f) },
    domain: { kind: 'periodic', interval },
    data: whole,
  };
}

/** Makes the mirrored problem's snapshot the user's. `total` is the data's mass. */
export function withinEnds(
  domain: Domain,
  held: number | undefined,
  total: number,
): <Kind extends Snapshot>(whole: Kind) => Kind {
  if (held === undefined) return (whole) => whole;
  const [a, b] = domain.interval;
  const isHeld = (x: number): boolean => x <= a || x >= b;
  // The potential starts as 0 at the domain's start, which a mirror there has moved.
  const origin = 2 * held * (b - a) - total;
  return (whole) => ({
    ...whole,
    valueAt: (x) => (isHeld(x) ? held : whole.valueAt(x)),
    potentialAt: (x) => whole.potentialAt(clamp(x, a, b)) - origin,
    sample: (places: Float64Array) => {
      const given = places.slice();
      whole.sample?.(places);
      for (let k = 0; k < given.length; k++) if (isHeld(given[k])) places[k] = held;
      return places;
    },
  });
}
