import { ShockfrontError } from '../../core/errors';
import type { BackendName, Extent, Interval, MethodName, Warning } from '../../core/types';
import { prepare } from '../../evolution/prepare';
import { requestFor, solveRequest } from '../../evolution/run';
import { formulaModel } from '../../flux/model';
import { input, multiply } from '../../formula/expression';
import { checkEstimate, withShare } from '../../methods/tolerance';
import type { Options } from '../../problem/types';
import type { Solution } from '../../solution/solution';
import type { Outcome, Pair } from './pair';
import { reducePlanar } from './planar';
import { marchPlanar } from './planar-grid';
import { carryDirections, polarOf } from './rotational';

export interface Task {
  readonly time: number;
  readonly domain: Interval;
  readonly extent: Extent;
  readonly n?: number;
  readonly tolerance: number;
  readonly isDefault: boolean;
  readonly backend: BackendName;
  readonly onProgress?: (fraction: number) => void;
  readonly warnings: Warning[];
}

export type Answer = Outcome & { readonly method: MethodName; readonly n: number };

const GRID_CELLS = 1000;
/** The share of the tolerance for each fit and each scalar law. */
export const SHARE = 1 / 12;

/** Runs a scalar solve with the user's n, or with a share of the tolerance. */
function scalar<Result>(
  { n, tolerance, backend, onProgress }: Task,
  share: number,
  work: (options: Options) => Result,
): Result {
  return n
    ? work({ n, backend, onProgress })
    : withShare(tolerance, share, (part) => work({ tolerance: part, backend, onProgress }));
}

export function solveRotational(data: Pair, task: Task): Answer {
  const { domain, extent: kind, time, tolerance } = task;
  const start = polarOf(data, (SHARE * tolerance) / (domain[1] - domain[0]));
  const problem = { flux: 'cubic', initial: { x: start.x, u: start.u }, domain, boundary: kind as 'line' };
  const evolution = scalar(task, SHARE, (options) => prepare(problem, options));
  const { method, n } = evolution.at(0).stats;
  return { ...carryDirections(start, evolution, time, kind === 'periodic', SHARE * tolerance), method, n };
}

export function solvePlanar(data: Pair, c: number, fitError: number, task: Task): Answer {
  const { domain, extent: kind, time, warnings } = task;
  const parts: Solution[] = [];
  const reduced = reducePlanar(data, c, fitError, (pieces, factor) => {
    const model = formulaModel(multiply(factor, multiply(input(0), input(0))));
    const setup = {
      model,
      data: { kind: 'pieces', domain, pieces } as const,
      periodic: kind === 'periodic',
      viscosity: 0,
    };
    parts.push(
      scalar(task, SHARE / Math.sqrt(Math.max(1, 2 - c)), (options) =>
        solveRequest(requestFor({ setup, domain, extent: kind }, options), time),
      ),
    );
    return parts[parts.length - 1];
  });
  if (reduced) {
    const errorEstimate = task.n ? undefined : reduced.errorEstimate;
    if (errorEstimate !== undefined) checkEstimate(errorEstimate, task.tolerance, task.isDefault, warnings);
    return { ...reduced, errorEstimate, method: parts[0].stats.method, n: parts[0].stats.n };
  }
  const reason = `With c = ${c}, this data does not reduce to scalar laws`;
  if (!task.isDefault)
    throw new ShockfrontError(
      'method-unsuitable',
      `${reason}, so it needs a grid, which takes no tolerance. Give n instead.`,
    );
  const n = task.n ?? GRID_CELLS;
  warnings.push({
    code: 'grid-fallback',
    message: `${reason}. It ran on a grid of ${n} cells, which smears its shocks and has no error estimate.`,
  });
  return {
    ...marchPlanar(
      data,
      c,
      time,
      { domain, isPeriodic: kind === 'periodic', n },
      task.onProgress ?? (() => {}),
    ),
    method: 'muscl',
    n,
  };
}
