// A solution as it crosses between threads. Its arrays move and are not copied, and only its fluxes need rebuilding.
import type { Fields } from '../core/checks';
import { NO_FLUX } from '../flux/flux';
import type { BasesRecipe } from '../solution/bases';
import type { Pieces } from '../solution/pieces';
import { restoreFlux, saveFlux } from '../solution/saved';
import { createSolution, type Solution, stateOf } from '../solution/solution';
import type { SolutionState } from '../solution/state';

export interface Parcel extends Omit<SolutionState, 'pieces' | 'bases'> {
  readonly pieces: Omit<Pieces, 'flux'> & { readonly flux?: Fields };
  readonly bases?: Omit<BasesRecipe, 'flux'> & { readonly flux: Fields };
}

/** Adds the solution's memory to `buffers`. Once they are sent, it is empty. */
export function pack(solution: Solution, buffers: Set<ArrayBuffer>): Parcel {
  const state = stateOf(solution);
  const {
    pieces: { x, left, right, flux },
    bases,
  } = state;
  for (const { buffer } of [x, left, right]) buffers.add(buffer as ArrayBuffer);
  return {
    ...state,
    pieces: { x, left, right, flux: flux.isCurved ? saveFlux(flux) : undefined },
    bases: bases && { ...bases, flux: saveFlux(bases.flux) },
  };
}

export function unpack(parcel: Parcel): Solution {
  const { pieces, bases } = parcel;
  return createSolution({
    ...parcel,
    pieces: { ...pieces, flux: pieces.flux ? restoreFlux('flux', pieces.flux) : NO_FLUX },
    bases: bases && { ...bases, flux: restoreFlux('flux', bases.flux) },
  });
}
