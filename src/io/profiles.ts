// u along x at one time: the data of a problem, or another solver's output.

import { brief } from '../core/text';
import { columnTime, type Frame, type Framing, frameOf } from './frames';
import { columnsFor, doubt, findColumn, headerOf, holdsValues, isHeaded } from './tables/choose';
import { inOrder, readNumbers, refuseTotals, runsOneWay } from './tables/numbers';
import { type Content, openTable } from './tables/open';
import type { RunOptions } from './tables/options';
import { type Reading, readingOf } from './tables/reading';
import { COORDINATES, LEFT, POSITION, RIGHT, type Role, signOf, WHOLE_NAME, WIDTHS } from './tables/roles';
import { type Column, isConstant, lengthOf, rowError, type Table } from './tables/table';
import { fileError } from './text';

export interface Profile {
  readonly u: Float64Array;
  readonly x?: Float64Array;
  readonly edges?: Float64Array;
  readonly time?: number;
  /** Whether its file lists it from right to left. */
  readonly descends?: boolean;
}

/** How one use of a profile differs from another. */
export interface Use extends Framing {
  readonly value: Role;
  /** Whether cells are wanted where the file gives both them and points. */
  readonly prefersCells: boolean;
  /** The columns that may hold places or values, of those that have no other meaning. */
  sift(table: Table, columns: readonly Column[]): readonly Column[];
  checkedPlaces(table: Table, x: Float64Array, arePoints: boolean): Float64Array;
}

/** A file's digits leave neighbouring cells this far apart, relative to their width. */
const SEAM = 0.01;

function joinCells(name: string, lefts: Float64Array, rights: Float64Array): Float64Array {
  const gap = lefts.findIndex((left, k) => Math.abs(left - rights[k - 1]) > SEAM * (rights[k] - left));
  if (gap >= 0)
    throw fileError(
      name,
      `a cell ends at ${brief(rights[gap - 1])}, but the next starts at ${brief(lefts[gap])}. Cells must touch.`,
    );
  const edges = new Float64Array(lefts.length + 1);
  edges.set(lefts);
  edges[lefts.length] = rights[lefts.length - 1];
  return edges;
}

/** A line sampled from a 3-D field has coordinates that do not change along it. They go, and the one that does is x. */
function alongLine(columns: readonly Column[]): readonly Column[] {
  const coordinates = columns.filter((column) => isHeaded(column, COORDINATES));
  const hasValues = columns.some((column) => holdsValues(column) && !coordinates.includes(column));
  const varying = coordinates.filter((column) => !isConstant(column));
  if (!hasValues || varying.length === 0 || varying.length === coordinates.length) return columns;
  return columns.flatMap((column) => {
    if (!varying.includes(column)) return coordinates.includes(column) ? [] : [column];
    return varying.length > 1 ? [column] : [{ ...column, names: ['x', ...column.names] }];
  });
}

/** The columns of u; of x and u; or of the left edges, the right edges and u. */
function chooseForm(
  { table, timeColumn, otherTimes }: Frame,
  use: Use,
  options: RunOptions,
): [readonly Role[], Column[], width?: Column] {
  const forms = [[use.value], [POSITION, use.value], [LEFT, RIGHT, use.value]];
  const given = table.edges ? options.columns?.slice(-1) : options.columns;
  if (given) {
    const roles = forms[Math.min(given.length, 3) - 1] ?? forms[0];
    return [roles, columnsFor(table, roles, given)];
  }
  const [left, right, width] = [LEFT.names, RIGHT.names, WIDTHS].map((names) => findColumn(table, names));
  const isPlace = (column: Column): boolean => signOf(headerOf(column), POSITION) >= WHOLE_NAME;
  const hasEdges = left && right && (use.prefersCells || !table.columns.some(isPlace));
  const aside = new Set([
    ...(left && right ? [left, right] : []),
    ...(width && (use.prefersCells || table.columns.length > 2) ? [width] : []),
    ...otherTimes,
  ]);
  const candidates = use.sift(
    table,
    alongLine(table.columns.filter((column) => !aside.has(column) && column.number !== timeColumn)),
  );
  const count = candidates.filter(({ kind }) => kind === 'number').length;
  if (hasEdges || table.edges) {
    const [value] = columnsFor(
      table,
      forms[0],
      undefined,
      candidates.filter((column) => !isPlace(column)),
    );
    return hasEdges ? [forms[2], [left, right, value]] : [forms[0], [value]];
  }
  if (
    count === 1 &&
    candidates.some(
      (column) => column.kind === 'number' && isPlace(column) && column.number !== table.variable,
    )
  )
    throw fileError(table.name, 'it has a column of places, but none of values.');
  const roles = forms[Number(count > 1)];
  return [
    roles,
    columnsFor(table, roles, undefined, candidates),
    use.prefersCells && count > 1 && aside.has(width as Column) ? width : undefined,
  ];
}

export function readProfile(content: Content, use: Use, options: RunOptions): Reading<Profile> {
  const purpose = { roles: [POSITION, use.value], pickTime: use.pickTime, time: options.time };
  const frame = frameOf(openTable(content, purpose, options), use, options);
  const [roles, chosen, width] = chooseForm(frame, use, options);
  const time = columnTime(frame.table, chosen[chosen.length - 1], options.time) ?? frame.table.time;
  const table = {
    ...frame.table,
    time,
    columns: frame.table.columns.filter(({ number }) => number !== frame.timeColumn),
  };
  const columns = width ? [...chosen, width] : chosen;
  const account = (profile: Profile): Reading<Profile> =>
    readingOf({ ...profile, time }, table, [...roles, { key: 'dx' }].slice(0, columns.length), columns);
  const read = readNumbers(table, columns, options.decimal);
  refuseTotals(table, read);
  if (read.length === 1) return account({ u: read[0], edges: table.edges });

  const arePoints = read.length === 2;
  const [first, last] = [read[0][0], read[0][lengthOf(table) - 1]];
  // With no names, only their order tells places from a second row of values.
  if (table.shape && !options.columns && !runsOneWay(chosen[0], true))
    throw doubt(table, table.columns, 'x and u');
  if (lengthOf(table) > 2 && first === last && read[0].every((x) => x === first))
    throw rowError(table, 1, `x is ${first} in every row. Choose other columns with --columns.`);
  read[0] = use.checkedPlaces(table, read[0], arePoints);
  const descends = last < first;
  const [x, second, third] = inOrder(table, 'x', read);
  if (arePoints) return account({ x, u: second, descends });
  if (!width) return account({ edges: joinCells(table.name, x, second), u: third, descends });
  const [lefts, rights] = [-0.5, 0.5].map((side) => x.map((centre, k) => centre + side * third[k]));
  return account({ edges: joinCells(table.name, lefts, rights), u: second, descends });
}
