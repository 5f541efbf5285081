import { constants, deflateRawSync, deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { matOf, npzOf, workbookParts, xlsxOf, zipOf } from '../../bench/file-writers';
import { cellText, formatOf } from '../../src/io/archives/cell-formats';
import { openArchive } from '../../src/io/archives/open';
import { byName, expectRefusal, fixture, upTo } from '../support/files';

const open = (bytes) => openArchive('a', bytes);
const kindsOf = ({ others }) => Object.fromEntries(others.map(({ name, kind }) => [name, kind]));
const linesOf = ({ rows }) => Object.fromEntries(rows.map(({ line, cells }) => [line, cells]));
const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const [X, U] = [
  [-0.5, 0.5, 1.5, 2.5],
  [1, 1, 1.5, 2],
];
const INTEGERS = [1, 2, 4, 8].flatMap((size) => [
  [`i${size}`, [-(2 ** (8 * size - 1)), 1, 2 ** (8 * size - 1) - 1]],
  [`u${size}`, [0, 1, 2 ** (8 * size) - 1]],
]);
const FLOATS = [-1.5, 0, 2 ** -24, 65504, Infinity, Number.NaN];

test('one run reads alike from each format', () => {
  expect(byName(open(fixture('run.npz')).arrays)).toEqual({ x: [[4], X], u: [[4], U] });
  expect(byName(open(fixture('run.mat')).arrays)).toEqual({ x: [[1, 4], X], u: [[1, 4], U] });
  expect(open(fixture('run.xlsx')).sheets[0].rows.map(({ cells }) => cells)).toEqual([
    ['x', 'u'],
    ...X.map((x, k) => [`${x}`, `${U[k]}`]),
  ]);
});

test('data that is inflated in many steps comes whole', () => {
  const u = upTo(30_000).map(Math.sin);
  for (const write of [npzOf, matOf]) expect([...open(write({ u })).arrays[0].values]).toEqual(u);
  expect(
    open(xlsxOf({ u }))
      .sheets[0].rows.map(({ cells }) => Number(cells[0]))
      .slice(1),
  ).toEqual(u);
});

describe('.npz', () => {
  test('every real type is read in either byte order, and the rest are listed', () => {
    const archive = open(fixture('types.npz'));
    const types = [...INTEGERS, ...['f2', 'f4', 'f8', 'f16'].map((type) => [type, FLOATS])];
    expect(byName(archive.arrays)).toEqual({
      ...Object.fromEntries(
        types.flatMap(([type, values]) =>
          [type, `big-${type}`].map((name) => [name, [[values.length], values]]),
        ),
      ),
      bool: [[2], [1, 0]],
      thirds: [[3], [1 / 3, -1e308 / 3, 5e-324]],
      scalar: [[], [7.5]],
      empty: [[0, 3], []],
      cube: [[2, 3, 4], upTo(24)],
      fortran: [[2, 3, 4], upTo(24)],
      'mixed.u': [[1], [2.5]],
    });
    expect(kindsOf(archive)).toEqual({
      complex: 'complex numbers',
      text: 'text',
      objects: 'Python objects',
      dates: 'dates',
      'mixed.label': 'text',
    });
  });

  test('zip64', () => {
    expect(byName(open(fixture('zip64.npz')).arrays)).toEqual({ x: [[2], [1, 2]], u: [[2], [3, 4]] });
  });
});

describe('.mat', () => {
  const common = { c: 'complex numbers', text: 'text', sparse: 'a sparse matrix' };
  const rows = (entries) =>
    Object.fromEntries(entries.map(([name, values]) => [name, [[1, values.length], values]]));

  test('version 4', () => {
    const archive = open(fixture('v4.mat'));
    expect(byName(archive.arrays)).toEqual({
      m: [[3, 4], upTo(12)],
      ...rows([...INTEGERS.filter(([type]) => /u1|2|i4/.test(type)), ['f4', FLOATS]]),
    });
    expect(kindsOf(archive)).toEqual(common);
  });

  test.each(['v6.mat', 'v7.mat'])('%s', (name) => {
    const archive = open(fixture(name));
    expect(byName(archive.arrays)).toEqual({
      m: [[3, 4], upTo(12)],
      cube: [[2, 3, 4], upTo(24)],
      's.none': [[0, 0], []],
      ...rows([...INTEGERS, ['f4', FLOATS], ['logical', [1, 0]], ['s.x', [1, 2]], ['s.inner.t', [0.5]]]),
    });
    expect(kindsOf(archive)).toEqual({
      ...common,
      cell: 'a cell array',
      's.note': 'text',
      structs: 'an array of structs',
    });
  });

  test.each(['octave6.mat', 'octave7.mat'])('%s, which overstates the size of short texts', (name) => {
    const archive = open(fixture(name));
    expect(byName(archive.arrays)).toEqual({
      's.u': [
        [1, 2],
        [1.5, 2],
      ],
      x: [
        [2, 2],
        [1, 2, 3, 4],
      ],
    });
    expect(kindsOf(archive)).toEqual({ c: 'text', 's.t': 'text', 's.z': 'a cell array' });
  });

  test('big-endian files, with doubles stored as short integers in a small element', () => {
    const header = Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\x01\0MI`);
    const matrix = hex(`0000000e 00000030  00000006 00000008 00000006 00000000
      00000005 00000008 00000002 00000001  00010001 75000000  00040003 fffe0100`);
    const packed = deflateSync(matrix);
    const files = [
      Buffer.concat([header, matrix]),
      Buffer.concat([header, hex('0000000f 000000'), Buffer.of(packed.length), packed]),
      hex('00000406 00000002 00000001 00000000 00000002 7500 fffe0100'),
    ];
    for (const bytes of files)
      expect(byName(open(bytes).arrays)).toEqual({
        u: [
          [2, 1],
          [-2, 256],
        ],
      });
  });

  test('a table is listed by its class, and the unnamed variable behind it is not', () => {
    const table = hex(`0e000000 30000000  06000000 08000000 11000000 00000000
      01000100 54000000  01000400 4d434f53  01000000 05000000 7461626c65000000`);
    const archive = open(Buffer.concat([matOf({}), table, matOf({ '': [1] }).subarray(128)]));
    expect([archive.arrays, kindsOf(archive)]).toEqual([[], { T: 'an object of class table' }]);
  });
});

describe('.xlsx', () => {
  const sheetOf = (rows) => linesOf(open(zipOf(workbookParts(rows))).sheets[0]);

  test.each(['shared.xlsx', 'inline-1904.xlsx'])('%s, from XlsxWriter', (name) => {
    const archive = open(fixture(name));
    expect(archive.sheets.map((sheet) => sheet.name)).toEqual(['Q & A', 'Far']);
    expect(archive.sheets.map(linesOf)).toEqual([
      {
        1: ['a < b', 'two lines', '_x0041_', 'ρ max'],
        3: ['', '0.1', '', '-1.25e-300', 'TRUE', 'FALSE'],
        4: ['2.5', 'word', '#DIV/0!'],
        5: Array(4).fill('0.125'),
        6: ['2024-02-29', '2024-03-01T00:00:00', '2024-03-01T23:59:59.250', '08:05:00', '36:00:00'],
        7: ['#UNCALCULATED!'],
      },
      { 1000: [...Array(27).fill(''), '1'] },
    ]);
    expect(kindsOf(archive)).toEqual({
      'Q & A, from row 7': expect.stringMatching(/no saved result/),
      Plot: 'a chart',
    });
  });

  test.each(['openpyxl.xlsx', 'openpyxl-1904.xlsx'])('%s', (name) => {
    expect(linesOf(open(fixture(name)).sheets[0])).toEqual({
      1: ['2024-03-01T08:05:00', '00:00:30', '26:00:00', '#N/A', '#UNCALCULATED!'],
    });
  });

  test('a calculated formula may give 0 or no text', () => {
    const cells = '<c><f>1-1</f><v>0</v></c><c t="str"><f>""</f><v></v></c><c><f>1</f></c>';
    expect(sheetOf(`<row>${cells}</row>`)).toEqual({ 1: ['0', '', '#UNCALCULATED!'] });
  });

  test('prefixes, entities, phonetic guides, and cells with no references', () => {
    const text = '<is><t>&#x1D70C;&#38;<![CDATA[<]]></t><rPh><t>rho</t></rPh></is>';
    expect(
      sheetOf(`<row/><x:row><x:c/><x:c><x:v> 2 </x:v></x:c><c t="inlineStr">${text}</c></x:row>`),
    ).toEqual({
      2: ['', '2', '𝜌&<'],
    });
  });

  test.each([
    ['<row r="2"/><row r="2"/>', /row out of order/],
    ['<row><c r="B1"/><c r="A1"/></row>', /cells out of order/],
    ['<row><c t="s"><v>0</v></c></row>', /text that the workbook lacks/],
    ['<row><c></row>', /not sound XML/],
  ])('%s is refused', (rows, message) => expectRefusal(() => sheetOf(rows), message));

  test('the empty cells before a far one count towards the limit', () => {
    expectRefusal(
      () => sheetOf('<row><c r="ZZZZZZ1"><v>1</v></c></row>'),
      /20,000,000 cells/,
      'limit-exceeded',
    );
  });

  test.each([
    [1, 'yyyy-mm-dd', '1900-01-01'],
    [59, 'd mmm', '1900-02-28'],
    [61, 'mmmm', '1900-03-01'],
    [45_352.999_999_999, 'yyyy-mm-dd hh:mm', '2024-03-02T00:00:00'],
    [45_352.25, 'hh:mm', '2024-03-01T06:00:00'],
    [25 / 24, 'hh:mm', '25:00:00'],
    [1.5 / 86_400, 'mm:ss.00', '00:00:01.500'],
    [-1 / 24, '[mm]:ss', '-1:00:00'],
    [1e20, 'yyyy', '100000000000000000000'],
    [2, '0.0 m/s', '2'],
    [2, 'General "days"', '2'],
    [2, '_-* #,##0.00\\ [$DM-407]_-', '2'],
  ])('%d in the format %s is %s', (value, code, text) => {
    expect(cellText(value, formatOf(164, code), false)).toBe(text);
  });
});

describe('an archive that inflates past the limit', () => {
  /** Deflated data that gives `opening` and then 4 GiB of zeros. */
  const swelling = (opening) => {
    const flushed = (bytes) => deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH });
    return Buffer.concat([
      flushed(opening),
      ...Array(4096).fill(flushed(Buffer.alloc(1 << 20))),
      hex('0300'),
    ]);
  };
  const zipStating = (size, packed = swelling(Buffer.alloc(0))) => {
    const bytes = zipOf({ 'u.npy': packed }, false);
    const entry = bytes.lastIndexOf('PK\x01\x02');
    bytes.writeUInt16LE(8, entry + 10);
    bytes.writeUInt32LE(size, entry + 24);
    return bytes;
  };
  const matStating = (size) => {
    const tagOf = (type, length) => Buffer.from(Uint32Array.of(type, length).buffer);
    const packed = Buffer.concat([hex('789c'), swelling(tagOf(14, size)), Buffer.alloc(4)]);
    return Buffer.concat([matOf({}), tagOf(15, packed.length), packed]);
  };

  test.each([zipStating, matStating])('is refused whether or not it says so (%#)', (stating) => {
    expectRefusal(() => open(stating(400_000_001)), /400,000,000 bytes once inflated/, 'limit-exceeded');
    expectRefusal(() => open(stating(1000)), /inflates past the size that it states/);
  });

  test('is not searched for more data after its end', () => {
    expectRefusal(
      () => open(zipStating(1000, Buffer.concat([hex('0300'), Buffer.alloc(1e6)]))),
      /ends early/,
    );
  });
});
