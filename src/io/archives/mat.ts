// MATLAB's files of versions 4 to 7, as MathWorks' "MAT-File Format" lays them out.

import { countOf, type RealType, readReals, sizeOf, toRowMajor, viewOf } from '../binary';
import { adler32 } from '../checksums';
import { mat4Order } from '../signatures';
import { fileError } from '../text';
import { damaged, type Gathering } from './gathering';
import { inflate, inflateOpening } from './inflate';

const [MATRIX, COMPRESSED] = [14, 15];
/** By the type of a data element. MATLAB stores whole doubles in the narrowest type that holds them. */
const STORED_AS: Readonly<Record<number, RealType | undefined>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};
const [STRUCT, FIRST_NUMERIC, LAST_NUMERIC, OPAQUE] = [2, 6, 15, 17];
const COMPLEX_FLAG = 0x800;
const [TEXT, SPARSE, COMPLEX] = ['text', 'a sparse matrix', 'complex numbers'];
/** By the class of an array. */
const KINDS: Readonly<Record<number, string | undefined>> = {
  1: 'a cell array',
  2: 'an array of structs',
  3: 'an object',
  4: TEXT,
  5: SPARSE,
  16: 'a function handle',
  18: 'an object',
};
/** Far more than any real file has of axes, of structs within structs, or of bytes in a name. */
const [MOST_AXES, MOST_DEPTH, LONGEST_NAME] = [64, 32, 4096];
const UTF8 = new TextDecoder();

function nameIn(bytes: Uint8Array): string {
  return UTF8.decode(bytes.subarray(0, LONGEST_NAME)).split('\0', 1)[0];
}

function addArray(
  into: Gathering,
  name: string,
  shape: number[],
  data: Uint8Array,
  type: RealType,
  isLittle: boolean,
): void {
  if (countOf(shape) * sizeOf(type) !== data.length)
    throw damaged(into.name, `the numbers of ${name} do not fill its ${shape.join(' × ')}`);
  into.claimNumbers(countOf(shape));
  into.arrays.push({ name, shape, values: toRowMajor(readReals(data, type, isLittle), shape) });
}

export function readMat4(into: Gathering, bytes: Uint8Array): void {
  for (let rest = bytes; rest.length > 0; ) {
    into.claim('variables or parts', 1);
    const order = mat4Order(rest);
    if (order === undefined) throw damaged(into.name, 'a matrix has no sound header');
    const [view, isLittle] = [viewOf(rest), order === 'little'];
    const [code, rows, columns, imaginary, length] = [0, 4, 8, 12, 16].map((at) =>
      view.getUint32(at, isLittle),
    );
    const type = (['f8', 'f4', 'i4', 'i2', 'u2', 'u1'] as const)[Math.floor(code / 10) % 10];
    const kind = [imaginary ? COMPLEX : undefined, TEXT, SPARSE][code % 10];
    const start = 20 + length;
    // A sparse matrix keeps its imaginary parts in a column.
    const end = start + rows * columns * sizeOf(type) * (imaginary && kind !== SPARSE ? 2 : 1);
    const name = nameIn(rest.subarray(20, start));
    if (end > rest.length) throw damaged(into.name, `it ends inside ${name}`);
    if (kind) into.others.push({ name, kind });
    else addArray(into, name, [rows, columns], rest.subarray(start, end), type, isLittle);
    rest = rest.subarray(end);
  }
}

interface Element {
  readonly type: number;
  readonly data: Uint8Array;
}

/** The data elements that follow one another in some bytes. */
class Elements {
  private at = 0;
  private readonly view: DataView;

