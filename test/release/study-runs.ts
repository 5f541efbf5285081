// The flags of their own that `verify`, `converge`, `stability`, `bench` and `batch` take.
import { converge } from 'shockfront/analysis';
import { expect } from 'vitest';
import { expectNear } from '../support/expectations';
import { type CommandRun, expectAllNear, expectNpy, expectPlot, jsonLines, PLOT } from './command-runs';

const HUMP = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1] };
/** u = x/(1 + t) on the domain. */
const SLOPE = { flux: 'burgers', initial: 'x', domain: [0, 1] };
const JOBS = [1, 3].map((time) => JSON.stringify({ id: `at ${time}`, problem: SLOPE, time })).join('\n');
/** At t = 1 the step's shock belongs at ½. These runs have it one cell short. */
const short = (cells: number) => Array.from({ length: cells }, (_, k) => +(k < 0.75 * cells - 1)).join('\n');
const files = {
  'hump.json': JSON.stringify(HUMP),
  'step.json': JSON.stringify({ flux: 'burgers', initial: { edges: [-1, 0, 1], values: [1, 0] } }),
  'coarse.csv': short(8),
  'fine.csv': short(32),
  'three.csv': '1\n1\n0\n',
  'edges.csv': '-1\n0\n0.25\n1\n',
  'points.csv': '-0.9\n0.4\n0.6\n',
  'jobs.jsonl': JOBS,
};
const near = (value: number) => expect.closeTo(value, 3);
const run = (line: string, check: CommandRun['check'], status = 0) => ({ line, files, check, status });
const VERIFY = 'verify step.json --time 1 --json';

export const STUDY_RUNS: CommandRun[] = [
  run(
    `${VERIFY} --expect-order 1.5 --order-margin 0.6 --backend ts ${PLOT} fine.csv coarse.csv`,
    (outcome) => {
      expect(outcome.json()[0]).toMatchObject({
        runs: [
          { file: 'coarse.csv', cells: 8, l1: near(0.25), l2: near(0.5), linf: near(1) },
          { file: 'fine.csv', order: near(1) },
        ],
        referenceError: near(0),
        passed: true,
        failures: [],
      });
      expectPlot(outcome);
    },
  ),
  run(
    `${VERIFY} --expect-order 1.5 --max-error 0.01 fine.csv coarse.csv`,
    ({ json }) => expect(json()[0].failures).toHaveLength(2),
    1,
  ),
  run(`${VERIFY} --edges-file edges.csv three.csv`, ({ json }) =>
    expectNear(json()[0].runs[0].l1, 0.25, 1e-4),
  ),
  run(`${VERIFY} --values points --points-file points.csv three.csv`, ({ json }) =>
    expectNear(json()[0].runs[0].l1, 0, 1e-4),
  ),

  run(
    `converge hump.json --time 0.5 --methods s-sum,godunov --n 50,200 --cfl 0.3 --time-index 0.1 --backend ts --json ${PLOT}`,
    (outcome) => {
      const options = { methods: ['s-sum', 'godunov'] as const, n: [50, 200], cfl: 0.3, timeIndex: 0.1 };
      const { runs } = outcome.json()[0];
      expect(runs).toMatchObject(
        converge(HUMP, 0.5, options).runs.map(({ method, n, l1 }) => ({
          method,
          n,
          l1: expect.closeTo(l1, 5),
        })),
      );
      expectAllNear([runs[1].order, runs[3].order], [1, 1], 0.25);
      expectPlot(outcome);
    },
  ),

  run(`stability --methods upwind,lax-wendroff --cfl 0.5,1.5 --modes 2 --json ${PLOT}`, (outcome) => {
    expect(outcome.json()).toMatchObject([
      { scheme: 'upwind', cfl: 0.5, isStable: true, order: 1, modes: { length: 3 } },
      { scheme: 'upwind', cfl: 1.5, isStable: false },
      { scheme: 'lax-wendroff', order: 2, weights: [near(0.375), near(0.75), near(-0.125)] },
      { isStable: false },
    ]);
    expectPlot(outcome);
  }),
  run('stability --method upwind --stencil c/2,1,-c/2', ({ stdout }) =>
    expect(stdout).toMatch(/upwind.*\bstable.*unstable/is),
  ),

  run(`bench hump.json --time 1 --method s-sum --n 10,20 --json ${PLOT}`, (outcome) => {
    const times = { total: expect.any(Number), evolve: expect.any(Number) };
    expect(outcome.json()).toMatchObject([
      { method: 's-sum', runs: [10, 20].map((n) => ({ n, wasm: times, ts: times, difference: near(0) })) },
    ]);
    expectPlot(outcome);
  }),

  run('batch jobs.jsonl --cells 2 --window 0,0.5 --workers 2 --out u.npy', ({ read }) =>
    expectNpy(read('u.npy'), '2, 1, 2', [1 / 16, 3 / 16, 1 / 32, 3 / 32]),
  ),
  run('batch jobs.jsonl --points 2 --shard 2/2 --out u.jsonl', ({ read }) =>
    expect(jsonLines(read('u.jsonl'))).toMatchObject([
      { line: 2, id: 'at 3', time: 3, u: [near(1 / 16), near(3 / 16)] },
    ]),
  ),
  {
    line: 'batch - --workers 1',
    input: `${JSON.stringify({ problem: SLOPE, time: [1, 3] })}\n{"problem":{},"time":1}\n`,
    status: 1,
    check: ({ json }) =>
      expect(json()).toMatchObject([
        { line: 1, solutions: [{ time: 1 }, { time: 3 }] },
        { line: 2, error: { code: 'invalid-input' } },
      ]),
  },
];
