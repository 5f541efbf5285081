import { type Command, Option } from 'commander';
import { extent } from '../core/arrays';
import { checkNotNegative } from '../core/checks';
import type { Interval } from '../core/types';
import { type Evolution, prepare } from '../evolution/prepare';
import { readEdges, readPoints } from '../io/samples';
import { plotProfiles } from '../plot/profiles';
import type { Problem } from '../problem/types';
import { type Solution, stateOf } from '../solution/solution';
import { checkInside } from '../solution/windows';
import { cellMesh, exportChunks, formatOf, type Mesh, uniformMesh } from './export';
import { checkPaths, nameOf, type Output, readInput, STANDARD_STREAM, writeOutputs } from './files';
import { checkColumnsUsed, tableOptions } from './flux-flags';
import { probeOutputs } from './probe';
import { addProblemFlags, optionsFrom, type ProblemFlags, problemFrom, problemTables } from './problem-flags';
import { jsonLine, summary, warningLines } from './report';
import { optional, parseCount, parseInterval, parseNumber, parseTimes, usageError } from './values';

interface SolveFlags extends ProblemFlags {
  readonly time: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly plot?: string;
  readonly title?: string;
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
  if (flags.plot !== undefined && flags.plot !== STANDARD_STREAM && !/\.svg$/i.test(flags.plot)) {
    throw usageError(`--plot is "${flags.plot}", but plots are SVG. Use a name that ends in .svg.`);
  }
  checkColumnsUsed(flags, tables);
  checkPaths(
    [path, ...tables, ...(tables.includes(flags.relperm) ? [] : [flags.relperm])],
    [flags.out, flags.plot, flags.json ? STANDARD_STREAM : undefined],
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

function titleOf({ flux, initial }: Problem, { initialFile }: SolveFlags): string {
  const parts = [
    typeof flux === 'string' && `flux ${flux}`,
    typeof initial === 'string'
      ? `initial data ${initial}`
      : initialFile && `initial data from ${nameOf(initialFile)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function profileOutputs(
  evolution: Evolution,
  times: readonly number[],
  title: string,
  flags: SolveFlags,
): [files: Output[], report: string[]] {
  const givenWindow = optional('--window', flags.window, parseInterval);
  const meshOn = meshFrom(flags);
  const kept: Solution[] = [];
  const reports: string[] = [];
  const ends: number[] = [];
  const warnings = new Set<string>();
  let pieces = 0;
  for (const time of times) {
    const solution = evolution.at(time);
    pieces += solution.stats.pieces;
    if (kept.length === 0 || pieces <= KEPT_PIECES) kept.push(solution);
    reports.push(flags.json ? jsonLine(solution) : summary(solution));
    ends.push(...solution.window);
    for (const line of warningLines(solution)) warnings.add(line);
  }
  process.stderr.write([...warnings].join(''));
  function* solutions(): Generator<Solution> {
    for (const [k, time] of times.entries()) yield kept[k] ?? evolution.at(time);
  }

  const window = givenWindow ?? extent(Float64Array.from(ends));
  const mesh = meshOn(window);
  if (stateOf(kept[0]).extent === 'bounded') {
    for (const x of window) checkInside('--window', x, kept[0].window);
    for (const x of mesh ? extent(mesh.edges ?? mesh.x) : []) checkInside('The mesh', x, kept[0].window);
  }
  const outputs: Output[] = [];
  if (flags.out !== undefined)
    outputs.push({
      path: flags.out,
      chunks: exportChunks(formatOf(flags.out), times, solutions(), window, mesh),
    });
  if (flags.plot !== undefined) {
    outputs.push({
      path: flags.plot,
      chunks: [plotProfiles([...solutions()], { window, title })],
    });
  }
  return [outputs, reports];
}

async function run(path: string | undefined, flags: SolveFlags): Promise<void> {
  checkFlags(path, flags);
  const times = parseTimes(flags.time).map((time) => checkNotNegative('--time', time));
  const probe = optional('--probe', flags.probe, parseNumber);
  const problem = problemFrom(path, flags);
  const evolution = prepare(problem, optionsFrom(flags, times));
  const title = flags.title ?? titleOf(problem, flags);
  const [outputs, report] =
    probe === undefined
      ? profileOutputs(evolution, times, title, flags)
      : probeOutputs(evolution, probe, times, title, flags);
  if (outputs.every((output) => output.path !== STANDARD_STREAM))
    outputs.push({ path: STANDARD_STREAM, chunks: report });
  await writeOutputs(outputs);
}

export function addSolveCommand(program: Command): void {
  const meshOption = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(MESH_FLAGS.filter((flag) => flag !== option.attributeName()));
  };
  addProblemFlags(program.command('solve').description('solve one problem at one or more times'))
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
      ]),
    )
    .option('--window <a,b>', 'the range of x to write and plot; by default it holds every wave')
    .option('--plot <file.svg>', 'draw the profiles')
    .option('--title <text>', "the plot's title")
    .addHelpText(
      'after',
      "\nExample:\n  shockfront solve --flux 'u^2/2' --initial 'sin(pi*x)/pi' --domain 0,1 --time 1.5 --plot u.svg",
    )
    .action(run);
}
