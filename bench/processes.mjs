import { fork } from 'node:child_process';
import { once } from 'node:events';

export const BACKENDS = ['wasm', 'ts'];

export function startWorker(backend) {
  const child = fork(new URL('worker.mjs', import.meta.url), [backend]);
  // A wrong answer ends its worker, and must end the benchmark too.
  child.on('exit', (code) => code && process.exit(code));
  return {
    async ask(job) {
      child.send(job);
      return (await once(child, 'message'))[0];
    },
    stop: () => child.disconnect(),
  };
}

/** Runs every job on every worker in turn, several times over, so that a noisy spell hits all alike. */
export async function measure(workers, jobs, rounds) {
  const results = jobs.map(() => workers.map(() => ({})));
  for (let round = 0; round < rounds; round++) {
    for (const [j, job] of jobs.entries()) {
      for (const [w, worker] of workers.entries()) {
        const best = results[j][w];
        for (const [key, value] of Object.entries(await worker.ask(job)))
          best[key] = Math.min(best[key] ?? Infinity, value);
      }
    }
  }
  return results;
}
