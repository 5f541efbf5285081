// The one way in: any file that we read becomes a table here.
import { describe, suggest } from '../../core/text';
import type { Archive } from '../contents';
import { isNpy, readNpy } from '../npy';
import { decodeText, fileError } from '../text';
import { arrayTable } from './array-table';
import { withHeader } from './choose';
import { frameTable, isClawpack } from './clawpack';
import { hasNumbers } from './layout';
import type { TableOptions } from './options';
import { listed, type Table } from './table';
import { type Purpose, rowsTable, textTable } from './text-table';

/** A file's text or bytes. An archive comes opened, so that its decoders need only be loaded when one is met. */
export type Content = string | Uint8Array | { readonly archive: Archive };

function sheetTable(
  name: string,
  { sheets }: Archive,
  purpose: Purpose,
  { variable, columns }: TableOptions,
): Table {
  const names = sheets.map((sheet) => sheet.name);
  const filled = sheets.filter(({ rows }) => rows.some(hasNumbers));
  const fitting = variable === undefined ? filled : sheets.filter((sheet) => sheet.name === variable);
  if (variable !== undefined && fitting.length === 0)
    throw fileError(
      name,
      `it has no sheet called ${describe(variable)}. ${suggest(variable, names.slice(0, 40))}`,
    );
  if (fitting.length === 0) throw fileError(name, 'none of its sheets has rows of numbers.');
  if (fitting.length > 1)
    throw fileError(
      name,
      `several sheets hold numbers (${listed(fitting.map((sheet) => sheet.name))}). Choose one with --variable.`,
    );
  const [sheet] = fitting;
  const title = sheets.length > 1 ? `${name}, sheet ${describe(sheet.name)}` : name;
  return rowsTable(
    title,
    sheet.rows.filter(({ cells }) => cells.some(Boolean)),
    purpose,
    columns !== undefined,
  );
}

function archiveTable(name: string, archive: Archive, purpose: Purpose, options: TableOptions): Table {
  const { arrays, sheets, others } = archive;
  if (sheets.length > 0) return sheetTable(name, archive, purpose, options);
  const kinds = others.map((other) => `${describe(other.name)} (${other.kind})`);
  // An array that cannot be read must not leave its role to another.
  const meant = others.findIndex((other) =>
    options.variable === undefined
      ? purpose.roles.some(({ names }) => names.includes(other.name.toLowerCase()))
      : other.name === options.variable,
  );
  if (meant >= 0 && options.columns === undefined)
    throw fileError(
      name,
      `${kinds[meant]} is not an array of real numbers. Save it as one, or choose another with --variable.`,
    );
  if (arrays.length === 0)
    throw fileError(
      name,
      `it holds no array of real numbers${kinds.length > 0 ? `, only ${listed(kinds)}` : ''}.`,
    );
  const table = arrayTable(name, arrays, purpose, options);
  return { ...table, unread: [...(table.unread ?? []), ...kinds] };
}

function tableOf(name: string, content: Content, purpose: Purpose, options: TableOptions): Table {
  if (typeof content === 'object' && content !== null && 'archive' in content)
    return archiveTable(name, content.archive, purpose, options);
  if (isNpy(content)) return arrayTable(name, readNpy(name, content), purpose, options);
  const text = decodeText(name, content);
  if (options.variable !== undefined)
    throw fileError(
      name,
      '--variable names an array or a sheet, but this is a text file. Choose with --columns.',
    );
  return isClawpack(text)
    ? frameTable(name, text)
    : textTable(name, text, purpose, options.columns !== undefined);
}

export function openTable(content: Content, purpose: Purpose, options: TableOptions): Table {
  return withHeader(tableOf(options.name ?? 'The table', content, purpose, options), purpose.roles);
}
