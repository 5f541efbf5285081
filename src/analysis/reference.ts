// The exact answer, made far finer than the errors that are measured against it.

import { Budget, roundedUp, Unreachable } from '../approximation/budget';
import { roundOffIn } from '../approximation/error';
import { centresOf, uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Interval, Warning } from '../core/types';
import { readRequest, solveRequest } from '../evolution/run';
import { solve } from '../evolution/solve';
import { METHODS } from '../methods/registry';
import { TooMuchWork } from '../plan/plan';
import { valueNear } from '../problem/places';
import { readProblem } from '../problem/read-problem';
import { samplerOf } from '../problem/samplers';
import { linksOf, type Setup } from '../problem/setup';
import type { Options, Problem } from '../problem/types';
import { type Solution, stateOf } from '../solution/solution';

export interface Reference {
  readonly solution: Solution;
  readonly error: number;
  /** The L1 error that double precision alone may leave in any answer to this problem. */
  readonly roundOff: number;
  /** Whether its own error is no more than that. */
  readonly isExact: boolean;
  readonly warnings: Warning[];
}

/** The reference's error over the least error measured: what is aimed at, what is taken where it is cheap, and what earns a warning. */
const [AIM, CHEAP_AIM, DOUBTFUL] = [1e-3, 1e-6, 0.02];
/** The least tolerance that each method meets in a second or so, relative to the window's length and the range. */
const QUICK: Readonly<Record<string, number>> = { spectral: 1e-14, 'lax-hopf': 1e-12, 'cole-hopf': 1e-11 };
const QUICK_TRACKING = 1e-9;
/** Half of the tolerance below which 'auto' looks for an answer to round-off, relative to the domain's length and the range. */
const TIGHT = 5e-9;
/** The tolerance of a first answer where the default is out of reach, relative to the window's length and the range. */
const LOOSE = 1e-4;
/** A method's own allowance for round-off is cautious, by up to this factor. */
const ESTIMATES_MARGIN = 4;

const errorOf = (solution: Solution): number => solution.errorEstimate as number;

export function rangeOf(solution: Solution): Interval {
  return stateOf(solution).profile.range;
}

/** The fastest wave among these states, as sampled: Δf/Δm on each link, times the mean rate. */
function fastestWave(setup: Setup, range: Interval, time: number): number {
  const states = uniformEdges(...range, 16);
  const speeds = linksOf(setup).flatMap((link) => {
    const [f, m] = [link.flux, link.storage].map((model) => states.map((u) => valueNear(model, u)));
    return Array.from(f, (_, k) => Math.abs((f[k] - f[k - 1]) / (m[k] - m[k - 1]))).filter(Number.isFinite);
  });
  const { rate } = setup.law;
  const rates =
    rate && time > 0 ? centresOf(uniformEdges(0, time, 16)).map(samplerOf(rate.upTo(time)).valueAt) : [1];
  return (Math.max(0, ...speeds) * [...rates].reduce((sum, each) => sum + each)) / rates.length;
}

/** Eight roundings of each value, and of each place and the way that it has come. */
function roundOffOf(solution: Solution, setup: Setup): number {
  const [[from, to], [low, high]] = [solution.window, rangeOf(solution)];
  const { variation } = roundOffIn(stateOf(solution).profile, 0);
  const reach = Math.max(-from, to) + solution.time * fastestWave(setup, [low, high], solution.time);
  return 8 * Number.EPSILON * ((to - from) * Math.max(-low, high) + reach * variation);
}

/** Shocks wear the data's variation down, but what its rounding cost stays. */
function roundOffSince(problem: Problem, last: Solution, options: Options): number {
  const setup = readProblem(problem, []);
  try {
    return Math.max(roundOffOf(last, setup), roundOffOf(firstReference(problem, 0, options), setup));
  } catch (error) {
    // Point masses have no values at time 0.
    if (error instanceof ShockfrontError) return roundOffOf(last, setup);
    throw error;
  }
}

/** The size of the error in L1 that a wrong answer would have. */
export function scaleOf(solution: Solution): number {
  const [low, high] = rangeOf(solution);
  return (solution.window[1] - solution.window[0]) * (high - low);
}

