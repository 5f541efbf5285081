import { expect, test } from 'vitest';
import { HUMP, HUMP_MASS, HUMP_SHOCK } from '../support/cases';
import { csvNumbers, sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

const PROBLEM = { 'hump.json': JSON.stringify(HUMP) };
/** A fan: u = x/t between x = 0 and x = t. */
const FAN = 'solve --flux burgers --initial x>0 --domain -1,1';

test('the hump as 200,001 rows is solved in WASM and plotted', () => {
  const rows = Array.from(
    { length: 200_001 },
    (_, k) => `${k / 2e5},${Math.sin((Math.PI * k) / 2e5) / Math.PI}\n`,
  );
  const { run, read } = sandbox({ 'hump.csv': `x,u\n${rows.join('')}` });
  const { status, stdout, stderr } = run(
    'solve --flux u^2/2 --initial-file hump.csv --time 1.5 --json --plot u.svg',
  );
  expect([status, stderr]).toEqual([0, '']);
  const result = JSON.parse(stdout);
  expect(Object.keys(result)).toEqual([
    'time',
    'shocks',
    'integral',
    'mass',
    'window',
    'errorEstimate',
    'errorKind',
    'warnings',
    'stats',
  ]);
  expect(result.stats.backend).toBe('wasm');
  expectNear(result.shocks[0].x, HUMP_SHOCK.x, 1e-9);
  expectNear(result.integral, HUMP_MASS, 1e-9);
  expect(String(read('u.svg'))).toMatch(/^<svg.*t = 1\.5.*<\/svg>\n$/s);
});

test('the summary is for a person, and flags replace the fields of a problem file', () => {
  const { stdout } = sandbox(PROBLEM).run(
    'solve hump.json --flux k*u^2 --param k=1/2 --time 0.5,10 --method s-sum --n 1e4 --backend ts',
  );
  expect(stdout).toMatch(
    /^t = 0\.5\n {2}no shocks\n.*t = 10\n {2}shock at x = 2\.11469.*s-sum on ts: n = 10,000/s,
  );
});

test('--time takes first:last:count, and a file may be standard input', () => {
  const { stdout } = sandbox().run(
    'solve --flux burgers --initial-file - --columns 2,1 --time 0:2:3 --json',
    '1 0\n0 0\n',
  );
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).shocks[0].x),
  ).toEqual([0, 0.5, 1]);
});

test.each([
  ['--time 1 --window 0,2 --cells 1', [[1, 0.75]]],
  ['--time 1 --window 0,2 --points 1', [[1, 1]]],
  [
    '--time 1,2 --window 0,1 --points 2',
    [
      [1, 0.25, 0.25],
      [1, 0.75, 0.75],
      [2, 0.25, 0.125],
      [2, 0.75, 0.375],
    ],
  ],
  [
    '--time 1 --points-file mesh.txt',
    [
      [0, 0],
      [0.5, 0.5],
      [1.5, 1],
    ],
  ],
  [
    '--time 1 --edges-file mesh.txt',
    [
      [0.25, 0.25],
      [1, 0.875],
    ],
  ],
  [
    '--time 0.5',
    [
      [-1, 0],
      [0, 0],
      [0.5, 1],
      [1, 1],
    ],
  ],
])('--out - with %s prints CSV', (flags, rows) => {
  const { stdout } = sandbox({ 'mesh.txt': '0\n0.5\n1.5\n' }).run(`${FAN} ${flags} --out -`);
  expect(stdout).toMatch(rows[0].length === 2 ? /^x,u\n/ : /^t,x,u\n/);
  expect(csvNumbers(stdout)).toEqual(rows);
});

test('--out writes .npy and .json on a mesh', () => {
  const { run, read } = sandbox();
  for (const name of ['u.npy', 'u.json']) run(`${FAN} --time 1,2,4 --window 0,1 --cells 2 --out ${name}`);
  expect(read('u.npy').toString('latin1')).toContain("'shape': (3, 2)");
  expect(read('u.npy').readDoubleLE(128 + 8 * 3)).toBe(0.375);
  expect(JSON.parse(read('u.json'))).toEqual({
    t: [1, 2, 4],
    x: [0.25, 0.75],
    edges: [0, 0.5, 1],
    u: [
      [0.25, 0.75],
      [0.125, 0.375],
      [0.0625, 0.1875],
    ],
  });
});

