// One time from a table that may hold several: in a column of times, in blocks, or in columns headed by their times.
import { headerOf, holdsValues, isHeaded, namedColumn } from './tables/choose';
import { headerTime } from './tables/header-time';
import { readNumbers, runsOneWay } from './tables/numbers';
import type { RunOptions } from './tables/options';
import { COORDINATES, FRAME_TIMES, POSITION, signOf, WHOLE_NAME } from './tables/roles';
import {
  type Column,
  isConstant,
  labelOf,
  lengthOf,
  type Table,
  timesBeside,
  withRows,
} from './tables/table';
import type { Purpose } from './tables/text-table';
import { fileError } from './text';

export interface Framing {
  readonly pickTime: Required<Purpose>['pickTime'];
  /** A run must be for one time. Initial data may have been measured at many, and t may stand for its places. */
  readonly isTimed: boolean;
}

/** A table's rows for one time, and the columns that can have no role at that time. */
export interface Frame {
  readonly table: Table;
  readonly timeColumn?: number;
  readonly otherTimes: readonly Column[];
}

const isPlace = (column: Column): boolean =>
  signOf(headerOf(column), POSITION) >= WHOLE_NAME || isHeaded(column, COORDINATES);

/** The column of the rows' times. T is as often a temperature, so another name comes first. */
function findTimes(
  numbers: readonly Column[],
  chosen: readonly Column[],
  isTimed: boolean,
): Column | undefined {
  const named = numbers.filter((column) => isHeaded(column, FRAME_TIMES) && !chosen.includes(column));
  const times = named.find((column) => headerOf(column) !== 'T') ?? named[0];
  const others = numbers.filter((column) => column !== times);
  // Beside the places alone, it is the state.
  const hasValues =
    others.some((column) => !isPlace(column)) || (others.length > 1 && times && headerOf(times) !== 'T');
  return hasValues && (isTimed || others.length > 1) ? times : undefined;
}

/** Rows are for several times only if their places come again. */
function isOneProfile(table: Table, others: readonly Column[], chosen: readonly Column[]): boolean {
  if (others.length < 2) return false;
  const places =
    chosen.length > 1
      ? chosen[0]
      : (others.find((column) => isPlace(column) && !isConstant(column)) ?? others[0]);
  return runsOneWay(places) && 2 * new Set<unknown>(places.cells).size > lengthOf(table);
}

function rowsAtTime(
  table: Table,
  { pickTime, isTimed }: Framing,
  options: RunOptions,
): Omit<Frame, 'otherTimes'> {
  const numbers = table.columns.filter(holdsValues);
  const chosen = table.edges ? [] : (options.columns?.map((column) => namedColumn(table, column)) ?? []);
  const column = findTimes(numbers, chosen, isTimed);
  const isSeveral = column ? !isConstant(column) : table.blockTimes !== undefined;
  if (
    isSeveral &&
    isOneProfile(
      table,
      numbers.filter((each) => each !== column),
      chosen,
    )
  ) {
    if (!column || !isTimed || headerOf(column) === 'T') return { table };
    throw fileError(
      table.name,
      `${labelOf(table, column)} changes from place to place, so its rows are not for one time. If it is no time, rename it.`,
    );
  }
  if (column && !isTimed && !isSeveral) return { table, timeColumn: column.number };
  const times = column ? readNumbers(table, [column], options.decimal)[0] : table.blockTimes;
  if (times === undefined) return { table };
  const time = times[pickTime(table.name, times)];
  const count = new Set(times).size;
  if (count === 1) return { table: { ...table, time }, timeColumn: column?.number };
  const unread = [...(table.unread ?? []), ...timesBeside(count)];
  return {
    table: { ...withRows(table, (row) => times[row] === time), time, unread },
    timeColumn: column?.number,
  };
}

/** The time in a column's own header, where several columns have one. */
export function columnTime(
  { columns }: Table,
  column: Column,
  wanted: number | undefined,
): number | undefined {
  const timed = columns.filter((each) => headerTime([headerOf(each)], undefined) !== undefined);
  return timed.length > 1 ? headerTime([headerOf(column)], wanted) : undefined;
}

export function frameOf(whole: Table, framing: Framing, options: RunOptions): Frame {
  const frame = rowsAtTime(whole, framing, options);
  const { name, columns } = frame.table;
  const stated = columns.map((column) => headerTime([headerOf(column)], undefined));
  const times = Float64Array.from(stated.filter((time) => time !== undefined));
  if (times.length < 2 || options.columns) return { ...frame, otherTimes: [] };
  const time = times[framing.pickTime(name, times)];
  return { ...frame, otherTimes: columns.filter((_, k) => (stated[k] ?? time) !== time) };
}
