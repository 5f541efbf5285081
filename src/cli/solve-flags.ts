// The flags of `solve` that choose its outputs.
import { checkChoice } from '../core/checks';
import type { Interval } from '../core/types';
import { parseList, parseNumber } from '../io/typed';
import { type PlaneOptions, TIME_AXES } from '../plot/plane';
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
import { type PlotFlags, plotPaths } from './plot-flags';
import { type MethodFlags, type ProblemFlags, problemPaths } from './problem-flags';
import { flagOf, optional, usageError } from './usage';

export const PLOT_KINDS = [
  'profiles',
  'space-time',
  'characteristics',
  'flux',
  'bases',
  'mesh',
  'equal-area',
] as const;
export type PlotKind = (typeof PLOT_KINDS)[number];

export interface SolveFlags extends ProblemFlags, MethodFlags, PlotFlags, MeshFlags {
  readonly time: string;
  readonly out?: string;
  readonly plotKind?: PlotKind;
  readonly timeAxis?: string;
  readonly trajectories?: string;
  readonly probe?: string;
  readonly window?: string;
  readonly pointsFile?: string;
  readonly edgesFile?: string;
}

export const MESH_FLAGS = ['cells', 'points', 'nodes', 'pointsFile', 'edgesFile'] as const;
export const MESH_FLAG_NAMES = '--cells, --points, --nodes, --points-file or --edges-file';

/** A trajectory starts from a place, or from place@time. */
export function planeFrom({ trajectories, timeAxis }: SolveFlags): PlaneOptions {
  return {
    timeAxis: optional('--time-axis', timeAxis, (flag, text) => checkChoice(flag, text, TIME_AXES)),
    trajectories: optional('--trajectories', trajectories, parseList)?.map((text) => {
      const [x, start = 0] = text.split(/@(.*)/, 2).map((part) => parseNumber('--trajectories', part));
      return { x, start };
    }),
  };
}

export function checkFlags(path: string | undefined, flags: SolveFlags): void {
  const hasMesh = MESH_FLAGS.some((flag) => flags[flag] !== undefined);
  const format = flags.out === undefined ? undefined : formatOf(flags.out);
  if (hasMesh && format === undefined)
    throw usageError(`${MESH_FLAG_NAMES} needs --out. Add --out FILE, or --out - to print CSV.`);
  floatTypeFrom(flags);
  if (flags.plotKind !== undefined) {
    checkChoice('--plot-kind', flags.plotKind, PLOT_KINDS);
    if (flags.plot === undefined) throw usageError('--plot-kind needs --plot. Add --plot FILE.svg.');
  }
  for (const flag of ['trajectories', 'timeAxis'] as const)
    if (flags[flag] !== undefined && flags.plotKind !== 'characteristics' && flags.plotKind !== 'space-time')
      throw usageError(
        `${flagOf(flag)} is for an x–t diagram. Add --plot-kind characteristics or --plot-kind space-time.`,
      );
  planeFrom(flags);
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
