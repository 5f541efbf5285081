// The window of a solution on the line.
import type { Interval } from '../core/types';
import type { Profile } from '../solution/profile';

/** The share of its length by which a window reaches past a wave that has left the domain. */
const MARGIN = 0.02;

export function windowOf(profile: Profile, [a, b]: Interval): Interval {
  const [first, last] = profile.outerStates;
  if (profile.x.length === 1 && first === last) return [a, b];
  const [from, to] = profile.span;
  const length = Math.max(to, b) - Math.min(from, a);
  const slack = 1e-12 * length;
  return [
    from < a - slack ? from - MARGIN * length : Math.min(from, a),
    to > b + slack ? to + MARGIN * length : Math.max(to, b),
  ];
}
