// The exact solution of a Riemann problem. At the speed σ it is the state between the two that makes
// ±(f(u) − σu) least (Osher). Each interval that bends the right way, and each corner, has its own least
// value, and a stack finds the speeds at which one gives way to the next.

import { stateWithSpeed } from '../../assembly/scalar/flux';
import { safeguarded } from '../../assembly/scalar/roots';
import type { Interval } from '../core/types';
import type { FluxAnalysis } from './analysis';
import type { ConvexityInterval } from './convexity';
import type { Flux, Sign } from './flux';

/** One wave of a Riemann fan. A contact is a jump across which the flux is straight. */
export interface Wave {
  readonly kind: 'shock' | 'contact' | 'rarefaction';
  readonly left: number;
  readonly right: number;
  /** The speeds of its slow and its fast edge, which are equal for a jump. */
  readonly speeds: Interval;
}

/** States that a rarefaction could pass through, from left to right in x; or a single state. */
type Arc = Omit<Wave, 'kind'>;

/** The state of an arc that moves at `speed`, or the nearer end. */
export function stateOnArc(flux: Flux, { left, right, speeds: [slow, fast] }: Arc, speed: number): number {
  const slack = Number.isFinite(speed) ? 8 * Number.EPSILON * Math.abs(speed) : 0;
  if (left === right || speed <= slow + slack) return left;
  if (speed >= fast - slack) return right;
  return stateWithSpeed(flux.buffer, speed, left, slow, right, fast);
}

function clip(
  flux: Flux,
  intervals: readonly ConvexityInterval[],
  low: number,
  high: number,
): ConvexityInterval[] {
  return intervals
    .filter(({ from, to }) => to > low && from < high)
    .map(({ from, to, curvature, speeds }) => ({
      from: Math.max(from, low),
      to: Math.min(to, high),
      curvature,
      speeds: [from < low ? flux.speedAt(low) : speeds[0], to > high ? flux.speedAt(high) : speeds[1]],
    }));
}

function candidates(intervals: readonly ConvexityInterval[], direction: number): Arc[] {
  const ordered = direction > 0 ? intervals : [...intervals].reverse();
  const corner = (u: number): Arc => ({ left: u, right: u, speeds: [0, 0] });
  const opens = (interval: ConvexityInterval | undefined): boolean => interval?.curvature === direction;
  return ordered.flatMap((interval, k): Arc[] => {
    const { from, to, speeds } = interval;
    const arc: Arc =
      direction > 0
        ? { left: from, right: to, speeds }
        : { left: to, right: from, speeds: [speeds[1], speeds[0]] };
    if (opens(interval)) return [arc];
    return [...(k === 0 ? [corner(arc.left)] : []), ...(opens(ordered[k + 1]) ? [] : [corner(arc.right)])];
  });
}

/** The common tangent of two arcs. Taking the chord's slope as the next speed is Newton's method. */
function bridge(flux: Flux, behind: Arc, ahead: Arc): Arc {
  if (behind.right === ahead.left && behind.speeds[1] <= ahead.speeds[0])
    return { left: behind.right, right: ahead.left, speeds: [behind.speeds[1], ahead.speeds[0]] };
  // The nearest ends come first: a tangent there would be found only to the square root of round-off.
  const direct = flux.chord(behind.right, ahead.left);
  const fits = (arc: Arc, excess: number): boolean =>
    arc.left === arc.right || excess <= 16 * Number.EPSILON * Math.abs(flux.chord(arc.left, arc.right));
  if (
    behind.right !== ahead.left &&
    fits(behind, behind.speeds[1] - direct) &&
    fits(ahead, direct - ahead.speeds[0])
  )
    return { left: behind.right, right: ahead.left, speeds: [direct, direct] };
  let [low, high] = [-Infinity, Infinity];
  let speed = flux.chord(behind.left, ahead.right);
  for (let round = 0; ; round++) {
    const [left, right] = [stateOnArc(flux, behind, speed), stateOnArc(flux, ahead, speed)];
    const chord = flux.chord(left, right);
    if (chord > speed) low = speed;
    else high = speed;
    // Until the bracket has two ends, the chords move steadily toward the root.
    const next = high - low < Infinity ? safeguarded(chord, speed, low, high, round) : chord;
    const isSettled = Math.abs(chord - speed) <= 2 * Number.EPSILON * Math.abs(speed);
    if (isSettled || !(next > low && next < high)) return { left, right, speeds: [chord, chord] };
    speed = next;
  }
}

/** The waves from `left` to `right`, slowest first. The analysis must cover both states. */
export function fanOf(analysis: FluxAnalysis, left: number, right: number): Wave[] {
  const { flux, intervals } = analysis;
  if (left === right) return [];
  const [first, ...rest] = candidates(
    clip(flux, intervals, Math.min(left, right), Math.max(left, right)),
    Math.sign(right - left),
  );
  const hull: { arc: Arc; entry: Arc }[] = [
    { arc: first, entry: { left, right: left, speeds: [-Infinity, -Infinity] } },
  ];
  for (const arc of rest) {
    let entry = bridge(flux, hull[hull.length - 1].arc, arc);
    for (; hull.length > 1; entry = bridge(flux, hull[hull.length - 1].arc, arc)) {
      const reached = hull[hull.length - 1].entry.speeds[1];
      if (entry.speeds[0] > reached + 4 * Number.EPSILON * Math.abs(reached)) break;
      hull.pop();
    }
    hull.push({ arc, entry });
  }
  return hull.flatMap(({ arc, entry }, k): Wave[] => {
    const exit = hull[k + 1]?.entry;
    const [from, to] = [entry.right, exit?.left ?? right];
    const speeds: Interval = [
      from === arc.left ? arc.speeds[0] : entry.speeds[1],
      exit === undefined || to === arc.right ? arc.speeds[1] : exit.speeds[0],
    ];
    const kind = analysis.isStraightBetween(entry.left, entry.right) ? 'contact' : 'shock';
    return [
      ...(entry.left === entry.right ? [] : [{ kind, ...entry } as const]),
      ...(from === to ? [] : [{ kind: 'rarefaction', left: from, right: to, speeds } as const]),
    ];
  });
}

/** The state at a speed, in waves that end in the state `right`: its limit from the right if `side` is 1, and from the left if it is −1. */
export function stateOfFan(
  flux: Flux,
  { waves, right }: { readonly waves: readonly Wave[]; readonly right: number },
  speed: number,
  side: Sign,
): number {
  let [low, high] = [0, waves.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const fastest = waves[middle].speeds[1];
    if (side === 1 ? speed < fastest : speed <= fastest) high = middle;
    else low = middle + 1;
  }
  const wave: Wave | undefined = waves[low];
  return wave === undefined ? right : wave.kind === 'rarefaction' ? stateOnArc(flux, wave, speed) : wave.left;
}
