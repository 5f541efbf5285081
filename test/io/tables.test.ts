import fc from 'fast-check';
import Papa from 'papaparse';
import { solve } from 'shockfront';
import { readSamples, writeCsv, writeNpy } from 'shockfront/io';
import { plotProfiles } from 'shockfront/plot';
import { expect, test } from 'vitest';
import { HUMP } from '../support/cases';
import { expectError } from '../support/expectations';
import { holds } from '../support/random';

const CLEAN = 'x,u\n0,1.5\n0.5,-0.002\n2,3\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const read = (content, options = undefined) =>
  Object.values(readSamples(content, options)).map((column) => Array.from(column));

test.each([
  ['clean', CLEAN],
  ['with no header', '0,1.5\n0.5,-2e-3\n2,3'],
  ['with semicolons and decimal commas', 'x;u\n0;1,5\n0,5;-0,002\n2;3\n'],
  ['with quoted decimal commas', '"x","u"\n"0","1,5"\n"0,5","-0,002"\n"2","3"\n'],
  ['with tabs', CLEAN.replaceAll(',', '\t')],
  ['from Fortran', '   0.0D+00   1.5D+00\n   5.0D-01  -2.0D-03\n   2.0D+00   3.0D+00\n'],
  ['with spaces and decimal commas', '0 1,5\n0,5 -0,002\n2 3\n'],
  ['with a BOM and CRLF', Buffer.from(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16', utf16(`\uFEFF${CLEAN}`)],
  ['in big-endian UTF-16 with no BOM', utf16(CLEAN).swap16()],
  [
    'with a title, comments and empty rows',
    `Run 3 of 12, 2024\n\n# by hand\n${CLEAN.replace('0.5', ',,\n% note\n0.5')}\n\n`,
  ],
  ['with units and capitals, swapped', 'U (m/s),X [m]\n1.5,0\n-0.002,0.5\n3,2\n'],
  ['with a row of units', 'density,position\nveh/m,m\n1.5,0\n-0.002,0.5\n3,2\n'],
  ['from NumPy, swapped', '# u x\n1.5 0\n-0.002 0.5\n3 2\n'],
  ['from pandas', ',x,u\n0,0,1.5\n1,0.5,-0.002\n2,2,3\n'],
  ['from pandas, with no names', ',0,1\n0,0,1.5\n1,0.5,-0.002\n2,2,3\n'],
  ['from R', '"u" "x"\n"1" 1.5 0\n"2" -0.002 0.5\n"3" 3 2\n'],
  ['descending', 'x,u\n2,3\n0.5,-0.002\n0,1.5\n'],
  ['with other columns', 't,x,note,u\n9,0,"a, b",1.5\n9,0.5,,-0.002\n9,2,c,3\n'],
])('a table %s is read', (_, content) => {
  expect(read(content)).toEqual([
    [0, 0.5, 2],
    [1.5, -0.002, 3],
  ]);
});

test('columns are chosen by name or number, and a doubtful comma by its mark', () => {
  expect(read('a,b,c\n1,2,3\n4,5,6', { columns: ['C', 1] })).toEqual([
    [3, 6],
    [1, 4],
  ]);
  expect(read('0\t1,250\n1\t2,500', { decimal: ',' })[1]).toEqual([1.25, 2.5]);
  expect(read('0\t1,250\n1\t2,500', { decimal: '.' })[1]).toEqual([1250, 2500]);
});

test.each([
  ['x,u\n0,1\n1,abc\n2,3\n3,3', /line 3: column 2 is "abc"/],
  ['x,u\n0,oops\n1,2\n2,3', /line 2: column 2 is "oops"/],
  ['NaN,NaN\n1,2\n2,3', /line 1: column 1 is "NaN"/],
  ['x,u\n0,1\n\n1,\n2,3', /line 4: column 2 is empty/],
  ['0,1\n#N/A,2\n2,3', /line 2: column 1 is "#N\/A"/],
  ['0 1 2\n1 2\n2 3 4', /line 2: it has 2 cells/],
  ['x,u\n0,1\n0,5,1\n2,3', /line 3: it has 3 cells/],
  ['x,u\n0,0,1,5\n0,5,2,5', /line 2: .*decimal commas/],
  ['0,1\n2,2\n1,3', /line 3: x turns back/],
  ['0\t1,250\n1\t2,500', /line 1: .*--decimal/],
  ['a,b,c\n1,2,3\n4,5,6', /\(a, b, c\).*--columns/],
  ['1\n2\n3', /a column of numbers for each of x and u/],
  ['x,u\n', /no rows of numbers/],
  ['PK\x03\x04\0\0', /not a text file/],
])('the table %j is refused', (content, message) => {
  expectError(() => readSamples(content), 'invalid-file', message);
});

test('numbers survive CSV exactly, and names cannot become spreadsheet formulas', () => {
  const columns = { x: [-1e-300, 0.1 + 0.2, 1e21], u: [Math.PI, 5e-324, -1 / 3] };
  expect(read(writeCsv(columns))).toEqual([columns.x, columns.u]);
  expect(writeCsv({ '=1+1': [1], 'a,b': [2] })).toBe('"\'=1+1","a,b"\n1,2\n');
});

test('a header is quoted as Papa Parse quotes it', () => {
  const name = fc.string({
    unit: fc.constantFrom(...'au1 ,;"\'\t\r\n\ufeff=+-@'),
    minLength: 1,
    maxLength: 4,
  });
  holds([name], (text) => {
    const header = Papa.unparse([[text]], { escapeFormulae: /^(?:[\t\r]|\s*[=+\-@])/ });
    expect(writeCsv({ [text]: [1] })).toBe(`${header}\n1\n`);
  });
});

test('an .npy file follows the format', () => {
  const bytes = Buffer.from(writeNpy([1, 2, 3, 4, 5, 6.5], [2, 3]));
  const start = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
  expect(bytes.toString('latin1', 10, start)).toMatch(
    /^{'descr': '<f8', 'fortran_order': False, 'shape': \(2, 3\), } *\n$/,
  );
  expect([start % 64, bytes.length - start, bytes.readDoubleLE(start + 40)]).toEqual([0, 48, 6.5]);
  expectError(() => writeNpy([1, 2], [3]), 'invalid-input', /product is 2/);
});

test('a plot has axes, a vertical shock and safe text', () => {
  const svg = plotProfiles([solve(HUMP, 0), solve(HUMP, 1.5)], { title: '<script>&' });
  for (const label of ['0.2', '1.0', 'x', 'u', 't = 0', 't = 1.5']) expect(svg).toContain(`>${label}</text>`);
  expect(svg).toMatch(/L([\d.]+) \d\d(\.\d+)?L\1 3\d\d/);
  expect(svg).not.toMatch(/<script|NaN/);
});
