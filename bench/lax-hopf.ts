// Solving to a tolerance: the cost against the tolerance, and against the time.
import { CASES, type CaseName } from './cases';
import type { Job, Trial } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { figure, printTable, type Row, target, timeOf } from './report';

const TOLERANCES = [1e-4, 1e-6, 1e-8, 1e-10];
const NAMES = ['hump', 'mixed', 'first', 'second'] as const;
const job = (name: CaseName, tolerance: number): Job => ({
  kind: 'solve',
  name,
  options: { method: 'lax-hopf', tolerance },
});

async function run(workers: readonly Worker[]): Promise<Row[]> {
  const rows: Row[] = [];
  const targets: Row[] = [];
  for (const name of NAMES) {
    const [[{ total: unit }], ...results] = await measure(
      workers,
      [{ kind: 'sines' }, ...TOLERANCES.map((tolerance) => job(name, tolerance))],
      4,
    );
    results.forEach(([wasm, ts], k) => {
      rows.push([
        CASES[name].title,
        TOLERANCES[k].toExponential(),
        wasm.n.toLocaleString('en-US'),
        timeOf(wasm),
        timeOf(ts),
        figure(wasm.total / unit),
      ]);
    });
    const [loose, tight] = [results[1][0], results[3][0]];
    if (name === 'hump') {
      targets.push(target('Hump at 1e-6, in Y', loose.total / unit, 'at most', 0.1));
      targets.push(target('Hump at 1e-10, in Y', tight.total / unit, 'at most', 1));
    } else if (name !== 'mixed') {
      for (const [key, label] of [
        ['n', 'Mesh'],
        ['total', 'Time'],
      ]) {
        targets.push(
          target(
            `${label} at 1e-10 ÷ at 1e-6: ${CASES[name].title}`,
            tight[key] / loose[key],
            'at most',
            100,
          ),
        );
      }
    }
  }
  printTable(
    'lax-hopf: a whole solve from formulas',
    ['Problem', 'Tolerance', 'Cells', 'WASM ms', 'TS ms', 'WASM in Y'],
    rows,
  );
  const [[early], [late]] = await measure(workers.slice(0, 1), [job('ring', 1e-6), job('lateRing', 1e-6)], 4);
  return [
    ...targets,
    target('Periodic: cost at t = 1e9 ÷ at t = 1', late.total / early.total, 'at most', 1.25),
  ];
}

const trial = (name: CaseName, tolerance: number): Trial => ({
  title: `${CASES[name].title}, tolerance ${tolerance.toExponential()}`,
  job: job(name, tolerance),
});

export const laxHopf: Part = {
  run,
  comparison: {
    trials: () => [
      ...NAMES.flatMap((name) => TOLERANCES.map((tolerance) => trial(name, tolerance))),
      trial('ring', 1e-6),
      trial('lateRing', 1e-6),
    ],
  },
};
