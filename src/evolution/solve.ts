import { checkNotNegative } from '../core/checks';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { readRequest, solveRequest } from './run';

/**
 * The entropy solution of u_t + f(u)_x = 0 at one time. For a convex or concave flux, the cost does not depend on the time.
 *
 * @example
 * solve({ flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain: [0, 1] }, 1.5).shocks;
 */
export function solve(problem: Problem, time: number, options?: Options): Solution {
  const when = checkNotNegative('time', time);
  return solveRequest(readRequest(problem, options), when);
}
