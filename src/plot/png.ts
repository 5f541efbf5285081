// A palette image as a PNG data URL.

import { zlibSync } from 'fflate/browser';
import { crc32 } from '../io/checksums';

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: readonly number[]): number[] {
  const body = Array.from(type, (letter) => letter.charCodeAt(0)).concat(data);
  return word(data.length).concat(body, word(crc32(Uint8Array.from(body))));
}

/** `indexAt` counts rows from the top, and gives an index into up to 256 colours of red, green and blue. */
export function pngUrl(
  columns: number,
  rows: number,
  indexAt: (column: number, row: number) => number,
  palette: readonly (readonly number[])[],
): string {
  // Each row starts with its filter, which is 0 for none.
  const lines = new Uint8Array(rows * (columns + 1));
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      lines[row * (columns + 1) + column + 1] = indexAt(column, row);
  const bytes = [137, 80, 78, 71, 13, 10, 26, 10].concat(
    chunk('IHDR', [...word(columns), ...word(rows), 8, 3, 0, 0, 0]),
    chunk('PLTE', palette.flat()),
    chunk('IDAT', Array.from(zlibSync(lines))),
    chunk('IEND', []),
  );
  return `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))}`;
}
