// Runs the built command on real files, which are not part of the project.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

const folder = process.argv[2];
const run = (...args) =>
  spawnSync(process.execPath, ['dist/cli.js', ...args, '--json'], { encoding: 'utf8' });
const near = (actual, expected, tolerance) =>
  assert(Math.abs(actual - expected) <= tolerance, `${actual} should be ${expected}`);

const frames = [200, 400, 800, 1600].map((n) => `${folder}/pyclaw/n${n}/fort.q0001`);
const verdict = run('verify', 'examples/hump.json', ...frames, '--expect-order', '2');
assert.equal(verdict.status, 1);
for (const [k, l1] of [1.09209e-3, 8.18819e-4, 3.94068e-4, 1.66218e-4].entries())
  near(JSON.parse(verdict.stdout).runs[k].l1, l1, 5e-6 * l1);

const flood = [
  '--param',
  'waterViscosity=0.3',
  '--param',
  'oilViscosity=3',
  '--left',
  '0.8',
  '--right',
  '0.2',
];
const { waves } = JSON.parse(run('riemann', '--relperm', `${folder}/opm/SPE10_MODEL2.DATA`, ...flood).stdout);
const shocks = waves.filter(({ kind }) => kind === 'shock').slice(-3);
for (const [k, speed] of [1.8754, 3.0417, 3.617017].entries()) near(shocks[k].speeds[0], speed, 5e-6);
near(shocks[2].left, 0.376916, 5e-7);

// Norne has two tables, which are alike.
const norne = ['1', '2', '3'].map((table) =>
  run('riemann', '--relperm', `${folder}/opm/SCAL_NORNE.INC`, '--table', table, ...flood),
);
assert.deepEqual(
  norne.map(({ status }) => status),
  [0, 0, 2],
);
console.log('The real files give their known answers.');
