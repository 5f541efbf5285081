// The walk through a program's code that the emitters of WASM and of JS share.
import { Op } from '../../assembly/scalar/operations';
import { CODE_ENDS, CODE_START, INSTRUCTION_SIZE, OUTPUT_COUNT } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';

export interface Instruction {
  /** Its offset in the program. */
  readonly at: number;
  readonly op: number;
  readonly target: number;
  /** Registers. */
  readonly sources: readonly number[];
  /** Whether it is a comparison, or the product of two such results. An emitter keeps that as a mask, which is what a choice wants. */
  readonly isTruth: boolean;
}

function arityOf(op: number): number {
  if (op === Op.MultiplyAdd || op === Op.Select) return 3;
  const isBinary = (op >= Op.Add && op <= Op.Scale) || (op >= Op.Min && op <= Op.Equal);
  return isBinary || op === Op.Power || op === Op.Atan2 ? 2 : 1;
}

export function codeOf(program: Program): Float64Array {
  return program.subarray(program[CODE_START], program[CODE_ENDS + program[OUTPUT_COUNT] - 1]);
}

export function instructionsOf(program: Program): Instruction[] {
  const code = codeOf(program);
  const truths: boolean[] = [];
  return Array.from({ length: code.length / INSTRUCTION_SIZE }, (_, k) => {
    const [op, target, ...operands] = code.subarray(INSTRUCTION_SIZE * k, INSTRUCTION_SIZE * (k + 1));
    const sources = operands.slice(0, arityOf(op));
    const isTruth =
      op === Op.Multiply ? sources.every((each) => truths[each]) : op >= Op.Less && op <= Op.Equal;
    truths[target] = isTruth;
    return { at: program[CODE_START] + INSTRUCTION_SIZE * k, op, target, sources, isTruth };
  });
}
