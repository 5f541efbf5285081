import { extent } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import { findRoot } from '../core/roots';
import type { Interval } from '../core/types';
import type { Profile } from './profile';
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
export function sharedWindow(
  states: readonly SolutionState[],
  pick: (state: SolutionState) => Interval = ({ window }) => window,
): Interval {
  let [from, to] = extent(Float64Array.from(states.flatMap(pick)));
  for (const { window, extent } of states)
    if (extent === 'bounded') [from, to] = [Math.max(from, window[0]), Math.min(to, window[1])];
  if (from < to) return [from, to];
  throw new ShockfrontError(
    'out-of-range',
    'The solutions lie on bounded domains that do not overlap. Compare solutions on one domain.',
  );
}

/** The share of its length by which a window reaches past a wave that has left the domain. */
const MARGIN = 0.02;

/** On the line: the domain, widened to hold every wave. */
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

/** A tail that stays within this share of the range from its outer state is under a pixel high. */
const FAINT = 1e-3;
/** A window is cut only if this many times the rest of it is such tails, so that ordinary pictures show every wave. */
const MOSTLY = 4;

/** Where the solution is: its window, less the tails of fans that reach very far. The domain is always shown. */
export function visibleWindow({ profile, window, domain }: SolutionState): Interval {
  if (domain === undefined || window[1] - window[0] <= (1 + MOSTLY) * (domain[1] - domain[0])) return window;
  const { x, left, right } = profile;
  const [[low, high], outer] = [profile.range, profile.outerStates];
  if (low === high) return window;
  const [from, to] = [0, 1].map((side) => {
    const excess = (u: number): number => Math.abs(u - outer[side]) - FAINT * (high - low);
    const isSeen = (_: number, k: number): boolean => excess(left[k]) > 0 || excess(right[k]) > 0;
    const k = side === 0 ? x.findIndex(isSeen) : x.findLastIndex(isSeen);
    const [inner, next] = side === 0 ? [left[k], k - 1] : [right[k], k + 1];
    if (excess(inner) <= 0 || x[next] === x[k]) return x[k];
    const faint = side === 0 ? right[next] : left[next];
    return findRoot((place) => excess(profile.leftLimit(place)), x[k], excess(inner), x[next], excess(faint));
  });
  const [start, end] = [Math.min(from, domain[0]), Math.max(to, domain[1])];
  const margin = MARGIN * (end - start);
  if (window[1] - window[0] <= (1 + MOSTLY) * (end - start)) return window;
  return [Math.max(window[0], start - margin), Math.min(window[1], end + margin)];
}
