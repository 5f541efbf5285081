// The plain data that passes between the readers, the analyses and the plots.
import type { Interval, MethodName, Warning } from './types';

/** Another solver's output. With neither `x` nor `edges`, its values lie on equal cells. */
export interface Run {
  readonly u: ArrayLike<number>;
  /** The points, or the cells' centres. A point may appear twice, where two elements meet. */
  readonly x?: ArrayLike<number>;
  /** Quadrature weights for the norms, one for each value, which sum to the mesh's length. Default: the cells' widths. */
  readonly weights?: ArrayLike<number>;
  /** One more than the values. */
  readonly edges?: ArrayLike<number>;
  /** The time that it is for, if it says. */
  readonly time?: number;
  /** What reports call it. */
  readonly name?: string;
}

/** Errors and times against n. */
export interface Convergence {
  /** By method, then by n. `order` is against the run before, and `ms` is the least time of a whole solve. */
  readonly runs: readonly {
    readonly method: MethodName;
    readonly n: number;
    readonly l1: number;
    readonly order: number | undefined;
    readonly ms: number;
  }[];
  /** The reference's own L1 error, as a bound or an estimate. */
  readonly referenceError: number;
  readonly warnings: readonly Warning[];
}

/** A linear scheme for u_t + a u_x = 0, at one CFL number c = aΔt/Δx. */
export interface Stability {
  readonly scheme: string;
  readonly cfl: number;
  /** Of U[j − k] to U[j + k], in the next U[j]. */
  readonly weights: readonly number[];
  readonly isStable: boolean;
  /** The ranges of c in which no wave grows. */
  readonly stableCfl: readonly Interval[];
  /** The order of accuracy at this c; `Infinity` for an exact shift. */
  readonly order: number;
  /** u_t + a u_x = Σ coefficient × a Δx^(derivative − 1) × that derivative of u in x. */
  readonly modifiedEquation: readonly { readonly derivative: number; readonly coefficient: number }[];
  /** The waves exp(ijθ), for θ from 0 to π. */
  readonly modes: readonly {
    readonly angle: number;
    /** The real and imaginary parts of g, by which one step multiplies the wave. */
    readonly factor: readonly [number, number];
    /** Those of Δt λ = g − 1, where λ is the eigenvalue in the method of lines. */
    readonly spectrum: readonly [number, number];
    /** |g| */
    readonly amplification: number;
    /** 1 − |g| */
    readonly dissipation: number;
    /** The wave's speed over a, less 1. */
    readonly phaseError: number;
  }[];
}

/** Values at the centres of equal cells over a rectangle. That at (x[i], y[j]) is u[j × x.length + i]. */
export interface Raster {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly u: Float64Array;
}
