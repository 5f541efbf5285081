// How a job is timed, and how its runs become one figure and a spread.
import { median } from 'd3-array';
import { Bench } from 'tinybench';
import type { Figures } from './jobs';

/** The key of a figure's median. The figure's own key holds its least value, since noise only ever adds time. */
export const medianKey = (key: string): string => `${key}.median`;

/** For work on this thread. The clock also counts other processes' turns, and the processor's time the engine's other threads. */
export function timed<Result>(work: () => Result): [ms: number, result: Result] {
  const [used, start] = [process.cpuUsage(), performance.now()];
  const result = work();
  const elapsed = performance.now() - start;
  const { user, system } = process.cpuUsage(used);
  return [Math.min(elapsed, (user + system) / 1000), result];
}

/** The least and the median of each figure. The runs may be summaries themselves. */
export function summaryOf(runs: readonly Figures[]): Figures {
  const summary: Figures = {};
  for (const key of Object.keys(runs[0]).filter((name) => !name.includes('.'))) {
    summary[key] = runs.reduce((least, run) => Math.min(least, run[key]), Infinity);
    summary[medianKey(key)] = median(runs, (run) => run[medianKey(key)] ?? run[key]) as number;
  }
  return summary;
}

/** Warms `work` up, and repeats it for a tenth of a second and at least `iterations` times. Its `total` gets tinybench's statistics. */
export function repeated(work: () => Figures, iterations: number): Figures {
  const runs: Figures[] = [];
  const bench = new Bench({
    time: 100,
    iterations,
    warmupTime: 50,
    warmupIterations: 1,
    throws: true,
    setup: () => void runs.splice(0),
  });
  bench.add('work', () => ({ overriddenDuration: runs[runs.push(work()) - 1].total }), { async: false });
  const [{ result }] = bench.runSync();
  if (result.state !== 'completed') throw new Error(`The timing ended as "${result.state}".`);
  const { mean, sd, rme, samplesCount } = result.latency;
  return {
    ...summaryOf(runs),
    'total.mean': mean,
    'total.sd': sd,
    'total.rme': rme,
    'total.samples': samplesCount,
  };
}

/** The time of some work in the benchmark's own process. */
export const timesOf = (iterations: number, work: () => unknown): Figures =>
  repeated(() => ({ total: timed(work)[0] }), iterations);
