// What holds at one place of a problem, for those who report on it.
import type { FluxModel } from '../flux/model';
import { reduce } from '../solution/periodic';
import { junctionsOf } from './junctions';
import type { Link, Setup } from './setup';

/** Its number in `linksOf`. At an interface it is the link on the left, whose state a query gives. */
export function linkNumberAt({ law, domain }: Setup, x: number): number {
  if (law.interfaces === undefined) return 0;
  const [a, b] = domain.interval;
  const within = domain.kind === 'periodic' ? reduce(x, domain.interval)[1] : x;
  const place = domain.kind === 'periodic' && within === a ? b : within;
  return law.interfaces.findLastIndex((each) => each.x < place) + 1;
}

export function linkAt(setup: Setup, x: number): Link {
  return setup.law.interfaces?.[linkNumberAt(setup, x) - 1] ?? setup.law;
}

/** A flux or a storage at the nearest state for which it is a model. No storage is u itself. */
export function valueNear(model: FluxModel | undefined, u: number): number {
  return model ? model.valueAt(Math.min(Math.max(u, model.states[0]), model.states[1])) + 0 : u;
}

/** The inlets and interfaces at which mass may wait outside, from left to right. */
export function queuePlaces(setup: Setup): number[] {
  return junctionsOf(setup)
    .flatMap(({ x, inflow }) => (inflow ? [x] : []))
    .sort((p, q) => p - q);
}
