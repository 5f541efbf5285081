// Splits a text into rows of cells, whatever separates them.
import Papa from 'papaparse';
import { isNumeral, isPlaceholder } from './numerals';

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
const COMMENT = /^\s*(?:[#%!]+|\/\/)\s*/;
const UNITS = /\s*(?:\([^()]*\)|\[[^[\]]*\])/g;

export function withoutUnits(text: string): string {
  return text.replace(UNITS, '');
}

function splitLine(line: string, delimiter: string): string[] {
  let cells: string[];
  if (delimiter === ' ') {
    cells = (withoutUnits(line).match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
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
      const numerals = cells.filter(isNumeral).length;
      // Rows with several numbers count first: other columns may hold any amount of text.
      return numerals === 0
        ? score
        : score + (numerals > 1 ? 1000 : 100) + numerals - (cells.length - numerals);
    }, 0),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Whether a line leaves a quoted cell open, as a header with a line break in it does. */
function opensQuote(line: string): boolean {
  return line.includes('"') && line.split('"').length % 2 === 0;
}

export function splitRows(lines: readonly string[]): { rows: Row[]; delimiter: string } {
  const delimiter = chooseDelimiter(lines.filter((line) => line.trim() !== ''));
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let content = lines[index];
    const isComment =
      COMMENT.test(content) &&
      !(/^\s*#(?:[A-Z/]{3,}|##)/.test(content) && isDataWithError(content, delimiter));
    if (isComment) content = content.replace(COMMENT, '');
    else if (opensQuote(content) && opensQuote(lines[index + 1] ?? '')) content += ` ${lines[++index]}`;
    else if (content.includes('#')) content = content.replace(/\s#\s.*/, '');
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
