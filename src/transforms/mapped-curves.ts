// Paths seen through a change of variable.
import { countUpTo } from '../core/arrays';
import { subdivide } from '../core/subdivide';
import type { Curve } from '../core/types';
import type { CoordinateMap } from './coordinate-map';

/** A path in x is straight lines within this share of the domain's length, or of the way that it has come. */
const STRAIGHTNESS = 1e-6;
/** The most points that one path gains, and the most edges of the map at which it is cut first. */
const [MOST_POINTS, MOST_CUTS] = [20_000, 2000];

/** A path that is straight lines in y bends in x. */
export function outerCurve({ t, x: ys }: Curve, map: CoordinateMap, length: number): Curve {
  const [times, places] = [[t[0]], [map.toOuter(ys[0])]];
  const budget = { samples: MOST_POINTS };
  for (let k = 1; k < t.length; k++) {
    const [from, to] = [ys[k - 1], ys[k]];
    const edges = map.ys.subarray(
      countUpTo(map.ys, Math.min(from, to)),
      countUpTo(map.ys, Math.max(from, to)),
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
