// Runs a stream of tasks on threads, in flat memory, and gives their replies in order.
import { ShockfrontError } from '../core/errors';

/** A thread, on any platform. It says that it is ready, and then answers each list of tasks with a list of replies. */
export interface Thread {
  post(tasks: readonly unknown[]): void;
  stop(): void;
  /** Whether it keeps its process alive, where that has a meaning. */
  hold?(isHeld: boolean): void;
}

export interface Spawn {
  start(onMessage: (message: unknown) => void, onDeath: (reason: string) => void): Thread;
  /** What the user can do about a thread that did not start. */
  remedy(reason: string): string;
}

export interface Pool<Task, Reply> {
  readonly spawn: Spawn;
  readonly workers: number;
  readonly signal?: AbortSignal;
  /** The reply for a task that no thread survives. */
  lost(task: Task, reason: string): Reply;
}

/** Tasks go out in lots that take about this long, so that messages cost little and the threads end together. */
const [LOT_MS, LARGEST_LOT] = [20, 64];
/** The lots under way for each thread, which bounds the memory. */
const BACKLOG = 8;

/** A new thread takes seconds to reach full speed, so one that has finished waits this many milliseconds for more. */
const REST = 10_000;

/** A thread that is started when it is needed, and again after it dies. */
class Lane {
  private readonly spawn: Spawn;
  private thread?: Thread;
  private timer?: ReturnType<typeof setTimeout>;
  private settle?: (outcome: { message: unknown } | { reason: string }) => void;

  constructor(spawn: Spawn) {
    this.spawn = spawn;
  }

  async start(): Promise<void> {
    clearTimeout(this.timer);
    this.thread?.hold?.(true);
    if (this.thread) return;
    const outcome = await this.next(() => {
      const thread = this.spawn.start(
        (message) => this.settle?.({ message }),
        (reason) => {
          if (this.thread !== thread) return;
          const { settle } = this;
          this.stop();
          settle?.({ reason });
        },
      );
      this.thread = thread;
    });
    if ('reason' in outcome)
      throw new ShockfrontError(
        'backend-unavailable',
        `A worker cannot start here (${outcome.reason}). ${this.spawn.remedy(outcome.reason)}`,
      );
  }

  run(tasks: readonly unknown[]): Promise<{ message: unknown } | { reason: string }> {
    return this.next(() => this.thread?.post(tasks));
  }

  rest(): void {
    clearTimeout(this.timer);
    this.thread?.hold?.(false);
    this.timer = setTimeout(() => this.stop(), REST);
    this.timer.unref?.();
  }

  /** Whatever was waiting on the thread never goes on. */
  stop(): void {
    const { thread } = this;
    this.thread = this.settle = undefined;
    thread?.stop();
  }

  private next(action: () => void): Promise<{ message: unknown } | { reason: string }> {
    return new Promise((resolve) => {
      this.settle = resolve;
      try {
        action();
      } catch (error) {
        resolve({ reason: error instanceof Error ? error.message : String(error) });
      }
    });
  }
}

const resting = new WeakMap<Spawn, Lane[]>();

export async function* runPool<Task, Reply>(
  tasks: Iterable<Task> | AsyncIterable<Task>,
  pool: Pool<Task, Reply>,
): AsyncGenerator<Reply> {
  const { signal } = pool;
  signal?.throwIfAborted();
  const spare = resting.get(pool.spawn) ?? [];
  resting.set(pool.spawn, spare);
  const lanes = Array.from({ length: pool.workers }, () => spare.pop() ?? new Lane(pool.spawn));
  const [idle, waiting]: [Lane[], ((lane: Lane) => void)[]] = [lanes.toReversed(), []];
  let lotSize = 1;

  const attempt = async (lane: Lane, lot: readonly Task[]): Promise<Reply[]> => {
    await lane.start();
    const started = performance.now();
    const outcome = await lane.run(lot);
    if ('message' in outcome) {
      lotSize = Math.min(
        Math.ceil((LOT_MS * lot.length) / (performance.now() - started)),
        2 * lot.length,
        LARGEST_LOT,
      );
      return outcome.message as Reply[];
    }
    if (lot.length === 1) return [pool.lost(lot[0], outcome.reason)];
    // Each again alone, to find the one that was the cause.
    const replies: Reply[] = [];
    for (const task of lot) replies.push(...(await attempt(lane, [task])));
    return replies;
  };
  const execute = async (lot: readonly Task[]): Promise<Reply[]> => {
    const lane = idle.pop() ?? (await new Promise<Lane>((resolve) => waiting.push(resolve)));
    const replies = await attempt(lane, lot);
    (waiting.shift() ?? ((free) => idle.push(free)))(lane);
    return replies;
  };

  const pending: Promise<Reply[]>[] = [];
  let interrupt: (reason: unknown) => void = () => {};
  const abort = (): void => interrupt(signal?.reason);
  const oldest = (): Promise<Reply[]> =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      interrupt = reject;
      pending.shift()?.then(resolve, reject);
    });
  const submit = (lot: readonly Task[]): void => {
    pending.push(execute(lot));
    // A failure is raised when its turn comes.
    pending[pending.length - 1].catch(() => {});
  };
  signal?.addEventListener('abort', abort);
  try {
    let lot: Task[] = [];
    for await (const task of tasks) {
      if (lot.push(task) < lotSize) continue;
      submit(lot);
      lot = [];
      if (pending.length >= BACKLOG * lanes.length) yield* await oldest();
    }
    if (lot.length > 0) submit(lot);
    while (pending.length > 0) yield* await oldest();
  } finally {
    signal?.removeEventListener('abort', abort);
    waiting.length = 0;
    for (const lane of lanes.toReversed()) {
      if (idle.includes(lane)) {
        lane.rest();
        spare.push(lane);
      } else lane.stop();
    }
  }
}
