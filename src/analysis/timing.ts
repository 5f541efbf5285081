import type { MethodName } from '../core/types';
import { METHODS } from '../methods/registry';
import type { Options } from '../problem/types';
import type { Solution } from '../solution/solution';
import { scaleOf } from './reference';

/** The quickest of some repeats of a solve, which go on for `patience` milliseconds and for at least `rounds`. */
export function quickest(
  work: () => Solution,
  patience: number,
  rounds: number = 1,
  progress?: (fraction: number) => void,
): Solution {
  const started = performance.now();
  let best: Solution | undefined;
  for (let round = 1; ; round++) {
    const solution = work();
    if (best === undefined || solution.stats.ms.total < best.stats.ms.total) best = solution;
    const fraction = Math.min(round / rounds, (performance.now() - started) / patience);
    progress?.(Math.min(fraction, 1));
    if (fraction >= 1) return best;
  }
}

/** `n` itself, or for a method that takes only a tolerance, one that falls as 1/n². `sample` gives the problem's scale. */
export function sizeOption(method: MethodName, n: number, sample: Solution): Options {
  if (METHODS[method].options.includes('n')) return { n };
  // A costly method's errors lie a hundred times below its tolerance.
  return { tolerance: (scaleOf(sample) || 1) / ((METHODS[method].isCostly ? 1 : 10) * n) ** 2 };
}
