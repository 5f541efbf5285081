/** `[from, to]`, with `from` on the left. */
export type Interval = readonly [number, number];

/** Where the kernels run. */
export type BackendName = 'wasm' | 'ts';

/** The methods that can produce a solution. */
export type MethodName = 's-sum' | 's-sum-2' | 'lax-hopf' | 'cole-hopf';

/** Something about an answer that its reader should know. `code` is stable; `message` is for people. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}
