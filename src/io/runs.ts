// Another solver's output, from a table, an .npy file or a Clawpack frame.
import { checkFields, checkNotNegative, checkOptional } from '../core/checks';
import type { Run } from '../core/reports';
import { brief } from '../core/text';
import { isClawpack, readFrame } from './clawpack';
import { chooseColumns, findColumn, indexColumns, type Role, readColumns } from './columns';
import type { NumericArray } from './contents';
import { headerTime } from './header-time';
import { isNpy, readNpy } from './npy';
import { findRepeat, joinRepeats } from './repeats';
import { checkTableOptions, inOrder, POSITION, STATE, type TableOptions, TIME } from './samples';
import { readTable, type Table } from './table';
import { decodeText, fileError } from './text';

const VALUE: Role = [...STATE, 'q', 'ubar', 'average', 'solution'];
const CENTRE: Role = [...POSITION, 'xc', 'centre', 'center'];
const LEFT: Role = ['left', 'xl', 'xleft', 'xlo', 'xlow', 'xmin', 'x left', 'x lo', 'x l', 'x min'];
const RIGHT: Role = ['right', 'xr', 'xright', 'xhi', 'xhigh', 'xmax', 'x right', 'x hi', 'x r', 'x max'];
const WIDTH: Role = ['dx', 'width'];
const WEIGHT: Role = ['weights', 'weight', 'w'];
/** The columns that one, two or three choices stand for. */
const FORMS: readonly (readonly Role[])[] = [[VALUE], [CENTRE, VALUE], [LEFT, RIGHT, VALUE]];
const FLAT = 'Only 1-D runs can be read: write one row of it.';

/** A file's digits leave neighbouring cells this far apart, relative to their width. */
const SEAM = 0.01;

/** A run, and whether its file lists it from right to left. */
export interface ListedRun extends Run {
  readonly descends?: boolean;
}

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

function runOf(name: string, columns: readonly Float64Array[]): Run {
  const u = columns[columns.length - 1];
  if (columns.length === 3) return { u, edges: joinCells(name, columns[0], columns[1]) };
  return columns.length === 2 ? { u, x: columns[0] } : { u };
}

/** The rows of the time nearest to the one wanted, in a table that has a column of times. */
function atTime(
  table: Table,
  { decimal }: TableOptions,
  wanted: number | undefined,
): [Table, number | undefined] {
  const column = findColumn(table, TIME);
  // Beside the places alone, T is the state.
  const isState = table.numeric.every((k) => k === column || k === findColumn(table, CENTRE));
  if (column === undefined || isState) return [table, undefined];
  const [times] = readColumns(table, [column], decimal);
  if (wanted === undefined && times.some((time) => time !== times[0]))
    throw fileError(table.name, 'it holds several times. Say which with --time.');
  const miss = (time: number): number => Math.abs(time - (wanted ?? time));
  const time = times.reduce((best, next) => (miss(next) < miss(best) ? next : best));
  const numeric = table.numeric.filter((k) => k !== column);
  return [{ ...table, numeric, rows: table.rows.filter((_, k) => times[k] === time) }, time];
}

function tableRun(whole: Table, options: TableOptions, wanted: number | undefined): ListedRun {
  const [table, time] = atTime(whole, options, wanted);
  const { name, numeric } = table;
  const given = options.columns;
  const [left, right, width] = [LEFT, RIGHT, WIDTH].map((role) =>
    given ? undefined : findColumn(table, role),
  );
  const taken = new Set([left, right, width, ...indexColumns(table)]);
  const spare = numeric.filter((k) => !taken.has(k));
  const rest = { ...table, numeric: spare };
  const hasEdges = left !== undefined && right !== undefined;
  if (!given && spare.length > 2 && findColumn(table, ['y']) !== undefined)
    throw fileError(name, `it has x and y, so it is 2-D. ${FLAT}`);
  if (!given && spare.length === 1 && spare[0] === findColumn(table, CENTRE))
    throw fileError(name, 'it has a column of places, but none of values.');
  const roles = FORMS[Math.min(given?.length ?? (hasEdges || spare.length < 2 ? 1 : 2), 3) - 1] ?? FORMS[0];
  const chosen = [...(hasEdges ? [left, right] : []), ...chooseColumns(rest, roles, given)];
  const read = readColumns(table, width === undefined ? chosen : [...chosen, width], options.decimal);
  if (chosen.length === 1) return { u: read[0], time };
  const isPoints = read.length === 2;
  if (isPoints) read[0] = joinRepeats(read[0]);
  // Two elements share an end, but none shares the first.
  const again = read[0].indexOf(read[0][0], 1);
  const repeat = again >= 0 ? again : findRepeat(read[0], isPoints ? 2 : 1);
  if (repeat >= 0)
    throw fileError(
      name,
      `x is ${read[0][repeat]} again, as in a 2-D run, or one printed with too few digits. ${FLAT}`,
      table.rows[repeat].line,
    );
  const descends = read[0][1] < read[0][0];
  const columns = inOrder(table, 'x', read);
  if (width === undefined || hasEdges)
    return { ...runOf(name, columns.slice(0, chosen.length)), time, descends };
  const [x, u, dx] = columns;
  const [lefts, rights] = [-0.5, 0.5].map((side) => x.map((centre, k) => centre + side * dx[k]));
  return { ...runOf(name, [lefts, rights, u]), time, descends };
}

