import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Backend, Figures, Job } from './jobs';
import { pathOf, ROOT } from './paths';

export const BACKENDS: readonly Backend[] = ['wasm', 'ts'];

export interface Worker {
  ask(job: Job): Promise<Figures>;
  stop(): void;
}

/** `root` is the folder of the built package that it times. */
export function startWorker(backend: Backend, root: string = ROOT): Worker {
  const child = fork(pathOf('build/bench/worker.mjs'), [backend, root]);
  // A wrong answer ends its worker, and must end the benchmark too.
  child.on('exit', (code) => code !== 0 && process.exit(code ?? 1));
  return {
    async ask(job) {
      child.send(job);
      return (await once(child, 'message'))[0];
    },
    stop: () => child.disconnect(),
  };
}

/** Runs every job on every worker in turn, several times over, so that a noisy spell hits all alike. */
export async function measure(
  workers: readonly Worker[],
  jobs: readonly Job[],
  rounds: number,
): Promise<Figures[][]> {
  const results = jobs.map(() => workers.map((): Figures => ({})));
  for (let round = 0; round < rounds; round++) {
    for (const [j, job] of jobs.entries()) {
      for (const [w, worker] of workers.entries()) keepLeast(results[j][w], await worker.ask(job));
    }
  }
  return results;
}

/** Noise only ever adds time. */
export function keepLeast(best: Figures, figures: Figures): void {
  for (const [key, value] of Object.entries(figures)) best[key] = Math.min(best[key] ?? Infinity, value);
}
