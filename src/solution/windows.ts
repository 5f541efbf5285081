import { extent } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import type { SolutionState } from './state';

/** A user's own mesh may overshoot an end by round-off. */
export function checkInside(name: string, x: number, [a, b]: Interval): number {
  const slack = 1e-12 * (b - a) + 4 * Number.EPSILON * Math.max(-a, b);
  if (x >= a - slack && x <= b + slack) return x;
  throw new ShockfrontError(
    'out-of-range',
    `${name} reaches ${x}, outside the bounded domain [${a}, ${b}]. Keep it within the domain.`,
  );
}

/** The range that holds all the windows, as far as every bounded domain among them allows. */
export function sharedWindow(states: readonly SolutionState[]): Interval {
  let [from, to] = extent(Float64Array.from(states.flatMap(({ window }) => window)));
  for (const { window, extent } of states)
    if (extent === 'bounded') [from, to] = [Math.max(from, window[0]), Math.min(to, window[1])];
  if (from < to) return [from, to];
  throw new ShockfrontError(
    'out-of-range',
    'The solutions lie on bounded domains that do not overlap. Compare solutions on one domain.',
  );
}
