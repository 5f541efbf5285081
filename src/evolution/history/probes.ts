// Records at one place, and paths of particles. Both of the latter come from the potential U:
// what has passed x is U(x, 0) − U(x, t), and a particle keeps its U.
import { speedToward } from '../../../assembly/scalar/flux';
import { joined } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { type FluxModel, fluxNear } from '../../flux/model';
import { outerPlaces } from './outer-curves';
import type { Timeline } from './timeline';

/** Applies `value` to the times from the earliest on, and reports the progress. */
function overTimes(
  { request }: Timeline,
  times: Float64Array,
  value: (time: number) => number,
): Float64Array {
  const results = new Float64Array(times.length);
  [...times.keys()]
    .sort((p, q) => times[p] - times[q])
    .forEach((k, done) => {
      results[k] = value(times[k]);
      request.onProgress?.((done + 1) / times.length);
    });
  return results;
}

export function valuesOverTime(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const place = timeline.toInner(x);
  return timeline.record(times, false, ({ snapshotAt }) =>
    overTimes(timeline, times, (time) => snapshotAt(time).valueAt(place)),
  );
}

export function throughput(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const place = timeline.toInner(x);
  // Only the same discrete mass at both times gives exactly 0 where nothing has passed.
  return timeline.record(times, true, ({ snapshotAt }) => {
    const initial = snapshotAt(0).potentialAt(place);
    return overTimes(
      timeline,
      times,
      (time) => timeline.request.transform.flowSign * (initial - snapshotAt(time).potentialAt(place)) + 0,
    );
  });
}

/** The nearest place to `guess` at which an increasing function is within `slack` of 0. NaN if there is none. */
function nearestZero(excessAt: (x: number) => number, guess: number, slack: number, length: number): number {
  const excess = excessAt(guess);
  if (Math.abs(excess) <= slack) return guess;
  const miss = (x: number): number => excessAt(x) - Math.sign(excess) * slack;
  for (
    let near = guess, step = (-Math.sign(excess) * length) / 64;
    Number.isFinite(step);
    near += step, step *= 2
  ) {
    const far = near + step;
    if (miss(far) * excess <= 0)
      return findRoot(miss, near, miss(near), far, miss(far), 1e-15 * (length + Math.abs(far)));
  }
  return Number.NaN;
}

/** f(u)/u at the state nearest to 0, or its limit there. */
function thinnestSpeed(model: FluxModel, [low, high]: Interval): number {
  const [thin, thick] = high > 0 ? [low, high] : [high, low];
  if (thin !== 0) return model.valueAt(thin) / thin;
  return speedToward((low < high ? model.on([low, high]).flux : fluxNear(model, 0)).buffer, 0, thick || 1e-3);
}

export function trajectory(timeline: Timeline, x0: number, times: Float64Array, start: number): Float64Array {
  const {
    law: { flux: model },
    data,
  } = timeline.setup;
  const [a, b] = data.domain;
  const origin = timeline.toInner(x0, 'x0');
  const places = timeline.record(joined(times, [start]), true, ({ range, snapshotAt }) => {
    const [low, high] = range();
    if ((low < 0 && high > 0) || ((low === 0 || high === 0) && model.valueAt(0) !== 0)) {
      throw new ShockfrontError(
        'method-unsuitable',
        `A trajectory moves at f(u)/u, which needs data of one sign, and f(0) = 0 if it reaches 0. Here it runs from ${brief(low)} to ${brief(high)}. Shift the data or the flux.`,
      );
    }
    const side = high > 0 ? 1 : -1;
    const level = snapshotAt(start).potentialAt(origin);
    const slack = 1e-13 * (Math.abs(level) + Math.max(-low, high) * (b - a));
    // On an empty road the level does not fix a place. There a car runs free, until its level's end stops it.
    const freeSpeed = thinnestSpeed(model, [low, high]);
    return overTimes(timeline, times, (time) => {
      if (time === start) return origin;
      const { potentialAt } = snapshotAt(time);
      const guess = origin + (Number.isFinite(freeSpeed) ? (time - start) * freeSpeed : 0);
      const place = nearestZero((x) => side * (potentialAt(x) - level), guess, slack, b - a);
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
  return outerPlaces(timeline.request, places);
}
