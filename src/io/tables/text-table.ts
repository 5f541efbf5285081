// A text or a sheet as a table: its layout, the times that it states, and rows that stand for columns.
import { isNumeral } from '../numerals';
import { type Row, splitRows } from '../rows';
import { fileError, linesIn } from '../text';
import { isClock, isValue } from './clock';
import { headerTime, statesTime } from './header-time';
import { hasNumbers, layOut } from './layout';
import { runsOneWay } from './numbers';
import { type Role, signOf, WHOLE_NAME } from './roles';
import type { Column, Table } from './table';

/** What a file is opened for. */
export interface Purpose {
  /** The fullest set of columns that is wanted. */
  readonly roles: readonly Role[];
  /** For a profile, which may be one of several times: the index of the one to read. */
  readonly pickTime?: (name: string, times: Float64Array) => number;
  /** The time asked, which a header may give rounded. */
  readonly time?: number;
}

/** With fewer values than this in each, two rows are as likely a short table with a column to spare. */
const LEAST_IN_ROW = 4;
/** Rows that stand for columns are no more than their cells, but for a few comments. So a long table is passed at once. */
const MOST_COMMENTS = 8;

/** The table that has a column for each row, if the rows are headed as columns would be, or are few and long. */
function transposed(
  name: string,
  all: readonly Row[],
  { roles }: Purpose,
  delimiter?: string,
): Table | undefined {
  const start = all.findIndex((row) => !row.isComment && row.cells.filter(isValue).length > 1);
  const length = all[start]?.cells.length ?? 0;
  if (start < 0 || all.length - start > length + MOST_COMMENTS) return undefined;
  const rows = all.slice(start).filter(({ isComment }) => !isComment);
  // A shorter header between commas may stand over numbers with decimal commas.
  const isHeaded = all
    .slice(0, start)
    .some(
      ({ cells, isComment }) =>
        cells.length === length || (delimiter === ',' && !isComment && cells.length > 1),
    );
  if (isHeaded || rows.some(({ cells }) => cells.length !== length)) return undefined;
  const isLabelled =
    rows.every(({ cells }) => !isValue(cells[0])) &&
    rows.filter(({ cells }) => roles.some((role) => signOf(cells[0], role) >= WHOLE_NAME)).length >=
      Math.min(2, rows.length);
  const isLong =
    rows.every((row) => row.cells.every(isNumeral)) &&
    (rows.length === 1
      ? length > roles.length
      : rows.length === roles.length && length >= LEAST_IN_ROW && runsOneWay(rows[0], true));
  if (!isLabelled && !isLong) return undefined;
  const columns = rows.map(({ cells }, k): Column => {
    const values = cells.slice(Number(isLabelled));
    return {
      number: k + 1,
      names: isLabelled ? [cells[0]] : [],
      kind: isClock(values[0]) ? 'clock' : 'number',
      cells: values,
    };
  });
  return { name, part: 'row', delimiter, columns };
}

/** The time of each row, where the body is several blocks that each follow a statement of their time. */
function blockTimes(
  lines: readonly number[],
  stated: readonly (readonly [number, number])[],
): Float64Array | undefined {
  if (
    !(stated[0]?.[0] < lines[0]) ||
    !stated.some(([line]) => line > lines[0] && line < lines[lines.length - 1])
  )
    return undefined;
  let block = 0;
  return Float64Array.from(lines, (line) => {
    while (stated[block + 1]?.[0] < line) block++;
    return stated[block][1];
  });
}

/** `textOf` gives a row as it was written. `isChosen` says that the user numbers the columns, which then are columns. */
export function rowsTable(
  name: string,
  split: readonly Row[],
  purpose: Purpose,
  isChosen: boolean,
  delimiter?: string,
  textOf: (row: Row) => string = ({ cells }) => cells.join(' '),
): Table {
  const all = split.map((row) =>
    !row.isComment && statesTime(textOf(row)) ? { ...row, isComment: true } : row,
  );
  const turned = transposed(name, all, purpose, delimiter);
  const isTurned = turned && !(isChosen && turned.columns[0].names.length === 0);
  const table = isTurned ? turned : layOut(name, all, delimiter);
  if (purpose.pickTime === undefined) return table;
  const first = table.lines?.[0] ?? all.find(hasNumbers)?.line ?? 0;
  const timed = all.filter((row) => row.isComment && headerTime([textOf(row)], undefined) !== undefined);
  const exact = timed.map((row) => headerTime([textOf(row)], undefined) as number);
  // Only where no block has the time asked may one have it rounded.
  const wanted = exact.includes(purpose.time as number) ? undefined : purpose.time;
  const stated = timed.map((row) => [row.line, headerTime([textOf(row)], wanted) as number] as const);
  const times = table.lines && blockTimes(table.lines, stated);
  if (times) return { ...table, blockTimes: times };
  return { ...table, time: headerTime(all.filter(({ line }) => line < first).map(textOf), purpose.time) };
}

/** A cut through the last exponent leaves a valid number, which is shorter than those above it. */
function checkLastNumber(name: string, rows: readonly Row[]): void {
  const [last, ...above] = rows
    .slice(-9)
    .reverse()
    .map(({ cells }) => cells[cells.length - 1].replace(/^[+-]/, ''));
  const formOf = (cell: string): string => cell.replace(/\d/g, '0').replace('-', '+');
  if (
    above.length === 8 &&
    last.length < above[0].length &&
    formOf(above[0]).startsWith(formOf(last)) &&
    above.every((cell) => cell.length === above[0].length && /\d[ed][+-]\d/i.test(cell))
  )
    throw fileError(name, 'the file is truncated inside its last number.', rows[rows.length - 1].line);
}

export function textTable(name: string, text: string, purpose: Purpose, isChosen: boolean): Table {
  const lines = linesIn(name, text);
  const { rows, delimiter } = splitRows(lines);
  if (!/\s/.test(text.slice(-1))) checkLastNumber(name, rows);
  return rowsTable(name, rows, purpose, isChosen, delimiter, ({ line }) => lines[line - 1]);
}
