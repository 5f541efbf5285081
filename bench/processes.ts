import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Backend, Figures, Job } from './jobs';
import { pathOf, ROOT } from './paths';
import { RECORD } from './report';
import { summaryOf } from './statistics';

export const BACKENDS: readonly Backend[] = ['wasm', 'ts'];

export interface Worker {
  ask(job: Job): Promise<Figures>;
  stop(): void;
}

/** Starts one of the benchmark's scripts, which replies to each job with its figures. */
export function startProcess(script: string, args: readonly string[], env?: NodeJS.ProcessEnv): Worker {
  const child = fork(pathOf(`build/bench/${script}.mjs`), args, { env });
  // A wrong answer ends its worker, and must end the benchmark too.
  child.on('exit', (code) => code !== 0 && process.exit(code ?? 1));
  return {
    async ask(job) {
      child.send(job);
      const [figures] = await once(child, 'message');
      RECORD.measurements.push({ process: [script, ...args], job, figures });
      return figures;
    },
    stop: () => child.disconnect(),
  };
}

/** `root` is the folder of the built package that it times. A comparison of backends lets TypeScript generate code. */
export const startWorker = (backend: Backend, root: string = ROOT, generateCode: boolean = true): Worker =>
  startProcess('worker', [backend, generateCode && backend === 'ts' ? 'generateCode' : 'default', root]);

/** Runs every job on every worker in turn, several times over, so that a noisy spell hits all alike. */
export async function measure(
  workers: readonly Worker[],
  jobs: readonly Job[],
  rounds: number,
): Promise<Figures[][]> {
  const runs = jobs.map(() => workers.map((): Figures[] => []));
  for (let round = 0; round < rounds; round++) {
    for (const [j, job] of jobs.entries()) {
      for (const [w, worker] of workers.entries()) runs[j][w].push(await worker.ask(job));
    }
  }
  return runs.map((each) => each.map(summaryOf));
}
