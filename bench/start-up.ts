// A new process that imports the package and solves the hump, against an empty one.
import type { Job } from './jobs';
import type { Part } from './part';
import { measure } from './processes';
import { printTable, type Row, target, timeOf } from './report';

// A setting such as NODE_EXTRA_CA_CERTS slows every start, which flatters the ratio.
const ENVIRONMENTS = ['as it is', 'empty'] as const;

export const startUp: Part = {
  async run([wasm]) {
    const rows: Row[] = [];
    const targets: Row[] = [];
    for (const environment of ENVIRONMENTS) {
      const jobs = (['empty', 'first'] as const).map(
        (script): Job => ({ kind: 'start', script, environment }),
      );
      const [empty, first] = (await measure([wasm], jobs, 30)).flat();
      rows.push([environment, timeOf(empty), timeOf(first)]);
      targets.push(
        target(
          `Import and first solve ÷ an empty process: environment ${environment}`,
          first.total / empty.total,
          'at most',
          2,
        ),
      );
    }
    printTable('A new process, in ms', ['Environment', 'Empty', 'Import and first solve'], rows);
    return targets;
  },
  comparison: {
    backends: ['wasm'],
    repeats: 8,
    trials: () => [
      { title: 'Import and first solve', job: { kind: 'start', script: 'first', environment: 'empty' } },
      { title: 'The command', job: { kind: 'start', script: 'command', environment: 'empty' } },
    ],
  },
};
