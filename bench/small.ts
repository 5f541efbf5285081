// Small solves, with default options: what a call costs before its size matters.
import type { Trial } from './jobs';
import type { Part } from './part';
import { measure } from './processes';
import { printTable, timeOf } from './report';
import { SMALL_CASES, type SmallName } from './small-cases';

const TRIALS = (Object.keys(SMALL_CASES) as SmallName[]).map(
  (name): Trial => ({ title: name, job: { kind: 'small', name } }),
);

export const small: Part = {
  async run(workers) {
    const results = await measure(
      workers,
      TRIALS.map(({ job }) => job),
      3,
    );
    printTable(
      'Small solves',
      ['Problem', 'WASM ms', 'TS ms'],
      results.map(([wasm, ts], k) => [TRIALS[k].title, timeOf(wasm), timeOf(ts)]),
    );
    return [];
  },
  comparison: { trials: () => TRIALS },
};
