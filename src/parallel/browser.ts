// The browser's twin of node.ts, which holds the types and their documentation.
import type { Job } from './jobs';
import type { Spawn } from './pool';
import { type JobResult, type PoolOptions, solveManyOn } from './solve-many';

/** Set once the worker's own file has been found missing. */
let inlined: string | undefined;

/** esbuild leaves the worker's file behind, and a browser refuses one from a CDN. Its text can still be imported. */
async function inlineWorker(): Promise<void> {
  const { default: source } = await import('./worker-text.js');
  inlined ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
}

const startWorker: Spawn['start'] = (onMessage, onDeath) => {
  let worker: Worker | undefined;
  let state: 'starting' | 'ready' | 'stopped' = 'starting';
  const start = (): void => {
    const isInlined = inlined !== undefined;
    const fail = (reason: string): void => {
      if (state !== 'starting' || isInlined) onDeath(reason);
      else
        inlineWorker().then(
          () => state === 'starting' && start(),
          () => onDeath(reason),
        );
    };
    try {
      // Bundlers know this exact form.
      worker = inlined
        ? new Worker(inlined, { type: 'module' })
        : new Worker(new URL('./browser-worker.js', import.meta.url), { type: 'module' });
    } catch (error) {
      queueMicrotask(() => fail(String(error)));
      return;
    }
    worker.onmessage = ({ data }) => {
      state = 'ready';
      onMessage(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      fail(event.message ?? 'its script did not load');
    };
  };
  start();
  return {
    post: (tasks) => worker?.postMessage(tasks),
    stop: () => {
      state = 'stopped';
      worker?.terminate();
    },
  };
};

const spawn: Spawn = {
  start: startWorker,
  remedy: () =>
    typeof Worker === 'undefined'
      ? 'This is the build for browsers. To run in Node, bundle with the "node" export condition. Elsewhere, call solve() for each job.'
      : "Allow worker-src 'self' blob: in the content security policy, or call solve() for each job.",
};

export function solveMany(jobs: Iterable<Job>, options: PoolOptions = {}): Promise<JobResult[]> {
  return solveManyOn(spawn, globalThis.navigator?.hardwareConcurrency || 2, jobs, options);
}
