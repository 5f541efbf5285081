// The exact answer, made far finer than the errors that are measured against it.
import { roundedUp, Unreachable } from '../approximation/budget';
import { extent } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Warning } from '../core/types';
import { solve } from '../evolution/solve';
import type { Options, Problem } from '../problem/types';
import { type Solution, stateOf } from '../solution/solution';

export interface Reference {
  readonly solution: Solution;
  readonly error: number;
  readonly warnings: Warning[];
}

/** The reference's error over the least error measured: what is aimed at, what is taken where it is cheap, and what earns a warning. */
const [AIM, CHEAP_AIM, DOUBTFUL] = [1e-3, 1e-6, 0.02];
/** The least tolerance that each method meets in a second or so, relative to the window's length and the range. */
const QUICK: Readonly<Record<string, number>> = { 'lax-hopf': 1e-12, 'cole-hopf': 1e-11 };
const QUICK_TRACKING = 1e-9;

export function rangeOf(solution: Solution): [number, number] {
  const { left, right } = stateOf(solution).profile;
  return extent(left, right);
}

/** The size of the error in L1 that a wrong answer would have. */
export function scaleOf(solution: Solution): number {
  const [low, high] = rangeOf(solution);
  return (solution.window[1] - solution.window[0]) * (high - low);
}

/** The answer at the default tolerance. */
export function firstReference(problem: Problem, time: number, options: Options): Solution {
  try {
    return solve(problem, time, { ...options, method: problem?.viscosity ? 'cole-hopf' : 'auto' });
  } catch (error) {
    if (!(error instanceof ShockfrontError && error.code === 'method-unsuitable' && problem.viscosity))
      throw error;
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${problem.viscosity}, and an exact viscous answer is known only for a quadratic or linear flux, on the line or in a period, with no coefficient. Use such a problem, or set viscosity to 0.`,
    );
  }
}

/** Solves to `tolerance`, or else as finely as can be. */
function solveFinely(problem: Problem, last: Solution, tolerance: number, options: Options): Solution {
  if (tolerance > (last.errorEstimate as number) / 2) return last;
  try {
    return solve(problem, last.time, { ...options, tolerance });
  } catch (error) {
    if (error instanceof Unreachable)
      return solveFinely(problem, last, Math.max(error.best, 2 * tolerance), options);
    if (error instanceof ShockfrontError && error.code === 'limit-exceeded') return last;
    throw error;
  }
}

/** `leastError` gives the least error that is measured against a candidate. */
export function refineReference(
  problem: Problem,
  first: Solution,
  leastError: (reference: Solution) => number,
  options: Options,
): Reference {
  const { method } = first.stats;
  const quick = (QUICK[method] ?? QUICK_TRACKING) * scaleOf(first);
  let [solution, least] = [first, leastError(first)];
  for (;;) {
    const tolerance =
      method in QUICK
        ? Math.max(CHEAP_AIM * least, Math.min(AIM * least, 10 * quick), quick / 10)
        : Math.max(AIM * least, quick);
    const finer = tolerance > 0 ? solveFinely(problem, solution, tolerance, options) : solution;
    if (finer === solution) break;
    [solution, least] = [finer, leastError(finer)];
  }
  const error = solution.errorEstimate as number;
  const warnings = solution.warnings.filter(({ code }) => code !== 'tolerance-missed');
  if (error > DOUBTFUL * least) {
    warnings.push({
      code: 'reference-coarse',
      message: `The reference is good to ${roundedUp(error)} in L1, and the least error is ${least.toExponential(1)}. Errors that small, and their orders, are partly the reference's own.`,
    });
  }
  return { solution, error, warnings };
}

/** The order at which an error falls with a cell's width. Undefined where the two say nothing of it. */
export function observedOrder(
  [coarseWidth, coarseError]: readonly number[],
  [fineWidth, fineError]: readonly number[],
): number | undefined {
  const order = Math.log(coarseError / fineError) / Math.log(coarseWidth / fineWidth);
  return Number.isFinite(order) && Math.abs(coarseWidth / fineWidth - 1) > 1e-6 ? order : undefined;
}
