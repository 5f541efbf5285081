// What `--out` writes.
import { extname } from 'node:path';
import { centresOf, extent, uniformEdges } from '../core/arrays';
import type { Interval } from '../core/types';
import { csvHeader, csvRows } from '../io/csv';
import { npyHeader, npyValues } from '../io/npy';
import type { Solution } from '../solution/solution';
import { STANDARD_STREAM } from './files';
import { usageError } from './usage';

export type Format = 'csv' | 'json' | 'npy';

/** Places at which to report a solution. */
export interface OutputMesh {
  readonly x: Float64Array;
  /** Present where the values are cell averages. */
  readonly edges?: Float64Array;
}

/** The L1 error of exported lines, relative to the window's length and the range of states. */
const LINE_TOLERANCE = 1e-7;

export function formatOf(path: string): Format {
  const format = path === STANDARD_STREAM ? 'csv' : extname(path).slice(1).toLowerCase();
  if (format === 'csv' || format === 'json' || format === 'npy') return format;
  throw usageError(
    `--out is "${path}". Its name must end in .csv, .json or .npy, or be - for standard output.`,
  );
}

export function cellMesh(edges: Float64Array): OutputMesh {
  return { edges, x: centresOf(edges) };
}

export function uniformMesh(window: Interval, count: number, values: 'averages' | 'points'): OutputMesh {
  const mesh = cellMesh(uniformEdges(...window, count));
  return values === 'averages' ? mesh : { x: mesh.x };
}

export function valuesOn(solution: Solution, { x, edges }: OutputMesh): Float64Array {
  return edges ? solution.cellAverages(edges) : solution.sample(x);
}

function linesOf(solution: Solution, window: Interval): { x: Float64Array; u: Float64Array } {
  const [low, high] = extent(solution.polyline(undefined, window).u);
  return solution.polyline(LINE_TOLERANCE * (window[1] - window[0]) * (high - low) || undefined, window);
}

/** `solutions` gives one for each time, and may compute each only when it is asked for. */
export function* exportChunks(
  format: Format,
  times: readonly number[],
  solutions: Iterable<Solution>,
  window: Interval,
  mesh: OutputMesh | undefined,
): Generator<string | Uint8Array> {
  const isSeveral = times.length > 1;
  if (format === 'csv') {
    yield csvHeader(isSeveral ? ['t', 'x', 'u'] : ['x', 'u']);
    for (const solution of solutions) {
      const { x, u } = mesh ? { x: mesh.x, u: valuesOn(solution, mesh) } : linesOf(solution, window);
      yield* csvRows(isSeveral ? [x.map(() => solution.time), x, u] : [x, u]);
    }
  } else if (format === 'npy' && mesh) {
    yield npyHeader([times.length, mesh.x.length]);
    for (const solution of solutions) yield npyValues(valuesOn(solution, mesh));
  } else {
    const edges = mesh?.edges ? `"edges":[${mesh.edges.join(',')}],` : '';
    const [opening, closing] = mesh
      ? [`{"t":[${times.join(',')}],"x":[${mesh.x.join(',')}],${edges}"u":[`, ']}']
      : isSeveral
        ? ['[', ']']
        : ['', ''];
    let separator = opening;
    for (const solution of solutions) {
      yield separator +
        (mesh ? `[${valuesOn(solution, mesh).join(',')}]` : JSON.stringify(solution.toData()));
      separator = ',';
    }
    yield `${closing}\n`;
  }
}
