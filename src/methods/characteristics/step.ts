// One step of the whole curve. A shock that is born, that merges or that leaves does so with an error, which must be within the
// precision like any other. So the steps shorten until they end just at such an event.
import { findRoot } from '../../core/roots';
import type { Interval } from '../../core/types';
import { lengthOf, periodOf } from '../../problem/setup';
import { type Carrier, NOISE, type Scales } from './carrier';
import { inflow, isShock, padded, reopened, withoutTails } from './ends';
import {
  areaOf,
  errorOf,
  firstOf,
  lastOf,
  lineBetween,
  monotoneParts,
  moved,
  nodesOf,
  type Panel,
  type Point,
  panelOf,
  pointOf,
  SHARES,
  U,
  unionOf,
  X,
} from './panels';
import { type CarriedProblem, givesUp } from './problem';
import { moveShocks, type Within } from './shocks';

export interface Step {
  /** Its error, as a multiple of what is allowed. If that is above 1, the rest means nothing. */
  readonly excess: number;
  readonly panels: Panel[];
  /** Whether a shock was born. Its two sides then overlap, until a step of no length cuts them. */
  readonly hasBirth?: boolean;
  /** The mass that the source has added, and how far that may be off. Then as `Moved.totals`. */
  readonly totals: number[];
  readonly longest: number;
  readonly within?: Within;
}

/** A panel that has been halved this often is torn, as where characteristics stand still on one side of a jump of the source. */
const DEEPEST = 60;

/** States that differ by less than this are one. */
export const noiseOf = ({ precision, height }: Scales): number => Math.min(NOISE * precision, 1e-11) * height;

