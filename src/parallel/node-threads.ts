import { parentPort, Worker } from 'node:worker_threads';
import type { Spawn } from './pool';

/** Flags that are about the main script, which a worker refuses. */
const MAIN_ONLY = /^--input-type/;
/** A job's garbage is short-lived. Left to itself, the engine lets it pile up further as a batch goes on. */
const YOUNG_MB = 12;

function remedy(reason: string): string {
  if (/restricted/.test(reason)) return 'Give Node the flag --allow-worker.';
  if (/Cannot find/.test(reason)) return 'Install shockfront again.';
  return 'Use fewer workers if memory or threads are short, and check any script that Node preloads.';
}

/** Threads that run a module's file, or a script's text. */
export function threadsOf(script: URL | string): Spawn {
  const start: Spawn['start'] = (onMessage, onDeath) => {
    const worker = new Worker(script, {
      eval: typeof script === 'string',
      execArgv: process.execArgv.some((flag) => MAIN_ONLY.test(flag)) ? [] : undefined,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MB },
    })
      .on('message', onMessage)
      .on('error', (error) => onDeath(error.message))
      .on('exit', (status) => onDeath(`it stopped with status ${status}`));
    return {
      post: (tasks) => worker.postMessage(tasks),
      stop: () => void worker.terminate(),
      hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    };
  };
  return { start, remedy };
}

/** Makes this thread answer a pool. */
export function serve<Task>(
  answer: (tasks: readonly Task[]) => [replies: unknown[], buffers: ArrayBuffer[]],
): void {
  parentPort?.on('message', (tasks) => parentPort?.postMessage(...answer(tasks))).postMessage('ready');
}
