// Gives a table's columns their roles.
import type { ShockfrontError } from '../../core/errors';
import { describe, suggest } from '../../core/text';
import { fileError } from '../text';
import { runsOneWay } from './numbers';
import {
  FIRST_WORD,
  INDICES,
  isUnlike,
  LATER_WORD,
  NO_SIGN,
  OWN_NAME,
  type Role,
  signOf,
  WHOLE_NAME,
  wholeName,
} from './roles';
import { type Column, labelOf, listed, type Table } from './table';

/** The column that `--columns` names. */
export function namedColumn({ name, columns, part }: Table, given: string | number): Column {
  const named = (isMatch: (header: string) => boolean): Column[] =>
    columns.filter(({ names, aliases = [] }) => [...names, ...aliases].some(isMatch));
  if (typeof given === 'number' || /^\d+$/.test(given)) {
    // A date and its time of day are one column, under the date's number.
    const column = columns.findLast(({ number }) => number <= Number(given));
    const last = columns[columns.length - 1].number;
    if (column && Number.isInteger(Number(given)) && Number(given) <= last) return column;
    throw fileError(name, `there is no ${part} ${given}. Its ${part}s are numbered from 1 to ${last}.`);
  }
  const exact = named((header) => header === given);
  const matches = exact.length > 0 ? exact : named((header) => wholeName(header) === wholeName(given));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw fileError(name, `several ${part}s are called ${describe(given)}. Choose by number.`);
  const known = columns.flatMap(({ names }) => names.at(-1) || []);
  const remedy =
    known.length > 0 ? suggest(given, known.slice(0, 40)) : 'It has no header, so choose by number.';
  throw fileError(name, `there is no ${part} ${describe(given)}. ${remedy}`);
}

