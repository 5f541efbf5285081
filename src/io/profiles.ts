// u along x at one time: the data of a problem, or another solver's output.
import { brief } from '../core/text';
import { columnsFor, doubt, findColumn, headerOf, isIndex } from './tables/choose';
import { headerTime } from './tables/header-time';
import { inOrder, readNumbers, refuseTotals, runsOneWay } from './tables/numbers';
import { type Content, openTable } from './tables/open';
import type { RunOptions } from './tables/options';
import { type Reading, readingOf } from './tables/reading';
import {
  COORDINATES,
  FRAME_TIMES,
  LEFT,
  POSITION,
  RIGHT,
  type Role,
  signOf,
  WHOLE_NAME,
  WIDTHS,
  wholeName,
} from './tables/roles';
import { type Column, lengthOf, rowError, type Table, withRows } from './tables/table';
import type { Purpose } from './tables/text-table';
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
export interface Use {
  readonly value: Role;
  readonly pickTime: Required<Purpose>['pickTime'];
  /** Whether a column with a name such as t holds the rows' times, and not their places or their states. */
  isTime(table: Table, column: Column): boolean;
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

const isConstant = ({ cells }: Column): boolean => cells.every((cell: unknown) => cell === cells[0]);

const without = (table: Table, left: readonly Column[]): Column[] =>
  table.columns.filter((column) => !left.includes(column));

/** The rows of one time, where the table has a column of times or is made of blocks. */
function rowsAtTime(table: Table, use: Use, { decimal }: RunOptions): [Table, timeColumn?: number] {
  const found = findColumn(table, FRAME_TIMES);
  const column = found && use.isTime(table, found) ? found : undefined;
  const times = column ? readNumbers(table, [column], decimal)[0] : table.blockTimes;
  if (times === undefined) return [table];
  const time = times[use.pickTime(table.name, times)];
  const others = new Set(times).size - 1;
  const unread = [
    ...(table.unread ?? []),
    ...(others > 0 ? [`${others} other time${others > 1 ? 's' : ''}`] : []),
  ];
  return [
    { ...(others > 0 ? withRows(table, (row) => times[row] === time) : table), time, unread },
    column?.number,
  ];
}

/** Where columns are headed by their times, as `t=0.5` and `t=1`: those that are not for the time wanted. */
function otherTimes(table: Table, use: Use, wanted: number | undefined): Column[] {
  const timed = table.columns.filter(({ names }) => headerTime(names, wanted) !== undefined);
  const times = Float64Array.from(timed, ({ names }) => headerTime(names, wanted) as number);
  const time = timed.length > 1 ? times[use.pickTime(table.name, times)] : times[0];
  return timed.filter((_, k) => times[k] !== time);
}

/** A line sampled from a 3-D field has coordinates that do not change along it. */
function fixedCoordinates({ columns }: Table): Column[] {
  const coordinates = columns.filter((column) => COORDINATES.includes(wholeName(headerOf(column))));
  const hasValues = columns.some(
    (column) => column.kind === 'number' && !coordinates.includes(column) && !isIndex(column),
  );
  const fixed = coordinates.filter(isConstant);
  return hasValues && fixed.length < coordinates.length ? fixed : [];
}

/** The columns of u; of x and u; or of the left edges, the right edges and u. */
function chooseForm(
  table: Table,
  use: Use,
  options: RunOptions,
  timeColumn?: number,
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
  const aside = [
    ...(left && right ? [left, right] : []),
    ...(width && table.columns.length > 2 ? [width] : []),
    ...otherTimes(table, use, options.time),
    ...fixedCoordinates(table),
  ];
  const candidates = use.sift(
    table,
    without(table, aside).filter(({ number }) => number !== timeColumn),
  );
  const count = candidates.filter(({ kind }) => kind === 'number' || kind === 'clock').length;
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
    use.prefersCells && count > 1 && aside.includes(width as Column) ? width : undefined,
  ];
}

export function readProfile(content: Content, use: Use, options: RunOptions): Reading<Profile> {
  const purpose = { roles: [POSITION, use.value], pickTime: use.pickTime, time: options.time };
  const [framed, timeColumn] = rowsAtTime(openTable(content, purpose, options), use, options);
  const [roles, chosen, width] = chooseForm(framed, use, options, timeColumn);
  const time = headerTime(chosen[chosen.length - 1].names, options.time) ?? framed.time;
  const table = {
    ...framed,
    time,
    columns: framed.columns.filter(
      ({ number }) => number !== timeColumn || chosen.some((column) => column.number === number),
    ),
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
