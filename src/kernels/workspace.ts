import { BLOCK, REGISTER_COUNT } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import type { Arena, Column, Kernels } from './kernels';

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
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
    this.kernels = arena.kernels;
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
    const code = this.upload(program).handle;
    const scratch = this.allocate(BLOCK * program[REGISTER_COUNT]).handle;
    return (count, inputs, outputs) =>
      inChunks(
        count,
        (start, size) => {
          const [a = code, b = code, c = code, d = code] = inputs.map((column) => column.from(start).handle);
          const [w, x = code, y = code, z = code] = outputs.map((column) => column.from(start).handle);
          this.kernels.runBlocks(code, scratch, size, a, b, c, d, w, x, y, z);
        },
        8 * CHUNK,
      );
  }

  run(program: Program, count: number, inputs: readonly Column[], outputs: readonly Column[]): void {
    this.scoped(() => this.load(program)(count, inputs, outputs));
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

  /** Writes `count` points from `origin`, `step` apart. */
  fillUniform(out: Column, origin: number, step: number, count: number): void {
    inChunks(
      count,
      (start, size) => this.kernels.fillUniform(out.from(start).handle, origin, step, start, size),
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
