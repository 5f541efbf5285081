// A program's code, as the two emitters read it.
import { Op } from '../../assembly/scalar/operations';
import { CODE_ENDS, CODE_START, INSTRUCTION_SIZE, OUTPUT_COUNT } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';

/** Interpreting one shape of program for this many elements costs about as much as compiling it. Tuned. */
export const WORTH_COMPILING = 200_000;
/** Compiled code is kept for this many shapes, and a longer program than this is not compiled. Both bound its memory. */
export const [MOST_SHAPES, MOST_INSTRUCTIONS] = [256, 2000];

export interface Instruction {
  /** Its offset in the program. */
  readonly at: number;
  readonly op: number;
  readonly target: number;
  /** Registers. */
  readonly sources: readonly number[];
}

export const COMPARISONS: readonly number[] = [Op.Less, Op.LessOrEqual, Op.Equal];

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
  return Array.from({ length: code.length / INSTRUCTION_SIZE }, (_, k) => {
    const [op, target, ...sources] = code.subarray(INSTRUCTION_SIZE * k, INSTRUCTION_SIZE * (k + 1));
    return {
      at: program[CODE_START] + INSTRUCTION_SIZE * k,
      op,
      target,
      sources: sources.slice(0, arityOf(op)),
    };
  });
}