test.each(['saved.json', 'saved.csv'])('a run resumes from %s', (name) => {
  const { run } = sandbox(PROBLEM);
  run(`solve hump.json --time 1.5 --out ${name}`);
  expectNear(
    JSON.parse(run(`solve --flux burgers --initial-file ${name} --time 8.5 --json`).stdout).shocks[0].x,
    2.114692081802,
    2e-6,
  );
});

test('warnings go to standard error', () => {
  const { status, stderr } = sandbox().run(
    'solve --flux burgers --initial-file - --domain 0,1 --time 1,2',
    '0,0\n2,1\n',
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(/^shockfront: warning \(data-outside-domain\): [^\n]*\n$/);
});

test.each([
  ['hump.json --time -1', /--time must be .* but it is -1/],
  ['hump.json --time soon', /--time must be a finite number/],
  ['hump.json', /--time/],
  ['hump.json --time 1 --metod s-sum', /Did you mean --method\?/],
  ['hump.json --time 1 --flux u^^2', /u\^\^2\n {4}\^/],
  ['hump.json --time 1 --n 1e12', /Use at most/],
  ['hump.json --time 1 --domain 0', /--domain must be two numbers/],
  ['--flux burgers --time 1', /has no initial/],
  ['--flux burgers --initial-file bad.csv --time 1', /bad\.csv, line 3/],
  ['bad.csv --time 1', /not valid JSON/],
  ['missing.json --time 1', /Cannot read missing\.json: there is no such file/],
  ['hump.json --time 1 --plot nowhere/u.svg', /Cannot write nowhere\/u\.svg/],
  ['hump.json --time 1 --plot u.png', /plots are SVG/],
  ['--flux burgers --initial-file old.csv --time 1', /old\.csv is already an input/],
])('solve %s exits with 2 and leaves the files as they were', (line, message) => {
  const { run, read, list } = sandbox({
    ...PROBLEM,
    'bad.csv': 'x,u\n0,1\n1,?\n2,1\n',
    'old.csv': 'precious',
  });
  const { status, stdout, stderr } = run(`solve ${line} --out old.csv`);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([list(), String(read('old.csv'))]).toEqual([['bad.csv', 'hump.json', 'old.csv'], 'precious']);
});

test('--help and --version succeed', () => {
  const { run } = sandbox();
  expect(run('solve --help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--initial-file') });
  expect(run('--version')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
});

test.each(['about 0.1', '０.１'])(
  'a lone column whose first row is %s is refused, not read from the second',
  (cell) => {
    const { run } = sandbox({ 'points.csv': `x\n${cell}\n0.25\n0.5\n0.75\n` });
    const { status, stderr } = run(
      'solve --flux burgers --initial x --domain 0,1 --time 1 --points-file points.csv --out -',
    );
    expect(status).toBe(2);
    expect(stderr).toMatch(/points.csv, line 2/);
  },
);

test('the summary says "at most" only of a bound', () => {
  const { run } = sandbox({});
  const solving = (flux, more = '') =>
    run(`solve --flux ${flux} --initial -0.5<x<0 --domain -1,1 --time 1${more}`).stdout;
  expect(solving('burgers')).toMatch(/L1 error at most/);
  expect(solving('buckley-leverett')).toMatch(/L1 error estimated at/);
  expect(
    ['burgers', 'buckley-leverett'].map((flux) => JSON.parse(solving(flux, ' --json')).errorKind),
  ).toEqual(['bound', 'estimate']);
});

test('cells and plots show where the solution is, though its fan has an endless tail', () => {
  const { run, read } = sandbox({});
  run(
    'solve --flux u+2*sqrt(u) --initial 0<x<50 --domain -1,60 --time 1 --cells 100 --out u.json --plot u.svg',
  );
  const { edges, u } = JSON.parse(read('u.json'));
  expect(edges.at(-1)).toBeLessThan(100);
  expect(u[0].filter((value) => value === 1).length).toBeGreaterThan(40);
  expect(Number(/data-window="\S+ (\S+?)"/.exec(read('u.svg'))[1])).toBeLessThan(100);
});
