// Finds the header and the body of a table among titles, comments and units.
import { isNumeral, isPlaceholder } from './numerals';
import { glimpse, QUOTED_NOTHING, type Row, splitRows, withoutUnits } from './rows';
import { decodeText, fileError, linesIn } from './text';

export interface Table {
  readonly name: string;
  readonly delimiter: string;
  /** Rows that could name the columns, likeliest first. Each has one entry for each column. */
  readonly headers: readonly (readonly string[])[];
  /** The columns, counted from 0, that mostly hold numbers. */
  readonly numeric: readonly number[];
  readonly rows: readonly Row[];
}

/** A column's name without its case, units or punctuation. */
export function normalName(name: string): string {
  return withoutUnits(name)
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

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

export function readTable(name: string, content: string | Uint8Array): Table {
  const { rows: split, delimiter } = splitRows(linesIn(name, decodeText(name, content)));
  const isWide = glimpse(split).some(({ cells }) => cells.length > 1 && cells.some(isNumeral));
  const all = isWide ? split.filter(({ cells }) => cells[0] !== QUOTED_NOTHING) : split;
  // One unnamed column from pandas looks like a row with a missing cell, but for the index below it.
  if (all[0]?.cells.join() === ',0' && [1, 2, 3].every((k) => all[k]?.cells[0] === String(k - 1)))
    all[0] = { ...all[0], cells: ['', 'column 0'] };
  const sample = glimpse(
    all.filter((row) => !row.isComment && row.cells.some(isNumeral) && !isNumberedHeader(row)),
  );
  if (sample.length === 0) throw fileError(name, 'it has no rows of numbers.');
  const width = commonest(sample.map(({ cells }) => cells.length));
  const typical = sample.filter(({ cells }) => cells.length === width);
  const numeric = Array.from({ length: width }, (_, k) => k).filter(
    (k) =>
      2 * typical.filter(({ cells }) => isNumeral(cells[k]) || isPlaceholder(cells[k])).length >=
      typical.length,
  );

  const isClean = (row: Row): boolean =>
    !row.isComment && numeric.every((k) => isNumeral(row.cells[k] ?? ''));
  // A damaged row is still part of the body, to be reported and not mistaken for a title.
  const isDamaged = (row: Row): boolean =>
    row.cells.length <= width + 1 &&
    !isNumberedHeader(row) &&
    numeric.some((k) => isNumeral(row.cells[k] ?? '') || isPlaceholder(row.cells[k] ?? ''));
  // In a single column no other cell shows the damage, but a number under the header does.
  const isUnderHeader = (k: number): boolean =>
    width === 1 &&
    all[k - 1]?.cells.length === 1 &&
    !all[k - 1].isComment &&
    all[k].cells.some((cell) => cell.normalize('NFKC').split(/\s+/).some(isNumeral));
  let start = all.findIndex(isClean);
  if (start < 0) start = all.indexOf(sample[0]);
  for (let k = start - 1; k >= 0 && (all[k].isComment || isDamaged(all[k]) || isUnderHeader(k)); k--)
    if (!all[k].isComment) start = k;

  const rows = all.slice(start).filter(({ isComment }) => !isComment);
  // R leaves the column of row names out of the header.
  const hasRowNames = width > 2 && rows.slice(0, 40).every(({ cells }, k) => cells[0] === String(k + 1));
  const headers = all
    .slice(Math.max(0, start - 20), start)
    .filter(({ cells }) => cells.length >= width - Number(hasRowNames) && !cells.some(isNumeral))
    .filter(({ cells }) => cells.length <= width || delimiter !== ' ')
    .map(({ cells }) => (cells.length < width ? ['', ...cells] : cells))
    .reverse();
  if (all.slice(0, start).some(isNumberedHeader))
    headers.push(['', ...Array.from({ length: width - 1 }, (_, k) => `column ${k}`)]);

  const last = all[start - 1];
  if (
    delimiter === ',' &&
    headers.length === 0 &&
    last?.cells.length > 1 &&
    !last.isComment &&
    last.cells.length < width
  ) {
    throw fileError(
      name,
      `it has ${width} cells, but the header has ${last.cells.length}. If its numbers have decimal commas, separate them with ; or tabs.`,
      rows[0].line,
    );
  }
  const most = Math.max(width, ...headers.map((header) => header.length));
  const ragged = rows.find(
    ({ cells }) => (delimiter === ' ' && cells.length < width) || cells.slice(most).some(isNumeral),
  );
  if (ragged)
    throw fileError(
      name,
      `it has ${ragged.cells.length} cells, but other rows have ${width}. Mend or remove it.`,
      ragged.line,
    );
  return { name, delimiter, headers, numeric, rows };
}
