// Where a particle is at each time.
import { extent, joined } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { followJourneys, needsJourneys } from './journeys';
import { nearestZero } from './legs';
import { outerPlaces } from './outer-curves';
import { particlesOf } from './particles';
import { inOrder, overTimes } from './probes';
import { checkTimeCount } from './result-sizes';
import type { Timeline } from './timeline';

/** With one link and no source, a particle keeps its potential at all times. */
function placesAtLevel(timeline: Timeline, x0: number, times: Float64Array, start: number): Float64Array {
  const [a, b] = timeline.setup.data.domain;
  const origin = timeline.toInner(x0, 'x0');
  return timeline.record(joined(times, [start]), true, ({ range, snapshotAt, stray }) => {
    const { side, freeSpeed, slackOf } = particlesOf(timeline, range(), stray);
    const level = snapshotAt(start).potentialAt(origin);
    return overTimes(timeline, times, (time) => {
      if (time === start) return origin;
      const { potentialAt } = snapshotAt(time);
      const guess = origin + (Number.isFinite(freeSpeed) ? (time - start) * freeSpeed : 0);
      const place = nearestZero((x) => side * (potentialAt(x) - level), guess, slackOf(level), b - a);
      const reach = 1e-12 * (b - a);
      if (timeline.isBounded)
        return place >= a - reach && place <= b + reach ? Math.min(Math.max(place, a), b) : Number.NaN;
      if (!Number.isNaN(place)) return place;
      throw new ShockfrontError(
        'limit-exceeded',
        `The particle from x = ${x0} cannot be followed to time ${time} in double precision. Use an earlier time.`,
      );
    });
  });
}

function placesOnJourney(timeline: Timeline, x0: number, times: Float64Array, start: number): Float64Array {
  checkTimeCount(times.length);
  const stops = times.toSorted();
  const horizon = extent(times, Float64Array.of(start))[1];
  const [{ places }] = followJourneys(
    timeline,
    [{ origin: timeline.toInner(x0, 'x0'), start, stops }],
    horizon,
  );
  let next = 0;
  return inOrder(times, () => places[next++] ?? Number.NaN);
}

export function trajectory(timeline: Timeline, x0: number, times: Float64Array, start: number): Float64Array {
  const { law } = timeline.setup;
  const isPast = times.some((time) => time < start);
  if (isPast && !timeline.isPlainLaw)
    throw new ShockfrontError(
      'method-unsuitable',
      `times has one before start, but with ${law.source ? 'a source' : 'interfaces'} a particle is only followed forward. Start it earlier.`,
    );
  const find = needsJourneys(timeline.setup) && !isPast ? placesOnJourney : placesAtLevel;
  return outerPlaces(timeline.request, find(timeline, x0, times, start));
}
