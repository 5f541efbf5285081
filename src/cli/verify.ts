import type { Command } from 'commander';
import type { RunErrors } from '../analysis/errors';
import { type Verification, type VerifyOptions, verify } from '../analysis/verify';
import type { Run } from '../core/reports';
import { parseInterval, parseNumber } from '../io/typed';
import { plotLogLog } from '../plot/reports';
import { checkPaths } from './files';
import { Inputs } from './inputs';
import { addPlotFlags, type PlotFlags, plotOutput, plotPaths } from './plot-flags';
import { addProblemFlags, type ProblemFlags, problemFrom, problemPaths, titleOf } from './problem-flags';
import { finish, jsonLine, orderText, scientific, tableLines, warn } from './tables';
import { CHECK_FAILED, collect, optional, usageError } from './usage';

interface VerifyFlags extends ProblemFlags, PlotFlags {
  readonly time?: string;
  readonly window?: string;
  readonly edgesFile?: string[];
  readonly pointsFile?: string[];
  readonly weightsFile?: string[];
  readonly awayFromShocks?: string;
  readonly expectOrder?: string;
  readonly orderMargin?: string;
  readonly maxError?: string;
}

async function readRuns(
  paths: readonly string[],
  flags: VerifyFlags,
  inputs: Inputs,
  time: number | undefined,
): Promise<Run[]> {
  const { edgesFile, pointsFile, weightsFile = [] } = flags;
  const meshes = edgesFile ?? pointsFile ?? [];
  for (const [kind, { length }] of Object.entries({ meshes, weights: weightsFile })) {
    if (length > 0 && length !== paths.length)
      throw usageError(
        `There are ${paths.length} runs and ${length} files of ${kind}. Give one for each run, in the same order.`,
      );
  }
  const runs: Run[] = [];
  for (const [k, path] of paths.entries()) {
    const { descends, ...run } = await inputs.table(path, ({ runAt }) => runAt(path, time), 'always');
    const mesh =
      meshes[k] &&
      (await inputs.table(
        meshes[k],
        (readers) => (edgesFile ? readers.edgesReading : readers.pointsReading),
        'never',
      ));
    const weights = weightsFile[k]
      ? await inputs.table(weightsFile[k], ({ weightsReading }) => weightsReading, 'never')
      : undefined;
    // They are listed in the order of the run's own rows.
    runs.push({
      ...run,
      weights: descends ? weights?.reverse() : weights,
      ...(mesh && (edgesFile ? { edges: mesh } : { x: mesh })),
    });
  }
  return runs;
}

function worstShock({ shocks }: RunErrors): number | undefined {
  return shocks.reduce<number | undefined>(
    (worst, { error }) => (error === undefined || Math.abs(error) < Math.abs(worst ?? 0) ? worst : error),
    undefined,
  );
}

function summary(
  { runs, referenceError, verdict, failures }: Verification,
  isJudged: boolean,
  sources: readonly string[],
): string[] {
  const rows = runs.map((run) => [
    run.name,
    String(run.cells),
    ...[scientific(run.l1, 5), orderText(run.order)],
    ...[scientific(run.l2), orderText(run.l2Order)],
    ...[scientific(run.linf), orderText(run.linfOrder)],
    ...[run.massError, worstShock(run), run.overshoot].map((value) => scientific(value, 1)),
  ]);
  return [
    ...tableLines([
      ['file', 'cells', 'L1', 'order', 'L2', 'order', 'L∞', 'order', 'mass', 'shock', 'overshoot'],
      ...rows,
    ]),
    `The reference is good to ${scientific(referenceError, 1)} in L1.\n`,
    ...sources,
    ...failures.map((failure) => `${verdict.toUpperCase()}: ${failure}\n`),
    ...(isJudged && verdict === 'passed' ? ['Passed.\n'] : []),
  ];
}

