// The flags that state a problem, through each command that takes them.
import { converge } from 'shockfront/analysis';
import { expect } from 'vitest';
import { csvNumbers } from '../support/command';
import { expectNear } from '../support/expectations';
import { type CommandRun, expectAllNear } from './command-runs';

const domain = [0, 1];
const STILL = '--flux burgers --initial 0 --domain 0,1';
const still = (left, right) => ({ flux: 'burgers', initial: 0, domain, boundary: { left, right } });
const files = {
  'flux.csv': 'u,f\n0,0\n4,2\n',
  'data.csv': 'a;b;c\n9;0;0,000\n9;1;1,250\n',
  'deck.data': 'SWOF\n0 0 1 0\n0.5 0.1 0.1 0\n1 1 0 0 /\n0 0 1 0\n1 1 0 0 /\n',
  'one.csv': 't,u\n0,1\n9,1\n',
  'minus.csv': 't,u\n0,-1\n9,-1\n',
  'half.csv': 't,flow\n0,0.5\n9,0.5\n',
};
/** A shock comes in from each end at the speed ½. */
const TWO_SHOCKS = [1, 0, 0, -1];

/** Each with the same problem for the library, and its exact averages over four cells of [0, 1] at t = ½. */
const STATEMENTS = [
  {
    flags: '--flux k*u^2 --param k=1/2 --initial x --domain -1,1 --coefficient 2',
    problem: { flux: 'u^2/2', initial: 'x', domain: [-1, 1], coefficient: 2 },
    averages: [1 / 16, 3 / 16, 5 / 16, 7 / 16],
  },
  {
    flags:
      '--flux-file flux.csv --initial-file data.csv --columns b,3 --decimal , --left-boundary 2 --right-boundary open --domain 0,1',
    problem: {
      flux: { u: [0, 4], f: [0, 2] },
      initial: { x: domain, u: [0, 1.25] },
      domain,
      boundary: { left: 2 },
    },
    averages: [2, 5 / 32, 15 / 32, 25 / 32],
  },
  {
    flags: '--relperm deck.data --table 2 --initial 0 --domain 0,1 --left-flow 0.25',
    problem: { ...still({ flow: 0.25 }, 'open'), flux: 'u' },
    averages: [0.25, 0.25, 0, 0],
  },
  {
    flags: `${STILL} --left-boundary-file one.csv --right-flow 0.5`,
    problem: still(1, -1),
    averages: TWO_SHOCKS,
  },
  {
    flags: `${STILL} --left-flow-file half.csv --right-boundary-file minus.csv`,
    problem: still(1, -1),
    averages: TWO_SHOCKS,
  },
  {
    flags: `${STILL} --boundary {"left":1} --right-flow-file half.csv`,
    problem: still(1, -1),
    averages: TWO_SHOCKS,
  },
  {
    flags: '--flux advection --initial sin(2*pi*x) --domain 0,1 --boundary periodic --viscosity 0.05',
    problem: { flux: 'u', initial: 'sin(2*pi*x)', domain, boundary: 'periodic', viscosity: 0.05 },
    averages: [-1, -1, 1, 1].map((sign) => ((sign * 2) / Math.PI) * Math.exp(-0.1 * Math.PI ** 2)),
  },
];

/** A solver's output that is too high by 0.01, in the form that `flags` describe. */
function highRun(averages: number[], flags: string): string {
  const rows = averages.map((u, k) => `${(k + 0.5) / 4};${(u + 0.01).toFixed(8)}`);
  return flags.includes('--columns')
    ? ['a;b;c', ...rows.map((row) => `9;${row.replaceAll('.', ',')}`)].join('\n')
    : ['x;u', ...rows].join('\n');
}

export const PROBLEM_RUNS: CommandRun[] = STATEMENTS.flatMap(({ flags, problem, averages }): CommandRun[] => [
  {
    line: `solve ${flags} --time 0.5 --window 0,1 --cells 4 --out -`,
    files,
    check: ({ stdout }) =>
      expectAllNear(
        csvNumbers(stdout).map(([, u]) => u),
        averages,
      ),
  },
  {
    line: `verify ${flags} --time 0.5 --window 0,1 --json run.csv`,
    // Here --columns chooses among the run's columns, so the data has only two.
    files: { ...files, 'data.csv': 'x;u\n0;0,000\n1;1,250\n', 'run.csv': highRun(averages, flags) },
    check: ({ json }) => expectAllNear([json()[0].runs[0].l1, json()[0].runs[0].massError], [0.01, 0.01]),
  },
  {
    line: `converge ${flags} --time 0.5 --method godunov -n 16 --json`,
    files,
    check: ({ json }) => {
      const [{ l1 }] = converge(problem, 0.5, { methods: ['godunov'], n: [16] }).runs;
      expectNear(json()[0].runs[0].l1, l1, 0.01 * l1);
    },
  },
  {
    line: `bench ${flags} --time 0.5 --method godunov -n 16 --json`,
    files,
    check: ({ json }) =>
      expect(json()).toMatchObject([
        { method: 'godunov', runs: [{ n: 16, difference: expect.closeTo(0, 6) }] },
      ]),
  },
]);
