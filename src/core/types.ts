/** `[from, to]`, with `from` on the left. */
export type Interval = readonly [number, number];

/** Where the kernels run. */
export type BackendName = 'wasm' | 'ts';

/** Every method, with what sets its accuracy. */
export const METHOD_LIST = {
  's-sum': 'n',
  's-sum-2': 'n',
  'lax-hopf': 'tolerance',
  's-sum-signed': 'n',
  'front-tracking': 'n',
  'cole-hopf': 'tolerance',
  godunov: 'grid',
  muscl: 'grid',
  weno5: 'grid',
  'lax-friedrichs': 'grid',
  'lax-wendroff': 'grid',
  richtmyer: 'grid',
  maccormack: 'grid',
  upwind: 'grid',
  'upwind-nonconservative': 'grid',
} as const;

/** The methods that can produce a solution. */
export type MethodName = keyof typeof METHOD_LIST;

export type SchemeName = {
  [Name in MethodName]: (typeof METHOD_LIST)[Name] extends 'grid' ? Name : never;
}[MethodName];

/** A path in the x–t plane, as points joined by straight lines. */
export interface Curve {
  readonly t: Float64Array;
  readonly x: Float64Array;
}

/** What lies beyond the domain: constant states, its own repeats, or nothing. */
export type Extent = 'line' | 'periodic' | 'bounded';

/** Something about an answer that its reader should know. `code` is stable; `message` is for people. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}
