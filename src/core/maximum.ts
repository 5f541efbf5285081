import type { Interval } from './types';

/** The samples in each round. The next round keeps the two cells around the best, which is a quarter of the interval. */
const SAMPLES = 8;

/**
 * The greatest value of a function that can only be sampled, by zooming in; 27 rounds reach round-off. The ends are
 * never sampled, since beside a kink a slope there belongs to the other side. A formula has `proveRange`.
 */
export function sampledMaximum(
  f: (x: number) => number,
  interval: Interval,
  rounds: number = 27,
): { place: number; value: number } {
  let [from, to] = interval;
  let best = { place: from, value: -Infinity };
  for (let round = 0; round < rounds; round++) {
    const step = (to - from) / SAMPLES;
    for (let k = 0; k < SAMPLES; k++) {
      const place = from + (k + 0.5) * step;
      // In late rounds a place may round to an end.
      if (round > 0 && interval.includes(place)) continue;
      const value = f(place);
      if (value > best.value) best = { place, value };
    }
    [from, to] = [Math.max(from, best.place - step), Math.min(to, best.place + step)];
  }
  return best;
}
