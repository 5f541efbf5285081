// However a clean table is written, and whatever stands around it, it gives its own numbers or a message.
import fc from 'fast-check';
import { ShockfrontError } from 'shockfront';
import { readRun, readSamples, readSignal } from 'shockfront/io';
import { expect, test } from 'vitest';
import { holds } from '../support/random';

const { constantFrom: oneOf } = fc;
const DIALECTS = [
  ...[',', ', ', ';', '\t', '|', ' ', '   '].map((separator) => ({ separator, mark: '.', group: '' })),
  ...[';', '\t', ' ', ','].map((separator) => ({ separator, mark: ',', group: '' })),
  { separator: ';', mark: ',', group: '.' },
  { separator: ',', mark: '.', group: ',' },
  { separator: '\t', mark: '.', group: ',' },
  { separator: ';', mark: '.', group: "'" },
];
const EXTRAS = {
  index: (k) => k,
  Pressure: (k) => 250.5 - k,
  speed: (k) => 60 + ((k * 7) % 5),
  Share: (k) => `${10 + k}%`,
  name: (k) => `Loop # ${k}`,
  pipe: (k) => `${6 + k}" main`,
  note: (k) => (k % 2 ? 'late, again' : 'fine'),
  u_error: (k) => k / 64,
  flag: (k) => (k % 3 ? 'n/a' : 1),
  quality: () => 100,
};
const TITLES = [
  'Station report',
  'Run 3 of 12',
  'Density profile, station A',
  'Created: 2024-05-06 07:00',
  '# by hand',
  'Version,2',
  '',
  'sep=;',
];
const FEET = ['Total', 'Sum:', 'TOTAL', 'Mean', 'Average'];

const styles = fc.record({
  dialect: oneOf(...DIALECTS),
  notation: oneOf('short', 'fixed', 'exponent', 'fortran'),
  minus: oneOf('-', '-', '−', '–'),
  ending: oneOf('\n', '\r\n', '\r'),
  encoding: oneOf('text', 'utf8', 'utf16le'),
  isQuoted: fc.boolean(),
  isDescending: fc.boolean(),
  isHeaded: oneOf(true, true, true, false),
  titles: fc.subarray(TITLES, { maxLength: 2 }),
  extras: fc.shuffledSubarray(Object.keys(EXTRAS), { maxLength: 3 }),
  places: fc.tuple(fc.nat(4), fc.nat(4)),
  foot: oneOf(undefined, undefined, ...FEET),
});
/** Quarters, which every notation gives exactly, with a unit that puts some in the thousands. */
const tables = fc
  .tuple(
    fc.array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -20, max: 60 })), {
      minLength: 3,
      maxLength: 12,
    }),
    oneOf(0.25, 1, 50),
  )
  .map(([rows, unit]) => {
    let place = -3 * unit;
    return rows.map(([step, value]) => {
      place += step * unit;
      return [place, value * unit];
    });
  });

function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ShockfrontError)) throw error;
  }
}

function written(value, { dialect: { mark, group }, notation, minus }) {
  const exponent = value.toExponential(6);
  const text = {
    short: String(value),
    fixed: value.toFixed(2),
    exponent,
    fortran: exponent.replace('e', 'D'),
  }[notation];
  const [whole, fraction] = text.split('.');
  return (
    whole.replace(/\B(?=(\d{3})+$)/g, group).replace('-', minus) +
    (fraction === undefined ? '' : mark + fraction)
  );
}

