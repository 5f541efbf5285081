// Kim's change of variable (§5.3): in y = ∫dx/a, the law u_t + a(x) f(u)_x = 0 has no coefficient.

import { evaluate } from '../../assembly/scalar/program';
import { invert } from '../../assembly/scalar/roots';
import { cellAt, extent, joined, uniformEdges } from '../core/arrays';
import { differentiateSeries, sumSeries } from '../core/chebyshev';
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';
import type { Interval } from '../core/types';
import type { Sign } from '../flux/flux';
import { compile, type Program } from '../formula/compile';
import { input, lookUp } from '../formula/expression';
import { seriesTable } from '../formula/table';
import type { Sampler } from '../problem/data';
import { type Coefficient, type Domain, lengthOf } from '../problem/setup';
import { reduce } from '../solution/periodic';
import type { Profile } from '../solution/profile';
import { examine, type Reach } from './travel-time';

/** The fewest pieces in the domain. Beyond it, the first step is one such piece. */
export const DOMAIN_PIECES = 16;
/** Steps grow by half each time, so this many reach from the least double to the greatest, with room for failures. */
const MOST_EXTENSIONS = 1500;
/** Past this many new pieces, their density so far is taken to hold all the way. */
const ENOUGH_TO_FORETELL = 40_000;

/** The brackets from which many points are mapped back. With this many, each takes three or four evaluations. */
const BRACKETS = 512;

const lengthOfPiece = ({ coefficients }: Reach['pieces'][number]): number => sumSeries(coefficients, 1);

/** The map between x and y, where y is 0 at the domain's start. It never changes: `reaching` makes a wider one. */
export class CoordinateMap {
  /** The edges of its pieces, in x and in y. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  private readonly coefficient: Coefficient;
  private readonly domain: Domain;
  private readonly reach: Reach;
  /** x → y */
  private readonly program: Program;

  constructor(coefficient: Coefficient, domain: Domain, reach: Reach) {
    const { pieces } = reach;
    this.coefficient = coefficient;
    this.domain = domain;
    this.reach = reach;
    this.xs = joined(
      [pieces[0].range[0]],
      pieces.map(({ range }) => range[1]),
    );
    const ys = this.sumsFromOrigin(lengthOfPiece);
    this.ys = ys;
    const raised = pieces.map(({ range, coefficients }, k) => ({
      range,
      coefficients: coefficients.with(0, coefficients[0] + ys[k]),
    }));
    this.program = compile(lookUp(seriesTable(raised), input(0)));
  }

  get innerInterval(): Interval {
    return [0, this.ys[this.xs.indexOf(this.domain.interval[1])]];
  }

  /** The edges at which a jumps, in y. */
  get corners(): number[] {
    const slopes = this.reach.pieces.map(({ range: [from, to], coefficients }) =>
      [-1, 1].map((z) => sumSeries(differentiateSeries(coefficients, to - from), z)),
    );
    return [...this.ys].filter((_, k) => Math.abs(slopes[k]?.[0] / slopes[k - 1]?.[1] - 1) > 1e-9);
  }

  /** The largest a that the map covers. */
  get fastest(): number {
    return this.reach.fastest;
  }

  /** The L1 error in y that the map's own errors cause in a profile in x. Those of far pieces move only what lies as far. */
  errorIn({ x, left, right }: Profile): number {
    const errors = this.sumsFromOrigin(({ error }) => error);
    // The data has come through the map from anywhere in the domain.
    const least = errors[this.xs.indexOf(this.domain.interval[1])];
    let [sum, before] = [0, 0];
    for (let j = 0; j < x.length; j++) {
      const k = cellAt(this.xs, x[j]);
      const error = Math.max(least - Math.min(errors[k], 0), errors[k + 1]);
      sum +=
        error * Math.abs(right[j] - left[j]) +
        Math.max(error, before) * (j && Math.abs(left[j] - right[j - 1]));
      before = error;
    }
    return sum;
  }

  /** The least mean of a on any piece. */
  get slowest(): number {
    const { xs, ys } = this;
    return extent(xs.subarray(1).map((x, k) => (x - xs[k]) / (ys[k + 1] - ys[k])))[0];
  }

  /** y as a function of x, and x as one of y. In a period, their `sample` takes only points within it. */
  get forward(): Sampler {
    return {
      valueAt: (x) => this.toInner(x),
      sample: (points, count, out, workspace) => workspace.run(this.program, count, [points], [out]),
    };
  }

