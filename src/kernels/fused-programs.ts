// Decides which programs are worth compiling, and keeps them in one instance's table of functions.
import { CODE_START, CONSTANT_COUNT, INSTRUCTION_SIZE } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import { fuse } from './fuse';
import { codeOf, MOST_INSTRUCTIONS, MOST_SHAPES, WORTH_COMPILING } from './instructions';

export interface Host {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  readonly runInstruction: WebAssembly.ImportValue;
}

const keys = new WeakMap<Program, string>();

/** Programs that differ only in their constants share a key. One that is too long to compile has none. */
function keyOf(program: Program): string {
  let key = keys.get(program);
  if (key === undefined) {
    const code = codeOf(program);
    const isShort = code.length <= INSTRUCTION_SIZE * MOST_INSTRUCTIONS;
    key = isShort ? `${program[CONSTANT_COUNT]} ${program[CODE_START]} ${new Int32Array(code).join()}` : '';
    keys.set(program, key);
  }
  return key;
}

export class FusedPrograms {
  private readonly host: Host;
  private readonly firstSlot: number;
  private readonly shapes: Map<string, { elements: number; slot: number }> = new Map();
  private nextSlot: number;

  constructor(host: Host) {
    this.host = host;
    this.firstSlot = this.nextSlot = host.table.length;
  }

  /** See Arena.fuser. */
  fuser(program: Program): (count: number) => number {
    const key = keyOf(program);
    if (key === '') return () => 0;
    const shape = this.shapes.get(key) ?? { elements: 0, slot: 0 };
    this.shapes.set(key, shape);
    return (count) => {
      shape.elements += count;
      if (shape.slot === 0 && shape.elements >= WORTH_COMPILING) shape.slot = this.install(program);
      return shape.slot;
    };
  }

  /** Forgets them all if they have become too many. No program may be loaded meanwhile. */
  trim(): void {
    if (this.shapes.size <= MOST_SHAPES) return;
    this.shapes.clear();
    while (this.nextSlot > this.firstSlot) this.host.table.set(--this.nextSlot, null);
  }

  private install(program: Program): number {
    const { memory, table, runInstruction } = this.host;
    if (this.nextSlot === table.length) table.grow(16);
    table.set(
      this.nextSlot,
      new WebAssembly.Instance(fuse(program), { env: { memory, helper: runInstruction } }).exports.run,
    );
    return this.nextSlot++;
  }
}
