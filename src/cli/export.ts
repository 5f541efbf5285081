// What `--out` writes.
import { extname } from 'node:path';
import { centresOf, extent, uniformEdges, uniformNodes } from '../core/arrays';
import { checkChoice, checkInterval, invalid } from '../core/checks';
import type { Interval, ValueKind } from '../core/types';
import { csvHeader, csvRows } from '../io/csv';
import { type FloatType, npyHeader, npyValues } from '../io/npy';
import { parseCount } from '../io/typed';
import { readProblem } from '../problem/read-problem';
import type { Problem } from '../problem/types';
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

export interface MeshFlags {
  readonly cells?: string;
  readonly points?: string;
  readonly nodes?: string;
  readonly dtype?: string;
  readonly out?: string;
}

/** Equally spaced places, in a window that is not yet known. */
export interface Spacing {
  readonly count: number;
  readonly values: ValueKind;
}

export const NODES_HELP =
  'write the values at equal steps from the left end; the right end is one, unless the problem is periodic';
export const DTYPE_HELP = 'float64 (the default) or float32, for .npy';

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

export function spacingFrom({ cells, points, nodes }: MeshFlags): Spacing | undefined {
  if (cells !== undefined) return { count: parseCount('--cells', cells), values: 'averages' };
  if (points !== undefined) return { count: parseCount('--points', points), values: 'points' };
  if (nodes === undefined) return undefined;
  const count = parseCount('--nodes', nodes);
  if (count < 2) throw invalid('--nodes', 'at least 2', count);
  return { count, values: 'nodes' };
}

export function floatTypeFrom({ dtype, out = '' }: MeshFlags): FloatType {
  if (dtype !== undefined && !/\.npy$/i.test(out))
    throw usageError('--dtype is for .npy files. Add --out FILE.npy, or leave it out.');
  return checkChoice('--dtype', dtype ?? 'float64', ['float64', 'float32']);
}

export function uniformMesh(window: Interval, { count, values }: Spacing, isPeriodic: boolean): OutputMesh {
  if (values === 'nodes') return { x: uniformNodes(...window, count, isPeriodic) };
  const mesh = cellMesh(uniformEdges(...window, count));
  return values === 'averages' ? mesh : { x: mesh.x };
}

export function domainOf(problem: Problem): Interval {
  return problem.domain === undefined
    ? readProblem(problem, []).domain.interval
    : checkInterval('domain', problem.domain);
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
  type: FloatType,
): Generator<string | Uint8Array> {
  const isSeveral = times.length > 1;
  if (format === 'csv') {
    yield csvHeader(isSeveral ? ['t', 'x', 'u'] : ['x', 'u']);
    for (const solution of solutions) {
      const { x, u } = mesh ? { x: mesh.x, u: valuesOn(solution, mesh) } : linesOf(solution, window);
      yield* csvRows(isSeveral ? [x.map(() => solution.time), x, u] : [x, u]);
    }
  } else if (format === 'npy' && mesh) {
    yield npyHeader([times.length, mesh.x.length], type);
    for (const solution of solutions) yield npyValues(valuesOn(solution, mesh), type);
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
