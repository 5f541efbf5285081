// Places and paths of the inner problem, in the user's own coordinate, time and state.

import type { Clock } from '../../approximation/clock';
import { countUpTo, extent, interpolated } from '../../core/arrays';
import { subdivide } from '../../core/subdivide';
import type { Curve, ShockPath } from '../../core/types';
import { lengthOf } from '../../problem/setup';
import type { PlaceMap } from '../../transforms/transform';
import type { Request } from '../run';
import { timedCurves } from './outer-times';
import { checkPoints } from './result-sizes';

/** A path in x is straight lines within this share of the domain's length, or of the way that it has come. */
export const STRAIGHTNESS = 1e-6;
/** The most points that one path gains, and the most knots of the map at which it is cut first. */
const [MOST_POINTS, MOST_CUTS] = [20_000, 2000];
/** The curves that are looked at first. */
const SAMPLE = 64;

/** A path that is straight lines in y bends in x. */
function outerCurve({ t, x: ys }: Curve, map: PlaceMap, length: number): Curve {
  const [times, places] = [[t[0]], [map.toOuter(ys[0])]];
  const budget = { samples: MOST_POINTS };
  for (let k = 1; k < t.length; k++) {
    const [from, to] = [ys[k - 1], ys[k]];
    const edges = map.knots.subarray(
      countUpTo(map.knots, Math.min(from, to)),
      countUpTo(map.knots, Math.max(from, to)),
    );
    const cuts =
      edges.length > MOST_CUTS
        ? []
        : edges
            .map((y) => (y - from) / (to - from))
            .filter((share) => share > 0 && share < 1)
            .sort();
    const end = map.toOuter(to);
    const deviation = STRAIGHTNESS * Math.max(length, Math.abs(end - places[0]));
    let start = 0;
    for (const stop of [...cuts, 1]) {
      const shareAt = (fraction: number): number => start + fraction * (stop - start);
      const placeAt = (fraction: number): number => map.toOuter(from + shareAt(fraction) * (to - from));
      const emit = (fraction: number, place: number): void => {
        times.push(shareAt(fraction) === 1 ? t[k] : t[k - 1] + shareAt(fraction) * (t[k] - t[k - 1]));
        places.push(place);
      };
      const last = stop === 1 ? end : placeAt(1);
      subdivide(placeAt, [places[places.length - 1], last], deviation, budget, emit);
      emit(1, last);
      start = stop;
    }
  }
  return { t: Float64Array.from(times), x: Float64Array.from(places) };
}

function mapFor({ transform }: Request, places: Float64Array): PlaceMap | undefined {
  const range = extent(places.filter(Number.isFinite));
  return range[0] <= range[1] ? transform.mapOver(range) : undefined;
}

/** NaN stays NaN. */
export function outerPlaces(request: Request, places: Float64Array): Float64Array {
  const map = mapFor(request, places);
  return map ? places.map((y) => (Number.isNaN(y) ? y : map.toOuter(y))) : places;
}

/** Curves whose times are on a rate's `clock`, if there is one. */
export function inUserTime<Path extends Curve>(
  { transform }: Request,
  curves: Path[],
  until: number,
  clock: Clock | undefined = transform.clock,
): Path[] {
  return clock ? timedCurves(curves, clock, until, STRAIGHTNESS * lengthOf(transform.inner.domain)) : curves;
}

function inUserPlaces(request: Request, curves: Curve[]): Curve[] {
  const ends = new Float64Array(2 * curves.length);
  for (let k = 0; k < curves.length; k++) ends.set(extent(curves[k].x), 2 * k);
  const map = mapFor(request, ends);
  return map ? curves.map((curve) => outerCurve(curve, map, lengthOf(request.setup.domain))) : curves;
}

/** `until` is in the user's time. */
export function outerCurves(request: Request, curves: Curve[], until: number): Curve[] {
  const bent = (some: Curve[]): Curve[] => inUserPlaces(request, inUserTime(request, some, until));
  // A curve that bends gains many points, so a sample of them foretells the size of all.
  if (curves.length > 2 * SAMPLE) {
    const sample = bent(
      Array.from({ length: SAMPLE }, (_, k) => curves[Math.floor(((k + 0.5) * curves.length) / SAMPLE)]),
    );
    const points = (sample.reduce((sum, { t }) => sum + t.length, 0) * curves.length) / SAMPLE;
    checkPoints(points);
  }
  return bent(curves);
}

export function outerShockPaths(request: Request, inner: ShockPath[], until: number): ShockPath[] {
  const [paths, { toState }] = [inUserTime(request, inner, until), request.transform];
  return inUserPlaces(request, paths).map(({ t, x }, k) => {
    const [left, right] = [paths[k].left, paths[k].right].map((given) => {
      const states = t === paths[k].t ? given : interpolated(paths[k].t, given, t);
      // A path that starts or ends at an interface is on the link where its neighbouring points are.
      return toState
        ? states.map((state, j) => toState(state, (x[j] + (x[j - 1] ?? x[j]) + (x[j + 1] ?? x[j])) / 3))
        : states;
    });
    return { t, x, left, right };
  });
}
