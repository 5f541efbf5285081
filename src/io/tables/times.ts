// Turns the columns of times in one or more records into numbers with one origin.
import { describe } from '../../core/text';
import { withoutUnits } from '../rows';
import { fileError } from '../text';
import { DAY, type DateOrder, dayNumber, dayOf, parseStamp } from './clock';
import { readNumbers } from './numbers';
import { DATE_ORDERS, type SignalOptions, type TimeUnit } from './options';
import { type Column, labelOf, rowError, type Table } from './table';

const SECONDS_IN: Readonly<Record<TimeUnit, number>> = { s: 1, min: 60, h: 3600, d: DAY };

export interface TimeColumn {
  readonly table: Table;
  readonly column: Column;
}

/** Whole days and the seconds beyond them are kept apart, so that a fraction of a second survives the origin's removal. */
interface Clock {
  /** What its times are counted from. Records that differ in this share no origin. */
  readonly kind: 'times of day with no date' | 'dates with no zone' | 'times in UTC or with a zone';
  /** The days under each order in which the dates can be read. */
  readonly days: readonly Float64Array[];
  readonly seconds: Float64Array;
}

function readDays(
  { table, column }: TimeColumn,
  dates: readonly string[],
  given: DateOrder | undefined,
): Float64Array[] {
  const orders: DateOrder[] = given ? [given] : [...DATE_ORDERS];
  const readings = orders.map((order) => {
    const days = new Float64Array(dates.length);
    for (let row = 0; row < dates.length; row++)
      days[row] = dates[row] === dates[row - 1] ? days[row - 1] : dayOf(dates[row], order);
    return days;
  });
  const valid = readings.filter((days) => !days.some(Number.isNaN));
  // Nobody writes the month first with points, as in 04.03.2016.
  if (valid[0] === readings[0] && /^\d\d?\.\d\d?\.\d{4}$/.test(dates[0])) return [valid[0]];
  if (valid.length > 0) return valid;
  const row = Math.max(...readings.map((days) => days.findIndex(Number.isNaN)));
  const order = given ? `the order ${given}` : 'the order of the rows above it';
  throw rowError(table, row, `${describe(column.cells[row])} is no date in ${order}.`);
}

function readClock(source: TimeColumn, order: DateOrder | undefined): Clock {
  const { table, column } = source;
  const cells = column.cells as readonly string[];
  const seconds = new Float64Array(cells.length);
  const dates: string[] = [];
  let kind: Clock['kind'] | undefined;
  const zoneName = parseStamp(cells[0])?.zoneName;
  if (column.names.some((name) => /(?<!h:)\bm+:s/i.test(name)) && cells[0].split(':').length === 2)
    throw rowError(
      table,
      0,
      `${describe(cells[0])} would be read as hours and minutes. Write it as h:mm:ss, or as plain seconds.`,
    );
  for (const [row, cell] of cells.entries()) {
    const stamp = parseStamp(cell);
    if (stamp === undefined || Number.isNaN(stamp.seconds))
      throw rowError(
        table,
        row,
        `${describe(cell)} is not a time such as 2024-05-06 07:00:00. Mend the row.`,
      );
    const own = !stamp.date
      ? 'times of day with no date'
      : stamp.hasZone
        ? 'times in UTC or with a zone'
        : 'dates with no zone';
    kind ??= own;
    if (own !== kind) throw rowError(table, row, `${describe(cell)} stands among ${kind}. Write all alike.`);
    if (stamp.zoneName !== zoneName)
      throw rowError(
        table,
        row,
        `the zone changes at ${describe(cell)}. Write each as an offset, such as -04:00.`,
      );
    seconds[row] = stamp.seconds;
    if (!stamp.date && seconds[row] < seconds[row - 1] - DAY / 2)
      throw rowError(
        table,
        row,
        `the clock seems to pass midnight, from ${describe(cells[row - 1])} to ${describe(cell)}. Give each row its date.`,
      );
    if (stamp.date) dates.push(stamp.date);
  }
  const days = dates.length > 0 ? readDays(source, dates, order) : [new Float64Array(cells.length)];
  return { kind: kind as Clock['kind'], days, seconds };
}

/** Unix times are told from plain ones by their size: from 1985 to 2100, in seconds or in thousandths of the unit before. */
export function unixTicks(times: Float64Array): number | undefined {
  return [1, 1e3, 1e6, 1e9].find((ticks) =>
    times.every((time) => time >= 4.8e8 * ticks && time < 4.1e9 * ticks),
  );
}

/** Numbers such as 20240506 or 202405060700. */
function compactClock(times: Float64Array): Clock | undefined {
  const [days, seconds] = [times.slice(), times.slice()];
  for (const [row, time] of times.entries()) {
    const match = /^((?:19|20)\d\d)(\d\d)(\d\d)([01]\d|2[0-4])?([0-5]\d)?([0-5]\d)?$/.exec(String(time));
    if (match === null || match[0].length !== String(times[0]).length) return undefined;
    const [year, month, day, hour, minute, second] = match.slice(1).map((field) => Number(field ?? 0));
    [days[row], seconds[row]] = [dayNumber(year, month, day), 3600 * hour + 60 * minute + second];
  }
  return days.some(Number.isNaN) ? undefined : { kind: 'dates with no zone', days: [days], seconds };
}

