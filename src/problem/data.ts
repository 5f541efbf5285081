// Initial data, once its many forms have been read.
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Pieces } from '../solution/pieces';

/** Something that can be asked for its values. */
export interface Sampler {
  valueAt(x: number): number;
  /** `out` may be `points` itself. */
  sample(points: Column, count: number, out: Column, workspace: Workspace): void;
}

export interface Break {
  readonly x: number;
  readonly left: number;
  readonly right: number;
}

export interface FunctionData extends Sampler {
  readonly kind: 'function';
  readonly domain: Interval;
  /** The places where it may not be smooth, left to right. An opaque function is searched as finely as `cells`. */
  breaks(cells: number, workspace: Workspace): Break[];
  /** The exact derivative, for a formula. */
  readonly slope?: (x: number) => number;
}

export interface PiecesData {
  readonly kind: 'pieces';
  readonly domain: Interval;
  /** The first and last breakpoints are the domain's ends. */
  readonly pieces: Pieces;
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

export type ProfileData = FunctionData | PiecesData;
export type InitialData = ProfileData | BasesData;

/** A signal is sampled like initial data, and restates this error in its own terms. */
export class DataNotFinite extends ShockfrontError {
  readonly place: number;
  readonly value: number | string;

  constructor(place: number, value: number | string) {
    super(
      'not-finite',
      `initial is ${value} at x = ${place}. Give it a finite value there, or leave that place out of domain.`,
    );
    this.place = place;
    this.value = value;
  }
}
