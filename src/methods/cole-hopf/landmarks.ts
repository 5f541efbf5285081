import type { Interval } from '../../core/types';
import type { Profile } from '../../solution/profile';

/**
 * The ends of `range`, and between them the places where the pieces jump or turn, at least `spacing`
 * apart. A function like these pieces is monotone between them, so a fit cannot miss a spike.
 */
export function landmarks({ x, left, right }: Profile, [from, to]: Interval, spacing: number): number[] {
  const places = [from];
  let trend = 0;
  for (let k = 0; k < x.length; k++) {
    const next = k + 1 < x.length ? Math.sign(left[k + 1] - right[k]) : 0;
    const isLandmark = next !== trend || left[k] !== right[k];
    if (isLandmark && x[k] - places[places.length - 1] > spacing && to - x[k] > spacing) places.push(x[k]);
    trend = next;
  }
  return [...places, to];
}
