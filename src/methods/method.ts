import { ShockfrontError } from '../core/errors';
import type { Curve, Interval, Warning } from '../core/types';
import type { Flux } from '../flux/flux';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Setup } from '../problem/read-problem';
import type { BasesRecipe } from '../solution/bases';
import type { Pieces } from '../solution/pieces';
import type { Shock } from '../solution/state';

/** A jump weaker than this fraction of the solution's range is round-off. */
export const LEAST_STRENGTH = 1e-6;
/** The S-summations' bases, where `n` is not given. */
export const DEFAULT_BASES = 100_000;

/** A flux of the wrong shape for a method. 'auto' takes it as the cue to use its second choice. */
export class UnsuitableFlux extends ShockfrontError {
  constructor(message: string) {
    super('method-unsuitable', message);
  }
}

/** What a method works with during one phase. */
export interface Job {
  readonly workspace: Workspace;
  readonly warnings: Warning[];
  /** Reports the fraction of this phase that is done. It may call the user's code. */
  readonly progress: (fraction: number) => void;
  /** Asks that the discrete data's mass be kept exactly, even at some cost in accuracy. */
  readonly keepsMass?: boolean;
}

/** The options that reach a method. */
export interface Settings {
  readonly n?: number;
  readonly tolerance?: number;
  readonly timeIndex?: number;
  readonly cfl?: number;
  readonly until?: number;
  /** The part of the default tolerance that the method may use, where it sets that afresh for each time. */
  readonly defaultShare?: number;
}

/** The state and the potential, U with U_x = u and U_t = −f(u), at one time. */
export interface Snapshot {
  valueAt(x: number): number;
  potentialAt(x: number): number;
}

/** A method's answer at one time. */
export interface Outcome {
  readonly pieces: Pieces;
  /** The flux that gives shocks their speeds. */
  readonly flux: Flux;
  /** The breakpoints at which waves have met or the data jumped. The weak ones are dropped later. */
  readonly shockNodes: readonly number[];
  /** Replaces `shockNodes`, for a method that tracks its shocks. */
  readonly shocks?: readonly Shock[];
  /** The levels and the tolerance in force, where they depend on the time. */
  readonly n?: number;
  readonly tolerance?: number;
  /** What `stats.pieces` reports, where that is not the number of pieces stored. */
  readonly count?: number;
  /** The pieces that are not constant, if they have been counted. */
  readonly arcs?: number;
  readonly bases?: BasesRecipe;
  readonly errorEstimate?: number;
  /** The potential at one place. On the line it follows from the left outer state, and is left out. */
  readonly anchor?: { readonly x: number; readonly potential: number };
}

/** The initial data on a mesh that resolves it. */
export interface Mesh {
  readonly positions: Float64Array;
  readonly states: Float64Array;
  readonly flux: Flux;
}

/** What a method that moves forward in time knows of the solution's history. */
export interface Marching {
  /** One run for all these times, cheapest if they are asked in order. It lasts as long as the job's present scope. */
  follow(times: ArrayLike<number>, job: Job): { readonly range: Interval; outcomeAt(time: number): Outcome };
  shockPaths(until: number, job: Job): Curve[];
  breakingTime(job: Job): number;
  mesh(job: Job): Mesh;
}

/** Discretised data. `columns` are passed back to `evolve`, since `prepare` keeps them elsewhere. */
export interface Plan {
  readonly columns: readonly Column[];
  /** The cells or bases, where the method and not the user chose how many. */
  readonly n?: number;
  /** The tolerance in force, for a method that has one. */
  readonly tolerance?: number;
  evolve(columns: readonly Column[], time: number, job: Job): Outcome;
  /** For a method that can answer at single points more cheaply than everywhere. */
  snapshot?(time: number): Snapshot;
  readonly marching?: Marching;
  /** Finds bad data early, for a method that otherwise reads it only when a time is asked. */
  check?(job: Job): void;
}

export interface Method {
  readonly options: readonly (keyof Settings)[];
  discretize(setup: Setup, settings: Settings, job: Job): Plan;
}
