// A palette image as a PNG data URL. Its blocks are stored and not compressed, since the platform's own deflate is asynchronous.

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: readonly number[]): number[] {
  const body = Array.from(type, (letter) => letter.charCodeAt(0)).concat(data);
  const crc = body.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), -1);
  return word(data.length).concat(body, word(~crc));
}

/** `rows` run from the top, and hold indexes into up to 256 colours of red, green and blue. */
export function pngUrl(
  rows: readonly (readonly number[])[],
  palette: readonly (readonly number[])[],
): string {
  let [low, high] = [1, 0];
  const blocks = rows.flatMap((row, k) => {
    const bytes = [0, ...row];
    for (const byte of bytes) {
      low = (low + byte) % 65_521;
      high = (high + low) % 65_521;
    }
    const length = [bytes.length & 255, bytes.length >> 8];
    return [Number(k === rows.length - 1), ...length, ...length.map((byte) => 255 - byte), ...bytes];
  });
  const bytes = [137, 80, 78, 71, 13, 10, 26, 10].concat(
    chunk('IHDR', [...word(rows[0].length), ...word(rows.length), 8, 3, 0, 0, 0]),
    chunk('PLTE', palette.flat()),
    chunk('IDAT', [0x78, 1].concat(blocks, word((high << 16) | low))),
    chunk('IEND', []),
  );
  return `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))}`;
}
