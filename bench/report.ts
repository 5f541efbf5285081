export type Row = readonly string[];

export const figure = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumSignificantDigits: 3 });

export function printTable(title: string, header: Row, rows: readonly Row[]): void {
  console.log(`\n### ${title}\n`);
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

export type Relation = 'at most' | 'at least';

/** A row of the table of targets. */
export function target(name: string, value: number, relation: Relation, bound: number): Row {
  const isMet = relation === 'at most' ? value <= bound : value >= bound;
  return [name, figure(value), `${relation} ${figure(bound)}`, isMet ? 'met' : 'MISSED'];
}

/** A row for a part that cannot run here. */
export const skipped = (name: string, reason: string): Row => [name, '', '', `not run: ${reason}`];

/** The least time of several runs, in milliseconds. Noise only ever adds time. */
export async function leastTime(rounds: number, work: () => unknown): Promise<number> {
  let least = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}
