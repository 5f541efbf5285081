import type { Command } from 'commander';
import { gapBetween } from '../analysis/agreement';
import { sizeOption } from '../analysis/timing';
import { checkChoice } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { brief, grouped } from '../core/text';
import type { BackendName } from '../core/types';
import { solve } from '../evolution/solve';
import { parseNumber, parseSizes } from '../io/typed';
import { METHOD_NAMES, METHODS } from '../methods/registry';
import { type Failure, type Job, lostJob } from '../parallel/jobs';
import { threadsOf } from '../parallel/node-threads';
import { runPool } from '../parallel/pool';
import { drawPage } from '../plot/chart';
import { readLook } from '../plot/look';
import { markedCurves } from '../plot/reports';
import type { Timing } from './bench-worker';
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
import { finish, jsonLine, scientific, tableLines } from './tables';
import { optional, usageError } from './usage';

interface BenchFlags extends ProblemFlags, PlotFlags {
  readonly time?: string;
  readonly method?: string;
  readonly n?: string;
}

const HUMP = { flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain: '0,1', time: '1.5' };
const [LINEAR_SIZES, OTHER_SIZES] = [
  [1e3, 1e4, 1e5, 1e6],
  [500, 1000, 2000, 4000],
];

/** Each backend has a thread of its own, since growing a WASM memory slows every typed array beside it. */
async function timeOn(backend: BackendName, jobs: readonly Job[], onDone: () => void): Promise<Timing[]> {
  const pool = { spawn: threadsOf(new URL('./bench-worker.js', import.meta.url)), workers: 1, lost: lostJob };
  const timings: Timing[] = [];
  for await (const reply of runPool<Job, Timing | Failure>(
    jobs.map((job) => ({ ...job, options: { ...job.options, backend } })),
    pool,
  )) {
    if ('error' in reply) throw new ShockfrontError(reply.error.code, reply.error.message);
    timings.push(reply);
    onDone();
  }
  return timings;
}

async function run(path: string | undefined, given: BenchFlags): Promise<void> {
  const isStated = [...problemPaths(path, given), given.flux, given.initial].some(
    (part) => part !== undefined,
  );
  const flags = isStated ? given : { ...HUMP, ...given };
  if (flags.time === undefined) throw usageError('The time is missing. Add --time.');
  if (flags.backend !== undefined)
    throw usageError('--backend is given, but bench times both. Leave it out.');
  checkPaths(problemPaths(path, flags), plotPaths(flags));
  const inputs = new Inputs(flags);
  const [problem, time] = [await problemFrom(path, flags, inputs), parseNumber('--time', flags.time)];
  inputs.close();
  const asked = checkChoice('method', flags.method ?? 'auto', ['auto', ...METHOD_NAMES]);
  const sample = solve(problem, time, {
    method: asked,
    n: asked !== 'auto' && !METHODS[asked].options.includes('n') ? undefined : 16,
  });
  const { method } = sample.stats;
  const sizes =
    optional('--n', flags.n, parseSizes) ?? (method.startsWith('s-sum') ? LINEAR_SIZES : OTHER_SIZES);
  const jobs = sizes.map((n) => ({ problem, time, options: { method, ...sizeOption(method, n, sample) } }));
  let done = 0;
  const [wasm, ts] = await showProgress(async (report) => {
    const onDone = (): void => report(++done / (2 * jobs.length));
    return [await timeOn('wasm', jobs, onDone), await timeOn('ts', jobs, onDone)];
  });
  const runs = sizes.map((n, k) => ({
    n,
    wasm: wasm[k].stats.ms,
    ts: ts[k].stats.ms,
    difference: gapBetween(wasm[k].fingerprint, ts[k].fingerprint),
  }));
  const rows = runs.map((each) => [
    method,
    grouped(each.n),
    ...[each.wasm.total, each.ts.total, each.ts.total / each.wasm.total].map((value) => brief(value, 3)),
    scientific(each.difference, 0),
  ]);
  const plot = plotOutput(flags, `${method}: ${titleOf(problem, flags)}`, (options) => {
    const look = readLook(options);
    const points = runs.flatMap((each) => [
      ['WASM', each.n, each.wasm.total] as const,
      ['TypeScript', each.n, each.ts.total] as const,
    ]);
    return drawPage(look, {
      curves: markedCurves(look.theme, points),
      xLabel: 'n',
      yLabel: 'milliseconds',
      xScale: 'log',
      yScale: 'log',
    });
  });
  await finish(
    plot,
    flags.json
      ? [jsonLine({ method, runs })]
      : [
          ...tableLines([['method', 'n', 'WASM ms', 'TS ms', 'TS ÷ WASM', 'difference'], ...rows]),
          ...inputs.summary,
        ],
  );
}

export function addBenchCommand(program: Command): void {
  const command = program
    .command('bench')
    .description('time WASM against TypeScript, on your problem or else the hump')
    .argument(...PROBLEM_ARGUMENT);
  addProblemFlags(command)
    .optionsGroup('Study:')
    .option('--time <time>', 'the time to solve for')
    .option('--method <name>', 'by default the one that auto takes when given n')
    .option('-n, --n <counts>', 'a list of sizes')
    .optionsGroup('Output:')
    .option('--json', 'print { method, runs } as JSON');
  addPlotFlags(command, 'the times against n')
    .addHelpText(
      'after',
      '\nExample:\n  shockfront bench problem.json --time 1.5 --n 1e4,1e5,1e6 --plot times.svg',
    )
    .action(run);
}
