// The checksums of zip, PNG and zlib.

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** RFC 1952, section 8. fflate checks no sums, and exports none. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** RFC 1950, section 8.2. */
export function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let k = 0; k < bytes.length; low %= 65_521, high %= 65_521) {
    // So many bytes keep both sums within 31 bits.
    for (const end = Math.min(k + 2048, bytes.length); k < end; k++) {
      low += bytes[k];
      high += low;
    }
  }
  return high * 65_536 + low;
}
