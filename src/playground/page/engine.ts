import type { Call, Progress, Report, Scene, Services } from '../scene';

/** What a call rejects with when it is given up. */
export const CANCELLED = new Error('Cancelled.');

/** A worker that takes one call at a time. To cancel is to end it; the next call starts another. */
export class Engine {
  private worker?: Worker;
  private scene?: Scene;
  private reject?: (error: Error) => void;

  call<Name extends keyof Services>(
    scene: Scene,
    service: Name,
    argument: Parameters<Services[Name]>[0],
    onProgress?: Progress,
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    this.cancel();
    this.worker ??= new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    const { worker } = this;
    worker.postMessage({ scene: scene === this.scene ? undefined : scene, service, argument } satisfies Call);
    this.scene = scene;
    return new Promise((resolve, reject) => {
      this.reject = reject;
      worker.onmessage = ({ data }: MessageEvent<Report>) => {
        if ('progress' in data) return onProgress?.(data.progress);
        this.reject = undefined;
        if ('result' in data) resolve(data.result as Awaited<ReturnType<Services[Name]>>);
        else reject(new Error(data.failure));
      };
      worker.onerror = () =>
        this.stop(new Error('The worker could not run. Serve this page over HTTP, and reload it.'));
    });
  }

  /** Gives up the call in hand, if there is one. */
  cancel(): void {
    if (this.reject) this.stop();
  }

  stop(reason: Error = CANCELLED): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.reject?.(reason);
    this.worker = this.scene = this.reject = undefined;
  }
}
