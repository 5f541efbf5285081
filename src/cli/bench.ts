import type { Command } from 'commander';
import { gapBetween } from '../analysis/agreement';
import { sizeOption } from '../analysis/timing';
import { checkChoice } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { brief, grouped } from '../core/text';
import type { BackendName } from '../core/types';
import { solve } from '../evolution/solve';
import { parseList, parseNumber, parseSizes } from '../io/typed';
import { METHOD_NAMES, METHODS } from '../methods/registry';
import { type Failure, type Job, lostJob } from '../parallel/jobs';
import { threadsOf } from '../parallel/node-threads';
import { runPool } from '../parallel/pool';
import { plotLogLog } from '../plot/reports';
import type { Options, Problem } from '../problem/types';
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
  readonly tolerance?: string;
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
    jobs.map((job) => ({ ...job, options: { ...job.options, backend, generateCode: true } })),
    pool,
  )) {
    if ('error' in reply) throw new ShockfrontError(reply.error.code, reply.error.message);
    timings.push(reply);
    onDone();
  }
  return timings;
}

/** What each run is asked for, and the options that ask it. */
function studyOf(
  problem: Problem,
  time: number,
  flags: BenchFlags,
): { key: 'n' | 'tolerance'; values: number[]; options: Options[] } {
  const asked = checkChoice('method', flags.method ?? 'auto', ['auto', ...METHOD_NAMES]);
  if (flags.tolerance !== undefined) {
    if (flags.n !== undefined) throw usageError('--n and --tolerance are both given. Leave one out.');
    const values = parseList('--tolerance', flags.tolerance).map((item) => parseNumber('--tolerance', item));
    return { key: 'tolerance', values, options: values.map((tolerance) => ({ method: asked, tolerance })) };
  }
  const sample = solve(problem, time, {
    method: asked,
    n: asked !== 'auto' && !METHODS[asked].options.includes('n') ? undefined : 16,
  });
  const { method } = sample.stats;
  const values =
    optional('--n', flags.n, parseSizes) ?? (method.startsWith('s-sum') ? LINEAR_SIZES : OTHER_SIZES);
  return { key: 'n', values, options: values.map((n) => ({ method, ...sizeOption(method, n, sample) })) };
}

const timeText = ({ stats, spread }: Timing): string =>
  `${brief(stats.ms.total, 3)} +${Math.round(100 * spread)}%`;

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
  const { key, values, options } = studyOf(problem, time, flags);
  const jobs = options.map((each) => ({ problem, time, options: each }));
  let done = 0;
  const [wasm, ts] = await showProgress(async (report) => {
    const onDone = (): void => report(++done / (2 * jobs.length));
    return [await timeOn('wasm', jobs, onDone), await timeOn('ts', jobs, onDone)];
  });
  const runs = values.map((value, k) => ({
    method: wasm[k].stats.method,
    n: wasm[k].stats.n,
    [key]: value,
    wasm: { ...wasm[k].stats.ms, spread: wasm[k].spread },
    ts: { ...ts[k].stats.ms, spread: ts[k].spread },
    generatedCode: ts[k].stats.generatedCode,
    hadToInterpret: ts[k].hadToInterpret,
    difference: gapBetween(wasm[k].fingerprint, ts[k].fingerprint),
  }));
  const [{ method, hadToInterpret }] = runs;
  const rows = runs.map((each, k) => [
    each.method,
    key === 'n' ? grouped(values[k]) : values[k].toExponential(),
    timeText(wasm[k]),
    timeText(ts[k]),
    brief(each.ts.total / each.wasm.total, 3) + (hadToInterpret ? ' (interpreted)' : ''),
    scientific(each.difference, 0),
  ]);
  const notes = [
    'A time is the least of its runs. The percentage says how much longer the median run took.',
    ...(hadToInterpret
      ? ['This host forbids generated code, so TS had to interpret, which flatters WASM.']
      : []),
  ];
  const points = runs.flatMap((each, k) => [
    ['WASM', values[k], each.wasm.total] as const,
    ['TypeScript', values[k], each.ts.total] as const,
  ]);
  const plot = plotOutput(flags, `${method}: ${titleOf(problem, flags)}`, (look) =>
    plotLogLog(points, key, 'milliseconds', look),
  );
  await finish(
    plot,
    flags.json
      ? [jsonLine({ method, runs })]
      : [
          ...tableLines([['method', key, 'WASM ms', 'TS ms', 'TS ÷ WASM', 'difference'], ...rows]),
          ...notes.map((note) => `${note}\n`),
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
    .option('--method <name>', 'by default the one that auto takes')
    .option('-n, --n <counts>', 'a list of sizes')
    .option('--tolerance <errors>', 'a list of L1 errors, in place of sizes')
    .optionsGroup('Output:')
    .option('--json', 'print { method, runs } as JSON');
  addPlotFlags(command, 'the times against n or the tolerance')
    .addHelpText(
      'after',
      '\nExample:\n  shockfront bench problem.json --time 1.5 --n 1e4,1e5,1e6 --plot times.svg',
    )
    .action(run);
}
