// What was read from a file, with an account of it for the user.
import { brief, grouped } from '../../core/text';
import type { Warning } from '../../core/types';
import { isIndex } from './choose';
import type { Role } from './roles';
import { type Column, labelOf, lengthOf, listed, type Table } from './table';

export interface Reading<Value> {
  readonly value: Value;
  /** One sentence: the rows and the columns that were read, and what was not. */
  readonly summary: string;
  /** Whether the file holds more than was read. */
  readonly isPartial: boolean;
  readonly warnings: readonly Warning[];
}

export function readingOf<Value>(
  value: Value,
  table: Table,
  roles: readonly Pick<Role, 'key'>[],
  columns: readonly Column[],
): Reading<Value> {
  const numbers = columns.map(({ number }) => number);
  const unread = [
    ...table.columns
      .filter((column) => !numbers.includes(column.number) && column.kind !== 'empty' && !isIndex(column))
      .map((column) => labelOf(table, column)),
    ...(table.unread ?? []),
  ];
  const sources = roles.map(({ key }, k) => `${key} from ${labelOf(table, columns[k])}`).join(', ');
  const time = table.time === undefined ? '' : ` at t = ${brief(table.time, 12)}`;
  const rest = unread.length > 0 ? ` Not read: ${listed(unread)}.` : '';
  const count = `${grouped(lengthOf(table))} ${table.lines ? 'rows' : 'entries'}`;
  return {
    value,
    summary: `Read ${table.name}${time}: ${sources}; ${count}.${rest}`,
    isPartial: unread.length > 0,
    warnings: table.warnings ?? [],
  };
}
