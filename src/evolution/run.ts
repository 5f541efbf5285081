// The two phases that `solve` and `prepare` share.

import type { MethodName, Warning } from '../core/types';
import { withWorkspace } from '../kernels/backends';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import { isScheme } from '../methods/grid/schemes';
import { DEFAULT_BASES, type Plan, UnsuitableFlux } from '../methods/method';
import { METHODS } from '../methods/registry';
import { type CheckedProblem, readProblem } from '../problem/read-problem';
import { createSolution, type Solution } from '../solution/solution';
import { coefficientPlans } from './coefficient';
import { type Choices, readOptions } from './options';
import { listShocks, windowOf } from './present';

/** A checked problem with its options. */
export interface Request extends Choices, CheckedProblem {
  readonly warnings: Warning[];
  readonly started: number;
}

export interface Discretized {
  readonly method: MethodName;
  readonly plan: Plan;
  /** The plan for `setup`. It differs from `plan` only where there is a coefficient. */
  readonly inner: Plan;
  readonly ms: number;
}

/** Maps a phase's progress onto its part of the whole, and reports it only every few percent. */
function reporter({ onProgress }: Request, from: number, to: number): (fraction: number) => void {
  let reported = -1;
  return (fraction) => {
    if (onProgress === undefined || (fraction < reported + 0.02 && (fraction < 1 || reported === 1))) return;
    reported = fraction;
    onProgress(from + fraction * (to - from));
  };
}

export function readRequest(problem: unknown, options: unknown): Request {
  const started = performance.now();
  const warnings: Warning[] = [];
  return requestFor(readProblem(problem, warnings), options, warnings, started);
}

export function requestFor(
  checked: CheckedProblem,
  options: unknown,
  warnings: Warning[] = [],
  started: number = performance.now(),
): Request {
  return { ...checked, ...readOptions(options, checked.setup, warnings), warnings, started };
}

/** `share` is the part of the reported progress that this phase takes. */
export function discretize(request: Request, share: number, workspace: Workspace): Discretized {
  const { setup, map, settings, warnings } = request;
  const job = { workspace, warnings, progress: reporter(request, 0, share) };
  const using = (method: MethodName): Discretized => {
    const [plan, inner = plan] = map
      ? coefficientPlans(request, map, METHODS[method], settings, job)
      : [METHODS[method].discretize(setup, settings, job)];
    if (share === 1) {
      plan.check?.(job);
      job.progress(1);
    }
    return { method, plan, inner, ms: performance.now() - request.started };
  };
  job.progress(0);
  try {
    return using(request.method);
  } catch (error) {
    if (error instanceof UnsuitableFlux && request.fallback) return using(request.fallback);
    throw error;
  }
}

/** `done` is the part of the reported progress that is already behind. */
export function evolve(
  request: Request,
  { method, plan, ms }: Discretized,
  columns: () => readonly Column[],
  time: number,
  done: number,
  workspace: Workspace,
): Solution {
  const { setup, domain, extent, map } = request;
  const started = performance.now();
  const warnings = [...request.warnings];
  const progress = reporter(request, done, 1);
  const outcome = plan.evolve(columns(), time, { workspace, warnings, progress });
  const evolved = performance.now();
  const shocks = listShocks(outcome, map && ((x) => map.speedAt(x)));
  const window = extent === 'line' ? windowOf(outcome, domain) : domain;
  const finished = performance.now();
  progress(1);
  return createSolution({
    time,
    pieces: outcome.pieces,
    bases: outcome.bases,
    errorEstimate: outcome.errorEstimate,
    extent,
    shocks,
    window,
    warnings,
    stats: {
      method,
      backend: request.backend,
      n:
        setup.data.kind === 'bases' && !isScheme(method)
          ? setup.data.bases.length
          : (outcome.n ?? plan.n ?? request.settings.n ?? DEFAULT_BASES),
      pieces: outcome.count ?? outcome.pieces.x.length - 1,
      ms: {
        discretize: ms,
        evolve: evolved - started,
        display: finished - evolved,
        total: ms + finished - started,
      },
    },
  });
}

/** Both phases, for one time. */
export function solveRequest(request: Request, time: number): Solution {
  return withWorkspace(request.backend, (workspace) => {
    const discretized = discretize(request, 0.5, workspace);
    return evolve(request, discretized, () => discretized.plan.columns, time, 0.5, workspace);
  });
}
