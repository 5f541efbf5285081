// Where the levels go. The anchors are always levels: the flux's kinks, inflections and extrema, and the
// tangent points of the data's own jumps. Between them, levels are equally spaced in a coordinate s, which runs
// from 0 to 1. Half of it is spread evenly over the states, and half as √|f''|, which evens out the chords' sags.
import { FLUX_ROUND_OFF } from '../../../assembly/scalar/flux';
import { countUpTo, extent, uniformEdges } from '../../core/arrays';
import { TIGHTEST } from '../../core/brackets';
import type { Interval } from '../../core/types';
import type { FluxAnalysis } from '../../flux/analysis';
import { fanOf } from '../../flux/fan';
import type { Flux } from '../../flux/flux';

/** The cells on which s is tabulated. It only spaces the levels, so it need not be accurate. */
const KNOTS = 128;
/** The halves of a cell weigh the same where f'' is smooth and not 0. Past this factor, the cell is halved. */
const LOPSIDED = 1.2;
/** Halving stops at this share of a cell's weight, far below that of any level; and at this many knots between two anchors. */
const [LEAST_WEIGHT, MOST_KNOTS] = [1e-8, 2000];

/** An interval of states, with f at its ends and its middle. */
interface Cell {
  readonly low: number;
  readonly high: number;
  readonly atLow: number;
  readonly atMiddle: number;
  readonly atHigh: number;
  readonly weight: number;
}

function anchorsOf(analysis: FluxAnalysis, jumps: readonly Interval[]): Float64Array {
  const { intervals, extrema } = analysis;
  const ends = [intervals[0].from, ...intervals.map(({ to }) => to)];
  const mayTouch = intervals.length > 1 && intervals.some(({ curvature }) => curvature !== 0);
  const tangents = mayTouch
    ? jumps.flatMap((jump) =>
        fanOf(analysis, ...jump)
          .slice(1)
          .map(({ left }) => left),
      )
    : [];
  const near = 1e-12 * (ends[ends.length - 1] - ends[0]);
  for (const u of [...extrema.states, ...tangents]) {
    const above = countUpTo(ends, u);
    if (u - ends[above - 1] > near && ends[above] - u > near) ends.splice(above, 0, u);
  }
  return Float64Array.from(ends);
}

export class LevelDistribution {
  readonly flux: Flux;
  readonly range: Interval;
  readonly analysis: FluxAnalysis;
  readonly anchors: Float64Array;
  /** The sign of f'' above each anchor. */
  readonly curvatures: readonly number[];
  /** The slowest and the fastest of some long chords: finite, even where f' is not. */
  readonly speeds: Interval;
  /** ∫√|f''| du */
  readonly totalCurvature: number;
  private readonly knots: number[];
  private readonly coordinates: number[];
  /** Where the last lookup fell, and so where the next one probably will. */
  private cell: number = 1;

  /** `jumps` are pairs of states whose fans should be exact. */
  constructor(analysis: FluxAnalysis, jumps: readonly Interval[]) {
    const { flux, range, intervals } = analysis;
    this.flux = flux;
    this.range = range;
    this.analysis = analysis;
    this.anchors = anchorsOf(analysis, jumps);
    const starts = intervals.map(({ from }) => from);
    this.curvatures = Array.from(this.anchors, (u) => intervals[countUpTo(starts, u) - 1].curvature);
    const span = range[1] - range[0];
    // The few sides of a polygon are long chords themselves.
    const isPolygon = this.anchors.length < KNOTS && this.curvatures.every((curvature) => curvature === 0);
    const edges = isPolygon ? this.anchors : uniformEdges(...range, KNOTS);
    this.speeds = extent(edges.subarray(1).map((u, k) => flux.chord(edges[k], u)));

    this.knots = [range[0]];
    const weights = [0];
    for (let k = 1; k < this.anchors.length; k++) {
      const [from, to] = [this.anchors[k - 1], this.anchors[k]];
      const isStraight = this.curvatures[k - 1] === 0;
      const cells = isStraight ? [[to, 0]] : this.cellsOf(from, to, Math.ceil((KNOTS * (to - from)) / span));
      for (const [u, weight] of cells) {
        weights.push(weights[weights.length - 1] + weight);
        this.knots.push(u);
      }
    }
    this.totalCurvature = weights[weights.length - 1];
    const share = this.totalCurvature > 0 ? 0.5 : 0;
    this.coordinates = this.knots.map(
      (u, k) => ((1 - share) * (u - range[0])) / span + (share && (share * weights[k]) / this.totalCurvature),
    );
  }

  coordinateOf(u: number): number {
    return this.interpolate(this.knots, this.coordinates, u);
  }

  stateAt(coordinate: number): number {
    return this.interpolate(this.coordinates, this.knots, coordinate);
  }

  private interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
    if (!(x >= xs[this.cell - 1] && x < xs[this.cell]))
      this.cell = Math.min(Math.max(countUpTo(xs, x), 1), xs.length - 1);
    const k = this.cell;
    const width = xs[k] - xs[k - 1];
    return width > 0 ? ys[k - 1] + ((x - xs[k - 1]) / width) * (ys[k] - ys[k - 1]) : ys[k];
  }

  /** Its weight is ∫√|f''|, from two slopes. The chord's sag also sees a sharp corner between them. */
  private weighed(low: number, high: number, atLow: number, atHigh: number): Cell {
    const { flux } = this;
    const rise = flux.speedAt(low + 0.75 * (high - low)) - flux.speedAt(low + 0.25 * (high - low));
    const atMiddle = flux.valueAt((low + high) / 2);
    const sag = Math.abs(atMiddle - (atLow + atHigh) / 2);
    const isResolved = sag > 64 * (FLUX_ROUND_OFF * Math.abs(atMiddle) + flux.noise);
    const weight = Math.sqrt(Math.max(2 * Math.abs(rise * (high - low)) || 0, isResolved ? 8 * sag : 0));
    return { low, high, atLow, atMiddle, atHigh, weight };
  }

  /** The ends of about `cells` equal cells, with their weights. A cell is halved for as long as one half holds much more than the other. */
  private cellsOf(from: number, to: number, cells: number): [end: number, weight: number][] {
    const found: [number, number][] = [];
    const divide = ({ low, high, atLow, atMiddle, atHigh, weight }: Cell, least: number): void => {
      const middle = (low + high) / 2;
      const below = this.weighed(low, middle, atLow, atMiddle);
      const above = this.weighed(middle, high, atMiddle, atHigh);
      const hasRoom =
        weight > least &&
        high - low > TIGHTEST ** 4 * (to - from) &&
        high - low > 1e-12 * Math.abs(middle) &&
        found.length < MOST_KNOTS;
      if (hasRoom && Math.max(below.weight, above.weight) > LOPSIDED * Math.min(below.weight, above.weight)) {
        divide(below, least);
        divide(above, least);
      } else found.push([high, weight]);
    };
    const edges = uniformEdges(from, to, Math.max(2, cells));
    const values = edges.map((u) => this.flux.valueAt(u));
    for (let k = 1; k < edges.length; k++) {
      const cell = this.weighed(edges[k - 1], edges[k], values[k - 1], values[k]);
      divide(cell, LEAST_WEIGHT * cell.weight);
    }
    return found;
  }
}
