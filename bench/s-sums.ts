// The S-summations: WASM against TypeScript, phase by phase.
import { CASES, type CaseName, sizesFor } from './cases';
import type { Job, Trial } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { figure, printTable, type Row, target, timeOf } from './report';

const METHODS = ['s-sum', 's-sum-2'] as const;
type Method = (typeof METHODS)[number];
const PHASES = ['discretize', 'evolve', 'sample'];
/** The most that a whole solve may cost at n = 1e6, in Y. */
const BUDGETS = { hump: { 's-sum': 4, 's-sum-2': 4 }, mixed: { 's-sum': 25, 's-sum-2': 10 } };
const job = (name: CaseName, method: Method, n: number): Job => ({
  kind: 'solve',
  name,
  options: { method, n },
});

async function phaseTable(
  workers: readonly Worker[],
  name: keyof typeof BUDGETS,
  sizes: number[],
): Promise<Row[]> {
  const rows: Row[] = [];
  const targets: Row[] = [];
  for (const method of METHODS) {
    const totals: Record<number, number> = {};
    for (const n of sizes) {
      const [[wasm, ts], [{ total: unit }]] = await measure(
        workers,
        [job(name, method, n), { kind: 'sines' }],
        n === 1e6 ? 6 : 2,
      );
      totals[n] = wasm.total;
      const pair = (key: string): string => `${timeOf(wasm, key)} / ${timeOf(ts, key)}`;
      rows.push([
        method,
        n.toExponential(),
        ...['discretize', 'evolve', 'display', 'total'].map(pair),
        figure(ts.total / wasm.total),
        pair('sample'),
      ]);
      if (n !== 1e6) continue;
      const worst = Math.min(...PHASES.map((phase) => ts[phase] / wasm[phase]));
      targets.push(
        target(
          `Whole solve at n = 1e6, in Y: ${name}, ${method}`,
          wasm.total / unit,
          'at most',
          BUDGETS[name][method],
        ),
      );
      targets.push(
        target(`A million sorted samples, in Y: ${name}, ${method}`, wasm.sample / unit, 'at most', 2),
      );
      targets.push(
        target(`TS ÷ WASM, whole solve: ${name}, ${method}`, ts.total / wasm.total, 'at least', 1.5),
      );
      targets.push(target(`TS ÷ WASM, worst phase: ${name}, ${method}`, worst, 'at least', 1));
    }
    const largest = Math.max(...sizes);
    const exponent = Math.log(totals[largest] / totals[1e4]) / Math.log(largest / 1e4);
    targets.push(
      target(
        `Exponent of time from n = 1e4 to ${largest.toExponential()}: ${name}, ${method}`,
        exponent,
        'at most',
        1.08,
      ),
    );
  }
  printTable(
    `${CASES[name].title}: ms in WASM / in TS`,
    ['Method', 'n', 'Discretize', 'Evolve', 'Display', 'Whole solve', 'TS ÷ WASM', 'Sample'],
    rows,
  );
  return targets;
}

async function run(workers: readonly Worker[], isQuick: boolean): Promise<Row[]> {
  const sizes = sizesFor(isQuick);
  const targets = [
    ...(await phaseTable(workers, 'hump', sizes)),
    ...(await phaseTable(workers, 'mixed', sizes)),
  ];
  for (const method of METHODS) {
    const [[early], [late]] = await measure(
      workers.slice(0, 1),
      [job('hump', method, 1e6), job('late', method, 1e6)],
      4,
    );
    targets.push(target(`Cost at t = 1e6 ÷ at t = 1.5: ${method}`, late.total / early.total, 'at most', 2));
  }
  return targets;
}

const trial = (name: CaseName, method: Method, n: number): Trial => ({
  title: `${CASES[name].title}, ${method}, n = ${n.toExponential()}`,
  job: job(name, method, n),
  hasSample: name !== 'late' && n <= 1e6,
});

export const sSums: Part = {
  run,
  comparison: {
    trials: (isQuick) =>
      METHODS.flatMap((method) => [
        ...sizesFor(isQuick).map((n) => trial('hump', method, n)),
        ...sizesFor(isQuick).map((n) => trial('mixed', method, n)),
        trial('late', method, 1e6),
      ]),
  },
};
