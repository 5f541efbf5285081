// Inflates in steps, so that data which outgrows its stated size is stopped at once.
import { Inflate } from 'fflate/browser';
import { damaged } from './gathering';

/** Deflate cannot shrink data by more than this. */
const BEST_RATIO = 1032;
/** Bytes of input. The first step is short for those who want only an opening, and none can give over 17 MB. */
const [FIRST_STEP, STEP] = [512, 16_384];
/** A stored block gives nothing until all its 64 KiB have come. Twice that with no output is not deflated data. */
const MOST_IDLE = 131_072;

function* piecesOf(name: string, packed: Uint8Array): Generator<Uint8Array> {
  let piece: Uint8Array = new Uint8Array(0);
  const stream = new Inflate((data) => {
    piece = data;
  });
  for (let at = 0, idle = 0, step = FIRST_STEP; at < packed.length; at += step, step = STEP) {
    try {
      stream.push(packed.subarray(at, at + step), at + step >= packed.length);
    } catch {
      throw damaged(name, 'its compressed data cannot be inflated');
    }
    idle = piece.length === 0 ? idle + step : 0;
    if (idle > MOST_IDLE) throw damaged(name, 'its compressed data ends early');
    yield piece;
  }
}

/** The first `size` bytes, with zeros for any that are lacking. */
export function inflateOpening(name: string, packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let length = 0;
  for (const piece of piecesOf(name, packed)) {
    bytes.set(piece.subarray(0, size - length), length);
    length += piece.length;
    if (length >= size) break;
  }
  return bytes;
}

/** All of the data, which may be no longer than `size`. */
export function inflate(name: string, packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(size, BEST_RATIO * packed.length));
  let length = 0;
  for (const piece of piecesOf(name, packed)) {
    if (length + piece.length > bytes.length) throw damaged(name, 'it inflates past the size that it states');
    bytes.set(piece, length);
    length += piece.length;
  }
  return bytes.subarray(0, length);
}
