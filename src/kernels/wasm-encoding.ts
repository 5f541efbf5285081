// The little of WebAssembly's binary format that a fused program needs.

export type Bytes = readonly number[];

/** LEB128, for a number that is not negative. It also serves where the format wants a signed one. */
export function integer(value: number): number[] {
  return value < 64 ? [value] : [(value & 127) | 128, ...integer(value >>> 7)];
}

const sized = (bytes: Bytes): number[] => integer(bytes.length).concat(bytes);
const name = (text: string): number[] => sized(Array.from(text, (letter) => letter.charCodeAt(0)));
const [I32, V128] = [0x7f, 0x7b];

export const get = (local: number): Bytes => [0x20, ...integer(local)];
export const set = (local: number): Bytes => [0x21, ...integer(local)];
export const constant = (value: number): Bytes => [0x41, ...integer(value)];
export const loadAddress = (offset: number): Bytes => [0x28, 2, ...integer(offset)];
export const ADD_ADDRESS: Bytes = [0x6a];
export const CALL_HELPER: Bytes = [0x10, 0];

const vector = (opcode: number): Bytes => (opcode < 128 ? [0xfd, opcode] : [0xfd, (opcode & 127) | 128, 1]);
export const load = (offset: number): Bytes => [...vector(0x00), 3, ...integer(offset)];
export const loadSplat = (offset: number): Bytes => [...vector(0x0a), 3, ...integer(offset)];
export const store = (offset: number): Bytes => [...vector(0x0b), 3, ...integer(offset)];
export const ONES: Bytes = [0x44, 0, 0, 0, 0, 0, 0, 0xf0, 0x3f, ...vector(0x14)];

/** The instructions on two doubles at once. */
export const LANES = {
  equal: vector(0x47),
  unequal: vector(0x48),
  less: vector(0x49),
  lessOrEqual: vector(0x4b),
  and: vector(0x4e),
  select: vector(0x52),
  floor: vector(0x75),
  abs: vector(0xec),
  negate: vector(0xed),
  sqrt: vector(0xef),
  add: vector(0xf0),
  subtract: vector(0xf1),
  multiply: vector(0xf2),
  divide: vector(0xf3),
  min: vector(0xf4),
  max: vector(0xf5),
  atMost: vector(0xf6),
  atLeast: vector(0xf7),
} as const;

/** Runs `body` with `counter` going up from 0 in steps of `stride`, until it reaches `end`. Both are locals. */
export function loop(counter: number, stride: number, end: number, body: Bytes): Bytes {
  const advance = [get(counter), constant(stride), ADD_ADDRESS, set(counter)].flat();
  return [
    constant(0),
    set(counter),
    [0x03, 0x40],
    body,
    advance,
    get(counter),
    get(end),
    [0x49, 0x0d, 0, 0x0b],
  ].flat();
}

/** A module that imports `env.memory` and `env.helper`, and exports `run`. Both functions take four addresses. */
export function moduleOf(addresses: number, vectors: number, code: Bytes): Uint8Array<ArrayBuffer> {
  const imports = [[2], name('env'), name('memory'), [2, 0, 0], name('env'), name('helper'), [0, 0]].flat();
  const body = [[2], integer(addresses), [I32], integer(vectors), [V128], code, [0x0b]].flat();
  const sections = {
    1: [1, 0x60, 4, I32, I32, I32, I32, 0],
    2: imports,
    3: [1, 0],
    7: [1, ...name('run'), 0, 1],
    10: [1].concat(sized(body)),
  };
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      ...Object.entries(sections).map(([id, bytes]) => [Number(id)].concat(sized(bytes))),
    ),
  );
}