function write(table, names, style) {
  const { separator } = style.dialect;
  const rows = style.isDescending ? table.toReversed() : table;
  const columns = style.extras.map((name) => [name, ...rows.map((_, k) => EXTRAS[name](k))]);
  // With no header, only their order tells the two apart.
  const [first, second] = style.isHeaded ? style.places : [0, 1 + style.places[1]];
  columns.splice(first, 0, [names[0], ...rows.map(([place]) => place)]);
  columns.splice(second, 0, [names[1], ...rows.map(([, value]) => value)]);
  const lines = columns[0].map((_, k) => columns.map((column) => column[k])).slice(style.isHeaded ? 0 : 1);
  const sum = ([, ...cells]) =>
    cells.every((cell) => typeof cell === 'number') ? cells.reduce((a, b) => a + b) : '';
  const labelled = Math.max(
    0,
    columns.findIndex(([name]) => name === 'name'),
  );
  if (style.foot) lines.push(columns.map((column, k) => (k === labelled ? style.foot : sum(column))));
  const cellOf = (value) => {
    const cell = typeof value === 'number' ? written(value, style) : value;
    return style.isQuoted || cell.includes(separator[0]) ? `"${cell.replaceAll('"', '""')}"` : cell;
  };
  const text = [...style.titles, ...lines.map((cells) => cells.map(cellOf).join(separator)), ''].join(
    style.ending,
  );
  return style.encoding === 'text' ? text : Buffer.from(`\uFEFF${text}`, style.encoding);
}

test.each([
  [
    'samples',
    readSamples,
    'x',
    [
      ['x', 'u'],
      ['Position (m)', 'Density'],
      ['where', 'what'],
    ],
  ],
  [
    'runs',
    readRun,
    'x',
    [
      ['x', 'u'],
      ['x', 'numerical'],
      ['x', 'mine'],
    ],
  ],
  [
    'signals',
    readSignal,
    't',
    [
      ['t', 'u'],
      ['Time [s]', 'Concentration'],
    ],
  ],
])('%s', (_, read, key, headers) => {
  let [results, errors] = [0, 0];
  const check = (table, names, given) => {
    // Names that say nothing leave the order to say it.
    const style = { ...given, places: names[0] === 'where' ? [0, 1 + given.places[1]] : given.places };
    const found = unlessRefused(() => read(write(table, names, style), { onWarning: () => {} }));
    if (found === undefined) return void errors++;
    results++;
    expect(Array.from(found.u, (value, k) => [found[key]?.[k] + 0, value + 0])).toEqual(table);
  };
  holds([tables, oneOf(...headers), styles], check, 1500);
  expect(results).toBeGreaterThan(errors / 2);
});

test('clock times in any dialect give the same times', () => {
  const two = (value) => String(value).padStart(2, '0');
  const forms = [
    (date) => date.toISOString(),
    (date) => date.toISOString().slice(0, 19).replace('T', ' '),
    (date) => date.getTime() / 1000,
    (date) => date.toUTCString(),
    ...[
      (d, m, y) => `${d}/${m}/${y}`,
      (d, m, y) => `${m}/${d}/${y}`,
      (d, m, y) => `${two(d)}.${two(m)}.${y}`,
      (d, m, y) => `${two(y % 100)}-${two(m)}-${two(d)}`,
    ].map(
      (day) => (date) =>
        `${day(date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear())} ${date.getUTCHours()}:${two(date.getUTCMinutes())}`,
    ),
  ];
  let results = 0;
  const check = (start, step, count, form, separator) => {
    const minutes = Array.from({ length: count }, (_, k) => k * step);
    const cells = minutes.map((minute) =>
      String(form(new Date(Date.UTC(2015, 0, 1) + 60_000 * (start + minute)))),
    );
    const rows = cells.map((cell, k) => [cell.includes(',') ? `"${cell}"` : cell, 60 - k, k].join(separator));
    const text = [['when', 'speed', 'density'].join(separator), ...rows].join('\n');
    const found = unlessRefused(() => readSignal(text, { timeUnit: 'min' }));
    if (found === undefined) return;
    results++;
    expect([Array.from(found.t), Array.from(found.u)]).toEqual([minutes, minutes.map((_, k) => k)]);
  };
  holds(
    [
      fc.nat(5e6),
      oneOf(5, 60, 720, 1440),
      fc.integer({ min: 2, max: 30 }),
      oneOf(...forms),
      oneOf(',', ';', '\t', ' '),
    ],
    check,
    1000,
  );
  expect(results).toBeGreaterThan(500);
});
