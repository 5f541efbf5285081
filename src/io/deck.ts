// The SWOF tables of an Eclipse deck. Items are free-form: rows need not keep to lines, `n*` stands for n
// defaults and `n*v` for n copies, and `/` ends a table and its line.
import { checkFields } from '../core/checks';
import { describe } from '../core/text';
import { parseNumeral } from './numerals';
import { decodeText, fileError, linesIn } from './text';

/** Relative permeabilities of water and oil against the water's saturation. */
export interface Relperm {
  readonly s: Float64Array;
  readonly krw: Float64Array;
  readonly kro: Float64Array;
}

interface Line {
  readonly number: number;
  readonly words: readonly string[];
  readonly endsTable: boolean;
}

/** A default is NaN. */
interface Item {
  readonly value: number;
  readonly line: number;
}

const COLUMNS = ['Sw', 'krw', 'krow', 'Pcow'];
const KEYWORD = /^[A-Z][A-Z\d_+-]{1,7}$/i;
const MOST_REPEATS = 1000;

/** The lines that Eclipse would read. */
function linesOf(name: string, text: string): Line[] {
  const lines: Line[] = [];
  let skipping: 'title' | 'block' | undefined;
  for (const [k, raw] of linesIn(name, text).entries()) {
    const [content, ...rest] = raw.replace(/--.*/s, '').split('/');
    const words = content.split(/[\s,]+/).filter(Boolean);
    if (words.length === 0 && rest.length === 0) continue;
    const keyword = words[0]?.toUpperCase();
    if (skipping) skipping = skipping === 'block' && keyword !== 'ENDSKIP' ? 'block' : undefined;
    else if (keyword === 'END' && words.length === 1) break;
    else if (keyword === 'TITLE' || keyword === 'SKIP' || keyword === 'SKIP100')
      skipping = keyword === 'TITLE' ? 'title' : 'block';
    else if (keyword !== 'SKIP300' && keyword !== 'ENDSKIP')
      lines.push({ number: k + 1, words, endsTable: rest.length > 0 });
  }
  return lines;
}

function itemsOf(name: string, word: string, line: number): Item[] {
  const [, repeats = '1', text] = /^(?:(\d*)\*)?(.*)$/s.exec(word) as string[];
  const [count, value] = [Number(repeats || 1), parseNumeral(text, '.')];
  if ((text !== '' && !Number.isFinite(value)) || count < 1 || count > MOST_REPEATS) {
    const remedy = KEYWORD.test(word)
      ? 'If it is the next keyword, end the table before it with /.'
      : 'Mend it, or put -- before a comment.';
    throw fileError(name, `${describe(word)} in SWOF is not a number. ${remedy}`, line);
  }
  return Array.from({ length: count }, () => ({ value, line }));
}

/** A short or long line shifts every later item, so it is the cause to name. */
function unevenLine(name: string, items: readonly Item[]): Error | undefined {
  const counts = new Map<number, number>();
  for (const { line } of items) counts.set(line, (counts.get(line) ?? 0) + 1);
  const uneven = [...counts].filter(([, count]) => count % COLUMNS.length !== 0);
  if (uneven.length === 0) return undefined;
  const [line, count] = uneven[0];
  return fileError(
    name,
    `a row of SWOF has 4 items (${COLUMNS.join(', ')}), but this line has ${count}. Write 1* for one that is left out.`,
    line,
  );
}

function tableOf(name: string, items: readonly Item[]): Relperm {
  const refuse = (problem: string, line: number): Error =>
    unevenLine(name, items) ?? fileError(name, problem, line);
  if (items.length % COLUMNS.length !== 0 || items.length < 2 * COLUMNS.length)
    throw refuse('a SWOF table needs at least two rows.', items[0].line);
  const [s, krw, kro] = [1, 1, -1].map((trend, column) => {
    const cells = items.filter((_, k) => k % COLUMNS.length === column);
    const values = Float64Array.from(cells, ({ value }) => value);
    let known = 0;
    cells.forEach(({ value, line }, row) => {
      const label = COLUMNS[column];
      if (Number.isNaN(value)) {
        if (column > 0 && row > 0 && row + 1 < cells.length) return;
        throw refuse(
          `${label} is defaulted, but only a permeability between two given ones can be. Give its value.`,
          line,
        );
      }
      if (value < 0 || value > 1) throw refuse(`${label} is ${value}, but it must be from 0 to 1.`, line);
      const change = trend * (value - values[known]);
      if (row > 0 && (column === 0 ? change <= 0 : change < 0))
        throw refuse(
          `${label} goes from ${values[known]} to ${value}, but it must ${['increase', 'not decrease', 'not increase'][column]} down the table.`,
          line,
        );
      const saturation = (at: number): number => items[COLUMNS.length * at].value;
      for (let gap = known + 1; gap < row; gap++)
        values[gap] =
          values[known] +
          ((saturation(gap) - saturation(known)) / (saturation(row) - saturation(known))) *
            (value - values[known]);
      known = row;
    });
    return values;
  });
  return { s, krw, kro };
}

function missingSwof(name: string, lines: readonly Line[]): Error {
  const has = (keyword: string): boolean => lines.some(({ words }) => words[0]?.toUpperCase() === keyword);
  const remedy = has('SWFN')
    ? 'It has SWFN, which is not read: write its curves as SWOF.'
    : has('INCLUDE')
      ? 'INCLUDE is not followed: give the included file that holds the tables.'
      : 'Give a deck, or an included file, that has one.';
  return fileError(name, `it has no SWOF keyword. ${remedy}`);
}

/** Reads every SWOF table of an Eclipse deck or include file, for `relperm`. Capillary pressure is left out. */
export function readSwof(content: string | Uint8Array, options: { readonly name?: string } = {}): Relperm[] {
  const name = String(checkFields('options', options, ['name']).name ?? 'The deck');
  const lines = linesOf(name, decodeText(name, content));
  const [start, repeat] = lines.filter(({ words }) => words[0]?.toUpperCase() === 'SWOF');
  if (start === undefined) throw missingSwof(name, lines);
  if (repeat)
    throw fileError(
      name,
      `SWOF appears again, after line ${start.number}. Keep one of the two.`,
      repeat.number,
    );
  // Words after a keyword are a comment, unless they are the table's first numbers.
  const first = /^[\d.]/.test(start.words[1] ?? '') ? [{ ...start, words: start.words.slice(1) }] : [];
  const tables: Relperm[] = [];
  let items: Item[] = [];
  for (const { number, words, endsTable } of [...first, ...lines.slice(lines.indexOf(start) + 1)]) {
    if (
      items.length === 0 &&
      tables.length > 0 &&
      KEYWORD.test(words[0] ?? '') &&
      !/^[\d.]/.test(words[1] ?? '')
    )
      break;
    for (const word of words) items.push(...itemsOf(name, word, number));
    if (!endsTable) continue;
    // An empty table repeats the one before it.
    const table = items.length > 0 ? tableOf(name, items) : tables.at(-1);
    if (table === undefined) throw fileError(name, 'the first SWOF table is empty. Give it rows.', number);
    tables.push(table);
    items = [];
  }
  if (items.length > 0 || tables.length === 0)
    throw fileError(
      name,
      'the file ends inside a SWOF table. End the table with /, or check that the file is whole.',
      items.at(-1)?.line ?? start.number,
    );
  return tables;
}
