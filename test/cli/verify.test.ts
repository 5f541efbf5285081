// The flags of `verify` for high-order codes, and what it reads from their files.
import { readRun, writeNpy } from 'shockfront/io';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';

/** At t = 1, u is x between 1 and 2, and constant outside. */
const FAN = 'verify --flux burgers --initial 1+(x>0) --domain -1,3 --time 1';
const STANDING = 'verify --flux burgers --initial x<0.5?1:-1 --domain 0,1 --time 1';
const files = {
  'nodes.npy': writeNpy([1, 1, 1, 1, 1, 1.5, 2, 2, 2]),
  'elements.gpl': '-1 1\n1 1\n\n\n1 1\n2 2\n\n\n2 2\n3 2\n',
  'elements.npy': writeNpy([-1, 1, 1, 2, 2, 3, 1, 1, 1, 2, 2, 2], [2, 6]),
  'rounded.csv': 'x,u\n-1,1\n1.0000000000000002,1\n1,1\n2,2\n2,2\n3,2\n',
  'wrong.csv': 'x,u,w\n-1,1.5,1\n1,1,1\n1,1,0.5\n2,2,0.5\n2,2,0.5\n3,2,0.5\n',
  'descends.csv': 'x,u,weight\n3,2,0.5\n2,2,0.5\n2,2,0.5\n1,1,0.5\n1,1,1\n-1,1.5,1\n',
  'weights.txt': '1\n1\n0.5\n0.5\n0.5\n0.5\n',
  'weights.npy': writeNpy([1, 1, 0.5, 0.5, 0.5, 0.5]),
  'square.npy': writeNpy([1, 1, 0.5, 0.5, 0.5, 0.5], [3, 2]),
  'short.txt': '1\n1\n2\n',
  'negative.txt': '1\n1\n-0.5\n0.5\n0.5\n0.5\n',
  'on-shock.csv': 'x,u\n0,1\n0.25,1\n0.5,0\n0.75,-1\n1,-1\n',
  'smeared.txt': '1\n0.5\n-0.5\n-1\n',
  'other-time.tab':
    '# Athena++ data at time=2.000000e+00  cycle=9\n# i x1v rho\n0002 0.0 1\n0003 1.0 1\n0004 2.0 2\n',
};

test.each([
  [`${FAN} --values nodes nodes.npy`, 0],
  [`${FAN} --values points elements.gpl`, 0],
  [`${FAN} --values points elements.npy`, 0],
  [`${FAN} --values points rounded.csv`, 0],
  [`${FAN} wrong.csv --weights-file weights.txt`, 0.5],
  [`${FAN} wrong.csv --weights-file weights.npy`, 0.5],
  [`${FAN} wrong.csv --weights-file wrong.csv`, 0.5],
  [`${FAN} descends.csv --weights-file descends.csv`, 0.5],
  [`${STANDING} --values points on-shock.csv`, 0],
  [`${STANDING} smeared.txt`, 0.25],
  [`${STANDING} smeared.txt --away-from-shocks 0.1`, 0],
])('%s has the error %d', (line, l1) => {
  const { stdout, stderr } = sandbox(files).run(`${line} --json`);
  // A run's own column of weights is not part of the run, and a note says so.
  expect(stderr).toMatch(/--weights-file/.test(line) ? /^(?:shockfront: note: .*Not read: .*\n)+$/ : /^$/);
  expectNear(JSON.parse(stdout).runs[0].l1, l1, 1e-13);
});

test.each([
  ['wrong.csv --weights-file short.txt', /wrong.csv: the length of weights must be 6/],
  ['wrong.csv --weights-file negative.txt', /wrong.csv: weights\[2\] must be 0 or greater/],
  ['wrong.csv --weights-file square.npy', /square.npy: its shape is \(3, 2\)/],
  ['wrong.csv --weights-file rounded.csv', /rounded.csv: it has several columns/],
  ['wrong.csv elements.gpl --weights-file weights.txt', /2 runs and 1 files of weights/],
  ['elements.gpl', /x is 1 twice.*--values points/],
  ['--values points --columns x1v,rho other-time.tab', /it is for t = 2, but the time asked is 1/],
])('refuses %s', (words, message) => {
  expect(sandbox(files).run(`${FAN} ${words}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('hints at nodes', () => {
  expect(sandbox(files).run(`${FAN} --values points nodes.npy`).stderr).toMatch(/use --values nodes/);
});

test.each([
  ['0.3', 'passed', 0, /^Passed\.$/m],
  ['0.2', 'failed', 1, /^FAILED: The L1 error/m],
])('with --max-error %s the verdict is %s', (limit, verdict, status, summary) => {
  const [box, line] = [sandbox(files), `${STANDING} smeared.txt --max-error ${limit}`];
  expect(box.run(line)).toMatchObject({ status, stdout: expect.stringMatching(summary) });
  expect(JSON.parse(box.run(`${line} --json`).stdout)).toMatchObject({ verdict, passed: status === 0 });
});

test('an inconclusive verdict has the status 1', () => {
  // The shock is in the middle of one of 5 cells, where this run has no error, and on an edge of 10.
  const box = sandbox({
    'five.txt': '1\n1\n0\n-1\n-1\n',
    'ten.txt': '1\n1\n1\n1\n0.8\n-0.8\n-1\n-1\n-1\n-1\n',
  });
  const line = `${STANDING} five.txt ten.txt --expect-order 1`;
  expect(box.run(line)).toMatchObject({ status: 1, stdout: expect.stringMatching(/^INCONCLUSIVE: /m) });
  expect(JSON.parse(box.run(`${line} --json`).stdout)).toMatchObject({
    verdict: 'inconclusive',
    passed: false,
  });
});

describe('the time in a header', () => {
  const timeOf = (header, time) => readRun(`${header}\n0 1\n1 2\n2 3\n3 4\n`, { time }).time;

  test.each([
    ['# t = 0.5', 0.5],
    ['# Time: 2.5D-01 s', 0.25],
    ['% solution at t=3, dt=0.01, CPU time = 12.5', 3],
    ['# step 40 time = 1e-3  h = 0.1', 0.001],
    ['# dt = 0.01', undefined],
    ['# delta t = 0.01, Δt = 0.01, max_t = 4', undefined],
    ['# start time = 0', undefined],
    ['# T = 300', undefined],
    ['# Time: 12:30:01 UTC', undefined],
    ['# time = 2024-05-01', undefined],
    ['# t = 1/3', undefined],
    ['# t = 0.5*pi', undefined],
    ['# time = 30 min', undefined],
    ['# t = 1\n# t = 2', undefined],
  ])('%j is %s', (header, time) => expect(timeOf(header)).toBe(time));

  test('may be the time asked, rounded', () => {
    expect(timeOf('# t = 0.333', 1 / 3)).toBe(1 / 3);
    expect(timeOf('# t = 0.333', 0.334)).toBe(0.333);
    expect(timeOf('# t = 0.3', 0.25)).toBe(0.3);
  });
});

test.each(['0 1\n0 2\n1 1\n1 2\n', '0 1\n1 1\n1 2\n1 3\n2 1\n', '0 1\n1 1\n0 2\n1 2\n'])(
  'x does not repeat as elements do in %j',
  (text) => expectError(() => readRun(text), 'invalid-file', /again, as in a 2-D run/),
);
