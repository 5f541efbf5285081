// Keeps the programs that have been compiled to WASM in one instance's table of functions.
import type { Program } from '../formula/compile';
import { fuse } from './fuse';
import { HotCode } from './hot-code';

export interface Host {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  readonly runInstruction: WebAssembly.ImportValue;
}

/** It bounds the size of one module. */
const MOST_INSTRUCTIONS = 2000;

export class FusedPrograms {
  private readonly host: Host;
  private readonly firstSlot: number;
  private readonly slots: HotCode<number> = new HotCode(MOST_INSTRUCTIONS);
  /** A sampler loads its program again for every block. */
  private fusers: WeakMap<Program, (count: number) => number> = new WeakMap();
  private nextSlot: number;

  constructor(host: Host) {
    this.host = host;
    this.firstSlot = this.nextSlot = host.table.length;
  }

  /** See Arena.fuser. */
  fuser(program: Program): (count: number) => number {
    let fuser = this.fusers.get(program);
    if (!fuser) {
      const counter = this.slots.counter([program], () => this.install(program));
      fuser = (count) => counter(count) ?? 0;
      this.fusers.set(program, fuser);
    }
    return fuser;
  }

  /** Forgets them all if they have become too many. No program may be loaded meanwhile. */
  trim(): void {
    if (!this.slots.trim()) return;
    this.fusers = new WeakMap();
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
