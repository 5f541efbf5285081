import { expect, test } from 'vitest';
import { npyHeader, npyNumbers, npyValues, readNpy, readNpyHeader } from '../../src/io/npy';
import { byName, expectRefusal, fixture, npyOf, upTo } from '../support/files';

const read = (bytes) => byName(readNpy('a.npy', bytes));
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test('a plain array has no name, and comes in row-major order', () => {
  expect(read(fixture('run-int16.npy'))).toEqual({ '': [[6], [1, 1, 0, 0, 0, 0]] });
  expect(read(fixture('version2.npy'))).toEqual({ '': [[3, 4], upTo(12)] });
  expect(read(npyOf("'|u1'", '(2L, 1L)', hex('01 ff')))).toEqual({
    '': [
      [2, 1],
      [1, 255],
    ],
  });
});

test('a structured array gives its fields, through padding, titles, nesting and Fortran order', () => {
  expect(read(fixture('records.npy'))).toEqual({
    x: [
      [2, 2],
      [0, 0.5, 1, 1.5],
    ],
    ρ: [
      [2, 2],
      [-1, -2, -3, -4],
    ],
    pair: [[2, 2, 2], upTo(8)],
    "in.it's": [
      [2, 2],
      [5, 6, 7, 8],
    ],
  });
});

test("long doubles are read as x86's, whatever pads them, and ARM's are refused", () => {
  const [one, zero] = ['0000000000000080 ff3f', '0000000000000000 0000'];
  expect(read(npyOf("'<f12'", '(1,)', hex(`${one} abcd`)))[''][1]).toEqual([1]);
  expect(read(npyOf("'<f16'", '(2,)', hex(`${one} 00000000f03f ${zero} 1234ff7f0000`)))[''][1]).toEqual([
    1, 0,
  ]);
  // 1, and the double nearest to 1/3.
  for (const quadruple of [`${zero} 00000000ff3f`, '0000000000000050 5555 55555555fd3f'])
    expectRefusal(() => read(npyOf("'<f16'", '(1,)', hex(quadruple))), /not those of x86.*astype\(float\)/);
});

test.each([
  ["'<c16'", /complex numbers \(NumPy's type c16\).*np\.save\('a-real\.npy', a\.real\)/],
  ["'|O'", /Python objects.*allow_pickle=True/],
  ["'<U3'", /text.*astype\(float\)/],
  ["'<M8[ns]'", /dates.*timedelta64/],
  ["[('x', '<f8'), ('when', '<m8[s]')]", /field "when" holds durations.*Keep the other fields/],
  ["'<f8'", /needs 8 bytes, but 0 follow. The file is truncated/],
  ['[[[', /header is damaged/],
])('the type %s with no data is refused', (descr, message) => {
  expectRefusal(() => read(npyOf(descr, '(1,)')), message);
});

test('narrow types cannot swell past the limit', () => {
  const bytes = npyOf("'|u1'", '(100000001,)', Buffer.alloc(100_000_001));
  expectRefusal(() => read(bytes), /more than 100,000,000 numbers/, 'limit-exceeded');
});

test('a header and a slice of the data are read apart', () => {
  const bytes = fixture('version2.npy');
  const header = readNpyHeader('a.npy', bytes.subarray(0, 128));
  expect(header).toMatchObject({
    shape: [3, 4],
    fortranOrder: true,
    itemSize: 4,
    dataOffset: 128,
    type: 'f4',
  });
  expect([...npyNumbers(header, bytes.subarray(140, 152))]).toEqual([1, 5, 9]);
  expectRefusal(() => npyNumbers(header, bytes.subarray(140, 151)), /truncated/);
  expectRefusal(() => npyNumbers(readNpyHeader('a.npy', fixture('records.npy')), bytes), /named fields/);
});

test('single floats are written', () => {
  expect(Buffer.from(npyHeader([2], 'float32')).toString()).toContain("'descr': '<f4'");
  expect(Buffer.from(npyValues([1, -0.1], 'float32'))).toEqual(hex('0000803f cdccccbd'));
});
