// What is known of a link's flux and storage on the states that it has met. Sources and junctions make those grow.
import * as at from '../../../assembly/scalar/grid';
import { UNLIMITED } from '../../../assembly/scalar/grid-junctions';
import { ShockfrontError } from '../../core/errors';
import { once } from '../../core/once';
import { findRoot } from '../../core/roots';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import type { Flux } from '../../flux/flux';
import { type GridFlux, gridFluxOn } from '../../flux/grid-flux';
import { ALL_STATES, definedAround, type FluxModel, tolerant } from '../../flux/model';
import { searchPoints } from '../../flux/monotone';
import { functionModel } from '../../flux/tabulate';
import { clamp, type Expression, input, substitute } from '../../formula/expression';
import type { Link } from '../../problem/setup';

export interface Storage {
  /** m'(u), and its least value. */
  readonly slope: Expression;
  readonly leastSlope: number;
  /** u as a function of m. */
  readonly inverse: Flux;
}

export interface Analysed {
  readonly gridFlux: GridFlux;
  readonly storage?: Storage;
  /** The states met so far, and those on which the link is defined. The flux's range lies between the two. */
  readonly met: Interval;
  readonly defined: Interval;
  /** States in order, far beyond the range, with f at each. It is monotone between them. */
  readonly outline: () => [u: number, f: number][];
  /** The slots from RANGE up to OUTSIDE of its record, and then the extrema. */
  readonly record: () => [number[], number[]];
}

/** How a range may be widened: not at all, only where that costs nothing, or also by a margin, since it has begun to grow. */
export type Growth = 'none' | 'free' | 'margin';

export const fastestOf = ({ speeds }: Pick<GridFlux, 'speeds'>): number => Math.max(-speeds[0], speeds[1]);

/** A growing range is analysed again each time that it has grown by this share. The step is too short by about as much. */
const MARGIN = 1 / 16;

function storageOn(model: FluxModel, range: Interval): Storage {
  const { flux, speeds } = model.on(range);
  const [low, high] = range.map(model.valueAt);
  if (!(speeds[0] > 0))
    throw new ShockfrontError(
      speeds[0] < 0 ? 'invalid-input' : 'method-unsuitable',
      `storage has the slope ${brief(speeds[0])} between u = ${brief(range[0])} and ${brief(range[1])}. It must increase, and with a viscosity a grid needs a slope above 0.`,
    );
  const stateOf = (mass: number): number =>
    mass <= low || mass >= high
      ? range[Number(mass >= high)]
      : findRoot((u) => model.valueAt(u) - mass, range[0], low - mass, range[1], high - mass);
  return {
    slope: substitute(flux.speed, clamp(input(0), ...range)),
    leastSlope: speeds[0],
    inverse: gridFluxOn({ ...functionModel(stateOf), states: [low, high] }, [low, high], true).flux,
  };
}

/** See POLYGON. */
function polygonOf(model: FluxModel, range: Interval): number[] {
  const { intervals, flux } = model.on(range);
  const lines = intervals.map(({ from, speeds: [slope] }) => [slope, flux.valueAt(from) - slope * from]);
  const signs = intervals.map(({ curvature, speeds }) => (curvature ? 2 : Math.sign(speeds[0]))).join();
  if (!['1', '1,-1', '1,0,-1'].includes(signs) || flux.isSampled) return [0, 0, 0, 0, 0];
  const peak = lines[1] ? flux.valueAt(intervals[1].from) : UNLIMITED;
  return [...lines[0], peak, ...(lines[2] ?? lines[1] ?? [0, peak])];
}

/** `size` is that of the greatest state in any link. */
export function analyse(
  link: Link,
  met: Interval,
  size: number,
  growth: Growth,
  overshoots: boolean,
): Analysed {
  const { flux: model } = link;
  const bounds = [model, link.storage].map((each) =>
    each && growth !== 'none' ? definedAround(each, met) : ALL_STATES,
  );
  const defined: Interval = [Math.max(bounds[0][0], bounds[1][0]), Math.min(bounds[0][1], bounds[1][1])];
  // Demand is taken from 0 upward, and many a source has no value below 0, so no margin crosses that.
  const around = (reach: number): Interval => [
    Math.max(met[0] - reach, defined[0], met[0] < 0 ? met[0] - (growth === 'margin' ? reach : 0) : 0),
    Math.min(met[1] + reach, defined[1]),
  ];
  const width = met[1] - met[0];
  // An analysis needs some width.
  let range = width > 0 ? met : around(1e-6 * (size || 1e-3));
  if (growth !== 'none') {
    const own = model.on(range);
    const isWidened = (wide: Interval, faster: number): boolean => {
      try {
        const other = model.on(wide);
        const isTame = fastestOf(other) <= faster * fastestOf(own);
        if (!isTame || (faster < 2 && other.bendsBothWays !== own.bendsBothWays)) return false;
        range = wide;
        return true;
      } catch (error) {
        if (error instanceof ShockfrontError || !model.formula) return false;
        throw error;
      }
    };
    const isFree =
      size > 0 && model.formula && !link.storage && met[0] >= 0 && isWidened(around(16 * size), 1.01);
    if (!isFree && growth === 'margin' && width > 0) isWidened(around(MARGIN * width), 4);
  }
  const gridFlux = gridFluxOn(model, range, overshoots);
  const outline = once(() => {
    const [points] = searchPoints({ ...model, states: defined }, range);
    return [...points, ...(defined[0] < 0 && range[0] > 0 ? [0] : [])]
      .sort((p, q) => p - q)
      .map((u): [number, number] => [u, tolerant(model)(u)])
      .filter(([, f]) => Number.isFinite(f));
  });
  const record = once((): [number[], number[]] => {
    const [ends, turns] = [range, gridFlux.turns].map((states) =>
      states.map((u) => gridFlux.flux.valueAt(u)),
    );
    const least = model.states[0] > -Infinity ? model.states[0] : 0;
    const points = growth === 'none' ? [] : outline();
    const outside = [
      points.filter(([u]) => u >= least && u < range[0]),
      points.filter(([u]) => u > range[1]),
    ];
    return [
      [
        ...range,
        ...ends,
        ...range.map((u, end) => Number(u === defined[end])),
        ...[1, -1].flatMap((sign) => outside.map((part) => Math.max(...part.map(([, f]) => sign * f)))),
        1e-14 * Math.max(...[...ends, ...turns].map(Math.abs)) + 4 * gridFlux.flux.noise,
        ...polygonOf(model, range),
      ],
      [...gridFlux.turns.flatMap((u, k) => [u, turns[k]]), Number.NaN],
    ];
  });
  return { gridFlux, storage: link.storage && storageOn(link.storage, range), met, defined, outline, record };
}

/** The nearest state beyond one end of the range at which f is `flow`. NaN if there is none. */
export function stateWithFlow(
  model: FluxModel,
  { gridFlux, outline, record }: Analysed,
  end: number,
  flow: number,
): number {
  const slack = record()[0][at.SLACK - at.RANGE];
  let near = gridFlux.range[end];
  let miss = model.valueAt(near) - flow;
  const points = outline().filter(([u]) => (end ? u > near : u < near));
  for (const [u, f] of end ? points : points.reverse()) {
    if (Math.abs(f - flow) <= slack / 2) return u;
    if ((f - flow) * miss < 0)
      return findRoot((state) => model.valueAt(state) - flow, near, miss, u, f - flow);
    [near, miss] = [u, f - flow];
  }
  return Number.NaN;
}
