// An increasing function as an expression. Unlike `fitPiecewise`, it keeps the digits of small values, on which the speed
// of a wave depends where a storage is steep.
import { Op } from '../../assembly/scalar/operations';
import { fitSeries, isResolved, type Series } from '../core/chebyshev';
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { apply, type Expression, input, less, lookUp, select } from '../formula/expression';
import { seriesTable } from '../formula/table';

/** A piece is a chord once it is these shares of the two scales. The second allows for a function that is steps of round-off. */
const [NARROW, LOW] = [1e-17, 1e-15];
/** The most by which values may differ on one series, as a factor. */
const SPREAD = 4;
/** A misfit below this share of the scale that halving does not shrink is the function's own noise. */
const NOISE = 1e-13;

/** It is level beyond the `edges`, and smooth between them, and any zero is at one. `scales` are those of the argument and the value. */
export function increasingTable(
  name: string,
  g: (w: number) => number,
  edges: readonly number[],
  scales: Interval,
): Expression {
  const pieces: Pick<Series, 'range' | 'coefficients'>[] = [];
  const cover = (from: number, low: number, to: number, high: number, before: number): void => {
    if (pieces.length > LIMITS.tablePieces + edges.length)
      throw new ShockfrontError(
        'limit-exceeded',
        `${name} is too rough near ${brief(low)} to be inverted. Smooth it.`,
      );
    const [range, far] = [[from, to] as const, Math.max(-from, to)];
    if (
      to - from <= 64 * Number.EPSILON * far + 1e-300 ||
      (to - from <= NARROW * scales[0] && high - low <= LOW * scales[1])
    )
      return void pieces.push({ range, coefficients: [(high + low) / 2, (high - low) / 2] });
    const series = Math.max(-low, high) <= SPREAD * Math.max(low, -high) ? fitSeries(g, range, 3) : undefined;
    const misfit = series?.misfit ?? Infinity;
    if (
      series &&
      (isResolved(series, series.size + (far * (high - low)) / (to - from)) ||
        (misfit > before / 4 && misfit <= NOISE * scales[1]))
    )
      return void pieces.push(series);
    const middle = (from + to) / 2;
    const value = g(middle);
    cover(from, low, middle, value, misfit);
    cover(middle, value, to, high, misfit);
  };
  const [places, w] = [[...new Set(edges)].sort((p, q) => p - q), input(0)];
  const [values, last] = [places.map(g), places.length - 1];
  for (let k = 0; k < last; k++) cover(places[k], values[k], places[k + 1], values[k + 1], Infinity);
  const inside = apply(Op.Min, apply(Op.Max, lookUp(seriesTable(pieces), w), values[0]), values[last]);
  return select(less(places[0], w), select(less(w, places[last]), inside, values[last]), values[0]);
}
