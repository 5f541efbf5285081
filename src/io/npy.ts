// NumPy's .npy format. Version 1.0 is written, and every version is read.
import { checkArray, checkNumbers, invalid } from '../core/checks';
import { checkCount, countOf, isRealType, latin1, readReals, sizeOf, toRowMajor, viewOf } from './binary';
import type { Archive, NumericArray } from './contents';
import { type NpyField, type NpyHeader, parseNpyHeader } from './npy-header';
import { pathIn, python } from './signatures';
import { checkFileSize, fileError } from './text';

export type FloatType = 'float32' | 'float64';

const MAGIC = '\x93NUMPY\x01\x00';

export function npyHeader(shape: readonly number[], type: FloatType = 'float64'): Uint8Array {
  const dictionary = `{'descr': '<f${BYTES_IN[type]}', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  // The data must start on a multiple of 64 bytes.
  const length = 64 * Math.ceil((MAGIC.length + 2 + dictionary.length + 1) / 64) - MAGIC.length - 2;
  const text = `${MAGIC}${String.fromCharCode(length & 0xff, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export const BYTES_IN: Readonly<Record<FloatType, number>> = { float32: 4, float64: 8 };

export function npyValues(
  values: ArrayLike<number>,
  type: FloatType = 'float64',
  out: Uint8Array = new Uint8Array(BYTES_IN[type] * values.length),
): Uint8Array {
  const view = viewOf(out);
  if (type === 'float32') for (let i = 0; i < values.length; i++) view.setFloat32(4 * i, values[i], true);
  else for (let i = 0; i < values.length; i++) view.setFloat64(8 * i, values[i], true);
  return out;
}

/** Doubles, in row-major order, as the bytes of an `.npy` file. */
export function writeNpy(values: ArrayLike<number>, shape?: readonly number[]): Uint8Array {
  const { length } = checkArray('values', values, 'an array of numbers');
  const sizes = Array.from(checkNumbers('shape', shape ?? [length]));
  if (
    sizes.length > 32 ||
    sizes.some((size) => !Number.isInteger(size) || size < 0) ||
    countOf(sizes) !== length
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
  return content instanceof Uint8Array && latin1(content.subarray(0, 6)) === MAGIC.slice(0, 6);
}

const AS_FLOATS = 'a.astype(float)';
/** By the letter of NumPy's code: what it is, and how an array `a` of it becomes real numbers. */
const UNREAL: Readonly<Record<string, readonly [kind: string, conversion: string]>> = {
  c: ['complex numbers', 'a.real'],
  O: ['Python objects', 'np.array(a.tolist(), float)'],
  U: ['text', AS_FLOATS],
  S: ['text', AS_FLOATS],
  M: ['dates', "(a - a.min()) / np.timedelta64(1, 's')"],
  m: ['durations', "a / np.timedelta64(1, 's')"],
  V: ['raw bytes or nested arrays of records', 'a.view(float)'],
};

function unreal({ type }: NpyField): readonly [kind: string, conversion: string] {
  return UNREAL[type[0]] ?? ['values of an unknown type', AS_FLOATS];
}

function isPickled({ fields }: NpyHeader): boolean {
  return fields.some(({ type }) => type[0] === 'O');
}

function conversion(header: NpyHeader, expression: string): string {
  const path = pathIn(header.name);
  const load = `np.load('${path}'${isPickled(header) ? ', allow_pickle=True' : ''})`;
  return python(
    `import numpy as np; a = ${load}; np.save('${path.replace(/\.npy$/, '')}-real.npy', ${expression})`,
  );
}

/** Needs only the file's first `NPY_HEADER_BYTES`. Refuses every type but real numbers. */
export function readNpyHeader(name: string, bytes: Uint8Array): NpyHeader {
  const header = parseNpyHeader(name, bytes);
  const field = header.fields.find(({ type }) => !isRealType(type));
  if (field === undefined) return header;
  const [kind, expression] = unreal(field);
  const holds = `holds ${kind} (NumPy's type ${field.type}), and only real numbers are read.`;
  if (header.type !== 'records')
    throw fileError(name, `it ${holds} Convert it: ${conversion(header, expression)}`);
  const realFields =
    "a[(n := [k for k in a.dtype.names if a[k].dtype.kind in 'biuf'])].astype([(k, a.dtype[k]) for k in n])";
  throw fileError(
    name,
    `its field "${field.name}" ${holds} Keep the other fields: ${conversion(header, realFields)}`,
  );
}

/**
 * On ARM and POWER, `f16` is IEEE quadruple precision, and the header does not tell. There every value but 0 has an
 * ordinary exponent in its top bytes, which x86 leaves as padding, and some are no ordinary numbers when read as x86's.
 */
function isQuadruple(bytes: Uint8Array, isLittle: boolean): boolean {
  const view = viewOf(bytes);
  const wordAt = (at: number, k: number): number => view.getUint16(at + (isLittle ? k : 14 - k), isLittle);
  const isOrdinary = (word: number): boolean => Math.abs((word & 0x7fff) - 16383) <= 1074;
  let isOdd = false;
  for (let at = 0; at + 16 <= bytes.length; at += 16) {
    const [top, exponent, leading] = [wordAt(at, 14), wordAt(at, 8), wordAt(at, 6)];
    if ((top & 0x7fff) === 0x7fff || ((top & 0x7fff) === 0 && exponent === 0 && leading === 0)) continue;
    if (!isOrdinary(top)) return false;
    isOdd ||= !isOrdinary(exponent) || leading < 0x8000;
  }
  return isOdd;
}

function numbersOf(header: NpyHeader, { type, isLittle }: NpyField, bytes: Uint8Array): Float64Array {
  if (!isRealType(type) || (type === 'f16' && isQuadruple(bytes, isLittle)))
    throw fileError(
      header.name,
      `its long doubles are not those of x86. Convert it on the machine that wrote it: ${conversion(header, AS_FLOATS)}`,
    );
  return readReals(bytes, type, isLittle);
}

/** The numbers in some whole items of a plain array's data, in the file's own order. */
export function npyNumbers(header: NpyHeader, bytes: Uint8Array): Float64Array {
  if (header.type === 'records')
    throw fileError(
      header.name,
      `it has named fields, but a plain array is needed. Convert it: ${conversion(header, 'np.column_stack([a[k] for k in a.dtype.names])')}`,
    );
  if (bytes.length % header.itemSize !== 0)
    throw fileError(header.name, 'the file is truncated inside a number.');
  return numbersOf(header, header.fields[0], bytes);
}

/** One field's bytes, from every item. */
function gather(data: Uint8Array, itemSize: number, { offset, size }: NpyField): Uint8Array {
  if (size === itemSize) return data;
  const bytes = new Uint8Array((data.length / itemSize) * size);
  for (let at = offset, next = 0; next < bytes.length; at += itemSize)
    for (let k = 0; k < size; k++) bytes[next++] = data[at + k];
  return bytes;
}

/** The real fields, and the kinds of the rest. `claim` is told of each array's length before it is made. */
export function npyContents(
  header: NpyHeader,
  bytes: Uint8Array,
  claim: (count: number) => void,
): Omit<Archive, 'sheets'> {
  if (isPickled(header)) return { arrays: [], others: [{ name: '', kind: UNREAL.O[0] }] };
  const { name, shape, itemSize, fields } = header;
  const data = bytes.subarray(header.dataOffset);
  const needed = countOf([...shape, itemSize]);
  if (needed !== data.length) {
    const cause = needed > data.length ? 'The file is truncated.' : 'Save one array to a file.';
    throw fileError(
      name,
      `the shape (${shape.join(', ')}) needs ${needed} bytes, but ${data.length} follow. ${cause}`,
    );
  }
  const arrays = fields.flatMap((field): NumericArray[] => {
    if (!isRealType(field.type)) return [];
    claim(countOf([...shape, field.size / sizeOf(field.type)]));
    const values = numbersOf(header, field, gather(data, itemSize, field));
    return [
      {
        name: field.name,
        shape: [...shape, ...field.shape],
        values: header.fortranOrder ? toRowMajor(values, shape) : values,
      },
    ];
  });
  const others = fields.filter(({ type }) => !isRealType(type));
  return { arrays, others: others.map((field) => ({ name: field.name, kind: unreal(field)[0] })) };
}

/** One array with no name, or one for each field of a structured array. */
export function readNpy(name: string, bytes: Uint8Array): NumericArray[] {
  checkFileSize(name, bytes.length);
  let total = 0;
  const { arrays } = npyContents(readNpyHeader(name, bytes), bytes, (count) => {
    total += count;
    checkCount(name, total);
  });
  return [...arrays];
}
