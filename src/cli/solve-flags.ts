// The flags of `solve` that choose its outputs.
import { checkChoice } from '../core/checks';
import type { Interval } from '../core/types';
import {
  cellMesh,
  floatTypeFrom,
  formatOf,
  type MeshFlags,
  type OutputMesh,
  spacingFrom,
  uniformMesh,
} from './export';
import { checkPaths } from './files';
import type { Inputs } from './inputs';
import { PICTURES } from './pictures';
import { type PlotFlags, plotPaths } from './plot-flags';
import { type MethodFlags, type ProblemFlags, problemPaths } from './problem-flags';
import { usageError } from './usage';

export interface SolveFlags extends ProblemFlags, MethodFlags, PlotFlags, MeshFlags {
  readonly time: string;
  readonly out?: string;
  readonly plotKind?: string;
  readonly trajectories?: string;
  readonly probe?: string;
  readonly window?: string;
  readonly pointsFile?: string;
  readonly edgesFile?: string;
}

export const MESH_FLAGS = ['cells', 'points', 'nodes', 'pointsFile', 'edgesFile'] as const;
export const MESH_FLAG_NAMES = '--cells, --points, --nodes, --points-file or --edges-file';

export function checkFlags(path: string | undefined, flags: SolveFlags): void {
  const hasMesh = MESH_FLAGS.some((flag) => flags[flag] !== undefined);
  const format = flags.out === undefined ? undefined : formatOf(flags.out);
  if (hasMesh && format === undefined)
    throw usageError(`${MESH_FLAG_NAMES} needs --out. Add --out FILE, or --out - to print CSV.`);
  floatTypeFrom(flags);
  if (flags.plotKind !== undefined) {
    checkChoice('--plot-kind', flags.plotKind, Object.keys(PICTURES));
    if (flags.plot === undefined) throw usageError('--plot-kind needs --plot. Add --plot FILE.svg.');
  }
  if (flags.trajectories !== undefined && flags.plotKind !== 'characteristics')
    throw usageError('--trajectories are drawn in the x–t diagram. Add --plot-kind characteristics.');
  checkPaths(
    [...problemPaths(path, flags), flags.pointsFile, flags.edgesFile],
    [flags.out, ...plotPaths(flags)],
  );
}

/** The places of the output, once its window is known. */
export type MeshOn = (window: Interval, isPeriodic: boolean) => OutputMesh | undefined;

export async function meshFrom(flags: SolveFlags, inputs: Inputs): Promise<MeshOn> {
  const { pointsFile, edgesFile } = flags;
  const spacing = spacingFrom(flags);
  let own: OutputMesh | undefined;
  if (pointsFile !== undefined)
    own = { x: await inputs.table(pointsFile, ({ pointsReading }) => pointsReading) };
  if (edgesFile !== undefined)
    own = cellMesh(await inputs.table(edgesFile, ({ edgesReading }) => edgesReading));
  return (window, isPeriodic) => (spacing ? uniformMesh(window, spacing, isPeriodic) : own);
}
