import { type Command, Option } from 'commander';
import { extent } from '../core/arrays';
import { checkChoice, checkNotNegative } from '../core/checks';
import type { Interval, Warning } from '../core/types';
import { prepare } from '../evolution/prepare';
import { readEdges, readPoints } from '../io/samples';
import { type Solution, stateOf } from '../solution/solution';
import { checkInside } from '../solution/windows';
import { cellMesh, exportChunks, formatOf, type Mesh, uniformMesh } from './export';
import { checkPaths, type Output, readInput } from './files';
import { checkColumnsUsed, tableOptions } from './flux-flags';
import { PICTURES, type Subject } from './pictures';
import { addPlotFlags, type PlotFlags, plotOutput, plotPaths } from './plot-flags';
import { probeOutputs } from './probe';
import {
  addMethodFlags,
  addProblemFlags,
  type MethodFlags,
  optionsFrom,
  PROBLEM_ARGUMENT,
  type ProblemFlags,
  problemFrom,
  problemPaths,
  problemTables,
  titleOf,
} from './problem-flags';
import { solutionLine, summary } from './report';
import { finish, warn } from './tables';
import {
  optional,
  parseCount,
  parseInterval,
  parseList,
  parseNumber,
  parseTimes,
  usageError,
} from './values';

interface SolveFlags extends ProblemFlags, MethodFlags, PlotFlags {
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

const MESH_FLAGS = ['cells', 'points', 'pointsFile', 'edgesFile'] as const;
/** Solutions are kept for the output files until they hold this many pieces, and solved again after that. */
const KEPT_PIECES = 10_000_000;

function checkFlags(path: string | undefined, flags: SolveFlags): void {
  const tables = [...problemTables(flags), flags.pointsFile, flags.edgesFile];
  const hasMesh = MESH_FLAGS.some((flag) => flags[flag] !== undefined);
  const meshFlags = '--cells, --points, --points-file or --edges-file';
  const format = flags.out === undefined ? undefined : formatOf(flags.out);
  if (hasMesh && format === undefined)
    throw usageError(`${meshFlags} needs --out. Add --out FILE, or --out - to print CSV.`);
  if (!hasMesh && flags.probe === undefined && format === 'npy')
    throw usageError(`An .npy file needs a mesh. Add ${meshFlags}.`);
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

function meshFrom(flags: SolveFlags): (window: Interval) => Mesh | undefined {
  const { pointsFile, edgesFile } = flags;
  const options = (file: string) => tableOptions(flags, file, [...problemTables(flags), file]);
  const [cells, points] = [
    optional('--cells', flags.cells, parseCount),
    optional('--points', flags.points, parseCount),
  ];
  let own: Mesh | undefined;
  if (pointsFile !== undefined) own = { x: readPoints(readInput(pointsFile), options(pointsFile)) };
  if (edgesFile !== undefined) own = cellMesh(readEdges(readInput(edgesFile), options(edgesFile)));
  return (window) =>
    cells ? uniformMesh(window, cells, 'averages') : points ? uniformMesh(window, points, 'points') : own;
}

function profileOutputs(
  subject: Pick<Subject, 'problem' | 'options' | 'evolution'>,
  times: readonly number[],
  title: string,
  flags: SolveFlags,
): [files: Output[], report: string[]] {
  const { evolution } = subject;
  const givenWindow = optional('--window', flags.window, parseInterval);
  const meshOn = meshFrom(flags);
  const kept: Solution[] = [];
  const reports: string[] = [];
  const ends: number[] = [];
  const warnings = new Map<string, Warning>();
  let pieces = 0;
  for (const time of times) {
    const solution = evolution.at(time);
    pieces += solution.stats.pieces;
    if (kept.length === 0 || pieces <= KEPT_PIECES) kept.push(solution);
    reports.push(flags.json ? solutionLine(solution) : summary(solution));
    ends.push(...solution.window);
    for (const warning of solution.warnings) warnings.set(warning.message, warning);
  }
  warn([...warnings.values()]);
  function* solutions(): Generator<Solution> {
    for (const [k, time] of times.entries()) yield kept[k] ?? evolution.at(time);
  }

  const window = givenWindow ?? extent(Float64Array.from(ends));
  const mesh = meshOn(window);
  if (stateOf(kept[0]).extent === 'bounded') {
    for (const x of window) checkInside('--window', x, kept[0].window);
    for (const x of mesh ? extent(mesh.edges ?? mesh.x) : []) checkInside('The mesh', x, kept[0].window);
  }
  const outputs = plotOutput(flags, title, (look) =>
    PICTURES[flags.plotKind ?? 'profiles'](
      {
        ...subject,
        time: extent(Float64Array.from(times))[1],
        solutions: () => [...solutions()],
        trajectories: optional('--trajectories', flags.trajectories, parseList)?.map((text) =>
          parseNumber('--trajectories', text),
        ),
      },
      { ...look, window: givenWindow },
    ),
  );
  if (flags.out !== undefined)
    outputs.push({
      path: flags.out,
      chunks: exportChunks(formatOf(flags.out), times, solutions(), window, mesh),
    });
  return [outputs, reports];
}

async function run(path: string | undefined, flags: SolveFlags): Promise<void> {
  checkFlags(path, flags);
  const times = parseTimes(flags.time).map((time) => checkNotNegative('--time', time));
  const probe = optional('--probe', flags.probe, parseNumber);
  const problem = problemFrom(path, flags);
  const options = optionsFrom(flags, times);
  const evolution = prepare(problem, options);
  const title = titleOf(problem, flags);
  const [outputs, report] =
    probe === undefined
      ? profileOutputs({ problem, options, evolution }, times, title, flags)
      : probeOutputs(evolution, probe, times, title, flags);
  await finish(outputs, report);
}

export function addSolveCommand(program: Command): void {
  const meshOption = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(MESH_FLAGS.filter((flag) => flag !== option.attributeName()));
  };
  const command = program
    .command('solve')
    .description('solve one problem at one or more times')
    .argument(...PROBLEM_ARGUMENT);
  addMethodFlags(addProblemFlags(command))
    .optionsGroup('Output:')
    .requiredOption('--time <times>', 'a number, a list such as 0.5,1,2, or first:last:count')
    .option('--json', 'print one line of JSON for each time')
    .option('--out <file>', 'write .csv, .json or .npy; - prints CSV')
    .addOption(meshOption('--cells <count>', 'write the averages over this many equal cells'))
    .addOption(meshOption('--points <count>', "write the values at those cells' centres"))
    .addOption(meshOption('--points-file <file>', 'write the values at these points'))
    .addOption(meshOption('--edges-file <file>', 'write the averages between these edges'))
    .addOption(
      new Option('--probe <x>', 'report t, u, f(u) and the throughput at one place').conflicts([
        ...MESH_FLAGS,
        'window',
        'plotKind',
      ]),
    )
    .option('--window <a,b>', 'the range of x to write and plot; by default it holds every wave');
  addPlotFlags(command, "the profiles, or the probe's record")
    .option(
      '--plot-kind <kind>',
      `what to draw, at or up to the last time: ${Object.keys(PICTURES).join(', ')}`,
    )
    .option('--trajectories <places>', 'where the trajectories in the x–t diagram start')
    .addHelpText(
      'after',
      "\nExample:\n  shockfront solve --flux 'u^2/2' --initial 'sin(pi*x)/pi' --domain 0,1 --time 1.5 --plot u.svg",
    )
    .action(run);
}
