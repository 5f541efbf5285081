// The block interpreter: each instruction runs over BLOCK elements, two at a time.
import { readInteger } from '../scalar/numbers';
import { applyOperation, Op } from '../scalar/operations';
import {
  BLOCK,
  CODE_ENDS,
  CODE_START,
  CONSTANT_COUNT,
  evaluateTable,
  FUSED,
  INPUT_COUNT,
  INSTRUCTION_SIZE,
  OUTPUT_COUNT,
  PORTS,
  REGISTERS,
} from '../scalar/program';
import { exponentialBlock, sineBlock } from './elementary';
import { splat } from './lanes';

const BLOCK_BYTES: usize = (BLOCK as usize) << 3;
/** The address of each input and output for the block in hand. */
const ports = memory.data(8 * 4);

function scale(a: v128, b: v128): v128 {
  return v128.and(f64x2.mul(a, b), v128.and(f64x2.ne(a, splat(0)), f64x2.ne(b, splat(0))));
}

function applyLanes(op: i32, a: usize, b: usize, c: usize): v128 {
  if (op === Op.Add) return f64x2.add(v128.load(a), v128.load(b));
  if (op === Op.Subtract) return f64x2.sub(v128.load(a), v128.load(b));
  if (op === Op.Multiply) return f64x2.mul(v128.load(a), v128.load(b));
  if (op === Op.Divide) return f64x2.div(v128.load(a), v128.load(b));
  if (op === Op.MultiplyAdd) return f64x2.add(f64x2.mul(v128.load(a), v128.load(b)), v128.load(c));
  if (op === Op.Scale) return scale(v128.load(a), v128.load(b));
  if (op === Op.Negate) return f64x2.neg(v128.load(a));
  if (op === Op.Abs) return f64x2.abs(v128.load(a));
  if (op === Op.Sqrt) return f64x2.sqrt(v128.load(a));
  if (op === Op.Floor) return f64x2.floor(v128.load(a));
  if (op === Op.Min) return f64x2.min(v128.load(a), v128.load(b));
  if (op === Op.Max) return f64x2.max(v128.load(a), v128.load(b));
  if (op === Op.AtMost) return f64x2.pmin(v128.load(a), v128.load(b));
  if (op === Op.AtLeast) return f64x2.pmax(v128.load(a), v128.load(b));
  if (op === Op.Less) return v128.and(f64x2.lt(v128.load(a), v128.load(b)), splat(1));
  if (op === Op.LessOrEqual) return v128.and(f64x2.le(v128.load(a), v128.load(b)), splat(1));
  if (op === Op.Equal) return v128.and(f64x2.eq(v128.load(a), v128.load(b)), splat(1));
  if (op === Op.Select) return v128.bitselect(v128.load(b), v128.load(c), f64x2.ne(v128.load(a), splat(0)));
  return v128.load(a);
}

/** Always inlined with a constant `op`, which leaves one bare loop for each operation. */
function mapLanes(op: i32, out: usize, a: usize, b: usize, c: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 64) {
    v128.store(out + at, inline.always(applyLanes(op, a + at, b + at, c + at)));
    v128.store(out + at, inline.always(applyLanes(op, a + at + 16, b + at + 16, c + at + 16)), 16);
    v128.store(out + at, inline.always(applyLanes(op, a + at + 32, b + at + 32, c + at + 32)), 32);
    v128.store(out + at, inline.always(applyLanes(op, a + at + 48, b + at + 48, c + at + 48)), 48);
  }
}

function applyBlock(op: i32, out: usize, a: usize, b: usize, c: usize, bytes: usize): void {
  switch (op) {
    case Op.Add:
      inline.always(mapLanes(Op.Add, out, a, b, c, bytes));
      break;
    case Op.Subtract:
      inline.always(mapLanes(Op.Subtract, out, a, b, c, bytes));
      break;
    case Op.Multiply:
      inline.always(mapLanes(Op.Multiply, out, a, b, c, bytes));
      break;
    case Op.Divide:
      inline.always(mapLanes(Op.Divide, out, a, b, c, bytes));
      break;
    case Op.MultiplyAdd:
      inline.always(mapLanes(Op.MultiplyAdd, out, a, b, c, bytes));
      break;
    case Op.Scale:
      inline.always(mapLanes(Op.Scale, out, a, b, c, bytes));
      break;
    case Op.Negate:
      inline.always(mapLanes(Op.Negate, out, a, b, c, bytes));
      break;
    case Op.Abs:
      inline.always(mapLanes(Op.Abs, out, a, b, c, bytes));
      break;
    case Op.Sqrt:
      inline.always(mapLanes(Op.Sqrt, out, a, b, c, bytes));
      break;
    case Op.Floor:
      inline.always(mapLanes(Op.Floor, out, a, b, c, bytes));
      break;
    case Op.Min:
      inline.always(mapLanes(Op.Min, out, a, b, c, bytes));
      break;
    case Op.Max:
      inline.always(mapLanes(Op.Max, out, a, b, c, bytes));
      break;
    case Op.AtMost:
      inline.always(mapLanes(Op.AtMost, out, a, b, c, bytes));
      break;
    case Op.AtLeast:
      inline.always(mapLanes(Op.AtLeast, out, a, b, c, bytes));
      break;
    case Op.Less:
      inline.always(mapLanes(Op.Less, out, a, b, c, bytes));
      break;
    case Op.LessOrEqual:
      inline.always(mapLanes(Op.LessOrEqual, out, a, b, c, bytes));
      break;
    case Op.Equal:
      inline.always(mapLanes(Op.Equal, out, a, b, c, bytes));
      break;
    case Op.Select:
      inline.always(mapLanes(Op.Select, out, a, b, c, bytes));
      break;
    case Op.Copy:
      memory.copy(out, a, bytes);
      break;
    case Op.Sin:
    case Op.Cos:
      sineBlock(out, a, bytes, op === Op.Cos ? 1 : 0);
      break;
    case Op.Exp:
      exponentialBlock(out, a, bytes);
      break;
    default:
      for (let at: usize = 0; at < bytes; at += 8) {
        store<f64>(out + at, applyOperation(op, load<f64>(a + at), load<f64>(b + at), 0));
      }
  }
}

