// Faults around the library: in a user's callback, and in the place that the command writes to.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, HUMP, HUMP_SHOCK } from '../support/cases';
import { CLI, sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

const hump = (x) => Math.sin(Math.PI * x) / Math.PI;
const METHODS = [
  { method: 's-sum', n: 50_000 },
  { method: 's-sum-2' },
  { method: 'lax-hopf' },
  { method: 'front-tracking' },
  { method: 'muscl' },
];

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(METHODS)(
    'a callback that solves, and so grows the memory, or that throws, does %j no harm',
    (options) => {
      const run = (interrupt) => {
        let calls = 0;
        const wrap = (f) => (value) => {
          interrupt(++calls);
          return f(value);
        };
        const problem = { flux: wrap((u) => (u * u) / 2), initial: wrap(hump), domain: [0, 1] };
        return solve(problem, 1.5, {
          ...options,
          backend,
          onProgress: (fraction) => interrupt(fraction > 0.5 ? 4 : 0),
        });
      };
      const plain = run(() => {});
      const isChosen = (call) => Number.isInteger(Math.log2(call) / 2);
      const nested = run((call) => isChosen(call) && solve(HUMP, 1, { n: 20_000 + 10 * call, backend }));
      const fail = (call) => {
        if (call === 500) throw new RangeError('mine');
      };
      expect(() => run(fail)).toThrow(RangeError);
      expect([nested.distance(plain), run(() => {}).distance(plain)]).toEqual([0, 0]);
      expectNear(plain.valueAt(0.5), HUMP_SHOCK.middle, 1e-3);
    },
  );
});

const FILES = {
  'p.json': JSON.stringify(HUMP),
  'jobs.jsonl': `${JSON.stringify({ problem: HUMP, time: 1 })}\n`.repeat(300),
};

test.each(['solve p.json --time 1 --points 500000 --out -', 'batch jobs.jsonl --points 5000'])(
  'a closed pipe ends `%s` quietly',
  async (line) => {
    const child = spawn(process.execPath, [CLI, ...line.split(' ')], { cwd: sandbox(FILES).path('.') });
    const complaints = [];
    child.stderr.on('data', (text) => complaints.push(String(text)));
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([(await once(child, 'close'))[0], complaints]).toEqual([0, []]);
  },
);

test.runIf(existsSync('/dev/full')).each(['solve p.json --time 1 --plot p.svg', 'batch jobs.jsonl'])(
  'a full disk ends `%s` with one message and no file',
  (line) => {
    const box = sandbox(FILES);
    symlinkSync('/dev/full', box.path('full.npy'));
    expect(box.run(`${line} --cells 9 --out full.npy`)).toMatchObject({
      status: 2,
      stderr: 'shockfront: Cannot write full.npy: the disk is full.\n',
    });
    expect(box.list()).toEqual(['full.npy', 'jobs.jsonl', 'p.json']);
  },
);

test('bench times both backends, on the sizes asked, and their answers agree', () => {
  const { method, runs } = JSON.parse(
    sandbox(FILES).run('bench p.json --time 1.5 --method s-sum --n 100,200 --json').stdout,
  );
  expect([method, runs.map(({ n }) => n)]).toEqual(['s-sum', [100, 200]]);
  for (const { wasm, ts, difference } of runs)
    expect([wasm.total > 0, ts.total > 0, difference < 1e-12]).toEqual([true, true, true]);
});
