// Fits a function with piecewise Chebyshev series, to round-off or to the function's own noise.
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { brief } from '../core/text';
import type { Interval } from '../core/types';

const DEGREE = 15;
const COSINES = Array.from({ length: 2 * DEGREE }, (_, k) => Math.cos((Math.PI * k) / DEGREE));
/** The misfit, relative to the function's size, that counts as round-off. */
const ROUND_OFF = 8 * Number.EPSILON;
/** The largest misfit, relative to the function's size, that may be put down to its own noise. */
const NOISE = 1e-6;

export interface Series {
  readonly range: Interval;
  readonly coefficients: number[];
  readonly misfit: number;
  /** The largest magnitude seen. */
  readonly size: number;
}

/** One series, checked at `probes` other points so that it cannot miss a feature between its own. */
export function fitSeries(f: (u: number) => number, range: Interval, probes: number): Series {
  const [low, high] = range;
  const at = (z: number): number => f(z === 1 ? high : z === -1 ? low : low + ((1 + z) / 2) * (high - low));
  const values = COSINES.slice(0, DEGREE + 1).map(at);
  const weight = (k: number): number => (k === 0 || k === DEGREE ? 0.5 : 1);
  // Taking out a value keeps a large offset from leaking into every coefficient.
  const offset = values[DEGREE >> 1];
  const coefficients = values.map((_, k) => {
    let sum = 0;
    for (let j = 0; j <= DEGREE; j++)
      sum += weight(j) * (values[j] - offset) * COSINES[(j * k) % (2 * DEGREE)];
    return (2 * weight(k) * sum) / DEGREE;
  });
  let misfit = Math.max(...coefficients.slice(-3).map(Math.abs));
  for (let probe = 0; probe < probes; probe++) {
    const z = (2 * (probe + 0.3819660112501051)) / probes - 1;
    const angle = Math.acos(z);
    const fitted = coefficients.reduce((sum, coefficient, k) => sum + coefficient * Math.cos(k * angle), 0);
    misfit = Math.max(misfit, Math.abs(at(z) - offset - fitted) / 4);
  }
  coefficients[0] += offset;
  return { range, coefficients, misfit, size: Math.max(...values.map(Math.abs)) };
}

export function isResolved(series: Series, size: number = series.size): boolean {
  return series.misfit <= ROUND_OFF * size;
}

/** Drops the last coefficients where they are only noise, which a derivative would magnify. */
export function chop(series: Series): Series {
  const noise = Math.max(Number.EPSILON * series.size, 2 * series.misfit);
  const last = series.coefficients.findLastIndex((coefficient) => Math.abs(coefficient) > noise);
  return { ...series, coefficients: series.coefficients.slice(0, Math.max(1, last + 1)) };
}

export interface Fit {
  readonly pieces: Series[];
  /** The absolute error, apart from any pieces that close in on a jump. */
  readonly noise: number;
}

export function fitPiecewise(name: string, f: (u: number) => number, range: Interval): Fit {
  const span = range[1] - range[0];
  const fitPart = (low: number, high: number): Series =>
    fitSeries(f, [low, high], Math.max(3, Math.round((128 * (high - low)) / span)));
  const whole = fitPart(...range);
  const narrowest = Math.max(2 ** -44 * span, 1024 * Number.EPSILON * Math.max(-range[0], range[1]));
  const pieces: Series[] = [];
  let noise = ROUND_OFF * whole.size;
  for (const pending = [whole]; pending.length > 0; ) {
    const series = pending.pop() as Series;
    const [low, high] = series.range;
    if (isResolved(series, whole.size) || high - low < narrowest) {
      pieces.push(chop(series));
      continue;
    }
    const halves = [fitPart((low + high) / 2, high), fitPart(low, (low + high) / 2)];
    // A singularity spoils one half. Noise spoils both, and halving does not help.
    if (series.misfit <= NOISE * whole.size && halves.every(({ misfit }) => misfit > series.misfit / 4)) {
      pieces.push(chop(series));
      noise = Math.max(noise, 4 * series.misfit);
    } else pending.push(...halves);
    if (pieces.length > LIMITS.fluxTablePieces) {
      throw new ShockfrontError(
        'limit-exceeded',
        `${name} is too rough near u = ${brief(low)} to be tabulated in ${LIMITS.fluxTablePieces} pieces. Give it as a formula or as a table { u, f }.`,
      );
    }
  }
  return { pieces, noise };
}
