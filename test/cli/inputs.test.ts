// Every command reads every kind of file, and says what it read.
import { writeNpy } from 'shockfront/io';
import { expect, test } from 'vitest';
import { npzOf, xlsxOf } from '../../bench/file-writers';
import { csvNumbers, sandbox } from '../support/command';
import { expectNear } from '../support/expectations';
import { fixture } from '../support/files';

const SWAPPED = '0.2,0.9,0\n0.5,0.2,0.1\n0.8,0,0.42\n';
const files = {
  ...Object.fromEntries(
    ['run.mat', 'run.npz', 'run.xlsx', 'run-int16.npy'].map((name) => [name, fixture(name)]),
  ),
  'exact.csv': 'x,numerical,u_exact\n-0.75,9,1\n-0.25,9,1\n0.25,9,1\n0.75,9,0\n',
  'oil-first.csv': `Sw,Kr oil,Kr water\n${SWAPPED}`,
  'oil-first.txt': `Sw kro krw\n${SWAPPED.replaceAll(',', ' ')}`,
  'oil-first.xlsx': xlsxOf({
    'Water saturation': [0.2, 0.5, 0.8],
    'kr (oil)': [0.9, 0.2, 0],
    'kr (water)': [0, 0.1, 0.42],
  }),
  'swapped.csv': SWAPPED,
  'no-oil.csv': `Sw,So,krw\n${SWAPPED}`,
  'dips.csv': '0.2,0,0.9\n0.4,0.11,0.3\n0.5,0.1,0.2\n0.8,0.42,0\n',
  'speeds.csv': 'density,speed\n0,60\n120,0\n',
  'flux.npy': writeNpy([0, 1, 2, 0, 3, 4], [2, 3]),
  'loop.csv':
    'Timestamp,Speed,Flow\n2024-05-06 07:00,60,0.2\n2024-05-06 07:05,50,0.4\n2024-05-06 07:10,0,0.2\n',
  'counts.csv':
    'Timestamp,Flow\n2024-05-06 07:00,30\n2024-05-06 07:05,60\n2024-05-06 07:30,9\n2024-05-06 07:35,9\n',
  'late.csv': 'Timestamp,density\n2024-05-06 07:05,0\n2024-05-06 07:10,0\n',
  'unix.csv': 't,flow\n1714978800,0.2\n1714979400,0.4\n',
  'a.csv': 'when,a,b\n0,1,0.2\n600,1,0.2\n',
  'b.csv': 'b,when,a\n0,0,1\n0,600,1\n',
  'bare.npy': writeNpy([0, 4, 2, 6]),
  'centres.csv': 'x,u\n0.5,0\n1.5,4\n2.5,2\n3.5,6\n',
  'fort.q0000': '1 grid_number\n1 AMR_level\n4 mx\n0.0 xlow\n1.0 dx\n\n0\n4\n2\n6\n',
  'two.npz': npzOf({ a: [0, 4, 2, 6], b: [1, 1, 1, 1] }),
  'mesh.npy': writeNpy([0.75, 3.5]),
};
const run = (line) => sandbox(files).run(line);
const ROAD =
  'solve --flux triangular --param freeSpeed=2 --param jamDensity=9 --initial 0 --domain 0,10 --time 600 --probe 0';
const FLOOD = 'riemann --left 0.8 --right 0.2 --json --relperm';
const START = 'solve --flux burgers --time 0 --points-file mesh.npy --out - --initial-file';

test('verify reads archives, and never the exact column', () => {
  const fan = run(
    'verify --flux burgers --initial 1+(x>0) --domain -1,3 --time 1 --values points --json run.mat run.npz run.xlsx',
  );
  expect(JSON.parse(fan.stdout).runs.map(({ l1 }) => l1 < 1e-14)).toEqual([true, true, true]);
  expect(
    run('verify --flux burgers --initial x<0 --domain -1,1 --time 1 --max-error 1e-6 exact.csv'),
  ).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /1\.65000e\+1.*Read exact.csv: x from "x", u from "numerical"; 4 rows\. Not read: "u_exact"\./s,
    ),
  });
});

