import type { Figures } from './jobs';
import { medianKey } from './statistics';

export type Row = readonly string[];

/** All that has been measured and printed, for `--json`. */
export const RECORD: Record<'measurements' | 'tables' | 'targets', object[]> = {
  measurements: [],
  tables: [],
  targets: [],
};

export const figure = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** The least time, and how far above it the median lies: "12.3 +4%". */
export function timeOf(figures: Figures, key: string = 'total'): string {
  const spread = figures[medianKey(key)] / figures[key] - 1;
  return figure(figures[key]) + (Number.isFinite(spread) ? ` +${Math.round(100 * spread)}%` : '');
}

export function printTable(title: string, header: Row, rows: readonly Row[]): void {
  RECORD.tables.push({ title, header, rows });
  console.log(`\n### ${title}\n`);
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

export type Relation = 'at most' | 'at least';

/** A row of the table of targets. */
export function target(name: string, value: number, relation: Relation, bound: number): Row {
  const isMet = relation === 'at most' ? value <= bound : value >= bound;
  RECORD.targets.push({ name, value, relation, bound, isMet });
  return [name, figure(value), `${relation} ${figure(bound)}`, isMet ? 'met' : 'MISSED'];
}

/** A row for a part that cannot run here. */
export const skipped = (name: string, reason: string): Row => [name, '', '', `not run: ${reason}`];
