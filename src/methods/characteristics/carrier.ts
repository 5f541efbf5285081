// Carries points along x' = r f'(u), u' = s. Each point takes its own steps.
import { NODES } from '../../../assembly/scalar/polynomials/polynomial';
import { leavesStates, sourceNotFinite } from '../../approximation/source-step';
import { countUpTo, joined, uniformEdges } from '../../core/arrays';
import type { Workspace } from '../../kernels/workspace';
import { type Domain, lengthOf, periodOf } from '../../problem/setup';
import { PLACE } from '../../problem/source';
import { reduce } from '../../solution/periodic';
import { type Point, T, U, X } from './panels';
import { type CarriedProblem, givesUp } from './problem';
import { growthAfter, onNumbers, rungeKutta, timeIn } from './runge-kutta';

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
export function knotsOf({ domain, source }: CarriedProblem, cells: number): Knots[] {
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
  return kind === 'periodic' ? reduce(x, interval)[1] : Math.min(Math.max(x, interval[0]), interval[1]);
}

/** A step toward an event goes this share of the way, and so closes in on it by two digits. */
export const APPROACH = 0.99;

/** The longest step from x at this speed. It passes one edge at most, and a break only from very near. */
export function longestStep({ breaks, edges }: Scales, x: number, speed: number, near: number): number {
  const [gap, reach] = speed > 0 ? [breaks(x, 1) - x, edges(x, 2) - x] : [x - breaks(x, 0), x - edges(x, -1)];
  return (
    (Math.min(APPROACH * gap, reach) + near + 4 * Number.EPSILON * Math.abs(x)) / Math.abs(speed) || Infinity
  );
}

/** A characteristic's steps may each add this share of the precision, so that the curve through the nodes is smooth within it. */
export const NOISE = 0.03;
/** The most steps of a characteristic within one step of the whole curve. */
const MOST_STEPS = 1500;

export interface Carrier {
  /** Moves up to a panel's points to a time. Those that are later stay. */
  carry(points: Point[], to: number): Point[];
  /** The steps of the slowest point, and the calls, in all. Then the greatest change of a state in one call. */
  readonly counts: { steps: number; calls: number; work: number; change: number };
  /** Of every state that has been reached. */
  readonly range: [number, number];
}

/** It lasts as long as the workspace's scope. */
export function carrierOf(problem: CarriedProblem, scales: Scales, workspace: Workspace): Carrier {
  const { domain, source, bounds, motion, horizon } = problem;
  const { flux, program } = motion;
  const [least, most] = bounds;
  const share = NOISE * scales.precision;
  const near = share * lengthOf(domain);
  const held = (u: number): number => Math.min(Math.max(u, least), most);
  const inside = (x: number): number => placeIn(domain, x);
  const pass = program && workspace.load(program);
  const block = workspace.allocate(8 * NODES);
  const [inputs, outputs] = [0, 4].map((first) => [0, 1, 2, 3].map((k) => block.from((first + k) * NODES)));
  const ports = new Float64Array(8 * NODES);
  const counts = { steps: 0, calls: 0, work: 0, change: 0 };
  const range: [number, number] = [Infinity, -Infinity];

  const attempt = (count: number): void => {
    counts.steps++;
    counts.work += pass ? 4 + count : 4 * count;
    if (pass) {
      block.view().set(ports);
      pass(count, inputs, outputs);
      ports.set(block.view());
    } else
      for (let k = 0; k < count; k++) {
        const [t, h] = [ports[2 * NODES + k], ports[3 * NODES + k]];
        const ratesAt = (values: number[], part: number): number[] => {
          const [u, time] = [held(values[U]), timeIn(t, h, part)];
          return [problem.rateAt(time) * flux.speedAt(u), source.valueAt(u, inside(values[X]), time)];
        };
        const results = rungeKutta([ports[k], ports[NODES + k]], ratesAt, onNumbers(h));
        for (let port = 0; port < 4; port++) ports[(4 + port) * NODES + k] = results[port];
      }
  };

  const carry = (points: Point[], to: number): Point[] => {
    counts.calls++;
    let moving = points.map((point) => ({ point, start: point[U], length: Infinity, speed: 0 }));
    for (let steps = 0; ; steps++) {
      moving = moving.filter(({ point }) => point[T] < to);
      if (moving.length === 0) return points;
      moving.forEach(({ point, length, speed }, k) => {
        for (let port = 0; port < 3; port++) ports[port * NODES + k] = point[port];
        ports[3 * NODES + k] = Math.min(
          length,
          to - point[T],
          speed ? longestStep(scales, point[X], speed, near) : length,
        );
      });
      attempt(moving.length);
      moving.forEach((each, k) => {
        const { point, start } = each;
        const [x, u, t] = point;
        const h = ports[3 * NODES + k];
        const place = ports[4 * NODES + k];
        const state = ports[5 * NODES + k];
        // The last term lets a step pass a jump of a function in time, which is known only to round-off.
        const allowed =
          share * scales.height +
          Number.EPSILON * Math.abs(u) +
          (share + (4 * Number.EPSILON * t) / h) * Math.abs(state - u);
        const excess = Math.max(
          Math.abs(ports[6 * NODES + k]) / (near + Number.EPSILON * Math.abs(place - x) || near),
          Math.abs(ports[7 * NODES + k]) / allowed,
        );
        const isGood = excess <= 1;
        if (!isGood || h === each.length)
          each.length = h * (isGood ? Math.max(1, growthAfter(excess)) : growthAfter(excess));
        if (steps > MOST_STEPS) {
          const rate = source.valueAt(u, inside(x), t);

          throw Number.isFinite(rate)
            ? givesUp('the source changes too fast')
            : sourceNotFinite(rate, u, inside(x), t);
        }
        if (!isGood) return;
        each.speed = (place - x) / h;
        if (each.speed && APPROACH * h > longestStep(scales, x, each.speed, near) * 0.9999) return;
        const bound = held(state);
        if (
          bound !== state &&
          Math.sign(state - bound) * source.valueAt(bound, inside(place), t + h / 2) * horizon > allowed
        )
          throw leavesStates(inside(place), t + h, bound);
        point[X] = place;
        point[U] = bound;
        point[T] = h < to - t ? t + h : to;
        range[0] = Math.min(range[0], bound);
        range[1] = Math.max(range[1], bound);
        counts.change = Math.max(counts.change, Math.abs(bound - start));
      });
    }
  };
  return { carry, counts, range };
}
