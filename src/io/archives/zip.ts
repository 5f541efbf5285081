// The members of a zip archive, by its central directory (PKWARE's APPNOTE, section 4.3).

import { latin1, viewOf } from '../binary';
import { crc32 } from '../checksums';
import { fileError } from '../text';
import { damaged, type Gathering } from './gathering';
import { inflate } from './inflate';

/** Each member's path, with a function that unpacks and checks it. */
export type Members = ReadonlyMap<string, () => Uint8Array>;

const [LOCAL, CENTRAL, END, END_64, LOCATOR_64] = [
  0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50, 0x07064b50,
];
const [STORED, DEFLATED] = [0, 8];
/** Stands for a size or an offset that the zip64 field gives. */
const WIDE = 0xffffffff;

interface Entry {
  readonly path: Uint8Array;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

class Zip {
  private readonly view: DataView;

  constructor(
    private readonly name: string,
    private readonly bytes: Uint8Array,
  ) {
    this.view = viewOf(bytes);
  }

  broken(): Error {
    return damaged(this.name, 'its zip directory does not match its contents');
  }

  private uint(at: number, size: 2 | 4 | 8): number {
    if (at < 0 || at + size > this.bytes.length) throw this.broken();
    if (size === 8) return Number(this.view.getBigUint64(at, true));
    return size === 4 ? this.view.getUint32(at, true) : this.view.getUint16(at, true);
  }

  /** Where the directory starts and ends. Its record is last, but for a comment of up to 64 KiB. */
  private directory(): [start: number, end: number] {
    const last = this.bytes.length - 22;
    for (let at = last; at >= Math.max(0, last - 0xffff); at--) {
      if (this.uint(at, 4) !== END) continue;
      const isWide = at >= 20 && this.uint(at - 20, 4) === LOCATOR_64;
      const end = isWide ? this.uint(at - 12, 8) : at;
      const size = isWide ? this.uint(end + 40, 8) : this.uint(end + 12, 4);
      const start = isWide ? this.uint(end + 48, 8) : this.uint(end + 16, 4);
      if (start + size !== end || (isWide && this.uint(end, 4) !== END_64)) throw this.broken();
      return [start, end];
    }
    throw damaged(this.name, 'the directory at the end of the zip is missing');
  }

  /** Where the values of the zip64 field start, among the extra fields from `at` to `end`. */
  private wideField(at: number, end: number): number {
    for (let field = at; field < end; field += 4 + this.uint(field + 2, 2))
      if (this.uint(field, 2) === 1) return field + 4;
    throw this.broken();
  }

  *entries(): Generator<Entry> {
    let [at, end] = this.directory();
    while (at < end) {
      if (this.uint(at, 4) !== CENTRAL) throw this.broken();
      const extra = at + 46 + this.uint(at + 28, 2);
      const comment = extra + this.uint(at + 30, 2);
      let wide = 0;
      const [size, packedSize, offset] = [24, 20, 42].map((place) => {
        const value = this.uint(at + place, 4);
        return value === WIDE ? this.uint(this.wideField(extra, comment) + 8 * wide++, 8) : value;
      });
      yield {
        path: this.bytes.subarray(at + 46, extra),
        isEncrypted: (this.uint(at + 8, 2) & 1) === 1,
        method: this.uint(at + 10, 2),
        crc: this.uint(at + 16, 4),
        size,
        packedSize,
        offset,
      };
      at = comment + this.uint(at + 32, 2);
    }
    if (at !== end) throw this.broken();
  }

  /** A member's data. No sum covers its path, so the two copies of that are compared. */
  packed({ path, offset, packedSize }: Entry): Uint8Array {
    const extra = offset + 30 + this.uint(offset + 26, 2);
    const start = extra + this.uint(offset + 28, 2);
    const isSame = latin1(this.bytes.subarray(offset + 30, extra)) === latin1(path);
    if (this.uint(offset, 4) !== LOCAL || !isSame || start + packedSize > this.bytes.length)
      throw this.broken();
    return this.bytes.subarray(start, start + packedSize);
  }
}

function unpack(name: string, path: string, entry: Entry, packed: Uint8Array): Uint8Array {
  if (entry.isEncrypted) throw fileError(name, 'it is protected by a password. Save it without one.');
  if (entry.method !== STORED && entry.method !== DEFLATED)
    throw fileError(
      name,
      `it is compressed by zip method ${entry.method}, and only deflate is read. Save it again.`,
    );
  const data = entry.method === STORED ? packed : inflate(name, packed, entry.size);
  if (data.length !== entry.size || crc32(data) !== entry.crc)
    throw damaged(name, `${path} fails its checksum`);
  return data;
}

/** Claims the stated sizes before anything is inflated. No member is let grow past its own. */
export function openZip(into: Gathering, bytes: Uint8Array): Members {
  const zip = new Zip(into.name, bytes);
  const members = new Map<string, () => Uint8Array>();
  const decoder = new TextDecoder();
  let packedSize = 0;
  for (const entry of zip.entries()) {
    into.claim('variables or parts', 1);
    into.claim('bytes once inflated', entry.size);
    const packed = zip.packed(entry);
    const path = decoder.decode(entry.path).replaceAll('\\', '/');
    // Members that overlap would be inflated many times over.
    packedSize += packed.length;
    if (packedSize > bytes.length) throw zip.broken();
    if (members.has(path)) throw fileError(into.name, `it holds ${path} twice. Save it again, with one.`);
    if (!path.endsWith('/')) members.set(path, () => unpack(into.name, path, entry, packed));
  }
  return members;
}
