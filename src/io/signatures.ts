// Tells formats by their first bytes, and says how to convert those that are not read.

import { ShockfrontError } from '../core/errors';
import { lettered } from '../core/text';
import { latin1, viewOf } from './binary';

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(latin1(bytes.subarray(0, 4)));
}

/** Versions 5 to 7, which share one layout. A file cut within its header shows by its opening words. */
export function isMat5(bytes: Uint8Array): boolean {
  return bytes.length < 128
    ? latin1(bytes).startsWith('MATLAB 5.0 MAT-file')
    : ['\0\x01IM', '\x01\0MI'].includes(latin1(bytes.subarray(124, 128)));
}

/** Version 4 has no signature: a matrix opens with a type of four decimal digits, three sizes and a name. */
export function mat4Order(bytes: Uint8Array): 'little' | 'big' | undefined {
  if (bytes.length < 22) return undefined;
  const view = viewOf(bytes);
  return (['little', 'big'] as const).find((order) => {
    const [type, , , imaginary, length] = [0, 4, 8, 12, 16].map((at) =>
      view.getUint32(at, order === 'little'),
    );
    return (
      (order === 'little' ? /^[1-5]?[0-2]$/ : /^10[0-5][0-2]$/).test(String(type)) &&
      imaginary <= 1 &&
      length <= 256 &&
      /^[ -~]+\0+$/.test(latin1(bytes.subarray(20, 20 + length)))
    );
  });
}

/** Whether `openArchive` is the one to read it. */
export function isArchive(bytes: Uint8Array): boolean {
  return isZip(bytes) || isMat5(bytes) || mat4Order(bytes) !== undefined;
}

/** A file's name for a line that will be pasted into a shell, where only plain names are safe. */
export function pathIn(name: string): string {
  return lettered(/^[A-Za-z\d_./][A-Za-z\d_./:+-]*$/u, name).test(name) ? name : 'FILE';
}

export function python(code: string): string {
  return `python -c "${code}"`;
}

/** What a file is, and the advice for one at a given path. */
export type Foreign = readonly [what: string, advice: (path: string) => string];

export function foreignError(name: string, [what, advice]: Foreign): ShockfrontError {
  return new ShockfrontError(
    'invalid-file',
    `${name}: this is ${what}, which is not read. ${advice(pathIn(name))}`,
  );
}

const by =
  (line: (path: string) => string) =>
  (path: string): string =>
    `Convert it: ${line(path)}`;
const byPandas = (reader: string): Foreign[1] =>
  by((f) => python(`import pandas; pandas.read_${reader}('${f}').to_csv('${f}.csv', index=False)`));
const unpack = (tool: string): Foreign => [
  `a file compressed by ${tool}`,
  (f) => `Unpack it: ${tool} -dc ${f} > ${f}.out`,
];
const AS_NUMBERS = (): string => 'Save the numbers behind it as CSV.';

export const AS_WORKBOOK = by((f) => `soffice --headless --convert-to xlsx --outdir converted ${f}`);
export const PYTORCH: Foreign = [
  'a PyTorch file',
  by((f) =>
    python(
      `import numpy, torch; d = torch.load('${f}', 'cpu'); numpy.savez('${f}.npz', **{k: torch.as_tensor(v).detach() for k, v in (d if isinstance(d, dict) else {'u': d}).items()})`,
    ),
  ),
];
const HDF5: Foreign = [
  'an HDF5 file',
  by((f) =>
    python(
      `import h5py, numpy; d = {}; h5py.File('${f}').visititems(lambda k, v: d.update({k: v[()]} if hasattr(v, 'shape') else {})); numpy.savez('${f}.npz', **d)`,
    ),
  ),
];
const NETCDF: Foreign = [
  'a NetCDF file',
  by((f) =>
    python(
      `import numpy, xarray; numpy.savez('${f}.npz', **xarray.open_dataset('${f}', decode_times=False).variables)`,
    ),
  ),
];
const MAT_73: Foreign = [
  'a MAT-file of version 7.3',
  (f) => `Convert it in MATLAB: s = load('${f}'); save('${f}-v7.mat', '-struct', 's', '-v7')`,
];
const OCTAVE: Foreign = [
  "a file in Octave's own format",
  (f) => `Convert it in Octave: s = load('${f}'); save('-v7', '${f}-v7.mat', '-struct', 's')`,
];
const VTK: Foreign = [
  'a VTK file',
  by((f) =>
    python(
      `import numpy, pyvista; m = pyvista.read('${f}'); m = m if m.point_data else m.cell_centers(); numpy.savez('${f}.npz', x=m.points[:, 0], **m.point_data)`,
    ),
  ),
];

