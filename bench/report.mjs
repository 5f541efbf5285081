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
