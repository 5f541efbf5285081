import type { BackendName, MethodName } from '../core/types';
import type { SolutionData } from '../solution/saved';
import type { Solution } from '../solution/solution';

/** A flux from the catalogue. A constant that is left out comes from `parameters`, or takes its default. */
export type NamedFlux =
  | { readonly name: 'burgers' | 'cubic' | 'thin-film' }
  | { readonly name: 'advection'; readonly speed?: number }
  | { readonly name: 'power'; readonly exponent?: number }
  | { readonly name: 'greenshields'; readonly freeSpeed?: number; readonly jamDensity?: number }
  | { readonly name: 'greenberg'; readonly criticalSpeed?: number; readonly jamDensity?: number }
  | { readonly name: 'underwood'; readonly freeSpeed?: number; readonly criticalDensity?: number }
  | {
      readonly name: 'triangular' | 'newell';
      readonly freeSpeed?: number;
      readonly waveSpeed?: number;
      readonly jamDensity?: number;
    }
  | {
      readonly name: 'buckley-leverett';
      readonly waterViscosity?: number;
      readonly oilViscosity?: number;
      readonly waterExponent?: number;
      readonly oilExponent?: number;
      readonly connateWater?: number;
      readonly residualOil?: number;
      readonly waterEndPoint?: number;
      readonly oilEndPoint?: number;
      readonly gravity?: number;
      readonly relperm?: {
        readonly s: ArrayLike<number>;
        readonly krw: ArrayLike<number>;
        readonly kro: ArrayLike<number>;
      };
    };

/** f(u): a catalogue name, a formula in `u`, a table joined by straight lines, or functions. */
export type FluxInput =
  | string
  | NamedFlux
  | { readonly u: ArrayLike<number>; readonly f: ArrayLike<number> }
  | ((u: number) => number)
  | { readonly f: (u: number) => number; readonly derivative?: (u: number) => number };

/** u(x, 0): a constant, a formula in `x`, a function, data with positions, or an earlier solution. */
export type InitialInput =
  | number
  | string
  | ((x: number) => number)
  | { readonly x: ArrayLike<number>; readonly u: ArrayLike<number> }
  | { readonly edges: ArrayLike<number>; readonly values: ArrayLike<number> }
  | { readonly averages: ArrayLike<number> }
  | { readonly nodes: ArrayLike<number> }
  | { readonly masses: readonly { readonly x: number; readonly mass: number }[] }
  | {
      readonly bases: readonly {
        readonly mass: number;
        readonly timeIndex: number;
        readonly center: number;
      }[];
    }
  | Solution
  | SolutionData;

/** A value over time: a constant, a formula in `t`, a function, samples or steps. A table with a `period` repeats. */
export type Signal =
  | number
  | string
  | ((t: number) => number)
  | {
      readonly t: ArrayLike<number>;
      readonly u: ArrayLike<number>;
      readonly period?: number;
      /** Names the gap at which a record ends, for the error that a later time gives. */
      readonly gap?: string;
    }
  | { readonly edges: ArrayLike<number>; readonly values: ArrayLike<number>; readonly period?: number };

/**
 * One end of the domain: `'open'`, where no wave enters; a `'wall'`, which nothing passes; the state just outside; the flow f(u)
 * there, which with `queue` waits outside until there is room; or an outlet's `capacity`.
 */
export type Side =
  | 'open'
  | 'wall'
  | Signal
  | { readonly flow: Signal; readonly queue?: boolean }
  | { readonly capacity: Signal };

/** m(u), which must increase: a formula in `u`, a function, or a table joined by straight lines. */
export type StorageInput =
  string | ((u: number) => number) | { readonly u: ArrayLike<number>; readonly m: ArrayLike<number> };

/** A place where the law changes, or where a flow is limited, enters or leaves. */
export interface InterfaceInput {
  readonly x: number;
  /** This and the next three replace the ones in force, from here to the right. */
  readonly flux?: FluxInput;
  /** Only the names that it gives are replaced. */
  readonly parameters?: Readonly<Record<string, number>>;
  readonly storage?: StorageInput;
  readonly states?: ArrayLike<number>;
  /** The most that may cross. 0 is a red light. */
  readonly capacity?: Signal;
  /** A flow that is added here. What finds no room waits. */
  readonly inflow?: Signal;
  /** The share of the room downstream that the inflow may claim first. Default: 1. */
  readonly priority?: number;
  /** The share of the arriving flow that leaves here. */
  readonly exit?: Signal;
  /** Default: `'demand-supply'` if `capacity`, `exit` or `priority` is given, or if neither flux has a local minimum. */
  readonly rule?: 'demand-supply' | 'viscous';
}

/** m(u)_t + r(t) a(x) f(u)_x = s(u, x, t) + ν u_xx, and its data. Without functions in it, a problem is plain JSON. */
export interface Problem {
  readonly flux: FluxInput;
  readonly initial: InitialInput;
  /** `[a, b]`, where the data is given. Optional when the data carries its own positions. */
  readonly domain?: ArrayLike<number>;
  /** `'line'`, the default, continues the data's two end values outward. A side that is left out is open. */
  readonly boundary?: 'line' | 'periodic' | { readonly left?: Side; readonly right?: Side };
  /** a(x) in u_t + a(x) f(u)_x = 0. It must keep one sign wherever the waves go. */
  readonly coefficient?: number | string | ((x: number) => number);
  /** ν in u_t + f(u)_x = ν u_xx. Default: 0. */
  readonly viscosity?: number;
  /** m(u), the mass that a state holds. Default: u. */
  readonly storage?: StorageInput;
  /** s: a number, a formula in `u`, `x` and `t`, or a function. Default: 0. */
  readonly source?: number | string | ((u: number, x: number, t: number) => number);
  /** r(t) ≥ 0, such as a pump's rate. Default: 1. */
  readonly rate?: Signal;
  /** `[least, most]`, the states on which a formula or a function is a model. Nothing outside them is evaluated. */
  readonly states?: ArrayLike<number>;
  /** In any order. */
  readonly interfaces?: readonly InterfaceInput[];
  /** Named numbers for the formulas and the catalogue. A name that nothing uses is an error. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** How to solve a problem. */
export interface Options {
  /** Default: `'auto'`, which always gives the entropy solution. */
  readonly method?: 'auto' | MethodName;
  /** The L1 error allowed. Default: 1e-6 × the domain's length × the range of the initial and boundary states. */
  readonly tolerance?: number;
  /** The number of base functions (default: 100,000), of levels, or of a grid's cells in `domain` (default: 1,000). */
  readonly n?: number;
  /** Default: `'auto'`, which is `'wasm'` wherever that can run. */
  readonly backend?: 'auto' | BackendName;
  /** Lets the TypeScript backend compile its hot programs to JS, with `Function`. The answer has the same bits. Default: `false`. */
  readonly generateCode?: boolean;
  /** Kim's t0, for `'s-sum'` and `'s-sum-signed'`. Default: chosen from the data. */
  readonly timeIndex?: number;
  /** For a grid scheme: the time step, as a share of the time that the fastest wave takes to cross a cell. Default: 0.9 or 0.8. */
  readonly cfl?: number;
  /** For `prepare`: the last time wanted. Signals must last that long, and `breakingTime` looks no further. */
  readonly until?: number;
  /** Called during long work with a fraction from 0 to 1. Throwing from it cancels the work. */
  readonly onProgress?: (fraction: number) => void;
}
