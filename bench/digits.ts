// Answers to round-off: polynomial pieces, probes and exact fans. Their targets are gains over the first release.
import { DIGITS_CASES, type DigitsName } from './digits-cases';
import type { Trial } from './jobs';
import type { Part } from './part';
import { measure } from './processes';
import { printTable, skipped, timeOf } from './report';

const TRIALS = Object.entries(DIGITS_CASES).map(
  ([name, { title, gain }]): Trial => ({ title, gain, job: { kind: 'digits', name: name as DigitsName } }),
);

export const digits: Part = {
  run: async (workers) => {
    const results = await measure(
      workers,
      TRIALS.map(({ job }) => job),
      4,
    );
    printTable(
      'To round-off',
      ['Work', 'WASM ms', 'TS ms'],
      results.map((backends, k) => [TRIALS[k].title, ...backends.map((figures) => timeOf(figures))]),
    );
    return [skipped('The gains of digits', 'they need --against 14e0bb3')];
  },
  comparison: { trials: () => TRIALS, backends: ['wasm'] },
};
