// Compiles a program to WASM, as a replacement for runBlock in assembly/simd/blocks.ts. Each run of quick
// operations becomes one loop that keeps its values in registers; the others go back to the interpreter.
// The operations are the same, so the bits are too. Constants are read from the program, so one module serves
// all programs of one shape.
import { Op } from '../../assembly/scalar/operations';
import { BLOCK, CONSTANT_COUNT, PORTS, REGISTERS } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import { type Instruction, instructionsOf } from './instructions';
import * as wasm from './wasm-encoding';
import { type Bytes, get, LANES, set } from './wasm-encoding';

/** The locals: four arguments, a counter and the ports' addresses, and then the vectors. */
const [PROGRAM, SCRATCH, PORT_LIST, BYTES, OFFSET, FIRST_PORT] = [0, 1, 2, 3, 4, 5];
const [ZERO, ONE, FIRST_VECTOR] = [0, 1, 2].map((k) => FIRST_PORT + 2 * PORTS + k);

/** The quick operations, each with its code if that is one instruction. */
const QUICK: Partial<Record<number, Bytes>> = {
  [Op.Copy]: [],
  [Op.Negate]: LANES.negate,
  [Op.Abs]: LANES.abs,
  [Op.Sqrt]: LANES.sqrt,
  [Op.Floor]: LANES.floor,
  [Op.Add]: LANES.add,
  [Op.Subtract]: LANES.subtract,
  [Op.Multiply]: LANES.multiply,
  [Op.Divide]: LANES.divide,
  [Op.Min]: LANES.min,
  [Op.Max]: LANES.max,
  [Op.AtMost]: LANES.atMost,
  [Op.AtLeast]: LANES.atLeast,
  [Op.Less]: LANES.less,
  [Op.LessOrEqual]: LANES.lessOrEqual,
  [Op.Equal]: LANES.equal,
  [Op.Scale]: [],
  [Op.MultiplyAdd]: [],
  [Op.Select]: [],
};
/** Loops shorter than this take two vectors a turn. */
const SHORT = 16;

/** The code that leaves a value on the stack. A truth has its mask too. */
interface Value {
  readonly number: Bytes;
  readonly mask?: Bytes;
}

class Writer {
  vectors: number = FIRST_VECTOR;
  private readonly constants: Map<number, Value> = new Map();
  private readonly firstTemporary: number;
  private code: Bytes[] = [];

  constructor(program: Program) {
    this.firstTemporary = 2 * PORTS + program[CONSTANT_COUNT];
  }

  /** One loop. `later` are the instructions after it, which decide what must be stored. */
  loop(run: readonly Instruction[], later: readonly Instruction[]): Bytes {
    this.constants.clear();
    for (const register of new Set(run.flatMap(({ sources }) => sources))) {
      if (register >= 2 * PORTS && register < this.firstTemporary)
        this.constants.set(register, {
          number: this.keep(get(PROGRAM), wasm.loadSplat(8 * (REGISTERS + register))),
        });
    }
    const opening = this.code.splice(0).flat();
    const isNeeded = (register: number): boolean =>
      register < 2 * PORTS ||
      later
        .find(({ target, sources }) => target === register || sources.includes(register))
        ?.sources.includes(register) === true;
    const results = [...new Set(run.map(({ target }) => target))].filter(isNeeded);
    const offsets = run.length < SHORT ? [0, 16] : [0];
    for (const offset of offsets) this.turn(run, results, offset);
    return opening.concat(wasm.loop(OFFSET, 16 * offsets.length, BYTES, this.code.splice(0).flat()));
  }

  private turn(run: readonly Instruction[], results: readonly number[], offset: number): void {
    const values = new Map(this.constants);
    const placeOf = (register: number): [address: Bytes, offset: number] => {
      const isPort = register < 2 * PORTS;
      return [
        [get(isPort ? FIRST_PORT + register : SCRATCH), get(OFFSET), wasm.ADD_ADDRESS].flat(),
        offset + (isPort ? 0 : 8 * BLOCK * register),
      ];
    };
    const read = (register: number): Value => {
      const [address, at] = placeOf(register);
      if (!values.has(register)) values.set(register, { number: this.keep(address, wasm.load(at)) });
      return values.get(register) as Value;
    };
    for (const each of run) values.set(each.target, this.apply(each, each.sources.map(read)));
    for (const register of results) {
      const [address, at] = placeOf(register);
      this.code.push(address, read(register).number, wasm.store(at));
    }
  }

  private apply({ op, isTruth }: Instruction, operands: readonly Value[]): Value {
    const [a, b, c] = operands.map(({ number }) => number);
    const truthOf = ({ number, mask }: Value): Bytes => mask ?? [number, get(ZERO), LANES.unequal].flat();
    const masked = (...code: Bytes[]): Value => {
      const mask = this.keep(...code);
      return { mask, number: [mask, get(ONE), LANES.and].flat() };
    };
    if (op === Op.Select) return { number: this.keep(b, c, truthOf(operands[0]), LANES.select) };
    if (op === Op.MultiplyAdd) return { number: this.keep(a, b, LANES.multiply, c, LANES.add) };
    if (op === Op.Scale)
      return { number: this.keep(a, b, LANES.multiply, ...operands.map(truthOf), LANES.and, LANES.and) };
    if (op === Op.Multiply && isTruth) return masked(...operands.map(truthOf), LANES.and);
    const code = [...operands.map(({ number }) => number), QUICK[op] as Bytes];
    return isTruth ? masked(...code) : { number: this.keep(...code) };
  }

  private keep(...code: Bytes[]): Bytes {
    this.code.push(...code, set(this.vectors));
    return get(this.vectors++);
  }
}

export function fuse(program: Program): WebAssembly.Module {
  const instructions = instructionsOf(program);
  const writer = new Writer(program);
  const parts: Bytes[] = [wasm.ONES, set(ONE)];
  for (let k = 0; k < 2 * PORTS; k++)
    parts.push(get(PORT_LIST), wasm.loadAddress(4 * k), set(FIRST_PORT + k));
  for (let start = 0, end = 0; start < instructions.length; start = ++end) {
    while (QUICK[instructions[end]?.op]) end++;
    if (end > start) parts.push(writer.loop(instructions.slice(start, end), instructions.slice(end)));
    if (end < instructions.length)
      parts.push(
        get(PROGRAM),
        get(SCRATCH),
        wasm.constant(instructions[end].at),
        get(BYTES),
        wasm.CALL_HELPER,
      );
  }
  return new WebAssembly.Module(wasm.moduleOf(ZERO - OFFSET, writer.vectors - ZERO, parts.flat()));
}
