// The one interface behind which both backends stand.
import type * as scalar from '../../assembly/scalar/kernels';
import type { BackendName } from '../core/types';
import type * as plain from './plain';

/** A backend, or the TypeScript one with leave to generate code. */
export type Engine = BackendName | 'generating';

declare const opaque: unique symbol;
/** A buffer as its backend's kernels take it: an address in WASM, a Float64Array in TypeScript. */
export type Handle = { readonly [opaque]: true };

type WithHandles<Args extends unknown[]> = {
  [Key in keyof Args]: Args[Key] extends Float64Array ? Handle : Args[Key];
};
type Sources = typeof scalar & typeof plain;

export type Kernels = {
  readonly [Name in keyof Sources]: (
    ...args: WithHandles<Parameters<Sources[Name]>>
  ) => ReturnType<Sources[Name]>;
};

/** Numbers in a backend's memory. They start as garbage, and last until their scope ends. */
export interface Column {
  readonly length: number;
  readonly handle: Handle;
  /** The same memory, from `offset` on. */
  from(offset: number): Column;
  /** A view for immediate use. Any allocation or user's callback may leave it empty. */
  view(): Float64Array;
}

/** A stack of columns, and the kernels that work on them. */
export interface Arena {
  readonly name: Engine;
  /** How many times generated JS has run. */
  readonly generatedRuns?: number;
  readonly kernels: Kernels;
  /** The top of the stack. Setting it back releases everything allocated since. */
  top: number;
  /** The memory held, in use or not. */
  readonly bytes: number;
  allocate(length: number): Column;
  /** A column with these values, which kernels must not change. It may share their memory. */
  upload(values: Float64Array): Column;
  /** A function to be told of each `count` elements that a program is about to run on. It gives the value for the program's FUSED slot. */
  fuser(program: Float64Array): (count: number) => number;
  /** May forget compiled programs and give their slots to others, so no workspace may be in use. */
  trim?(): void;
}
