import { type Command, Option } from 'commander';
import { extent } from '../core/arrays';
import { checkNotNegative } from '../core/checks';
import type { Warning } from '../core/types';
import { prepare } from '../evolution/prepare';
import { parseInterval, parseNumber, parseTimes } from '../io/typed';
import { type Solution, stateOf } from '../solution/solution';
import { checkInside, visibleWindow } from '../solution/windows';
import { DTYPE_HELP, domainOf, exportChunks, floatTypeFrom, formatOf, NODES_HELP } from './export';
import { Inputs } from './inputs';
import type { Subject } from './pictures';
import { addPlotFlags, plotOutput } from './plot-flags';
import { probeOutputs } from './probe';
import {
  addMethodFlags,
  addProblemFlags,
  optionsFrom,
  PROBLEM_ARGUMENT,
  problemFrom,
  titleOf,
} from './problem-flags';
import { queuesOver, solutionRecord, summary } from './report';
import {
  checkFlags,
  MESH_FLAG_NAMES,
  MESH_FLAGS,
  type MeshOn,
  meshFrom,
  PLOT_KINDS,
  planeFrom,
  type SolveFlags,
} from './solve-flags';
import { multiOutputs } from './solve-multi';
import { finish, jsonLine, type Outputs, warn } from './tables';
import { optional, usageError } from './usage';

/** Solutions are kept for the output files until they hold this many pieces, and solved again after that. */
const KEPT_PIECES = 10_000_000;

async function profileOutputs(
  subject: Pick<Subject, 'problem' | 'options' | 'evolution'>,
  times: readonly number[],
  title: string,
  flags: SolveFlags,
  meshOn: MeshOn,
): Promise<Outputs> {
  const { evolution } = subject;
  const givenWindow = optional('--window', flags.window, parseInterval);
  const kept: Solution[] = [];
  const reports: string[] = [];
  const ends: number[] = [];
  const warnings = new Map<string, Warning>();
  let pieces = 0;
  const queues = queuesOver(evolution, times);
  for (const [k, time] of times.entries()) {
    const solution = evolution.at(time);
    pieces += solution.stats.pieces;
    if (kept.length === 0 || pieces <= KEPT_PIECES) kept.push(solution);
    reports.push(flags.json ? jsonLine(solutionRecord(solution, queues[k])) : summary(solution, queues[k]));
    ends.push(...visibleWindow(stateOf(solution)));
    for (const warning of solution.warnings) warnings.set(warning.message, warning);
  }
  warn([...warnings.values()]);
  function* solutions(): Generator<Solution> {
    for (const [k, time] of times.entries()) yield kept[k] ?? evolution.at(time);
  }

  // Nodes are those of the domain, so that they match the nodes of the data.
  const window =
    givenWindow ?? (flags.nodes === undefined ? extent(Float64Array.from(ends)) : domainOf(subject.problem));
  const mesh = meshOn(window, subject.problem.boundary === 'periodic');
  if (stateOf(kept[0]).extent === 'bounded') {
    for (const x of window) checkInside('--window', x, kept[0].window);
    for (const x of mesh ? extent(mesh.edges ?? mesh.x) : []) checkInside('The mesh', x, kept[0].window);
  }
  const pictures = flags.plot === undefined ? undefined : await import('./pictures');
  const outputs = !pictures
    ? []
    : plotOutput(flags, title, (look) =>
        pictures.PICTURES[flags.plotKind ?? 'profiles'](
          {
            ...subject,
            time: extent(Float64Array.from(times))[1],
            solutions: () => [...solutions()],
            plane: planeFrom(flags),
          },
          { ...look, window: givenWindow },
        ),
      );
  if (flags.out !== undefined)
    outputs.push({
      path: flags.out,
      chunks: exportChunks(formatOf(flags.out), times, solutions(), window, mesh, floatTypeFrom(flags)),
    });
  return [outputs, reports];
}

async function run(path: string | undefined, flags: SolveFlags): Promise<void> {
  checkFlags(path, flags);
  const times = parseTimes(flags.time).map((time) => checkNotNegative('--time', time));
  const probe = optional('--probe', flags.probe, parseNumber);
  const inputs = new Inputs(flags);
  const problem = await problemFrom(path, flags, inputs);
  const meshOn = await meshFrom(flags, inputs);
  inputs.close();
  const options = optionsFrom(flags, times);
  const multi = await multiOutputs({ ...problem }, times, options, flags, meshOn);
  if (multi) return finish(multi[0], [...multi[1], ...inputs.summary]);
  const hasMesh = probe !== undefined || MESH_FLAGS.some((flag) => flags[flag] !== undefined);
  if (!hasMesh && flags.out !== undefined && formatOf(flags.out) === 'npy')
    throw usageError(`An .npy file needs a mesh. Add ${MESH_FLAG_NAMES}.`);
  const evolution = prepare(problem, options);
  const title = titleOf(problem, flags);
  const [outputs, report] =
    probe === undefined
      ? await profileOutputs({ problem, options, evolution }, times, title, flags, meshOn)
      : probeOutputs(evolution, probe, times, title, flags);
  await finish(outputs, [...report, ...inputs.summary]);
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
    .addOption(meshOption('--nodes <count>', NODES_HELP))
    .addOption(meshOption('--points-file <file>', 'write the values at these points'))
    .addOption(meshOption('--edges-file <file>', 'write the averages between these edges'))
    .addOption(
      new Option(
        '--probe <x>',
        'report t, u, f(u), the throughput and any queue outside, at one place',
      ).conflicts([...MESH_FLAGS, 'window', 'plotKind']),
    )
    .option('--dtype <type>', DTYPE_HELP)
    .option(
      '--window <a,b>',
      'the range of x to write and plot; by default it holds every wave, or for --nodes is the domain',
    );
  addPlotFlags(command, "the profiles, or the probe's record")
    .option('--plot-kind <kind>', `what to draw, at or up to the last time: ${PLOT_KINDS.join(', ')}`)
    .option(
      '--trajectories <places>',
      'where the trajectories in an x–t diagram start: each a place, or place@time',
    )
    .option('--time-axis <direction>', 'in an x–t diagram: vertical (the default) or horizontal')
    .addHelpText(
      'after',
      "\nExamples:\n  shockfront solve --flux 'u^2/2' --initial 'sin(pi*x)/pi' --domain 0,1 --time 1.5 --plot u.svg\n  shockfront solve --flux greenshields --initial 0 --domain 0,1 --left-flow 0.2 --left-queue --interface '{\"x\": 0.6, \"capacity\": 0.1}' --time 8 --plot-kind space-time --plot road.svg",
    )
    .action(run);
}
