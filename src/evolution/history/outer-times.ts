// Times and paths on the clock of a rate, in the user's own time.
import type { Clock } from '../../approximation/clock';
import { countUpTo } from '../../core/arrays';
import { subdivide } from '../../core/subdivide';
import type { Curve } from '../../core/types';

/** The most points that one path gains by halving. */
const MOST_POINTS = 20_000;

/** A curve is cut off its middle first, since under a rate that is even about the middle, that lies on the chord. */
const THIRDS = [
  [0, 1 / 3],
  [1 / 3, 1],
];

/** When an event happens. One that round-off has put just after a long pause belongs before it. */
export function timeOfEvent(clock: Clock | undefined, tau: number): number {
  if (clock === undefined) return tau;
  const [early, time] = [tau * (1 - 1e-12), tau].map(clock.timeAt);
  return early < 0.999 * time ? early : time;
}

/** A path that is straight lines in τ bends in t, and waits out each pause. Its other columns go with it. */
export function timedCurves<Path extends Curve>(
  curves: Path[],
  clock: Clock,
  until: number,
  deviation: number,
): Path[] {
  const [last, edges] = [clock.at(until), clock.periodsUpTo(until).map(({ range }) => range[0])];
  return curves.map((curve) => {
    const { t: taus, x } = curve;
    const timeAt = (k: number): number =>
      k > 0 && taus[k] >= last ? until : Math.min(timeOfEvent(clock, taus[k]), until);
    /** Each point's time, the segment that it is on, and its share of that. */
    const points = [[timeAt(0), 0, 0]];
    const budget = { samples: MOST_POINTS };
    for (let k = 1; k < taus.length; k++) {
      const [from, to] = [points[points.length - 1][0], timeAt(k)];
      const shareAt = (time: number): number =>
        Math.min(Math.max((clock.at(time) - taus[k - 1]) / (taus[k] - taus[k - 1]), 0), 1) || 0;
      let start = from;
      for (const stop of [
        ...edges.slice(countUpTo(edges, from), countUpTo(edges, to)).filter((time) => time < to),
        to,
      ]) {
        const at = (fraction: number): number => start + fraction * (stop - start);

        const isSteady = clock.rateAt(at(0.3)) === clock.rateAt(at(0.6));
        for (const [a, b] of isSteady ? [] : THIRDS) {
          const emit = (fraction: number, share: number): number =>
            points.push([at(a + fraction * (b - a)), k - 1, share]);
          const ends = [a, b].map((fraction) => shareAt(at(fraction)));
          subdivide(
            (fraction) => shareAt(at(a + fraction * (b - a))),
            ends,
            deviation / Math.abs(x[k] - x[k - 1]),
            budget,
            emit,
          );
          if (b < 1) emit(1, ends[1]);
        }
        points.push(stop === to ? [to, k, 0] : [stop, k - 1, shareAt(stop)]);
        start = stop;
      }
    }
    const columns = Object.entries(curve).map(([key, values]: [string, Float64Array]) => [
      key,
      Float64Array.from(points, ([time, k, share]) =>
        key === 't' ? time : values[k] + (share && share * (values[k + 1] - values[k])),
      ),
    ]);
    return Object.fromEntries(columns);
  });
}
