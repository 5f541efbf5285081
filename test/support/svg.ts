// Plots, read back from their SVG.
import { crc32, inflateSync } from 'node:zlib';
import { expect } from 'vitest';

/** For each panel, its lines as { color, isFilled, points }. */
export function panelsOf(svg) {
  return [...svg.matchAll(/viewBox="([^"]+)" data-window="([^"]+)" data-range="([^"]+)">(.*?)<\/svg>/gs)].map(
    (match) => {
      const [[left, top, width, height], [a, b], [low, high]] = match
        .slice(1, 4)
        .map((text) => text.split(' ').map(Number));
      return [...match[4].matchAll(/d="([^"]*)" fill="([^"]+)"[^>]*? stroke="([^"]+)"/g)].map(
        ([, d, fill, color]) => ({
          color,
          isFilled: fill !== 'none',
          points: [...d.matchAll(/[ML](\S+) ([^ML]+)/g)].map(([, x, y]) => [
            a + ((x - left - 1) / (width - 2)) * (b - a),
            high - ((y - top - 1) / (height - 2)) * (high - low),
          ]),
        }),
      );
    },
  );
}

/** The first image: its rows of indexes from the top, and its colours. Every checksum is tested. */
export function imageOf(svg) {
  const png = Buffer.from(/base64,([^"]+)/.exec(svg)[1], 'base64');
  const chunks = {};
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const body = png.subarray(at + 4, at + 8 + png.readUInt32BE(at));
    expect(png.readUInt32BE(at + 4 + body.length)).toBe(crc32(body));
    chunks[body.toString('latin1', 0, 4)] = body.subarray(4);
  }
  const split = (bytes, size) =>
    Array.from({ length: bytes.length / size }, (_, k) => [...bytes.subarray(k * size, (k + 1) * size)]);
  const lines = split(inflateSync(chunks.IDAT), chunks.IHDR.readUInt32BE(0) + 1);
  expect(lines.map(([filter]) => filter)).toEqual(Array(chunks.IHDR.readUInt32BE(4)).fill(0));
  return { rows: lines.map((line) => line.slice(1)), palette: split(chunks.PLTE, 3) };
}
