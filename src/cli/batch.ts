import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { checkSize, invalid } from '../core/checks';
import { grouped } from '../core/text';
import { npyHeader } from '../io/npy';
import { fileError } from '../io/text';
import { parseInterval, parseNumber } from '../io/typed';
import { lostJob } from '../parallel/jobs';
import { threadsOf } from '../parallel/node-threads';
import { runPool } from '../parallel/pool';
import { checkWorkers } from '../parallel/solve-many';
import { type Answer, failedAnswer, type JobSource, type Layout, type Task } from './batch-lines';
import type { RowFlags } from './batch-rows';
import { DTYPE_HELP, floatTypeFrom, type MeshFlags, NODES_HELP, spacingFrom } from './export';
import { checkPaths, nameOf, STANDARD_STREAM, writeOutputs } from './files';
import { jobFile, withRegularFile } from './job-file';
import { addMethodFlags, addProblemFlags, problemPaths } from './problem-flags';
import { showProgress } from './progress';
import { say } from './terminal';
import { CHECK_FAILED, flagOf, optional, usageError } from './usage';

interface BatchFlags extends RowFlags, MeshFlags {
  readonly out: string;
  readonly window?: string;
  readonly workers?: string;
  readonly shard: string;
}

const MESHES = ['cells', 'points', 'nodes'];
/** The other flags state a problem, which a file of jobs does itself. */
const OWN_FLAGS = [...MESHES, 'out', 'dtype', 'window', 'workers', 'shard'];

/** Each kind of warning is printed for this many jobs. */
const WARNINGS_SHOWN = 5;

function parseShard(text: string): [index: number, count: number] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count && count < 1e9))
    throw invalid('--shard', 'i/N, with i from 1 to N', text);
  return [index, count];
}

async function* tasksOf(jobs: ReturnType<JobSource['jobs']>, layout: Layout): AsyncGenerator<Task> {
  for await (const job of jobs) yield { ...job, layout };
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
  for await (const { line, job, row, chunk, error, warnings } of answers) {
    const place = (): string =>
      row === undefined
        ? `${name}, line ${line}${job === undefined ? '' : `, job ${job}`}`
        : `${name}, row ${row} (index ${row - 1})`;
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

/** The file that holds the jobs, or their data. */
function sourceOf(path: string | undefined, flags: BatchFlags): string {
  if (flags.initialFile !== undefined) return flags.initialFile;
  if (path === undefined)
    throw usageError('There are no jobs. Name a file of them, or give --initial-file rows.npy.');
  const stray = Object.keys(flags).find((flag) => !OWN_FLAGS.includes(flag));
  if (stray === undefined) return path;
  throw usageError(
    `${flagOf(stray)} is for a batch from --initial-file. In a file of jobs, each states its own problem, time and options.`,
  );
}

async function run(path: string | undefined, flags: BatchFlags): Promise<void> {
  const source = sourceOf(path, flags);
  const isArray = /\.npy$/i.test(flags.out);
  if (!isArray && flags.out !== STANDARD_STREAM && !/\.(jsonl|ndjson)$/i.test(flags.out))
    throw usageError(
      `--out is "${flags.out}". Its name must end in .jsonl or .npy, or be - for standard output.`,
    );
  const [mesh, type] = [spacingFrom(flags), floatTypeFrom(flags)];
  if (mesh === undefined && (isArray || flags.window !== undefined))
    throw usageError(
      `${isArray ? 'An .npy file' : '--window'} needs a mesh. Add --cells, --points or --nodes.`,
    );
  const window = optional('--window', flags.window, parseInterval);
  const workers = checkWorkers(
    '--workers',
    optional('--workers', flags.workers, parseNumber) ?? availableParallelism(),
  );
  const [shard, shards] = parseShard(flags.shard);
  checkPaths(problemPaths(path, flags), [flags.out]);

  await withRegularFile(source, async (place) => {
    const name = nameOf(source);
    const { count, times, jobs, shared } =
      flags.initialFile === undefined
        ? await jobFile(name, place)
        : await (await import('./batch-rows')).rowFile(name, place, path, flags);
    if (isArray) checkSize('The number of values in one job', times * (mesh?.count ?? 0));
    const [first, end] = [shard - 1, shard].map((k) => Math.floor((k * count) / shards));
    const answers = runPool(
      tasksOf(jobs(first, end), { mesh, window, type, shared, times: isArray ? times : undefined }),
      {
        spawn: threadsOf(new URL('./batch-worker.js', import.meta.url)),
        workers,
        lost: (task, reason) => failedAnswer(task, lostJob(task, reason)),
      },
    );
    await showProgress(async (report) => {
      async function* chunks(): AsyncGenerator<string | Uint8Array> {
        if (isArray) yield npyHeader([end - first, times, mesh?.count ?? 0], type);
        yield* chunksOf(
          answers,
          name,
          end - first,
          flags.out === STANDARD_STREAM && process.stdout.isTTY ? () => {} : report,
        );
      }
      await writeOutputs([{ path: flags.out, chunks: chunks() }]);
    });
  });
}

export function addBatchCommand(program: Command): void {
  const meshOption = (name: string, description: string): Option =>
    new Option(`--${name} <count>`, description).conflicts(MESHES.filter((other) => other !== name));
  const command = program
    .command('batch')
    .description('solve a file of jobs, or one problem for each row of an array, on all cores')
    .argument(
      '[jobs.jsonl]',
      'one { problem, time, options } on each line, or a JSON array of them; - is standard input. With --initial-file, a problem file',
    );
  addMethodFlags(addProblemFlags(command))
    .option('--time <times>', 'with --initial-file: a number, a list, or first:last:count')
    .optionsGroup('Output:')
    .option('--out <file>', 'write .jsonl or .npy', STANDARD_STREAM)
    .addOption(meshOption('cells', 'write the averages over this many equal cells'))
    .addOption(meshOption('points', "write the values at those cells' centres"))
    .addOption(meshOption('nodes', NODES_HELP))
    .option('--dtype <type>', DTYPE_HELP)
    .option('--window <a,b>', "the range of those cells; by default each job's domain")
    .option('--workers <count>', 'by default one for each core')
    .option('--shard <i/N>', 'solve only the i-th of N runs of jobs, from 1', '1/1')
    .addHelpText(
      'after',
      '\nExamples:\n  shockfront batch jobs.jsonl --cells 1024 --out data.npy\n  shockfront batch problem.json --initial-file rows.npy --values nodes --time 0:1:101 --nodes 1024 --out data.npy',
    )
    .action(run);
}
