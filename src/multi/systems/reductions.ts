import { Op } from '../../../assembly/scalar/operations';
import type { Budget } from '../../approximation/budget';
import type { ErrorSize } from '../../approximation/error';
import { ShockfrontError } from '../../core/errors';
import type { BackendName, Interval, MethodName, Warning } from '../../core/types';
import { evolutionOf } from '../../evolution/prepare';
import { type Request, requestFor, solveRequest } from '../../evolution/run';
import { formulaModel } from '../../flux/formula-model';
import { apply, type Expression, input, multiply, square } from '../../formula/expression';
import type { Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import type { Solution } from '../../solution/solution';
import type { Pair, PairOutcome } from './pair';
import { reducePlanar } from './planar';
import { marchPlanar } from './planar-grid';
import { carryDirections, polarOf } from './rotational';

export interface Task {
  readonly time: number;
  readonly domain: Interval;
  readonly extent: 'line' | 'periodic';
  readonly n?: number;
  readonly tolerance: number;
  readonly budget: Budget;
  readonly backend: BackendName;
  readonly onProgress?: (fraction: number) => void;
  readonly warnings: Warning[];
}

export type Answer = PairOutcome & { readonly method: MethodName; readonly n: number };

const GRID_CELLS = 1000;
/** The share of the tolerance for each fit and each scalar law. */
export const SHARE = 1 / 12;

/** A scalar law, with the user's n or with a share of the budget. */
function scalarRequest(
  { domain, extent, n, tolerance, budget, backend, onProgress }: Task,
  f: Expression,
  profile: Profile,
  share: number,
): Request {
  const setup: Setup = {
    law: { flux: formulaModel(f), viscosity: 0 },
    domain: { kind: extent, interval: domain },
    data: { kind: 'profile', domain, profile },
  };
  // The parts of a system are put together again as straight lines.
  const request = requestFor(setup, {
    n,
    method: n === undefined ? 'lax-hopf' : 'auto',
    backend,
    onProgress,
  });
  return { ...request, settings: { ...request.settings, budget: budget.fixedAt(tolerance).part(share) } };
}

export function solveRotational(data: Pair, task: Task): Answer {
  const { domain, extent: kind, time, tolerance } = task;
  const start = polarOf(data, (SHARE * tolerance) / (domain[1] - domain[0]));
  const evolution = evolutionOf(
    scalarRequest(task, apply(Op.Power, input(0), 3), Profile.samples(start.x, start.u), SHARE),
  );
  const {
    stats: { method, n },
    warnings,
  } = evolution.at(0);
  task.warnings.push(...warnings.filter(({ code }) => code === 'tolerance-missed'));
  return { ...carryDirections(start, evolution, time, kind === 'periodic', SHARE * tolerance), method, n };
}

export function solvePlanar(data: Pair, c: number, fitError: ErrorSize, task: Task): Answer {
  const { domain, extent: kind, time, warnings } = task;
  const parts: Solution[] = [];
  const reduced = reducePlanar(data, c, fitError, (profile, factor) => {
    const f = multiply(factor, square(input(0)));
    parts.push(solveRequest(scalarRequest(task, f, profile, SHARE / Math.sqrt(Math.max(1, 2 - c))), time));
    return parts[parts.length - 1];
  });
  if (reduced) {
    const error = task.n ? undefined : reduced.error;
    if (error) task.budget.settle(error, task.tolerance, warnings);
    return { ...reduced, error, method: parts[0].stats.method, n: parts[0].stats.n };
  }
  const reason = `With c = ${c}, this data does not reduce to scalar laws`;
  if (task.budget.isPromise)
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
