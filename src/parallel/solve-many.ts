import { checkCount, checkFields, checkOptional, checkProgress, invalid, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { Solution } from '../solution/solution';
import { unpack } from './crossing';
import { type Job, lostJob, type Reply } from './jobs';
import { runPool, type Spawn } from './pool';

/** A job's solution, its solutions if it has a list of times, or its error. */
export type JobResult =
  | { readonly solution: Solution; readonly solutions?: undefined; readonly error?: undefined }
  | { readonly solution?: undefined; readonly solutions: Solution[]; readonly error?: undefined }
  | { readonly solution?: undefined; readonly solutions?: undefined; readonly error: ShockfrontError };

/** How to run a list of jobs. */
export interface PoolOptions {
  /** Default: one for each core. */
  readonly workers?: number;
  /** Called after each job with the fraction that is done. */
  readonly onProgress?: (fraction: number) => void;
  /** Stops the workers at once, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export function checkWorkers(name: string, value: unknown): number {
  if (checkCount(name, value) > LIMITS.workers)
    throw new ShockfrontError('limit-exceeded', `${name} is ${value}. Use at most ${LIMITS.workers}.`);
  return value as number;
}

/** A copy that can cross to a thread, and that the caller's later changes do not reach. No field lies deeper than interfaces[0].flux.relperm.s. */
function portable(value: unknown, path: string, copies: Map<unknown, unknown>, depth: number = 6): unknown {
  if (typeof value === 'function') {
    const remedy = path.endsWith('onProgress')
      ? "Use solveMany's own onProgress"
      : 'Use a formula or a table';
    throw new ShockfrontError(
      'invalid-input',
      `${path} is a function, which cannot be sent to a worker. ${remedy}.`,
    );
  }
  if (value instanceof Solution) return value.toData();
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    if (!copies.has(value)) {
      const item = (each: unknown, k: number): unknown =>
        isRecord(each) && depth > 0 ? portable(each, `${path}[${k}]`, copies, depth - 1) : each;
      copies.set(
        value,
        Array.isArray(value) ? value.map(item) : ((value as Float64Array).slice?.() ?? value),
      );
    }
    return copies.get(value);
  }
  if (!isRecord(value) || depth === 0) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      portable(item, path ? `${path}.${key}` : key, copies, depth - 1),
    ]),
  );
}

function resultOf(reply: Reply, job: Job): JobResult {
  if ('error' in reply) return { error: new ShockfrontError(reply.error.code, reply.error.message) };
  const solutions = reply.parcels.map(unpack);
  return typeof job.time === 'object' ? { solutions } : { solution: solutions[0] };
}

export async function solveManyOn(
  spawn: Spawn,
  cores: number,
  jobs: Iterable<Job>,
  options: PoolOptions,
): Promise<JobResult[]> {
  const fields = checkFields('options', options, ['workers', 'onProgress', 'signal']);
  if (typeof jobs !== 'object' || typeof jobs?.[Symbol.iterator] !== 'function')
    throw invalid('jobs', 'a list of { problem, time, options }', jobs);
  if (fields.signal !== undefined && !(fields.signal instanceof AbortSignal))
    throw invalid('signal', 'an AbortSignal', fields.signal);
  const workers = checkOptional(fields, 'workers', checkWorkers) ?? cores;
  const onProgress = checkOptional(fields, 'onProgress', checkProgress);
  const results: JobResult[] = [];
  const sent: { index: number; job: Job }[] = [];
  const copies = new Map<unknown, unknown>();
  for (const job of jobs) {
    // A list's jobs may share one copy of an array; a generator may refill it between them.
    if (!Array.isArray(jobs)) copies.clear();
    const index = results.length++;
    try {
      sent.push({ index, job: portable(job, '', copies) as Job });
    } catch (error) {
      if (!(error instanceof ShockfrontError)) throw error;
      results[index] = { error };
    }
  }
  let done = 0;
  const tasks = sent.map(({ job }) => job);
  for await (const reply of runPool<Job, Reply>(tasks, {
    spawn,
    workers,
    signal: options.signal,
    lost: lostJob,
  })) {
    const { index, job } = sent[done++];
    results[index] = resultOf(reply, job);
    onProgress?.(done / sent.length);
  }
  return results;
}
