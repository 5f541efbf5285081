import { BLOCK, FUSED, REGISTER_COUNT } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import type { Arena, Column, Engine, Handle, Kernels } from './kernels';

/**
 * The elements given to a kernel in one call. Several such arrays fit in the cache, and an engine can
 * swap in its optimised code between calls, which it cannot do during one long call.
 */
export const CHUNK = 4096;

/** A program that is ready to run on `count` elements of its inputs. */
export type Pass = (count: number, inputs: readonly Column[], outputs: readonly Column[]) => void;

export interface Range {
  readonly low: number;
  readonly high: number;
  readonly allFinite: boolean;
}

export function inChunks(
  count: number,
  work: (start: number, size: number) => void,
  chunk: number = CHUNK,
): void {
  for (let start = 0; start < count; start += chunk) work(start, Math.min(chunk, count - start));
}

/** What a method computes with. It cannot tell which backend lies beneath. */
export class Workspace {
  readonly kernels: Kernels;
  /** Only for borrowing another workspace later. */
  readonly backend: Engine;
  private readonly arena: Arena;
  private readonly runsBefore?: number;

  constructor(arena: Arena) {
    this.arena = arena;
    this.kernels = arena.kernels;
    this.backend = arena.name;
    this.runsBefore = arena.generatedRuns;
  }

  /** Whether generated JS has run since this workspace was lent. */
  get generatedCode(): boolean {
    return this.arena.generatedRuns !== this.runsBefore;
  }

  /** Runs `work`, then releases every column that it allocated. */
  scoped<Result>(work: () => Result): Result {
    const top = this.arena.top;
    try {
      return work();
    } finally {
      this.arena.top = top;
    }
  }

  allocate(length: number): Column {
    return this.arena.allocate(length);
  }

  /** A column that kernels only read. */
  upload(values: Float64Array): Column {
    return this.arena.upload(values);
  }

  /** A column that starts with these values and may be changed. */
  copy(values: ArrayLike<number>): Column {
    const column = this.allocate(values.length);
    column.view().set(values);
    return column;
  }

  load(program: Program): Pass {
    const loaded = this.upload(program);
    const code = loaded.handle;
    const scratch = this.allocate(BLOCK * program[REGISTER_COUNT]).handle;
    let fuser: ((count: number) => number) | undefined;
    let slot = 0;
    return (count, inputs, outputs) => {
      if (slot === 0 && count >= CHUNK / 2) {
        fuser ??= this.fuser(program);
        slot = fuser(count);
        if (slot !== 0) loaded.view()[FUSED] = slot;
      }
      inChunks(
        count,
        (start, size) => {
          const at = (column: Column | undefined): Handle => column?.from(start).handle ?? code;
          this.kernels.runBlocks(
            code,
            scratch,
            size,
            at(inputs[0]),
            at(inputs[1]),
            at(inputs[2]),
            at(inputs[3]),
            at(outputs[0]),
            at(outputs[1]),
            at(outputs[2]),
            at(outputs[3]),
          );
        },
        8 * CHUNK,
      );
    };
  }

  /** See Arena.fuser. */
  fuser(program: Program): (count: number) => number {
    return this.arena.fuser(program);
  }

  run(program: Program, count: number, inputs: readonly Column[], outputs: readonly Column[]): void {
    this.scoped(() => this.load(program)(count, inputs, outputs));
  }

  /** Replaces `count` values by the inputs at which a program's output has them. See `invertAll`. */
  invert(
    program: Program,
    output: number,
    inputs: Float64Array,
    outputs: Float64Array,
    values: Column,
    count: number,
  ): void {
    this.scoped(() => {
      const [code, xs, ys] = [program, inputs, outputs].map((array) => this.upload(array).handle);
      inChunks(count, (start, size) =>
        this.kernels.invertAll(code, output, xs, ys, inputs.length, values.from(start).handle, size),
      );
    });
  }

  /** The range of the first `count` values, leaving out NaN. */
  range(values: Column, count: number): Range {
    return this.scoped(() => {
      const range = this.copy([Infinity, -Infinity, 0]);
      inChunks(
        count,
        (start, size) => this.kernels.widenRange(values.from(start).handle, size, range.handle),
        8 * CHUNK,
      );
      const [low, high, poison] = range.view();
      return { low, high, allFinite: poison === 0 };
    });
  }

  /** Writes `count` points from `origin`, `step` apart, leaving out the first `skipped`. */
  fillUniform(out: Column, origin: number, step: number, count: number, skipped: number = 0): void {
    inChunks(
      count,
      (start, size) => this.kernels.fillUniform(out.from(start).handle, origin, step, skipped + start, size),
      8 * CHUNK,
    );
  }

  /** Writes into `sums` 0 and then the running sums of the terms that `pass` makes from `inputs`. */
  accumulate(pass: Pass, count: number, inputs: readonly Column[], sums: Column): void {
    this.scoped(() => {
      const carry = this.copy([0, 0]);
      sums.view()[0] = 0;
      inChunks(count, (start, size) => {
        const terms = sums.from(start + 1);
        pass(
          size,
          inputs.map((column) => column.from(start)),
          [terms],
        );
        this.kernels.accumulate(terms.handle, size, carry.handle);
      });
    });
  }
}
