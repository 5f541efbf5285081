// Where f' is infinite, as that of u^0.6 is at 0, a fan's last steps run millions of lengths ahead and carry almost no mass. To
// map them back, the coefficient would have to be followed all that way.

import { Enclosure } from '../enclosure/enclosure';
import { multiply } from '../formula/expression';
import type { Outcome } from '../plan/plan';
import type { Coefficient } from '../problem/setup';
import { type CoordinateMap, DOMAIN_PIECES } from './coordinate-map';

/** Waves within this many lengths of the domain are cheap to map back. */
const NEAR = 256;
/** From one interval of an enclosure to the next. Its bounds are about as loose as that. */
const GROWTH = 1.1;

/** A bound on a from one end of the map up to a place in y, or Infinity unless a is proved positive all the way. */
function fastestUpTo(
  { formula, sign }: Coefficient,
  { xs, ys }: CoordinateMap,
  side: number,
  end: number,
): number {
  if (!formula) return Infinity;
  const enclosure = new Enclosure(multiply(sign, formula));
  const [outward, edge] = [2 * side - 1, side * (xs.length - 1)];
  let [x, step] = [xs[edge], (xs[xs.length - 1] - xs[0]) / DOMAIN_PIECES];
  let [remaining, fastest] = [outward * (end - ys[edge]), 0];
  for (; remaining > 0; step *= GROWTH) {
    const next = x + outward * step;
    const { low, high } = enclosure.over(Math.min(x, next), Math.max(x, next));
    if (!(low > 0 && high < Infinity && step < 1e100)) return Infinity;
    [x, remaining, fastest] = [next, remaining - step / high, Math.max(fastest, high)];
  }
  return fastest;
}

/** The outcome in y, with its outer states in place of far tails whose mass in x is at most `allowed`; and that mass. */
export function withoutFarTails(
  outcome: Outcome,
  coefficient: Coefficient,
  map: CoordinateMap,
  allowed: number,
): [Outcome, error: number] {
  const { profile, shocks } = outcome;
  const { x, left, right, outerStates, span } = profile;
  const [, length] = map.innerInterval;
  const limits = [-NEAR * length, (NEAR + 1) * length];
  const areFar = [span[0] < limits[0], span[1] > limits[1]];
  if (profile.shapes || !areFar.includes(true)) return [outcome, 0];
  const share = areFar.includes(false) ? allowed : allowed / 2;
  let error = 0;
  const [from, to] = [0, 1].map((side) => {
    const [inward, outer] = [1 - 2 * side, outerStates[side]];
    if (!areFar[side]) return span[side];
    const fastest = fastestUpTo(coefficient, map, side, span[side]);
    let [k, mass] = [side * (x.length - 1), 0];
    for (; inward * x[k + inward] < inward * limits[side]; k += inward) {
      const piece = k - side;
      const [first, last] = [Math.abs(right[piece] - outer), Math.abs(left[piece + 1] - outer)];
      // An arc is monotone, so its farther limit bounds it.
      const height = profile.flux ? Math.max(first, last) : (first + last) / 2;
      const more = fastest * height * (x[piece + 1] - x[piece]);
      if (!(mass + more <= share)) break;
      mass += more;
    }
    error += mass;
    return x[k];
  });
  if (!(from < to) || (from === span[0] && to === span[1])) return [outcome, 0];
  const kept = profile.restrict([from, to]);
  [kept.left[0], kept.right[kept.x.length - 1]] = outerStates;
  return [
    { ...outcome, profile: kept, shocks: shocks.filter((shock) => shock.x >= from && shock.x <= to) },
    error,
  ];
}
