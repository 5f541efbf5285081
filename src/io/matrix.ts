// A file as one array of rows.

import { describe } from '../core/text';
import type { NumericArray } from './contents';
import { isPlaceholder } from './numerals';
import { holdsValues, namedColumn } from './tables/choose';
import { readNumbers } from './tables/numbers';
import { type Content, openTable } from './tables/open';
import type { TableOptions } from './tables/options';
import { type Reading, readingOf } from './tables/reading';
import { lengthOf, listed } from './tables/table';
import { fileError } from './text';

function namedMatrix(
  name: string,
  arrays: readonly NumericArray[],
  variable: string | undefined,
): Reading<NumericArray> {
  const isMatrix = ({ shape }: NumericArray): boolean => shape.length > 1 && shape.every((size) => size > 1);
  const fitting = arrays.filter((array) =>
    variable === undefined ? arrays.length === 1 || isMatrix(array) : array.name === variable,
  );
  const shown = (some: readonly NumericArray[]): string =>
    listed(some.map((array) => `${describe(array.name)} (${array.shape.join(', ')})`));
  if (fitting.length !== 1)
    throw fileError(name, `its arrays are ${shown(arrays)}. Choose the one of rows with --variable.`);
  const others = arrays.filter((array) => array !== fitting[0]);
  const summary = `Read ${name}: ${shown(fitting)}.${others.length > 0 ? ` Not read: ${shown(others)}.` : ''}`;
  return { value: fitting[0], summary, isPartial: others.length > 0, warnings: [] };
}

/** An archive's one matrix, or all the columns of numbers in a table. */
export function matrixReading(content: Content, options: TableOptions): Reading<NumericArray> {
  const { name = 'The table', columns: given } = options;
  if (typeof content === 'object' && 'archive' in content && content.archive.arrays.length > 0)
    return namedMatrix(name, content.archive.arrays, options.variable);
  // An empty choice of columns keeps the rows from standing for columns.
  const table = openTable(content, { roles: [] }, { ...options, columns: [] });
  const columns = given?.map((column) => namedColumn(table, column)) ?? table.columns.filter(holdsValues);
  // A missing value fails only its own row.
  const isMissing = (cell: unknown): boolean =>
    typeof cell === 'string' && (cell === '' || isPlaceholder(cell));
  const filled = columns.map((column) => ({
    ...column,
    cells: Array.from(column.cells as readonly string[], (cell) => (isMissing(cell) ? '0' : String(cell))),
  }));
  const arrays = readNumbers(table, filled, options.decimal).map((numbers, k) =>
    numbers.map((value, row) => (isMissing(columns[k].cells[row]) ? Number.NaN : value)),
  );
  const width = columns.length;
  const values = Float64Array.from(
    { length: width * lengthOf(table) },
    (_, k) => arrays[k % width][Math.floor(k / width)],
  );
  return readingOf(
    { name: '', shape: [lengthOf(table), width], values },
    table,
    [{ key: 'the first value' }].slice(0, width),
    columns,
  );
}
