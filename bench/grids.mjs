// The grid schemes: the cost of a cell and a step, and Kim's comparison of Godunov with the S-summation.
import { measure } from './processes.mjs';
import { figure, printTable, target } from './report.mjs';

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
];
const SIZES = [4000, 16_000, 64_000];

async function stepTable(workers) {
  const rows = [];
  const targets = [];
  for (const method of SCHEMES) {
    const options = { method, n: method === 'weno5' ? 2000 : 4000, cfl: 0.8 };
    const results = await measure(
      workers,
      ['wave', 'cubicWave'].map((name) => ({ kind: 'grid', name, options })),
      3,
    );
    rows.push([method, ...results.flatMap(([wasm, ts]) => [wasm.perStep, ts.perStep].map(figure))]);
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

async function comparison([wasm]) {
  const rows = [];
  const targets = [];
  for (const [method, scale, relation, bound] of [
    ['s-sum', 16, 'at most', 1.2],
    ['godunov', 1, 'at least', 1.8],
  ]) {
    const jobs = SIZES.map((n) => ({ kind: 'grid', name: 'hump', options: { method, n: scale * n } }));
    const results = (await measure([wasm], jobs, 3)).flat();
    rows.push(
      ...results.map(({ error, total }, k) => [
        method,
        figure(jobs[k].options.n),
        error.toExponential(1),
        figure(total),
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
async function againstMuscl([wasm]) {
  const wanted = 1e-5;
  let [n, run] = [4000];
  for (; ; n = Math.ceil((1.02 * n * run.error) / wanted)) {
    run = await wasm.ask({ kind: 'grid', name: 'hump', options: { method: 'muscl', n } });
    if (run.error <= wanted) break;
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

export async function benchGrids(workers) {
  return [...(await stepTable(workers)), ...(await comparison(workers)), await againstMuscl(workers)];
}
