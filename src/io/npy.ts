// NumPy's .npy format. Version 1.0 is written, and every version is read.
import { checkArray, checkNumbers, invalid } from '../core/checks';
import { checkFileSize, fileError } from './text';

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

export function isNpy(content: string | Uint8Array): content is Uint8Array {
  return (
    content instanceof Uint8Array && String.fromCharCode(...content.subarray(0, 6)) === MAGIC.slice(0, 6)
  );
}

const GETTERS: Readonly<Record<string, (view: DataView, at: number, isLittle: boolean) => number>> = {
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
};

/** The values in the file's own order, with the shape for which that order is row-major. */
export function readNpy(name: string, bytes: Uint8Array): { values: Float64Array; shape: number[] } {
  checkFileSize(name, bytes.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const opening = bytes[6] === 1 ? 10 : 12;
  const start =
    bytes.length < 12
      ? Infinity
      : opening + (opening === 10 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (start > bytes.length) throw fileError(name, 'the file is truncated inside its header.');
  const header = new TextDecoder().decode(bytes.subarray(opening, Math.min(start, 4096)));
  const [, order, type = ''] = /['"]descr['"]\s*:\s*['"]([<>=|])(\w+)['"]/.exec(header) ?? [];
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (sizes === undefined) throw fileError(name, 'its header gives no shape. Save it again with numpy.save.');
  if (!Object.hasOwn(GETTERS, type))
    throw fileError(
      name,
      `it holds ${type ? `the type ${type}` : 'records or objects'}. Save plain float64 or float32 values.`,
    );
  const shape = Array.from(sizes.match(/\d+/g) ?? [], Number);
  const [count, size] = [shape.reduce((a, b) => a * b, 1), Number(type[1])];
  if (start + count * size !== bytes.length) {
    const cause =
      start + count * size > bytes.length ? 'The file is truncated.' : 'Save one array to a file.';
    throw fileError(
      name,
      `the shape (${shape.join(', ')}) needs ${count * size} bytes, but ${bytes.length - start} follow. ${cause}`,
    );
  }
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) values[k] = GETTERS[type](view, start + k * size, order !== '>');
  return { values, shape: /['"]fortran_order['"]\s*:\s*True/.test(header) ? shape.reverse() : shape };
}
