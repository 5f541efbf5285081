import type { Warning } from '../core/types';
import type { Flux } from '../flux/flux';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Setup } from '../problem/read-problem';
import type { BasesRecipe } from '../solution/bases';
import type { Pieces } from '../solution/pieces';

/** What a method works with during one phase. */
export interface Job {
  readonly workspace: Workspace;
  readonly warnings: Warning[];
  /** Reports the fraction of this phase that is done. It may call the user's code. */
  readonly progress: (fraction: number) => void;
}

/** The options that reach a method. */
export interface Settings {
  readonly n: number;
  readonly timeIndex?: number;
}

/** A method's answer at one time. */
export interface Outcome {
  readonly pieces: Pieces;
  /** The flux that gives shocks their speeds. */
  readonly flux: Flux;
  /** The breakpoints at which waves have met or the data jumped. The weak ones are dropped later. */
  readonly shockNodes: readonly number[];
  /** What `stats.pieces` reports, where that is not the number of pieces stored. */
  readonly count?: number;
  readonly bases?: BasesRecipe;
}

/** Discretised data. `columns` are passed back to `evolve`, since `prepare` keeps them elsewhere. */
export interface Plan {
  readonly columns: readonly Column[];
  evolve(columns: readonly Column[], time: number, job: Job): Outcome;
}

export interface Method {
  /** The options, beside `n`, that it takes. */
  readonly takes: readonly string[];
  discretize(setup: Setup, settings: Settings, job: Job): Plan;
}
