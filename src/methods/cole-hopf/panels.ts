// The data as Chebyshev series, with its potential, for quadrature of high order.
import {
  differentiateSeries,
  fitBetween,
  integrateSeries,
  type Series,
  sumSeries,
} from '../../core/chebyshev';
import { finiteOnly } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { Workspace } from '../../kernels/workspace';
import type { Base, DensityData } from '../../problem/data';
import { samplerOf } from '../../problem/samplers';
import type { Profile } from '../../solution/profile';
import { landmarks } from './landmarks';

export interface HeatPanel {
  readonly from: number;
  readonly to: number;
  /** Series for u0 − reference, and for its integral. */
  readonly state: readonly number[];
  readonly potential: readonly number[];
  /** A bound on |u0'|. */
  readonly steepness: number;
}

/** The extra points at which each series is checked: where no feature can hide, and where one might. */
export const [FEW_PROBES, MANY_PROBES] = [3, 128];

type Piece = Pick<Series, 'range' | 'coefficients'>;

/** `arcs` is a rough fit of the same data. For a function that has no panels, it has found the jumps and spikes. */
export function seriesOfData(
  data: DensityData,
  arcs: Profile,
  tolerance: number,
  workspace: Workspace,
): { pieces: Piece[]; error: number } {
  if (data.kind === 'profile' && data.profile.flux === undefined) {
    const { x, left, right } = data.profile;
    const pieces = Array.from(
      x.subarray(1),
      (to, k): Piece => ({
        range: [x[k], to],
        coefficients: [(left[k + 1] + right[k]) / 2, (left[k + 1] - right[k]) / 2],
      }),
    );
    return { pieces: pieces.filter(({ range }) => range[0] < range[1]), error: 0 };
  }
  const valueAt = finiteOnly(samplerOf(data).valueAt);
  if (data.kind === 'profile')
    return fitBetween('initial', valueAt, [...new Set(data.profile.x)], tolerance, FEW_PROBES);
  const { panels } = data.structure(0, workspace);
  if (panels.length === 0)
    return fitBetween('initial', valueAt, landmarks(arcs, data.domain, 0), tolerance, MANY_PROBES);
  const edges = new Set([data.domain[0], ...panels.flatMap(({ from, to }) => [from, to]), data.domain[1]]);
  return fitBetween('initial', valueAt, [...edges], tolerance, FEW_PROBES);
}

export function massOf({ range, coefficients }: Piece): number {
  return sumSeries(integrateSeries(coefficients, range[1] - range[0]), 1);
}

/** `jumps` gives the point mass, if any, at the start of each piece. */
export function panelsOf(
  pieces: readonly Piece[],
  reference: number,
  jumps: readonly number[] = [],
): HeatPanel[] {
  let mass = 0;
  return pieces.map(({ range: [from, to], coefficients }, k) => {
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

/** Empty pieces between sorted point masses, and the mass at the start of each. */
export function piecesOfMasses(masses: readonly Base[], [a, b]: Interval): [Piece[], number[]] {
  const starts = masses[0].center > a ? [{ center: a, mass: 0 }, ...masses] : masses;
  return [
    starts.map(({ center }, k) => ({ range: [center, starts[k + 1]?.center ?? b], coefficients: [0] })),
    starts.map(({ mass }) => mass),
  ];
}
