// Numbers as people and programs write them.
import { lettered } from '../core/text';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const MARKED = /^[+-]?(?:\d+(?:[.,' \u00a0\u202f]\d+)*\.?|\.\d+)(?:[eEdD][+-]?\d+|[+-]\d{3})?$/;
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,' \u00a0\u202f]\d{3})+(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.' \u00a0\u202f]\d{3})+(?:,\d*)?$/,
};
const ABSENT =
  /^(?:[+-]?(?:nan(?:\(\w*\))?|inf|infinity|1\.#\w+(?:[+-]\d+)?)|""|n\/?a|null|none|#[\w/#]+[!?]?|\*+)$/i;

/** Word processors and PDFs give these for a minus. U+0096 is the en dash, where Windows-1252 was read as Latin-1. */
const DASHES = /[\u2010-\u2014\u2212\ufe63\uff0d\u0096]/g;
const PERCENT = /\s?%$/;

function withAsciiMinus(cell: string): string {
  return cell.replace(DASHES, '-');
}

/** Whether a cell is a number under either decimal mark. */
export function isNumeral(cell: string): boolean {
  if (PLAIN.test(cell)) return true;
  return (
    MARKED.test(withAsciiMinus(cell).replace(PERCENT, '')) &&
    !(Number.isNaN(parseNumeral(cell, '.')) && Number.isNaN(parseNumeral(cell, ',')))
  );
}

/** Whether a cell is a number, or one with something stuck to it, as in "<0.1" or "12 km/h". */
export function looksNumeric(cell: string): boolean {
  const start = cell.slice(0, 8).normalize('NFKC');
  return lettered(/^[^A-Za-z\d]{0,3}\d/u, start).test(start);
}

/** Whether a cell is what a program writes where it has no number. */
export function isPlaceholder(cell: string): boolean {
  return ABSENT.test(cell);
}

/** NaN for anything but a number. */
export function parseNumeral(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (cell.endsWith('%')) {
    // A shift of the exponent gives 0.07 for 7%, where a division may miss by a rounding.
    const [mantissa, exponent] = parseNumeral(cell.replace(PERCENT, '').replace('%', '?'), mark)
      .toExponential()
      .split('e');
    return Number(`${mantissa}e${Number(exponent) - 2}`);
  }
  let text = withAsciiMinus(cell);
  if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
  if (mark === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  // Fortran writes 1.0D-03, and drops the letter from 1.0-100.
  text = text.replace(/[dD]/, 'e').replace(/^([+-]?\d*\.\d+)([+-]\d{3})$/, '$1e$2');
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}