/** A cut through the last exponent leaves a valid number, which is shorter than those above it. */
function checkLastNumber({ name, rows }: Table): void {
  const [last, ...above] = rows
    .slice(-9)
    .reverse()
    .map(({ cells }) => cells[cells.length - 1].replace(/^[+-]/, ''));
  if (
    above.length === 8 &&
    last.length < above[0].length &&
    above.every((cell) => cell.length === above[0].length && /\d[ed][+-]\d/i.test(cell))
  )
    throw fileError(name, 'the file is truncated inside its last number.', rows[rows.length - 1].line);
}

function plainArray(name: string, bytes: Uint8Array): NumericArray {
  const arrays = readNpy(name, bytes);
  if (arrays.length > 1) throw fileError(name, 'it has named fields. Save a plain array.');
  return arrays[0];
}

/** One row, or a few rows or columns of which the first holds x. */
function arrayRun(name: string, bytes: Uint8Array, given: TableOptions['columns']): Run {
  const { values, shape } = plainArray(name, bytes);
  const broken = values.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0) throw fileError(name, `entry ${broken} is ${values[broken]}. The run may have blown up.`);
  const [rows = 1, length = 1, ...more] = shape.filter((size) => size !== 1);
  const count = Math.min(rows, length);
  const vector = (k: number): Float64Array =>
    rows <= length ? values.slice(k * length, (k + 1) * length) : values.filter((_, j) => j % length === k);
  const rises = (x: Float64Array): boolean =>
    x[0] < x[1] && findRepeat(x, 2) < 0 && x.every((place, k) => !(place < x[k - 1]));
  const chosen =
    given?.map(Number) ?? (count === 1 ? [1] : count === 2 && rises(joinRepeats(vector(0))) ? [1, 2] : []);
  if (
    more.length > 0 ||
    chosen.length === 0 ||
    chosen.length > 3 ||
    !chosen.every((k) => Number.isInteger(k) && k >= 1 && k <= count)
  ) {
    throw fileError(
      name,
      `its shape is (${shape.join(', ')}), but a run is 1-D: values, or x and values. Save one row, or choose rows by number with --columns.`,
    );
  }
  return runOf(
    name,
    chosen.map((k) => vector(k - 1)),
  );
}

export function readListedRun(
  content: string | Uint8Array,
  options: TableOptions & { readonly time?: number },
): ListedRun {
  const fields = checkFields('options', options, ['columns', 'decimal', 'name', 'time']);
  const time = checkOptional(fields, 'time', checkNotNegative);
  const { name = 'The run', columns } = checkTableOptions({ ...fields, time: undefined } as TableOptions);
  if (isNpy(content)) return { name, ...arrayRun(name, content, columns) };
  const text = decodeText(name, content);
  if (isClawpack(text)) return { name, ...readFrame(name, text, columns && Number(columns.at(-1))) };
  const table = readTable(name, text);
  if (!/\s$/.test(text.slice(-1))) checkLastNumber(table);
  const run = tableRun(table, options, time);
  return { name, ...run, time: run.time ?? headerTime(text.split('\n', table.rows[0].line - 1), time) };
}

/**
 * Reads a solver's output, for `verify`: CSV or plain columns, `.npy`, or Clawpack's ASCII `fort.q`. `columns` picks u; x and u;
 * or the left edges, the right edges and u. `time` picks the rows of one time, from a table that has several.
 */
export function readRun(
  content: string | Uint8Array,
  options: TableOptions & { readonly time?: number } = {},
): Run {
  const { descends: _, ...run } = readListedRun(content, options);
  return run;
}

/** An `.npy` of one row, or a table's only column, or the one that is headed as weights. */
export function readWeights(
  content: Uint8Array,
  { name = 'The weights', decimal }: TableOptions,
): Float64Array {
  if (!isNpy(content)) {
    const table = readTable(name, content);
    if (table.numeric.length - indexColumns(table).length > 1 && findColumn(table, WEIGHT) === undefined)
      throw fileError(name, 'it has several columns. Head the one that holds the weights "weights".');
    return readColumns(table, chooseColumns(table, [WEIGHT], undefined), decimal)[0];
  }
  const { values, shape } = plainArray(name, content);
  if (shape.filter((size) => size !== 1).length > 1)
    throw fileError(name, `its shape is (${shape.join(', ')}), but weights are 1-D. Save them as one row.`);
  return values;
}
