// Finds the header and the body of a table among titles, comments, units and totals.
import { lettered } from '../../core/text';
import { isNumeral, isPlaceholder, looksNumeric } from '../numerals';
import { glimpse, QUOTED_NOTHING, type Row } from '../rows';
import { fileError } from '../text';
import { isClock, isValue, parseStamp } from './clock';
import { withoutFoot } from './foot';
import { type Column, listed, type Table } from './table';

/** Titles may be many, but a header is near the body. */
const HEADER_REACH = 20;

/** Headed columns beyond those that most rows fill. Each costs as much as a full one. */
const MOST_EMPTY = 64;

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) =>
    entry[1] > best[1] || (entry[1] === best[1] && entry[0] > best[0]) ? entry : best,
  )[0];
}

/** pandas names unnamed columns 0, 1, … after an empty cell for its index. */
function isNumberedHeader({ cells }: Row): boolean {
  return cells.length > 2 && cells.every((cell, k) => cell === (k === 0 ? '' : String(k - 1)));
}

/** A column of cells such as "12 km/h" counts as numbers: it may be the one that is meant, and must then be mended. */
function kindOf(cells: readonly string[]): Column['kind'] {
  const filled = cells.filter((cell) => cell !== '');
  const isMostly = (test: (cell: string) => boolean): boolean =>
    2 * filled.filter(test).length >= filled.length;
  if (filled.length === 0) return 'empty';
  if (isMostly(isClock)) return 'clock';
  return isMostly((cell) => looksNumeric(cell) || isPlaceholder(cell)) ? 'number' : 'text';
}

/** The index of the body's first row. A damaged row is part of the body, to be reported and not mistaken for a title. */
function findBody(all: readonly Row[], typical: readonly Row[]): number {
  const width = typical[0].cells.length;
  const isTaken = (cell: string = ''): boolean => isValue(cell) || isPlaceholder(cell);
  const valued = Array.from({ length: width }, (_, k) => k).filter(
    (k) => 2 * typical.filter(({ cells }) => isTaken(cells[k])).length >= typical.length,
  );
  const isClean = (row: Row): boolean => !row.isComment && valued.every((k) => isValue(row.cells[k]));
  const isDamaged = (row: Row): boolean =>
    row.cells.length <= width + 1 &&
    !isNumberedHeader(row) &&
    // The row of formats in a file of the US Geological Survey.
    !row.cells.every((cell) => /^\d+[sdn]$/.test(cell)) &&
    (valued.some((k) => isTaken(row.cells[k])) ||
      (row.cells.every(looksNumeric) &&
        !row.cells.some((cell) => lettered(/[A-Za-z]{2}/u, cell).test(cell))));
  // In a single column no other cell shows the damage, but a number under the header does.
  const isUnderHeader = (k: number): boolean =>
    width === 1 &&
    all[k - 1]?.cells.length === 1 &&
    !all[k - 1].isComment &&
    all[k].cells.some((cell) => cell.normalize('NFKC').split(/\s+/).some(isNumeral));
  // A title such as "Version,2" may look like a row, so the body is sought from its first full row.
  let start = all.findIndex((row) => row.cells.length >= width && isClean(row));
  if (start < 0) start = all.indexOf(typical[0]);
  for (let k = start - 1; k >= 0 && (all[k].isComment || isDamaged(all[k]) || isUnderHeader(k)); k--)
    if (!all[k].isComment) start = k;
  return start;
}

/** The columns that continue the one before them: a date's time of day, and that time's AM or PM. */
function continuations({ cells }: Row): number[] {
  return cells.flatMap((cell, k) => {
    const [before, own] = [parseStamp(cells[k - 1] ?? ''), parseStamp(cell)];
    const isTimeOfDay = before?.hasTime === false && own !== undefined && own.date === undefined;
    return isTimeOfDay || (before?.hasTime && /^(?:[ap]m|utc|gmt)$/i.test(cell)) ? [k] : [];
  });
}

/** The rows that could name the columns, the nearest first, each with a cell for every column. */
function findHeaders(
  above: readonly Row[],
  body: readonly Row[],
  typical: Row,
  delimiter?: string,
): string[][] {
  const width = typical.cells.length;
  // R leaves the column of row names out of the header.
  const hasRowNames = width > 2 && body.slice(0, 40).every(({ cells }, k) => cells[0] === String(k + 1));
  // Between spaces, one name may stand for a date and its time.
  const unnamed =
    delimiter === ' ' && continuations(typical).length > 0 ? continuations(typical) : hasRowNames ? [0] : [];
  const headers = above
    .slice(-HEADER_REACH)
    .filter(({ cells }) => cells.length >= width || cells.length === width - unnamed.length)
    .filter(({ cells }) => !cells.some(isNumeral) && (cells.length <= width || delimiter !== ' '))
    .map(({ cells }) =>
      (cells.length < width ? unnamed : []).reduce((names, k) => names.toSpliced(k, 0, ''), [...cells]),
    )
    .reverse();
  if (above.some(isNumberedHeader))
    headers.push(['', ...Array.from({ length: width - 1 }, (_, k) => `column ${k}`)]);
  return headers;
}

