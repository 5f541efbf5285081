// A JS function cannot be called from a kernel's inner loop, so it is tabulated once.

import { fitPiecewise, fitSeries, isResolved, type Series } from '../core/chebyshev';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { input, lookUp } from '../formula/expression';
import { differentiateTable, seriesTable } from '../formula/table';
import { Flux } from './flux';
import { ALL_STATES, type FluxModel, fluxNotFinite } from './model';

type Callback = (u: number) => number;

/** How much differentiating a series magnifies its noise, over a range of width 1. */
const MAGNIFICATION = 256;

function finite(f: Callback): Callback {
  return (u) => {
    const value = f(u);
    if (!Number.isFinite(value)) throw fluxNotFinite(u, value);
    return value;
  };
}

/** One series on a range that reaches outside the data's, where the function may throw or be NaN. */
function trySeries(f: Callback, range: Interval): Series | undefined {
  try {
    const series = fitSeries(f, range, 8);
    return isResolved(series) ? series : undefined;
  } catch {
    return undefined;
  }
}

/** Over a narrow range, round-off in f swamps its curvature. A wider one gives a far better f'. */
function widen(f: Callback, range: Interval): Interval {
  let series = trySeries(f, range);
  let best = range;
  for (let round = 0; series !== undefined && round < 12; round++) {
    if (
      series.coefficients
        .slice(2)
        .some((coefficient) => Math.abs(coefficient) > 1e-4 * (series as Series).size)
    )
      break;
    const [low, high] = best;
    const step = 4 * (high - low);
    series =
      trySeries(f, [low - step, high + step]) ??
      trySeries(f, [low, high + step]) ??
      trySeries(f, [low - step, high]);
    best = series?.range ?? best;
  }
  return best;
}

function checkDerivative(given: Flux, range: Interval): void {
  const cells = 64;
  const width = (range[1] - range[0]) / cells;
  for (let cell = 0; cell < cells; cell++) {
    const low = range[0] + cell * width;
    const speeds = [low, low + width / 2, low + width].map((u) => given.speedAt(u));
    const simpson = (speeds[0] + 4 * speeds[1] + speeds[2]) / 6;
    const slope = (given.valueAt(low + width) - given.valueAt(low)) / width;
    const doubt =
      Math.max(...speeds) - Math.min(...speeds) + 1e-6 * Math.abs(slope) + (8 * given.noise) / width;
    if (Math.abs(slope - simpson) > doubt) {
      throw new ShockfrontError(
        'invalid-input',
        `flux.derivative is ${brief(simpson)} near u = ${brief(low + width / 2)}, but the slope of flux.f there is ${brief(slope)}. Correct it, or give f alone.`,
      );
    }
  }
}

function tabulate(f: Callback, derivative: Callback | undefined, range: Interval): Flux {
  const widened = widen(f, range);
  const fit = fitPiecewise('flux', f, widened);
  const table = seriesTable(fit.pieces);
  const slopes = derivative
    ? seriesTable(fitPiecewise('flux.derivative', derivative, range).pieces)
    : differentiateTable(table);
  const flux = new Flux({
    f: lookUp(table, input(0)),
    speed: lookUp(slopes, input(0)),
    noise: fit.noise,
    speedNoise: (MAGNIFICATION * fit.noise) / (widened[1] - widened[0]),
  });
  if (derivative) checkDerivative(flux, range);

  const [{ coefficients, range: fitted }] = fit.pieces;
  if (fit.pieces.length > 1 || coefficients.length > 3) return flux;
  const center = range[0] <= 0 && range[1] >= 0 ? 0 : (range[0] + range[1]) / 2;
  return Flux.quadratic(
    center,
    f(center),
    flux.speedAt(center),
    (16 * (coefficients[2] ?? 0)) / (fitted[1] - fitted[0]) ** 2,
  );
}

export function functionModel(f: Callback, derivative?: Callback): FluxModel {
  return {
    states: ALL_STATES,
    valueAt: f,
    on: (range) => tabulate(finite(f), derivative && finite(derivative), range),
  };
}
