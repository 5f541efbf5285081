// A change of variable: from a problem to a simpler one, and from that one's answer back.
import type { Budget } from '../approximation/budget';
import type { Curve } from '../core/types';
import type { Sign } from '../flux/flux';
import type { Job } from '../kernels/job';
import type { Outcome } from '../plan/plan';
import type { Setup } from '../problem/setup';

/** Answers the inner problem within a budget. */
export type InnerSolver = (budget: Budget) => Outcome;

export interface Transform {
  /** The simpler problem. */
  readonly inner: Setup;
  /** The budget with which the inner problem is first made discrete. */
  innerBudget(budget: Budget): Budget;
  /** The outer problem's answer. It may call `solve` again with a smaller budget. */
  answer(solve: InnerSolver, budget: Budget, job: Job): Outcome;
  /** A place, in the inner problem's coordinate. */
  toInner(x: number): number;
  /** Places and paths of the inner problem, in the outer one's coordinate. NaN stays NaN. */
  toOuter(places: Float64Array): Float64Array;
  curvesToOuter(curves: Curve[]): Curve[];
  /** The outer flux is this times the inner one. */
  readonly flowSign: Sign;
}

/** The transform that changes nothing. Any other starts from it, and replaces what it changes. */
export function identity(inner: Setup): Transform {
  return {
    inner,
    innerBudget: (budget) => budget,
    answer: (solve, budget) => solve(budget),
    toInner: (x) => x,
    toOuter: (places) => places,
    curvesToOuter: (curves) => curves,
    flowSign: 1,
  };
}

/** `second` transforms the inner problem of `first`. */
export function compose(first: Transform, second: Transform): Transform {
  return {
    inner: second.inner,
    innerBudget: (budget) => second.innerBudget(first.innerBudget(budget)),
    answer: (solve, budget, job) => first.answer((part) => second.answer(solve, part, job), budget, job),
    toInner: (x) => second.toInner(first.toInner(x)),
    toOuter: (places) => first.toOuter(second.toOuter(places)),
    curvesToOuter: (curves) => first.curvesToOuter(second.curvesToOuter(curves)),
    flowSign: first.flowSign === second.flowSign ? 1 : -1,
  };
}
