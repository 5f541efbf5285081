// A marching method only moves forward, and must start again to go back. So searches through time share their passes.
import type { Snapshot } from '../../plan/plan';
import type { Recording } from './timeline';

/** It yields each time that it needs, and is given the solution then, which holds until it next yields. */
export type Inquiry<Result> = Generator<number, Result, Snapshot>;

/** Serves the inquiries in the order of their times. One that asks for the past waits for the next pass. */
export function answerTogether<Result>(
  { pass, snapshotAt }: Recording,
  inquiries: readonly Inquiry<Result>[],
  progress: (fraction: number) => void = () => {},
): Result[] {
  const results: Result[] = [];
  let [done, later]: [number, { k: number; time: number }[]] = [0, []];
  /** The latest first. */
  let queue = later;
  const resume = (k: number, now: number, snapshot?: Snapshot): void => {
    const step = inquiries[k].next(snapshot as Snapshot);
    if (step.done) {
      results[k] = step.value;
      done++;
    } else if (step.value < now) later.push({ k, time: step.value });
    else queue.splice(queue.findLastIndex(({ time }) => time > step.value) + 1, 0, { k, time: step.value });
    progress(done / inquiries.length);
  };
  for (const k of inquiries.keys()) resume(k, Infinity);
  while (later.length > 0) {
    [queue, later] = [later.sort((p, q) => q.time - p.time), []];
    pass(() => {
      let [now, snapshot]: [number, Snapshot?] = [-1];
      for (let next = queue.pop(); next; next = queue.pop()) {
        if (next.time > now) [now, snapshot] = [next.time, snapshotAt(next.time)];
        resume(next.k, now, snapshot);
      }
    });
  }
  return results;
}
