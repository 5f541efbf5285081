// The flags that say how tables over time are read.
import type { Command } from 'commander';
import { checkChoice } from '../core/checks';
import { DATE_ORDERS, TIME_UNITS } from '../io/tables/options';
import type { Inputs, RecordFile } from './inputs';
import { optional, usageError } from './usage';

export interface RecordFlags {
  readonly timeUnit?: string;
  readonly counts?: boolean;
  readonly dateOrder?: string;
}

/** A problem's files of signals, by the flag or the field that names each. */
export type RecordFiles = readonly (RecordFile & { readonly key: string })[];
/** What those files hold, by the same keys. */
export type Records = ReadonlyMap<string, unknown>;

export function addRecordFlags(command: Command): Command {
  return command
    .option(
      '--time-unit <unit>',
      's, min, h or d: the unit of time, for a table with clock times, dates or Unix times',
    )
    .option('--counts', "each row of a flow's table is the total over the usual interval, from its time on")
    .option('--date-order <order>', 'dmy, mdy or ymd, where a table leaves doubt');
}

/** They are read together, since they share one clock. */
export async function readRecords(files: RecordFiles, flags: RecordFlags, inputs: Inputs): Promise<Records> {
  const { timeUnit, counts, dateOrder } = flags;
  if (counts && !files.some(({ quantity }) => quantity === 'flow'))
    throw usageError(
      '--counts is given, but no table of flows. Add --left-flow-file or --right-flow-file, or leave it out.',
    );
  if (files.length === 0) {
    if ((timeUnit ?? dateOrder) === undefined) return new Map();
    throw usageError(
      `${timeUnit ? '--time-unit' : '--date-order'} is given, but no table over time is read. Leave it out.`,
    );
  }
  const signals = await inputs.signals(files, {
    counts,
    timeUnit: optional('--time-unit', timeUnit, (flag, text) => checkChoice(flag, text, TIME_UNITS)),
    dateOrder: optional('--date-order', dateOrder, (flag, text) => checkChoice(flag, text, DATE_ORDERS)),
  });
  return new Map(files.map(({ key }, k) => [key, signals[k]]));
}
