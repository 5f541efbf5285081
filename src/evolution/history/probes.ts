// Records at one place, and paths of particles. Both of the latter come from the potential U:
// what has passed x is U(x, 0) − U(x, t), and a particle keeps its U.
import { extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import type { BasesData } from '../../problem/data';
import type { Timeline } from './timeline';

/** Applies `value` to each time, and reports the progress. */
function overTimes(
  { request }: Timeline,
  times: Float64Array,
  value: (time: number) => number,
): Float64Array {
  return times.map((time, k) => {
    const result = value(time);
    request.onProgress?.((k + 1) / times.length);
    return result;
  });
}

export function valuesOverTime(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const place = timeline.toInner(x);
  return overTimes(timeline, times, (time) => timeline.snapshotAt(time).valueAt(place));
}

export function throughput(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const place = timeline.toInner(x);
  // Only the same discrete mass at both times gives exactly 0 where nothing has passed.
  const initial = timeline.snapshotAt(0, true).potentialAt(place);
  return overTimes(
    timeline,
    times,
    (time) => timeline.sign * (initial - timeline.snapshotAt(time, true).potentialAt(place)) + 0,
  );
}

function rangeOf({ survey, setup }: Timeline): Interval {
  if (survey) return extent(survey.states);
  return extent(Float64Array.from([0, ...(setup.data as BasesData).bases.map(({ mass }) => mass)]));
}

export function trajectory(timeline: Timeline, x0: number, times: Float64Array, start: number): Float64Array {
  const { model, data } = timeline.setup;
  const [low, high] = rangeOf(timeline);
  if ((low < 0 && high > 0) || ((low === 0 || high === 0) && model.valueAt(0) !== 0)) {
    throw new ShockfrontError(
      'method-unsuitable',
      `A trajectory moves at f(u)/u, which needs data of one sign, and f(0) = 0 if it reaches 0. Here it runs from ${brief(low)} to ${brief(high)}. Shift the data or the flux.`,
    );
  }
  const side = high > 0 ? 1 : -1;
  const origin = timeline.toInner(x0);
  const level = timeline.snapshotAt(start, true).potentialAt(origin);
  const length = data.domain[1] - data.domain[0];
  // On an empty road the level does not fix a place. There a car runs free, until its level's end stops it.
  const freeSpeed = low === 0 || high === 0 ? model.on(low < high ? [low, high] : [0, 1e-3]).speedAt(0) : 0;
  const places = overTimes(timeline, times, (time) => {
    const { potentialAt } = timeline.snapshotAt(time, true);
    const guess = origin + (time - start) * freeSpeed;
    const excess = side * (potentialAt(guess) - level);
    const slack = 1e-13 * (Math.abs(level) + Math.max(-low, high) * length);
    if (time === start || Math.abs(excess) <= slack) return guess;
    const miss = (x: number): number => side * (potentialAt(x) - level) - Math.sign(excess) * slack;
    for (
      let near = guess, step = (-Math.sign(excess) * length) / 64;
      Number.isFinite(step);
      near += step, step *= 2
    ) {
      if (miss(near + step) * excess <= 0)
        return findRoot(
          miss,
          near,
          miss(near),
          near + step,
          miss(near + step),
          1e-15 * (length + Math.abs(near + step)),
        );
    }
    throw new ShockfrontError(
      'limit-exceeded',
      `The particle from x = ${x0} cannot be followed to time ${time} in double precision. Use an earlier time.`,
    );
  });
  return timeline.toOuter(places);
}
