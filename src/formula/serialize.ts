// Expressions as plain data. This is part of the saved-solution format: add names, never change them.
import { Op } from '../../assembly/scalar/operations';
import { checkArray, checkChoice, checkNumbers, invalid } from '../core/checks';
import { constant, type Expression, input, lookUp, postOrder } from './expression';
import { ELEMENTARY } from './functions';
import { isTable } from './table';

/** Steps in order of evaluation. Each is a name, then its arguments as the numbers of earlier steps. */
export type SavedExpression = (readonly [string, ...(number | string | number[])[]])[];

const OPERATIONS: readonly (readonly [name: string, op: Op, arity: number])[] = [
  ['add', Op.Add, 2],
  ['subtract', Op.Subtract, 2],
  ['multiply', Op.Multiply, 2],
  ['divide', Op.Divide, 2],
  ['scale', Op.Scale, 2],
  ['power', Op.Power, 2],
  ['min', Op.Min, 2],
  ['max', Op.Max, 2],
  ['atMost', Op.AtMost, 2],
  ['less', Op.Less, 2],
  ['lessOrEqual', Op.LessOrEqual, 2],
  ['equal', Op.Equal, 2],
  ['atan2', Op.Atan2, 2],
  ['select', Op.Select, 3],
  ['negate', Op.Negate, 1],
  ...ELEMENTARY.map(([name, op]) => [name, op, 1] as const),
];
const NAMES = new Map(OPERATIONS.map(([name, op]) => [op, name]));
const MEANINGS = new Map(OPERATIONS.map(([name, op, arity]) => [name, { op, arity }]));
const STEP_NAMES = ['constant', 'input', 'table', ...MEANINGS.keys()];

export function saveExpression(expression: Expression): SavedExpression {
  const nodes = postOrder([expression]);
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  return nodes.map((node) => {
    const args = node.args.map((arg) => numbers.get(arg) as number);
    // JSON has no infinite numbers.
    if (node.op === Op.Constant)
      return ['constant', Number.isFinite(node.value) ? node.value + 0 : String(node.value)];
    if (node.op === Op.Input) return ['input'];
    return node.table ? ['table', args[0], Array.from(node.table)] : [NAMES.get(node.op) as string, ...args];
  });
}

export function restoreExpression(name: string, saved: unknown): Expression {
  const nodes: Expression[] = [];
  const restoreStep = (step: unknown, where: string): Expression => {
    const [kind, ...rest] = Array.from(checkArray(where, step, 'a step'));
    const earlier = (index: unknown): Expression => {
      if (typeof index !== 'number' || nodes[index] === undefined)
        throw invalid(where, 'built on earlier steps', step);
      return nodes[index];
    };
    const stepName = checkChoice(`step in ${where}:`, kind, STEP_NAMES);
    if (stepName === 'input') return input(0);
    if (stepName === 'constant') {
      if (typeof rest[0] !== 'number' && !['Infinity', '-Infinity', 'NaN'].includes(rest[0] as string))
        throw invalid(where, 'a constant', step);
      return constant(Number(rest[0]));
    }
    const meaning = MEANINGS.get(stepName);
    if (meaning === undefined) {
      const table = checkNumbers(where, rest[1]).slice();
      if (!isTable(table)) throw invalid(where, 'a whole table', rest[1]);
      return lookUp(table, earlier(rest[0]));
    }
    if (rest.length !== meaning.arity) throw invalid(where, `a step with ${meaning.arity} arguments`, step);
    return { op: meaning.op, args: rest.map(earlier), value: 0 };
  };
  for (const step of Array.from(checkArray(name, saved, 'a list of steps')))
    nodes.push(restoreStep(step, `${name}[${nodes.length}]`));
  if (nodes.length === 0) throw invalid(name, 'a list of steps', saved);
  return nodes[nodes.length - 1];
}
