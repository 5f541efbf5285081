import { checkChoice, checkFields, invalid } from '../core/checks';
import { chooseColumns, type Role, readColumns } from './columns';
import type { Relperm } from './decks/deck';
import { readTable, type Table } from './table';
import { fileError } from './text';

/** How to read a table. Each default is taken from the file. */
export interface TableOptions {
  /** The columns to read, by name or by number from 1. */
  readonly columns?: readonly (string | number)[];
  /** The decimal mark, for a file in which `1,234` could be read either way. */
  readonly decimal?: '.' | ',';
  /** What messages call the file. */
  readonly name?: string;
}

export const POSITION: Role = ['x', 'position', 'pos', 'distance', 'location', 'depth', 'z'];
export const STATE: Role = ['u', 'u0', 'value', 'density', 'rho', 'saturation', 'sw', 'concentration', 'c'];
const FLUX: Role = ['f', 'flux', 'flow', 'q'];
export const TIME: Role = ['t', 'time', 'seconds', 'minutes', 'hours', 'days'];
const RELPERM: readonly Role[] = [['s', 'sw', 'saturation'], ['krw'], ['kro', 'krow']];

export function checkTableOptions(options: TableOptions): TableOptions {
  checkFields('options', options, ['columns', 'decimal', 'name']);
  const { columns, decimal } = options;
  if (decimal !== undefined) checkChoice('decimal', decimal, ['.', ',']);
  const expected = 'a list of names or numbers';
  if (
    columns !== undefined &&
    (!Array.isArray(columns) ||
      columns.some((column) => typeof column !== 'string' && typeof column !== 'number'))
  ) {
    throw invalid('columns', expected, columns);
  }
  return options;
}

function readRoles(
  content: string | Uint8Array,
  roles: readonly Role[],
  options: TableOptions,
): [Table, Float64Array[]] {
  const { columns, decimal, name = 'The table' } = checkTableOptions(options);
  const table = readTable(name, content);
  return [table, readColumns(table, chooseColumns(table, roles, columns), decimal)];
}

/** Columns whose first, called `key`, runs one way, turned so that it increases. */
export function inOrder(table: Table, key: string, arrays: Float64Array[]): Float64Array[] {
  const [keys] = arrays;
  const direction = Math.sign((keys.find((value) => value !== keys[0]) ?? keys[0]) - keys[0]);
  const turn = keys.findIndex((value, row) => direction * (value - keys[row - 1]) < 0);
  if (turn >= 0) {
    const problem = `${key} turns back, from ${keys[turn - 1]} to ${keys[turn]}. Sort the rows, or choose other columns with --columns.`;
    throw fileError(table.name, problem, table.rows[turn].line);
  }
  return direction < 0 ? arrays.map((values) => values.reverse()) : arrays;
}

function readOrdered(
  content: string | Uint8Array,
  roles: readonly Role[],
  options: TableOptions,
): Float64Array[] {
  const [table, arrays] = readRoles(content, roles, options);
  return inOrder(table, roles[0][0], arrays);
}

/** Reads samples of u against x, for `initial`, from CSV or plain columns. A repeated `x` is a jump. */
export function readSamples(
  content: string | Uint8Array,
  options: TableOptions = {},
): { x: Float64Array; u: Float64Array } {
  const [x, u] = readOrdered(content, [POSITION, STATE], options);
  return { x, u };
}

export function readFluxTable(
  content: string | Uint8Array,
  options: TableOptions,
): { u: Float64Array; f: Float64Array } {
  const [u, f] = readOrdered(content, [STATE, FLUX], options);
  return { u, f };
}

/** Reads samples of u against t, for one side of `boundary`. A repeated `t` is a jump. */
export function readSignal(
  content: string | Uint8Array,
  options: TableOptions = {},
): { t: Float64Array; u: Float64Array } {
  const [t, u] = readOrdered(content, [TIME, STATE], options);
  return { t, u };
}

export function readFlows(
  content: string | Uint8Array,
  options: TableOptions,
): { t: Float64Array; u: Float64Array } {
  const [t, u] = readOrdered(content, [TIME, [...FLUX, 'inflow', 'demand', 'rate']], options);
  return { t, u };
}

export function readRelpermTable(content: string | Uint8Array, options: TableOptions): Relperm {
  const [s, krw, kro] = readOrdered(content, RELPERM, options);
  return { s, krw, kro };
}

export function readPoints(content: string | Uint8Array, options: TableOptions): Float64Array {
  return readRoles(content, [POSITION], options)[1][0];
}

export function readEdges(content: string | Uint8Array, options: TableOptions): Float64Array {
  return readOrdered(content, [[...POSITION, 'edge', 'edges']], options)[0];
}
