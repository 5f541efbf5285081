// Two workers against one, on jobs from the training set's generator.
import type { Job } from './jobs';
import type { Part } from './part';
import { measure } from './processes';
import { figure, printTable, target, timeOf } from './report';

const job = (workers: number, count = 2000): Job => ({ kind: 'pool', count, workers });

export const pool: Part = {
  async run([wasm]) {
    // The engine optimises each new worker's code on a spare core, so the first call says little of the pool.
    const first = await wasm.ask(job(2));
    const [[one], [two]] = await measure([wasm], [job(1), job(2)], 4);
    printTable(
      '2,000 periodic Burgers problems, in ms',
      ['One warm worker', 'Two warm workers', 'Two new workers'],
      [[one, two, first].map((figures) => timeOf(figures))],
    );
    return [target('One warm worker ÷ two', one.total / two.total, 'at least', 1.6)];
  },
  comparison: {
    backends: ['wasm'],
    repeats: 2,
    trials(isQuick) {
      const count = isQuick ? 200 : 2000;
      return [
        { title: `${figure(count)} jobs on one worker`, job: job(1, count) },
        { title: `${figure(count)} jobs on two workers`, job: job(2, count) },
      ];
    },
  },
};
