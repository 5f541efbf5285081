// What a user sees of a method's outcome: its real shocks, and a window that holds them.
import type { Interval } from '../core/types';
import { LEAST_STRENGTH, type Outcome } from '../methods/method';
import { outerStates, spanOf } from '../solution/pieces';
import type { Shock } from '../solution/state';

/** The share of its length by which a window reaches past a wave that has left the domain. */
const MARGIN = 0.02;

/** The solution's range, from its shocks and a sample of its breakpoints: only the scale matters. */
function scaleOf({ pieces: { left, right }, shockNodes }: Outcome): number {
  let [low, high] = [Infinity, -Infinity];
  const include = (node: number): void => {
    low = Math.min(low, left[node], right[node]);
    high = Math.max(high, left[node], right[node]);
  };
  shockNodes.forEach(include);
  for (let node = 0, stride = Math.ceil(left.length / 256); node < left.length; node += stride) include(node);
  return high - low;
}

/** `speedFactor` is |a(x)|, where there is a coefficient. */
export function listShocks(outcome: Outcome, speedFactor: (x: number) => number = () => 1): Shock[] {
  const { pieces, flux, shockNodes } = outcome;
  if (outcome.shocks)
    return outcome.shocks.map((shock) => ({ ...shock, speed: speedFactor(shock.x) * shock.speed }));
  if (shockNodes.length === 0) return [];
  const least = LEAST_STRENGTH * scaleOf(outcome);
  const kind = flux.curvature === 0 ? 'contact' : 'shock';
  const shocks: Shock[] = [];
  for (const node of shockNodes) {
    const [x, left, right] = [pieces.x[node], pieces.left[node], pieces.right[node]];
    // A jump that opens into a fan is not a shock, even at time 0.
    const isExpansive = kind === 'shock' && flux.speedAt(left) < flux.speedAt(right);
    const roundOff = 16 * Number.EPSILON * Math.abs(left);
    if (Math.abs(left - right) > least + roundOff && !isExpansive)
      shocks.push({ kind, x, left, right, speed: speedFactor(x) * flux.chord(left, right) });
  }
  return shocks;
}

export function windowOf({ pieces }: Pick<Outcome, 'pieces'>, [a, b]: Interval): Interval {
  const [first, last] = outerStates(pieces);
  if (pieces.x.length === 1 && first === last) return [a, b];
  const [from, to] = spanOf(pieces);
  const length = Math.max(to, b) - Math.min(from, a);
  const slack = 1e-12 * length;
  return [
    from < a - slack ? from - MARGIN * length : Math.min(from, a),
    to > b + slack ? to + MARGIN * length : Math.max(to, b),
  ];
}
