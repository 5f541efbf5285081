// Turns expressions into a register program, laid out as assembly/scalar/program.ts describes.
import { Op } from '../../assembly/scalar/operations';
import {
  CODE_ENDS,
  CODE_START,
  CONSTANT_COUNT,
  INPUT_COUNT,
  INSTRUCTION_SIZE,
  OUTPUT_COUNT,
  PORTS,
  REGISTER_COUNT,
  REGISTERS,
} from '../../assembly/scalar/program';
import { type Expression, isConstant, walk } from './expression';

export type Program = Float64Array;

/** A node of the program. Equal subexpressions are one node, which comes after its arguments. */
interface Node {
  readonly id: number;
  op: Op;
  args: readonly Node[];
  readonly value: number;
  readonly table?: Float64Array;
  uses: number;
  register: number;
}

class Graph {
  readonly nodes: Node[] = [];
  readonly tables: Float64Array[] = [];
  private readonly constants: Map<number, Node> = new Map();
  private readonly others: Map<number | string, Node> = new Map();

  add(op: Op, args: readonly Node[], value: number = 0, table?: Float64Array): Node {
    const node = { id: this.nodes.length, op, args, value, table, uses: 0, register: -1 };
    for (const arg of args) arg.uses++;
    this.nodes.push(node);
    return node;
  }

  shared(op: Op, args: readonly Node[], value: number = 0, table?: Float64Array): Node {
    if (table && !this.tables.includes(table)) this.tables.push(table);
    const first = args[0]?.id ?? value;
    const second = table ? this.tables.indexOf(table) : (args[1]?.id ?? 0);
    // A small whole number is a far quicker key than a text.
    const isSmall = args.length < 3 && first < 4096 && second < 4096;
    const known: Map<number | string, Node> = op === Op.Constant ? this.constants : this.others;
    const key =
      op === Op.Constant
        ? value
        : isSmall
          ? (first << 18) | (second << 6) | op
          : `${op} ${first} ${second} ${args[2]?.id}`;
    let node = known.get(key);
    if (node === undefined) {
      node = this.add(op, args, value, table);
      known.set(key, node);
    }
    return node;
  }

  /** A whole or half-whole power as products and a square root, which cost a tenth as much as `pow`. */
  power(base: Node, exponent: number): Node {
    if (exponent === 0) return this.shared(Op.Constant, [], 1);
    if (exponent < 0) return this.shared(Op.Divide, [this.power(base, 0), this.power(base, -exponent)]);
    if (exponent === 1) return base;
    if (exponent === 0.5) return this.shared(Op.Sqrt, [base]);
    const last = exponent % 1 || exponent % 2 || exponent / 2;
    return this.shared(Op.Multiply, [this.power(base, exponent - last), this.power(base, last)]);
  }
}

/** The graph, and the node that writes each output. */
function graphOf(expressions: readonly Expression[]): [Graph, Node[]] {
  const graph = new Graph();
  const found = new Map<Expression, Node>();
  const visit = ({ op, args, value, table }: Expression): Node => {
    const operands = args.map((arg) => found.get(arg) as Node);
    const exponent = op === Op.Power && isConstant(args[1]) ? args[1].value : Number.NaN;
    return Number.isInteger(2 * exponent) && Math.abs(exponent) <= 16
      ? graph.power(operands[0], exponent)
      : graph.shared(op, operands, value, table);
  };
  const outputs = expressions.map((expression, index) => {
    const start = graph.nodes.length;
    const node = walk(expression, found, visit);
    // An output needs an instruction of its own, which ends its part of the code.
    const isOwn = node.args.length > 0 && node.id >= start && node.id === graph.nodes.length - 1;
    const output = isOwn ? node : graph.add(Op.Copy, [node]);
    output.uses++;
    output.register = PORTS + index;
    return output;
  });
  return [graph, outputs];
}

/** Joins each sum with a product that nothing else uses. It rounds twice, as before, in one pass. */
function joinProducts(nodes: readonly Node[]): void {
  for (const node of nodes) {
    const side =
      node.op === Op.Add ? node.args.findIndex((arg) => arg.op === Op.Multiply && arg.uses === 1) : -1;
    if (side < 0) continue;
    const product = node.args[side];
    node.op = Op.MultiplyAdd;
    node.args = [product.args[0], product.args[1], node.args[1 - side]];
    product.uses = 0;
  }
}

/** Gives each step a register from `first` on, which is free again after its last use. Returns the first that is not needed. */
function allocate(steps: readonly Node[], first: number): number {
  const free: number[] = [];
  let count = first;
  for (const step of steps) {
    for (const arg of step.args) if (--arg.uses === 0 && arg.register >= first) free.push(arg.register);
    if (step.register < 0) step.register = free.pop() ?? count++;
  }
  return count;
}

/** Compiles up to four outputs of up to four inputs. Earlier outputs can be run without the later. */
export function compile(...expressions: readonly Expression[]): Program {
  const [{ nodes, tables }, outputs] = graphOf(expressions);
  joinProducts(nodes);
  const constants: Node[] = [];
  const steps: Node[] = [];
  let inputCount = 0;
  for (const node of nodes) {
    if (node.uses === 0) continue;
    if (node.op === Op.Constant) node.register = 2 * PORTS + constants.push(node) - 1;
    else if (node.op === Op.Input) {
      node.register = node.value;
      inputCount = Math.max(inputCount, node.value + 1);
    } else steps.push(node);
  }
  const registerCount = allocate(steps, 2 * PORTS + constants.length);
  const codeStart = REGISTERS + registerCount;
  const offsets = [codeStart + INSTRUCTION_SIZE * steps.length];
  for (const { length } of tables) offsets.push(offsets[offsets.length - 1] + length);

  const program = new Float64Array(offsets[tables.length]);
  program[INPUT_COUNT] = inputCount;
  program[OUTPUT_COUNT] = outputs.length;
  program[CONSTANT_COUNT] = constants.length;
  program[REGISTER_COUNT] = registerCount;
  program[CODE_START] = codeStart;
  for (const { register, value } of constants) program[REGISTERS + register] = value;
  for (let k = 0; k < tables.length; k++) program.set(tables[k], offsets[k]);
  let at = codeStart;
  for (const { op, register, args, table } of steps) {
    program[at] = op;
    program[at + 1] = register;
    for (let k = 0; k < args.length; k++) program[at + 2 + k] = args[k].register;
    if (table) program[at + 3] = offsets[tables.indexOf(table)];
    at += INSTRUCTION_SIZE;
    if (register < 2 * PORTS) program[CODE_ENDS + register - PORTS] = at;
  }
  return program;
}
