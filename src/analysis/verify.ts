import { countUpTo, extent } from '../core/arrays';
import {
  checkArray,
  checkChoice,
  checkFields,
  checkInterval,
  checkNotNegative,
  checkOptional,
  checkPositive,
  invalid,
} from '../core/checks';
import type { Run } from '../core/reports';
import { brief } from '../core/text';
import type { Interval, Warning } from '../core/types';
import { readProblem } from '../problem/read-problem';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { firstReference, observedOrder, rangeOf, refineReference } from './reference';
import { type Cells, cellsOf, checkCoverage, type Setting, type ValueKind } from './run-mesh';
import { expansionShock, shockErrors } from './shocks';

/** What a run's values mean, and what they must meet. */
export interface VerifyOptions extends Pick<Options, 'backend'> {
  /** Default: `'averages'`, over cells. */
  readonly values?: ValueKind;
  /** Limits the norms. A run with no `x` and no `edges` lies on equal cells over it. Default for those: the domain. */
  readonly window?: ArrayLike<number>;
  /** Passes if the finest pair's L1 order is at least this, less `orderMargin`. */
  readonly expectOrder?: number;
  /** Default: 0.2. */
  readonly orderMargin?: number;
  /** Passes if the finest run's L1 error is at most this. */
  readonly maxError?: number;
}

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
  /** The run's integral less the exact one. */
  readonly massError: number;
  /** How far the run leaves the exact solution's range. */
  readonly overshoot: number;
  /** Each true shock's place, and how far right of it the run has it; `undefined` where it cannot be seen. */
  readonly shocks: readonly { readonly x: number; readonly error: number | undefined }[];
}

/** The verdict on a solver. */
export interface Verification {
  /** From the coarsest to the finest. */
  readonly runs: readonly RunErrors[];
  /** The reference's own L1 error, as a bound or an estimate. */
  readonly referenceError: number;
  /** Whether every check that was asked for holds. */
  readonly passed: boolean;
  /** A sentence for each that does not. */
  readonly failures: readonly string[];
  readonly warnings: readonly Warning[];
}

const ORDER_MARGIN = 0.2;
/** The other kind of values earns a hint if it leaves under this share of the error. */
const BETTER_FIT = 0.4;
/** A shock is misplaced if it is this many cells off, and does not close in at the order 0.3. */
const [MISPLACED_CELLS, LEAST_SHOCK_ORDER] = [4, 0.3];

const widthOf = ({ edges, u }: Cells): number => (edges[u.length] - edges[0]) / u.length;

function exactValues({ x, edges }: Cells, reference: Solution, values: ValueKind): Float64Array {
  return values === 'points' ? reference.sample(x) : reference.cellAverages(edges);
}

function normsOf(
  { u, edges }: Cells,
  exact: Float64Array,
): Pick<RunErrors, 'l1' | 'l2' | 'linf' | 'massError'> {
  const linf = u.reduce((most, value, k) => Math.max(most, Math.abs(value - exact[k])), 0);
  let [l1, squares, massError] = [0, 0, 0];
  for (let k = 0; linf > 0 && k < u.length; k++) {
    const [error, width] = [u[k] - exact[k], edges[k + 1] - edges[k]];
    l1 += width * Math.abs(error);
    squares += width * (error / linf) ** 2;
    massError += width * error;
  }
  return { l1, l2: linf * Math.sqrt(squares), linf, massError };
}

function measure(
  meshes: readonly Cells[],
  reference: Solution,
  { values, domain, extent: kind }: Setting,
): RunErrors[] {
  const [low, high] = rangeOf(reference);
  const norms = meshes.map((cells) => normsOf(cells, exactValues(cells, reference, values)));
  return meshes.map((cells, k) => {
    const orderIn = (norm: 'l1' | 'l2' | 'linf'): number | undefined =>
      k === 0
        ? undefined
        : observedOrder([widthOf(meshes[k - 1]), norms[k - 1][norm]], [widthOf(cells), norms[k][norm]]);
    const [least, most] = extent(cells.u);
    const period = domain[1] - domain[0];
    const turns = Math.floor((cells.x[0] - domain[0]) / period);
    const shocks = (kind === 'periodic' ? [turns, turns + 1] : [0]).flatMap((turn) =>
      reference.shocks.map((shock) => ({ ...shock, x: shock.x + turn * period })),
    );
    return {
      name: cells.name,
      cells: cells.u.length,
      ...norms[k],
      order: orderIn('l1'),
      l2Order: orderIn('l2'),
      linfOrder: orderIn('linf'),
      overshoot: Math.max(0, most - high, low - least),
      shocks: shockErrors(cells, exactValues(cells, reference, values), shocks),
    };
  });
}

