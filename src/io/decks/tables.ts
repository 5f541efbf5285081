// The numbers of a table keyword. Items are free-form: rows need not keep to lines, `n*` stands for n
// defaults and `n*v` for n copies, and `/` ends a table and its line.
import { LIMITS } from '../../core/limits';
import { describe, grouped } from '../../core/text';
import { parseNumeral } from '../numerals';
import { COLUMNS } from './keywords';
import { type Line, limitError, lineError, partsOf, placeOf } from './lines';
import { type Curve, checkCurves, type Trend } from './meaning';
import type { Block } from './outline';

/** The saturation and then the permeabilities, in the keyword's order. */
export type Table = readonly Float64Array[];

/** A default is NaN. */
interface Items {
  readonly values: number[];
  readonly lines: Line[];
}

function notNumber(keyword: string, word: string, line: Line): Error {
  const remedy = /^[A-Z]\w+$/i.test(word)
    ? 'If it is the next keyword, end the table before it with /.'
    : 'Mend it, or put -- before a comment.';
  return lineError(line, `${describe(word)} in ${keyword} is not a number. ${remedy}`);
}

function addItems({ values, lines }: Items, keyword: string, word: string, line: Line): void {
  const [, repeats, text = word] = (word.includes('*') && /^(\d*)\*(.*)$/s.exec(word)) || [];
  const [count, value] = [Number(repeats || 1), parseNumeral(text, '.')];
  if ((text !== '' && !Number.isFinite(value)) || count < 1) throw notNumber(keyword, word, line);
  if (count >= 2 * COLUMNS[keyword].length)
    throw lineError(line, `${describe(word)} in ${keyword} fills two rows' saturations. Give each its own.`);
  for (let k = 0; k < count; k++) {
    values.push(value);
    lines.push(line);
  }
}

/** A short or long line shifts every later item, so it is the cause to name. */
function unevenLine(keyword: string, lines: readonly Line[]): Error | undefined {
  const labels = COLUMNS[keyword];
  for (let start = 0, end = 1; end <= lines.length; end++) {
    const line = lines[start];
    if (lines[end] === line) continue;
    if ((end - start) % labels.length !== 0) {
      const remedy = /\d,\d/.test(partsOf(line.text)[0])
        ? 'A comma separates items, so write decimals with a point.'
        : 'Write 1* for one that is left out.';
      return lineError(
        line,
        `a row of ${keyword} has ${labels.length} items (${labels.join(', ')}), but this line has ${end - start}. ${remedy}`,
      );
    }
    start = end;
  }
  return undefined;
}

/** As in OPM, a default is interpolated between given values, and beyond them it takes the nearest. */
function fillDefaults(s: Float64Array, values: Float64Array): void {
  let known = -1;
  values.forEach((value, row) => {
    if (Number.isNaN(value)) return;
    for (let gap = known + 1; gap < row; gap++)
      values[gap] =
        known < 0
          ? value
          : values[known] + ((s[gap] - s[known]) / (s[row] - s[known])) * (value - values[known]);
    known = row;
  });
  values.fill(values[known], known + 1);
}

/** A permeability rises with the saturation of its own phase, and oil is a part of the liquid. */
function trendOf(saturation: string, label: string): Trend {
  if (label === saturation) return 'increase';
  return label[2] === (saturation === 'Sl' ? 'o' : saturation[1]) ? 'not decrease' : 'not increase';
}

function tableOf(keyword: string, { values, lines }: Items): Table {
  const labels = COLUMNS[keyword];
  const width = labels.length;
  const refuse = (problem: string, row: number): Error =>
    unevenLine(keyword, lines) ?? lineError(lines[row * width], problem);
  if (values.length % width !== 0 || values.length < 2 * width)
    throw refuse(`a ${keyword} table needs at least two rows.`, 0);
  const curves = labels
    .filter((label) => !label.startsWith('Pc'))
    .map((label, column): Curve => {
      const cells = new Float64Array(values.length / width).map((_, row) => values[row * width + column]);
      cells.forEach((value, row) => {
        if (value < 0 || value > 1) throw refuse(`${label} is ${value}, but it must be from 0 to 1.`, row);
        if (column === 0 && Number.isNaN(value))
          throw refuse(`${label} is defaulted, but a saturation cannot be. Give its value.`, row);
      });
      if (cells.every(Number.isNaN)) throw refuse(`${label} is defaulted in every row. Give its values.`, 0);
      return { label, values: cells, trend: trendOf(labels[0], label) };
    });
  checkCurves(curves, refuse);
  for (const curve of curves.slice(1)) fillDefaults(curves[0].values, curve.values);
  return curves.map((curve) => curve.values);
}

/** Only its gradient drives flow, so a constant one is no loss. */
function hasCapillarity(keyword: string, { values }: Items): boolean {
  const labels = COLUMNS[keyword];
  const column = labels.findIndex((label) => label.startsWith('Pc'));
  const given = values.filter((value, k) => k % labels.length === column && !Number.isNaN(value));
  return given.some((value) => value !== given[0]);
}

function unfinished({ keyword, lines, next, missing }: Block): Error {
  if (missing) return lineError(missing.line, missing.problem);
  if (next) return notNumber(keyword.word, next.text.slice(0, next.word.length), next);
  return lineError(
    lines.at(-1) ?? keyword,
    `the file ends inside a ${keyword.word} table. End the table with /, or check that the file is whole.`,
  );
}

/** Reads every table of a keyword, and adds to `cautions` what it leaves out. */
export function tablesOf(block: Block, cautions: Set<string>): Table[] {
  const { keyword: start, repeat, next } = block;
  const keyword = start.word;
  if (repeat) {
    const first = repeat.file === start.file ? `line ${start.number}` : placeOf(start);
    throw lineError(repeat, `${keyword} appears again, after ${first}. Keep one of the two.`);
  }
  const tables: Table[] = [];
  let items: Items = { values: [], lines: [] };
  let words = 0;
  let overrun: Line | undefined;
  for (const line of block.lines) {
    const [data, afterSlash] = partsOf(line.text);
    for (const [word] of data.matchAll(/[^\s,]+/g)) {
      addItems(items, keyword, word, line);
      if (Math.max(++words, items.values.length) > LIMITS.size)
        throw limitError(line, `${keyword} has more than ${grouped(LIMITS.size)} items. Thin it.`);
    }
    if (afterSlash === undefined) continue;
    if (/^\s*[\d.]+[\s,]+[\d.]/.test(afterSlash)) overrun ??= line;
    // An empty table repeats the one before it.
    const table = items.values.length > 0 ? tableOf(keyword, items) : tables.at(-1);
    if (table === undefined) throw lineError(line, `the first ${keyword} table is empty. Give it rows.`);
    if (hasCapillarity(keyword, items))
      cautions.add(
        `${start.file}: the capillary pressure in ${keyword} is left out, since the law has none.`,
      );
    tables.push(table);
    items = { values: [], lines: [] };
  }
  if (items.values.length > 0 || tables.length === 0) throw unfinished(block);
  if (overrun) cautions.add(`${placeOf(overrun)}: the numbers after the / are a comment, and are not read.`);
  // Among keywords in capitals, a word in small letters is likely to be a heading between two tables.
  if (next?.word && start.text.startsWith(keyword) && !next.text.startsWith(next.word))
    cautions.add(
      `${placeOf(next)}: ${describe(next.text)} is taken for a keyword, which ends ${keyword}. If it is a comment, put -- before it.`,
    );
  return tables;
}
