import type { Command } from 'commander';
import { type ConvergeOptions, converge } from '../analysis/converge';
import { brief, grouped } from '../core/text';
import { parseList, parseNumber, parseSizes } from '../io/typed';
import { plotConvergence } from '../plot/reports';
import { checkPaths } from './files';
import { Inputs } from './inputs';
import { addPlotFlags, type PlotFlags, plotOutput, plotPaths } from './plot-flags';
import {
  addProblemFlags,
  PROBLEM_ARGUMENT,
  type ProblemFlags,
  problemFrom,
  problemPaths,
  titleOf,
} from './problem-flags';
import { showProgress } from './progress';
import { finish, jsonLine, orderText, scientific, tableLines, warn } from './tables';
import { optional } from './usage';

interface ConvergeFlags extends ProblemFlags, PlotFlags {
  readonly time: string;
  readonly method?: string;
  readonly n?: string;
  readonly cfl?: string;
  readonly timeIndex?: string;
}

async function run(path: string | undefined, flags: ConvergeFlags): Promise<void> {
  checkPaths(problemPaths(path, flags), plotPaths(flags));
  const inputs = new Inputs(flags);
  const problem = await problemFrom(path, flags, inputs);
  inputs.close();
  const study = await showProgress((onProgress) =>
    converge(problem, parseNumber('--time', flags.time), {
      methods: optional('--method', flags.method, parseList) as ConvergeOptions['methods'],
      n: optional('--n', flags.n, parseSizes),
      cfl: optional('--cfl', flags.cfl, parseNumber),
      timeIndex: optional('--time-index', flags.timeIndex, parseNumber),
      backend: flags.backend as ConvergeOptions['backend'],
      onProgress,
    }),
  );
  warn(study.warnings);
  const rows = study.runs.map(({ method, n, l1, order, ms }) => [
    method,
    grouped(n),
    scientific(l1),
    orderText(order),
    brief(ms, 3),
  ]);
  await finish(
    plotOutput(flags, titleOf(problem, flags), (look) => plotConvergence(study, look)),
    flags.json
      ? [jsonLine(study)]
      : [
          ...tableLines([['method', 'n', 'L1 error', 'order', 'ms'], ...rows]),
          `The reference is good to ${scientific(study.referenceError, 1)} in L1.\n`,
          ...inputs.summary,
        ],
  );
}

export function addConvergeCommand(program: Command): void {
  const command = program
    .command('converge')
    .description('compare the errors and times of several methods as n grows')
    .argument(...PROBLEM_ARGUMENT);
  addProblemFlags(command)
    .optionsGroup('Study:')
    .requiredOption('--time <time>', 'the time at which to compare')
    .option('--methods, --method <names>', "a list; by default auto's own choice, godunov and muscl")
    .option('-n, --n <counts>', 'a list; by default 100,200,400,800,1600')
    .option('--cfl <number>', 'for the grid schemes')
    .option('--time-index <t0>', 'for s-sum and s-sum-signed')
    .optionsGroup('Output:')
    .option('--json', 'print { runs, referenceError, warnings } as JSON');
  addPlotFlags(command, 'the error against n and against the time taken')
    .addHelpText(
      'after',
      '\nExample:\n  shockfront converge problem.json --time 1.5 --methods s-sum,godunov --n 100,1000,10000 --plot errors.svg',
    )
    .action(run);
}
