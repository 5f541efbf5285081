// Where the levels go. The anchors are always levels: the flux's kinks, inflections and extrema, and the
// tangent points of the data's own jumps. Between them, levels are equally spaced in a coordinate s, which runs
// from 0 to 1. Half of it is spread evenly over the states, and half as √|f''|, which evens out the chords' sags.
import { countUpTo, extent, uniformEdges } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { FluxAnalysis } from '../../flux/analysis';
import { fanOf } from '../../flux/fan';
import type { Flux } from '../../flux/flux';

/** The cells on which s is tabulated. It only spaces the levels, so it need not be accurate. */
const KNOTS = 128;
/** A smooth flux leaves half of an end cell's weight in the half at the end. A singular one leaves more. */
const SINGULAR_SHARE = 0.55;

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
    const edges = uniformEdges(...range, KNOTS);
    this.speeds = extent(edges.subarray(1).map((u, k) => flux.chord(edges[k], u)));

    this.knots = [range[0]];
    const weights = [0];
    for (let k = 1; k < this.anchors.length; k++) {
      const [from, to] = [this.anchors[k - 1], this.anchors[k]];
      const isStraight = this.curvatures[k - 1] === 0;
      for (const u of isStraight
        ? [to]
        : this.knotsAfter(from, to, Math.ceil((KNOTS * (to - from)) / span))) {
        weights.push(
          weights[weights.length - 1] +
            (isStraight ? 0 : this.weightOf(this.knots[this.knots.length - 1], u)),
        );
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

  private weightOf(from: number, to: number): number {
    const [near, far] = [0.25, 0.75].map((share) => this.flux.speedAt(from + share * (to - from)));
    return Math.sqrt(2 * Math.abs((far - near) * (to - from))) || 0;
  }

  private knotsAfter(from: number, to: number, cells: number): number[] {
    const even = Array.from(uniformEdges(from, to, Math.max(2, cells)));
    const graded = (end: number, inner: number): number[] => {
      const places: number[] = [];
      const first = this.weightOf(end, inner);
      for (let [u, weight] = [inner, first]; weight > 1e-8 * first && places.length < 400; ) {
        u = (end + u) / 2;
        const half = this.weightOf(end, u);
        if (!(half > SINGULAR_SHARE * weight && half < weight) || Math.abs(u - end) < 1e-12 * Math.abs(end))
          break;
        places.push(u);
        weight = half;
      }
      return places;
    };
    return [
      ...graded(from, even[1]).reverse(),
      ...even.slice(1, -1),
      ...graded(to, even[even.length - 2]),
      to,
    ];
  }
}