const UNIT_WORDS: Readonly<Record<string, RegExp>> = {
  s: /^(?:s|secs?|seconds?)$/,
  min: /^(?:mins?|minutes?)$/,
  h: /^(?:h|hrs?|hours?)$/,
  d: /^(?:d|days?)$/,
};

/** Plain numbers are never converted, so a header must not give them another unit than the clocks'. */
function checkUnit({ table, column }: TimeColumn, unit: TimeUnit): void {
  const words = column.names.flatMap((name) =>
    withoutUnits(name) === 's' ? [] : name.toLowerCase().split(/[^a-z]+/),
  );
  const stated = Object.keys(UNIT_WORDS).filter((key) => words.some((word) => UNIT_WORDS[key].test(word)));
  if (stated.length > 0 && !stated.includes(unit))
    throw fileError(
      table.name,
      `${labelOf(table, column)} is in ${stated[0]}, but --time-unit is ${unit}. Only clock times are converted: give --time-unit ${stated[0]}, or convert the column.`,
    );
}

function readColumn(
  source: TimeColumn,
  { timeUnit, dateOrder, decimal }: SignalOptions,
): Clock | Float64Array {
  const { table, column } = source;
  if (column.kind === 'clock') {
    if (timeUnit !== undefined) return readClock(source, dateOrder);
    throw fileError(
      table.name,
      `${labelOf(table, column)} holds clock times, such as ${describe(column.cells[0])}. Say in which unit the problem counts time, with --time-unit s, min, h or d.`,
    );
  }
  const [times] = readNumbers(table, [column], decimal);
  if (timeUnit === undefined) return times;
  const [ticks, compact] = [unixTicks(times), compactClock(times)];
  if (ticks && compact)
    throw rowError(
      table,
      0,
      `${times[0]} may be a Unix time, or a date and an hour. Write it as 2024-05-06 07:00.`,
    );
  // A spreadsheet counts days from 1900, which makes these the years 1968 to 2064.
  if (times.every((time) => time > 25_000 && time < 60_000))
    throw rowError(
      table,
      0,
      `${times[0]} may be a spreadsheet's number for a date, or a plain time. Write the column as dates, or count it from 0.`,
    );
  if (ticks === undefined) {
    if (compact === undefined) checkUnit(source, timeUnit);
    return compact ?? times;
  }
  const day = Math.floor(times[0] / (ticks * DAY));
  const seconds = times.map((time) => (time - day * DAY * ticks) / ticks);
  return { kind: 'times in UTC or with a zone', days: [times.map(() => day)], seconds };
}

/** Seconds from the earliest row of all, with each clock's dates read in the way that `pick` chooses. */
function fromOrigin(
  clocks: readonly Clock[],
  pick: (readings: Clock['days']) => Float64Array,
): Float64Array[] {
  const firstDay = pick(clocks[0].days)[0];
  const times = clocks.map(({ days, seconds }) =>
    pick(days).map((day, row) => (day - firstDay) * DAY + seconds[row]),
  );
  const origin = Math.min(...times.map((each) => each.reduce((least, time) => Math.min(least, time))));
  return times.map((each) => each.map((time) => time - origin));
}

/** Each record's times. Those of clocks are in `timeUnit`, from the earliest row among them all. */
export function readTimes(
  sources: readonly TimeColumn[],
  options: SignalOptions,
): { times: Float64Array; isClock: boolean }[] {
  const read = sources.map((source) => readColumn(source, options));
  const clocks = read.filter((each): each is Clock => !(each instanceof Float64Array));
  const sourceOf = (clock: Clock): TimeColumn => sources[read.indexOf(clock)];
  const odd = clocks.find(({ kind }) => kind !== clocks[0].kind);
  if (odd)
    throw fileError(
      sourceOf(odd).table.name,
      `it has ${odd.kind}, but ${sourceOf(clocks[0]).table.name} has ${clocks[0].kind}, so they share no t = 0. Write both alike.`,
    );
  const [first, ...rivals] = (clocks.length > 0 ? [0, 1, 2] : []).map((k) =>
    fromOrigin(clocks, (days) => days[Math.min(k, days.length - 1)]),
  );
  // The order of a date's numbers is only asked for where it changes the times.
  if (rivals.some((rival) => rival.some((times, k) => times.some((time, row) => time !== first[k][row])))) {
    const differs = ({ days }: Clock): boolean =>
      days.some((each) => each.some((day, row) => day !== days[0][row]));
    const { table, column } = sourceOf(clocks.find(differs) as Clock);
    throw rowError(
      table,
      0,
      `dates such as ${describe(column.cells[0])} can be read in more than one order. Say which with --date-order dmy, mdy or ymd.`,
    );
  }
  return read.map((each) =>
    each instanceof Float64Array
      ? { times: each, isClock: false }
      : {
          times: first[clocks.indexOf(each)].map((time) => time / SECONDS_IN[options.timeUnit as TimeUnit]),
          isClock: true,
        },
  );
}
