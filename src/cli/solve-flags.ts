// The flags of `solve` that choose its outputs.
import { checkChoice } from '../core/checks';
import type { Interval } from '../core/types';
import { readEdges, readPoints } from '../io/samples';
import { parseCount } from '../io/typed';
import { cellMesh, formatOf, type OutputMesh, uniformMesh } from './export';
import { checkPaths, readInput } from './files';
import { checkColumnsUsed, tableOptions } from './flux-flags';
import { PICTURES } from './pictures';
import { type PlotFlags, plotPaths } from './plot-flags';
import { type MethodFlags, type ProblemFlags, problemPaths, problemTables } from './problem-flags';
import { optional, usageError } from './usage';

export interface SolveFlags extends ProblemFlags, MethodFlags, PlotFlags {
  readonly time: string;
  readonly out?: string;
  readonly plotKind?: string;
  readonly trajectories?: string;
  readonly probe?: string;
  readonly window?: string;
  readonly cells?: string;
  readonly points?: string;
  readonly pointsFile?: string;
  readonly edgesFile?: string;
}

export const MESH_FLAGS = ['cells', 'points', 'pointsFile', 'edgesFile'] as const;

export function checkFlags(path: string | undefined, flags: SolveFlags): void {
  const tables = [...problemTables(flags), flags.pointsFile, flags.edgesFile];
  const hasMesh = MESH_FLAGS.some((flag) => flags[flag] !== undefined);
  const meshFlags = '--cells, --points, --points-file or --edges-file';
  const format = flags.out === undefined ? undefined : formatOf(flags.out);
  if (hasMesh && format === undefined)
    throw usageError(`${meshFlags} needs --out. Add --out FILE, or --out - to print CSV.`);
  if (flags.plotKind !== undefined) {
    checkChoice('--plot-kind', flags.plotKind, Object.keys(PICTURES));
    if (flags.plot === undefined) throw usageError('--plot-kind needs --plot. Add --plot FILE.svg.');
  }
  if (flags.trajectories !== undefined && flags.plotKind !== 'characteristics')
    throw usageError('--trajectories are drawn in the x–t diagram. Add --plot-kind characteristics.');
  checkColumnsUsed(flags, tables);
  checkPaths(
    [...problemPaths(path, flags), flags.pointsFile, flags.edgesFile],
    [flags.out, ...plotPaths(flags)],
  );
}

export function meshFrom(flags: SolveFlags): (window: Interval) => OutputMesh | undefined {
  const { pointsFile, edgesFile } = flags;
  const options = (file: string) => tableOptions(flags, file, [...problemTables(flags), file]);
  const [cells, points] = [
    optional('--cells', flags.cells, parseCount),
    optional('--points', flags.points, parseCount),
  ];
  let own: OutputMesh | undefined;
  if (pointsFile !== undefined) own = { x: readPoints(readInput(pointsFile), options(pointsFile)) };
  if (edgesFile !== undefined) own = cellMesh(readEdges(readInput(edgesFile), options(edgesFile)));
  return (window) =>
    cells ? uniformMesh(window, cells, 'averages') : points ? uniformMesh(window, points, 'points') : own;
}
