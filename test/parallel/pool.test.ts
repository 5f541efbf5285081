import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { ShockfrontError, Solution, solve } from 'shockfront';
import { solveMany } from 'shockfront/parallel';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../support/cases';
import { CLI, sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

const SLOW = { problem: HUMP, time: 1.5, options: { method: 'godunov', n: 300_000 } };
const withoutTimes = (solution) => ({ ...solution.toData(), stats: { ...solution.stats, ms: 0 } });

describe('solveMany', () => {
  test('equals serial solves bit for bit, in order', async () => {
    const kinds = [
      [HUMP, {}],
      [
        { ...HUMP, flux: 'u^1.5' },
        { method: 's-sum', n: 500 },
      ],
      [{ ...HUMP, flux: 'cosh(u)', boundary: 'periodic' }, { backend: 'ts' }],
      [{ flux: 'buckley-leverett', initial: 0, domain: [0, 1], boundary: { left: 1 } }, {}],
      [
        { flux: 'burgers', initial: solve(HUMP, 1) },
        { method: 'muscl', n: 64 },
      ],
      [{ flux: 'burgers', initial: { x: Float64Array.of(0, 1), u: Float64Array.of(1, 0) } }, {}],
    ];
    const jobs = Array.from({ length: 120 }, (_, k) => ({
      problem: kinds[k % 6][0],
      time: k / 50,
      options: kinds[k % 6][1],
    }));
    const fractions = [];
    const results = await solveMany(jobs, { workers: 3, onProgress: (fraction) => fractions.push(fraction) });
    for (const [k, { problem, time, options }] of jobs.entries()) {
      const serial = solve(problem, time, options);
      expect(results[k].solution).toBeInstanceOf(Solution);
      expect(withoutTimes(results[k].solution)).toEqual(withoutTimes(serial));
      expect([results[k].solution.valueAt(0.7), results[k].solution.bases]).toEqual([
        serial.valueAt(0.7),
        serial.bases,
      ]);
    }
    expect(fractions).toEqual(jobs.map((_, k) => (k + 1) / 120));
    expect(kinds[5][0].initial.x).toHaveLength(2);
  });

  test('gives each bad job its own error, and finishes the others', async () => {
    const results = await solveMany([
      { problem: { ...HUMP, flux: 'u^' }, time: 1 },
      { problem: { ...HUMP, boundary: { left: { flow: Math.sin } } }, time: 1 },
      null,
      { problem: { ...HUMP, domain: [0, Symbol()] }, time: 1 },
      { problem: HUMP, time: [0.5, 1.5] },
    ]);
    for (const { error } of results.slice(0, 4)) expect(error).toBeInstanceOf(ShockfrontError);
    expect(results[0].error.code).toBe('invalid-formula');
    expect(results[1].error.message).toMatch(/problem.boundary.left.flow is a function.*Use a formula/);
    expect(results[4].solutions.map(({ shocks }) => shocks.length)).toEqual([0, 1]);
    expect(await solveMany([])).toEqual([]);
  });

  test('stops in the middle of a long job when aborted', async () => {
    await expect(solveMany([SLOW, SLOW], { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    await expect(solveMany([SLOW], { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
  });

  test('runs from a script on standard input, which then ends', () => {
    const input = `import { solveMany } from 'shockfront/parallel'; console.log((await solveMany([${JSON.stringify({ problem: HUMP, time: 1 })}]))[0].solution.time);`;
    expect(spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' }).stdout).toBe(
      '1\n',
    );
  });
});

describe('batch', () => {
  // A ramp x/(1 + t), scaled.
  const job = (k, time = [0, 1]) =>
    JSON.stringify({ id: `j${k}`, problem: { flux: 'burgers', initial: `${k}*x`, domain: [0, 1] }, time });
  const jobs = Array.from({ length: 7 }, (_, k) => job(k)).join('\n');

  /** By NumPy's specification of version 1.0. */
  function parseNpy(bytes) {
    const length = bytes.readUInt16LE(8);
    const header = bytes.toString('latin1', 10, 10 + length);
    expect([bytes.toString('latin1', 0, 8), (10 + length) % 64]).toEqual(['\x93NUMPY\x01\x00', 0]);
    const [, sizes] = /^\{'descr': '<f8', 'fortran_order': False, 'shape': \(([\d, ]+)\), \} *\n$/.exec(
      header,
    );
    const shape = sizes.split(',').map(Number);
    expect(bytes.length).toBe(10 + length + 8 * shape.reduce((a, b) => a * b));
    return {
      shape,
      values: Array.from({ length: (bytes.length - 10 - length) / 8 }, (_, k) =>
        bytes.readDoubleLE(10 + length + 8 * k),
      ),
    };
  }

  test('writes an array of (jobs, times, cells), and its shards make the whole', () => {
    const box = sandbox({ 'jobs.jsonl': jobs });
    const arrayOf = (flags) => {
      expect(box.run(`batch jobs.jsonl --cells 4 --out a.npy ${flags}`).status).toBe(0);
      return parseNpy(box.read('a.npy'));
    };
    const { shape, values } = arrayOf('--workers 2');
    expect(shape).toEqual([7, 2, 4]);
    for (const [i, u] of values.entries())
      expectNear(u, ((i >> 3) * ((i % 4) + 0.5)) / 4 / (1 + (i >> 3) * ((i >> 2) % 2)), 1e-12);
    expect([1, 2, 3].flatMap((k) => arrayOf(`--shard ${k}/3`).values)).toEqual(values);
    expect([1, 2].map((k) => box.run(`batch jobs.jsonl --shard ${k}/2`).stdout).join('')).toBe(
      box.run('batch -', jobs).stdout,
    );
  });

  test('names the line of each bad job, finishes the others, and exits with 1', () => {
    const text = ['{ "problem": ', '', job(1), job(2).replace('burgers', 'u^'), job(3, 1), job(4)].join(
      '\r\n',
    );
    const box = sandbox({ 'jobs.jsonl': Buffer.from(`\ufeff${text}`, 'utf16le') });
    const { status, stderr } = box.run('batch jobs.jsonl --points 2 --out a.npy');
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /line 1: .*JSON.*line 4: In flux.*line 5: time has a length of 1.*3 of 5 jobs failed/s,
    );
    expect(parseNpy(box.read('a.npy')).values.filter((_, k) => k % 4 === 0)).toEqual([
      Number.NaN,
      0.25,
      Number.NaN,
      Number.NaN,
      1,
    ]);
    const lines = box
      .run('batch jobs.jsonl --points 2')
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toMatchObject([
      { line: 1, error: { code: 'invalid-file' } },
      { id: 'j1', solutions: [{ u: [0.25, 0.75] }, {}] },
      { id: 'j2', error: {} },
      { time: 1 },
      { line: 6 },
    ]);
  });

  test('reports the job that kills its worker, and loses no other', () => {
    const killer = `import { isMainThread, parentPort } from 'node:worker_threads';
      if (!isMainThread) { const on = parentPort.on.bind(parentPort);
        parentPort.on = (name, answer) => on(name, (tasks) => (JSON.stringify(tasks).includes('j150') ? process.exit(9) : answer(tasks))); }`;
    const box = sandbox({
      'killer.mjs': killer,
      'jobs.jsonl': Array.from({ length: 200 }, (_, k) => job(k)).join('\n'),
    });
    const flags = [
      '--import',
      pathToFileURL(box.path('killer.mjs')).href,
      CLI,
      'batch',
      box.path('jobs.jsonl'),
    ];
    const { status, stdout } = spawnSync(process.execPath, flags, { encoding: 'utf8' });
    const lines = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([status, lines.map(({ line }) => line)]).toEqual([
      1,
      Array.from({ length: 200 }, (_, k) => k + 1),
    ]);
    expect(lines.filter(({ error }) => error)).toMatchObject([
      { line: 151, error: { message: expect.stringContaining('status 9') } },
    ]);
  });

  test('leaves no file when it is interrupted', async () => {
    const box = sandbox({ 'jobs.jsonl': `${job(1, 1)}\n${JSON.stringify(SLOW)}` });
    const child = spawn(process.execPath, [
      CLI,
      'batch',
      box.path('jobs.jsonl'),
      '--cells',
      '4',
      '--out',
      box.path('a.npy'),
    ]);
    while (box.list().length < 2) await sleep(20);
    expect(box.list()).not.toContain('a.npy');
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[0], box.list()]).toEqual([130, ['jobs.jsonl']]);
  });

  test.each([
    ['--shard 0/2', /i from 1 to N/],
    ['--out a.npy', /needs a mesh/],
    ['--out a.csv', /\.jsonl or \.npy/],
    ['--out jobs.jsonl', /already an input/],
  ])('refuses %s', (flags, message) => {
    expect(sandbox({ 'jobs.jsonl': jobs }).run(`batch jobs.jsonl ${flags}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test("makes the example's training set, whose data has the mean 0 at every time", () => {
    const box = sandbox();
    expect(
      box.run('batch - --cells 64 --out data.npy', box.example('training-set', '20').stdout).status,
    ).toBe(0);
    const { shape, values } = parseNpy(box.read('data.npy'));
    expect(shape).toEqual([20, 5, 64]);
    for (let row = 0; row < 100; row++) {
      const cells = values.slice(64 * row, 64 * row + 64);
      expectNear(cells.reduce((a, b) => a + b) / 64, 0, 1e-6);
      expect(Math.max(...cells)).toBeGreaterThan(0.02);
    }
  });
});

test('a buffer may be refilled once its job has been handed over', async () => {
  const u = new Float64Array(3);
  const jobFor = (height) => ({
    problem: { flux: 'burgers', initial: { x: [0, 1, 2], u: u.fill(height, 1, 2) } },
    time: 0,
  });
  function* jobs() {
    for (const height of [3, 4]) yield jobFor(height);
  }
  const results = await Promise.all([solveMany([jobFor(1)]), solveMany([jobFor(2)]), solveMany(jobs())]);
  expect(results.flat().map(({ solution }) => solution.valueAt(1))).toEqual([1, 2, 3, 4]);
});

test('an odd first job does not set the shape of an array', () => {
  const lines = [1, [1, 2], [1, 2]].map((time) => JSON.stringify({ problem: HUMP, time }));
  const { stderr } = sandbox({ 'jobs.jsonl': lines.join('\n') }).run(
    'batch jobs.jsonl --cells 4 --out all.npy',
  );
  expect(stderr).toMatch(/line 1: .*1 of 3 jobs failed/s);
});

test('too many workers pass a limit', () =>
  expect(solveMany([], { workers: 2000 })).rejects.toMatchObject({ code: 'limit-exceeded' }));
