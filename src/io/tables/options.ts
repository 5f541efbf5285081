import {
  checkChoice,
  checkFields,
  checkNotNegative,
  checkOptional,
  type Fields,
  invalid,
} from '../../core/checks';
import type { Warning } from '../../core/types';

/** How to read a table. Each default is taken from the file. */
export interface TableOptions {
  /** The columns to read, by name or by number from 1. */
  readonly columns?: readonly (string | number)[];
  /** The decimal mark, for a file in which `1,234` could be read either way. */
  readonly decimal?: '.' | ',';
  /** One array of an `.npz` or a `.mat`, or one sheet of a workbook. */
  readonly variable?: string;
  /** What messages call the file. */
  readonly name?: string;
  /** Hears of a row that is left out, such as one of totals, and of a gap that is bridged. Without it, those are errors. */
  readonly onWarning?: (warning: Warning) => void;
}

export type TimeUnit = 's' | 'min' | 'h' | 'd';

/** How to read a record over time. */
export interface SignalOptions extends TableOptions {
  /** The unit in which the problem counts time, for a column of clock times, dates or Unix times. The first row is t = 0. */
  readonly timeUnit?: TimeUnit;
  /** Whether each row is the total over the record's usual interval, from its time on. The signal is then a flow. */
  readonly counts?: boolean;
  /** Whether the day, the month or a year of two digits comes first, where the dates leave doubt. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
}

export interface RunOptions extends TableOptions {
  /** Picks one time, from a file that has several. */
  readonly time?: number;
}

export const TIME_UNITS: readonly TimeUnit[] = ['s', 'min', 'h', 'd'];
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

const TYPES = { variable: 'string', counts: 'boolean', onWarning: 'function' };

/** `more` names the options that one reader takes beyond those of every table. */
export function checkOptions(options: unknown, more: readonly string[] = []): void {
  const fields: Fields = checkFields('options', options, [
    'columns',
    'decimal',
    'variable',
    'name',
    'onWarning',
    ...more,
  ]);
  const { columns } = fields;
  const isName = (column: unknown): boolean => typeof column === 'string' || typeof column === 'number';
  if (columns !== undefined && !(Array.isArray(columns) && columns.every(isName)))
    throw invalid('columns', 'a list of names or numbers', columns);
  for (const [key, choices] of Object.entries({
    decimal: ['.', ','],
    timeUnit: TIME_UNITS,
    dateOrder: DATE_ORDERS,
  }))
    if (fields[key] !== undefined) checkChoice(key, fields[key], choices);
  for (const [key, type] of Object.entries(TYPES))
    if (fields[key] !== undefined && typeof fields[key] !== type)
      throw invalid(key, `a ${type}`, fields[key]);
  checkOptional(fields, 'time', checkNotNegative);
}