function misplacedShock(meshes: readonly Cells[], runs: readonly RunErrors[]): Warning[] {
  const [{ edges }, { shocks, name }] = [meshes[meshes.length - 1], runs[runs.length - 1]];
  const found = shocks.find(({ x, error = 0 }) => {
    const next = countUpTo(edges, x);
    const earlier = runs[0].shocks.find((shock) => shock.x === x)?.error ?? Number.NaN;
    const order = observedOrder(
      [widthOf(meshes[0]), Math.abs(earlier)],
      [widthOf(meshes[meshes.length - 1]), Math.abs(error)],
    );
    const cells = Math.abs(error) / (edges[next] - edges[next - 1]);
    return order === undefined
      ? cells > 3 * MISPLACED_CELLS
      : cells > MISPLACED_CELLS && order < LEAST_SHOCK_ORDER;
  });
  if (found?.error === undefined) return [];
  return [
    {
      code: 'shock-misplaced',
      message: `${name} has the shock of x = ${brief(found.x)} at ${brief(found.x + found.error)}. A scheme that is not in conservation form moves shocks at the wrong speed.`,
    },
  ];
}

/** What the finest run's values suggest about the solver. */
function diagnose(
  finest: Cells,
  reference: Solution,
  values: ValueKind,
  flux: (u: number) => number,
): Warning[] {
  const warnings: Warning[] = [];
  const exact = exactValues(finest, reference, values);
  const other = values === 'points' ? 'averages' : 'points';
  const [own, rival] = [exact, exactValues(finest, reference, other)].map((each) => normsOf(finest, each).l1);
  if (rival < BETTER_FIT * own && own > 10 * (reference.errorEstimate as number)) {
    warnings.push({
      code: `values-look-like-${other}`,
      message: `${finest.name} fits far better as ${other}, with an L1 error of ${rival.toExponential(2)} and not ${own.toExponential(2)}. If that is what it holds, use --values ${other}.`,
    });
  }
  const place = expansionShock(finest, exact, flux);
  if (place !== undefined) {
    warnings.push({
      code: 'expansion-shock',
      message: `${finest.name} has a jump at x = ${brief(place)} that breaks the entropy condition, where the true solution has none. The scheme needs an entropy fix.`,
    });
  }
  return warnings;
}

function judge(
  { l1, order, name }: RunErrors,
  referenceError: number,
  leastOrder?: number,
  maxError?: number,
): string[] {
  const failures: string[] = [];
  // A run as good as the reference has no error to take an order from.
  if (leastOrder !== undefined && l1 > referenceError && !((order ?? -Infinity) >= leastOrder))
    failures.push(`The L1 order of ${name} is ${brief(order ?? Number.NaN, 3)}, below ${brief(leastOrder)}.`);
  if (maxError !== undefined && !(l1 <= maxError))
    failures.push(`The L1 error of ${name} is ${l1.toExponential(3)}, above ${maxError.toExponential()}.`);
  return failures;
}

/**
 * Measures another solver's output against the exact solution.
 *
 * @example
 * verify(problem, 1.5, [{ u: coarse }, { u: fine }], { expectOrder: 1 }).passed;
 */
export function verify(
  problem: Problem,
  time: number,
  runs: readonly Run[],
  options: VerifyOptions = {},
): Verification {
  const fields = checkFields('options', options, [
    'values',
    'window',
    'expectOrder',
    'orderMargin',
    'maxError',
    'backend',
  ]);
  const expectOrder = checkOptional(fields, 'expectOrder', checkPositive);
  const margin = checkOptional(fields, 'orderMargin', checkNotNegative) ?? ORDER_MARGIN;
  const maxError = checkOptional(fields, 'maxError', checkNotNegative);
  const setup = readProblem(problem, []);
  const { interval: domain, kind } = setup.domain;
  const setting: Setting = {
    time: checkNotNegative('time', time),
    values: checkChoice('values', fields.values ?? 'averages', ['averages', 'points']),
    window: checkOptional<Interval>(fields, 'window', checkInterval),
    domain,
    extent: kind,
    warnings: [],
  };
  const meshes = Array.from(checkArray('runs', runs, 'a list of { u, x, edges }'), (run, k) =>
    cellsOf(run, k, setting),
  ).sort((p, q) => widthOf(q) - widthOf(p));
  if (meshes.length === 0) throw invalid('runs', 'a list with at least one run', runs);
  checkCoverage(meshes, setting);
  const [finest, next = finest] = meshes.toReversed();
  if (expectOrder !== undefined && observedOrder([widthOf(next), 2], [widthOf(finest), 1]) === undefined)
    throw invalid('The two finest runs', 'on cells of different sizes, to give an order', [
      next.name,
      finest.name,
    ]);

  const solving = { backend: options.backend };
  const leastError = (reference: Solution): number =>
    Math.min(...meshes.map((cells) => normsOf(cells, exactValues(cells, reference, setting.values)).l1));
  const { solution, error, warnings } = refineReference(
    problem,
    firstReference(problem, time, solving),
    leastError,
    solving,
  );
  const measured = measure(meshes, solution, setting);
  const roundOff = 8 * Number.EPSILON * widthOf(finest) * finest.u.reduce((sum, u) => sum + Math.abs(u), 0);
  const failures = judge(
    measured[measured.length - 1],
    error + roundOff,
    expectOrder && expectOrder - margin,
    maxError,
  );
  return {
    runs: measured,
    referenceError: error,
    passed: failures.length === 0,
    failures,
    warnings: [
      ...setting.warnings,
      ...warnings,
      ...misplacedShock(meshes, measured),
      ...diagnose(finest, solution, setting.values, setup.law.flux.valueAt),
    ],
  };
}
