// The header of an .npy file, which is a Python dictionary.
import { countOf, latin1, viewOf } from './binary';
import { fileError } from './text';

/** A named part of each item. A plain array has one, with no name. */
export interface NpyField {
  readonly name: string;
  /** NumPy's code, with no byte order: `f8`, `U5` or `M8[s]`. */
  readonly type: string;
  readonly isLittle: boolean;
  readonly shape: readonly number[];
  /** In bytes, within an item. */
  readonly offset: number;
  readonly size: number;
}

export interface NpyHeader {
  /** The file's name, for messages. */
  readonly name: string;
  readonly shape: readonly number[];
  readonly fortranOrder: boolean;
  readonly itemSize: number;
  readonly dataOffset: number;
  /** The type of the one field, or `records` for a structured array. */
  readonly type: string;
  readonly fields: readonly NpyField[];
}

/** A header must end within so many bytes. NumPy itself reads 10,000 unless told otherwise. */
export const NPY_HEADER_BYTES = 1 << 20;
/** NumPy's own limit on axes. It serves for the nesting of records too. */
const MOST_AXES = 64;

type Literal = string | number | boolean | Literal[];

const TOKEN = /u?'(?:[^'\\]|\\.)*'|u?"(?:[^"\\]|\\.)*"|\w+|[^\s,:]/g;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|(['"\\]))/g;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** Tuples, lists and dictionaries all become arrays, the last with keys and values in turn. */
function parseLiteral(text: string, damaged: () => Error): Literal {
  const tokens = text.matchAll(TOKEN);
  const next = (): string => tokens.next().value?.[0] ?? '';
  const parse = (token: string, depth: number): Literal => {
    if (/^\d+L?$/.test(token)) return Number.parseInt(token, 10);
    if (token === 'True' || token === 'False') return token === 'True';
    if (/^u?['"]./.test(token))
      return token
        .slice(token[0] === 'u' ? 2 : 1, -1)
        .replace(ESCAPE, (_, x, u, plain) => plain ?? String.fromCharCode(Number.parseInt(x ?? u, 16)));
    if (!Object.hasOwn(CLOSERS, token) || depth > MOST_AXES) throw damaged();
    const items: Literal[] = [];
    for (let item = next(); item !== CLOSERS[token]; item = next()) items.push(parse(item, depth + 1));
    return items;
  };
  return parse(next(), 0);
}

function isShape(value: Literal | undefined): value is number[] {
  return Array.isArray(value) && value.length <= MOST_AXES && value.every(Number.isSafeInteger);
}

/** The fields, with those of nested records named `outer.inner`, and the size of an item. */
function layOut(descr: Literal | undefined, damaged: () => Error): [NpyField[], number] {
  if (typeof descr === 'string') {
    const [, order, type, kind, digits] = /^([<>=|]?)(([a-zA-Z])(\d{0,9})(?:\[\w+\])?)$/.exec(descr) ?? [];
    if (type === undefined) throw damaged();
    const size = Number(digits) * (kind === 'U' ? 4 : 1);
    return [[{ name: '', type, isLittle: order !== '>', shape: [], offset: 0, size }], size];
  }
  if (!Array.isArray(descr)) throw damaged();
  const fields: NpyField[] = [];
  let offset = 0;
  for (const entry of descr) {
    const [label, inner, shape = []] = Array.isArray(entry) ? entry : [];
    // A field may have a title before its name.
    const name = Array.isArray(label) ? label[1] : label;
    if (typeof name !== 'string' || !isShape(shape)) throw damaged();
    const [parts, each] = layOut(inner, damaged);
    const size = each * countOf(shape);
    if (typeof inner === 'string') {
      const isPadding = name === '' && parts[0].type[0] === 'V';
      if (!isPadding) fields.push({ ...parts[0], name, shape, offset, size });
    } else if (shape.length > 0) {
      const type = parts.some((part) => part.type[0] === 'O') ? 'O' : `V${each}`;
      fields.push({ name, type, isLittle: true, shape, offset, size });
    } else {
      for (const part of parts)
        fields.push({ ...part, name: `${name}.${part.name}`, offset: offset + part.offset });
    }
    offset += size;
  }
  return [fields, offset];
}

/** The header, whatever its types. */
export function parseNpyHeader(name: string, bytes: Uint8Array): NpyHeader {
  const damaged = (): Error => fileError(name, 'its header is damaged. Save it again with numpy.save.');
  const truncated = (): Error => fileError(name, 'the file is truncated inside its header.');
  if (bytes.length < 12) throw truncated();
  const [view, version] = [viewOf(bytes), bytes[6]];
  if (version < 1 || version > 3)
    throw fileError(name, `it is in version ${version} of the .npy format, and only 1 to 3 are read.`);
  const opening = version === 1 ? 10 : 12;
  const dataOffset = opening + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (dataOffset > NPY_HEADER_BYTES) throw damaged();
  if (dataOffset > bytes.length) throw truncated();
  const raw = bytes.subarray(opening, dataOffset);
  const entries = parseLiteral(version === 3 ? new TextDecoder().decode(raw) : latin1(raw), damaged);
  if (!Array.isArray(entries)) throw damaged();
  const [descr, fortranOrder, shape] = ['descr', 'fortran_order', 'shape'].map((key) =>
    entries.find((_, k) => k % 2 === 1 && entries[k - 1] === key),
  );
  if (!isShape(shape)) throw fileError(name, 'its header gives no shape. Save it again with numpy.save.');
  const [fields, itemSize] = layOut(descr, damaged);
  if (typeof fortranOrder !== 'boolean' || fields.length === 0) throw damaged();
  const type = typeof descr === 'string' ? fields[0].type : 'records';
  return { name, shape, fortranOrder, itemSize, dataOffset, type, fields };
}
