// Front tracking on the thin film: the cost against the levels, and for a tolerance.
import { measure } from './processes.mjs';
import { figure, printTable, target } from './report.mjs';

const OPTIONS = [{ n: 1000 }, { n: 4000 }, { n: 16_000 }, { n: 64_000 }, { tolerance: 1e-6 }];

export async function benchFrontTracking(workers) {
  const jobs = OPTIONS.map((options) => ({ kind: 'solve', name: 'film', options }));
  const [[{ total: unit }], ...results] = await measure(workers, [{ kind: 'sines' }, ...jobs], 3);
  printTable(
    'front-tracking: the thin film at t = 6, with its estimate',
    ['Asked', 'Levels', 'WASM ms', 'TS ms', 'WASM in Y'],
    results.map(([wasm, ts], k) => [
      OPTIONS[k].n ? 'n' : `tolerance ${OPTIONS[k].tolerance.toExponential()}`,
      wasm.n.toLocaleString('en-US'),
      ...[wasm.total, ts.total, wasm.total / unit].map(figure),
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
