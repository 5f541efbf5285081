import { checkFields, checkIncreasing, checkNumbers, invalid } from '../core/checks';
import type { Interval } from '../core/types';
import { type Expression, input, lookUp } from '../formula/expression';
import { linearTable } from '../formula/table';

/** Reads a table of columns against the state, as straight lines between its rows. */
export function readCurves(
  name: string,
  value: unknown,
  state: string,
  columns: readonly string[],
): { curves: Expression[]; states: Interval } {
  const fields = checkFields(name, value, [state, ...columns]);
  const states = checkIncreasing(
    `${name}.${state}`,
    checkNumbers(`${name}.${state}`, fields[state]),
    'refused',
  );
  if (states.length < 2) throw invalid(`${name}.${state}`, 'at least two numbers', fields[state]);
  const curves = columns.map((column) => {
    const values = checkNumbers(`${name}.${column}`, fields[column]);
    if (values.length !== states.length)
      throw invalid(
        `The length of ${name}.${column}`,
        `${states.length}, like that of ${state}`,
        values.length,
      );
    return lookUp(linearTable(states, values), input(0));
  });
  return { curves, states: [states[0], states[states.length - 1]] };
}
