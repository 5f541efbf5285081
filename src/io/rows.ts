// Splits a text into rows of cells, whatever separates them.
import Papa from 'papaparse';
import { isNumeral, isPlaceholder } from './numerals';
import { isClock } from './tables/clock';

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  readonly isComment: boolean;
}

/** A space stands for any run of spaces and tabs. Earlier ones win a tie. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** How pandas writes NaN in a table of one column, where an empty line would be skipped. */
export const QUOTED_NOTHING = '""';
const COMMENT = /^\s*(?:[#%!]+|\/\/|```)\s*/;
const UNITS = /\s?(?:\([^()]*\)|\[[^[\]]*\])/g;

/** Tecplot's lines have their own syntax, whatever separates its numbers. */
const TECPLOT = /^ {0,8}(?:(VARIABLES) {0,8}=|TITLE {0,8}=|ZONE +\w+ {0,8}=)/i;

export function withoutUnits(text: string): string {
  return text.replace(UNITS, '');
}

/** An accountant's (0.5) is no unit. It stays, to be reported. */
function isBracketedNumber(units: string): boolean {
  const inside = units.trim().slice(1, -1);
  return inside !== '1' && isNumeral(inside);
}

function splitLine(line: string, delimiter: string): string[] {
  let cells: string[];
  if (delimiter === ' ') {
    cells = (
      line
        .replace(UNITS, (units) => (isBracketedNumber(units) ? units : ''))
        .replaceAll(' @ ', '@')
        .match(/"(?:[^"]|"")*"|\S+/g) ?? []
    ).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  } else if (line.includes('"')) {
    cells =
      Papa.parse<string[]>(line.replace(/(^|[,;|\t]) +"/g, '$1"'), { delimiter, newline: '\n' }).data[0] ??
      [];
  } else cells = line.split(delimiter);
  for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Some lines from the start, the middle and the end. */
export function glimpse<Item>(items: readonly Item[]): readonly Item[] {
  const middle = items.length >> 1;
  return items.length <= 120
    ? items
    : [...items.slice(0, 40), ...items.slice(middle, middle + 40), ...items.slice(-40)];
}

/** The delimiter that leaves the most numbers, and the least else, on the lines that have numbers. */
function chooseDelimiter(lines: readonly string[]): string {
  const sample = glimpse(lines).filter((line) => !COMMENT.test(line));
  const scores = DELIMITERS.map((delimiter) =>
    sample.reduce((score, line) => {
      const cells = splitLine(line.slice(0, 10_000), delimiter);
      // Between spaces, the comma in "07:00:00,10" more likely separates.
      const clocks = cells.filter((cell) => isClock(cell) && !(delimiter === ' ' && cell.includes(',')));
      // A clock is worth each of its words, so that nothing is gained by splitting it.
      const numerals =
        cells.filter(isNumeral).length + (clocks.length > 0 ? clocks.join(' ').split(' ').length : 0);
      const others = cells.filter((cell) => !isNumeral(cell)).length - clocks.length;
      // Rows with several numbers count first: other columns may hold any amount of text.
      return numerals === 0 ? score : score + (numerals > 1 ? 1000 : 100) + numerals - others;
    }, 0),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A quoted cell may hold this many line breaks. */
const MOST_BREAKS = 20;

/** The last line of the row that starts at `index`: a later one if a quoted cell has line breaks in it. */
function endOfRow(lines: readonly string[], index: number, delimiter: string): number {
  const isOdd = (line: string): boolean => line.split('"').length % 2 === 0;
  const first = lines[index];
  // An inch mark, as in 6", opens nothing.
  if (!first.includes('"') || !isOdd(first) || !/(?:^|[,;|\t ])"(?:[^"]|"")*$/.test(first.slice(-10_000)))
    return index;
  const numerals = (line: string): number => splitLine(line, delimiter).filter(isNumeral).length;
  const own = numerals(first);
  for (let end = index + 1; end <= index + MOST_BREAKS && end < lines.length; end++) {
    // Nor does a ditto mark, if the next line is a row of its own.
    if (own > 0 && numerals(lines[end].split('"')[0]) >= own) break;
    if (isOdd(lines[end])) return end;
  }
  return index;
}

/** A # starts a comment after a number, or where no number follows. Otherwise it is part of a name, as in "Loop # 1". */
function withoutComment(line: string, delimiter: string): string {
  // Few names have more than one, and each costs a split.
  for (const { index } of [...line.matchAll(/\s#\s/g)].slice(0, 3)) {
    const [before, after] = [line.slice(0, index), line.slice(index + 3)].map((part) =>
      splitLine(part, delimiter),
    );
    if (isNumeral(before.at(-1) ?? '') || !after.some(isNumeral)) return line.slice(0, index);
  }
  return line;
}

export function splitRows(lines: readonly string[]): { rows: Row[]; delimiter: string } {
  const delimiter = chooseDelimiter(lines.filter((line) => line.trim() !== ''));
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let content = lines[index];
    const tecplot = TECPLOT.exec(content);
    if (tecplot) {
      const names = tecplot[1] && content.slice(tecplot[0].length).match(/"[^"]*"|[^\s,]+/g);
      rows.push({
        line,
        cells: names ? names.map((name) => name.replaceAll('"', '')) : [content],
        isComment: true,
      });
      continue;
    }
    const isComment =
      COMMENT.test(content) &&
      !(/^\s*#(?:[A-Z/]{3,}|##)/.test(content) && isDataWithError(content, delimiter));
    if (isComment) content = content.replace(COMMENT, '');
    else {
      for (const end = endOfRow(lines, index, delimiter); index < end; ) content += ` ${lines[++index]}`;
      if (content.includes('#')) content = withoutComment(content, delimiter);
    }
    const cells = content === QUOTED_NOTHING ? [content] : splitLine(content, delimiter);
    if (cells.length > 0) rows.push({ line, cells, isComment });
  }
  return { rows, delimiter };
}

/** A spreadsheet's #N/A at the start of a row does not make the row a comment. */
function isDataWithError(line: string, delimiter: string): boolean {
  const [first, ...rest] = splitLine(line, delimiter);
  return isPlaceholder(first) && (rest.some(isNumeral) || /^#(?:N\/A|\w+\/?0?[!?])$/.test(first));
}
