// Front tracking on the thin film: the cost against the levels, and for a tolerance.
import type { Options } from 'shockfront';
import type { Job } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { figure, printTable, type Row, target, timeOf } from './report';

const OPTIONS: readonly Options[] = [
  { n: 1000 },
  { n: 4000 },
  { n: 16_000 },
  { n: 64_000 },
  { tolerance: 1e-6 },
];
const job = (options: Options): Job => ({ kind: 'solve', name: 'film', options });

async function run(workers: readonly Worker[]): Promise<Row[]> {
  const [[{ total: unit }], ...results] = await measure(workers, [{ kind: 'sines' }, ...OPTIONS.map(job)], 3);
  printTable(
    'front-tracking: the thin film at t = 6, with its estimate',
    ['Asked', 'Levels', 'WASM ms', 'TS ms', 'WASM in Y'],
    results.map(([wasm, ts], k) => [
      OPTIONS[k].n ? 'n' : `tolerance ${OPTIONS[k].tolerance?.toExponential()}`,
      wasm.n.toLocaleString('en-US'),
      timeOf(wasm),
      timeOf(ts),
      figure(wasm.total / unit),
    ]),
  );
  const [[few], , , [many], [toTolerance]] = results;
  return [
    // Over this range n log n has the exponent 1.11, and caches add a little.
    target(
      'Front tracking: exponent of time against levels',
      Math.log(many.total / few.total) / Math.log(many.n / few.n),
      'at most',
      1.2,
    ),
    target('Thin film at 1e-6, in Y', toTolerance.total / unit, 'at most', 6),
  ];
}

export const frontTracking: Part = {
  run,
  comparison: {
    trials: (isQuick) =>
      OPTIONS.filter(({ n = 0 }) => !isQuick || n <= 16_000).map((options) => ({
        title: `Thin film, ${options.n ? `n = ${figure(options.n)}` : `tolerance ${options.tolerance?.toExponential()}`}`,
        job: job(options),
      })),
  },
};
