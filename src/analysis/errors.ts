// A run beside the exact solution, and the errors between them.
import { centresOf, extent } from '../core/arrays';
import { meanOver } from '../core/quadrature';
import { brief } from '../core/text';
import { linkAt, valueNear } from '../problem/places';
import { linksOf, type Setup } from '../problem/setup';
import type { Solution } from '../solution/solution';
import { refuse } from './given-run';
import { observedOrder, rangeOf } from './reference';
import type { Cells } from './run-mesh';
import { blurOf, shockErrors, shocksOver, standingJumps, visitNearestShocks } from './shocks';

/** One run's errors. Norms are not divided by the length. An order is against the next coarser run. */
export interface RunErrors {
  readonly name: string;
  readonly cells: number;
  readonly l1: number;
  readonly l2: number;
  readonly linf: number;
  /** In L1. */
  readonly order: number | undefined;
  readonly l2Order: number | undefined;
  readonly linfOrder: number | undefined;
  /** The run's integral less the exact one. With a storage, the run's mass less the exact one. */
  readonly massError: number;
  /** How far the run leaves the exact solution's range. */
  readonly overshoot: number;
  /** Each true shock's place, and how far right of it the run has it; `undefined` where it cannot be seen. */
  readonly shocks: readonly { readonly x: number; readonly error: number | undefined }[];
}

export type Norms = Pick<RunErrors, 'l1' | 'l2' | 'linf' | 'massError'>;

/** A run with the values that it should have. What is left out has the weight 0. */
export interface Comparison extends Cells, Norms {
  readonly exact: Float64Array;
}

/** On a jump, each element's end takes the state on its own side, and for a lone point any state between them is right. */
function exactAtPoints({ x, u, hasRepeats }: Cells, reference: Solution, setup: Setup): Float64Array {
  const exact = reference.sample(x);
  const settle = (k: number, left: number, right: number): void => {
    if (x[k] === x[k - 1]) exact[k] = right;
    else if (x[k] === x[k + 1] || (hasRepeats && k === x.length - 1)) exact[k] = left;
    else if (hasRepeats && k === 0) exact[k] = right;
    else exact[k] = Math.min(Math.max(u[k], Math.min(left, right)), Math.max(left, right));
  };
  visitNearestShocks(x, reference, (k, offset, shock) => {
    if (Math.abs(offset) > blurOf(shock, reference)) return;
    // A weak shock has a wide blur, across which its states do not hold, so the other side is reached by its jump.
    const jump = shock.right - shock.left;
    if (Math.abs(exact[k] - shock.left) < Math.abs(exact[k] - shock.right))
      settle(k, exact[k], exact[k] + jump);
    else settle(k, exact[k] - jump, exact[k]);
  });
  const roundOff = 8 * Number.EPSILON * Math.max(-reference.window[0], reference.window[1]);
  visitNearestShocks(
    x,
    reference,
    (k, offset, { left, right }) => Math.abs(offset) <= roundOff && settle(k, left, right),
    standingJumps(reference, setup),
  );
  return exact;
}

/** The weights, with 0 for each point within `distance` of a true shock, and for each cell that reaches that near. */
export function weightsAway(
  { x, edges, weights, isAveraged }: Cells,
  reference: Solution,
  distance: number,
): Float64Array {
  const kept = weights.slice();
  visitNearestShocks(isAveraged ? centresOf(edges) : x, reference, (k, offset, shock) => {
    const width = edges[k + 1] - edges[k];
    // So that round-off does not decide for a point or an edge at just that distance.
    const slack = Math.min(blurOf(shock, reference), 1e-3 * width);
    const gap = Math.abs(offset) - (isAveraged ? width / 2 - slack : slack);
    if (gap <= distance) kept[k] = 0;
  });
  return kept;
}

export function normsOf(u: Float64Array, exact: Float64Array, weights: Float64Array): Norms {
  const linf = u.reduce(
    (most, value, k) => (weights[k] > 0 ? Math.max(most, Math.abs(value - exact[k])) : most),
    0,
  );
  let [l1, squares, massError] = [0, 0, 0];
  for (let k = 0; linf > 0 && k < u.length; k++) {
    if (weights[k] === 0) continue;
    const error = u[k] - exact[k];
    l1 += weights[k] * Math.abs(error);
    squares += weights[k] * (error / linf) ** 2;
    massError += weights[k] * error;
  }
  return { l1, l2: linf * Math.sqrt(squares), linf, massError };
}

export function compare(
  cells: Cells,
  reference: Solution,
  setup: Setup,
  awayFromShocks: number | undefined,
): Comparison {
  const exact = cells.isAveraged
    ? reference.cellAverages(cells.edges)
    : exactAtPoints(cells, reference, setup);
  const weights =
    awayFromShocks === undefined ? cells.weights : weightsAway(cells, reference, awayFromShocks);
  if (awayFromShocks !== undefined && weights.every((weight) => weight === 0))
    throw refuse(
      cells.name,
      `all of it lies within ${brief(awayFromShocks)} of a shock, so nothing is left to compare. Make awayFromShocks (--away-from-shocks) smaller.`,
    );
  return { ...cells, weights, exact, ...normsOf(cells.u, exact, weights) };
}

/** A scheme conserves m(u)/|a(x)|, and the mean of u over a cell does not tell the mean of that. */
function storedMassError(run: Comparison, reference: Solution, setup: Setup): number {
  const { x, u, exact, edges, weights, isAveraged } = run;
  const { coefficient } = setup.law;
  const density = (state: number, place: number): number =>
    valueNear(linkAt(setup, place).storage, state) / Math.abs(coefficient?.valueAt(place) ?? 1);
  const errorAt = (k: number): number =>
    isAveraged
      ? meanOver((place) => density(u[k], place), edges[k], edges[k + 1]) -
        reference.mass(edges[k], edges[k + 1]) / (edges[k + 1] - edges[k])
      : density(u[k], x[k]) - density(exact[k], x[k]);
  return weights.reduce((sum, weight, k) => (weight > 0 ? sum + weight * errorAt(k) : sum), 0);
}

/** `runs` go from the coarsest to the finest. */
export function errorsOf(runs: readonly Comparison[], reference: Solution, setup: Setup): RunErrors[] {
  const [low, high] = rangeOf(reference);
  return runs.map((run, k) => {
    const { name, u, weights, l1, l2, linf, massError } = run;
    const orderIn = (norm: keyof Norms): number | undefined =>
      k === 0 ? undefined : observedOrder([runs[k - 1].width, runs[k - 1][norm]], [run.width, run[norm]]);
    const [least, most] = extent(u.filter((_, j) => weights[j] > 0));
    return {
      name,
      cells: u.length,
      l1,
      l2,
      linf,
      massError: linksOf(setup).some(({ storage }) => storage)
        ? storedMassError(run, reference, setup)
        : massError,
      order: orderIn('l1'),
      l2Order: orderIn('l2'),
      linfOrder: orderIn('linf'),
      overshoot: Math.max(0, most - high, low - least),
      shocks: shockErrors(run, run.exact, shocksOver(run, reference)),
    };
  });
}
