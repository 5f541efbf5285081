// Files of given columns, in the binary formats that are read.
import { crc32, deflateRawSync, deflateSync } from 'node:zlib';
import { writeNpy } from 'shockfront/io';

export type Columns = Readonly<Record<string, ArrayLike<number>>>;

/** Little-endian words of 32 bits. */
function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [k, value] of values.entries()) bytes.writeUInt32LE(value, 4 * k);
  return bytes;
}

export function zipOf(
  members: Readonly<Record<string, string | Uint8Array>>,
  isCompressed: boolean = true,
): Buffer {
  const [bodies, entries]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(members)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = isCompressed ? deflateRawSync(data, { level: 1 }) : data;
    // The version needed and the flags; the method and the time; the date, which is 1 January 1980.
    const opening = Buffer.concat([words(20, isCompressed ? 8 : 0), Buffer.of(0x21, 0)]);
    const shared = Buffer.concat([opening, words(crc32(data), packed.length, data.length, name.length)]);
    const body = Buffer.concat([words(0x04034b50), shared, name, packed]);
    bodies.push(body);
    entries.push(
      Buffer.concat([words(0x02014b50), Buffer.of(20, 0), shared, Buffer.alloc(10), words(offset), name]),
    );
    offset += body.length;
  }
  const directory = Buffer.concat(entries);
  const end = words(0x06054b50, 0, 0x10001 * entries.length, directory.length, offset);
  return Buffer.concat([...bodies, directory, end, Buffer.alloc(2)]);
}

export function npzOf(columns: Columns, isCompressed: boolean = true): Buffer {
  const members = Object.entries(columns).map(([name, values]) => [`${name}.npy`, writeNpy(values)]);
  return zipOf(Object.fromEntries(members), isCompressed);
}

function matElement(type: number, ...parts: Uint8Array[]): Buffer {
  const data = Buffer.concat(parts);
  return Buffer.concat([words(type, data.length), data, Buffer.alloc(type === 15 ? 0 : -data.length & 7)]);
}

/** Column vectors of doubles, in version 7, or in version 6 if not compressed. */
export function matOf(columns: Columns, isCompressed: boolean = true): Buffer {
  const variables = Object.entries(columns).map(([name, values]) => {
    const matrix = matElement(
      14,
      matElement(6, words(6, 0)),
      matElement(5, words(values.length, 1)),
      matElement(1, Buffer.from(name)),
      matElement(9, new Uint8Array(Float64Array.from(values).buffer)),
    );
    return isCompressed ? matElement(15, deflateSync(matrix, { level: 1 })) : matrix;
  });
  return Buffer.concat([Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`), ...variables]);
}

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATED = `${SCHEMAS}/officeDocument/2006/relationships`;

/** The parts of a workbook whose one sheet has these `<row>` elements. */
export function workbookParts(rows: string): Record<string, string> {
  const main = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
  const link = (type: string, target: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="a" Type="${RELATED}/${type}" Target="${target}"/></Relationships>`;
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${override('workbook', 'sheet.main')}${override('sheet', 'worksheet')}</Types>`,
    '_rels/.rels': link('officeDocument', 'xl/workbook.xml'),
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${RELATED}"><sheets><sheet name="Sheet1" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': link('worksheet', 'sheet.xml'),
    'xl/sheet.xml': `<worksheet ${main}><sheetData>${rows}</sheetData></worksheet>`,
  };
}

/** One sheet of up to 26 columns, headed by their names. */
export function xlsxOf(columns: Columns): Buffer {
  const values = Object.values(columns);
  const row = (line: number, cells: string[]): string =>
    `<row r="${line}">${cells.map((cell, k) => `<c r="${String.fromCharCode(65 + k)}${line}"${cell}</c>`).join('')}</row>`;
  const header = row(
    1,
    Object.keys(columns).map((name) => ` t="inlineStr"><is><t>${name}</t></is>`),
  );
  const body = Array.from(values[0], (_, k) =>
    row(
      k + 2,
      values.map((column) => `><v>${column[k]}</v>`),
    ),
  );
  return zipOf(workbookParts(header + body.join('')));
}
