import type { Call, Progress, Report, Services } from '../messages';
import type { Scene } from '../scene';
import { keyOf } from './read-draft';

/** A worker, as far as the model knows it. */
export interface Thread {
  send(call: Call): void;
  end(): void;
}

export type Spawn = (receive: (report: Report) => void) => Thread;

/** A thread that takes one call at a time. To give a call up is to end the thread; the next call starts another. */
export class Engine {
  private readonly spawn: Spawn;
  private thread?: Thread;
  private sent?: string;
  private receive?: (report: Report) => void;

  constructor(spawn: Spawn) {
    this.spawn = spawn;
  }

  /** A call that is given up never settles. */
  call<Name extends keyof Services>(
    scene: Scene | undefined,
    service: Name,
    argument: Parameters<Services[Name]>[0],
    onProgress?: Progress,
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    this.giveUp();
    if (this.thread === undefined) {
      const thread = this.spawn((report) => this.thread === thread && this.receive?.(report));
      this.thread = thread;
    }
    // The thread keeps its evolution for as long as these stay the same.
    const key = scene ? keyOf(scene.problem, scene.options, scene.overlay, scene.until) : this.sent;
    this.thread.send({ scene: key === this.sent ? undefined : scene, service, argument });
    this.sent = key;
    return new Promise((resolve, reject) => {
      this.receive = (report) => {
        if ('progress' in report) return onProgress?.(report.progress);
        this.receive = undefined;
        if ('isFatal' in report) this.stop();
        if ('result' in report) resolve(report.result as Awaited<ReturnType<Services[Name]>>);
        else reject(new Error(report.failure));
      };
    });
  }

  /** Gives up the call in hand, if there is one. */
  giveUp(): void {
    if (this.receive) this.stop();
  }

  stop(): void {
    this.thread?.end();
    this.thread = this.sent = this.receive = undefined;
  }
}
