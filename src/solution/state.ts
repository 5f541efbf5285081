import type { BackendName, ErrorKind, Extent, Interval, MethodName, Warning } from '../core/types';
import type { Engine } from '../kernels/kernels';
import type { BasesRecipe } from './bases';
import type { Measure } from './measure';
import type { Profile } from './profile';

/** A discontinuity of the solution. A contact is one across which the flux is straight. */
export interface Shock {
  readonly kind: 'shock' | 'contact';
  readonly x: number;
  readonly left: number;
  readonly right: number;
  /** The Rankine–Hugoniot speed. */
  readonly speed: number;
}

/** How a solution was computed, and what it cost. */
export interface Stats {
  readonly method: MethodName;
  readonly backend: BackendName;
  /** Whether the TypeScript backend ran JS that it had generated. It needs `generateCode`, and a program that is hot. */
  readonly generatedCode: boolean;
  /** The number of base functions, levels or cells: those asked for, or those that the tolerance took. */
  readonly n: number;
  /** The pieces stored. For `'s-sum'`, the bases left after merging: Kim's L. */
  readonly pieces: number;
  /** Milliseconds spent on the data, on moving it to the time asked, and on checking it and finding its window. */
  readonly ms: {
    readonly discretize: number;
    readonly evolve: number;
    readonly display: number;
    readonly total: number;
  };
}

/** All that a Solution holds. */
export interface SolutionState {
  readonly time: number;
  readonly profile: Profile;
  readonly shocks: readonly Shock[];
  readonly window: Interval;
  /** Unless this is the line, the window is the domain. */
  readonly extent: Extent;
  /** Where the data was given. An older saved solution does not say. */
  readonly domain?: Interval;
  readonly errorEstimate?: number;
  readonly errorKind?: ErrorKind;
  /** The tolerance that was in force. Polynomial pieces are saved with lines that meet it. */
  readonly tolerance?: number;
  readonly warnings: readonly Warning[];
  readonly stats: Stats;
  /** What large queries run on. It is never saved, so that a file cannot turn on the generation of code. */
  readonly engine?: Engine;
  readonly bases?: BasesRecipe;
  /** Absent if the mass is the integral of u. */
  readonly measure?: Measure;
}
