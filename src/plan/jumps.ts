// The one rule for which jumps are real.
import type { Shock } from '../solution/state';

/** A jump weaker than this fraction of the solution's range is a method's own small step, or round-off. */
export const LEAST_STRENGTH = 1e-6;

/** `height` is the width of the solution's range. */
export function isRealJump({ left, right }: Pick<Shock, 'left' | 'right'>, height: number): boolean {
  return Math.abs(left - right) > LEAST_STRENGTH * height + 16 * Number.EPSILON * Math.abs(left);
}
