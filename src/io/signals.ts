// Records over time, for the ends of a domain, its interfaces and its rate.

import { brief, describe } from '../core/text';
import { findRepeat } from './repeats';
import { columnsFor, doubt, headerOf, isHeaded } from './tables/choose';
import { inOrder, readNumbers, refuseTotals } from './tables/numbers';
import { type Content, openTable } from './tables/open';
import type { SignalOptions } from './tables/options';
import { type Reading, readingOf } from './tables/reading';
import {
  CAPACITY,
  FLOW,
  FRAME_TIMES,
  isUnlike,
  NO_SIGN,
  RATE,
  type Role,
  SHARE,
  START,
  STATE,
  signOf,
  TIME,
} from './tables/roles';
import { type Column, labelOf, rowError, type Table, withRows } from './tables/table';
import { readTimes, type TimeColumn } from './tables/times';
import { fileError } from './text';

/** Samples against time, joined by straight lines. */
export interface Samples {
  t: Float64Array;
  u: Float64Array;
  /** Present if counts end at a gap in their record. It names the gap, for the error that solving into it gives. */
  gap?: string;
}

/** A file whose columns have their roles, but whose times wait for those of the other files. */
export interface OpenRecord extends TimeColumn {
  readonly roles: readonly Role[];
  readonly value: Column;
  readonly isCounted: boolean;
}

/** A logger's clock strays by less than this share of its interval. Months differ by a little less. */
const JITTER = 0.11;

const TIMES_OF_DAY = ['time', 'hour', 'hours', 'hr', 'hhmm'];

/** A clock is the column of times, whatever it is called. Beside one, plain times are read only if no unit is given. */
function chooseClock(table: Table, role: Role, hasUnit: boolean): Column | undefined {
  const clocks = table.columns.filter(({ kind }) => kind === 'clock');
  const hasPlain = table.columns.some((column) => column.kind === 'number' && isHeaded(column, FRAME_TIMES));
  if (clocks.length === 0 || (hasPlain && !hasUnit)) return undefined;
  const likely = clocks.filter((column) => !isUnlike(headerOf(column), role));
  const named =
    likely.length > 1 ? likely.filter((column) => signOf(headerOf(column), role) > NO_SIGN) : likely;
  const hours = table.columns.find((column) => column.kind === 'number' && isHeaded(column, TIMES_OF_DAY));
  if (named.length === 1 && hours && !String(named[0].cells[0]).includes(':'))
    throw fileError(
      table.name,
      `${labelOf(table, hours)} may hold the times of day of its dates. Write them as 07:00, or choose with --columns.`,
    );
  if (named.length === 1) return named[0];
  throw doubt(table, clocks, role === START ? 'the start of each count' : 't');
}

const QUANTITIES = { state: STATE, flow: FLOW, rate: RATE, capacity: CAPACITY, share: SHARE };

/** What a record measures. Only a flow may be counted. */
export type Quantity = keyof typeof QUANTITIES;

export function openRecord(content: Content, quantity: Quantity, options: SignalOptions): OpenRecord {
  const isCounted = quantity === 'flow' && options.counts === true;
  const roles = [isCounted ? START : TIME, QUANTITIES[quantity]];
  const table = openTable(content, { roles }, options);
  const clock = options.columns ? undefined : chooseClock(table, roles[0], options.timeUnit !== undefined);
  const plain = table.columns.filter(({ kind }) => kind !== 'clock');
  const [column, value] = clock
    ? [
        clock,
        ...columnsFor(
          table,
          roles.slice(1),
          undefined,
          plain.filter((each) => !isHeaded(each, FRAME_TIMES)),
        ),
      ]
    : columnsFor(table, roles, options.columns, plain);
  return { table, column, roles, value, isCounted };
}

/** The median step, and the rows after which the step is longer. */
function stepsOf(t: Float64Array): { usual: number; gaps: number[] } {
  const steps = t.subarray(1).map((time, k) => time - t[k]);
  const sorted = steps.filter((step) => step > 0).sort();
  const usual = sorted[(sorted.length - 1) >> 1];
  const gaps: number[] = [];
  for (let k = 0; k < steps.length; k++) if (steps[k] > (1 + JITTER) * usual) gaps.push(k);
  return { usual, gaps };
}

