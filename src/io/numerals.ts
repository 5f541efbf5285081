// Numbers as people and programs write them.

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const MARKED = /^[+-]?(?:\d+(?:[.,' \u00a0\u202f]\d+)*\.?|\.\d+)(?:[eEdD][+-]?\d+|[+-]\d{3})?$/;
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,' \u00a0\u202f]\d{3})+(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.' \u00a0\u202f]\d{3})+(?:,\d*)?$/,
};
const ABSENT =
  /^(?:[+-]?(?:nan(?:\(\w*\))?|inf|infinity|1\.#\w+(?:[+-]\d+)?)|""|n\/?a|null|none|#[\w/#]+[!?]?|\*+)$/i;

function withAsciiMinus(cell: string): string {
  return cell.replaceAll('−', '-');
}

/** Whether a cell is a number under either decimal mark. */
export function isNumeral(cell: string): boolean {
  return (
    MARKED.test(withAsciiMinus(cell)) &&
    !(Number.isNaN(parseNumeral(cell, '.')) && Number.isNaN(parseNumeral(cell, ',')))
  );
}

/** Whether a cell is what a program writes where it has no number. */
export function isPlaceholder(cell: string): boolean {
  return ABSENT.test(cell);
}

/** NaN for anything but a number. */
export function parseNumeral(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  let text = withAsciiMinus(cell);
  if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
  if (mark === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  // Fortran writes 1.0D-03, and drops the letter from 1.0-100.
  text = text.replace(/[dD]/, 'e').replace(/^([+-]?\d*\.\d+)([+-]\d{3})$/, '$1e$2');
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}
