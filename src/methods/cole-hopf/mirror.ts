// About the state g at which f' = 0, a quadratic flux is even. So data that is odd about an end stays odd, and holds
// that end at g. One such end gives a problem on the line, and two give one with twice the period.
import { SHAPE_SIZE, STATES } from '../../../assembly/scalar/polynomials/shape';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import { formulaModel } from '../../flux/formula-model';
import { UnsuitableFlux } from '../../plan/plan';
import type { BasesData, InitialData } from '../../problem/data';
import { arePointMasses } from '../../problem/masses';
import { samplerOf } from '../../problem/samplers';
import { endsOf, type Setup } from '../../problem/setup';
import { concatenate } from '../../solution/periodic';
import { profileOf } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';

export const HELD_ENDS = `"cole-hopf" serves boundaries only if they hold the state at which f' is 0. Use "auto" or a grid scheme.`;

/** The one constant state of the ends that are not open, if there is such a state. Point masses must lie between them, on that state. */
export function heldState({ domain, data }: Setup): number | undefined {
  const [a, b] = domain.interval;
  const states = endsOf(domain).flatMap((end) =>
    end
      ? end.signal.isConstant && !end.flowSign
        ? samplerOf(end.signal.upTo(1)).valueAt(0)
        : Number.NaN
      : [],
  );
  if (data.kind === 'bases')
    states.push(
      states.length > 0 && data.bases.every(({ center }) => a < center && center < b) && arePointMasses(data)
        ? 0
        : Number.NaN,
    );
  return states.every((state) => state === states[0]) ? states[0] : undefined;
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

/** The problem that has no ends. `profile` is the data, unless that is point masses. */
export function mirrored(
  { law, domain, data }: Setup,
  profile: Profile | undefined,
  flux: Flux,
  held: number,
  height: number,
): Setup {
  const curvature = flux.curvature as number;
  const roundOff = 4 * Number.EPSILON * Math.abs(curvature) * height + flux.speedNoise;
  if (!(Math.abs(flux.speedAt(held)) <= roundOff))
    throw new UnsuitableFlux(`boundary holds ${held}, but ${HELD_ENDS}`);
  const [[a, b], [left, right]] = [domain.interval, endsOf(domain)];
  const wall = left ? a : b;
  const interval: Interval = left ? [a + (a - b), b] : [a, b + (b - a)];
  const halves = profile && [profile, reflected(profile, wall, held)];
  const whole: InitialData = halves
    ? { kind: 'profile', domain: interval, profile: concatenate(left ? halves.reverse() : halves) }
    : {
        kind: 'bases',
        domain: interval,
        bases: (data as BasesData).bases.flatMap((base) => [
          base,
          { ...base, center: wall + (wall - base.center), mass: -base.mass },
        ]),
      };
  return {
    // The mirror's states may lie where the user's flux is something else, or nothing.
    law: { ...law, flux: formulaModel(Flux.quadratic(held, flux.valueAt(held), 0, curvature).f) },
    domain: { kind: left && right ? 'periodic' : 'line', interval },
    data: whole,
  };
}