/** The answer at the default tolerance. */
export function firstReference(problem: Problem, time: number, options: Options): Solution {
  const solution = solve(problem, time, { ...options, method: 'auto' });
  if (solution.errorEstimate !== undefined) return solution;
  // A viscous problem has fallen back to a grid. A tolerance, which no grid takes, is allowed more work.
  try {
    return solve(problem, time, { ...options, method: 'auto', tolerance: LOOSE * scaleOf(solution) });
  } catch (error) {
    if (!(error instanceof TooMuchWork)) throw error;
    throw new ShockfrontError(
      'limit-exceeded',
      `viscosity is ${problem.viscosity}, and no reference can be made for this problem within the limits on work. Use a larger viscosity, smoother data or an earlier time.`,
    );
  }
}

/** A costly method takes some seconds at most for a tolerance that is only an aim. Where that is too little, a looser one is tried. */
function solveInSeconds(problem: Problem, last: Solution, tolerance: number, options: Options): Solution {
  const request = readRequest(problem, { ...options, method: last.stats.method });
  try {
    const finer = solveRequest({ ...request, settings: { budget: new Budget(() => tolerance) } }, last.time);
    return errorOf(finer) <= errorOf(last) / 2 ? finer : last;
  } catch (error) {
    if (!(error instanceof TooMuchWork)) throw error;
    return solveFinely(problem, last, 10 * tolerance, options);
  }
}

/** Solves to `tolerance`, or else as finely as can be. */
function solveFinely(problem: Problem, last: Solution, tolerance: number, options: Options): Solution {
  if (!(tolerance > 0 && tolerance <= errorOf(last) / 2)) return last;
  if (METHODS[last.stats.method].isCostly) return solveInSeconds(problem, last, tolerance, options);
  try {
    return solve(problem, last.time, { ...options, tolerance });
  } catch (error) {
    if (error instanceof Unreachable)
      return solveFinely(problem, last, Math.max(error.best, 2 * tolerance), options);
    if (error instanceof ShockfrontError && error.code === 'limit-exceeded') return last;
    throw error;
  }
}

/** What is worth asking of the method that gave `solution`, against errors as small as `least`. */
function toleranceAfter(solution: Solution, least: number): number {
  const { method } = solution.stats;
  const quick = (QUICK[method] ?? QUICK_TRACKING) * scaleOf(solution);
  return method in QUICK
    ? Math.max(CHEAP_AIM * least, Math.min(AIM * least, 10 * quick), quick / 10)
    : Math.max(AIM * least, quick);
}

/** A tolerance at which 'auto' gives an answer to round-off, if it has one. */
function tightTolerance(solution: Solution): number {
  const [from, to] = stateOf(solution).domain ?? solution.window;
  const [low, high] = rangeOf(solution);
  return TIGHT * (to - from) * (high - low);
}

/** `leastError` gives the least error that is measured against a candidate. The aim is a small share of that, or the finest that is quick. */
export function refineReference(
  problem: Problem,
  first: Solution,
  leastError: (reference: Solution) => number,
  options: Options,
  aim: 'enough' | 'finest' = 'enough',
): Reference {
  const roundOff = roundOffSince(problem, first, options);
  const isExact = (each: Solution): boolean => errorOf(each) <= ESTIMATES_MARGIN * roundOff;
  const tight = tightTolerance(first);
  let [solution, least, asked] = [first, leastError(first), Infinity];
  while (!isExact(solution)) {
    const half = errorOf(solution) / 2;
    const target = aim === 'finest' ? 0 : least;
    let tolerance = toleranceAfter(solution, target);
    // This method has no more to give cheaply, but a tight tolerance may bring in another.
    if (tolerance > half && asked > tight && errorOf(solution) > AIM * target)
      tolerance = Math.min(tight, half);
    const finer = solveFinely(problem, solution, tolerance, options);
    if (finer === solution) break;
    [solution, least, asked] = [finer, leastError(finer), tolerance];
  }
  const error = errorOf(solution);
  const warnings = solution.warnings.filter(({ code }) => code !== 'tolerance-missed');
  if (error > DOUBTFUL * least && !isExact(solution)) {
    warnings.push({
      code: 'reference-coarse',
      message: `The reference is good to ${roundedUp(error)} in L1, and the least error is ${least.toExponential(1)}. Errors that small, and their orders, are partly the reference's own.`,
    });
  }
  return { solution, error, roundOff, isExact: isExact(solution), warnings };
}

/** The order at which an error falls with a cell's width. Undefined where the two say nothing of it. */
export function observedOrder(
  [coarseWidth, coarseError]: readonly number[],
  [fineWidth, fineError]: readonly number[],
): number | undefined {
  const order = Math.log(coarseError / fineError) / Math.log(coarseWidth / fineWidth);
  return Number.isFinite(order) && Math.abs(coarseWidth / fineWidth - 1) > 1e-6 ? order : undefined;
}
