// The cells of one worksheet.
import type { Row } from '../rows';
import { type CellFormat, cellText } from './cell-formats';
import { damaged, type Gathering } from './gathering';
import type { Attributes, Visitor } from './xml';

/** What a formula with no saved result reads as. It has the form of a spreadsheet's own errors. */
const UNCALCULATED = '#UNCALCULATED!';

/** What the sheets of a workbook share. */
export interface Book {
  readonly strings: readonly string[];
  readonly formats: readonly CellFormat[];
  readonly is1904: boolean;
  /** Whether it asks to be calculated when opened. Programs that cannot calculate do so, and save 0 for each formula. */
  readonly isStale: boolean;
}

/** Joins the runs of a string, or takes a cell's value. Phonetic guides are no part of either. */
export class TextCollector implements Visitor {
  private content = '';
  private isInside = false;
  private isPhonetic = false;

  open(tag: string, _attributes: () => Attributes): void {
    if (tag === 'rPh') this.isPhonetic = true;
    this.isInside = (tag === 't' || tag === 'v') && !this.isPhonetic;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = false;
    this.isInside = false;
  }

  text(text: string): void {
    if (this.isInside) this.content += text;
  }

  /** The text since the last call, trimmed and on one line, as a CSV's cell is. */
  take(): string {
    const { content } = this;
    this.content = '';
    return content
      .replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
      .replace(/[\r\n]+/g, ' ')
      .trim();
  }
}

/** The column of a reference such as AB12, counted from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let k = 0; reference.charCodeAt(k) > 64; k++) column = 26 * column + (reference.charCodeAt(k) & 31);
  return column - 1;
}

export class SheetReader extends TextCollector {
  /** Those that hold anything. */
  readonly rows: Row[] = [];
  /** The row of the first formula with no saved result. */
  uncalculated: number | undefined;
  private cells: string[] = [];
  private line = 0;
  private column = -1;
  private cell: Attributes = {};
  private isFormula = false;
  private hasValue = false;
  private isInData = false;

  constructor(
    private readonly into: Gathering,
    private readonly name: string,
    private readonly book: Book,
  ) {
    super();
  }

  private broken(what: string): Error {
    return damaged(this.into.name, `row ${this.line} of the sheet "${this.name}" ${what}`);
  }

  override open(tag: string, attributes: () => Attributes): void {
    if (tag === 'sheetData') this.isInData = true;
    if (!this.isInData) return;
    super.open(tag, attributes);
    if (tag === 'c') {
      this.cell = attributes();
      const column = this.cell.r === undefined ? this.column + 1 : columnOf(this.cell.r);
      if (!(column > this.column)) throw this.broken('has cells out of order');
      this.column = column;
      this.isFormula = this.hasValue = false;
    } else if (tag === 'v') this.hasValue = true;
    else if (tag === 'f') this.isFormula = true;
    else if (tag === 'row') {
      const line = Number(attributes().r ?? this.line + 1);
      if (!(Number.isSafeInteger(line) && line > this.line))
        throw this.broken('is followed by a row out of order');
      [this.line, this.column, this.cells] = [line, -1, []];
    }
  }

  override close(tag: string): void {
    if (tag === 'sheetData') this.isInData = false;
    if (!this.isInData) return;
    super.close(tag);
    if (tag === 'c') {
      const text = this.textOf(this.take());
      if (text === '') return;
      this.into.claim('cells', this.column + 1 - this.cells.length);
      while (this.cells.length < this.column) this.cells.push('');
      this.cells.push(text);
    } else if (tag === 'row' && this.cells.length > 0) {
      this.into.claim('rows', 1);
      // A copy has no spare room, which would treble the memory of a narrow sheet.
      this.rows.push({ line: this.line, cells: this.cells.slice(), isComment: false });
    }
  }

  private textOf(value: string): string {
    const { t: type = 'n', s: style = 0 } = this.cell;
    const { strings, formats, is1904, isStale } = this.book;
    const isEmptyText = type === 'str' && this.hasValue && !isStale;
    if (this.isFormula && (value === '' ? !isEmptyText : isStale && Number(value) === 0)) {
      this.uncalculated ??= this.line;
      return UNCALCULATED;
    }
    if (value === '') return '';
    if (type === 'b') return value === '0' || value === 'false' ? 'FALSE' : 'TRUE';
    if (type === 's') {
      const text = strings[Number(value)];
      if (text === undefined) throw this.broken('refers to a text that the workbook lacks');
      return text;
    }
    const number = Number(value);
    return type === 'n' && Number.isFinite(number)
      ? cellText(number, formats[Number(style)] ?? 'number', is1904)
      : value;
  }
}
