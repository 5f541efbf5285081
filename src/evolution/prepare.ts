import { checkNotNegative } from '../core/checks';
import { withWorkspace } from '../kernels/backends';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { discretize, evolve, readRequest } from './run';

/** A problem that has been discretised once, to be asked about many times. */
export interface Evolution {
  /** The solution at `time`: the same whatever was asked before. */
  at(time: number): Solution;
}

/** Discretises a problem once, for many times. */
export function prepare(problem: Problem, options?: Options): Evolution {
  const request = readRequest(problem, options);
  const [discretized, arrays] = withWorkspace(request.backend, (workspace) => {
    const [result, columns] = discretize(request, 1, workspace);
    return [result, columns.map((column) => column.view().slice())] as const;
  });
  return {
    at: (time) =>
      withWorkspace(request.backend, (workspace) => {
        const columns = () => arrays.map((values) => workspace.upload(values));
        return evolve(request, discretized, columns, checkNotNegative('time', time), 0, workspace);
      }),
  };
}
