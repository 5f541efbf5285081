// Carries points along x' = r f'(u), u' = s. Each point takes its own steps.
import { clamp } from '../../../assembly/scalar/numbers';
import { leavesStates, sourceNotFinite } from '../../approximation/source-errors';
import { countUpTo, joined, uniformEdges } from '../../core/arrays';
import { type Domain, lengthOf, periodOf } from '../../problem/setup';
import { PLACE } from '../../problem/source';
import { reduce } from '../../solution/periodic';
import type { Point } from './panels';
import { type CarriedProblem, givesUp } from './problem';
import { changeBy, ERROR, growthAfter, STAGES, timeIn } from './runge-kutta';

/** The `count`-th knot to the right of x. The nearest that is not to its right is number 0. */
export type Knots = (x: number, count: number) => number;

/** How finely one run works. */
export interface Scales {
  /** The error that one step, or one panel, may add, relative to the domain's length × `height`. */
  readonly precision: number;
  /** The range of the states. */
  height: number;
  /** Where the source may jump or kink, with the ends of the domain. */
  readonly breaks: Knots;
  /** The edges of panels on which the source hides no feature. */
  readonly edges: Knots;
}

/** The source is looked at on at least this many `cells`, in case it has a feature that its knots do not show. */
export function knotsOf(
  { domain, source }: Pick<CarriedProblem, 'domain' | 'source'>,
  cells: number,
): Knots[] {
  const [{ interval, kind }, period] = [domain, periodOf(domain)];
  const { breaks, edges } = source.knotsIn(PLACE, interval);
  const lists = source.uses(PLACE)
    ? [joined(breaks, interval), joined(edges, uniformEdges(...interval, cells))]
    : [joined(kind === 'bounded' ? interval : []), joined()];
  return lists.map((all) => {
    const list = all.sort().subarray(0, period ? -1 : undefined);
    return (x, count) => {
      const turns = period && Math.floor((x - interval[0]) / period);
      const k = countUpTo(list, x - turns * period) + count - 1;
      const more = period && Math.floor(k / list.length);
      const knot = list[k - more * list.length] + (turns + more) * period;
      return Number.isNaN(knot) ? (count - 0.5) * Infinity : knot;
    };
  });
}

/** Where the source is asked for a place. */
export function placeIn({ kind, interval }: Domain, x: number): number {
  return kind === 'periodic' ? reduce(x, interval)[1] : clamp(x, interval[0], interval[1]);
}

/** A step toward an event goes this share of the way, and so closes in on it by two digits. */
export const APPROACH = 0.99;

/** The longest step from x at this speed. It passes one edge at most, and a break only from very near. */
function longestStep({ breaks, edges }: Scales, x: number, speed: number, near: number): number {
  const gap = speed > 0 ? breaks(x, 1) - x : x - breaks(x, 0);
  const reach = speed > 0 ? edges(x, 2) - x : x - edges(x, -1);
  return (
    (Math.min(APPROACH * gap, reach) + near + 4 * Number.EPSILON * Math.abs(x)) / Math.abs(speed) || Infinity
  );
}

/** A characteristic's steps may each add this share of the precision, so that the curve through the nodes is smooth within it. */
export const NOISE = 0.03;
/** The most steps of a characteristic within one step of the whole curve. */
const MOST_STEPS = 1500;

export interface Carrier {
  /** The point of the same characteristic at a time. One that is later stays. */
  carry(point: Point, to: number): Point;
  /** The steps and the calls so far, the greatest change of a state in one call, and the range of the states reached. */
  readonly counts: { steps: number; calls: number; change: number; low: number; high: number };
}

export function carrierOf(problem: CarriedProblem, scales: Scales): Carrier {
  const { domain, source, bounds, motion, horizon, rateAt } = problem;
  const [least, most] = bounds;
  const share = NOISE * scales.precision;
  const near = share * lengthOf(domain);
  const counts = { steps: 0, calls: 0, change: 0, low: Infinity, high: -Infinity };
  const [speeds, gains] = [[...STAGES], [...STAGES]];
  const takeStage = (stage: number, x: number, u: number, t: number): void => {
    speeds[stage] = rateAt(t) * motion.flux.speedAt(u);
    gains[stage] = source.valueAt(u, placeIn(domain, x), t);
  };

  const carry = (point: Point, to: number): Point => {
    let [x, u, t] = [point[0], point[1], point[2]];
    if (t >= to) return [x, u, t];
    counts.calls++;
    takeStage(0, x, clamp(u, least, most), timeIn(t, to - t, 0));
    for (let steps = 0, length = Infinity, speed = speeds[0]; t < to; steps++, counts.steps++) {
      if (!Number.isFinite(gains[0])) throw sourceNotFinite(gains[0], u, placeIn(domain, x), t);
      if (steps > MOST_STEPS) throw givesUp('the source changes too fast');
      const h = Math.min(length, to - t, longestStep(scales, x, speed, near));
      let [place, state] = [x, u];
      for (let stage = 1; stage < ERROR; stage++) {
        place = x + h * changeBy(stage, speeds);
        state = u + h * changeBy(stage, gains);
        takeStage(stage, place, clamp(state, least, most), timeIn(t, h, STAGES[stage]));
      }
      // The last term lets a step pass a jump of a function in time, which is known only to round-off.
      const allowed =
        share * scales.height +
        Number.EPSILON * Math.abs(u) +
        (share + (4 * Number.EPSILON * t) / h) * Math.abs(state - u);
      const excess =
        h * Math.max(Math.abs(changeBy(ERROR, speeds)) / near, Math.abs(changeBy(ERROR, gains)) / allowed);
      // So short a step across a jump of the source errs only as if the jump lay `near` its place.
      // The lengths that pass span a factor of 7, so a step that shrinks by 5 cannot miss them.
      const passesBreak =
        (h <= share * horizon || Math.abs(Math.abs(place - x) - near) <= 0.75 * near) &&
        scales.breaks(Math.min(x, place) - near, 1) <= Math.max(x, place) + near;
      if (!(excess <= (passesBreak ? Number.MAX_VALUE : 1))) {
        length = h * growthAfter(excess);
        continue;
      }
      if (h === length) length *= Math.max(1, growthAfter(excess));
      speed = changeBy(ERROR - 1, speeds);
      if (APPROACH * h > 0.9999 * longestStep(scales, x, speed, near)) continue;
      x = place;
      u = clamp(state, least, most);
      t = h < to - t ? t + h : to;
      speeds[0] = speeds[ERROR - 1];
      gains[0] = gains[ERROR - 1];
      if (Math.sign(state - u) * gains[0] * horizon > allowed) throw leavesStates(placeIn(domain, x), t, u);
      counts.low = Math.min(counts.low, u);
      counts.high = Math.max(counts.high, u);
      counts.change = Math.max(counts.change, Math.abs(u - point[1]));
    }
    return [x, u, t];
  };
  return { carry, counts };
}
