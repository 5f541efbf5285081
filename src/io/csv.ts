import { checkArray, invalid, isRecord } from '../core/checks';

export type Columns = Readonly<Record<string, ArrayLike<number>>>;

const ROWS_IN_CHUNK = 10_000;

/** A spreadsheet would run such a name as a formula. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/;
const NEEDS_QUOTES = /[",\r\n\ufeff]|^ | $/;

/** Quoted here, since loading Papa Parse for it would add a tenth to the command's start-up. */
export function csvHeader(names: readonly string[]): string {
  const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const cells = names.map((name) =>
    FORMULA.test(name) ? quoted(`'${name}`) : NEEDS_QUOTES.test(name) ? quoted(name) : name,
  );
  return `${cells.join(',')}\n`;
}

/** The rows in pieces, since a large table does not fit in one string. */
export function* csvRows(columns: readonly ArrayLike<number>[]): Generator<string> {
  const rows = columns[0].length;
  for (let start = 0; start < rows; start += ROWS_IN_CHUNK) {
    let text = '';
    for (let row = start; row < Math.min(rows, start + ROWS_IN_CHUNK); row++)
      text += `${columns.map((column) => Number(column[row])).join(',')}\n`;
    yield text;
  }
}

/** Named columns as CSV. Every number reads back exactly. */
export function writeCsv(columns: Columns): string {
  const entries = isRecord(columns) ? Object.entries(columns) : [];
  if (entries.length === 0) throw invalid('columns', 'an object of named arrays', columns);
  for (const [name, values] of entries) {
    const { length } = checkArray(`columns.${name}`, values, 'an array of numbers');
    if (length !== entries[0][1].length)
      throw invalid(
        `The length of columns.${name}`,
        `${entries[0][1].length}, like the first column's`,
        length,
      );
  }
  return csvHeader(Object.keys(columns)) + [...csvRows(Object.values(columns))].join('');
}
