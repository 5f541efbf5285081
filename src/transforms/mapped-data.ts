// Data seen through the change of variable that removes a coefficient.

import { inNewVariable } from '../approximation/new-variable';
import { ShockfrontError } from '../core/errors';
import type { InitialData } from '../problem/data';
import type { CoordinateMap } from './coordinate-map';

/** The data in y = ∫dx/a. What is conserved is ∫u dy, so a point mass is divided by a. */
export function innerData(data: InitialData, map: CoordinateMap): InitialData {
  if (data.kind !== 'bases') {
    const inner = inNewVariable(data, (x) => map.toInner(x), map.backward, map.ys);
    const slope = data.kind === 'function' ? data.slope : undefined;
    return { ...inner, slope: slope && ((y) => slope(map.toOuter(y)) * map.speedAt(map.toOuter(y))) };
  }
  const aged = data.bases.find(({ timeIndex }) => timeIndex > 0);
  if (aged !== undefined) {
    throw new ShockfrontError(
      'method-unsuitable',
      `${aged.name} is a base, which is not self-similar under a coefficient. Solve without the coefficient at time 0, and give that solution as initial.`,
    );
  }
  const wider = map.reaching([data.bases[0].center, data.bases[data.bases.length - 1].center], 'x');
  const bases = data.bases.map((base) => ({
    ...base,
    center: wider.toInner(base.center),
    mass: base.mass / wider.speedAt(base.center),
  }));
  return { kind: 'bases', domain: map.innerInterval, bases };
}
