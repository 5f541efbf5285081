// Finds a run's shocks: those that it should have, and one that it should not.
import { countUpTo, extent } from '../core/arrays';
import { linkAt, valueNear } from '../problem/places';
import type { Setup } from '../problem/setup';
import { reduce } from '../solution/periodic';
import { type Solution, stateOf } from '../solution/solution';
import type { Shock } from '../solution/state';
import type { Cells } from './run-mesh';

/** A smaller step, relative to the range, may be the reference's own. */
const LEAST_FAN = 1e-3;

function periodOf(reference: Solution): number {
  return stateOf(reference).extent === 'periodic' ? reference.window[1] - reference.window[0] : 0;
}

export type Jump = Pick<Shock, 'x' | 'left' | 'right'>;

/** The shocks; at time 0, also the jumps in the data that are about to open into fans. */
function jumpsOf(reference: Solution): readonly Jump[] {
  if (reference.time > 0) return reference.shocks;
  const {
    breaks,
    range: [low, high],
  } = stateOf(reference).profile;
  const fans = breaks.filter((jump) => Math.abs(jump.left - jump.right) > LEAST_FAN * (high - low));
  return [...reference.shocks, ...fans].sort((p, q) => p.x - q.x);
}

/** The jumps that stand at the interfaces. */
export function standingJumps(reference: Solution, { law }: Setup): Jump[] {
  const { profile } = stateOf(reference);
  const [a, b] = reference.window;
  return (law.interfaces ?? []).flatMap(({ x }) => {
    const next = periodOf(reference) > 0 && x === b ? a : x;
    const k = countUpTo(profile.x, next) - 1;
    const [left, right] = [
      profile.leftLimit(x),
      profile.x[k] === next ? profile.right[k] : profile.leftLimit(next),
    ];
    return left === right ? [] : [{ x, left, right }];
  });
}

/** The jumps' copies in these periods, counted from the domain. */
function repeated(jumps: readonly Jump[], turns: readonly number[], reference: Solution): readonly Jump[] {
  const period = periodOf(reference);
  if (period === 0) return jumps;
  return turns.flatMap((turn) => jumps.map((jump) => ({ ...jump, x: jump.x + turn * period })));
}

/** The true shocks, in the period where a run starts and in the next. */
export function shocksOver({ edges }: Cells, reference: Solution): readonly Jump[] {
  const turn = Math.floor((edges[0] - reference.window[0]) / periodOf(reference));
  return repeated(reference.shocks, [turn, turn + 1], reference);
}

/** Gives each place's nearest shock, or the nearest of other `jumps`, in any period, and how far right of it the place is. */
export function visitNearestShocks(
  places: Float64Array,
  reference: Solution,
  visit: (index: number, offset: number, shock: Jump) => void,
  jumps: readonly Jump[] = jumpsOf(reference),
): void {
  const shocks = repeated(jumps, [-1, 0, 1], reference);
  const [at, isPeriodic] = [shocks.map(({ x }) => x), periodOf(reference) > 0];
  for (let k = 0; shocks.length > 0 && k < places.length; k++) {
    const x = isPeriodic ? reduce(places[k], reference.window)[1] : places[k];
    const next = countUpTo(at, x);
    const nearest = next === at.length || x - at[next - 1] < at[next] - x ? next - 1 : next;
    visit(k, x - at[nearest], shocks[nearest]);
  }
}

/** How far from its true place the reference may have a shock: moving it costs its jump times the distance, in L1. */
export function blurOf({ left, right }: Jump, { errorEstimate = 0, window }: Solution): number {
  return errorEstimate / Math.abs(left - right) + 8 * Number.EPSILON * Math.max(-window[0], window[1]);
}

/** The crossing of a shock's middle state, in the shock's direction, that is nearest to it between two places. */
function crossing(
  x: Float64Array,
  u: Float64Array,
  shock: Jump,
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
  shocks: readonly Jump[],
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

/** The place of a lone jump that the exact values lack, and that breaks Oleinik's condition on the curve (m(u), f(u)) of its link. */
export function expansionShock({ u, edges }: Cells, exact: Float64Array, setup: Setup): number | undefined {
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
    const link = linkAt(setup, edges[k - 1]);
    // At an interface, its rule decides which jumps may stand.
    if (link !== linkAt(setup, edges[last + 1])) continue;
    const [flux, mass] = [link.flux, link.storage].map((model) => (state: number) => valueNear(model, state));
    const sign = Math.sign((right - left) * (setup.law.coefficient?.valueAt(edges[k]) ?? 1));
    const speed = (flux(right) - flux(left)) / (mass(right) - mass(left));
    const roundOff =
      1e-9 * (Math.abs(flux(left)) + Math.abs(flux(right)) + Math.abs(flux((left + right) / 2)));
    const breaks = (share: number): boolean => {
      const state = left + share * (right - left);
      return sign * (flux(left) + speed * (mass(state) - mass(left)) - flux(state)) > roundOff;
    };
    if ([0.1, 0.3, 0.5, 0.7, 0.9].some(breaks)) return edges[k];
  }
  return undefined;
}
