// Kim's change of variable (§5.3): in y = ∫dx/|a|, the law u_t + a(x) f(u)_x = 0 has no coefficient.
import { countUpTo, uniformEdges } from '../core/arrays';
import { fitPiecewise, integrateSeries, sumSeries } from '../core/chebyshev';
import { checkedCallback, checkFinite, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Sign } from '../flux/flux';
import type { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { reduce } from '../solution/periodic';
import { formulaSampler } from './samplers';

type Coefficient = (x: number) => number;

/** A stretch on which 1/|a| is one Chebyshev series. */
interface Panel {
  readonly from: number;
  readonly to: number;
  readonly slowness: readonly number[];
  readonly integral: readonly number[];
  readonly length: number;
  readonly fastest: number;
}

const DOMAIN_PANELS = 16;
const MOST_EXTENSIONS = 1500;
/** A coefficient that dips this far below its neighbourhood is taken to vanish. */
const VANISHING = 1e-5;

function vanishes(x: number, how: string): ShockfrontError {
  return new ShockfrontError(
    'invalid-input',
    `coefficient ${how} at x = ${brief(Math.abs(x) < 1e-12 ? 0 : x)}, where no wave can pass. It must keep one sign: solve on each side of that place separately.`,
  );
}

function fitPanels(a: Coefficient, sign: Sign, [from, to]: Interval, anchor: number): Panel[] {
  const least = VANISHING * Math.min(Math.abs(a(from)), Math.abs(a(to)));
  const slowness = (x: number): number => {
    const speed = sign * a(x);
    if (!Number.isFinite(speed))
      throw new ShockfrontError(
        'not-finite',
        `coefficient is ${sign * speed} at x = ${x}. It must be finite wherever the waves go.`,
      );
    if (speed < 0)
      throw vanishes(findRoot(a, anchor, a(anchor), x, a(x), 1e-14 * (to - from)), 'changes sign');
    if (speed <= least) throw vanishes(x, 'vanishes');
    return 1 / speed;
  };
  return fitPiecewise('coefficient', slowness, [from, to]).pieces.map(
    ({ range: [low, high], coefficients }) => {
      const integral = integrateSeries(coefficients, high - low);
      const fastest = Math.max(...Array.from(uniformEdges(low, high, 32), (x) => 1 / slowness(x)));
      return {
        from: low,
        to: high,
        slowness: coefficients,
        integral,
        length: sumSeries(integral, 1),
        fastest,
      };
    },
  );
}

/** The map between x and y, where y is 0 at the domain's start. It never changes: `reaching` makes a wider one. */
export class CoordinateMap {
  readonly sign: Sign;
  private readonly a: Coefficient;
  private readonly domain: Interval;
  private readonly periodic: boolean;
  private readonly panels: readonly Panel[];
  private readonly xs: readonly number[];
  private readonly ys: readonly number[];

  constructor(a: Coefficient, domain: Interval, periodic: boolean, panels?: readonly Panel[]) {
    this.a = a;
    this.domain = domain;
    this.periodic = periodic;
    this.sign = a(domain[0]) < 0 ? -1 : 1;
    const edges = Array.from(uniformEdges(...domain, DOMAIN_PANELS));
    this.panels =
      panels ?? edges.slice(1).flatMap((to, k) => fitPanels(a, this.sign, [edges[k], to], edges[k]));
    this.xs = [this.panels[0].from, ...this.panels.map(({ to }) => to)];
    const origin = this.xs.indexOf(domain[0]);
    const ys = this.xs.map(() => 0);
    for (let k = origin; k < this.panels.length; k++) ys[k + 1] = ys[k] + this.panels[k].length;
    for (let k = origin - 1; k >= 0; k--) ys[k] = ys[k + 1] - this.panels[k].length;
    this.ys = ys;
  }

  get innerDomain(): Interval {
    return [0, this.ys[this.xs.indexOf(this.domain[1])]];
  }

  /** The largest |a| that the map covers. */
  get fastest(): number {
    return this.panels.reduce((most, { fastest }) => Math.max(most, fastest), 0);
  }

  speedAt(x: number): number {
    return Math.abs(this.a(this.periodic ? reduce(x, this.domain)[1] : x));
  }

  toInner(place: number): number {
    const [periods, x] = this.periodic ? reduce(place, this.domain) : [0, place];
    const k = this.panelAt(this.xs, x);
    const { from, to, integral } = this.panels[k];
    const y =
      x === from
        ? this.ys[k]
        : x === to
          ? this.ys[k + 1]
          : this.ys[k] + sumSeries(integral, (x - from - (to - x)) / (to - from));
    return y + periods * this.ys[this.panels.length];
  }

  toOuter(place: number): number {
    const [periods, y] = this.periodic ? reduce(place, [0, this.ys[this.panels.length]]) : [0, place];
    const k = this.panelAt(this.ys, y);
    const { from, to, integral, slowness, length } = this.panels[k];
    let z = (2 * (y - this.ys[k])) / length - 1;
    for (let round = 0, step = 1; round < 30 && Math.abs(step) > 1e-9; round++) {
      step = (2 * (sumSeries(integral, z) - (y - this.ys[k]))) / ((to - from) * sumSeries(slowness, z));
      z = Math.min(Math.max(z - step, -1), 1);
    }
    const x = y <= this.ys[k] ? from : y >= this.ys[k + 1] ? to : from + ((1 + z) / 2) * (to - from);
    return x + periods * (this.domain[1] - this.domain[0]);
  }

  /** A map that covers this range too. It asks about a(x) only a little further than that. */
  reaching(range: Interval, axis: 'x' | 'y'): CoordinateMap {
    if (this.periodic) return this;
    const known = axis === 'x' ? this.xs : this.ys;
    const before = this.extension(-1, this.xs[0], known[0] - range[0], axis);
    const after = this.extension(1, this.xs[this.panels.length], range[1] - known[this.panels.length], axis);
    return before.length + after.length === 0
      ? this
      : new CoordinateMap(this.a, this.domain, false, [...before, ...this.panels, ...after]);
  }

  private panelAt(edges: readonly number[], place: number): number {
    return Math.min(Math.max(countUpTo(edges, place) - 1, 0), this.panels.length - 1);
  }

  private extension(direction: Sign, start: number, distance: number, axis: 'x' | 'y'): Panel[] {
    const groups: Panel[][] = [];
    let failure: unknown;
    let step = (this.domain[1] - this.domain[0]) / DOMAIN_PANELS;
    for (let round = 0, edge = start, remaining = distance; remaining > 0; round++) {
      step = Math.min(
        step,
        1.01 * remaining * (axis === 'x' ? 1 : this.speedAt(edge)) + 1e-9 * (Math.abs(edge) + step),
      );
      const next = edge + direction * step;
      if (round === MOST_EXTENSIONS || next === edge || Math.abs(next) > 1e100) {
        throw (
          failure ??
          new ShockfrontError(
            'limit-exceeded',
            'coefficient grows so fast that the waves leave every bound. Use an earlier time.',
          )
        );
      }
      try {
        const panels = fitPanels(this.a, this.sign, [Math.min(edge, next), Math.max(edge, next)], edge);
        groups.push(panels);
        remaining -= axis === 'x' ? step : panels.reduce((sum, { length }) => sum + length, 0);
        [edge, step] = [next, 1.5 * step];
      } catch (error) {
        // The waves may slow down and never reach the trouble.
        if (!(error instanceof ShockfrontError)) throw error;
        [failure, step] = [error, step / 4];
      }
    }
    return (direction === 1 ? groups : groups.reverse()).flat();
  }
}

export function readCoefficient(value: unknown, parameters: Parameters): Coefficient {
  if (typeof value === 'function') return checkedCallback('coefficient', value as (x: number) => unknown);
  if (typeof value === 'string')
    return formulaSampler(parseFormula(value, { name: 'coefficient', variables: ['x'], parameters })).valueAt;
  if (typeof value !== 'number')
    throw invalid('coefficient', 'a number, a formula in x or a function', value);
  checkFinite('coefficient', value);
  return () => value;
}
