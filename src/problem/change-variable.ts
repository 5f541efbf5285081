// Data seen through a change of variable.
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import type { CoordinateMap } from './coefficient';
import type { Break, FunctionData, InitialData, ProfileData } from './data';
import { samplerOf } from './samplers';

function breaksOfPieces({ pieces: { x, left, right } }: ProfileData & { kind: 'pieces' }): Break[] {
  return Array.from(x, (place, k) => ({ x: place, left: left[k], right: right[k] }));
}

/** The data as a function of a new variable, on the image of its domain. Both maps increase. */
export function inNewVariable(
  data: ProfileData,
  toNew: (old: number) => number,
  toOld: (place: number) => number,
): FunctionData {
  const sampler = samplerOf(data);
  const domain: Interval = [toNew(data.domain[0]), toNew(data.domain[1])];
  const back = (place: number): number =>
    place <= domain[0] ? data.domain[0] : place >= domain[1] ? data.domain[1] : toOld(place);
  // At its last breakpoint, a set of pieces is asked for the state that continues outward.
  const last = data.kind === 'pieces' ? data.pieces.right.at(-1) : undefined;
  return {
    kind: 'function',
    domain,
    valueAt: (place) => (place >= domain[1] && last !== undefined ? last : sampler.valueAt(back(place))),
    sample: (points, count, out, workspace) => {
      const isLast = points.view()[count - 1] >= domain[1];
      out.view().set(points.view().subarray(0, count).map(back));
      sampler.sample(out, count, out, workspace);
      if (isLast && last !== undefined) out.view()[count - 1] = last;
    },
    breaks: (cells, workspace) => {
      let previous = domain[0];
      return (data.kind === 'pieces' ? breaksOfPieces(data) : data.breaks(cells, workspace)).map((mark) => {
        previous = Math.min(Math.max(toNew(mark.x), previous), domain[1]);
        return { ...mark, x: previous };
      });
    },
  };
}

/** The data in y = ∫dx/|a|. What is conserved is ∫u dy, so a point mass is divided by |a|. */
export function innerData(data: InitialData, map: CoordinateMap): InitialData {
  if (data.kind !== 'bases') {
    const inner = inNewVariable(
      data,
      (x) => map.toInner(x),
      (y) => map.toOuter(y),
    );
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
    mass: base.mass / map.speedAt(base.center),
  }));
  return { kind: 'bases', domain: map.innerDomain, bases };
}
