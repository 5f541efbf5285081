// A change of variable: from a problem to a simpler one, and from that one's answer back.

import type { Budget } from '../approximation/budget';
import type { Clock } from '../approximation/clock';
import { joined } from '../core/arrays';
import type { Interval } from '../core/types';
import type { Sign } from '../flux/flux';
import type { Job } from '../kernels/job';
import type { Outcome } from '../plan/plan';
import type { Setup } from '../problem/setup';

/** Answers the inner problem within a budget. */
export type InnerSolver = (budget: Budget) => Outcome;

/** From the inner problem's coordinate to the outer one's. It increases, and is smooth between the `knots`. */
export interface PlaceMap {
  toOuter(y: number): number;
  readonly knots: Float64Array;
}

export interface Transform {
  /** The simpler problem. */
  readonly inner: Setup;
  /** The budget with which the inner problem is first made discrete. */
  innerBudget(budget: Budget): Budget;
  /** The outer problem's answer at `time`. It may call `solve` again, or with another budget. */
  answer(solve: InnerSolver, budget: Budget, job: Job, time: number): Outcome;
  /** A place, in the inner problem's coordinate. */
  toInner(x: number): number;
  /** The way back, for the inner places in a range. Undefined if they are the outer ones too. */
  mapOver(range: Interval): PlaceMap | undefined;
  /** The outer state for an inner one, just left of the outer place x. Absent if they are the same. */
  readonly toState?: (state: number, x: number) => number;
  /** The inner problem's time. Absent if it is the outer one's. Only one transform of a chain may have one. */
  readonly clock?: Clock;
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
    mapOver: () => undefined,
    flowSign: 1,
  };
}

/** `second` transforms the inner problem of `first`. */
export function compose(first: Transform, second: Transform): Transform {
  const nearState = second.toState;
  return {
    inner: second.inner,
    innerBudget: (budget) => second.innerBudget(first.innerBudget(budget)),
    answer: (solve, budget, job, time) =>
      first.answer(
        (part) => second.answer(solve, part, job, first.clock?.at(time) ?? time),
        budget,
        job,
        time,
      ),
    clock: first.clock ?? second.clock,
    toState: nearState
      ? (state, x) => {
          const between = nearState(state, first.toInner(x));
          return first.toState?.(between, x) ?? between;
        }
      : first.toState,
    toInner: (x) => second.toInner(first.toInner(x)),
    mapOver: (range) => {
      const near = second.mapOver(range);
      const far = first.mapOver(near ? [near.toOuter(range[0]), near.toOuter(range[1])] : range);
      if (!near || !far) return near ?? far;
      return {
        toOuter: (y) => far.toOuter(near.toOuter(y)),
        knots: joined(near.knots, far.knots.map(second.toInner)).sort(),
      };
    },
    flowSign: first.flowSign === second.flowSign ? 1 : -1,
  };
}
