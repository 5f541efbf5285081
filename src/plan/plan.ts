// What every method gives: a plan, which is the problem made discrete, and from that an outcome at each time.

import type { ErrorSize } from '../approximation/error';
import { ShockfrontError } from '../core/errors';
import type { Interval, MethodName } from '../core/types';
import type { Flux } from '../flux/flux';
import type { Job } from '../kernels/job';
import type { DensityData } from '../problem/data';
import type { Setup } from '../problem/setup';
import type { BasesRecipe } from '../solution/bases';
import type { Profile } from '../solution/profile';
import type { Shock } from '../solution/state';
import type { Invariants } from './check';
import type { Settings } from './method';

/** The S-summations' bases, where `n` is not given. */
export const DEFAULT_BASES = 100_000;

/** A flux of the wrong shape for a method. 'auto' takes it as the cue to use its next choice. */
export class UnsuitableFlux extends ShockfrontError {
  constructor(message: string) {
    super('method-unsuitable', message);
  }
}

/** Work that a method gives up, perhaps only once it knows the time. 'auto' then uses its next choice, if that takes the same options. */
export class TooMuchWork extends ShockfrontError {
  constructor(message: string) {
    super('limit-exceeded', message);
  }
}

/** How good an outcome claims to be, and what it can be checked against. */
export interface Accuracy {
  readonly error: ErrorSize;
  /** The whole tolerance in force. Absent where `n` set the mesh. */
  readonly tolerance?: number;
  readonly invariants: Invariants;
}

/** A method's answer at one time. */
export interface Outcome {
  readonly profile: Profile;
  /** The flux that gave the shocks their speeds. */
  readonly flux: Flux;
  /** The same at a place, where there are interfaces. The profile has a breakpoint at each of those. */
  readonly fluxAt?: (x: number) => Flux;
  /** The factor on those speeds, where a method has served a rate itself. */
  readonly rate?: number;
  readonly shocks: readonly Shock[];
  /** The bases, levels or cells. */
  readonly n: number;
  /** The method that gave it, where that is not the one that was asked. */
  readonly method?: MethodName;
  /** What `stats.pieces` reports, where that is not the number of pieces stored. */
  readonly pieces?: number;
  readonly bases?: BasesRecipe;
  /** Absent for a method that has no estimate of its error. */
  readonly accuracy?: Accuracy;
  /** The potential at one place. On the line it follows from the left outer state, and may be left out. */
  readonly anchor?: { readonly x: number; readonly potential: number };
}

/**
 * The state and the potential at one time. At each place the potential falls by the mass that passes: U_t = −f(u). Within a link
 * that has no source, U_x = u too. At an interface both are the limits from the left.
 */
export interface Snapshot {
  valueAt(x: number): number;
  potentialAt(x: number): number;
  /** The mass that waits outside a junction, by its number in `junctionsOf`. */
  waitingAt?(junction: number): number;
  /** Replaces many places by their states, and returns them. */
  readonly sample?: (places: Float64Array) => Float64Array;
}

/** A plan that reaches any time in one pass. */
export interface DirectPlan {
  readonly kind: 'direct';
  evolve(time: number, job: Job): Outcome;
  /** Refuses a tolerance early, before any time is asked. */
  validate?(job: Job): void;
  /** For a method that can answer at single points more cheaply than everywhere. Undefined at a time when it cannot. */
  snapshot?(time: number): Snapshot | undefined;
}

export interface Followed {
  /** How far the potential may have strayed by the last time asked, for a method that keeps mass only to its precision. */
  stray?(): number;
  readonly range: Interval;
  /** One run serves times that are asked in order. */
  outcomeAt(time: number): Outcome;
  /** As `DirectPlan.snapshot`. */
  snapshotAt?(time: number): Snapshot | undefined;
  /** Forgets the run, so that the scope in which it was started may end. */
  rewind?(): void;
}

/** A plan that moves forward in time, and reads the boundaries' signals as it goes. */
export interface MarchingPlan {
  readonly kind: 'marching';
  evolve(time: number, job: Job): Outcome;
  /** Finds bad data early, before any time is asked. */
  validate(job: Job): void;
  /**
   * One discretisation for all these times. It lasts as long as the job's present scope. With a source, the potential depends on
   * the whole past, and is kept only at the `places`.
   */
  follow(times: ArrayLike<number>, job: Job, places?: readonly number[]): Followed;
  /** The problem, with a value at each place, and the settings from which front tracking gives the waves' history. A viscous law needs none. */
  readonly waves?: { readonly setup: Setup<DensityData>; readonly settings: Settings };
}

export type Plan = DirectPlan | MarchingPlan;
