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
import {
  apply,
  constant,
  divide,
  type Expression,
  fold,
  isConstant,
  multiply,
  postOrder,
} from './expression';

export type Program = Float64Array;

/** A whole or half-whole power as products and a square root, which cost a tenth as much as `pow`. */
function expandPower(base: Expression, exponent: number): Expression {
  if (exponent < 0) return divide(1, expandPower(base, -exponent));
  if (exponent === 0) return constant(1);
  if (!Number.isInteger(exponent)) return multiply(expandPower(base, exponent - 0.5), apply(Op.Sqrt, base));
  if (exponent % 2 === 1) return multiply(expandPower(base, exponent - 1), base);
  const half = expandPower(base, exponent / 2);
  return multiply(half, half);
}

function expandPowers(roots: readonly Expression[]): Expression[] {
  return fold<Expression>(roots, (node, args) => {
    const exponent = node.op === Op.Power && isConstant(args[1]) ? args[1].value : Number.NaN;
    return Number.isInteger(2 * exponent) && Math.abs(exponent) <= 16
      ? expandPower(args[0], exponent)
      : { ...node, args };
  });
}

/** Makes equal subexpressions one node. */
function share(roots: readonly Expression[]): Expression[] {
  const numbers = new Map<Expression | Float64Array | undefined, number>();
  const numberOf = (item: Expression | Float64Array | undefined): number => {
    if (!numbers.has(item)) numbers.set(item, numbers.size);
    return numbers.get(item) as number;
  };
  const known = new Map<string, Expression>();
  return fold<Expression>(roots, (node, args) => {
    const key = `${node.op} ${node.value} ${numberOf(node.table)} ${args.map(numberOf)}`;
    if (!known.has(key)) known.set(key, { ...node, args });
    return known.get(key) as Expression;
  });
}

function countUses(roots: readonly Expression[]): Map<Expression, number> {
  const uses = new Map<Expression, number>();
  for (const node of [...roots, ...postOrder(roots).flatMap(({ args }) => args)])
    uses.set(node, (uses.get(node) ?? 0) + 1);
  return uses;
}

/** Joins a sum with a product that nothing else uses. It rounds twice, as before, in one pass. */
function fuse(roots: readonly Expression[]): Expression[] {
  const uses = countUses(roots);
  return fold<Expression>(roots, (node, args) => {
    const side =
      node.op === Op.Add ? node.args.findIndex((arg) => arg.op === Op.Multiply && uses.get(arg) === 1) : -1;
    return side < 0
      ? { ...node, args }
      : { op: Op.MultiplyAdd, args: [...args[side].args, args[1 - side]], value: 0 };
  });
}

/** Compiles up to four outputs of up to four inputs. Earlier outputs can be run without the later. */
export function compile(...expressions: readonly Expression[]): Program {
  const shared = fuse(share(expandPowers(expressions)));
  // An output needs an instruction of its own to write it.
  const outputs = shared.map((node, index) =>
    node.args.length === 0 || postOrder(shared.slice(0, index)).includes(node)
      ? { op: Op.Copy, args: [node], value: 0 }
      : node,
  );
  const nodes = postOrder(outputs);
  const constants = nodes.filter((node) => node.op === Op.Constant);
  const inputs = nodes.filter((node) => node.op === Op.Input);
  const steps = nodes.filter((node) => node.args.length > 0);

  const registers = new Map<Expression, number>([
    ...inputs.map((node) => [node, node.value] as const),
    ...outputs.map((node, index) => [node, PORTS + index] as const),
    ...constants.map((node, index) => [node, 2 * PORTS + index] as const),
  ]);
  const firstTemporary = 2 * PORTS + constants.length;
  let registerCount = firstTemporary;
  const uses = countUses(outputs);
  const free: number[] = [];
  for (const step of steps) {
    for (const arg of step.args) {
      const remaining = (uses.get(arg) as number) - 1;
      const register = registers.get(arg) as number;
      uses.set(arg, remaining);
      if (remaining === 0 && register >= firstTemporary) free.push(register);
    }
    if (!registers.has(step)) registers.set(step, free.pop() ?? registerCount++);
  }

  const codeStart = REGISTERS + registerCount;
  let size = codeStart + INSTRUCTION_SIZE * steps.length;
  const tables = new Map<Float64Array, number>();
  for (const { table } of steps) {
    if (table === undefined || tables.has(table)) continue;
    tables.set(table, size);
    size += table.length;
  }

  const program = new Float64Array(size);
  program[INPUT_COUNT] = Math.max(0, ...inputs.map((node) => node.value + 1));
  program[OUTPUT_COUNT] = outputs.length;
  program[CONSTANT_COUNT] = constants.length;
  program[REGISTER_COUNT] = registerCount;
  program[CODE_START] = codeStart;
  for (const node of constants) program[REGISTERS + (registers.get(node) as number)] = node.value;
  for (const [table, offset] of tables) program.set(table, offset);
  steps.forEach((step, index) => {
    const at = codeStart + INSTRUCTION_SIZE * index;
    const target = registers.get(step) as number;
    program.set([step.op, target, ...step.args.map((arg) => registers.get(arg) as number)], at);
    if (step.table) program[at + 3] = tables.get(step.table) as number;
    if (target < 2 * PORTS) program[CODE_ENDS + target - PORTS] = at + INSTRUCTION_SIZE;
  });
  return program;
}
