// Records at fixed places. What has passed x comes from the potential U: it is U(x, 0) − U(x, t).
import { ShockfrontError } from '../../core/errors';
import { junctionsOf } from '../../problem/junctions';
import { queryProfile } from '../../solution/queries';
import { checkTimeCount } from './result-sizes';
import type { Timeline } from './timeline';

/** Applies `value` to the times from the earliest on. */
export function inOrder(times: Float64Array, value: (time: number, index: number) => number): Float64Array {
  const results = new Float64Array(times.length);
  const order = new Uint32Array(times.length).map((_, k) => k);
  if (times.some((time, k) => time < times[k - 1])) {
    checkTimeCount(times.length);
    order.sort((p, q) => times[p] - times[q]);
  }
  for (const k of order) results[k] = value(times[k], k);
  return results;
}

/** The same, with the progress reported. */
export function overTimes(
  { request }: Timeline,
  times: Float64Array,
  value: (time: number, index: number) => number,
): Float64Array {
  let done = 0;
  return inOrder(times, (time, k) => {
    const result = value(time, k);
    request.onProgress?.(++done / times.length);
    return result;
  });
}

export function valuesOverTime(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const place = timeline.toInner(x);
  const { toState } = timeline.request.transform;
  const states = timeline.record(times, false, ({ snapshotAt }) =>
    overTimes(timeline, times, (time) => snapshotAt(time).valueAt(place)),
  );
  return toState ? states.map((state) => toState(state, x)) : states;
}

export function throughput(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const place = timeline.toInner(x);
  // Only the same discrete mass at both times gives exactly 0 where nothing has passed.
  return timeline.record(
    times,
    true,
    ({ snapshotAt }) => {
      const initial = snapshotAt(0).potentialAt(place);
      return overTimes(
        timeline,
        times,
        (time) => timeline.request.transform.flowSign * (initial - snapshotAt(time).potentialAt(place)) + 0,
      );
    },
    [place],
  );
}

export function waiting(timeline: Timeline, x: number, times: Float64Array): Float64Array {
  const { domain, law } = timeline.request.setup;
  const [a, b] = domain.interval;
  const places = [
    ...(law.interfaces ?? []).map((each) => each.x),
    ...(domain.kind === 'bounded' ? [a, b] : []),
  ];
  // A period's seam is at both its ends.
  const wanted = domain.kind === 'periodic' && x === a ? b : x;
  const k = places.findIndex((place) => Math.abs(place - wanted) <= 1e-12 * (b - a));
  if (k < 0)
    throw new ShockfrontError(
      'out-of-range',
      `x is ${x}, but a queue waits only at an interface or an end. This problem has ${places.length > 0 ? `them at ${places.sort((p, q) => p - q).join(', ')}` : 'none'}.`,
    );
  const inside = law.interfaces?.length ?? 0;
  const junction =
    k < inside ? k : junctionsOf(timeline.setup).findIndex(({ links }) => links[k - inside] < 0);
  if (junction < 0) return new Float64Array(times.length);
  return timeline.record(times, true, ({ snapshotAt }) =>
    overTimes(timeline, times, (time) => snapshotAt(time).waitingAt?.(junction) ?? 0),
  );
}

/** Up to this many places are asked one by one, which some methods do without solving everywhere. */
const FEW_PLACES = 4;

/** Fills `out` with a row for each time. */
export function raster(
  timeline: Timeline,
  times: Float64Array,
  xs: Float64Array,
  out: Float64Array,
): Float64Array {
  if (out.length === 0) return out;
  const { toState } = timeline.request.transform;
  const places = xs.map((x) => timeline.wrap(timeline.toInner(x, 'xs'))[1]);
  timeline.record(times, false, ({ snapshotAt, profileAt, samplerAt }) =>
    overTimes(timeline, times, (time, k) => {
      const row = out.subarray(k * xs.length, (k + 1) * xs.length);
      const sample = samplerAt?.(time);
      if (sample) {
        row.set(places);
        sample(row);
      } else if (xs.length <= FEW_PLACES) row.set(places.map(snapshotAt(time).valueAt));
      else {
        const profile = profileAt(time);
        timeline.withJob(({ workspace }) => queryProfile(profile, 'values', places, row, workspace));
      }
      if (toState) row.set(row.map((state, i) => toState(state, xs[i])));
      return time;
    }),
  );
  return out;
}
