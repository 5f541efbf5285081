// Both backends beside hand-written JS and C, on the same whole jobs.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { solve } from 'shockfront';
import { CASES } from './cases';
import { checksumOf } from './hand-written/check';
import type { Figures, Job } from './jobs';
import type { Part } from './part';
import { pathOf, ROOT } from './paths';
import { measure, startProcess, startWorker, type Worker } from './processes';
import { figure, printTable, type Row, skipped, target, timeOf } from './report';
import { summaryOf } from './statistics';

/** With this many cells a run takes 10 to 50 ms, as does an S-summation. */
const [BASES, CELLS, CFL] = [1e6, 8000, 0.8];
const HEADER = ['WASM', 'TS', 'TS, interpreting', 'Hand-written JS'];
const RATIOS = ['TS ÷ JS', 'JS ÷ WASM'];
const PROGRAM = pathOf('build/grids');

/** New processes for each job, since the hand-written JS has those too. The figures are in the order of HEADER, and then the others'. */
async function race(job: Job, rounds: number, ...others: Worker[]): Promise<Figures[]> {
  const workers = [
    startWorker('wasm'),
    startWorker('ts'),
    startWorker('ts', ROOT, false),
    startProcess('hand-written/worker', []),
    ...others,
  ];
  const [results] = await measure(workers, [job], rounds);
  for (const worker of workers) worker.stop();
  return results;
}

const ratiosOf = ([wasm, ts, , js]: readonly Figures[]): number[] => [
  ts.total / js.total,
  js.total / wasm.total,
];

async function summations(rounds: number): Promise<Row[]> {
  const [rows, targets]: Row[][] = [[], []];
  for (const name of ['hump', 'mixed'] as const) {
    for (const method of ['s-sum', 's-sum-2'] as const) {
      const results = await race({ kind: 'solve', name, options: { method, n: BASES } }, rounds);
      const ratios = ratiosOf(results);
      const title = `${CASES[name].title}, ${method}`;
      rows.push([title, ...results.map((each) => timeOf(each)), ...ratios.map(figure)]);
      targets.push(
        target(`TS ÷ hand-written JS: ${title}`, ratios[0], 'at most', 1.25),
        target(`Hand-written JS ÷ WASM: ${title}`, ratios[1], 'at least', 2),
      );
    }
  }
  printTable('S-summations at n = 1e6, in ms', ['Job', ...HEADER, ...RATIOS], rows);
  return targets;
}

const inC: Worker = {
  async ask(job) {
    const { method, n } = (job as Job<'grid'>).options;
    const { time, speed = 0 } = CASES.wave;
    const args = [method, n, time, Math.round((time * speed * n) / CFL)].map(String);
    const lines = String(execFileSync(PROGRAM, args)).trim().split('\n');
    return summaryOf(
      lines.map((line) => line.split(' ').map(Number)).map(([total, checksum]) => ({ total, checksum })),
    );
  },
  stop() {},
};

async function grids(rounds: number): Promise<Row[]> {
  const hasC =
    spawnSync('cc', ['-O3', '-o', PROGRAM, pathOf('bench/hand-written/grids.c'), '-lm']).status === 0;
  const [rows, targets]: Row[][] = [
    [],
    hasC ? [] : [skipped('The grid schemes in C', 'there is no C compiler')],
  ];
  for (const method of ['godunov', 'richtmyer', 'muscl'] as const) {
    const options = { method, n: CELLS, cfl: CFL };
    const results = await race({ kind: 'grid', name: 'wave', options }, rounds, ...(hasC ? [inC] : []));
    const solution = solve(CASES.wave.problem, CASES.wave.time, options);
    const expected = checksumOf(solution.cellAverages(solution.mesh));
    for (const { checksum } of results.slice(3))
      assert(Math.abs(checksum - expected) < 1e-12, `${method} gives ${checksum}, not ${expected}.`);
    const ratios = ratiosOf(results);
    const [times, [c]] = [results.slice(0, 4), results.slice(4)];
    const beside = c ? [timeOf(c), figure(results[0].total / c.total)] : ['', ''];
    rows.push([method, ...times.map((each) => timeOf(each)), ...ratios.map(figure), ...beside]);
    targets.push(target(`TS ÷ hand-written JS: ${method}`, ratios[0], 'at most', 1.25));
  }
  printTable(
    `Burgers in a period, with ${figure(CELLS)} cells, in ms`,
    ['Scheme', ...HEADER, ...RATIOS, 'C at -O3', 'WASM ÷ C'],
    rows,
  );
  return targets;
}

export const backends: Part = {
  async run(_, isQuick) {
    const rounds = isQuick ? 4 : 10;
    return [...(await summations(rounds)), ...(await grids(rounds))];
  },
};
