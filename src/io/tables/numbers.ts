// Reads columns as numbers, and checks their order.
import { describe } from '../../core/text';
import { type DecimalMark, parseNumeral } from '../numerals';
import { glimpse } from '../rows';
import { fileError } from '../text';
import { type Column, labelOf, lengthOf, rowError, type Table } from './table';

const textsOf = (columns: readonly Column[]): (readonly string[])[] =>
  columns.flatMap(({ cells }) => (cells instanceof Float64Array ? [] : [cells]));

/** How many more cells are numbers with a decimal point than with a decimal comma. */
function leadOfPoints(columns: readonly (readonly string[])[]): number {
  let lead = 0;
  for (const cells of columns)
    for (const cell of cells)
      lead += Number(Number.isNaN(parseNumeral(cell, ','))) - Number(Number.isNaN(parseNumeral(cell, '.')));
  return lead;
}

/** Whether every point could separate thousands, as in 1.800. */
function mayGroup(cells: readonly string[]): boolean {
  return cells.every((cell) => !cell.includes('.') || !Number.isNaN(parseNumeral(cell, ',')));
}

/** The mark under which more cells are numbers. Where both fit and differ, the user must say. */
function chooseMark(table: Table, columns: readonly Column[]): DecimalMark {
  const { delimiter } = table;
  const texts = textsOf(columns);
  const holding = (mark: string): readonly string[] | undefined =>
    texts.find((cells) => cells.some((cell) => cell.includes(mark)));
  const withCommas = holding(',');
  const doubtful = withCommas ?? holding('.');
  if (doubtful === undefined || (!withCommas && (delimiter === undefined || !texts.every(mayGroup))))
    return '.';
  const lead = leadOfPoints(texts);
  if (lead !== 0) return lead > 0 ? '.' : ',';
  // The other columns may show the file's habit.
  const habit = Math.sign(
    leadOfPoints(textsOf(table.columns.filter(({ kind }) => kind === 'number')).map(glimpse)),
  );
  if (withCommas && delimiter === ';' && habit <= 0) return ',';
  // No format prints both 950 and 1.800 as decimals.
  const isMixed = doubtful.some((cell) => /^\d{3}$/.test(cell));
  if (!withCommas && (habit > 0 || (habit === 0 && delimiter !== ';' && !isMixed))) return '.';
  if (!withCommas && habit < 0 && delimiter === ';') return ',';
  const row = doubtful.findIndex((cell) => cell.includes(withCommas ? ',' : '.'));
  throw rowError(
    table,
    row,
    `the ${withCommas ? 'comma' : 'point'} in ${describe(doubtful[row])} may mark decimals or thousands. Say which with --decimal , or --decimal .`,
  );
}

function faultOf(cell: string, mark: DecimalMark): string {
  if (cell === '') return 'is empty';
  const isOtherMark = Number.isFinite(parseNumeral(cell, mark === '.' ? ',' : '.'));
  return `is ${describe(cell)}, ${isOtherMark ? `but the table's decimal mark is "${mark}"` : 'which is not a finite number'}`;
}

function parsed(table: Table, { cells, number }: Column, mark: DecimalMark): Float64Array {
  const texts = cells as readonly string[];
  const values = new Float64Array(texts.length);
  const isPercent = texts.some((cell) => cell.endsWith('%'));
  for (let row = 0; row < texts.length; row++) {
    const cell = texts[row];
    values[row] = parseNumeral(cell, mark);
    let fault = Number.isFinite(values[row]) ? undefined : faultOf(cell, mark);
    if (isPercent && values[row] !== 0 && !cell.endsWith('%'))
      fault ??= `is ${describe(cell)}, but others in it are percentages`;
    // Only a solver's own frame has edges beside its lines, and nobody mends that by hand.
    if (fault && table.edges)
      throw rowError(table, row, `${describe(cell)} is not a finite number. The run may have blown up.`);
    if (fault) {
      const remedy = table.lines && table.delimiter ? 'Mend the row, or put # before it.' : 'Mend it.';
      throw rowError(table, row, `${table.part} ${number} ${fault}. ${remedy}`);
    }
  }
  return values;
}

/** Each column as finite numbers, in an array of its own. */
export function readNumbers(
  table: Table,
  columns: readonly Column[],
  decimal: DecimalMark | undefined,
): Float64Array[] {
  const mark = decimal ?? chooseMark(table, columns);
  return columns.map((column) => {
    const { cells } = column;
    if (!(cells instanceof Float64Array)) return parsed(table, column, mark);
    const broken = cells.findIndex((value) => !Number.isFinite(value));
    if (broken < 0) return cells.slice();
    const owner = table.columns.length > 1 ? ` of ${labelOf(table, column)}` : '';
    throw fileError(
      table.name,
      `entry ${broken}${owner} is ${cells[broken]}. The run that wrote it may have blown up.`,
    );
  });
}

/** Above this many rows, a last row that holds their sums is no coincidence. */
const SUMMED_ROWS = 8;

/** A row of totals that has no label would be read as one more sample. */
export function refuseTotals(table: Table, arrays: readonly Float64Array[]): void {
  const last = lengthOf(table) - 1;
  const isTotal = (values: Float64Array): boolean => {
    const sum = values.subarray(0, last).reduce((total, value) => total + value, 0);
    // A spreadsheet shows a sum to as few as six digits.
    return sum !== 0 && Math.abs(values[last] - sum) <= 1e-5 * Math.abs(sum);
  };
  if (table.lines && last >= SUMMED_ROWS && arrays.length > 1 && arrays.every(isTotal))
    throw rowError(table, last, 'it holds the sums of the rows above it. Remove it, or label it "Total".');
}

/** Columns whose first, called `key`, runs one way, turned so that it increases. `shown` gives a row's key for a message. */
export function inOrder(
  table: Table,
  key: string,
  arrays: Float64Array[],
  shown: (row: number) => unknown = (row) => arrays[0][row],
): Float64Array[] {
  const [keys] = arrays;
  const direction = Math.sign((keys.find((value) => value !== keys[0]) ?? keys[0]) - keys[0]);
  const turn = keys.findIndex((value, row) => direction * (value - keys[row - 1]) < 0);
  if (turn >= 0) {
    const problem = `${key} turns back, from ${shown(turn - 1)} to ${shown(turn)}. Sort the rows, or choose other columns with --columns.`;
    throw rowError(table, turn, problem);
  }
  return direction < 0 ? arrays.map((values) => values.reverse()) : arrays;
}

/** Whether a column's numbers could be places or times, under either decimal mark. */
export function runsOneWay({ cells }: Pick<Column, 'cells'>, mustRise: boolean = false): boolean {
  const readings =
    cells instanceof Float64Array
      ? [cells]
      : (['.', ','] as const).map((mark) => cells.map((cell) => parseNumeral(cell, mark)));
  return readings.some((values) => {
    const span = values[values.length - 1] - values[0];
    // Two elements each work out the end that they share, so it may step back by a rounding.
    const isOnward = (value: number, k: number): boolean =>
      k === 0 || (value - values[k - 1]) / span >= -1e-12;
    return (mustRise ? span > 0 : span !== 0) && values.every(isOnward);
  });
}
