// The grid schemes: the cost of a cell and a step, and Kim's comparison of Godunov with the S-summation.
import type { Options } from 'shockfront';
import { CASES } from './cases';
import type { Job, Trial } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { figure, printTable, type Row, target, timeOf } from './report';

const SCHEMES = [
  'godunov',
  'upwind',
  'upwind-nonconservative',
  'lax-friedrichs',
  'lax-wendroff',
  'richtmyer',
  'maccormack',
  'muscl',
  'weno5',
] as const;
const SIZES = [4000, 16_000, 64_000];
type Method = Options['method'];

const stepJobs = (method: Method, n = method === 'weno5' ? 2000 : 4000): Job<'grid'>[] =>
  (['wave', 'cubicWave'] as const).map((name) => ({ kind: 'grid', name, options: { method, n, cfl: 0.8 } }));
const humpJob = (method: Method, n: number): Job<'grid'> => ({
  kind: 'grid',
  name: 'hump',
  options: { method, n },
});

async function stepTable(workers: readonly Worker[]): Promise<Row[]> {
  const rows: Row[] = [];
  const targets: Row[] = [];
  for (const method of SCHEMES) {
    const results = await measure(workers, stepJobs(method), 5);
    rows.push([method, ...results.flatMap(([wasm, ts]) => [timeOf(wasm, 'perStep'), timeOf(ts, 'perStep')])]);
    if (method !== 'godunov') continue;
    for (const [k, [wasm, ts]] of results.entries())
      targets.push(
        target(`TS ÷ WASM: godunov, ${['Burgers', 'u³'][k]}`, ts.total / wasm.total, 'at least', 2.5),
      );
  }
  printTable(
    'Nanoseconds a cell and step',
    ['Scheme', 'Burgers, WASM', 'Burgers, TS', 'u³, WASM', 'u³, TS'],
    rows,
  );
  return targets;
}

async function kimsTable([wasm]: readonly Worker[]): Promise<Row[]> {
  const rows: Row[] = [];
  const targets: Row[] = [];
  for (const [method, scale, relation, bound] of [
    ['s-sum', 16, 'at most', 1.2],
    ['godunov', 1, 'at least', 1.8],
  ] as const) {
    const jobs = SIZES.map((n) => humpJob(method, scale * n));
    const results = (await measure([wasm], jobs, 3)).flat();
    rows.push(
      ...results.map((figures, k) => [
        method,
        figure(jobs[k].options.n),
        figures.error.toExponential(1),
        timeOf(figures),
      ]),
    );
    const exponent =
      Math.log(results[2].total / results[0].total) / Math.log(results[0].error / results[2].error);
    targets.push(target(`Exponent of time against 1/error: ${method}`, exponent, relation, bound));
  }
  printTable("Kim's comparison, on the hump", ['Method', 'n', 'L1 distance', 'WASM ms'], rows);
  return targets;
}

/** A grid's steps are first order in L1, so one run shows the n that reaches the error. */
async function againstMuscl([wasm]: readonly Worker[]): Promise<Row> {
  const wanted = 1e-5;
  let n = 4000;
  let run = await wasm.ask(humpJob('muscl', n));
  while (run.error > wanted) {
    n = Math.ceil((1.02 * n * run.error) / wanted);
    run = await wasm.ask(humpJob('muscl', n));
  }
  const [[exact]] = await measure(
    [wasm],
    [{ kind: 'solve', name: 'hump', options: { tolerance: wanted } }],
    3,
  );
  return target(
    `muscl (n = ${figure(n)}) ÷ auto, for an L1 distance of 1e-5`,
    run.total / exact.total,
    'at least',
    1000,
  );
}

function trials(isQuick: boolean): Trial[] {
  // A grid's cost grows as n², so a quick run takes fewer cells.
  const sizes = isQuick ? SIZES.slice(0, 1) : SIZES;
  return [
    ...SCHEMES.flatMap((method) => stepJobs(method, isQuick ? (method === 'weno5' ? 500 : 2000) : undefined)),
    ...sizes.flatMap((n) => [humpJob('s-sum', 16 * n), humpJob('godunov', n)]),
    humpJob('muscl', isQuick ? 1000 : 4000),
  ].map((job) => ({
    title: `${CASES[job.name].title}, ${job.options.method}, n = ${figure(job.options.n)}`,
    job,
  }));
}

export const grids: Part = {
  run: async (workers) => [
    ...(await stepTable(workers)),
    ...(await kimsTable(workers)),
    await againstMuscl(workers),
  ],
  comparison: { trials },
};
