// A mesh that is made a block at a time, so that each block stays in the cache and the whole is never held.
import { checkMemory } from '../core/memory';
import type { Job } from '../kernels/job';
import type { Column } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';

/** The columns of `size` cells from number `start` on, with `size` + 1 rows. They must not be changed, and last until the next call. */
export type Reader = (start: number, size: number) => readonly Column[];

/** Columns with a row for each node of a mesh. The first holds places, and the second states. */
export interface Rows {
  readonly cells: number;
  /** The reader lasts as long as the workspace's scope. */
  open(workspace: Workspace): Reader;
}

/** Takes a block of `size` cells, as a reader gives it. */
export type Visitor = (columns: readonly Column[], size: number) => void;

/** Gives all its blocks in turn. It opens no scope, so a visitor may allocate. */
export type Stream = (workspace: Workspace, visit: Visitor) => void;

/** A reader may be asked for this many rows more than CHUNK, by others that need a block's neighbours. */
const OVERLAP = 16;
/** Up to this many cells, keeping a mesh for a second pass costs under 100 MB, and is quicker than making it again. */
const HELD_CELLS = 2 ** 21;

/** Room for one block of a mesh, in each of `count` columns. */
export function blockColumns(count: number, cells: number, workspace: Workspace): Column[] {
  const columns: Column[] = [];
  while (columns.length < count) columns.push(workspace.allocate(Math.min(cells, CHUNK) + OVERLAP));
  return columns;
}

export function copyRows(from: Column, count: number, to: Column, at: number = 0): Column {
  to.view().set(from.view().subarray(0, count), at);
  return to;
}

export function rowsOf(columns: readonly Column[], cells: number): Rows {
  return {
    cells,
    open: () => (start) => (start === 0 ? columns : columns.map((column) => column.from(start))),
  };
}

/** One pass over all the cells. */
export function eachBlock(
  rows: Rows,
  workspace: Workspace,
  visit: (columns: readonly Column[], size: number, start: number) => void,
): void {
  workspace.scoped(() => {
    const read = rows.open(workspace);
    inChunks(rows.cells, (start, size) => visit(read(start, size), size, start));
  });
}

/** The whole of a mesh's first `count` columns, at most four, in the workspace. */
export function gather(rows: Rows, count: number, workspace: Workspace): Column[] {
  const whole = [0, 1, 2, 3].slice(0, count).map(() => workspace.allocate(rows.cells + 1));
  eachBlock(rows, workspace, (columns, size, start) => {
    for (let k = 0; k < count; k++) copyRows(columns[k], size + 1, whole[k], start);
  });
  return whole;
}

/** The same rows, for several passes. */
export function held(rows: Rows, count: number, workspace: Workspace): Rows {
  const { cells } = rows;
  if (cells > HELD_CELLS) return rows;
  return rowsOf(cells > CHUNK ? gather(rows, count, workspace) : rows.open(workspace)(0, cells), cells);
}

/** Visits the cells from `from` up to `to`, reading whole blocks that start at multiples of CHUNK. */
export function visitCells(read: Reader, cells: number, from: number, to: number, visit: Visitor): void {
  for (let first = from; first < to; ) {
    const start = first - (first % CHUNK);
    const end = Math.min(start + CHUNK, to);
    const columns = read(start, Math.min(CHUNK, cells - start));
    visit(first === start ? columns : columns.map((column) => column.from(first - start)), end - first);
    first = end;
  }
}

export function streamOf(rows: Rows): Stream {
  return (workspace, visit) => visitCells(rows.open(workspace), rows.cells, 0, rows.cells, visit);
}

/** A stream of about `cells` cells that lasts as long as the plan that is being made. */
export function lasting(stream: Stream, cells: number, { workspace, isKept }: Job): Stream {
  return isKept ? replay(record(stream, cells, workspace), cells) : stream;
}

/** The blocks' rows, end to end, and each block's size. */
type Recording = readonly [arrays: Float64Array[], sizes: number[]];

/** One large array is refused cleanly where memory is short. Many small ones would leave none for the engine itself. */
function record(stream: Stream, cells: number, workspace: Workspace): Recording {
  // Each block has a row more than its size, and a period's cut makes a few more blocks.
  const length = cells + Math.ceil(cells / CHUNK) + OVERLAP;
  const sizes: number[] = [];
  let arrays: Float64Array[] = [];
  let at = 0;
  workspace.scoped(() =>
    stream(workspace, (columns, size) => {
      if (at === 0) {
        checkMemory(8 * columns.length * length);
        arrays = columns.map(() => new Float64Array(length));
      }
      for (let k = 0; k < arrays.length; k++) arrays[k].set(columns[k].view().subarray(0, size + 1), at);
      at += size + 1;
      sizes.push(size);
    }),
  );
  return [arrays, sizes];
}

function replay([arrays, sizes]: Recording, cells: number): Stream {
  return (workspace, visit) => {
    const columns = blockColumns(arrays.length, cells, workspace);
    let at = 0;
    for (const size of sizes) {
      for (let k = 0; k < arrays.length; k++) columns[k].view().set(arrays[k].subarray(at, at + size + 1));
      at += size + 1;
      visit(columns, size);
    }
  };
}