/** Each opening is long or odd enough that no table starts so: "PAR1" alone may head a column. */
const FOREIGN: readonly (readonly [openings: readonly string[], Foreign])[] = [
  [
    ['HDF5-based Julia Data Format', 'Julia data file (HDF5)'],
    ['a JLD2 file', by((f) => `julia -e 'using JLD2, NPZ; npzwrite("${f}.npz", load("${f}"))'`)],
  ],
  [['Octave-1-L', 'Octave-1-B'], OCTAVE],
  [['CDF\x01', 'CDF\x02', 'CDF\x05'], NETCDF],
  [['\x0e\x03\x13\x01'], ['an HDF4 file', (f) => `Convert it to HDF5 first: h4toh5 ${f}`]],
  [['\xd0\xcf\x11\xe0'], ['an old .xls workbook, or an Office file with a password', AS_WORKBOOK]],
  [['PAR1\x15'], ['a Parquet file', byPandas('parquet')]],
  [
    ['ARROW1\0', 'FEA1\0'],
    ['an Arrow or Feather file', byPandas('feather')],
  ],
  [['\x80\x02\x8a\x0al\xfc\x9cF'], PYTORCH],
  [
    ['\x80\x02', '\x80\x03', '\x80\x04', '\x80\x05'],
    [
      'a Python pickle',
      (f) =>
        `If you trust it, convert it: ${python(`import numpy, pandas; d = pandas.read_pickle('${f}'); numpy.savez('${f}.npz', **(d if hasattr(d, 'columns') or isinstance(d, dict) else {'u': d}))`)}`,
    ],
  ],
  [
    ['SQLite format 3\0'],
    ['an SQLite database', by((f) => `sqlite3 -header -csv ${f} "select * from TABLE_NAME" > ${f}.csv`)],
  ],
  [['\x1f\x8b'], unpack('gzip')],
  [[...'123456789'].map((level) => `BZh${level}1AY&SY`), unpack('bzip2')],
  [['\xfd7zXZ\0'], unpack('xz')],
  [['\x28\xb5\x2f\xfd'], unpack('zstd')],
  [['\x04\x22\x4d\x18'], unpack('lz4')],
  [
    ['7z\xbc\xaf\x27\x1c', 'Rar!\x1a\x07'],
    ['a 7-Zip or RAR archive', (f) => `Unpack it: 7z x ${f}`],
  ],
  [['# vtk DataFile'], VTK],
  [
    ['\x89PNG', '\xff\xd8\xff', 'GIF87a', 'GIF89a', 'II*\0\x08\0', 'MM\0*\0\0'],
    ['an image', AS_NUMBERS],
  ],
  [['%PDF-'], ['a PDF document', (f) => `Take its text, and keep only the table: pdftotext -layout ${f}`]],
];

function foreignOf(name: string, bytes: Uint8Array): Foreign | undefined {
  const head = latin1(bytes.subarray(0, 4096));
  const known = FOREIGN.find(([openings]) => openings.some((opening) => head.startsWith(opening)));
  if (known) return known[1];
  if (head.startsWith('\0\x02IM', 124) || head.startsWith('\x02\0MI', 124)) return MAT_73;
  // HDF5 may follow a block of the user's own. NetCDF 4 is HDF5 with a mark that may lie anywhere.
  if ([0, 512, 1024, 2048].some((at) => head.startsWith('\x89HDF\r\n', at)))
    return head.includes('_NCProperties') || /\.nc4?$/i.test(name) ? NETCDF : HDF5;
  if (head.startsWith('ustar', 257) && head.includes('\0'))
    return ['a tar archive', (f) => `Unpack it: tar xf ${f}`];
  if (/^\s*<(?:\?xml[^>]*>\s*<)?VTKFile/.test(head)) return VTK;
  if (/^\s*<(?:\?xml[\s\S]*<)?svg\b/.test(head)) return ['an image', AS_NUMBERS];
  // One variable in Octave's text is a table under comments, but several would run together.
  if (
    head.startsWith('# Created by Octave') &&
    /\n# name: [\s\S]*\n# name: /.test(new TextDecoder().decode(bytes))
  )
    return OCTAVE;
  return undefined;
}

/** Throws for a known format that is not read. Text, `.npy` files and archives pass. */
export function refuseForeign(name: string, bytes: Uint8Array): void {
  if (isArchive(bytes) || latin1(bytes.subarray(0, 6)) === '\x93NUMPY') return;
  const foreign = foreignOf(name, bytes);
  if (foreign) throw foreignError(name, foreign);
}

/** Throws for a binary file of no known format, which shows once it is decoded as text. */
export function refuseBinary(name: string, text: string): void {
  if (text.includes('\0'))
    throw new ShockfrontError(
      'invalid-file',
      `${name}: this is not a text file. Save it as CSV or plain text.`,
    );
}