/** The table with the header first that best names the roles: others are units, or titles that happen to be as wide. */
export function withHeader(table: Table, roles: readonly Role[]): Table {
  const { columns, part } = table;
  if (part === 'array') return table;
  const signs = columns[0].names.map((_, row) =>
    columns.reduce(
      (best, { names }) => Math.max(best, ...roles.map((role) => signOf(names[row], role))),
      NO_SIGN,
    ),
  );
  const whole = signs.findIndex((sign) => sign >= WHOLE_NAME);
  // Only a row of units may stand between the body and a header that is less sure.
  const hasUnits = columns.every(({ names: [name = ''] }) => /^.{0,3}$|[/([]/.test(name));
  const row = whole >= 0 ? whole : signs.slice(0, hasUnits ? 2 : 1).findIndex((sign) => sign > NO_SIGN);
  if (row < 0) return table;
  // The last name is the one that messages give.
  const renamed = columns.map(({ names, ...rest }) => ({
    ...rest,
    names: [names[row], ...names, names[row]],
  }));
  return { ...table, columns: renamed };
}

export const headerOf = ({ names }: Column): string => names[0] ?? '';

/** The first column whose whole name is one of these. */
export function findColumn({ columns }: Table, known: readonly string[]): Column | undefined {
  return columns.find(
    ({ kind, names }) => kind === 'number' && names.some((name) => known.includes(wholeName(name))),
  );
}

/** Whether a column only numbers the rows. */
export function isIndex({ names }: Column): boolean {
  return names.length > 0 && names.every((name) => INDICES.includes(wholeName(name)));
}

/** Whether it holds numbers, other than those of the rows. */
export const holdsValues = (column: Column): boolean => column.kind === 'number' && !isIndex(column);

/** Whether its header, as a whole, is one of these names. */
export const isHeaded = (column: Column, names: readonly string[]): boolean =>
  names.includes(wholeName(headerOf(column)));

export function doubt(table: Table, candidates: readonly Column[], wanted: string): ShockfrontError {
  const { name, part, shape } = table;
  const names = listed(
    candidates.map(({ names, number }) => names.at(-1) || String(number)),
    12,
  );
  const opening = shape ? `its shape is (${shape.join(', ')}), and ` : '';
  const flags = part === 'array' ? '--columns or --variable' : '--columns';
  return fileError(
    name,
    `${opening}it is not clear which of its ${part}s (${names}) to read as ${wanted}. Choose with ${flags}, by name or number.`,
  );
}

/** The columns that could have a role by their headers. There must be just one. */
function claimants(candidates: readonly Column[], roles: readonly Role[], role: Role): Column[] {
  const signs = candidates.map((column) => {
    const header = headerOf(column);
    const sign = signOf(header, role);
    // Words under a header such as "Location" are labels.
    if ((column.kind === 'text' || column.kind === 'clock') && sign < OWN_NAME) return NO_SIGN;
    return roles.some((other) => other !== role && signOf(header, other) >= sign) ? NO_SIGN : sign;
  });
  const best = signs.reduce((most, sign) => Math.max(most, sign), NO_SIGN);
  const least = best === OWN_NAME ? OWN_NAME : best === WHOLE_NAME ? FIRST_WORD : LATER_WORD;
  return candidates.filter((_, k) => signs[k] >= least);
}

/**
 * One of the `candidates` for each role. A role goes to the one column that is headed for it. The rest are taken in order,
 * if they are just enough and no header speaks against it.
 */
function chooseColumns(table: Table, roles: readonly Role[], candidates: readonly Column[]): Column[] {
  const wanted = roles.map(({ key }) => key).join(' and ');
  const usable = candidates.filter(({ kind }) => kind === 'number');
  const variable = candidates.find(({ number }) => number === table.variable);
  const others = candidates.filter((column) => column !== variable);
  const claims = roles.map((role, k) =>
    variable && k === roles.length - 1 ? [variable] : claimants(others, roles, role),
  );
  const known = claims.map((columns) => (columns.length === 1 ? columns[0] : undefined));
  const open = roles.filter((_, k) => known[k] === undefined);
  if (open.length === 0) return known as Column[];

  let spare = usable.filter((column) => !known.includes(column));
  if (spare.length > open.length) spare = spare.filter((column) => !isIndex(column));
  if (spare.length < open.length) {
    const held = table.shape ? `its shape is (${table.shape.join(', ')})` : `has ${usable.length}`;
    throw fileError(table.name, `it needs a ${table.part} of numbers for each of ${wanted}, but ${held}.`);
  }
  if (spare.length > open.length) throw doubt(table, usable, wanted);
  for (const [k, role] of open.entries()) {
    const header = headerOf(spare[k]);
    // A second column of values is no column of places.
    const isValue =
      role === roles[0] &&
      open.length === 1 &&
      signOf(header, roles[roles.length - 1]) > signOf(header, role);
    if (isUnlike(header, role) || isValue)
      throw fileError(
        table.name,
        `${labelOf(table, spare[k])} would be read as ${role.key}, but its name says otherwise. If that is right, say so with --columns.`,
      );
  }
  const chosen = known.map((column) => column ?? (spare.shift() as Column));
  // One word, which may be a title's, does not overrule an order that the values bear out.
  const isSure = known.some(
    (column, k) => column && (column === variable || signOf(headerOf(column), roles[k]) >= WHOLE_NAME),
  );
  const [first] = chosen.toSorted((p, q) => p.number - q.number);
  if (!isSure && first !== chosen[0] && runsOneWay(first)) throw doubt(table, usable, wanted);
  return chosen;
}

/** The columns that the user chose, or else those that `chooseColumns` finds. */
export function columnsFor(
  table: Table,
  roles: readonly Role[],
  given: readonly (string | number)[] | undefined,
  candidates: readonly Column[] = table.columns,
): Column[] {
  if (given === undefined) return chooseColumns(table, roles, candidates);
  if (given.length === roles.length) return given.map((column) => namedColumn(table, column));
  const wanted = roles.map(({ key }) => key).join(' and ');
  throw fileError(table.name, `--columns names ${given.length}, but it needs ${roles.length}: ${wanted}.`);
}
