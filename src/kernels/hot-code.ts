// Decides which programs are worth compiling, to WASM or to JS, and keeps their code.
import { CODE_START, CONSTANT_COUNT, INSTRUCTION_SIZE } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import { codeOf } from './instructions';

/** Interpreting one shape of program for this many elements costs about as much as compiling it. Tuned. */
const WORTH_COMPILING = 200_000;
/** It bounds the memory of compiled code. */
const MOST_SHAPES = 256;

const keys = new WeakMap<Program, string>();

/** Programs that differ only in their constants have one shape. */
function keyOf(program: Program): string {
  let key = keys.get(program);
  if (key === undefined) {
    key = `${program[CONSTANT_COUNT]} ${program[CODE_START]} ${new Int32Array(codeOf(program)).join()}`;
    keys.set(program, key);
  }
  return key;
}

/** To be told of each `count` elements that some programs are about to run on. It gives their code once that is compiled. */
export type Counter<Code> = (count: number) => Code | undefined;

export class HotCode<Code> {
  private readonly shapes: Map<string, { elements: number; code?: Code }> = new Map();
  private readonly mostInstructions: number;

  constructor(mostInstructions: number) {
    this.mostInstructions = mostInstructions;
  }

  /** `wiring` is all else on which the code depends. */
  counter(programs: readonly Program[], compile: () => Code, wiring: string = ''): Counter<Code> {
    const size = programs.reduce((sum, program) => sum + codeOf(program).length, 0);
    if (size > INSTRUCTION_SIZE * this.mostInstructions) return () => undefined;
    const key = programs.map(keyOf).join(';') + wiring;
    const shape = this.shapes.get(key) ?? { elements: 0 };
    this.shapes.set(key, shape);
    return (count) => {
      shape.elements += count;
      if (shape.elements >= WORTH_COMPILING) shape.code ??= compile();
      return shape.code;
    };
  }

  /** Forgets them all if they have become too many, and says whether it did. */
  trim(): boolean {
    const isFull = this.shapes.size > MOST_SHAPES;
    if (isFull) this.shapes.clear();
    return isFull;
  }
}
