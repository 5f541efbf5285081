// Von Neumann analysis of a linear scheme for u_t + a u_x = 0. All of it follows from the stencil.
import { uniformEdges } from '../core/arrays';
import { checkArray, checkChoice, checkCount, checkFields, checkFinite, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Stability } from '../core/reports';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { formulaSampler } from '../problem/samplers';

const UPWIND = ['max(c, 0)', '1 - abs(c)', 'max(-c, 0)'];
const LAX_WENDROFF = ['c*(c + 1)/2', '1 - c^2', 'c*(c - 1)/2'];

/** The weights of U[j − 1], U[j] and U[j + 1] in the next U[j], where c = aΔt/Δx. */
export const STENCILS: Readonly<Record<string, readonly string[]>> = {
  central: ['c/2', '1', '-c/2'],
  'left-upwind': ['c', '1 - c', '0'],
  'right-upwind': ['0', '1 + c', '-c'],
  upwind: UPWIND,
  'upwind-nonconservative': UPWIND,
  godunov: UPWIND,
  'lax-friedrichs': ['(1 + c)/2', '0', '(1 - c)/2'],
  'lax-wendroff': LAX_WENDROFF,
  richtmyer: LAX_WENDROFF,
  maccormack: LAX_WENDROFF,
};

const MOST_WEIGHTS = 33;
const HIGHEST_DERIVATIVE = 5;
const ROUND_OFF = 64 * Number.EPSILON;
/** The samples for each unit of the CFL number, and over the wave numbers from 0 to π. */
const [CFL_SAMPLES, ANGLES] = [64, uniformEdges(0, Math.PI, 256)];

function readStencil(scheme: unknown): (cfl: number) => number[] {
  const formulas =
    typeof scheme === 'string'
      ? STENCILS[checkChoice('linear scheme', scheme, Object.keys(STENCILS))]
      : Array.from(checkArray('scheme', scheme, 'a name, or a list of formulas in c'), String);
  if (formulas.length % 2 === 0 || formulas.length > MOST_WEIGHTS)
    throw invalid(
      'The number of weights',
      `odd and at most ${MOST_WEIGHTS}, with that of U[j] in the middle`,
      formulas.length,
    );
  const weights = formulas.map((formula, k) =>
    formulaSampler(
      parseFormula(formula, { name: `weight ${k + 1}`, variables: ['c'], parameters: new Parameters() }),
    ),
  );
  return (cfl) => weights.map((weight) => weight.valueAt(cfl) + 0);
}

/** The factor by which one step multiplies exp(ijθ). */
function factorOf(weights: readonly number[], angle: number): [real: number, imaginary: number] {
  const reach = weights.length >> 1;
  const sum = (wave: (phase: number) => number): number =>
    weights.reduce((total, weight, k) => total + weight * wave((k - reach) * angle), 0);
  return [sum(Math.cos), sum(Math.sin)];
}

/** The Taylor coefficients of log Σ w_j exp(jz), which are the stencil's cumulants over m!. Index 0 holds Σ w_j. */
function logSeries(weights: readonly number[]): number[] {
  const reach = weights.length >> 1;
  const [series, logs]: number[][] = [[], []];
  for (let m = 0, factorial = 1; m <= HIGHEST_DERIVATIVE + reach; factorial *= ++m) {
    series.push(weights.reduce((sum, weight, k) => sum + weight * (k - reach) ** m, 0) / factorial);
    logs.push(logs.reduce((rest, term, k) => rest - (k * term * series[m - k]) / m, series[m]));
  }
  return logs;
}

function isStable(weights: readonly number[]): boolean {
  // The longest waves grow too slowly for the samples to show it.
  return (
    logSeries(weights)[2] >= -ROUND_OFF &&
    ANGLES.every((angle) => Math.hypot(...factorOf(weights, angle)) <= 1 + ROUND_OFF)
  );
}

