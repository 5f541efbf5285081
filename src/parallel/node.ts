import { availableParallelism } from 'node:os';
import type { Job } from './jobs';
import { threadsOf } from './node-threads';
import { type JobResult, type PoolOptions, solveManyOn } from './solve-many';

export type { Job, JobResult, PoolOptions };

const spawn = threadsOf(new URL('./node-worker.js', import.meta.url));

/**
 * Solves many problems on a pool of workers. The results are in the jobs' order, and equal those of `solve` bit for bit. A bad
 * job has its own `error`, and the others finish.
 *
 * @example
 * const [{ solution }] = await solveMany([{ problem, time: 1.5 }]);
 */
export function solveMany(jobs: Iterable<Job>, options: PoolOptions = {}): Promise<JobResult[]> {
  return solveManyOn(spawn, availableParallelism(), jobs, options);
}
