/** `[from, to]`, with `from` on the left. */
export type Interval = readonly [number, number];

/** Where the kernels run. */
export type BackendName = 'wasm' | 'ts';

/** The grid schemes. */
export type SchemeName =
  | 'godunov'
  | 'muscl'
  | 'weno5'
  | 'lax-friedrichs'
  | 'lax-wendroff'
  | 'richtmyer'
  | 'maccormack'
  | 'upwind'
  | 'upwind-nonconservative';

/** The methods that can produce a solution. */
export type MethodName =
  | 's-sum'
  | 's-sum-2'
  | 'spectral'
  | 'lax-hopf'
  | 's-sum-signed'
  | 'characteristics'
  | 'front-tracking'
  | 'cole-hopf'
  | 'spectral-element'
  | SchemeName;

/** `'bound'` if an error is proved, up to round-off. `'estimate'` if it rests on samples or on comparing two runs. */
export type ErrorKind = 'bound' | 'estimate';

/** A path in the x–t plane, as points joined by straight lines. */
export interface Curve {
  readonly t: Float64Array;
  readonly x: Float64Array;
}

/** A shock's path, with the states on its two sides at each point. */
export interface ShockPath extends Curve {
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/** What lies beyond the domain: constant states, its own repeats, or nothing. */
export type Extent = 'line' | 'periodic' | 'bounded';

/** Something about an answer that its reader should know. `code` is stable; `message` is for people. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** Where an array's values lie: they are means over equal cells, or stand at those cells' centres, or at equal steps from the left end. */
export type ValueKind = 'averages' | 'points' | 'nodes';