/** Each count as a steady flow over its interval, up to the first gap. */
function countedFlow(t: Float64Array, counts: Float64Array, rows: number, usual: number): Samples {
  const flow = { t: new Float64Array(2 * rows), u: new Float64Array(2 * rows) };
  for (let k = 0; k < rows; k++) {
    const end = k + 1 < rows ? t[k + 1] : t[k] + usual;
    [flow.t[2 * k], flow.t[2 * k + 1]] = [t[k], end];
    flow.u.fill(counts[k] / (end - t[k]), 2 * k, 2 * k + 2);
  }
  return flow;
}

function readRecord(
  record: OpenRecord,
  times: Float64Array,
  isClock: boolean,
  options: SignalOptions,
): Reading<Samples> {
  const { table, column, value, roles, isCounted } = record;
  const [values] = readNumbers(table, [value], options.decimal);
  refuseTotals(table, [times, values]);
  const descends = times[times.length - 1] < times[0];
  const written = (row: number): string =>
    column.kind === 'clock' ? describe(column.cells[row]) : String(column.cells[row]);
  if (table.shape && !options.columns && descends) throw doubt(table, table.columns, 't and u');
  const [t, u] = inOrder(table, 't', [times, values], written);
  const rowOf = (k: number): number => (descends ? t.length - 1 - k : k);
  // Twice is a jump. More often, the clock lacks its finer part, or several detectors share the file.
  const mayJump = !isCounted && (column.kind !== 'clock' || String(column.cells[0]).includes(':'));
  const repeat = isCounted || isClock ? findRepeat(t, mayJump ? 2 : 1) : -1;
  if (repeat >= 0)
    throw rowError(
      table,
      rowOf(repeat),
      `the time ${written(rowOf(repeat))} comes again. Keep one detector, and give each row its full time.`,
    );

  const { usual, gaps } = stepsOf(t);
  const gapAfter = (k: number): string =>
    `${table.name} has a gap between its rows for ${written(rowOf(k))} and ${written(rowOf(k + 1))}`;
  const account = (samples: Samples, read: Table = table): Reading<Samples> =>
    readingOf(samples, read, roles, [column, value]);
  if (!isCounted) {
    // A schedule written by hand has no usual interval, and so no gaps. A record misses at least most of one.
    const missing = isClock ? gaps.filter((k) => t[k + 1] - t[k] > (2 - 2 * JITTER) * usual) : [];
    const others = missing.length > 1 ? `, and ${missing.length - 1} more after it` : '';
    const warnings = missing.slice(0, 1).map((k) => ({
      code: 'gap-bridged',
      message: `${gapAfter(k)}, from t = ${brief(t[k], 12)} to ${brief(t[k + 1], 12)}${others}. A straight line bridges it.`,
    }));
    return account({ t, u }, { ...table, warnings: [...(table.warnings ?? []), ...warnings] });
  }
  if (t.length < 2) throw fileError(table.name, 'one count shows no interval. Give at least two rows.');
  const short = t.findIndex((time, k) => time - t[k - 1] < (1 - JITTER) * usual);
  if (short >= 0)
    throw rowError(
      table,
      rowOf(short),
      `this count starts ${brief(t[short] - t[short - 1])} after the one before, but the usual interval is ${brief(usual)}, so they overlap.`,
    );
  const [last = t.length - 1] = gaps;
  const flow = countedFlow(t, u, last + 1, usual);
  if (gaps.length === 0) return account(flow);
  const gap = `${gapAfter(last)}, from t = ${brief(t[last] + usual, 12)} to ${brief(t[last + 1], 12)}`;
  const unread = [
    ...(table.unread ?? []),
    `the rows from ${written(rowOf(last + 1))} on, which follow a gap`,
  ];
  return account({ ...flow, gap }, { ...withRows(table, (row) => rowOf(row) <= last), unread });
}

/** The records are read together, since t = 0 is the earliest row among them. */
export function signalReadings(records: readonly OpenRecord[], options: SignalOptions): Reading<Samples>[] {
  return readTimes(records, options).map(({ times, isClock }, k) =>
    readRecord(records[k], times, isClock, options),
  );
}
