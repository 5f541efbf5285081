import * as scalar from '../../assembly/scalar/kernels';
import { checkMemory, outOfMemory } from '../core/memory';
import { generatingKernels } from './js-kernels';
import type { Arena, Column, Engine, Handle, Kernels } from './kernels';
import * as plain from './plain';

class ArrayColumn implements Column {
  readonly length: number;
  readonly handle: Handle;
  private rest?: Column;

  constructor(values: Float64Array) {
    this.length = values.length;
    this.handle = values as unknown as Handle;
  }

  from(offset: number): Column {
    if (offset === 0) return this;
    if (this.rest?.length !== this.length - offset) this.rest = new ArrayColumn(this.view().subarray(offset));
    return this.rest;
  }

  view(): Float64Array {
    return this.handle as unknown as Float64Array;
  }
}

/** Keeps one array for each depth of the stack, since touching new memory costs more than a sweep. */
export class TsArena implements Arena {
  readonly name: Engine;
  readonly kernels: Kernels;
  top: number = 0;
  bytes: number = 0;
  generatedRuns: number = 0;
  private readonly slots: Float64Array[] = [];

  constructor(name: Engine) {
    this.name = name;
    this.kernels = {
      ...scalar,
      ...plain,
      ...(name === 'generating' && generatingKernels(() => this.generatedRuns++)),
    } as unknown as Kernels;
  }

  allocate(length: number): Column {
    const held = this.slots[this.top]?.length ?? 0;
    if (held <= length) {
      const bytes = this.bytes + 8 * (length + 1 - held);
      checkMemory(bytes);
      try {
        this.slots[this.top] = new Float64Array(length + 1);
      } catch {
        throw outOfMemory(bytes);
      }
      this.bytes = bytes;
    }
    return new ArrayColumn(this.slots[this.top++].subarray(0, length));
  }

  fuser(): () => number {
    return () => 0;
  }

  upload(values: Float64Array): Column {
    return new ArrayColumn(values);
  }
}
