import { arcState } from '../../assembly/scalar/arc';
import { joined } from '../core/arrays';
import { Flux } from '../flux/flux';
import type { Profile } from './profile';
import { type Polyline, Simplifier } from './simplifier';

/**
 * Straight lines within `deviation` of the pieces, from their first breakpoint to their last. Shocks
 * stay exactly as they are; other jumps are smoothed over when they are too small to matter.
 */
export function tracePolyline(
  { x, left, right, flux = Flux.ZERO }: Profile,
  deviation: number,
  shocks: readonly number[],
): Polyline {
  // A third each goes to the chords of arcs, to small jumps, and to dropping points.
  const share = deviation / 3;
  const line = new Simplifier(share, x[0], shocks.includes(x[0]) ? left[0] : right[0]);
  const traceArc = (start: number, end: number, a: number, b: number): void => {
    const middle = (start + end) / 2;
    if (Math.abs(b - a) <= share || !(start < middle && middle < end)) return;
    const strays = (fraction: number): boolean =>
      Math.abs(arcState(flux.buffer, a, b, fraction) - a - fraction * (b - a)) > share / 2;
    if (!strays(0.25) && !strays(0.75)) return;
    const state = arcState(flux.buffer, a, b, 0.5);
    traceArc(start, middle, a, state);
    line.lineTo(middle, state);
    traceArc(middle, end, state, b);
  };

  if (shocks.includes(x[0])) line.jumpTo(x[0], right[0]);
  const { isCurved } = flux;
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
    if (isCurved) traceArc(x[k - 1], x[k], right[k - 1], left[k]);
    if (isShock || (Math.abs(jump) > 2 * share && !isLast)) {
      line.lineTo(x[k], left[k]);
      line.jumpTo(x[k], right[k]);
    } else line.lineTo(x[k], isLast ? left[k] : left[k] + jump / 2);
  }
  return line.finish();
}
