// Cox and Matthews's exponential third-order rule, which stays stable however stiff a decay is. Each place chooses its own
// substeps, but all take their next one together, so that the source is evaluated on whole arrays.
import { clamp } from '../../assembly/scalar/numbers';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Source } from '../problem/source';
import { blowsUp, leavesStates, sourceNotFinite } from './source-errors';

/** The source at the first `count` of these states, places and times. */
export type Rates = (inputs: readonly Float64Array[], count: number, out: Float64Array) => void;

interface Cells {
  /** Those that need substeps. */
  readonly open: readonly number[];
  readonly xs: Float64Array;
  /** The states before the step, and after it. */
  readonly us: Float64Array;
  readonly next: Float64Array;
}

/** The most substeps at one place in one step. Only a source that jumps in u, and traps u there, takes so many. */
const MOST_SUBSTEPS = 10_000;
/** Past this size a state has blown up. */
const HUGE = 1e100;

/** φ3 of exponential integrators, for z ≤ 0, given φ1. */
function thirdPhi(z: number, first: number): number {
  return z > -0.01
    ? (1 + (z / 4) * (1 + (z / 5) * (1 + (z / 6) * (1 + z / 7)))) / 6
    : ((first - 1) / z - 0.5) / z;
}

/** Gives the number of substeps. */
export function takeSubsteps(
  source: Source,
  rates: Rates,
  [least, most]: Interval,
  { open: given, xs, us, next: results }: Cells,
  from: number,
  to: number,
  precision: number,
): number {
  const open = Int32Array.from(given);
  const all = new Float64Array(11 * open.length);
  const [states, places, times, lengths, askedStates, askedTimes, firsts, middles, others, decays, ones] =
    Array.from({ length: 11 }, (_, k) => all.subarray(k * open.length, (k + 1) * open.length));
  for (let j = 0; j < open.length; j++) {
    states[j] = us[open[j]];
    places[j] = xs[open[j]];
  }
  times.fill(from);
  lengths.fill(to - from);
  // Just inside the step, so that a source that switches at its end is taken on the right side.
  const inset = 1e-12 * (to - from) + 4 * Number.EPSILON * to;
  const [early, late, inputs] = [from + inset, to - inset, [askedStates, places, askedTimes]];
  const ask = (j: number, u: number, t: number): void => {
    askedStates[j] = clamp(u, least, most);
    askedTimes[j] = Math.min(Math.max(t, early), late);
  };
  const rateAt = (j: number, u: number, t: number): number => {
    ask(j, u, t);
    return source.valueAt(askedStates[j], places[j], askedTimes[j]);
  };
  const nudgeOf = (j: number): number =>
    Math.sign(firsts[j]) * (1e-7 * Math.abs(states[j]) + 1e-3 * precision);

  let substeps = 0;
  for (let round = 0, count = open.length; count > 0; round++) {
    substeps += count;
    for (let j = 0; j < count; j++) ask(j, states[j], times[j]);
    rates(inputs, count, firsts);
    for (let j = 0; j < count; j++) {
      if (!Number.isFinite(firsts[j])) throw sourceNotFinite(firsts[j], states[j], places[j], times[j]);
      ask(j, states[j] + nudgeOf(j), times[j]);
    }
    if (round > 0) rates(inputs, count, others);
    for (let j = 0; j < count; j++) {
      const h = Math.min(lengths[j], to - times[j]);
      decays[j] = round > 0 ? Math.min(0, (others[j] - firsts[j]) / nudgeOf(j)) || 0 : 0;
      // φ1 of half of z, and from it that of z.
      const half = (h * decays[j]) / 2;
      const rise = Math.expm1(half);
      const phi = half < 0 ? rise / half : 1;
      ones[j] = phi * (1 + rise / 2);
      others[j] = (h / 2) * phi * firsts[j];
      ask(j, states[j] + others[j], times[j] + h / 2);
    }
    rates(inputs, count, middles);
    for (let j = 0; j < count; j++) {
      const h = Math.min(lengths[j], to - times[j]);
      middles[j] -= decays[j] * others[j];
      ask(j, states[j] + h * ones[j] * (2 * middles[j] - firsts[j]), times[j] + h);
    }
    rates(inputs, count, others);

    let kept = 0;
    for (let j = 0; j < count; j++) {
      const [x, start, first, middle, one] = [places[j], us[open[j]], firsts[j], middles[j], ones[j]];
      let [u, t] = [states[j], times[j]];
      const h = Math.min(lengths[j], to - t);
      const z = h * decays[j];
      const three = thirdPhi(z, one);
      const two = z > -0.01 ? 0.5 + z * three : (one - 1) / z;
      const bend = first - 2 * middle + (others[j] - z * one * (2 * middle - first));
      const error = h * (4 * three - two) * bend;
      const next = u + h * (one * first + 2 * two * (middle - first)) + error;
      const allowed = precision + 1e-9 * Math.abs(u - start) + 4 * Number.EPSILON * Math.abs(u);
      const excess = Math.abs(error) / allowed;
      const length = h * (excess < 0.01 ? 4 : Math.max(0.1, 0.9 / Math.cbrt(excess)) || 0.1);
      if (excess <= 1) {
        const bound = clamp(next, least, most);
        const push = Math.abs(next - bound) > allowed ? rateAt(j, bound, t + h) : 0;
        if (push * (next - bound) > 0) throw leavesStates(x, t + (h * (bound - u)) / (next - u), bound);
        t = h === to - t ? to : t + h;
        u = bound;
      }
      const hasGrown = Math.abs(u) > 1e3 * Math.abs(start);
      if (Math.abs(u) > HUGE || (hasGrown && (t + length === t || round > MOST_SUBSTEPS)))
        throw blowsUp(x, t);
      // A source that points at one state from both sides holds u there.
      if (t >= to || (excess > 1 && rateAt(j, u + Math.sign(first) * allowed, t) * first < 0)) {
        results[open[j]] = u;
        continue;
      }
      if (round > MOST_SUBSTEPS)
        throw new ShockfrontError(
          'limit-exceeded',
          `source changes too fast to follow at u = ${brief(u)}, x = ${brief(x)} and t = ${brief(t)}. Smooth it there.`,
        );
      open[kept] = open[j];
      states[kept] = u;
      places[kept] = x;
      times[kept] = t;
      lengths[kept++] = length;
    }
    count = kept;
  }
  return substeps;
}
