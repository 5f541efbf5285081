// Initial data, once its many forms have been read.

import type { Interval } from '../core/types';
import type { Structure } from '../enclosure/structure';
import type { Expression } from '../formula/expression';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Profile } from '../solution/profile';

/** Something that can be asked for its values. */
export interface Sampler {
  valueAt(x: number): number;
  /** `out` may be `points` itself. */
  sample(points: Column, count: number, out: Column, workspace: Workspace): void;
}

export interface FunctionData extends Sampler {
  readonly kind: 'function';
  readonly domain: Interval;
  /** Proved for a formula. A JS function is searched for jumps as finely as `cells`. */
  structure(cells: number, workspace: Workspace): Structure;
  /** What it was made from, perhaps through a change of variable. */
  readonly origin: 'formula' | 'callback' | Profile;
  /** The formula or the pieces that it is, if no change of variable stands between. */
  readonly formula?: Expression;
  readonly profile?: Profile;
  /** The exact derivative, where that is known. */
  readonly slope?: (x: number) => number;
}

export interface StoredData {
  readonly kind: 'profile';
  readonly domain: Interval;
  /** Lines or arcs. The first and last breakpoints are the domain's ends. */
  readonly profile: Profile;
}

/** Kim's bases, left to right by centre. Point masses are bases whose time index is 0. */
export interface BasesData {
  readonly kind: 'bases';
  readonly domain: Interval;
  readonly bases: readonly Base[];
}

export interface Base {
  readonly mass: number;
  readonly timeIndex: number;
  readonly center: number;
  /** What the user calls it. */
  readonly name: string;
}

/** Data that has a value at each place. */
export type DensityData = FunctionData | StoredData;
export type InitialData = DensityData | BasesData;
