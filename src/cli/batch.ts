import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { mode } from 'd3-array';
import { checkSize, invalid } from '../core/checks';
import { grouped } from '../core/text';
import { npyHeader } from '../io/npy';
import { fileError } from '../io/text';
import { parseCount, parseInterval, parseNumber } from '../io/typed';
import { lostJob } from '../parallel/jobs';
import { threadsOf } from '../parallel/node-threads';
import { runPool } from '../parallel/pool';
import { checkWorkers } from '../parallel/solve-many';
import { type Answer, failedAnswer, type Layout, type Task } from './batch-lines';
import { checkPaths, nameOf, STANDARD_STREAM, writeOutputs } from './files';
import { withJobs } from './job-file';
import type { JobText } from './job-text';
import { showProgress } from './progress';
import { say } from './terminal';
import { CHECK_FAILED, optional, usageError } from './usage';

interface BatchFlags {
  readonly out: string;
  readonly cells?: string;
  readonly points?: string;
  readonly window?: string;
  readonly workers?: string;
  readonly shard: string;
}

/** Each kind of warning is printed for this many jobs. */
const WARNINGS_SHOWN = 5;
const JOBS_SURVEYED = 25;

function parseShard(text: string): [index: number, count: number] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count && count < 1e9))
    throw invalid('--shard', 'i/N, with i from 1 to N', text);
  return [index, count];
}

function timesIn(text: string): number | undefined {
  try {
    const { time } = JSON.parse(text);
    return typeof time === 'number' ? 1 : (Array.isArray(time) && time.length) || undefined;
  } catch {
    return undefined;
  }
}

/** A first pass: the number of jobs, and the commonest number of times among the first of them. */
async function survey(texts: AsyncIterable<JobText>): Promise<[jobs: number, times: number]> {
  let [jobs, hasObject] = [0, false];
  const counts: number[] = [];
  for await (const { text } of texts) {
    jobs++;
    hasObject ||= /^\s*\{\s*["'\w}]/.test(text);
    const times = counts.length < JOBS_SURVEYED ? timesIn(text) : undefined;
    if (times) counts.push(times);
  }
  // A table, or any other text, is refused once and not for each line.
  return [hasObject ? jobs : 0, mode(counts) ?? 1];
}

async function* tasksOf(
  texts: AsyncIterable<JobText>,
  first: number,
  end: number,
  layout: Layout,
): AsyncGenerator<Task> {
  let index = 0;
  for await (const text of texts) {
    if (index >= end) return;
    if (index++ >= first) yield { ...text, layout };
  }
}

/** Passes on what each job writes, and reports its faults. */
async function* chunksOf(
  answers: AsyncIterable<Answer>,
  name: string,
  count: number,
  report: (fraction: number, note: string) => void,
): AsyncGenerator<string | Uint8Array> {
  const seen = new Map<string, number>();
  let [done, failed] = [0, 0];
  for await (const { line, job, chunk, error, warnings } of answers) {
    const place = (): string => `${name}, line ${line}${job === undefined ? '' : `, job ${job}`}`;
    if (error) {
      failed++;
      process.exitCode = CHECK_FAILED;
      say(`${place()}: ${error.message}`);
    }
    for (const [code, message] of new Map(warnings.map((warning) => [warning.code, warning.message]))) {
      seen.set(code, (seen.get(code) ?? 0) + 1);
      if ((seen.get(code) as number) <= WARNINGS_SHOWN) say(`warning (${code}): ${place()}: ${message}`);
    }
    report(++done / count, `${grouped(done)} of ${grouped(count)} jobs`);
    yield chunk;
  }
  if (done < count) throw fileError(name, 'it changed while it was read. Run the batch again.');
  for (const [code, jobs] of seen)
    if (jobs > WARNINGS_SHOWN) say(`warning (${code}): ${grouped(jobs)} jobs in all.`);
  if (failed > 0) say(`${grouped(failed)} of ${grouped(count)} jobs failed.`);
}

async function run(path: string, flags: BatchFlags): Promise<void> {
  const isArray = /\.npy$/i.test(flags.out);
  if (!isArray && flags.out !== STANDARD_STREAM && !/\.(jsonl|ndjson)$/i.test(flags.out))
    throw usageError(
      `--out is "${flags.out}". Its name must end in .jsonl or .npy, or be - for standard output.`,
    );
  const count =
    optional('--cells', flags.cells, parseCount) ?? optional('--points', flags.points, parseCount);
  if (count === undefined && (isArray || flags.window !== undefined))
    throw usageError(`${isArray ? 'An .npy file' : '--window'} needs a mesh. Add --cells or --points.`);
  const mesh =
    count === undefined ? undefined : ({ count, values: flags.cells ? 'averages' : 'points' } as const);
  const window = optional('--window', flags.window, parseInterval);
  const workers = checkWorkers(
    '--workers',
    optional('--workers', flags.workers, parseNumber) ?? availableParallelism(),
  );
  const [shard, shards] = parseShard(flags.shard);
  checkPaths([path], [flags.out]);

  await withJobs(path, async (texts) => {
    const [jobs, times] = await survey(texts());
    if (jobs === 0)
      throw fileError(nameOf(path), 'it holds no jobs. Write one { problem, time } on each line.');
    if (isArray) checkSize('The number of values in one job', times * (count ?? 0));
    const [first, end] = [shard - 1, shard].map((k) => Math.floor((k * jobs) / shards));
    const answers = runPool(
      tasksOf(texts(), first, end, { mesh, window, times: isArray ? times : undefined }),
      {
        spawn: threadsOf(new URL('./batch-worker.js', import.meta.url)),
        workers,
        lost: (task, reason) => failedAnswer(task, lostJob(task, reason)),
      },
    );
    await showProgress(async (report) => {
      async function* chunks(): AsyncGenerator<string | Uint8Array> {
        if (isArray) yield npyHeader([end - first, times, count ?? 0]);
        yield* chunksOf(
          answers,
          nameOf(path),
          end - first,
          flags.out === STANDARD_STREAM && process.stdout.isTTY ? () => {} : report,
        );
      }
      await writeOutputs([{ path: flags.out, chunks: chunks() }]);
    });
  });
}

export function addBatchCommand(program: Command): void {
  program
    .command('batch')
    .description('solve a file of jobs on all cores')
    .argument(
      '<jobs.jsonl>',
      'one { problem, time, options } on each line, or a JSON array of them; - is standard input',
    )
    .option('--out <file>', 'write .jsonl or .npy', STANDARD_STREAM)
    .option('--cells <count>', 'write the averages over this many equal cells')
    .addOption(new Option('--points <count>', "write the values at those cells' centres").conflicts('cells'))
    .option('--window <a,b>', "the range of those cells; by default each job's domain")
    .option('--workers <count>', 'by default one for each core')
    .option('--shard <i/N>', 'solve only the i-th of N runs of jobs, from 1', '1/1')
    .addHelpText('after', '\nExample:\n  shockfront batch jobs.jsonl --cells 1024 --out data.npy')
    .action(run);
}
