// Decides which of a table's columns are wanted, and reads them as numbers.
import { describe, suggest } from '../core/text';
import { type DecimalMark, parseNumeral } from './numerals';
import { normalName, type Table } from './table';
import { fileError } from './text';

/** The names by which a wanted column may be headed. The first is its own. */
export type Role = readonly string[];

const INDEX_NAMES = ['', 'index', 'idx', 'i', 'j', 'id', 'cell', 'row', 'no', 'unnamed 0'];

function namedColumn({ name, headers, rows }: Table, column: string | number): number {
  const width = Math.max(rows[0].cells.length, headers[0]?.length ?? 0);
  if (typeof column === 'number' || /^\d+$/.test(column)) {
    if (Number.isInteger(Number(column)) && Number(column) >= 1 && Number(column) <= width)
      return Number(column) - 1;
    throw fileError(name, `there is no column ${column}. Its columns are numbered from 1 to ${width}.`);
  }
  for (const header of headers) {
    const exact = header.flatMap((cell, k) => (cell === column ? [k] : []));
    const matches =
      exact.length > 0
        ? exact
        : header.flatMap((cell, k) => (normalName(cell) === normalName(column) ? [k] : []));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1)
      throw fileError(name, `several columns are called ${describe(column)}. Choose by number.`);
  }
  const remedy = headers.length > 0 ? suggest(column, headers[0]) : 'It has no header, so choose by number.';
  throw fileError(name, `there is no column ${describe(column)}. ${remedy}`);
}

/** The column headed by a role's own name, or else the only one headed by any of its other names. */
function recognise(header: readonly string[], [own, ...others]: Role): number | undefined {
  const words = header.map((cell) => normalName(cell).split(' '));
  const tests = [
    (parts: string[]): boolean => parts.length === 1 && parts[0] === own,
    (parts: string[]): boolean => parts[0] === own || others.includes(parts[0]),
  ];
  for (const test of tests) {
    const matches = words.flatMap((parts, k) => (test(parts) ? [k] : []));
    if (matches.length > 0) return matches.length === 1 ? matches[0] : undefined;
  }
  return undefined;
}

/** The column whose whole name is one of the role's. */
export function findColumn({ headers }: Table, role: Role): number | undefined {
  return headers
    .map((header) => header.findIndex((cell) => role.includes(normalName(cell))))
    .find((k) => k >= 0);
}

/** The columns that only number the rows. */
export function indexColumns({ headers, numeric }: Table): number[] {
  return numeric.filter(
    (k) =>
      headers.length > 0 && headers.every((header) => INDEX_NAMES.includes(normalName(header[k] ?? '?'))),
  );
}

export function chooseColumns(
  table: Table,
  roles: readonly Role[],
  given: readonly (string | number)[] | undefined,
): number[] {
  const { name, headers, numeric } = table;
  const wanted = roles.map(([own]) => own).join(' and ');
  if (given !== undefined) {
    if (given.length !== roles.length)
      throw fileError(name, `--columns names ${given.length}, but it needs ${roles.length}: ${wanted}.`);
    return given.map((column) => namedColumn(table, column));
  }
  const header =
    headers.find((names) => roles.some((role) => recognise(names, role) !== undefined)) ?? headers[0] ?? [];
  const known = roles.map((role) => recognise(header, role));
  let spare = numeric.filter((k) => !known.includes(k));
  const unknown = known.filter((k) => k === undefined).length;
  if (spare.length > unknown)
    spare = spare.filter((k) => header[k] === undefined || !INDEX_NAMES.includes(normalName(header[k])));
  if (unknown === 0 || spare.length === unknown) return known.map((k) => k ?? (spare.shift() as number));
  if (spare.length < unknown)
    throw fileError(name, `it needs a column of numbers for each of ${wanted}, but has ${numeric.length}.`);
  const names = numeric
    .slice(0, 12)
    .map((k) => header[k] || k + 1)
    .join(', ');
  throw fileError(
    name,
    `it is not clear which of its columns (${names}) to read as ${wanted}. Choose with --columns, by name or number.`,
  );
}

/** The mark under which more cells are numbers. Where both fit and differ, the user must say. */
function chooseMark({ name, rows, delimiter }: Table, columns: readonly number[]): DecimalMark {
  const doubtful = rows.find(({ cells }) => columns.some((k) => cells[k]?.includes(',')));
  if (doubtful === undefined) return '.';
  const [points, commas] = (['.', ','] as const).map((mark) =>
    rows.reduce(
      (count, { cells }) =>
        count + columns.filter((k) => !Number.isNaN(parseNumeral(cells[k] ?? '', mark))).length,
      0,
    ),
  );
  if (points !== commas) return points > commas ? '.' : ',';
  if (delimiter === ';') return ',';
  const cell = columns.map((k) => doubtful.cells[k]).find((text) => text?.includes(','));
  throw fileError(
    name,
    `the comma in ${describe(cell)} may mark decimals or thousands. Say which with --decimal , or --decimal .`,
    doubtful.line,
  );
}

export function readColumns(
  table: Table,
  columns: readonly number[],
  decimal: DecimalMark | undefined,
): Float64Array[] {
  const mark = decimal ?? chooseMark(table, columns);
  const arrays = columns.map(() => new Float64Array(table.rows.length));
  table.rows.forEach(({ cells, line }, row) => {
    columns.forEach((column, k) => {
      const cell = cells[column] ?? '';
      arrays[k][row] = parseNumeral(cell, mark);
      if (Number.isFinite(arrays[k][row])) return;
      const isOtherMark = Number.isFinite(parseNumeral(cell, mark === '.' ? ',' : '.'));
      const fault = isOtherMark
        ? `but the table's decimal mark is "${mark}"`
        : 'which is not a finite number';
      const problem = cell === '' ? 'is empty' : `is ${describe(cell)}, ${fault}`;
      throw fileError(table.name, `column ${column + 1} ${problem}. Mend the row, or put # before it.`, line);
    });
  });
  return arrays;
}
