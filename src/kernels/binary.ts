import { BYTES, OPERANDS, TEXT, UNPACKER } from './binary.generated';

interface Unpacker {
  readonly memory: WebAssembly.Memory;
  unpack(end: number, operands: number): void;
}

/** The kernels' binary, from the text that assembly/embed.mjs made of it. */
export function unpackBinary(): Uint8Array<ArrayBuffer> {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(UNPACKER)));
  const { memory, unpack } = exports as unknown as Unpacker;
  const bytes = new Uint8Array(memory.buffer);
  const end = TEXT.length;
  // Worklets and Jest's jsdom have no TextEncoder.
  if (globalThis.TextEncoder) new TextEncoder().encodeInto(TEXT, bytes);
  else for (let at = 0; at < end; at++) bytes[at] = TEXT.charCodeAt(at);
  unpack(end, OPERANDS);
  return bytes.subarray(end, end + BYTES);
}
