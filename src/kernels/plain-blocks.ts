// The plain twin of assembly/simd/blocks.ts.
import { applyOperation, Op } from '../../assembly/scalar/operations';
import {
  BLOCK,
  CODE_ENDS,
  CODE_START,
  CONSTANT_COUNT,
  evaluateTable,
  INPUT_COUNT,
  INSTRUCTION_SIZE,
  OUTPUT_COUNT,
  PORTS,
  REGISTER_COUNT,
  REGISTERS,
} from '../../assembly/scalar/program';

type Loop = (count: number, out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array) => void;

// One function for each operation, so that the engine optimises each loop alone. It checks every
// array again on each turn of a loop, so the common ones take four elements a turn: 1.7 times as fast.
const LOOPS: Partial<Record<number, Loop>> = {
  [Op.Add]: (count, out, a, b) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = a[i] + b[i];
      out[i + 1] = a[i + 1] + b[i + 1];
      out[i + 2] = a[i + 2] + b[i + 2];
      out[i + 3] = a[i + 3] + b[i + 3];
    }
  },
  [Op.Subtract]: (count, out, a, b) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = a[i] - b[i];
      out[i + 1] = a[i + 1] - b[i + 1];
      out[i + 2] = a[i + 2] - b[i + 2];
      out[i + 3] = a[i + 3] - b[i + 3];
    }
  },
  [Op.Multiply]: (count, out, a, b) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = a[i] * b[i];
      out[i + 1] = a[i + 1] * b[i + 1];
      out[i + 2] = a[i + 2] * b[i + 2];
      out[i + 3] = a[i + 3] * b[i + 3];
    }
  },
  [Op.Divide]: (count, out, a, b) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = a[i] / b[i];
      out[i + 1] = a[i + 1] / b[i + 1];
      out[i + 2] = a[i + 2] / b[i + 2];
      out[i + 3] = a[i + 3] / b[i + 3];
    }
  },
  [Op.MultiplyAdd]: (count, out, a, b, c) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = a[i] * b[i] + c[i];
      out[i + 1] = a[i + 1] * b[i + 1] + c[i + 1];
      out[i + 2] = a[i + 2] * b[i + 2] + c[i + 2];
      out[i + 3] = a[i + 3] * b[i + 3] + c[i + 3];
    }
  },
  [Op.Scale]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] === 0 || b[i] === 0 ? 0 : a[i] * b[i];
  },
  [Op.Copy]: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = a[i];
  },
  [Op.Negate]: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
  [Op.Abs]: (count, out, a) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = Math.abs(a[i]);
      out[i + 1] = Math.abs(a[i + 1]);
      out[i + 2] = Math.abs(a[i + 2]);
      out[i + 3] = Math.abs(a[i + 3]);
    }
  },
  [Op.Sqrt]: (count, out, a) => {
    for (let i = 0; i < count; i += 4) {
      out[i] = Math.sqrt(a[i]);
      out[i + 1] = Math.sqrt(a[i + 1]);
      out[i + 2] = Math.sqrt(a[i + 2]);
      out[i + 3] = Math.sqrt(a[i + 3]);
    }
  },
  [Op.Floor]: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = Math.floor(a[i]);
  },
  [Op.Min]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = Math.min(a[i], b[i]);
  },
  [Op.Max]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = Math.max(a[i], b[i]);
  },
  [Op.AtMost]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = b[i] < a[i] ? b[i] : a[i];
  },
  [Op.AtLeast]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = b[i] > a[i] ? b[i] : a[i];
  },
  [Op.Less]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] < b[i] ? 1 : 0;
  },
  [Op.LessOrEqual]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] <= b[i] ? 1 : 0;
  },
  [Op.Equal]: (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] === b[i] ? 1 : 0;
  },
  [Op.Select]: (count, out, a, b, c) => {
    for (let i = 0; i < count; i++) out[i] = a[i] !== 0 ? b[i] : c[i];
  },
  [Op.Sin]: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = Math.sin(a[i]);
  },
  [Op.Cos]: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = Math.cos(a[i]);
  },
  [Op.Exp]: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = Math.exp(a[i]);
  },
};

/** Views are cheap but not free, so blocks are wider here than in WASM. Tuned. */
const WIDTH = 4 * BLOCK;
const pool: Float64Array[] = [];

function runBlock(program: Float64Array, registers: readonly Float64Array[], count: number): void {
  const end = program[CODE_ENDS + program[OUTPUT_COUNT] - 1];
  for (let at = program[CODE_START] | 0; at < end; at += INSTRUCTION_SIZE) {
    const op = program[at] | 0;
    const out = registers[program[at + 1] | 0];
    const a = registers[program[at + 2] | 0];
    const second = program[at + 3] | 0;
    const loop = LOOPS[op];
    if (loop) loop(count, out, a, registers[second], registers[program[at + 4] | 0]);
    else if (op === Op.Table) for (let i = 0; i < count; i++) out[i] = evaluateTable(program, second, a[i]);
    else for (let i = 0, b = registers[second]; i < count; i++) out[i] = applyOperation(op, a[i], b[i], 0);
  }
}

export function runBlocks(
  program: Float64Array,
  _scratch: Float64Array,
  count: number,
  in0: Float64Array,
  in1: Float64Array,
  in2: Float64Array,
  in3: Float64Array,
  out0: Float64Array,
  out1: Float64Array,
  out2: Float64Array,
  out3: Float64Array,
): void {
  while (pool.length < program[REGISTER_COUNT]) pool.push(new Float64Array(WIDTH));
  const registers = pool.slice(0, program[REGISTER_COUNT]);
  for (let k = 2 * PORTS; k < 2 * PORTS + program[CONSTANT_COUNT]; k++)
    registers[k].fill(program[REGISTERS + k], 0, count);
  const inputs = [in0, in1, in2, in3];
  const outputs = [out0, out1, out2, out3];
  let start = 0;
  for (const end = count & ~3; start < end; start = Math.min(start + WIDTH, end)) {
    for (let k = 0; k < program[INPUT_COUNT]; k++) registers[k] = inputs[k].subarray(start);
    for (let k = 0; k < program[OUTPUT_COUNT]; k++) registers[PORTS + k] = outputs[k].subarray(start);
    runBlock(program, registers, Math.min(WIDTH, end - start));
  }
  if (start === count) return;

  for (let k = 0; k < 2 * PORTS; k++) registers[k] = pool[k];
  for (let k = 0; k < program[INPUT_COUNT]; k++) pool[k].set(inputs[k].subarray(start, count));
  runBlock(program, registers, 4);
  for (let k = 0; k < program[OUTPUT_COUNT]; k++)
    outputs[k].set(pool[PORTS + k].subarray(0, count - start), start);
}
