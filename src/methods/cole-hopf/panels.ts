// The data as Chebyshev series, with its potential, for quadrature of high order.
import {
  differentiateSeries,
  fitPiecewise,
  integrateSeries,
  type Series,
  sumSeries,
} from '../../core/chebyshev';
import type { Interval } from '../../core/types';
import { type Base, DataNotFinite, type ProfileData } from '../../problem/data';
import { samplerOf } from '../../problem/samplers';
import type { Pieces } from '../../solution/pieces';
import { landmarks } from './landmarks';

export interface Panel {
  readonly from: number;
  readonly to: number;
  /** Series for u0 − reference, and for its integral. */
  readonly state: readonly number[];
  readonly potential: readonly number[];
  /** A bound on |u0'|. */
  readonly steepness: number;
}

type Stretch = Pick<Series, 'range' | 'coefficients'>;

/** A bound on a chopped series' error, as a multiple of its misfit. */
const MISFITS = 16;

/** Series for `f` between each pair of places, within about `tolerance` in L1. */
export function fitBetween(
  name: string,
  f: (x: number) => number,
  places: readonly number[],
  tolerance: number,
  probes: number,
): { pieces: Series[]; error: number } {
  const length = places[places.length - 1] - places[0];
  const errorOf = ({ misfit, range }: Series): number => MISFITS * misfit * (range[1] - range[0]);
  // A narrow piece may be poor, as at a cusp, if it adds next to nothing.
  const isEnough = (series: Series): boolean =>
    errorOf(series) <=
    0.5 * tolerance * Math.max((series.range[1] - series.range[0]) / length, 1e-3 / places.length);
  const pieces = places.slice(1).flatMap((to, k) => {
    // The values at the ends are the limits from inside.
    const inset = Math.min(4 * Number.EPSILON * Math.max(-places[k], to), (to - places[k]) / 4);
    const inside = (x: number): number => f(Math.min(Math.max(x, places[k] + inset), to - inset));
    return fitPiecewise(name, inside, [places[k], to], isEnough, probes).pieces;
  });
  return { pieces, error: pieces.reduce((sum, series) => sum + errorOf(series), 0) };
}

/** `arcs` is a rough fit of the same data, which has found its jumps and spikes. */
export function seriesOfData(
  data: ProfileData,
  arcs: Pieces,
  tolerance: number,
): { pieces: Stretch[]; error: number } {
  if (data.kind === 'pieces' && !data.pieces.flux.isCurved) {
    const { x, left, right } = data.pieces;
    const pieces = Array.from(
      x.subarray(1),
      (to, k): Stretch => ({
        range: [x[k], to],
        coefficients: [(left[k + 1] + right[k]) / 2, (left[k + 1] - right[k]) / 2],
      }),
    );
    return { pieces: pieces.filter(({ range }) => range[0] < range[1]), error: 0 };
  }
  const sampler = samplerOf(data);
  const finiteValue = (x: number): number => {
    const value = sampler.valueAt(x);
    if (!Number.isFinite(value)) throw new DataNotFinite(x, value);
    return value;
  };
  const places = data.kind === 'pieces' ? [...new Set(data.pieces.x)] : landmarks(arcs, data.domain, 0);
  return fitBetween('initial', finiteValue, places, tolerance, data.kind === 'pieces' ? 3 : 128);
}

export function massOf({ range, coefficients }: Stretch): number {
  return sumSeries(integrateSeries(coefficients, range[1] - range[0]), 1);
}

/** `jumps` gives the point mass, if any, at the start of each stretch. */
export function panelsOf(
  stretches: readonly Stretch[],
  reference: number,
  jumps: readonly number[] = [],
): Panel[] {
  let mass = 0;
  return stretches.map(({ range: [from, to], coefficients }, k) => {
    const state = coefficients.with(0, coefficients[0] - reference);
    const potential = integrateSeries(state, to - from);
    potential[0] += mass + (jumps[k] ?? 0);
    mass = sumSeries(potential, 1);
    return {
      from,
      to,
      state,
      potential,
      steepness: differentiateSeries(state, to - from).reduce((sum, term) => sum + Math.abs(term), 0),
    };
  });
}

/** Empty stretches between sorted point masses, and the mass at the start of each. */
export function stretchesOfMasses(masses: readonly Base[], [a, b]: Interval): [Stretch[], number[]] {
  const starts = masses[0].center > a ? [{ center: a, mass: 0 }, ...masses] : masses;
  return [
    starts.map(({ center }, k) => ({ range: [center, starts[k + 1]?.center ?? b], coefficients: [0] })),
    starts.map(({ mass }) => mass),
  ];
}
