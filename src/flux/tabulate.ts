// A JS function cannot be called from a kernel's inner loop, so it is tabulated once.

import { bracketJump, simplest } from '../core/brackets';
import { type Fit, fitPiecewise, fitSeries, isResolved, type Series, sharpen } from '../core/chebyshev';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { input, lookUp } from '../formula/expression';
import { differentiateTable, seriesTable } from '../formula/table';
import { FluxAnalysis } from './analysis';
import { Flux } from './flux';
import { ALL_STATES, FluxJumps, type FluxModel, fluxNotFinite, remembering } from './model';

type Callback = (u: number) => number;

/** How much differentiating a series magnifies its noise, over a range of width 1. */
const MAGNIFICATION = 256;
/** A piece narrower than this fraction of the range has closed in on a singular place. */
const KINK_WIDTH = 1e-8;

/** A table of up to this many pieces is of a smooth flux, and is worth sharpening. */
const FEW_PIECES = 8;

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
    const roundOff =
      Math.max(...speeds) - Math.min(...speeds) + 1e-6 * Math.abs(slope) + (8 * given.noise) / width;
    if (Math.abs(slope - simpson) > roundOff) {
      throw new ShockfrontError(
        'invalid-input',
        `flux.derivative is ${brief(simpson)} near u = ${brief(low + width / 2)}, but the slope of flux.f there is ${brief(slope)}. Correct it, or give f alone.`,
      );
    }
  }
}

/** Where a piece has closed in on a kink: the meeting of the tangents on its two sides. Throws at a jump. */
function kinkIn(f: Callback, [from, to]: Interval, range: Interval, size: number): number {
  const rise = f(to) - f(from);
  const jump = bracketJump(f, [from, to], range);
  if (jump && Math.abs(f(jump[1]) - f(jump[0])) > Math.max(Math.abs(rise) / 2, 1e-9 * size))
    throw new FluxJumps(simplest(...jump));
  const step = Math.min(1e-7 * (range[1] - range[0]), from - range[0], range[1] - to);
  const [before, after] = [(f(from) - f(from - step)) / step, (f(to + step) - f(to)) / step];
  const meeting = from + (rise - after * (to - from)) / (before - after);
  return meeting >= from && meeting <= to ? meeting : simplest(from, to);
}

/** Halving leaves ever narrower pieces, with ever noisier slopes, around a kink. One cut there does better. */
function fitAcrossKinks(f: Callback, range: Interval): Fit {
  const fitParts = (cuts: readonly number[]): Fit => {
    const edges = [range[0], ...cuts, range[1]];
    const parts = edges.slice(1).map((edge, k) => fitPiecewise('flux', f, [edges[k], edge]));
    return {
      pieces: parts.flatMap(({ pieces }) => pieces),
      noise: Math.max(...parts.map(({ noise }) => noise)),
    };
  };
  const first = fitParts([]);
  const widths = first.pieces.map(({ range: [from, to] }) => to - from);
  const size = Math.max(...first.pieces.map((piece) => piece.size));
  const isNarrowest = (k: number): boolean =>
    widths[k] < KINK_WIDTH * (range[1] - range[0]) &&
    widths[k] < 0.75 * widths[k - 1] &&
    widths[k] < 1.5 * widths[k + 1] &&
    k + 2 < widths.length;
  // The last halving left two pieces of one width, and the kink may be in either.
  const kinks = first.pieces.flatMap(({ range: [from, to] }, k) =>
    isNarrowest(k)
      ? [kinkIn(f, [from, widths[k + 1] < 1.5 * widths[k] ? first.pieces[k + 1].range[1] : to], range, size)]
      : [],
  );
  // A singularity at an end of the range needs no cut.
  const inner = kinks.filter((u) => u > range[0] && u < range[1]);
  return inner.length > 0 ? fitParts(inner) : first;
}

function fitDerivative(derivative: Callback, range: Interval): Series[] | undefined {
  if (range.some((u) => Math.abs(derivative(u)) === Infinity)) return undefined;
  return fitPiecewise('flux.derivative', finite(derivative), range).pieces;
}

function tabulate(f: Callback, derivative: Callback | undefined, range: Interval): Flux {
  const widened = widen(f, range);
  const fit = fitAcrossKinks(f, widened);
  const isSmooth =
    fit.pieces.length <= FEW_PIECES &&
    fit.pieces.every((piece) => piece.coefficients.length > 3 && isResolved(piece));
  const sharp = isSmooth ? fit.pieces.map((piece) => sharpen(f, piece)) : undefined;
  const table = seriesTable(sharp ?? fit.pieces);
  const width = widened[1] - widened[0];
  const withSlopes = (slopes: Float64Array): Flux =>
    new Flux({
      f: lookUp(table, input(0)),
      speed: lookUp(slopes, input(0)),
      noise: fit.noise,
      speedNoise: (MAGNIFICATION * fit.noise) / width,
      meanSpeedNoise: sharp && sharp.reduce((sum, { variation }) => sum + variation, 0) / width,
    });
  const given = derivative && fitDerivative(derivative, range);
  if (given) checkDerivative(withSlopes(seriesTable(given)), range);
  // A derivative that jumps, or is infinite, cannot be fitted as sharply as f can.
  const isSharp = given?.every(({ range: [from, to] }) => to - from > KINK_WIDTH * (range[1] - range[0]));
  const flux = withSlopes(given && isSharp ? seriesTable(given) : differentiateTable(table));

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
    isQuadratic: false,
    valueAt: f,
    on: remembering(
      (range) =>
        new FluxAnalysis(new Flux({ ...tabulate(finite(f), derivative, range), isSampled: true }), range),
    ),
  };
}
