// Finds a run's shocks: those that it should have, and one that it should not.
import { countUpTo, extent } from '../core/arrays';
import type { Shock } from '../solution/state';
import type { Cells } from './run-mesh';

/** The crossing of a shock's middle state, in the shock's direction, that is nearest to it between two places. */
function crossing(
  x: Float64Array,
  u: Float64Array,
  shock: Shock,
  from: number,
  to: number,
): number | undefined {
  const level = (shock.left + shock.right) / 2;
  const excess = (k: number): number => (u[k] - level) * (shock.left - shock.right);
  let nearest: number | undefined;
  for (let k = Math.max(1, countUpTo(x, from) + 1); k < x.length && x[k] < to; k++) {
    if (!(excess(k - 1) > 0 && excess(k) <= 0)) continue;
    const place = x[k - 1] + ((x[k] - x[k - 1]) * excess(k - 1)) / (excess(k - 1) - excess(k));
    if (nearest === undefined || Math.abs(place - shock.x) < Math.abs(nearest - shock.x)) nearest = place;
  }
  return nearest;
}

/** How far right of each true shock the run has it. The exact values are located the same way, so they give 0. */
export function shockErrors(
  { x, u }: Cells,
  exact: Float64Array,
  shocks: readonly Shock[],
): { x: number; error: number | undefined }[] {
  return shocks.flatMap((shock, k) => {
    if (shock.x <= x[0] || shock.x >= x[x.length - 1]) return [];
    const [from, to] = [shocks[k - 1]?.x ?? -Infinity, shocks[k + 1]?.x ?? Infinity];
    const next = countUpTo(x, shock.x);
    const [found, expected] = [
      crossing(x, u, shock, from, to),
      crossing(x, exact, shock, x[next - 3] ?? -Infinity, x[next + 2] ?? Infinity),
    ];
    return [
      { x: shock.x, error: found === undefined || expected === undefined ? undefined : found - expected },
    ];
  });
}

/** A jump this large, relative to the range, and this many times any near it, is a discontinuity. Tuned. */
const [LEAST_JUMP, CONTRAST] = [0.05, 4];

/** The place of a lone jump that the exact values lack, and that breaks Oleinik's condition. */
export function expansionShock(
  { u, edges }: Cells,
  exact: Float64Array,
  flux: (u: number) => number,
): number | undefined {
  const [low, high] = extent(exact);
  const jumpOf = (values: Float64Array, k: number): number => Math.abs(values[k] - values[k - 1]) || 0;
  for (let k = 1; k < u.length; k++) {
    // One cell may lie inside the jump.
    const last = jumpOf(u, k + 1) * CONTRAST > jumpOf(u, k) ? k + 1 : k;
    const jump = Math.abs(u[last] - u[k - 1]);
    if (!(jump > LEAST_JUMP * (high - low))) continue;
    const others = [
      jumpOf(u, k - 1),
      jumpOf(u, last + 1),
      ...[-2, -1, 0, 1, 2, 3].map((j) => jumpOf(exact, k + j)),
    ];
    if (jump < CONTRAST * (last - k + 1) * Math.max(...others)) continue;
    const [left, right] = [u[k - 1], u[last]].map((state) => Math.min(Math.max(state, low), high));
    const roundOff =
      1e-9 * (Math.abs(flux(left)) + Math.abs(flux(right)) + Math.abs(flux((left + right) / 2)));
    const breaks = (share: number): boolean =>
      Math.sign(right - left) *
        (flux(left) + share * (flux(right) - flux(left)) - flux(left + share * (right - left))) >
      roundOff;
    if ([0.1, 0.3, 0.5, 0.7, 0.9].some(breaks)) return edges[k];
  }
  return undefined;
}
