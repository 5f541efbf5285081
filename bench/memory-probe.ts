// Prints the megabytes that one piece of work takes, in a process that has done nothing else.
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { type Options, prepare, solve } from 'shockfront';
import { CASES, checkAnswer } from './cases';
import { pathOf } from './paths';
import { TRAJECTORY, trainingRow } from './viscous-cases';

const peak = (): number => process.resourceUsage().maxRSS / 1024;

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function settled(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    await sleep(200);
    globalThis.gc?.();
  }
  return process.memoryUsage().rss / 2 ** 20;
}

const PROBES = {
  large: async (options: Options): Promise<number[]> => {
    checkAnswer('hump', solve(CASES.hump.problem, CASES.hump.time, options), options);
    return [peak(), await settled()];
  },
  many: async (_: object): Promise<number[]> => {
    const sizes: number[] = [];
    for (let k = 1; k <= 1e5; k++) {
      solve({ ...CASES.hump.problem, initial: `${k}*sin(pi*x)` }, 1, { n: 100 });
      if (k === 1e4 || k === 1e5) sizes.push(await settled());
    }
    return sizes;
  },
  /** Also gives the processor's milliseconds, on all threads. */
  batch: async (words: string[]): Promise<number[]> => {
    process.argv.splice(2, Infinity, 'batch', ...words);
    await import(pathToFileURL(pathOf('dist/cli.js')).href);
    if (process.exitCode) throw new Error('The batch failed');
    return [peak(), processorTime()];
  },
  /** The processor's milliseconds for a training set with no files and no threads. */
  trajectories: async (count: number): Promise<number[]> => {
    const { problem, times, nodes } = TRAJECTORY;
    const rows = Array.from({ length: count }, (_, row) => trainingRow(row));
    const before = processorTime();
    for (const row of rows) {
      const evolution = prepare({ ...problem, initial: { nodes: row } });
      for (const time of times) evolution.at(time).sample(nodes);
    }
    return [processorTime() - before];
  },
};

export type Probes = typeof PROBES;

console.log(
  JSON.stringify(await PROBES[process.argv[2] as keyof Probes](JSON.parse(process.argv[3]) as never)),
);
