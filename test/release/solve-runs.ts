// The methods and outputs of `solve` and `riemann`.
import { Solution } from 'shockfront';
import { expect } from 'vitest';
import { expectNear } from '../support/expectations';
import { type CommandRun, expectAllNear, expectCsv, expectNpy, expectPlot, PLOT } from './command-runs';

/** u = x/(1 + t) up to a shock at √(1 + t). */
const RAMP = JSON.stringify({ flux: 'burgers', initial: { x: [-1, 0, 1, 1, 3], u: [0, 0, 1, 0, 0] } });
const PLANE = '{"flux":"u","initial":"x + y","velocity":[1,0],"inflow":"y - t","domain":[[0,1],[0,1]]}';
const PAIR = '{"model":"planar","c":1,"initial":["x",0],"domain":[0,1]}';
const files = {
  'ramp.json': RAMP,
  'plane.json': PLANE,
  'pair.json': PAIR,
  'mesh.csv': 'x\n0\n1\n3\n',
  'flux.csv': 'a;b;c\n9;0;0,000\n9;1;1,250\n',
  'deck.data': 'SWOF\n0 0 1 0\n1 0.5 0 0 /\n0.2 0 1 0\n0.7 1 0 0 /\n',
};
const near = (value: number) => expect.closeTo(value, 3);
const run = (line: string, check: CommandRun['check']): CommandRun => ({ line, files, check });
const ramp = (flags: string, check: CommandRun['check']) => run(`solve ramp.json ${flags}`, check);

export const SOLVE_RUNS: CommandRun[] = [
  ramp('--time 1.25', ({ stdout }) => expect(stdout).toMatch(/shock.*1\.(5|4999)/s)),
  {
    line: 'solve - --time 3,8 --tolerance 1e-9 --backend ts --json',
    input: RAMP,
    check: ({ json }) => {
      expect(json()).toMatchObject([
        {
          time: 3,
          shocks: [{ kind: 'shock', x: near(2), left: near(0.5), right: near(0), speed: near(0.25) }],
          integral: near(0.5),
          window: [expect.any(Number), expect.any(Number)],
          warnings: expect.any(Array),
          stats: { backend: 'ts' },
        },
        { time: 8, shocks: [{ x: near(3) }] },
      ]);
      expect(json()[0].errorEstimate).toBeLessThanOrEqual(1e-9);
    },
  },
  ramp('--time 3 --method s-sum --n 50 --time-index 0.25 --out u.json', ({ read }) => {
    const { stats, bases } = Solution.fromData(JSON.parse(String(read('u.json'))));
    expect(stats).toMatchObject({ method: 's-sum', n: 50 });
    expectNear(bases?.timeIndex[0], 3.25, 1e-6);
  }),
  // At a CFL number of 1, upwinding is an exact shift.
  run(
    'solve --flux advection --initial x<0 --domain -1,1 --time 0.5 --method upwind -n 4 --cfl 1 --window 0,1 --cells 2 --out -',
    ({ stdout }) =>
      expectCsv(stdout, 'x,u', [
        [0.25, 1],
        [0.75, 0],
      ]),
  ),
  {
    line: 'solve --flux u --initial 0 --domain 0,1 --left-boundary {"t":[0,1],"u":[1,1]} --time 0.5 --until 2',
    status: 2,
    check: ({ stdout }) => expect(stdout).toBe(''),
  },
  ramp('--time 1:3:2 --window 0,2 --cells 2 --out u.npy', ({ read }) =>
    expectNpy(read('u.npy'), '2, 2', [0.25, 0.25, 0.125, 0.375]),
  ),
  ramp('--time 1,3 --window 0,2 --points 1 --out u.csv', ({ read }) =>
    expectCsv(read('u.csv'), 't,x,u', [
      [1, 1, 0.5],
      [3, 1, 0.25],
    ]),
  ),
  ramp('--time 3 --edges-file mesh.csv --out u.json', ({ read }) =>
    expect(JSON.parse(String(read('u.json')))).toMatchObject({
      t: [3],
      x: [0.5, 2],
      edges: [0, 1, 3],
      u: [[near(0.125), near(0.1875)]],
    }),
  ),
  ramp('--time 3 --points-file mesh.csv --out u.npy', ({ read }) =>
    expectNpy(read('u.npy'), '1, 3', [0, 0.25, 0]),
  ),
  ramp(`--time 0,1 --probe 0.5 --json --out u.csv ${PLOT}`, (outcome) => {
    expect(outcome.json()[1]).toMatchObject({
      time: 1,
      x: 0.5,
      u: near(0.25),
      f: near(1 / 32),
      throughput: near(1 / 16),
    });
    expectCsv(outcome.read('u.csv'), 't,u,f,throughput', [
      [0, 0.5, 1 / 8, 0],
      [1, 0.25, 1 / 32, 1 / 16],
    ]);
    expectPlot(outcome);
  }),
  ...['profiles', 'flux', 'bases', 'mesh', 'equal-area'].map((kind) =>
    ramp(`--time 3 --plot-kind ${kind} ${PLOT}`, expectPlot),
  ),
  ramp(
    '--time 3 --plot-kind characteristics --trajectories 0.25,0.5 --plot p.svg --theme light',
    ({ read }) => expect(String(read('p.svg'))).toMatch(/trajector/i),
  ),
  run(`solve plane.json --time 0.5 -n 2 --json --out u.npy ${PLOT}`, (outcome) => {
    expect(outcome.json()).toMatchObject([{ time: 0.5, integral: near(0.5), range: [near(0), near(1)] }]);
    expectNpy(outcome.read('u.npy'), '1, 2, 2', [0, 0.5, 0.5, 1]);
    expectPlot(outcome);
  }),
  run('solve pair.json --time 0.5 --window 0,1 --cells 1 --out -', ({ stdout }) =>
    expectCsv(stdout, 'x,u,v', [[0.5, 0.25, 0]]),
  ),

  run(`riemann --flux k*u^3 --param k=1 --left 1 --right -1 --json ${PLOT}`, (outcome) => {
    expect(outcome.json()[0].waves).toMatchObject([
      { kind: 'shock', left: 1, right: near(-0.5), speeds: [near(0.75), near(0.75)] },
      { kind: 'rarefaction', right: -1, speeds: [near(0.75), near(3)] },
    ]);
    expectPlot(outcome);
  }),
  run('riemann --flux-file flux.csv --columns b,c --decimal , --left 0 --right 1', ({ stdout }) =>
    expect(stdout).toMatch(/contact.*1\.25/is),
  ),
  run('riemann --relperm deck.data --table 2 --left 0.7 --right 0.2 --json', ({ json }) =>
    expectAllNear(json()[0].waves[0].speeds, [2, 2]),
  ),
];
