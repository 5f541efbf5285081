// The S-summations: WASM against TypeScript, from a thousand bases to a hundred million.
import { CASES, type CaseName, sizesFor } from './cases';
import type { Backend, Job, Trial } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { figure, printTable, type Row, target, timeOf } from './report';

const METHODS = ['s-sum', 's-sum-2'] as const;
type Method = (typeof METHODS)[number];
/** The most of the first release's time that WASM may take at n = 1e6: for the hump, and for `sample` on Table 4.3. */
const [SHARES, SAMPLE_SHARE] = [{ 's-sum': 0.65, 's-sum-2': 0.75 }, 0.55];
/** The most that a whole solve may cost at n = 1e6, in Y. */
const BUDGETS = { hump: { 's-sum': 4, 's-sum-2': 4 }, mixed: { 's-sum': 25, 's-sum-2': 10 } };
const job = (name: CaseName, method: Method, n: number): Job => ({
  kind: 'solve',
  name,
  options: { method, n },
});

async function sizeTable(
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
        n === 1e6 ? 6 : n === 1e8 ? 1 : 2,
      );
      totals[n] = wasm.total;
      const pair = (key: string): string => `${timeOf(wasm, key)} / ${timeOf(ts, key)}`;
      rows.push([method, n.toExponential(), pair('total'), figure(ts.total / wasm.total), pair('sample')]);
      if (n !== 1e6) continue;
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
      targets.push(target(`TS ÷ WASM, sample: ${name}, ${method}`, ts.sample / wasm.sample, 'at least', 1));
    }
    const largest = Math.max(...sizes);
    const exponent = Math.log(totals[largest] / totals[1e5]) / Math.log(largest / 1e5);
    targets.push(
      target(
        `Exponent of time from n = 1e5 to ${largest.toExponential()}: ${name}, ${method}`,
        exponent,
        'at most',
        1.05,
      ),
    );
  }
  printTable(
    `${CASES[name].title}: ms in WASM / in TS`,
    ['Method', 'n', 'Whole solve', 'TS ÷ WASM', 'Sample'],
    rows,
  );
  return targets;
}

async function run(workers: readonly Worker[], isQuick: boolean): Promise<Row[]> {
  const sizes = [...sizesFor(isQuick), ...(isQuick ? [] : [1e8])];
  const targets = [
    ...(await sizeTable(workers, 'hump', sizes)),
    ...(await sizeTable(workers, 'mixed', sizes)),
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

const trial = (name: CaseName, method: Method, n: number, backend: Backend): Trial => ({
  title: `${CASES[name].title}, ${method}, n = ${n.toExponential()}`,
  job: job(name, method, n),
  hasSample: name !== 'late' && n <= 1e6,
  ...(backend === 'wasm' && n === 1e6 && name === 'hump' && { gain: 1 / SHARES[method] }),
  ...(backend === 'wasm' && n === 1e6 && name === 'mixed' && { sampleGain: 1 / SAMPLE_SHARE }),
});

export const sSums: Part = {
  run,
  comparison: {
    trials: (isQuick, backend) =>
      METHODS.flatMap((method) => [
        ...sizesFor(isQuick).map((n) => trial('hump', method, n, backend)),
        ...sizesFor(isQuick).map((n) => trial('mixed', method, n, backend)),
        trial('late', method, 1e6, backend),
        trial('ring', method, 1e6, backend),
      ]),
  },
};
