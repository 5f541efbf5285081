export const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumSignificantDigits: 3 });

export function printTable(title, header, rows) {
  console.log(`\n### ${title}\n`);
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

/** A row of the table of targets. */
export function target(name, value, relation, bound) {
  const isMet = relation === 'at most' ? value <= bound : value >= bound;
  return [name, figure(value), `${relation} ${figure(bound)}`, isMet ? 'met' : 'MISSED'];
}

/** A row for a part that cannot run here. */
export const skipped = (name, reason) => [name, '', '', `not run: ${reason}`];

/** The least time of several runs, in milliseconds. Noise only ever adds time. */
export async function leastTime(rounds, work) {
  let least = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}
