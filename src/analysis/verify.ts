import { VALUE_KINDS } from '../core/arrays';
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
import type { Interval, ValueKind, Warning } from '../core/types';
import { readProblem } from '../problem/read-problem';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { checkCoverage, checkWeightSums } from './coverage';
import { type Comparison, compare, errorsOf, type RunErrors } from './errors';
import { checkRun, isRule, type Setting } from './given-run';
import { betterReading, brokenEntropy, misplacedShock, roundedPoints } from './hints';
import { firstReference, observedOrder, type Reference, refineReference } from './reference';
import { cellsOf } from './run-mesh';
import { checkError, checkOrder, type Objection } from './verdict';

/** What a run's values mean, and what they must meet. */
export interface VerifyOptions extends Pick<Options, 'backend'> {
  /**
   * Default: `'averages'`, over cells, unless a run's `x` and `weights` can only be a quadrature rule's. A bare array of `'points'`
   * lies at the cells' centres. One of `'nodes'` starts at the left end, and includes the right end unless the problem is periodic.
   */
  readonly values?: ValueKind;
  /** Limits the norms. A run with no `x` and no `edges` lies on equal cells over it. Default for those: the domain. */
  readonly window?: ArrayLike<number>;
  /** Leaves out each point within this distance of a true shock, and each cell that reaches that near. */
  readonly awayFromShocks?: number;
  /** Passes if the finest pair's L1 order is at least this, less `orderMargin`, or the finest run is exact to round-off. */
  readonly expectOrder?: number;
  /** Default: 0.2. */
  readonly orderMargin?: number;
  /** Passes if the finest run's L1 error is at most this. */
  readonly maxError?: number;
}

/** The verdict on a solver. */
export interface Verification {
  /** From the coarsest to the finest. */
  readonly runs: readonly RunErrors[];
  /** The reference's own L1 error, as a bound or an estimate. */
  readonly referenceError: number;
  /** `'inconclusive'` if no check fails, but the reference's error or a shock's place in its cell decides one. */
  readonly verdict: 'passed' | 'failed' | 'inconclusive';
  /** Whether every check that was asked for holds. */
  readonly passed: boolean;
  /** A sentence for each check that fails, or if none does, for each that is inconclusive. */
  readonly failures: readonly string[];
  readonly warnings: readonly Warning[];
}

const ORDER_MARGIN = 0.2;
/** An error under this many times the reference's says nothing of how a run should be read. */
const TELLING = 10;

/**
 * Measures another solver's output against the exact solution.
 *
 * @example
 * verify(problem, 1.5, [{ u: coarse }, { u: fine }], { expectOrder: 1 }).verdict;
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
    'awayFromShocks',
    'expectOrder',
    'orderMargin',
    'maxError',
    'backend',
  ]);
  const away = checkOptional(fields, 'awayFromShocks', checkNotNegative);
  const expectOrder = checkOptional(fields, 'expectOrder', checkPositive);
  const margin = checkOptional(fields, 'orderMargin', checkNotNegative) ?? ORDER_MARGIN;
  const maxError = checkOptional(fields, 'maxError', checkNotNegative);
  const setup = readProblem(problem, []);
  const { domain } = setup;
  checkNotNegative('time', time);
  const given = Array.from(checkArray('runs', runs, 'a list of { u, x, edges, weights }'), (run, k) =>
    checkRun(run, k, time),
  );
  if (given.length === 0) throw invalid('runs', 'a list with at least one run', runs);
  const setting: Setting = {
    values: checkChoice('values', fields.values ?? (given.some(isRule) ? 'points' : 'averages'), VALUE_KINDS),
    window: checkOptional<Interval>(fields, 'window', checkInterval),
    domain: domain.interval,
    extent: domain.kind,
    warnings: given.flatMap(roundedPoints),
  };
  const meshes = given.map((run) => ({ run, ...cellsOf(run, setting) })).sort((p, q) => q.width - p.width);
  checkCoverage(meshes, setting);
  checkWeightSums(meshes, setting);
  const last = meshes.length - 1;
  const [finest, next = finest] = meshes.toReversed();
  if (expectOrder !== undefined && observedOrder([next.width, 2], [finest.width, 1]) === undefined)
    throw invalid('The two finest runs', 'on cells of different sizes, to give an order', [
      next.name,
      finest.name,
    ]);

  const solving = { backend: options.backend };
  // The reference that is kept has been compared already, while it was refined.
  const comparisons = new WeakMap<Solution, Comparison[]>();
  const against = (solution: Solution): Comparison[] => {
    const each = comparisons.get(solution) ?? meshes.map((cells) => compare(cells, solution, setup, away));
    comparisons.set(solution, each);
    return each;
  };
  const judge = (reference: Reference, each: readonly Comparison[]): Objection[] => [
    ...(expectOrder === undefined
      ? []
      : checkOrder(each[last - 1], each[last], reference, expectOrder - margin)),
    ...(maxError === undefined ? [] : checkError(each[last], reference, maxError)),
  ];
  const leastError = (solution: Solution): number => Math.min(...against(solution).map(({ l1 }) => l1));
  let reference = refineReference(problem, firstReference(problem, time, solving), leastError, solving);
  let compared = against(reference.solution);
  if (judge(reference, compared).some(({ blamesReference }) => blamesReference)) {
    reference = refineReference(problem, reference.solution, leastError, solving, 'finest');
    compared = against(reference.solution);
  }

  const { solution, error, roundOff } = reference;
  const objections = judge(reference, compared);
  const verdict =
    objections.find((each) => each.verdict === 'failed')?.verdict ?? objections[0]?.verdict ?? 'passed';
  const measured = errorsOf(compared, solution, setup);
  const { l1 } = compared[last];
  return {
    runs: measured,
    referenceError: error,
    verdict,
    passed: objections.length === 0,
    failures: objections.filter((each) => each.verdict === verdict).map(({ message }) => message),
    warnings: [
      ...setting.warnings,
      ...reference.warnings,
      ...misplacedShock(meshes, measured, setup),
      ...(l1 > TELLING * Math.max(error, roundOff)
        ? betterReading(finest.run, l1, setting, (cells) => compare(cells, solution, setup, away).l1)
        : []),
      ...brokenEntropy(compared[last], setup),
    ],
  };
}
