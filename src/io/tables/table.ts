// What every file becomes: named, typed columns of one length.
import type { ShockfrontError } from '../../core/errors';
import { describe } from '../../core/text';
import type { Warning } from '../../core/types';
import { fileError } from '../text';

export interface Column {
  /** Counted from 1. */
  readonly number: number;
  /** Its cell in each row that could be the header, the nearest first. */
  readonly names: readonly string[];
  /** The headers of the time of day, in a column of dates that has taken it in. */
  readonly aliases?: readonly string[];
  /** What most of its cells hold. A clock is a date, a time of day, or both. */
  readonly kind: 'number' | 'clock' | 'text' | 'empty';
  readonly cells: readonly string[] | Float64Array;
}

export interface Table {
  /** The file's name, as messages give it. */
  readonly name: string;
  /** What a column is in the file. */
  readonly part: 'column' | 'row' | 'array';
  readonly columns: readonly Column[];
  /** The line of each row, where rows are lines. */
  readonly lines?: readonly number[];
  /** What separates the cells, where they were typed or printed. */
  readonly delimiter?: string;
  /** The shape of the one unnamed array that the columns come from. */
  readonly shape?: readonly number[];
  /** The edges of the cells that the rows stand for, where the file gives them apart from its columns. */
  readonly edges?: Float64Array;
  /** The number of the column that `--variable` names. */
  readonly variable?: number;
  /** The time of each row, where the rows stand in blocks under their times. */
  readonly blockTimes?: Float64Array;
  /** The one time that the rows are for, if the file says. */
  readonly time?: number;
  /** What else the file holds, for the summary. */
  readonly unread?: readonly string[];
  readonly warnings?: readonly Warning[];
}

export function lengthOf({ columns }: Table): number {
  return columns[0].cells.length;
}

export const isConstant = ({ cells }: Column): boolean => cells.every((cell: unknown) => cell === cells[0]);

/** An array's entries are counted from 0, as NumPy counts them. */
export function rowError({ name, lines }: Table, row: number, problem: string): ShockfrontError {
  return lines ? fileError(name, problem, lines[row]) : fileError(`${name}, entry ${row}`, problem);
}

export function labelOf({ part }: Table, { names, number }: Column): string {
  return names.at(-1) ? describe(names.at(-1)) : `${part} ${number}`;
}

export function withRows(table: Table, keeps: (row: number) => boolean): Table {
  const keep = (_: unknown, row: number): boolean => keeps(row);
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...column, cells: column.cells.filter(keep) })),
    lines: table.lines?.filter(keep),
    blockTimes: undefined,
  };
}

/** For `unread`, where one time of `count` is read. */
export function timesBeside(count: number): string[] {
  return count > 1 ? [`${count - 1} other time${count > 2 ? 's' : ''}`] : [];
}

/** A list for a message, cut short if it is long. */
export function listed(items: readonly string[], most: number = 8): string {
  return items.length > most
    ? `${items.slice(0, most).join(', ')} and ${items.length - most} more`
    : items.join(', ');
}
