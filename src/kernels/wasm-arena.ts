// The one owner of the WASM instance and its memory.
import { checkMemory, outOfMemory } from '../core/memory';
import { unpackBinary } from './binary';
import { FusedPrograms, type Host } from './fused-programs';
import type { Arena, Column, Handle, Kernels } from './kernels';

/** The memory's present buffer. Asking the engine for it costs more than a small kernel. */
interface Memory {
  buffer: ArrayBuffer;
}

const PAGE = 65_536;
const ALIGNMENT = 64;

let compiled: WebAssembly.Module | undefined;

class MemoryColumn implements Column {
  readonly length: number;
  readonly handle: Handle;
  private readonly memory: Memory;
  private values?: Float64Array;
  private rest?: Column;

  constructor(memory: Memory, address: number, length: number) {
    this.length = length;
    this.handle = address as unknown as Handle;
    this.memory = memory;
  }

  from(offset: number): Column {
    if (offset === 0) return this;
    // A stream asks for the same part of each block.
    if (this.rest?.length !== this.length - offset)
      this.rest = new MemoryColumn(
        this.memory,
        (this.handle as unknown as number) + 8 * offset,
        this.length - offset,
      );
    return this.rest;
  }

  view(): Float64Array {
    // A view is empty once the memory has grown.
    if (!this.values?.length)
      this.values = new Float64Array(this.memory.buffer, this.handle as unknown as number, this.length);
    return this.values;
  }
}

export class WasmArena implements Arena {
  readonly name = 'wasm';
  readonly kernels: Kernels;
  top: number;
  bytes: number;
  private readonly memory: WebAssembly.Memory;
  private readonly present: Memory;
  private readonly fused: FusedPrograms;

  /** Throws where WASM is missing, is forbidden, or has no SIMD. */
  constructor() {
    compiled ??= new WebAssembly.Module(unpackBinary());
    const exports = new WebAssembly.Instance(compiled).exports as unknown as Kernels &
      Host & { heapBase(): number };
    this.kernels = exports;
    this.memory = exports.memory;
    this.present = { buffer: this.memory.buffer };
    this.bytes = this.present.buffer.byteLength;
    this.fused = new FusedPrograms(exports);
    this.top = exports.heapBase();
  }

  allocate(length: number): Column {
    const address = Math.ceil(this.top / ALIGNMENT) * ALIGNMENT;
    const end = address + 8 * length;
    if (end >= this.bytes) {
      checkMemory(end);
      try {
        this.memory.grow(Math.ceil((end - this.bytes) / PAGE) + 16);
      } catch {
        throw outOfMemory(end);
      }
      this.present.buffer = this.memory.buffer;
      this.bytes = this.present.buffer.byteLength;
    }
    this.top = end;
    return new MemoryColumn(this.present, address, length);
  }

  fuser(program: Float64Array): (count: number) => number {
    return this.fused.fuser(program);
  }

  trim(): void {
    this.fused.trim();
  }

  upload(values: Float64Array): Column {
    const column = this.allocate(values.length);
    column.view().set(values);
    return column;
  }
}
