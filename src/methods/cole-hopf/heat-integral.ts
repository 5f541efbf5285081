// The Cole–Hopf solution at a point, for a flux whose f'' is a constant κ:
//
//   u(x, t) = ∫ u0(y) w dy / ∫ w dy,   w = exp(−E),   E(y) = (κ U0(y) + (x − y)²/2t) / 2ν.
//
// At small ν the weight is a few narrow peaks, and exp(−E) itself overflows. So a branch-and-bound
// search finds the least E, and only the parts near it are integrated, with that least E taken out.
import { countUpTo } from '../../core/arrays';
import { sumSeries } from '../../core/chebyshev';
import { gaussRule, type Rule } from '../../core/quadrature';
import type { Interval } from '../../core/types';
import type { HeatPanel } from './panels';

/** Everything is relative to a reference state, in the frame that moves with it. */
export interface HeatProblem {
  readonly panels: readonly HeatPanel[];
  readonly curvature: number;
  readonly viscosity: number;
  /** The states outside the panels; absent if the panels are one period. */
  readonly outer?: Interval;
  /** The least and the greatest state; absent for point masses. */
  readonly range?: Interval;
}

/** A weight below e^−45 of the peak adds nothing, even over a far wider interval. */
export const NEGLIGIBLE = 45;
/** On a leaf, E bends and rises no more than this, which 16 Gauss points integrate to round-off. */
const [MOST_BEND, MOST_RISE] = [24, 16];

interface Leaf {
  readonly panel: HeatPanel;
  /** x, as seen from the panel's own period. */
  readonly x: number;
  readonly from: number;
  readonly to: number;
  readonly least: number;
}

let rule: Rule | undefined;

function seriesAt({ from, to }: HeatPanel, series: readonly number[], y: number): number {
  return sumSeries(series, (y - from - (to - y)) / (to - from));
}

export class HeatIntegral {
  private readonly problem: HeatProblem;
  private readonly time: number;
  private readonly starts: readonly number[];
  private readonly span: Interval;
  /** How far behind and ahead of x a point can matter. */
  private readonly reach: Interval;
  private leaves: Leaf[] = [];
  private least: number = Infinity;

  constructor(problem: HeatProblem, time: number) {
    const { panels, curvature, viscosity, outer, range } = problem;
    this.problem = problem;
    this.time = time;
    this.starts = panels.map(({ from }) => from);
    this.span = [panels[0].from, panels[panels.length - 1].to];
    const spread = Math.sqrt(4 * NEGLIGIBLE * viscosity * time);
    const speeds = range?.map((state) => curvature * state) ?? [-Infinity, Infinity];
    // A period always offers the least potential within half its length. Point masses have a bounded one.
    const mass =
      outer && range
        ? Infinity
        : panels.reduce(
            (most, panel) => Math.max(most, ...[-1, 1].map((z) => Math.abs(sumSeries(panel.potential, z)))),
            0,
          );
    const limit = outer
      ? Math.sqrt(4 * time * Math.abs(curvature) * mass) || Infinity
      : (this.span[1] - this.span[0]) / 2;
    this.reach = [
      Math.min(time * Math.max(...speeds), limit) + spread,
      Math.min(-time * Math.min(...speeds), limit) + spread,
    ];
  }

  at(x: number): { state: number; potential: number } {
    this.leaves = [];
    this.least = Infinity;
    this.searchAround(x);
    rule ??= gaussRule(16);
    const { curvature, viscosity, range } = this.problem;
    let [total, states, potentials] = [0, 0, 0];
    for (const { panel, x: seen, from, to, least } of this.leaves) {
      if (least > this.least + NEGLIGIBLE) continue;
      for (let k = 0; k < rule.places.length; k++) {
        const y = from + rule.places[k] * (to - from);
        const weight = rule.weights[k] * (to - from) * Math.exp(this.least - this.exponent(panel, seen, y));
        total += weight;
        // Integrating by parts gives a form that needs no u0, and so serves point masses.
        states += weight * (range ? seriesAt(panel, panel.state, y) : (seen - y) / (curvature * this.time));
        if (curvature === 0) potentials += weight * seriesAt(panel, panel.potential, y);
      }
    }
    const logarithm = Math.log(total / Math.sqrt(4 * Math.PI * viscosity * this.time)) - this.least;
    return {
      state: states / total,
      potential: curvature === 0 ? potentials / total : (-2 * viscosity * logarithm) / curvature,
    };
  }

