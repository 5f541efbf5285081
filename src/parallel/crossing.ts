// A solution as it crosses between threads. Its arrays move and are not copied, and only its formulas need rebuilding.

import type { Fields } from '../core/checks';
import type { BasesRecipe } from '../solution/bases';
import { profileOf } from '../solution/polynomial-profile';
import type { Profile } from '../solution/profile';
import { restoreFlux, restoreMeasure, saveFlux, saveMeasure } from '../solution/saved';
import { createSolution, type Solution, stateOf } from '../solution/solution';
import type { SolutionState } from '../solution/state';

export interface Parcel extends Omit<SolutionState, 'profile' | 'bases' | 'measure'> {
  readonly measure?: Fields;
  readonly profile: Pick<Profile, 'x' | 'left' | 'right' | 'shapes'> & { readonly flux?: Fields };
  readonly bases?: Omit<BasesRecipe, 'flux'> & { readonly flux: Fields };
}

/** Adds the solution's memory to `buffers`. Once they are sent, it is empty. */
export function pack(solution: Solution, buffers: Set<ArrayBuffer>): Parcel {
  const state = stateOf(solution);
  const {
    profile: { x, left, right, flux, shapes },
    bases,
  } = state;
  for (const { buffer } of [x, left, right, shapes ?? x]) buffers.add(buffer as ArrayBuffer);
  return {
    ...state,
    measure: saveMeasure(state),
    profile: { x, left, right, shapes, flux: flux && saveFlux(flux) },
    bases: bases && { ...bases, flux: saveFlux(bases.flux) },
  };
}

export function unpack(parcel: Parcel): Solution {
  const { profile, bases } = parcel;
  return createSolution({
    ...parcel,
    measure: parcel.measure && restoreMeasure('mass', parcel.measure),
    profile: profileOf({ ...profile, flux: profile.flux && restoreFlux('flux', profile.flux) }),
    bases: bases && { ...bases, flux: restoreFlux('flux', bases.flux) },
  });
}