function columnsOf(rows: readonly Row[], headers: readonly string[][], typical: Row): Column[] {
  const width = Math.min(
    Math.max(typical.cells.length, headers[0]?.length ?? 0),
    typical.cells.length + MOST_EMPTY,
  );
  const joined = continuations(typical);
  const columns: Column[] = [];
  for (let k = 0; k < width; k++) {
    const names = headers.map((header) => header[k] ?? '');
    const cells = rows.map((row) => row.cells[k] ?? '');
    if (joined.includes(k)) {
      const date = columns.pop() as Column;
      columns.push({
        ...date,
        cells: cells.map((cell, row) => `${date.cells[row]} ${cell}`),
        aliases: names,
      });
    } else columns.push({ number: k + 1, names, kind: kindOf(glimpse(cells)), cells });
  }
  return columns;
}

function checkWidths(
  name: string,
  rows: readonly Row[],
  width: number,
  most: number,
  delimiter?: string,
): void {
  const ragged = rows.find(
    ({ cells }) =>
      (delimiter === ' ' && cells.length < width) ||
      (cells.length > most && cells.slice(most).some(isNumeral)),
  );
  if (ragged)
    throw fileError(
      name,
      `it has ${ragged.cells.length} cells, but other rows have ${width}. Mend or remove it.`,
      ragged.line,
    );
}

export const hasNumbers = (row: Row): boolean => !row.isComment && row.cells.some(isNumeral);

/** `delimiter` is undefined for the rows of a sheet. */
export function layOut(name: string, split: readonly Row[], delimiter?: string): Table {
  const isWide = glimpse(split).some(({ cells }) => cells.length > 1 && cells.some(isNumeral));
  const all = isWide ? split.filter(({ cells }) => cells[0] !== QUOTED_NOTHING) : [...split];
  // One unnamed column from pandas looks like a row with a missing cell, but for the index below it.
  if (all[0]?.cells.join() === ',0' && [1, 2, 3].every((k) => all[k]?.cells[0] === String(k - 1)))
    all[0] = { ...all[0], cells: ['', 'column 0'] };
  const sample = glimpse(all.filter((row) => hasNumbers(row) && !isNumberedHeader(row)));
  if (sample.length === 0) throw fileError(name, 'it has no rows of numbers.');
  const width = commonest(sample.map(({ cells }) => cells.length));
  const typical = sample.filter(({ cells }) => cells.length === width);
  const middle = typical[typical.length >> 1];
  const start = findBody(all, typical);
  const [above, below] = [all.slice(0, start), all.slice(start)];
  const body = below.filter(({ isComment }) => !isComment);
  const headers = findHeaders(above, body, middle, delimiter);

  const last = above.at(-1);
  if (
    delimiter === ',' &&
    headers.length === 0 &&
    last &&
    !last.isComment &&
    last.cells.length > 1 &&
    last.cells.length < width
  )
    throw fileError(
      name,
      `it has ${width} cells, but the header has ${last.cells.length}. If its numbers have decimal commas, separate them with ; or tabs.`,
      body[0].line,
    );
  // Each block or page may repeat the header.
  const isHeader = ({ cells }: Row): boolean =>
    headers.some((header) => header.length === cells.length && header.every((cell, k) => cell === cells[k]));
  const { rows, warnings } = withoutFoot(
    name,
    body.filter((row) => !isHeader(row)),
    width,
  );
  checkWidths(name, rows, width, Math.max(width, ...headers.map((header) => header.length)), delimiter);
  const numerals = ({ cells }: Row): number => cells.filter(isNumeral).length;
  const hidden = all.filter(
    (row) => row.isComment && row.cells.length === width && numerals(row) >= numerals(middle),
  );
  return {
    name,
    part: 'column',
    delimiter,
    columns: columnsOf(rows, headers, middle),
    lines: rows.map(({ line }) => line),
    unread:
      hidden.length > 0
        ? [
            `the rows commented out at line ${listed(
              hidden.map(({ line }) => String(line)),
              3,
            )}`,
          ]
        : [],
    warnings,
  };
}