async function run(files: string[], flags: VerifyFlags): Promise<void> {
  const path = /\.json$/i.test(files[0]) ? files[0] : undefined;
  const paths = files.slice(path === undefined ? 0 : 1);
  if (paths.length === 0)
    throw usageError("There is no run to verify. Name your solver's output after the problem.");
  checkPaths(
    [
      ...problemPaths(path, flags),
      ...paths,
      ...(flags.edgesFile ?? flags.pointsFile ?? []),
      ...(flags.weightsFile ?? []),
    ],
    plotPaths(flags),
  );
  const number = (flag: string, text: string | undefined): number | undefined =>
    optional(flag, text, parseNumber);
  // The runs are read first, since --columns and --variable are theirs.
  const inputs = new Inputs(flags);
  const runs = await readRuns(paths, flags, inputs, number('--time', flags.time));
  const problem = await problemFrom(path, flags, inputs, true);
  inputs.close();
  const time = number('--time', flags.time) ?? runs.find((each) => each.time !== undefined)?.time;
  if (time === undefined) throw usageError('The time is missing, and no file gives it. Add --time.');
  const result = verify(problem, time, runs, {
    values: flags.values as VerifyOptions['values'],
    backend: flags.backend as VerifyOptions['backend'],
    window: optional('--window', flags.window, parseInterval),
    awayFromShocks: number('--away-from-shocks', flags.awayFromShocks),
    expectOrder: number('--expect-order', flags.expectOrder),
    orderMargin: number('--order-margin', flags.orderMargin),
    maxError: number('--max-error', flags.maxError),
  });
  warn(result.warnings);
  const points = result.runs.flatMap(({ cells, l1, l2, linf }) =>
    Object.entries({ L1: l1, L2: l2, 'L∞': linf }).map(([norm, error]) => [norm, cells, error] as const),
  );
  const plot = plotOutput(flags, titleOf(problem, flags), (look) =>
    plotLogLog(points, 'cells', 'error', look),
  );
  const asJson = { ...result, runs: result.runs.map(({ name, ...rest }) => ({ file: name, ...rest })) };
  // Set first, since a reader may close the pipe while the report is printed.
  if (!result.passed) process.exitCode = CHECK_FAILED;
  await finish(
    plot,
    flags.json
      ? [jsonLine(asJson)]
      : summary(result, (flags.expectOrder ?? flags.maxError) !== undefined, inputs.summary),
  );
}

export function addVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description("measure another solver's output against the exact solution")
    .argument(
      '<files...>',
      'a problem.json, if there is one, and then the runs: tables, arrays, workbooks or fort.q',
    );
  addProblemFlags(command, 'where the runs lie: averages (the default), points, or nodes from the left end')
    .optionsGroup('Runs:')
    .option('--time <time>', "the runs' time; by default the files' own")
    .option('--window <a,b>', 'limits the norms; a bare array lies on equal cells over it')
    .option('--edges-file <file>', "the cells' edges; once for each run", collect)
    .option('--points-file <file>', 'the points or centres; once for each run', collect)
    .option('--weights-file <file>', 'quadrature weights for the norms; once for each run', collect)
    .option('--away-from-shocks <d>', 'leaves out all within d of a true shock')
    .optionsGroup('Checks:')
    .option('--expect-order <p>', "fail unless the finest pair's L1 order is at least p, less the margin")
    .option('--order-margin <margin>', 'default: 0.2')
    .option('--max-error <error>', "fail if the finest run's L1 error is above this")
    .optionsGroup('Output:')
    .option('--json', 'print { runs, referenceError, verdict, passed, failures, warnings } as JSON');
  addPlotFlags(command, 'the errors against the cells')
    .addHelpText(
      'after',
      "\nExample:\n  shockfront verify --flux burgers --initial 'sin(pi*x)/pi' --domain 0,1 --time 1.5 --expect-order 1 run200.csv run400.csv",
    )
    .action(run);
}