test.each(['oil-first.csv', 'oil-first.txt', 'oil-first.xlsx'])(
  'oil and water are told apart in %s',
  (name) => {
    // Between the rows, f = krw / (krw + kro) is steepest from s = 0.2 at this speed, found by a scan.
    let speed = 0;
    for (let part = 0; part <= 1; part += 1e-5) {
      const [krw, kro] = [0.1 + 0.32 * part, 0.2 - 0.2 * part];
      speed = Math.max(speed, krw / (krw + kro) / (0.3 + 0.3 * part));
    }
    expectNear(JSON.parse(run(`${FLOOD} ${name}`).stdout).waves.at(-1).speeds[0], speed, 1e-8);
  },
);

test.each([
  [
    '--left-flow-file loop.csv --time-unit s',
    180,
    /note: Read loop.csv: t from "Timestamp", flow from "Flow".*"Speed"/,
  ],
  ['--left-flow-file counts.csv --time-unit s --counts', 90, /follow a gap/],
  ['--left-flow-file unix.csv --time-unit s', 180, /^$/],
  ['--left-flow-file a.csv --right-boundary-file b.csv --columns when,b', 120, /^$/],
])('with %s, %d pass', (words, throughput, note) => {
  const { stdout, stderr } = run(`${ROAD} ${words} --json`);
  expect(stderr).toMatch(note);
  expectNear(JSON.parse(stdout).throughput, throughput, 1e-3);
});

test.each([
  ['bare.npy --domain 0,4 --values averages', [0, 6]],
  ['bare.npy --domain 0,4 --values points', [1, 6]],
  ['bare.npy --domain 0,4 --values nodes', [2.25, 4.5]],
  ['bare.npy --domain 0,4 --values nodes --boundary periodic', [3, 3]],
  ['two.npz --domain 0,4 --values points --variable a', [1, 6]],
  ['centres.csv --values averages', [0, 6]],
  ['fort.q0000', [0, 6]],
  ['run-int16.npy --domain 0,6 --values averages', [1, 0]],
])('the data of %s is %j', (words, values) => {
  const found = csvNumbers(run(`${START} ${words}`).stdout);
  for (const [k, value] of values.entries()) expectNear(found[k][1], value, 1e-12);
});

test('an array serves as a flux', () => {
  expect(run('riemann --flux-file flux.npy --left 0 --right 2').stdout).toBe(
    'shock from 0 to 2, speed 2\nRead flux.npy: u from row 1, f from row 2; 3 entries.\n',
  );
});

test('a dip in a measured curve is a warning', () => {
  expect(run(`${FLOOD} dips.csv`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/krw falls between s = 0.4 and 0.5/),
  });
});

test.each([
  [`${FLOOD} swapped.csv`, /water's must rise and oil's fall/],
  [`${FLOOD} no-oil.csv`, /"So" would be read as kro/],
  [`${FLOOD} oil-first.csv --table 1`, /oil-first.csv is no deck/],
  ['riemann --left 0 --right 9 --flux-file speeds.csv', /"speed" would be read as f/],
  [`${ROAD} --left-flow-file loop.csv`, /--time-unit/],
  [`${ROAD} --left-flow-file unix.csv`, /look like Unix times/],
  [
    `${ROAD} --left-flow-file counts.csv --time-unit min --counts`,
    /counts.csv has a gap .* from t = 10 to 30/,
  ],
  [
    `${ROAD} --left-flow-file loop.csv --right-boundary-file late.csv --time-unit s`,
    /late.csv: it starts at t = 300/,
  ],
  [`${ROAD} --left-flow-file unix.csv --right-boundary-file late.csv --time-unit s`, /share no t = 0/],
  [`${ROAD} --left-flow 0.1 --counts`, /--counts is given, but no table/],
  [`${ROAD} --left-flow-file a.csv --columns 1,3 --variable b`, /--variable is given, but no/],
  [`${START} bare.npy --domain 0,4`, /--values averages.*\n.*--values points.*\n.*--values nodes/],
  [`${START} bare.npy --values points`, /the domain is needed/],
])('%s is refused', (line, message) => {
  expect(run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
