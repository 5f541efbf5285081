// Real numbers as binary files store them.
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';

type Getter = (view: DataView, at: number, isLittle: boolean) => number;

function half(view: DataView, at: number, isLittle: boolean): number {
  const bits = view.getUint16(at, isLittle);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return (sign * (exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent))) / 2 ** 25;
}

/** The 80 bits of an x86 long double, padded to `size` bytes. */
function extended(size: number): Getter {
  return (view, at, isLittle) => {
    const top = view.getUint16(at + (isLittle ? 8 : size - 10), isLittle);
    const significand = view.getBigUint64(at + (isLittle ? 0 : size - 8), isLittle);
    const [sign, exponent] = [top >> 15 ? -1 : 1, top & 0x7fff];
    if (exponent === 0x7fff) return significand === 1n << 63n ? sign * Infinity : Number.NaN;
    // In two steps, since the whole power of two may be out of range when the result is not.
    const power = exponent - 16383 - 63;
    return sign * Number(significand) * 2 ** (power >> 1) * 2 ** (power - (power >> 1));
  };
}

/** By NumPy's codes: a kind, and a size in bytes. */
const GETTERS = {
  b1: (view, at) => (view.getUint8(at) === 0 ? 0 : 1),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  f2: half,
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  f12: extended(12),
  f16: extended(16),
} satisfies Record<string, Getter>;

export type RealType = keyof typeof GETTERS;

export function isRealType(code: string): code is RealType {
  return Object.hasOwn(GETTERS, code);
}

export function sizeOf(type: RealType): number {
  return Number(type.slice(1));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Each byte as the character of that code. */
export function latin1(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');
}

export function countOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((a, b) => a * b, 1);
}

/** As many as the largest file of single floats holds. Narrower types would swell eightfold in memory. */
const MOST_NUMBERS = LIMITS.fileBytes / 4;

export function checkCount(name: string, count: number): void {
  if (count <= MOST_NUMBERS) return;
  throw new ShockfrontError(
    'limit-exceeded',
    `${name} holds more than ${grouped(MOST_NUMBERS)} numbers. Save only the arrays that are needed, or thin them.`,
  );
}

export function readReals(bytes: Uint8Array, type: RealType, isLittle: boolean): Float64Array {
  const [view, size] = [viewOf(bytes), sizeOf(type)];
  const get: Getter = GETTERS[type];
  const values = new Float64Array(Math.floor(bytes.length / size));
  for (let k = 0; k < values.length; k++) values[k] = get(view, k * size, isLittle);
  return values;
}

/** Reorders items whose first index runs fastest. An item may be several numbers, which stay together. */
export function toRowMajor(values: Float64Array, shape: readonly number[]): Float64Array {
  const sizes = shape.filter((size) => size !== 1);
  if (sizes.length < 2 || values.length === 0) return values;
  const width = values.length / countOf(sizes);
  const result = new Float64Array(values.length);
  let next = 0;
  const copy = (axis: number, start: number, stride: number): void => {
    const end = start + stride * sizes[axis];
    for (let at = start; at < end; at += stride) {
      if (axis < sizes.length - 1) copy(axis + 1, at, stride * sizes[axis]);
      else for (let k = 0; k < width; k++) result[next++] = values[at + k];
    }
  };
  copy(0, 0, width);
  return result;
}
