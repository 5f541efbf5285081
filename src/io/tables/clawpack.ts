// Clawpack's ASCII frames. A header line is a value and then a label. Labels differ between writers, so
// the lines are read by position.
import { uniformEdges } from '../../core/arrays';
import { describe, grouped } from '../../core/text';
import { parseNumeral } from '../numerals';
import { decodeText, fileError, linesIn } from '../text';
import type { Table } from './table';

interface Line {
  readonly number: number;
  readonly words: readonly string[];
}

/** A patch's number, its level, mx, xlow and dx. */
const HEADER_LINES = 5;

function linesOf(name: string, text: string): Line[] {
  return linesIn(name, text).flatMap((line, k) =>
    /\S/.test(line) ? [{ number: k + 1, words: line.trim().split(/\s+/) }] : [],
  );
}

function isHeader({ words }: Line): boolean {
  return (
    words.length === 2 && /^[+-]?[\d.*]/.test(words[0]) && /^(?!nan$|inf(?:inity)?$)[a-z]\w*$/i.test(words[1])
  );
}

export function isClawpack(text: string): boolean {
  const lines = linesOf('', text.slice(0, 400)).slice(0, 2);
  return lines.length === 2 && lines.every(isHeader) && /^(?:patch|grid)/i.test(lines[0].words[1]);
}

function numberIn(name: string, { number, words }: Line): number {
  const value = parseNumeral(words[0], '.');
  if (Number.isFinite(value)) return value;
  throw fileError(name, `${describe(words[0])} is not a finite number. The run may have blown up.`, number);
}

/** The time in a `fort.t` file. */
export function readFrameTime(name: string, content: string | Uint8Array): number {
  const [first] = linesOf(name, decodeText(name, content));
  if (first === undefined) throw fileError(name, "it is empty, but should start with the frame's time.");
  return numberIn(name, first);
}

/** The cell averages of a `fort.q` file, with a column for each equation. */
export function frameTable(name: string, text: string): Table {
  const lines = linesOf(name, text);
  const start = lines.findIndex((line) => !isHeader(line));
  const header = lines.slice(0, start < 0 ? lines.length : start);
  if (header.length > HEADER_LINES)
    throw fileError(
      name,
      'this frame is 2-D or 3-D, and only 1-D runs can be read. Write one row of it as a table of x and u.',
    );
  if (header.length < HEADER_LINES)
    throw fileError(name, 'its header ends before dx. The file may be truncated.', header.at(-1)?.number);
  const rows = lines.slice(HEADER_LINES);
  const patch = rows.find(isHeader);
  if (patch)
    throw fileError(
      name,
      'a second patch starts here, and only one can be read. Run without AMR, or write a table of x and u.',
      patch.number,
    );
  // Fortran fills a field with stars when the count is too wide for it.
  const cells = /^\*+$/.test(header[2].words[0]) ? rows.length : numberIn(name, header[2]);
  const [from, width] = header.slice(3).map((line) => numberIn(name, line));
  if (!(Number.isInteger(cells) && cells > 0 && width > 0 && from + cells * width < Infinity))
    throw fileError(
      name,
      `mx is ${cells} and dx is ${width}, but both must be above 0, and mx whole.`,
      header[2].number,
    );
  if (rows.length !== cells) {
    const cause =
      rows.length < cells
        ? 'The file is truncated, or its values are in a binary file.'
        : 'Check the header.';
    throw fileError(name, `mx is ${grouped(cells)}, but ${grouped(rows.length)} rows follow. ${cause}`);
  }
  const [last, before] = [rows[cells - 1], rows[cells - 2]].map(
    (row) => row?.words.at(-1)?.replace(/^-/, '').length ?? 0,
  );
  if (!/\s$/.test(text) && last < before)
    throw fileError(name, 'the file is truncated inside its last number.', rows[cells - 1].number);
  const equations = rows[0].words.length;
  const ragged = rows.find(({ words }) => words.length !== equations);
  if (ragged)
    throw fileError(
      name,
      `it has ${ragged.words.length} values, but the first row has ${equations}.`,
      ragged.number,
    );
  return {
    name,
    part: 'column',
    columns: rows[0].words.map((_, k) => ({
      number: k + 1,
      names: [],
      kind: 'number',
      cells: rows.map(({ words }) => words[k]),
    })),
    lines: rows.map(({ number }) => number),
    edges: uniformEdges(from, from + cells * width, cells),
  };
}
