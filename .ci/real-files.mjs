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

// A jump between two rows moves at the slope of the chord of f = kr / (kr + kro), by Rankine and Hugoniot.
// At Sw = 0.72 and 0.54, So is 0.28, which is a row of SOF3, and 0.46, which lies between two.
const spe1 = (name, left, right) => {
  const { stdout, stderr } = run(
    'riemann',
    '--relperm',
    `${folder}/opm/${name}`,
    '--left',
    left,
    '--right',
    right,
  );
  return { waves: JSON.parse(stdout).waves, stderr };
};
const fraction = (kr, kro) => kr / (kr + kro);
const familyTwo = spe1('SPE1CASE2_FAMII.DATA', '0.72', '0.54');
const chord = (fraction(4.64876033057851e-6, 1e-4) - fraction(2.27789256198347e-6, 0.0166)) / 0.18;
assert.equal(familyTwo.waves.length, 1);
near(familyTwo.waves[0].speeds[0], chord, 1e-12);
assert.match(familyTwo.stderr, /^[^\n]*SWFN, SOF3, for water and oil\. Not read: SGFN\.\n$/);

// The straight lines of this SGOF give f = Sg, so every state moves at the speed 1.
const oilAndGas = spe1('SPE1CASE2_OILGAS.DATA', '1', '0');
assert.deepEqual([oilAndGas.waves[0].left, oilAndGas.waves.at(-1).right], [1, 0]);
for (const speed of oilAndGas.waves.flatMap(({ speeds }) => speeds)) near(speed, 1, 1e-12);
assert.match(oilAndGas.stderr, /^[^\n]*SGOF, for gas and oil[^\n]*\n$/);

const road = (time) =>
  run(
    ...'solve --flux triangular --param freeSpeed=30 --param waveSpeed=6 --param jamDensity=0.2'.split(' '),
    ...`--initial 0 --domain 0,1000 --probe 0 --counts --time-unit s --time ${time}`.split(' '),
    ...['--left-flow-file', `${folder}/pems/test.csv`],
  );
near(JSON.parse(road(86_400).stdout).throughput, 20_624, 1e-6);
assert.match(road(86_401).stderr, /gap between its rows for "04\/03\/2016 23:55" and "07\/03\/2016 0:00"/);

const pinn = run(
  ...'verify --flux burgers --initial -sin(pi*x) --domain -1,1 --boundary periodic --viscosity 0.01/pi'.split(
    ' ',
  ),
  ...['--time', '0.5', '--values', 'points', `${folder}/pinns/burgers_shock.mat`],
);
near(JSON.parse(pinn.stdout).runs[0].linf, 0, 1e-10);
console.log('The real files give their known answers.');