  constructor(
    private readonly name: string,
    private readonly bytes: Uint8Array,
    readonly isLittle: boolean,
  ) {
    this.view = viewOf(bytes);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  /**
   * By how much a matrix overstates its size. Octave counts four bytes too many for three or four characters in
   * several rows, and so for every struct or cell around them.
   */
  private excess(start: number, size: number, depth: number): number {
    let [counted, excess] = [0, 0];
    for (let at = start; counted + 8 <= size && at + 8 <= this.bytes.length; at = start + counted - excess) {
      const tag = this.view.getUint32(at, this.isLittle);
      const length = tag > 0xffff ? 0 : this.view.getUint32(at + 4, this.isLittle);
      if (tag === MATRIX && depth < MOST_DEPTH) excess += this.excess(at + 8, length, depth + 1);
      counted += 8 + (tag === MATRIX ? length : 8 * Math.ceil(length / 8));
    }
    return size - counted === 4 ? excess + 4 : excess;
  }

  next(): Element {
    const { at, bytes, view, isLittle } = this;
    if (at + 8 > bytes.length) throw damaged(this.name, 'it ends inside a variable');
    const tag = view.getUint32(at, isLittle);
    // Up to four bytes may share the tag's eight, with their number in the upper half of the type.
    const isSmall = tag > 0xffff;
    const [type, start, stated] = isSmall
      ? [tag & 0xffff, at + 4, tag >>> 16]
      : [tag, at + 8, view.getUint32(at + 4, isLittle)];
    const size = tag === MATRIX ? stated - this.excess(start, stated, 0) : stated;
    if (start + size > (isSmall ? at + 8 : bytes.length))
      throw damaged(this.name, 'it ends inside a variable');
    this.at = isSmall ? at + 8 : start + (type === COMPRESSED ? size : 8 * Math.ceil(size / 8));
    return { type, data: bytes.subarray(start, start + size) };
  }

  /** Flags, sizes and the like. */
  integers(): number[] {
    const { type, data } = this.next();
    const isSound = /^[iu]4$/.test(STORED_AS[type] ?? '') && data.length >= 4 && data.length <= 4 * MOST_AXES;
    if (!isSound) throw damaged(this.name, 'a variable has no sound header');
    return Array.from(readReals(data, 'u4', this.isLittle));
  }

  /** The parts of a matrix. */
  within({ type, data }: Element): Elements {
    if (type !== MATRIX)
      throw damaged(this.name, `an element of type ${type} stands where a variable should`);
    return new Elements(this.name, data, this.isLittle);
  }
}

function readFields(into: Gathering, parts: Elements, path: readonly string[]): void {
  const [width] = parts.integers();
  const names = parts.next().data;
  if (path.length > MOST_DEPTH)
    throw fileError(into.name, `its structs are nested more than ${MOST_DEPTH} deep.`);
  if (names.length === 0) into.others.push({ name: path.join('.'), kind: 'an empty struct' });
  for (let at = 0; at < names.length; at += width) {
    into.claim('variables or parts', 1);
    readMatrix(into, parts.within(parts.next()), [...path, nameIn(names.subarray(at, at + width))]);
  }
}

/** A variable, or the field of a struct that `field` leads to. */
function readMatrix(into: Gathering, parts: Elements, field?: readonly string[]): void {
  if (parts.isDone) {
    if (field) into.arrays.push({ name: field.join('.'), shape: [0, 0], values: new Float64Array(0) });
    return;
  }
  const [flags] = parts.integers();
  const category = flags & 0xff;
  const shape = category === OPAQUE ? [] : parts.integers();
  const own = nameIn(parts.next().data);
  const path = field ?? [own];
  const name = path.join('.');
  // MATLAB keeps the insides of objects in a last variable, with no name.
  if (name === '') return;
  if (category === OPAQUE) {
    parts.next();
    into.others.push({ name, kind: `an object of class ${nameIn(parts.next().data)}` });
  } else if (category === STRUCT && countOf(shape) === 1) {
    readFields(into, parts, path);
  } else if (category < FIRST_NUMERIC || category > LAST_NUMERIC) {
    into.others.push({ name, kind: KINDS[category] ?? `an array of the unknown class ${category}` });
  } else if (flags & COMPLEX_FLAG) {
    into.others.push({ name, kind: COMPLEX });
  } else {
    const { type, data } = parts.next();
    const stored = STORED_AS[type];
    if (stored === undefined)
      throw damaged(into.name, `the numbers of ${name} have the unknown type ${type}`);
    addArray(into, name, shape, data, stored, parts.isLittle);
  }
}

/** Claims the size that a compressed element states in its first bytes, and returns a function that inflates it. */
function compressed(into: Gathering, data: Uint8Array, isLittle: boolean): () => Element {
  // A zlib stream has two bytes of header, and ends with its sum.
  const packed = data.subarray(2, -4);
  if (packed.length === 0) throw damaged(into.name, 'a compressed variable is empty');
  const tag = viewOf(inflateOpening(into.name, packed, 8));
  const size = 8 + tag.getUint32(4, isLittle);
  into.claim('bytes once inflated', size);
  return () => {
    // The stated size may leave out the last padding.
    const bytes = inflate(into.name, packed, size + 7);
    if (adler32(bytes) !== viewOf(data).getUint32(data.length - 4))
      throw damaged(into.name, 'a compressed variable fails its checksum');
    return { type: tag.getUint32(0, isLittle), data: bytes.subarray(8) };
  };
}

export function readMat5(into: Gathering, bytes: Uint8Array): void {
  if (bytes.length < 128) throw damaged(into.name, 'it ends inside its header');
  const isLittle = bytes[126] === 'I'.charCodeAt(0);
  const file = new Elements(into.name, bytes.subarray(128), isLittle);
  // All sizes are claimed before any variable is inflated.
  const variables: (() => Element)[] = [];
  while (!file.isDone) {
    into.claim('variables or parts', 1);
    const element = file.next();
    variables.push(element.type === COMPRESSED ? compressed(into, element.data, isLittle) : () => element);
  }
  for (const variable of variables) readMatrix(into, file.within(variable()));
}