/** No explicit scheme is stable beyond its own reach (Courant, Friedrichs and Lewy). */
function stableRanges(weightsAt: (cfl: number) => number[], reach: number): Interval[] {
  const holds = (cfl: number): boolean => isStable(weightsAt(cfl));
  const samples = uniformEdges(-reach - 1, reach + 1, 2 * (reach + 1) * CFL_SAMPLES);
  const verdicts = Array.from(samples, holds);
  const ends = verdicts.flatMap((verdict, k) => {
    if (k === 0 || verdict === verdicts[k - 1]) return [];
    let [low, high] = [samples[k - 1], samples[k]];
    for (let round = 0; round < 24; round++) {
      if (holds((low + high) / 2) === verdict) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    return [Number(low.toFixed(6)) + 0];
  });
  return ends.flatMap((from, k): Interval[] =>
    k % 2 === 0 && ends[k + 1] - from > 1e-3 ? [[from, ends[k + 1]]] : [],
  );
}

function modesOf(weights: readonly number[], cfl: number, count: number): Stability['modes'] {
  // The phase is followed in small steps, since it may pass ±π.
  const steps = Math.ceil(64 / count);
  let phase = 0;
  return Array.from({ length: count + 1 }, (_, k) => {
    const angle = (Math.PI * k) / count;
    for (let step = steps - 1; k > 0 && step >= 0; step--) {
      const [real, imaginary] = factorOf(weights, angle - (Math.PI * step) / (count * steps));
      const turn = Math.atan2(imaginary, real) - phase;
      if (Math.hypot(real, imaginary) > ROUND_OFF)
        phase += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
    }
    const factor = factorOf(weights, angle);
    const amplification = Math.hypot(...factor);
    return {
      angle,
      factor,
      spectrum: [factor[0] - 1, factor[1]],
      amplification,
      dissipation: 1 - amplification,
      phaseError: k === 0 ? 0 : -phase / (cfl * angle) - 1,
    };
  });
}

/**
 * The stability, dissipation and dispersion of a linear scheme for u_t + a u_x = 0. `scheme` is a name, or the weights of
 * U[j − k] to U[j + k] as formulas in the CFL number `c`. `cfl` is 0.8 by default, and `modes`, the steps in wave number, 64.
 *
 * @example
 * stability('lax-wendroff', { cfl: 0.5 }).modifiedEquation;
 */
export function stability(
  scheme: string | readonly (string | number)[],
  options: { readonly cfl?: number; readonly modes?: number } = {},
): Stability {
  const fields = checkFields('options', options, ['cfl', 'modes']);
  const cfl = checkFinite('cfl', fields.cfl ?? 0.8);
  if (cfl === 0) throw invalid('cfl', 'other than 0', cfl);
  const weightsAt = readStencil(scheme);
  const weights = weightsAt(cfl);
  const [total, drift, ...terms] = logSeries(weights);
  const slack = ROUND_OFF * weights.length ** 2 * weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  if (!(Math.abs(total - 1) <= slack && Math.abs(drift + cfl) <= slack)) {
    throw new ShockfrontError(
      'invalid-input',
      `The stencil does not approximate u_t + a u_x = 0: at c = ${cfl} its weights sum to ${brief(total)} and move a wave by ${brief(-drift)} cells. They must sum to 1, and move it by c.`,
    );
  }
  const coefficients = terms.map((term) => (Math.abs(term) <= slack ? 0 : term / cfl));
  return {
    scheme: typeof scheme === 'string' ? scheme : scheme.join(', '),
    cfl,
    weights,
    isStable: isStable(weights),
    stableCfl: stableRanges(weightsAt, weights.length >> 1),
    order: coefficients.findIndex(Boolean) + 1 || Infinity,
    modifiedEquation: coefficients.map((coefficient, k) => ({ derivative: k + 2, coefficient })),
    modes: modesOf(weights, cfl, checkCount('modes', fields.modes ?? 64)),
  };
}
