// What a thread does with a job.
import { checkArray, checkFields, checkNotNegative, invalid } from '../core/checks';
import { type ErrorCode, ShockfrontError } from '../core/errors';
import { prepare } from '../evolution/prepare';
import { solve } from '../evolution/solve';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { type Parcel, pack } from './crossing';

/** The arguments of `solve`, with no functions in them. */
export interface Job {
  readonly problem: Problem;
  /** One time, or several. */
  readonly time: number | ArrayLike<number>;
  readonly options?: Omit<Options, 'onProgress'>;
}

export interface Failure {
  readonly error: { readonly code: ErrorCode; readonly message: string };
}

export type Reply = Failure | { readonly parcels: readonly Parcel[] };

/** One at a time, so that a solution which has been written out need not outlive the next. */
export function* solveJob(job: unknown, others: readonly string[] = []): Generator<Solution> {
  const { problem, time, options } = checkFields('job', job, [
    'problem',
    'time',
    'options',
    ...others,
  ]) as unknown as Job;
  if (typeof time !== 'object') return yield solve(problem, time, options);
  const times = Array.from(checkArray('time', time, 'a number or a list of them'), (each, k) =>
    checkNotNegative(`time[${k}]`, each),
  );
  if (times.length === 0) throw invalid('time', 'a number or a list with at least one', time);
  const evolution = prepare(problem, options);
  for (const each of times) yield evolution.at(each);
}

/** Any other error is a fault of ours: it ends the thread, and the pool reports that. */
export function orFailure<Result>(work: () => Result): Result | Failure {
  try {
    return work();
  } catch (error) {
    if (error instanceof ShockfrontError) return { error: { code: error.code, message: error.message } };
    throw error;
  }
}

export function lostJob(_: unknown, reason: string): Failure {
  const message = `No worker could finish this job (${reason}). Check that it is plain data, and use a smaller n or fewer workers if memory is short.`;
  return { error: { code: 'limit-exceeded', message } };
}

/** The replies, and the buffers in them, which move to the other thread and are not copied. */
export function answerJobs(jobs: readonly unknown[]): [replies: Reply[], buffers: ArrayBuffer[]] {
  const buffers = new Set<ArrayBuffer>();
  const replies = jobs.map((job) =>
    orFailure(() => ({ parcels: [...solveJob(job)].map((solution) => pack(solution, buffers)) })),
  );
  return [replies, [...buffers]];
}
