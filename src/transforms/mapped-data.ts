// Data seen through a change of variable.

import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { DensityData, FunctionData, InitialData, Sampler } from '../problem/data';
import { asFunction } from '../problem/samplers';
import type { CoordinateMap } from './coordinate-map';

/** The data as a function of a new variable, on the image of its domain. Both maps increase, and may bend at the `knots`. */
export function inNewVariable(
  given: DensityData,
  toNew: (old: number) => number,
  toOld: Sampler,
  knots: Float64Array,
): FunctionData {
  const data = asFunction(given);
  const domain: Interval = [toNew(data.domain[0]), toNew(data.domain[1])];
  const within = (old: number): number => Math.min(Math.max(toNew(old), domain[0]), domain[1]);
  const back = (place: number): number =>
    place <= domain[0] ? data.domain[0] : place >= domain[1] ? data.domain[1] : toOld.valueAt(place);
  return {
    kind: 'function',
    domain,
    origin: data.origin,
    valueAt: (place) => data.valueAt(back(place)),
    sample: (points, count, out, workspace) => {
      toOld.sample(points, count, out, workspace);
      data.sample(out, count, out, workspace);
    },
    // The panels still show where the features are. Their discs are no longer exact, so nothing is proved.
    structure: (cells, workspace) => {
      const { breaks, panels, knots: own, range } = data.structure(cells, workspace);
      const mapped: Break[] = [];
      for (const { x: old, left, right } of breaks) {
        const last = mapped.at(-1);
        const x = Math.max(within(old), last?.x ?? domain[0]);
        // Breaks that rounding brings to one place are one, from the first's left limit to the last's right.
        if (last?.x === x) mapped.pop();
        mapped.push({ x, left: last?.x === x ? last.left : left, right });
      }
      return {
        breaks: mapped,
        panels: panels.map((panel) => ({ ...panel, from: within(panel.from), to: within(panel.to) })),
        knots: [...own.map(within), ...knots],
        range,
      };
    },
  };
}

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