function port(index: i32): usize {
  return load<usize>(ports + ((index as usize) << 2));
}

function setPort(index: i32, address: usize): void {
  store<usize>(ports + ((index as usize) << 2), address);
}

function registerAddress(program: F64Buffer, slot: i32, scratch: usize): usize {
  const register = readInteger(program, slot);
  return register < 2 * PORTS ? port(register) : scratch + (register as usize) * BLOCK_BYTES;
}

/** Runs the instruction at `at` on the block in hand. A fused program calls this for its slow operations. */
export function runInstruction(program: F64Buffer, scratch: usize, at: i32, bytes: usize): void {
  const op = readInteger(program, at);
  const out = registerAddress(program, at + 1, scratch);
  const a = registerAddress(program, at + 2, scratch);
  if (op === Op.Table) {
    const table = readInteger(program, at + 3);
    for (let lane: usize = 0; lane < bytes; lane += 8) {
      store<f64>(out + lane, evaluateTable(program, table, load<f64>(a + lane)));
    }
  } else {
    const b = registerAddress(program, at + 3, scratch);
    applyBlock(op, out, a, b, registerAddress(program, at + 4, scratch), bytes);
  }
}

function runBlock(program: F64Buffer, scratch: usize, bytes: usize): void {
  const fused = readInteger(program, FUSED);
  if (fused !== 0) {
    call_indirect<void>(fused, program, scratch, ports, bytes);
    return;
  }
  const end = readInteger(program, CODE_ENDS + readInteger(program, OUTPUT_COUNT) - 1);
  for (let at = readInteger(program, CODE_START); at < end; at += INSTRUCTION_SIZE)
    runInstruction(program, scratch, at, bytes);
}

/**
 * Runs a program on `count` elements of up to four inputs, into up to four outputs. `scratch` holds
 * BLOCK numbers for each register. Only the last output may write over an input.
 * The loops take eight elements at a time, so a last, partial block goes through `scratch`.
 */
export function runBlocks(
  program: F64Buffer,
  scratch: usize,
  count: i32,
  in0: usize,
  in1: usize,
  in2: usize,
  in3: usize,
  out0: usize,
  out1: usize,
  out2: usize,
  out3: usize,
): void {
  const width = count < BLOCK ? (count + 7) & ~7 : BLOCK;
  for (let k = 2 * PORTS; k < 2 * PORTS + readInteger(program, CONSTANT_COUNT); k++) {
    const register = scratch + (k as usize) * BLOCK_BYTES;
    const value = splat(program[REGISTERS + k]);
    for (let at = register; at < register + ((width as usize) << 3); at += 32) {
      v128.store(at, value);
      v128.store(at, value, 16);
    }
  }
  setPort(0, in0);
  setPort(1, in1);
  setPort(2, in2);
  setPort(3, in3);
  setPort(4, out0);
  setPort(5, out1);
  setPort(6, out2);
  setPort(7, out3);

  let remaining = count;
  for (; remaining >= BLOCK; remaining -= BLOCK) {
    runBlock(program, scratch, BLOCK_BYTES);
    for (let k = 0; k < 2 * PORTS; k++) setPort(k, port(k) + BLOCK_BYTES);
  }
  if (remaining === 0) return;

  const bytes = (remaining as usize) << 3;
  const outputs = memory.data(4 * 4);
  memory.copy(outputs, ports + 16, 16);
  for (let k = 0; k < 2 * PORTS; k++) {
    const register = scratch + (k as usize) * BLOCK_BYTES;
    if (k < readInteger(program, INPUT_COUNT)) memory.copy(register, port(k), bytes);
    setPort(k, register);
  }
  runBlock(program, scratch, (bytes + 63) & ~63);
  for (let k = 0; k < readInteger(program, OUTPUT_COUNT); k++) {
    memory.copy(load<usize>(outputs + ((k as usize) << 2)), port(PORTS + k), bytes);
  }
}
