// Another solver's output, for `verify`.
import { type Profile, readProfile, type Use } from './profiles';
import { findRepeat, joinRepeats } from './repeats';
import { doubt, findColumn, headerOf, isIndex } from './tables/choose';
import type { Content } from './tables/open';
import type { RunOptions } from './tables/options';
import type { Reading } from './tables/reading';
import {
  FIRST_WORD,
  isComputed,
  isReference,
  isUnlike,
  LATER_WORD,
  NO_SIGN,
  POSITION,
  signOf,
  VALUE,
  WEIGHT,
  WHOLE_NAME,
} from './tables/roles';
import { type Column, rowError, type Table } from './tables/table';
import { fileError } from './text';

const FLAT = 'Only 1-D runs can be read: write one row of it.';

/**
 * A solver often prints the exact values beside its own. To read those would pass any solver, so they are set aside,
 * and so is the choice wherever another column is as likely to be the solver's.
 */
function sift(table: Table, all: readonly Column[]): readonly Column[] {
  if (table.shape && all.length > 2)
    throw fileError(
      table.name,
      `its shape is (${table.shape.join(', ')}), but a run is 1-D: values, or x and values. Save one ${table.part}, or choose by number with --columns.`,
    );
  const columns = all.filter((column) => !isIndex(column));
  if (table.variable !== undefined) return columns;
  const signIn = (column: Column, role = VALUE): number => signOf(headerOf(column), role);
  const numbers = columns.filter((column) => column.kind === 'number' && signIn(column, WEIGHT) < WHOLE_NAME);
  const places = numbers
    .filter((column) => signIn(column, POSITION) > signIn(column))
    .sort((p, q) => signIn(q, POSITION) - signIn(p, POSITION))
    .at(0);
  const values = numbers.filter((column) => column !== places);
  const own = values.filter((column) => !isReference(headerOf(column)) && !isUnlike(headerOf(column), VALUE));
  const named = own.filter((column) => signIn(column) > NO_SIGN);
  if (places && own.length > 1 && findColumn({ ...table, columns: own }, ['y', 'points1']))
    throw fileError(table.name, `it has x and y, so it is 2-D. ${FLAT}`);
  const rivals = own.length - Number(!places);
  const isQualified = named.length === 1 && [LATER_WORD, FIRST_WORD].includes(signIn(named[0]));
  const hasComputed = named.some((column) => isComputed(headerOf(column)));
  // Beside the reference alone, a column with no telling name may hold places or values. And u0 may be a first component.
  const isUnclear =
    values.length > 1 &&
    named.length === 0 &&
    (rivals < 1 || values.some((column) => signIn(column) >= WHOLE_NAME));
  if (isUnclear || (hasComputed ? named.length > 1 : isQualified && rivals > 1))
    throw doubt(table, columns, 'x and u');
  const [kept, judged] = [new Set(own), new Set(values)];
  return own.length === 0 ? columns : columns.filter((column) => kept.has(column) || !judged.has(column));
}

function checkedPlaces(table: Table, places: Float64Array, arePoints: boolean): Float64Array {
  const x = arePoints ? joinRepeats(places) : places;
  // Two elements share an end, but none shares the first.
  const again = x.indexOf(x[0], 1);
  const repeat = again >= 0 ? again : findRepeat(x, arePoints ? 2 : 1);
  if (repeat >= 0)
    throw rowError(
      table,
      repeat,
      `x is ${x[repeat]} again, as in a 2-D run, or one printed with too few digits. ${FLAT} If these are several times, write "# t = 0.5" above each.`,
    );
  return x;
}

/** The time nearest to the one wanted. `verify` checks that it is near enough. */
function nearest(name: string, times: Float64Array, wanted: number | undefined): number {
  if (wanted === undefined && times.some((time) => time !== times[0]))
    throw fileError(name, 'it holds several times. Say which with --time.');
  const miss = (k: number): number => Math.abs(times[k] - (wanted ?? 0));
  return times.reduce((best, _, k) => (miss(k) < miss(best) ? k : best), 0);
}

export function runReading(content: Content, options: RunOptions): Reading<Profile> {
  const use: Use = {
    value: VALUE,
    pickTime: (name, times) => nearest(name, times, options.time),
    isTimed: true,
    prefersCells: true,
    sift,
    checkedPlaces,
  };
  return readProfile(content, use, options);
}
