// Fits a function with piecewise Chebyshev series, to round-off or to the function's own noise.
import { ShockfrontError } from './errors';
import { LIMITS } from './limits';
import { brief } from './text';
import type { Interval } from './types';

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

/** Clenshaw's recurrence, for −1 ≤ z ≤ 1. */
export function sumSeries(coefficients: ArrayLike<number>, z: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const current = coefficients[k] - afterNext + 2 * z * next;
    afterNext = next;
    next = current;
  }
  return coefficients[0] - afterNext + z * next;
}

/** The series' derivative, where its range has this width. */
export function differentiateSeries(coefficients: ArrayLike<number>, width: number): number[] {
  const slopes = new Array<number>(coefficients.length + 1).fill(0);
  for (let k = coefficients.length - 1; k > 0; k--)
    slopes[k - 1] = slopes[k + 1] + (4 * k * coefficients[k]) / width;
  slopes[0] /= 2;
  return slopes.slice(0, Math.max(1, coefficients.length - 1));
}

/** The series' integral from the start of its range, which has this width. */
export function integrateSeries(coefficients: readonly number[], width: number): number[] {
  const term = (k: number): number => (k === 0 ? 2 : 1) * (coefficients[k] ?? 0);
  const integral = [0, ...coefficients.map((_, k) => ((term(k) - term(k + 2)) * width) / (4 * (k + 1)))];
  integral[0] = -sumSeries(integral, -1);
  return integral;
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
    const fitted = sumSeries(coefficients, z);
    misfit = Math.max(misfit, Math.abs(at(z) - offset - fitted) / 4);
  }
  coefficients[0] += offset;
  return { range, coefficients, misfit, size: Math.max(...values.map(Math.abs)) };
}

export function isResolved(series: Series, size: number = series.size): boolean {
  return series.misfit <= ROUND_OFF * size;
}

/** Drops the last coefficients where they are only noise, which a derivative would magnify. */
function chop(series: Series): Series {
  const noise = Math.max(Number.EPSILON * series.size, 2 * series.misfit);
  const last = series.coefficients.findLastIndex((coefficient) => Math.abs(coefficient) > noise);
  return { ...series, coefficients: series.coefficients.slice(0, Math.max(1, last + 1)) };
}

/** The samples of a sharpened series, the most terms that it keeps, and those after them that measure the noise. */
const [SHARP_SAMPLES, SHARP_TERMS, NOISE_TERMS] = [256, 20, 12];

/**
 * A resolved series again, by least squares through many more samples, which averages their round-off down. Its derivative gains
 * a digit. `variation` is about that of its error over its range.
 */
export function sharpen(f: (u: number) => number, series: Series): Series & { readonly variation: number } {
  const {
    range: [low, high],
    coefficients: rough,
  } = series;
  const changing = rough.with(0, 0);
  const sums = new Array<number>(SHARP_TERMS + NOISE_TERMS).fill(0);
  for (let j = 0; j < SHARP_SAMPLES; j++) {
    const u = low + ((1 + Math.cos((Math.PI * (j + 0.5)) / SHARP_SAMPLES)) / 2) * (high - low);
    const z = (u - low - (high - u)) / (high - low);
    // Only what the series misses is transformed, so the sums add no round-off of their own.
    const miss = f(u) - rough[0] - sumSeries(changing, z);
    for (let k = 0, current = 1, previous = z; k < sums.length; k++) {
      sums[k] += ((k === 0 ? 1 : 2) * miss * current) / SHARP_SAMPLES;
      [current, previous] = [2 * z * current - previous, current];
    }
  }
  const noise = Math.hypot(...sums.slice(SHARP_TERMS)) / Math.sqrt(NOISE_TERMS);
  const all = sums.slice(0, SHARP_TERMS).map((sum, k) => sum + (rough[k] ?? 0));
  const terms = Math.max(1, all.findLastIndex((coefficient) => Math.abs(coefficient) > 5 * noise) + 1);
  // Tₖ varies by 2k. The kept terms' errors add in squares, and the first that is dropped may be five times as large.
  return {
    ...series,
    coefficients: all.slice(0, terms),
    variation: 2 * noise * terms * (Math.sqrt(terms / 3) + 5),
  };
}

export interface Fit {
  readonly pieces: Series[];
  /** The absolute error, apart from any pieces that close in on a jump. */
  readonly noise: number;
}

export function fitPiecewise(
  name: string,
  f: (u: number) => number,
  range: Interval,
  probes: number = 128,
): Fit {
  const span = range[1] - range[0];
  const fitPart = (low: number, high: number): Series =>
    fitSeries(f, [low, high], Math.max(3, Math.round((probes * (high - low)) / span)));
  const whole = fitPart(...range);
  const narrowest = Math.max(2 ** -44 * span, 1024 * Number.EPSILON * Math.max(-range[0], range[1]));
  const pieces: Series[] = [];
  let noise = ROUND_OFF * whole.size;
  for (const pending = [whole]; pending.length > 0; ) {
    const series = pending.pop() as Series;
    const [low, high] = series.range;
    const isGood = isResolved(series, whole.size);
    if (isGood || high - low < narrowest) {
      // At a singularity a chord is as good as a series, and it keeps the values at its ends.
      pieces.push(
        isGood ? chop(series) : { ...series, coefficients: [(f(high) + f(low)) / 2, (f(high) - f(low)) / 2] },
      );
      continue;
    }
    const halves = [fitPart((low + high) / 2, high), fitPart(low, (low + high) / 2)];
    // A singularity spoils one half. Noise spoils both, and halving does not help.
    if (series.misfit <= NOISE * whole.size && halves.every(({ misfit }) => misfit > series.misfit / 4)) {
      pieces.push(chop(series));
      noise = Math.max(noise, 4 * series.misfit);
    } else pending.push(...halves);
    if (pieces.length > LIMITS.tablePieces) {
      throw new ShockfrontError(
        'limit-exceeded',
        `${name} is too rough near ${brief(low)} to be tabulated in ${LIMITS.tablePieces} pieces. Smooth it, or give it in another form.`,
      );
    }
  }
  return { pieces, noise };
}

/** A function that is smooth only inside a range: its values at the two ends become its limits from inside. */
export function fromInside(f: (x: number) => number, [from, to]: Interval): (x: number) => number {
  const inset = Math.min(4 * Number.EPSILON * Math.max(-from, to), (to - from) / 4);
  return (x) => f(Math.min(Math.max(x, from + inset), to - inset));
}

/** A bound on a chopped series' error, as a multiple of its misfit. */
export const MISFITS = 16;
