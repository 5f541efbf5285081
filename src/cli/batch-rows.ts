// A batch with one job for each row of an array. An .npy file is read in blocks, so memory stays flat.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { checkNotNegative, checkSize } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { describe, grouped } from '../core/text';
import { prepare } from '../evolution/prepare';
import { checkBare } from '../io/bare';
import { isNpy, npyNumbers, readNpyHeader } from '../io/npy';
import { NPY_HEADER_BYTES, type NpyHeader } from '../io/npy-header';
import { fileError } from '../io/text';
import { parseTimes } from '../io/typed';
import { type JobRow, type JobSource, rowJob, type SharedJob } from './batch-lines';
import { withFile } from './files';
import { Inputs } from './inputs';
import { type MethodFlags, optionsFrom, type ProblemFlags, problemFrom, valuesFrom } from './problem-flags';
import { usageError } from './usage';

export interface RowFlags extends ProblemFlags, MethodFlags {
  readonly time?: string;
}

interface Rows {
  readonly shape: readonly number[];
  /** The values of `count` rows from the index `first`, row after row. */
  read(first: number, count: number): Float64Array;
}

/** The values read at once. A file in Fortran's order costs a read for each column of a block. */
const BLOCK = 1 << 19;

/** The bytes at each of these offsets, one run after another. */
function bytesAt(name: string, place: string, offsets: readonly number[], length: number): Uint8Array {
  return withFile('read', name, () => {
    const [bytes, file] = [new Uint8Array(offsets.length * length), openSync(place, 'r')];
    try {
      for (const [k, offset] of offsets.entries())
        if (readSync(file, bytes, k * length, length, offset) < length)
          throw fileError(name, 'it changed while it was read. Run the batch again.');
      return bytes;
    } finally {
      closeSync(file);
    }
  });
}

function npyRows(header: NpyHeader, place: string, size: number): Rows {
  const { name, shape, itemSize, dataOffset, fortranOrder } = header;
  const needed = shape.reduce((product, length) => product * length, itemSize);
  if (size - dataOffset !== needed)
    throw fileError(
      name,
      `the shape (${shape.join(', ')}) needs ${grouped(needed)} bytes, but ${grouped(size - dataOffset)} follow. Save it again.`,
    );
  const [rows, width] = shape;
  const read = (first: number, count: number): Float64Array => {
    if (!fortranOrder)
      return npyNumbers(
        header,
        bytesAt(name, place, [dataOffset + first * width * itemSize], count * width * itemSize),
      );
    const offsets = Array.from(
      { length: width },
      (_, column) => dataOffset + (column * rows + first) * itemSize,
    );
    const columns = npyNumbers(header, bytesAt(name, place, offsets, count * itemSize));
    return columns.map((_, k) => columns[(k % width) * count + Math.floor(k / width)]);
  };
  return { shape, read };
}

/** Any other file is read whole. */
async function rowsIn(name: string, place: string, inputs: Inputs): Promise<Rows> {
  const { size } = withFile('read', name, () => statSync(place));
  const start = bytesAt(name, place, [0], Math.min(size, NPY_HEADER_BYTES));
  if (isNpy(start)) return npyRows(readNpyHeader(name, start), place, size);
  const { shape, values } = await inputs.table(
    place,
    ({ matrixReading }) =>
      (content, options) =>
        matrixReading(content, { ...options, name }),
  );
  return { shape, read: (first, count) => values.subarray(first * shape[1], (first + count) * shape[1]) };
}

/** A fault in the flags would fail every row, so it is reported once. One that may lie in the data is left to its row. */
function checkShared(shared: SharedJob, rows: Iterable<JobRow>): void {
  for (const { u } of rows) {
    if (!u.every(Number.isFinite)) continue;
    const { problem, options } = rowJob(shared, u);
    try {
      prepare(problem, options);
    } catch (error) {
      if (!(error instanceof ShockfrontError) || error.code.startsWith('invalid-')) throw error;
    }
    return;
  }
}

/** `place` is where the array that the user calls `name` can be read, and `path` is that of a problem file. */
export async function rowFile(
  name: string,
  place: string,
  path: string | undefined,
  flags: RowFlags,
): Promise<JobSource> {
  if (flags.time === undefined) throw usageError('The time is missing. Add --time.');
  const times = parseTimes(flags.time).map((time) => checkNotNegative('--time', time));
  // No summary is printed, so what is not read is noted as it is with --json.
  const inputs = new Inputs({ ...flags, json: true });
  const { shape, read } = await rowsIn(name, place, inputs);
  const [count, width] = shape;
  if (shape.length !== 2 || count === 0 || width < 2)
    throw fileError(
      name,
      `its shape is (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), but a batch needs (jobs, N): a row of at least two values for each job.`,
    );
  checkSize(`The length of a row of ${describe(name)}`, width);
  const problem = await problemFrom(path, { ...flags, initialFile: undefined, initial: '0' }, inputs, true);
  inputs.close();
  const shared = {
    problem,
    values: checkBare(name, `rows of ${grouped(width)} values`, valuesFrom(flags), problem.domain),
    time: times.length > 1 ? times : times[0],
    options: optionsFrom(flags, times),
  };
  function* jobs(first: number, end: number): Generator<JobRow> {
    const step = Math.ceil(BLOCK / width);
    for (let start = first; start < end; start += step) {
      const block = read(start, Math.min(step, end - start));
      for (let k = 0; k * width < block.length; k++)
        yield { row: start + k + 1, u: block.slice(k * width, (k + 1) * width) };
    }
  }
  checkShared(shared, jobs(0, count));
  return { count, times: times.length, shared, jobs };
}
