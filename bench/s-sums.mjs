// The S-summations: WASM against TypeScript, phase by phase.
import { CASES } from './cases.mjs';
import { BACKENDS, measure, startWorker } from './processes.mjs';
import { figure, printTable, target } from './report.mjs';

const METHODS = ['s-sum', 's-sum-2'];
const PHASES = ['discretize', 'evolve', 'sample'];
const job = (name, method, n) => ({ kind: 'solve', name, options: { method, n } });

async function phaseTable(workers, name, sizes) {
  const rows = [];
  const targets = [];
  for (const method of METHODS) {
    for (const n of sizes) {
      const [[wasm, ts]] = await measure(workers, [job(name, method, n)], n === 1e6 ? 8 : 2);
      const pair = (key) => `${figure(wasm[key])} / ${figure(ts[key])}`;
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
        target(`TS ÷ WASM, whole solve: ${name}, ${method}`, ts.total / wasm.total, 'at least', 1.5),
      );
      targets.push(target(`TS ÷ WASM, worst phase: ${name}, ${method}`, worst, 'at least', 1));
    }
  }
  printTable(
    `${CASES[name].title}: ms in WASM / in TS`,
    ['Method', 'n', 'Discretize', 'Evolve', 'Display', 'Whole solve', 'TS ÷ WASM', 'Sample'],
    rows,
  );
  return targets;
}

async function peakMemory(backend, method, n) {
  const worker = startWorker(backend);
  const { megabytes } = await worker.ask({ ...job('hump', method, n), kind: 'memory' });
  worker.stop();
  return target(`Peak MB at n = ${n.toExponential()}: ${method}, ${backend}`, megabytes, 'at most', 1500);
}

export async function benchSSums(workers, sizes) {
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
    for (const backend of BACKENDS) targets.push(await peakMemory(backend, method, sizes.at(-1)));
  }
  return targets;
}
