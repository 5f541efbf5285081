import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { unpackBinary } from '../../src/kernels/binary';

afterEach(() => vi.unstubAllGlobals());

test.each([TextEncoder, undefined])('the text unpacks to what the compiler wrote: %o', (encoder) => {
  vi.stubGlobal('TextEncoder', encoder);
  expect(readFileSync('build/kernels.wasm').equals(unpackBinary())).toBe(true);
});
