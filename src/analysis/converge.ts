import {
  checkArray,
  checkChoice,
  checkFields,
  checkMeshSize,
  checkOptional,
  checkProgress,
  invalid,
} from '../core/checks';
import type { Convergence } from '../core/reports';
import type { MethodName, Warning } from '../core/types';
import { solve } from '../evolution/solve';
import { isScheme } from '../methods/grid/schemes';
import { METHOD_NAMES, METHODS } from '../methods/registry';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { methodError } from './method-error';
import { firstReference, observedOrder, refineReference } from './reference';
import { repeatSolve, sizeOption } from './timing';

/** What to compare. `cfl` and `timeIndex` go to the methods that take them. */
export interface ConvergeOptions extends Pick<Options, 'backend' | 'cfl' | 'timeIndex' | 'onProgress'> {
  /** Default: the method that `'auto'` takes, `'godunov'` and `'muscl'`. */
  readonly methods?: readonly MethodName[];
  /** Default: 100, 200, 400, 800 and 1,600. A method that takes only a tolerance gets 1/(10n)² × the length × the range, and `'spectral-element'` 100 times that. */
  readonly n?: ArrayLike<number>;
}

const SIZES = [100, 200, 400, 800, 1600];
/** The milliseconds for which a solve is repeated. */
const PATIENCE = 30;

function listOf<Item>(name: string, value: unknown, read: (name: string, item: unknown) => Item): Item[] {
  const items = Array.from(checkArray(name, value, 'a list'), (item) => read(name, item));
  if (items.length === 0) throw invalid(name, 'a list with at least one entry', value);
  return [...new Set(items)];
}

/**
 * The L1 error and the time against n, for several methods on one problem. A grid scheme is judged by its cell averages.
 *
 * @example
 * converge(problem, 1.5, { methods: ['s-sum', 'godunov'], n: [100, 1000] }).runs;
 */
export function converge(problem: Problem, time: number, options: ConvergeOptions = {}): Convergence {
  const fields = checkFields('options', options, [
    'methods',
    'n',
    'backend',
    'cfl',
    'timeIndex',
    'onProgress',
  ]);
  const { backend } = options;
  const onProgress = checkOptional(fields, 'onProgress', checkProgress);
  const sizes = listOf('n', options.n ?? SIZES, checkMeshSize).sort((p, q) => p - q);
  const first = firstReference(problem, time, { backend, onProgress: onProgress && (() => onProgress(0)) });
  const methods = listOf('methods', options.methods ?? [first.stats.method, 'godunov', 'muscl'], (_, name) =>
    checkChoice('method', name, METHOD_NAMES),
  );
  for (const option of ['cfl', 'timeIndex'] as const) {
    if (options[option] !== undefined && !methods.some((method) => METHODS[method].options.includes(option)))
      throw invalid(option, 'left out, since none of the methods takes it', options[option]);
  }
  const jobs = methods.flatMap((method) => sizes.map((n) => ({ method, n })));
  const solved = jobs.map(({ method, n }, k) => {
    const takes = METHODS[method].options;
    const settings: Options = {
      ...sizeOption(method, n, first),
      method,
      backend,
      cfl: takes.includes('cfl') ? options.cfl : undefined,
      timeIndex: takes.includes('timeIndex') ? options.timeIndex : undefined,
    };
    const result = repeatSolve(() => solve(problem, time, settings), PATIENCE).solution;
    onProgress?.((k + 1) / jobs.length);
    return result;
  });

  const errorsAgainst = (reference: Solution): number[] =>
    solved.map((solution) => methodError(solution, reference));
  const reference = refineReference(problem, first, (each) => Math.min(...errorsAgainst(each)), { backend });
  const errors = errorsAgainst(reference.solution);
  const warnings = new Map<string, Warning>(
    [...solved.flatMap((solution) => solution.warnings), ...reference.warnings].map((warning) => [
      warning.code,
      warning,
    ]),
  );
  if (problem.coefficient !== undefined && methods.some(isScheme))
    warnings.set('judged-as-steps', {
      code: 'judged-as-steps',
      message:
        "Under a coefficient a grid's error is that of its steps, not of its cell averages, so no scheme shows an order above 1.",
    });
  return {
    runs: jobs.map(({ method, n }, k) => ({
      method,
      n,
      l1: errors[k],
      order:
        n === sizes[0] ? undefined : observedOrder([1 / jobs[k - 1].n, errors[k - 1]], [1 / n, errors[k]]),
      ms: solved[k].stats.ms.total,
    })),
    referenceError: reference.error,
    warnings: [...warnings.values()],
  };
}
