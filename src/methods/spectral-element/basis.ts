// The polynomials of one element: Legendre series, their values at Lobatto's nodes, and the projection of a function onto them.
import { joined } from '../../core/arrays';
import { once } from '../../core/once';
import { gaussRule } from '../../core/quadrature';

export interface Element {
  readonly from: number;
  readonly to: number;
  readonly series: number[];
  /** In L1: how far it lies from the function that it was projected from. */
  readonly misfit: number;
}

const MOST_DEGREE = 12;
/** It gives the mass of the data's polynomial pieces exactly, and an element's moments too. */
const gauss = once(() => gaussRule(MOST_DEGREE));
const legendres = new Float64Array(MOST_DEGREE + 1);

/** P₀ to P_degree at z, in one shared array. */
function legendre(degree: number, z: number): Float64Array {
  legendres[0] = 1;
  legendres[1] = z;
  for (let k = 1; k < degree; k++)
    legendres[k + 1] = ((2 * k + 1) * z * legendres[k] - k * legendres[k - 1]) / (k + 1);
  return legendres;
}

export function dot(short: ArrayLike<number>, long: ArrayLike<number>, offset: number = 0): number {
  let sum = 0;
  for (let k = 0; k < short.length; k++) sum += short[k] * long[offset + k];
  return sum;
}

export function valueIn({ from, to, series }: Element, x: number): number {
  return dot(series, legendre(series.length - 1, (x - from - (to - x)) / (to - from)));
}

export interface Basis {
  readonly degree: number;
  /** As assembly/scalar/elements.ts describes it. */
  readonly rule: Float64Array;
  /** The matrices from an element's series to its values at the nodes, and back. */
  readonly toValues: readonly number[][];
  readonly toSeries: readonly number[][];
}

export function lobattoBasis(degree: number): Basis {
  const toValues = Array.from({ length: degree + 1 }, (_, i) => {
    // Newton's method for the roots of (1 − z²) P'.
    let z = -Math.cos((Math.PI * i) / degree);
    for (let round = 0; round < 8; round++)
      z -= (z - legendre(degree, z)[degree - 1] / legendres[degree]) / (degree + 1);
    return [...legendre(degree, z)];
  });
  const corner = degree * (degree + 1);
  const weights = toValues.map((at) => 1 / (corner * at[degree] ** 2));
  const slopes = toValues.map((at, j) =>
    toValues.map((of, i) =>
      i !== j ? (2 * at[degree]) / (of[degree] * (at[1] - of[1])) : j % degree ? 0 : (at[1] * corner) / 2,
    ),
  );
  const stiffness = slopes.map((_, i) =>
    weights.map((_, j) =>
      dot(
        weights,
        slopes.map((row) => row[i] * row[j]),
      ),
    ),
  );
  const toSeries = weights.map((_, k) =>
    toValues.map((at, i) => (k < degree ? 2 * k + 1 : k) * weights[i] * at[k]),
  );
  const rule = joined(weights, ...slopes, toSeries[degree], ...stiffness);
  return { degree, rule, toValues, toSeries };
}

/**
 * The element with the function's two end values and its first degree − 1 moments. So neighbours stay joined, the mass is kept,
 * and what is lost is a ripple that diffusion soon damps. The function is smooth between the `cuts`, which include both ends.
 */
export function project(degree: number, valueAt: (x: number) => number, cuts: readonly number[]): Element {
  const [from, to] = [cuts[0], cuts[cuts.length - 1]];
  const { places, weights } = gauss();
  const start = valueAt(from);
  const series = new Array<number>(degree + 1).fill(0);
  const samples: [z: number, share: number, rise: number][] = [];
  for (let cut = 1; cut < cuts.length; cut++)
    places.forEach((place, i) => {
      const width = cuts[cut] - cuts[cut - 1];
      const rise = valueAt(cuts[cut - 1] + place * width) - start;
      const share = (weights[i] * width) / (to - from);
      const z = (2 * (cuts[cut - 1] - from + place * width)) / (to - from) - 1;
      legendre(degree, z);
      for (let k = 0; k < degree - 1; k++) series[k] += (2 * k + 1) * share * rise * legendres[k];
      samples.push([z, share, rise]);
    });
  // The degree is even, so the last two terms make up the even and the odd part of what the ends lack.
  const [left, right] = [
    -dot(series, legendre(degree, -1)),
    valueAt(to) - start - dot(series, legendre(degree, 1)),
  ];
  series[degree - 1] = (right - left) / 2;
  series[degree] = (right + left) / 2;
  let misfit = 0;
  for (const sample of samples)
    misfit += sample[1] * Math.abs(dot(series, legendre(degree, sample[0])) - sample[2]);
  series[0] += start;
  return { from, to, series, misfit: misfit * (to - from) };
}
