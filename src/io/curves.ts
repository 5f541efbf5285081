// The tables that need no more than their columns: fluxes, storages, permeabilities, meshes and weights.

import type { Warning } from '../core/types';
import type { Relperm } from './decks/deck';
import { columnsFor, findColumn, holdsValues } from './tables/choose';
import { inOrder, readNumbers, refuseTotals } from './tables/numbers';
import { type Content, openTable } from './tables/open';
import type { TableOptions } from './tables/options';
import { type Reading, readingOf } from './tables/reading';
import { EDGE, FLUX, POSITION, RELPERM, type Role, STATE, STORAGE, WEIGHT } from './tables/roles';
import type { Table } from './tables/table';
import { fileError } from './text';

/** `make` is given an array for each role, as the file orders it. */
function readRoles<Value>(
  content: Content,
  roles: readonly Role[],
  options: TableOptions,
  make: (arrays: Float64Array[], table: Table) => Value,
): Reading<Value> {
  const table = openTable(content, { roles }, options);
  const columns = columnsFor(table, roles, options.columns);
  const arrays = readNumbers(table, columns, options.decimal);
  refuseTotals(table, arrays);
  return readingOf(make(arrays, table), table, roles, columns);
}

export function fluxReading(
  content: Content,
  options: TableOptions,
): Reading<{ u: Float64Array; f: Float64Array }> {
  return readRoles(content, [STATE, FLUX], options, (arrays, table) => {
    const [u, f] = inOrder(table, 'u', arrays);
    return { u, f };
  });
}

export function storageReading(
  content: Content,
  options: TableOptions,
): Reading<{ u: Float64Array; m: Float64Array }> {
  return readRoles(content, [STATE, STORAGE], options, (arrays, table) => {
    const [u, m] = inOrder(table, 'u', arrays);
    return { u, m };
  });
}

/** Curves that run the wrong way from end to end are refused. A measured one may dip on its way, which is only a warning. */
export function relpermReading(content: Content, options: TableOptions): Reading<Relperm> {
  const dips: Warning[] = [];
  const reading = readRoles(content, RELPERM, options, (arrays, table) => {
    const [s, krw, kro] = inOrder(table, 's', arrays);
    const last = s.length - 1;
    if (krw[last] < krw[0] || kro[last] > kro[0])
      throw fileError(
        table.name,
        `as s rises, krw goes from ${krw[0]} to ${krw[last]} and kro from ${kro[0]} to ${kro[last]}, but water's must rise and oil's fall. Name the columns of s, krw and kro with --columns.`,
      );
    const dip = s.findIndex((_, k) => krw[k] < krw[k - 1] || kro[k] > kro[k - 1]);
    if (dip >= 0)
      dips.push({
        code: 'relperm-not-monotone',
        message: `${table.name}: ${krw[dip] < krw[dip - 1] ? 'krw falls' : 'kro rises'} between s = ${s[dip - 1]} and ${s[dip]}, which no rock does. The table is used as it is.`,
      });
    return { s, krw, kro };
  });
  return { ...reading, warnings: [...reading.warnings, ...dips] };
}

export function pointsReading(content: Content, options: TableOptions): Reading<Float64Array> {
  return readRoles(content, [POSITION], options, ([x]) => x);
}

export function edgesReading(content: Content, options: TableOptions): Reading<Float64Array> {
  return readRoles(content, [EDGE], options, (arrays, table) => inOrder(table, 'x', arrays)[0]);
}

/** A file's only column, or the one that is headed as weights. */
export function weightsReading(content: Content, options: TableOptions): Reading<Float64Array> {
  const table = openTable(content, { roles: [WEIGHT] }, options);
  const { name, shape } = table;
  const candidates = table.columns.filter(holdsValues);
  const column = candidates.length === 1 ? candidates[0] : findColumn(table, WEIGHT.names);
  if (column) return readingOf(readNumbers(table, [column], options.decimal)[0], table, [WEIGHT], [column]);
  throw fileError(
    name,
    shape
      ? `its shape is (${shape.join(', ')}), but weights are 1-D. Save them as one row.`
      : 'it has several columns. Head the one that holds the weights "weights".',
  );
}
