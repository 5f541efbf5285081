import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

/** test/fixtures/files/make.py says what each holds. */
export const fixture = (name) => readFileSync(`test/fixtures/files/${name}`);

export const upTo = (count) => Array.from({ length: count }, (_, k) => k);

/** Each array as [shape, values], by its name. */
export const byName = (arrays) =>
  Object.fromEntries(arrays.map(({ name, shape, values }) => [name, [shape, Array.from(values)]]));

/** For modules imported from src/, whose class of errors is not that of the built package. */
export function expectRefusal(action, message, code = 'invalid-file') {
  expect(action).toThrow(
    expect.objectContaining({ name: 'ShockfrontError', code, message: expect.stringMatching(message) }),
  );
}

/** An .npy file whose header has these Python literals. */
export function npyOf(descr, shape, data = Buffer.alloc(0)) {
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${shape}, }\n`;
  const opening = Buffer.from('\x93NUMPY\x01\0\0\0', 'latin1');
  opening.writeUInt16LE(header.length, 8);
  return Buffer.concat([opening, Buffer.from(header), data]);
}