  private exponent(panel: HeatPanel, x: number, y: number): number {
    const { curvature, viscosity } = this.problem;
    return (
      (curvature * seriesAt(panel, panel.potential, y) + ((x - y) * (x - y)) / (2 * this.time)) /
      (2 * viscosity)
    );
  }

  private searchAround(x: number): void {
    const { panels, outer } = this.problem;
    const [a, b] = this.span;
    const [from, to] = [x - this.reach[0], x + this.reach[1]];
    const parts: [HeatPanel, number][] = [];
    const firstPeriod = outer ? 0 : Math.floor((from - a) / (b - a));
    for (let period = firstPeriod; period <= (outer ? 0 : (to - a) / (b - a)); period++) {
      const shift = period * (b - a);
      const end = countUpTo(this.starts, to - shift);
      for (let k = Math.max(0, countUpTo(this.starts, from - shift) - 1); k < end; k++)
        parts.push([panels[k], x - shift]);
    }
    const constant = (start: number, end: number, state: number, edge: number, mass: number): void => {
      const potential = [mass + state * ((start - edge + (end - edge)) / 2), (state * (end - start)) / 2];
      if (start < end) parts.push([{ from: start, to: end, state: [state], potential, steepness: 0 }, x]);
    };
    if (outer) {
      constant(from, Math.min(to, a), outer[0], a, 0);
      constant(Math.max(from, b), to, outer[1], b, sumSeries(panels[panels.length - 1].potential, 1));
    }

    // The ends come first, so that the search starts with a good bound.
    const roots = parts.flatMap(([panel, seen]) => {
      const [start, end] = [
        Math.max(panel.from, seen - this.reach[0]),
        Math.min(panel.to, seen + this.reach[1]),
      ];
      if (!(start < end)) return [];
      const ends = [this.exponent(panel, seen, start), this.exponent(panel, seen, end)];
      this.least = Math.min(this.least, ...ends);
      return [{ panel, seen, start, end, ends }];
    });
    for (const { panel, seen, start, end, ends } of roots)
      this.search(panel, seen, start, ends[0], end, ends[1]);
  }

  private search(panel: HeatPanel, x: number, from: number, atFrom: number, to: number, atTo: number): void {
    const { curvature, viscosity } = this.problem;
    const bend =
      ((Math.abs(curvature) * panel.steepness + 1 / this.time) * (to - from) ** 2) / (2 * viscosity);
    const rise = Math.abs(atTo - atFrom);
    // The lowest parabola of that bend through both ends.
    const least = Math.min(atFrom, atTo) - Math.max(0, bend / 2 - rise) ** 2 / (2 * bend);
    if (least > this.least + NEGLIGIBLE) return;
    const middle = (from + to) / 2;
    if ((bend <= MOST_BEND && rise <= MOST_RISE) || !(from < middle && middle < to)) {
      this.leaves.push({ panel, x, from, to, least });
      return;
    }
    const atMiddle = this.exponent(panel, x, middle);
    this.least = Math.min(this.least, atMiddle);
    if (atFrom < atTo) this.search(panel, x, from, atFrom, middle, atMiddle);
    this.search(panel, x, middle, atMiddle, to, atTo);
    if (!(atFrom < atTo)) this.search(panel, x, from, atFrom, middle, atMiddle);
  }

  /** The data itself, for a time too short to matter. */
  static initially({ panels, outer }: HeatProblem, x: number): { state: number; potential: number } {
    const [a, b] = [panels[0].from, panels[panels.length - 1].to];
    const y = outer ? Math.min(Math.max(x, a), b) : x - (b - a) * Math.floor((x - a) / (b - a));
    const panel = panels.find(({ to }) => y <= to) ?? panels[0];
    const potential = y === a ? 0 : seriesAt(panel, panel.potential, y);
    if (outer === undefined || x === y) return { state: seriesAt(panel, panel.state, y), potential };
    const state = outer[x < a ? 0 : 1];
    return { state, potential: potential + state * (x - y) };
  }
}
