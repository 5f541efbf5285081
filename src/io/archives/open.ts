// Opens .npz, .mat and .xlsx files. This folder alone needs fflate and saxen, so it can be loaded when such a file is met.
import { latin1 } from '../binary';
import type { Archive } from '../contents';
import { isNpy, npyContents } from '../npy';
import { parseNpyHeader } from '../npy-header';
import {
  AS_WORKBOOK,
  type Foreign,
  foreignError,
  isMat5,
  isZip,
  mat4Order,
  PYTORCH,
  refuseForeign,
} from '../signatures';
import { checkFileSize, fileError } from '../text';
import { Gathering } from './gathering';
import { readMat4, readMat5 } from './mat';
import { Workbook } from './xlsx';
import { type Members, openZip } from './zip';

function readNpz(into: Gathering, members: Members): void {
  for (const [path, read] of members) {
    const bytes = read();
    if (!isNpy(bytes)) {
      into.others.push({ name: path, kind: 'a file that is no array' });
      continue;
    }
    const key = path.replace(/\.npy$/, '');
    const named = <Item extends { readonly name: string }>(item: Item): Item => ({
      ...item,
      name: item.name === '' ? key : `${key}.${item.name}`,
    });
    const header = parseNpyHeader(`${into.name} (${path})`, bytes);
    into.claim('variables or parts', header.fields.length - 1);
    const { arrays, others } = npyContents(header, bytes, (count) => into.claimNumbers(count));
    for (const array of arrays) into.arrays.push(named(array));
    for (const other of others) into.others.push(named(other));
  }
}

function foreignZip(members: Members, main: string | undefined): Foreign {
  const paths = [...members.keys()];
  if (main?.endsWith('workbook.bin')) return ['a binary .xlsb workbook', AS_WORKBOOK];
  if (main !== undefined)
    return ['an Office document other than a workbook', () => 'Copy its table into a workbook or a CSV.'];
  if (
    latin1(members.get('mimetype')?.().subarray(0, 100) ?? new Uint8Array(0)).includes(
      'opendocument.spreadsheet',
    )
  )
    return ['an OpenDocument .ods spreadsheet', AS_WORKBOOK];
  if (paths.some((path) => path.endsWith('/data.pkl'))) return PYTORCH;
  if (paths.some((path) => path.endsWith('.iwa')))
    return ['a document from Apple Numbers', () => 'Convert it with File > Export To > Excel.'];
  return ['a zip archive of other files', (path) => `Unpack it: unzip ${path}`];
}

function readZip(into: Gathering, bytes: Uint8Array): void {
  const members = openZip(into, bytes);
  const workbook = members.has('_rels/.rels') ? new Workbook(into, members) : undefined;
  const main = workbook?.path;
  if (main !== undefined && !/^(?:word|ppt|visio)\/|\.bin$/.test(main)) workbook?.read(main);
  else if (members.size === 0 || [...members.keys()].some((path) => path.endsWith('.npy')))
    readNpz(into, members);
  else throw foreignError(into.name, foreignZip(members, main));
}

/** All that an `.npz`, a `.mat` or an `.xlsx` holds. The format is told by the bytes, and `name` serves for messages. */
export function openArchive(name: string, bytes: Uint8Array): Archive {
  refuseForeign(name, bytes);
  checkFileSize(name, bytes.length);
  const into = new Gathering(name);
  if (isZip(bytes)) readZip(into, bytes);
  else if (isMat5(bytes)) readMat5(into, bytes);
  else if (mat4Order(bytes)) readMat4(into, bytes);
  else throw fileError(name, 'this is no .npz, .mat or .xlsx file, or its first bytes are damaged.');
  return { arrays: into.arrays, sheets: into.sheets, others: into.others };
}