export function takeStep(
  problem: CarriedProblem,
  scales: Scales,
  carrier: Carrier,
  curve: readonly Panel[],
  probes: readonly number[],
  times: Interval,
): Step {
  const { domain, motion } = problem;
  const { interval, kind } = domain;
  const [{ precision, height, breaks, edges }, { carry, counts }, [from, to]] = [scales, carrier, times];
  const near = precision * lengthOf(domain);
  const [allowed, noise, period] = [near * height, noiseOf(scales), periodOf(domain)];
  const [a, b] = kind === 'bounded' ? interval : [-Infinity, Infinity];

  let pieces = [...curve];
  let areEntering: boolean[] = [];
  if (kind === 'line') {
    const fastest = Math.max(...motion.range.map((u) => Math.abs(motion.flux.speedAt(u))));
    const reach = 2 * (to - from) * fastest * problem.rateAt((from + to) / 2);
    pieces = padded(withoutTails(curve, noise), interval, reach + lengthOf(domain) / 8);
  } else if (period) pieces = from > 0 ? reopened(curve, interval, noise) : pieces;
  else if (to > from) {
    const entering = problem.ends.map((_, side) =>
      inflow(
        problem,
        carrier,
        side,
        (side ? lastOf(curve[curve.length - 1]) : firstOf(curve[0]))[U],
        times,
        noise,
      ),
    );
    areEntering = entering.map(Boolean);
    pieces = [entering[0] ?? [], curve, entering[1] ?? []].flat();
  }
  const [old, joints]: [Panel[], number[]] = [[], []];
  for (const piece of pieces) {
    const [left, right] = [lastOf(old.at(-1) ?? piece), firstOf(piece)];
    if (old.length > 0 && Math.abs(left[U] - right[U]) > noise) {
      if (isShock(motion, left[U], right[U])) joints.push(old.length);
      else old.push(lineBetween(left, [left[X], right[U], from]));
    }
    old.push(piece);
  }
  const ends = period ? [] : [a, b];
  const { places, speeds, labels, totals, longest, error, within } = moveShocks(
    problem,
    scales,
    carrier,
    old,
    joints,
    [...probes, ...ends],
    areEntering,
    times,
  );
  // A step of no length only cuts what overlaps, and the step before it has paid for that.
  let excess = to > from ? error / allowed : 0;
  if (!(excess <= 1)) return { excess, panels: [], totals, longest };

  /** The break that a panel lies across, if any. */
  const breakIn = ({ places: [left, right] }: Panel): number | undefined => {
    const knot = breaks(left + near / 4, 1);
    return knot < right - near / 4 ? knot : undefined;
  };
  const isWide = ({ places: [left, right] }: Panel): boolean => edges(left, 3) < right - near;
  // The source adds the change of u along each characteristic. `lost` is the length of those that end within the step.
  let [added, doubt, lost] = [0, 0, lastOf(old[old.length - 1])[X] - firstOf(old[0])[X]];
  let chain: Panel[] = [];
  const advance = (piece: Panel, start: number, end: number, depth: number): void => {
    if (depth > DEEPEST) throw givesUp('its characteristics tear apart');
    const before = nodesOf(piece, start, end);
    const panel = panelOf(
      before.map((point) => carry(point, to)),
      piece.width * (end - start),
    );
    const { nodes, places: span } = panel;
    const knot = breakIn(panel);
    let cut = (start + end) / 2;
    if (knot !== undefined) {
      const [first, last] = span.map(
        (x) => start + (end - start) * SHARES[nodes.findIndex((node) => node[X] === x)],
      );
      const missAt = (share: number): number => {
        const miss = carry(pointOf(piece, share), to)[X] - knot;
        return Math.abs(miss) <= NOISE * near ? 0 : miss;
      };
      cut = findRoot(missAt, first, span[0] - knot, last, span[1] - knot);
    } else if (span[1] <= a || span[0] >= b || span[0] < a - near || span[1] > b + near) return;
    else if (errorOf(panel) <= allowed && !isWide(panel)) {
      const changeAt = (k: number): number => nodes[k][U] - before[k][U];
      for (let k = 1; k < nodes.length; k++) {
        const [early, late] = [before[k][X] - before[k - 1][X], nodes[k][X] - nodes[k - 1][X]];
        const mean = (changeAt(k) + changeAt(k - 1)) / 2;
        added += (mean * (early + late)) / 2;
        doubt += Math.abs(mean * (late - early)) + Math.abs((mean - changeAt(k)) * (early + late));
        lost -= early;
      }
      chain.push(panel);
      return;
    }
    advance(piece, start, cut, depth + 1);
    advance(piece, cut, end, depth + 1);
  };

  const panels: Panel[] = [];
  let hasBirth = false;
  for (let k = 0; k <= joints.length; k++) {
    const [first, last] = labels.slice(2 * k);
    const [left, right] = [places[k - 1] ?? a, places[k] ?? b];
    // What is left between two shocks that meet, or a shock and an end, is dropped.
    if (right - left < ((speeds[k - 1] ?? 0) >= (speeds[k] ?? 0) ? near / 4 : 0)) continue;
    chain = [];
    for (let j = Math.floor(first); j < last; j++)
      advance(old[j], Math.max(first - j, 0), Math.min(last - j, 1), 0);
    // Each chain must reach the shocks and the ends beside it.
    for (const [side, x] of [left, right].entries()) {
      const j = side * (chain.length - 1);
      if (!chain[j] || !Number.isFinite(x)) continue;
      const gap = x - (side ? lastOf : firstOf)(chain[j])[X];
      excess = Math.max(excess, (Math.abs(gap) * chain[j].spans[U]) / allowed);
      if (gap) chain[j] = moved(chain[j], side ? 0 : gap, side ? gap : 0);
    }
    const start = panels.length;
    for (const part of chain.flatMap((panel) => monotoneParts(panel, X, allowed / 512))) {
      const [begin, end] = [firstOf(part), lastOf(part)];
      if (end[X] < begin[X] && areaOf(part) > allowed / 64) {
        [excess, hasBirth] = [Math.max(excess, areaOf(part) / allowed), true];
        continue;
      }
      const previous = panels[panels.length - 1];
      const union =
        panels.length > start &&
        Math.abs(lastOf(previous)[U] - begin[U]) <= noise &&
        unionOf(previous, part, allowed / 8, [NOISE * near, noise]);
      if (union && breakIn(union) === undefined && !isWide(union)) panels[panels.length - 1] = union;
      else panels.push(part);
    }
  }
  if (panels.length === 0) return { excess: Infinity, panels, totals, longest };
  const outer = (list: readonly Panel[]): Point[] => [firstOf(list[0]), lastOf(list[list.length - 1])];
  const [early, late] = [outer(old), outer(panels)];
  if (period) {
    // The seam's two nodes are one.
    if (!hasBirth) excess = Math.max(excess, Math.abs(late[1][X] - late[0][X] - period) / near);
    if (Math.abs(early[1][U] - early[0][U]) <= noise && !hasBirth) late[1][U] = late[0][U];
  } else if (kind === 'line')
    for (const side of [0, 1]) {
      const [change, inward] = [late[side][U] - early[side][U], 1 - 2 * side];
      // The mass is counted above the outer states, which must still be outside the domain.
      added -= change * inward * (interval[1] - (early[side][X] + late[side][X]) / 2);
      doubt += Math.abs(change * (late[side][X] - early[side][X]));
      excess = Math.max(excess, (inward * (late[side][X] - interval[side])) / near);
    }
  return {
    excess: to > from ? excess : 0,
    panels,
    hasBirth,
    within,
    totals: [added, doubt + Math.abs(lost) * counts.change, ...totals],
    longest,
  };
}
