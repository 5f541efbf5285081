import { availableParallelism } from 'node:os';
import type { Job } from './jobs';
import { threadsOf } from './node-threads';
import { type JobResult, type PoolOptions, solveManyOn } from './solve-many';
import workerText from './worker-text.js';

export type { Job, JobResult, PoolOptions };

// A bundler leaves a worker's file behind, so the worker runs from its text, with the two globals that a browser would give it.
const spawn = threadsOf(`'use strict';
import('node:worker_threads').then(({ parentPort }) => {
  const addEventListener = parentPort.addEventListener.bind(parentPort);
  const postMessage = parentPort.postMessage.bind(parentPort);
  ${workerText}
});`);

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
