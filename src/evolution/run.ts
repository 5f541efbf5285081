// The two phases that `solve` and `prepare` share.
import type { Warning } from '../core/types';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Plan } from '../methods/method';
import { METHODS } from '../methods/registry';
import { readProblem, type Setup } from '../problem/read-problem';
import { createSolution, type Solution } from '../solution/solution';
import { type Choices, readOptions } from './options';
import { listShocks, windowOf } from './present';

/** A checked problem with its options. */
export interface Request extends Choices {
  readonly setup: Setup;
  readonly warnings: Warning[];
  readonly started: number;
}

export interface Discretized {
  readonly evolve: Plan['evolve'];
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
  const setup = readProblem(problem, warnings);
  return { ...readOptions(options, setup, warnings), setup, warnings, started };
}

/** `share` is the part of the reported progress that this phase takes. */
export function discretize(
  request: Request,
  share: number,
  workspace: Workspace,
): [Discretized, readonly Column[]] {
  const progress = reporter(request, 0, share);
  progress(0);
  const { columns, evolve } = METHODS[request.method].discretize(request.setup, request.settings, {
    workspace,
    warnings: request.warnings,
    progress,
  });
  if (share === 1) progress(1);
  return [{ evolve, ms: performance.now() - request.started }, columns];
}

/** `done` is the part of the reported progress that is already behind. */
export function evolve(
  request: Request,
  discretized: Discretized,
  columns: () => readonly Column[],
  time: number,
  done: number,
  workspace: Workspace,
): Solution {
  const started = performance.now();
  const warnings = [...request.warnings];
  const progress = reporter(request, done, 1);
  const outcome = discretized.evolve(columns(), time, { workspace, warnings, progress });
  const evolved = performance.now();
  const shocks = listShocks(outcome);
  const window = windowOf(outcome, request.setup.data.domain);
  const finished = performance.now();
  progress(1);
  return createSolution({
    time,
    pieces: outcome.pieces,
    bases: outcome.bases,
    shocks,
    window,
    warnings,
    stats: {
      method: request.method,
      backend: request.backend,
      n: request.setup.data.kind === 'bases' ? request.setup.data.bases.length : request.settings.n,
      pieces: outcome.count ?? outcome.pieces.x.length - 1,
      ms: {
        discretize: discretized.ms,
        evolve: evolved - started,
        display: finished - evolved,
        total: discretized.ms + finished - started,
      },
    },
  });
}
