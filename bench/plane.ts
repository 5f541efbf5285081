// Two dimensions: the cost against n, and against the time.
import { PLANES, type PlaneName } from './cases';
import type { Job } from './jobs';
import type { Part } from './part';
import { measure } from './processes';
import { printTable, type Row, target, timeOf } from './report';

const NAMES = Object.keys(PLANES) as PlaneName[];
const jobsOf = (name: PlaneName): Job<'plane'>[] => [
  { kind: 'plane', name, when: 'early', n: 200 },
  { kind: 'plane', name, when: 'early', n: 800 },
  { kind: 'plane', name, when: 'late', n: 200 },
];

export const plane: Part = {
  async run([wasm]) {
    const rows: Row[] = [];
    const targets: Row[] = [];
    for (const name of NAMES) {
      const results = (await measure([wasm], jobsOf(name), 3)).flat();
      const times = results.map(({ total }) => total);
      rows.push([name, ...results.map((figures) => timeOf(figures))]);
      targets.push(
        target(`Exponent of time against n: ${name}`, Math.log2(times[1] / times[0]) / 2, 'at most', 2.1),
        target(`Cost at a million times the time: ${name}`, times[2] / times[0], 'at most', 2),
      );
    }
    printTable('solve2d, in ms', ['Problem', 'n = 200', 'n = 800', 'n = 200, late'], rows);
    return targets;
  },
  comparison: {
    backends: ['wasm'],
    trials: (isQuick) =>
      NAMES.flatMap(jobsOf)
        .filter(({ n }) => !isQuick || n === 200)
        .map((job) => ({ title: `${job.name}, ${job.when}, n = ${job.n}`, job })),
  },
};
