// What a sweep leaves, and the outcome that is made of it.
import { checkHeap } from '../core/memory';
import { once } from '../core/once';
import { Flux } from '../flux/flux';
import type { Job } from '../kernels/job';
import { isRealJump } from '../plan/jumps';
import type { DirectPlan, Outcome } from '../plan/plan';
import { Profile } from '../solution/profile';
import type { Shock } from '../solution/state';

export interface Swept extends Omit<Outcome, 'shocks' | 'n'> {
  /** The breakpoints at which waves have met or the data jumped. Not all of them are real shocks. */
  readonly shockNodes: readonly number[];
  /** The pieces that are not constant, if they have been counted. */
  readonly arcs?: number;
  /** The positions have the round-off of numbers this large, besides their own. */
  readonly reach?: number;
}

/** Discrete data, which gives its sum at any time. */
export type Summation = (time: number, job: Job) => Swept;

/** The heap that a shock takes by the time that it is in a `Solution`. */
const SHOCK_BYTES = 320;

export function checkShockCount(count: number): void {
  checkHeap(SHOCK_BYTES * count);
}

/** The breakpoints from which a profile's height is judged. Only its scale matters. */
const HEIGHT_SAMPLES = 256;

function heightOf({ profile, shockNodes }: Swept): number {
  const { left } = profile;
  let [low, high] = [Infinity, -Infinity];
  const include = (node: number): void => {
    low = Math.min(low, left[node], profile.rightAt(node));
    high = Math.max(high, left[node], profile.rightAt(node));
  };
  shockNodes.forEach(include);
  for (let node = 0; node < left.length; node += Math.ceil(left.length / HEIGHT_SAMPLES)) include(node);
  return high - low;
}

function shocksOf(swept: Swept): Shock[] {
  const { profile, flux, shockNodes } = swept;
  if (shockNodes.length === 0) return [];
  const height = heightOf(swept);
  const kind = flux.curvature === 0 ? 'contact' : 'shock';
  const curvature = once(() => flux.speedAt(profile.range[1]) - flux.speedAt(profile.range[0]));
  const shocks: Shock[] = [];
  for (const node of shockNodes) {
    const [x, left, right] = [profile.x[node], profile.left[node], profile.rightAt(node)];
    if (!isRealJump({ left, right }, height)) continue;
    // A jump that opens into a fan is not a shock, even at time 0.
    const closing = flux.speedAt(left) - flux.speedAt(right);
    // Where f'' underflows the two speeds are equal, and only the flux's curvature elsewhere tells the two apart.
    if (kind === 'contact' || (closing || curvature() * (left - right)) >= 0)
      shocks.push({ kind, x, left, right, speed: flux.chord(left, right) });
  }
  return shocks;
}

export function outcomeOfSwept(swept: Swept, n: number): Outcome {
  const { profile, flux, pieces, bases, accuracy, anchor } = swept;
  return { profile, flux, shocks: shocksOf(swept), n, pieces, bases, accuracy, anchor };
}

export function summationPlan(summation: Summation, n: number): DirectPlan {
  return { kind: 'direct', evolve: (time, job) => outcomeOfSwept(summation(time, job), n) };
}

export function constantSummation(x: number, value: number): Summation {
  return () => ({ profile: Profile.constant(x, value), flux: Flux.ZERO, shockNodes: [], pieces: 0 });
}
