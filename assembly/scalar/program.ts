// A program is one buffer: a header, the scalar registers, the instructions, then any tables.
// The registers are the inputs, the outputs, the constants and the temporaries, in that order.
// An instruction is [op, target, a, b, c]; for Op.Table, b is the table's offset in the buffer.
import { readInteger } from './numbers';
import { applyOperation, Op } from './operations';

/** The most inputs, and the most outputs, of a program. */
export const PORTS: i32 = 4;
export const INSTRUCTION_SIZE: i32 = 5;
/** The elements that a block interpreter holds in each register. */
export const BLOCK: i32 = 256;

export const INPUT_COUNT: i32 = 0;
export const OUTPUT_COUNT: i32 = 1;
export const CONSTANT_COUNT: i32 = 2;
export const REGISTER_COUNT: i32 = 3;
export const CODE_START: i32 = 4;
/** For each output, the offset at which the code that computes it ends. */
export const CODE_ENDS: i32 = 5;
/** Three slots that a program's owner may use. */
export const NOTES: i32 = CODE_ENDS + PORTS;
/** In WASM, the slot in the table of functions that holds this program compiled, or else 0. */
export const FUSED: i32 = NOTES + 3;
export const REGISTERS: i32 = FUSED + 1;

/** A table is [pieces, terms, the pieces + 1 edges, each piece's Chebyshev coefficients]. */
export function evaluateTable(program: F64Buffer, table: i32, x: f64): f64 {
  const pieces = readInteger(program, table);
  const terms = readInteger(program, table + 1);
  const edges = table + 2;
  let low: i32 = 0;
  let high: i32 = pieces;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x < program[edges + middle]) high = middle;
    else low = middle;
  }
  const start = program[edges + low];
  const end = program[edges + low + 1];
  const z = (x - start - (end - x)) / (end - start);
  const first = edges + pieces + 1 + low * terms;
  let next: f64 = 0;
  let afterNext: f64 = 0;
  for (let k = terms - 1; k > 0; k--) {
    const current = program[first + k] - afterNext + 2 * z * next;
    afterNext = next;
    next = current;
  }
  return program[first] - afterNext + z * next;
}

/** Runs the code up to `output`, on the inputs already in their registers, and returns that output. */
export function runScalar(program: F64Buffer, output: i32): f64 {
  const end = readInteger(program, CODE_ENDS + output);
  for (let at = readInteger(program, CODE_START); at < end; at += INSTRUCTION_SIZE) {
    const op = readInteger(program, at);
    const a = program[REGISTERS + readInteger(program, at + 2)];
    const second = readInteger(program, at + 3);
    let result: f64;
    if (op === Op.Multiply) result = a * program[REGISTERS + second];
    else if (op === Op.Table) result = evaluateTable(program, second, a);
    else {
      const c = program[REGISTERS + readInteger(program, at + 4)];
      result = applyOperation(op, a, program[REGISTERS + second], c);
    }
    program[REGISTERS + readInteger(program, at + 1)] = result;
  }
  return program[REGISTERS + PORTS + output];
}

/** One output of a program with one input. */
export function evaluate(program: F64Buffer, output: i32, input: f64): f64 {
  program[REGISTERS] = input;
  return runScalar(program, output);
}
