// The one analysis of a flux on a range of states. Every method reads the flux's shape from here.
import { stateWithSpeed } from '../../assembly/scalar/flux';
import { extent } from '../core/arrays';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { ProvedBreak } from '../enclosure/breaks';
import { input, lessOrEqual, select } from '../formula/expression';
import { AT_END, type ConvexityInterval, convexityIntervals } from './convexity';
import { Flux, type Sign } from './flux';

/** A flux that is smooth and has one sign of curvature: 1 if it is convex or linear, and −1 if it is concave. */
export interface Oriented {
  readonly flux: Flux;
  readonly sign: Sign;
}

/** The states at which f has a local extremum, in order, and whether it rises before the first. */
export interface Extrema {
  readonly states: readonly number[];
  readonly startsRising: boolean;
}

/** Each part is worked out when it is first asked for. */
export class FluxAnalysis {
  /** It is continuous and finite on the range. */
  readonly flux: Flux;
  readonly range: Interval;
  readonly breaks: readonly ProvedBreak[];
  private readonly givenIntervals?: readonly ConvexityInterval[];
  private knownIntervals?: readonly ConvexityInterval[];
  private knownExtrema?: Extrema;

  /** `intervals` are for a flux whose shape was found in another variable. */
  constructor(
    flux: Flux,
    range: Interval,
    breaks: readonly ProvedBreak[] = [],
    intervals?: readonly ConvexityInterval[],
  ) {
    this.knownIntervals = this.givenIntervals = intervals;
    this.flux = flux;
    this.range = [...range];
    this.breaks = breaks;
  }

  /** From left to right. They meet at kinks and inflections. */
  get intervals(): readonly ConvexityInterval[] {
    this.knownIntervals ??= convexityIntervals(this.flux, this.range, this.breaks);
    return this.knownIntervals;
  }

  /** The slowest and the fastest f', which may be infinite. */
  get speeds(): Interval {
    return extent(Float64Array.from(this.intervals.flatMap(({ speeds }) => speeds)));
  }

  get extrema(): Extrema {
    this.knownExtrema ??= this.findExtrema();
    return this.knownExtrema;
  }

  /** Whether anything that is known of the flux rests on samples. */
  get isSampled(): boolean {
    return this.flux.isSampled || this.intervals.some(({ isSampled }) => isSampled);
  }

  /** Whether the flux is neither convex nor concave. */
  get bendsBothWays(): boolean {
    const signs = new Set(
      this.intervals.flatMap(({ curvature }, k) => [curvature, Math.sign(this.kinkAt(k))]),
    );
    return signs.has(1) && signs.has(-1);
  }

  /** The flux with its sign of curvature, if it is smooth and has one. Otherwise a clause that says where it fails. */
  get orientation(): Oriented | string {
    return this.orientationIn(brief);
  }

  /** The same, where `show` writes a state. */
  orientationIn(show: (state: number) => string): Oriented | string {
    const { flux, range, intervals } = this;
    const place = (u: number): string => `u = ${show(Math.abs(u) < 1e-14 * (range[1] - range[0]) ? 0 : u)}`;
    for (const { from, to, speeds } of intervals) {
      const steep = speeds.findIndex((speed) => !Number.isFinite(speed));
      if (steep >= 0) return `its slope is not finite at ${place(steep === 0 ? from : to)}`;
    }
    const [first, second] = intervals;
    if (second === undefined) {
      if (first.curvature !== 0 || !flux.isCurved)
        return { flux: this.sidedFlux, sign: first.curvature < 0 ? -1 : 1 };
      const line = Flux.quadratic(range[0], flux.valueAt(range[0]), flux.chord(...range), 0);
      return { flux: new Flux({ ...line, isSampled: this.isSampled }), sign: 1 };
    }
    if (this.kinkAt(1) !== 0) return `its slope jumps at ${place(second.from)}`;
    const straight = [first, second].find(({ curvature }) => curvature === 0);
    if (straight) return `it is straight around ${place((straight.from + straight.to) / 2)}`;
    return `it turns from ${first.curvature > 0 ? 'convex to concave' : 'concave to convex'} at ${place(second.from)}`;
  }

  /** The flux, with f' at each end of the range taken from inside, as it must be where a kink lies there. */
  get sidedFlux(): Flux {
    const { flux, range, intervals } = this;
    const inside = [intervals[0].speeds[0], intervals[intervals.length - 1].speeds[1]];
    const u = input(0);
    const speed = range.reduce((inner, end, side) => {
      const reach = Math.min(2 * AT_END * Math.abs(end), (range[1] - range[0]) / 4);
      const isOutside = side === 0 ? lessOrEqual(u, end + reach) : lessOrEqual(end - reach, u);
      return flux.speedAt(end) === inside[side] ? inner : select(isOutside, inside[side], inner);
    }, flux.speed);
    const { isSampled } = this;
    return speed === flux.speed && isSampled === flux.isSampled
      ? flux
      : new Flux({ ...flux, speed, isSampled });
  }

  /** The analysis of −f. */
  reversed(): FluxAnalysis {
    return new FluxAnalysis(
      this.flux.mirrored(1, -1),
      this.range,
      this.breaks,
      this.givenIntervals?.map((each) => ({
        ...each,
        curvature: 0 - each.curvature,
        speeds: [-each.speeds[0], -each.speeds[1]],
      })),
    );
  }

  /** The jump in f' at the start of an interval. */
  kinkAt(k: number): number {
    const [before, after] = [this.intervals[k - 1]?.speeds[1], this.intervals[k].speeds[0]];
    return before === undefined || before === after ? 0 : after - before;
  }

  /** Whether the flux is one straight line between two states, but for a ten-millionth of their gap at each end. */
  isStraightBetween(a: number, b: number): boolean {
    const { intervals } = this;
    // A tangent at the end of a straight part is found only to the square root of round-off.
    const slack = 1e-7 * Math.abs(b - a);
    let [first, last] = [0, intervals.length - 1];
    while (first < last) {
      const middle = (first + last) >> 1;
      if (intervals[middle].to <= Math.min(a, b) + slack) first = middle + 1;
      else last = middle;
    }
    return intervals[first].curvature === 0 && intervals[first].to >= Math.max(a, b) - slack;
  }

  private findExtrema(): Extrema {
    const states: number[] = [];
    let [first, direction] = [0, 0];
    for (const {
      from,
      to,
      speeds: [a, b],
    } of this.intervals) {
      const entering = Math.sign(a || b);
      if (entering * direction < 0) states.push(from);
      if (a * b < 0) states.push(stateWithSpeed(this.flux.buffer, 0, from, a, to, b));
      first ||= entering;
      direction = Math.sign(b) || entering || direction;
    }
    return { states, startsRising: first >= 0 };
  }
}
