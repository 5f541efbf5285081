// NumPy's .npy format, version 1.0.
import { checkArray, checkNumbers, invalid } from '../core/checks';

const MAGIC = '\x93NUMPY\x01\x00';

export function npyHeader(shape: readonly number[]): Uint8Array {
  const dictionary = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  // The data must start on a multiple of 64 bytes.
  const length = 64 * Math.ceil((MAGIC.length + 2 + dictionary.length + 1) / 64) - MAGIC.length - 2;
  const text = `${MAGIC}${String.fromCharCode(length & 0xff, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function npyValues(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  for (let i = 0; i < values.length; i++) view.setFloat64(8 * i, values[i], true);
  return new Uint8Array(view.buffer);
}

/** Doubles, in row-major order, as the bytes of an `.npy` file. */
export function writeNpy(values: ArrayLike<number>, shape?: readonly number[]): Uint8Array {
  const { length } = checkArray('values', values, 'an array of numbers');
  const sizes = Array.from(checkNumbers('shape', shape ?? [length]));
  if (
    sizes.length > 32 ||
    sizes.some((size) => !Number.isInteger(size) || size < 0) ||
    sizes.reduce((a, b) => a * b, 1) !== length
  ) {
    throw invalid('shape', `whole numbers whose product is ${length}`, sizes);
  }
  const header = npyHeader(sizes);
  const bytes = new Uint8Array(header.length + 8 * length);
  bytes.set(header);
  bytes.set(npyValues(values), header.length);
  return bytes;
}
