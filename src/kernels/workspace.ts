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

/** A kernel that streams through its arrays once gains nothing from the cache, and takes longer calls. */
const LONGEST_CALL = 8 * CHUNK;

function handleOf(columns: readonly Column[], index: number, start: number, unused: Handle): Handle {
  return index < columns.length && columns[index] ? columns[index].from(start).handle : unused;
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
      // A stream calls this for every block, so it makes no closure or array.
      for (let start = 0; start < count; start += LONGEST_CALL) {
        this.kernels.runBlocks(
          code,
          scratch,
          Math.min(LONGEST_CALL, count - start),
          handleOf(inputs, 0, start, code),
          handleOf(inputs, 1, start, code),
          handleOf(inputs, 2, start, code),
          handleOf(inputs, 3, start, code),
          handleOf(outputs, 0, start, code),
          handleOf(outputs, 1, start, code),
          handleOf(outputs, 2, start, code),
          handleOf(outputs, 3, start, code),
        );
      }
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
    const { arena } = this;
    const { top } = arena;
    const range = arena.allocate(3);
    const found = range.view();
    found[0] = Infinity;
    found[1] = -Infinity;
    found[2] = 0;
    for (let start = 0; start < count; start += LONGEST_CALL)
      this.kernels.widenRange(values.from(start).handle, Math.min(LONGEST_CALL, count - start), range.handle);
    arena.top = top;
    return { low: found[0], high: found[1], allFinite: found[2] === 0 };
  }

  /** Writes `count` points from `origin`, `step` apart, leaving out the first `skipped`. */
  fillUniform(out: Column, origin: number, step: number, count: number, skipped: number = 0): void {
    for (let start = 0; start < count; start += LONGEST_CALL)
      this.kernels.fillUniform(
        out.from(start).handle,
        origin,
        step,
        skipped + start,
        Math.min(LONGEST_CALL, count - start),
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
