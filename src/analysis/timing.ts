import type { MethodName } from '../core/types';
import { METHODS } from '../methods/registry';
import type { Options } from '../problem/types';
import type { Solution } from '../solution/solution';
import { scaleOf } from './reference';

/**
 * Repeats a solve for `patience` milliseconds and for at least `rounds`. Gives the quickest, and its spread: by what share of
 * its time the median one took longer.
 */
export function repeatSolve(
  work: () => Solution,
  patience: number,
  rounds: number = 1,
  progress?: (fraction: number) => void,
): { solution: Solution; spread: number } {
  const started = performance.now();
  const times: number[] = [];
  let best: Solution | undefined;
  for (let fraction = 0; best === undefined || fraction < 1; progress?.(Math.min(fraction, 1))) {
    const solution = work();
    if (best === undefined || solution.stats.ms.total < best.stats.ms.total) best = solution;
    fraction = Math.min(
      times.push(solution.stats.ms.total) / rounds,
      (performance.now() - started) / patience,
    );
  }
  times.sort((a, b) => a - b);
  return { solution: best, spread: times[0] > 0 ? times[times.length >> 1] / times[0] - 1 : 0 };
}

/** `n` itself, or for a method that takes only a tolerance, one that falls as 1/n². `sample` gives the problem's scale. */
export function sizeOption(method: MethodName, n: number, sample: Solution): Options {
  if (METHODS[method].options.includes('n')) return { n };
  // A costly method's errors lie a hundred times below its tolerance.
  return { tolerance: (scaleOf(sample) || 1) / ((METHODS[method].isCostly ? 1 : 10) * n) ** 2 };
}