  get backward(): Sampler {
    const { xs } = this;
    const parts = Math.ceil(BRACKETS / xs.length);
    const knots = joined(
      ...Array.from(xs.subarray(1), (to, k) => uniformEdges(xs[k], to, parts).subarray(0, -1)),
      xs.subarray(-1),
    );
    const values = knots.map((x) => this.toInner(x));
    return {
      valueAt: (y) => this.toOuter(y),
      sample: (points, count, out, workspace) => {
        if (out !== points) out.view().set(points.view().subarray(0, count));
        workspace.invert(this.program, 0, knots, values, out, count);
      },
    };
  }

  speedAt(x: number): number {
    const { valueAt, sign } = this.coefficient;
    const place = this.isPeriodic ? reduce(x, this.domain.interval)[1] : x;
    const value = sign * valueAt(place);
    // At a removable singularity, the map has the limit.
    if (value > 0) return value;
    const k = cellAt(this.xs, place);
    const {
      range: [from, to],
      coefficients,
    } = this.reach.pieces[k];
    return 1 / sumSeries(differentiateSeries(coefficients, to - from), (2 * place - from - to) / (to - from));
  }

  toInner(place: number): number {
    const { xs, ys } = this;
    const [periods, x] = this.isPeriodic ? reduce(place, this.domain.interval) : [0, place];
    const k = cellAt(xs, x);
    const y = x === xs[k] ? ys[k] : x === xs[k + 1] ? ys[k + 1] : evaluate(this.program, 0, x);
    return y + periods * ys[ys.length - 1];
  }

  toOuter(place: number): number {
    const { xs, ys } = this;
    const [periods, y] = this.isPeriodic ? reduce(place, [0, ys[ys.length - 1]]) : [0, place];
    const k = cellAt(ys, y);
    return invert(this.program, 0, y, xs[k], ys[k], xs[k + 1], ys[k + 1]) + periods * lengthOf(this.domain);
  }

  /** A map that covers this range too. It asks about a(x) only a little further than that. */
  reaching(range: Interval, axis: 'x' | 'y'): CoordinateMap {
    if (this.isPeriodic) return this;
    const [known, last] = [axis === 'x' ? this.xs : this.ys, this.xs.length - 1];
    const reaches = [
      ...this.extension(-1, this.xs[0], known[0] - range[0], axis).reverse(),
      this.reach,
      ...this.extension(1, this.xs[last], range[1] - known[last], axis),
    ];
    if (reaches.length === 1) return this;
    return new CoordinateMap(this.coefficient, this.domain, {
      pieces: reaches.flatMap(({ pieces }) => pieces),
      fastest: Math.max(...reaches.map(({ fastest }) => fastest)),
    });
  }

  private get isPeriodic(): boolean {
    return this.domain.kind === 'periodic';
  }

  /** At each edge, the sum over the pieces from the domain's start, which is negative before that. */
  private sumsFromOrigin(termOf: (piece: Reach['pieces'][number]) => number): Float64Array {
    const { pieces } = this.reach;
    const [sums, origin] = [new Float64Array(this.xs.length), this.xs.indexOf(this.domain.interval[0])];
    for (let k = origin; k < pieces.length; k++) sums[k + 1] = sums[k] + termOf(pieces[k]);
    for (let k = origin - 1; k >= 0; k--) sums[k] = sums[k + 1] - termOf(pieces[k]);
    return sums;
  }

  /** From `start` outward. */
  private extension(direction: Sign, start: number, distance: number, axis: 'x' | 'y'): Reach[] {
    const reaches: Reach[] = [];
    let failure: unknown;
    let step = lengthOf(this.domain) / DOMAIN_PIECES;
    for (let round = 0, edge = start, remaining = distance, pieces = 0; remaining > 0; round++) {
      if (
        pieces > ENOUGH_TO_FORETELL &&
        (pieces * distance) / (distance - remaining) > LIMITS.coefficientPieces
      )
        throw new ShockfrontError(
          'limit-exceeded',
          `coefficient would need more than ${grouped(LIMITS.coefficientPieces)} pieces to follow it as far as the waves go. Use an earlier time, or give the domain boundaries.`,
        );
      const needed = remaining * (axis === 'x' ? 1 : Math.abs(this.coefficient.valueAt(edge)) || Infinity);
      step = Math.min(step, 1.01 * needed + 1e-9 * (Math.abs(edge) + step));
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
        const reach = examine(this.coefficient, [Math.min(edge, next), Math.max(edge, next)], 1, edge);
        reaches.push(reach);
        pieces += reach.pieces.length;
        remaining -= axis === 'x' ? step : reach.pieces.reduce((sum, piece) => sum + lengthOfPiece(piece), 0);
        [edge, step] = [next, 1.5 * step];
      } catch (error) {
        // The waves may slow down and never reach the trouble.
        if (!(error instanceof ShockfrontError)) throw error;
        [failure, step] = [error, step / 4];
      }
    }
    return reaches;
  }
}
