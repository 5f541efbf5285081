// How high the fans of point masses and bases can reach.
import { ShockfrontError } from '../core/errors';
import type { Oriented } from '../flux/analysis';
import type { Sign } from '../flux/flux';
import { type FluxModel, fluxNotFinite } from '../flux/model';
import type { Base } from '../problem/data';
import type { BasesRecipe } from '../solution/bases';

/**
 * A state, on the given side of `ground`, up to which a base of time index 1 holds at least `mass`.
 * That mass is u f'(u) − f(u) + f(0), which is at least the second difference used here.
 */
export function heightFor(model: FluxModel, mass: number, side: Sign, ground: number = 0): number {
  const origin = model.valueAt(ground);
  if (!Number.isFinite(origin)) throw fluxNotFinite(ground, origin);
  const holds = (height: number): number => {
    const value = model.valueAt(ground + height);
    const bend = Math.abs(value - 2 * model.valueAt(ground + height / 2) + origin);
    return bend > 1e-13 * (Math.abs(value) + Math.abs(origin)) || !Number.isFinite(bend) ? bend : 0;
  };
  // From below, so that the flux is never asked about states far beyond those that occur.
  for (let height = side * 2 ** -120; Math.abs(height) < 1e150; height *= 1.25) {
    const held = holds(height);
    if (!Number.isFinite(held)) throw fluxNotFinite(ground + height, model.valueAt(ground + height));
    if (held >= mass) return ground + height;
  }
  throw new ShockfrontError(
    'method-unsuitable',
    'initial has point masses or bases, but the flux is linear or bends too little to spread them. Give the data as a profile.',
  );
}

/** The greatest mass of the given sign in any run of neighbours: the most that one fan can gather. */
export function greatestRun(masses: readonly Base[], side: Sign): number {
  let run = 0;
  let greatest = 0;
  for (const { mass } of masses) {
    run = Math.max(0, run + side * mass);
    greatest = Math.max(greatest, run);
  }
  return greatest;
}

export function recipeFor({ flux, sign }: Oriented, side: Sign, timeIndex?: number): BasesRecipe {
  return { flux, ground: 0, direction: side === sign ? 1 : -1, timeIndex };
}
