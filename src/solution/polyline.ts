import { arcState } from '../../assembly/scalar/arc';
import { joined } from '../core/arrays';
import type { Profile } from './profile';
import { type Polyline, Simplifier } from './simplifier';

/**
 * Straight lines within `deviation` of the pieces, from their first breakpoint to their last. Shocks
 * stay exactly as they are; other jumps are smoothed over when they are too small to matter.
 */
export function tracePolyline(profile: Profile, deviation: number, shocks: readonly number[]): Polyline {
  const { x, left, right, flux, isLines } = profile;
  // A third each goes to the chords of curves, to small jumps, and to dropping points.
  const share = deviation / 3;
  const line = new Simplifier(share, x[0], shocks.includes(x[0]) ? left[0] : right[0]);
  const traceCurve = (start: number, end: number, a: number, b: number, blur: number): void => {
    const middle = (start + end) / 2;
    if (Math.abs(b - a) <= share || !(start < middle && middle < end)) return;
    const stateAt = (fraction: number): number =>
      flux ? arcState(flux.buffer, a, b, fraction) : profile.leftLimit(start + fraction * (end - start));
    const strays = (fraction: number): boolean =>
      Math.abs(stateAt(fraction) - a - fraction * (b - a)) >
      share / 2 + (blur * Math.abs(b - a)) / (end - start);
    if (!strays(0.25) && !strays(0.75) && (flux || !strays(0.5))) return;
    const state = stateAt(0.5);
    traceCurve(start, middle, a, state, blur);
    line.lineTo(middle, state);
    traceCurve(middle, end, state, b, blur);
  };

  if (shocks.includes(x[0])) line.jumpTo(x[0], right[0]);
  const places = joined(shocks, [Infinity]).sort();
  for (let k = 1, next = 0; k < x.length; k++) {
    while (places[next] < x[k]) next++;
    const jump = right[k] - left[k];
    const isShock = jump !== 0 && places[next] === x[k];
    const isLast = k === x.length - 1;
    if (x[k] === x[k - 1]) {
      if (right[k] !== right[k - 1]) line.jumpTo(x[k], right[k]);
      continue;
    }
    // A polynomial piece knows its places only to the round-off of its width.
    if (!isLines)
      traceCurve(x[k - 1], x[k], right[k - 1], left[k], flux ? 0 : 8 * Number.EPSILON * (x[k] - x[k - 1]));
    if (isShock || (Math.abs(jump) > 2 * share && !isLast)) {
      line.lineTo(x[k], left[k]);
      line.jumpTo(x[k], right[k]);
    } else line.lineTo(x[k], isLast ? left[k] : left[k] + jump / 2);
  }
  return line.finish();
}
