// How results are printed: as a table for a person, or as a line of JSON.
import type { Warning } from '../core/types';
import { type Output, STANDARD_STREAM, writeOutputs } from './files';
import { oneLine, printable, say } from './terminal';

/** The first column is set to the left, and the others to the right. */
export function tableLines(cells: readonly (readonly string[])[]): string[] {
  const rows = cells.map((row) => row.map(oneLine));
  const widths = rows[0].map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0));
  return rows.map(
    (row) =>
      `${row.map((cell, k) => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k]))).join('  ')}\n`,
  );
}

/** JSON has no undefined, and no typed arrays. */
export function jsonLine(value: unknown): string {
  return `${JSON.stringify(value, (_, item) => (item instanceof Float64Array ? Array.from(item) : (item ?? null)))}\n`;
}

export const scientific = (value: number | undefined, digits: number = 3): string =>
  value === undefined ? '-' : value === 0 ? '0' : value.toExponential(digits);

export const orderText = (order: number | undefined): string => order?.toFixed(2) ?? '-';

export function warn(warnings: readonly Warning[]): void {
  for (const text of new Set(warnings.map(({ code, message }) => `warning (${code}): ${message}`))) say(text);
}

export type Outputs = [files: Output[], report: string[]];

/** Writes the files, and prints the report unless one of them has taken standard output. */
export async function finish(files: readonly Output[], report: Iterable<string>): Promise<void> {
  const isTaken = files.some(({ path }) => path === STANDARD_STREAM);
  function* chunks(): Generator<string> {
    for (const text of report) yield printable(text);
  }
  await writeOutputs(isTaken ? files : [...files, { path: STANDARD_STREAM, chunks: chunks() }]);
}
