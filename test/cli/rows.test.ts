// Arrays in and out: nodes, single precision, and a batch with one job for each row.
import { solve } from 'shockfront';
import { writeNpy } from 'shockfront/io';
import { expect, test } from 'vitest';
import { npzOf, zipOf } from '../../bench/file-writers';
import { readNpy } from '../../src/io/npy';
import { jsonLines } from '../release/command-runs';
import { csvNumbers, sandbox } from '../support/command';
import { expectError } from '../support/expectations';
import { npyOf, upTo } from '../support/files';

const PROBLEM = { flux: 'burgers', domain: [0, 2], boundary: 'periodic', viscosity: 0.02 };
const ROWS = [1, 2, 3, 4, 5].map((row) =>
  upTo(16).map((k) => Math.fround(Math.sin((Math.PI * k) / 8 + row) + k / row / 40)),
);
const transposed = upTo(16).flatMap((k) => ROWS.map((row) => row[k]));
const files = {
  'p.json': JSON.stringify(PROBLEM),
  'rows.npy': writeNpy(ROWS.flat(), [5, 16]),
  'fortran.npy': Buffer.from(
    npyOf("'<f4'", '(5, 16)', Buffer.from(Float32Array.from(transposed).buffer))
      .toString('latin1')
      .replace('False', 'True '),
    'latin1',
  ),
  'rows.npz': zipOf({ 'u0.npy': writeNpy(ROWS.flat(), [5, 16]), 'x.npy': writeNpy(upTo(16)) }),
  'rows.csv': ROWS.map((row) => `${row}\n`).join(''),
  'nan.npy': writeNpy(ROWS.flat().with(35, Number.NaN), [5, 16]),
  'nan.csv': ROWS.map((row, k) => `${k === 2 ? row.with(3, Number.NaN) : row}\n`).join(''),
  'one.npy': writeNpy(ROWS[0]),
  'cube.npy': writeNpy(ROWS.flat(), [5, 2, 8]),
  'short.npy': writeNpy(ROWS.flat(), [5, 16]).subarray(0, 500),
  'vectors.npz': npzOf({ a: [1, 2], b: [3, 4] }),
  'jobs.jsonl': JSON.stringify({ problem: { flux: 'burgers', initial: 'x', domain: [0, 1] }, time: 0 }),
};
const BATCH = 'batch p.json --values nodes --time 0,0.5 --nodes 8 --out u.npy --initial-file';
const NODES = upTo(8).map((k) => k / 4);
const serial = (nodes) =>
  [0, 0.5].flatMap((time) => [...solve({ ...PROBLEM, initial: { nodes } }, time).sample(NODES)]);
const arrayIn = (box) => readNpy('u.npy', box.read('u.npy'))[0];

test('nodes include the right end, unless it is the left end again', () => {
  const at = (boundary) => [
    ...solve({ flux: 'burgers', initial: { nodes: [0, 6, 3] }, domain: [0, 6], boundary }, 0).sample([
      1, 3, 5,
    ]),
  ];
  expect(at('line')).toEqual([2, 6, 4]);
  expect(at('periodic')).toEqual([3, 4.5, 1.5]);
  expectError(
    () => solve({ flux: 'burgers', initial: { nodes: [1] }, domain: [0, 1] }, 0),
    'invalid-input',
    /at least two/,
  );
  expectError(
    () => solve({ flux: 'burgers', initial: { nodes: [1, 2] } }, 0),
    'invalid-input',
    /domain is missing/,
  );
});

test.each([
  ['line', [0, 1, 2, 3]],
  ['periodic', [0, 0.75, 1.5, 2.25]],
])('--nodes lie on the domain of a %s problem, wherever its waves are', (boundary, places) => {
  const { stdout } = sandbox().run(
    `solve --flux burgers --initial x --domain 0,3 --boundary ${boundary} --time 9 --nodes 4 --out -`,
  );
  expect(csvNumbers(stdout).map(([x]) => x)).toEqual(places);
});

test.each(['rows.npy', 'fortran.npy', 'rows.npz', 'rows.csv', '- --workers 1'])(
  'a batch from %s equals serial solves bit for bit',
  (name) => {
    const box = sandbox(files);
    expect(box.run(`${BATCH} ${name}`, files['rows.npy']).status).toBe(0);
    expect(arrayIn(box)).toMatchObject({ shape: [5, 2, 8], values: Float64Array.from(ROWS.flatMap(serial)) });
  },
);

test('a shard in single precision has its own rows, rounded', () => {
  const box = sandbox(files);
  box.run(`${BATCH} fortran.npy --shard 2/2 --dtype float32`);
  expect(box.read('u.npy').length).toBe(128 + 4 * 3 * 16);
  expect([...arrayIn(box).values]).toEqual(ROWS.slice(2).flatMap(serial).map(Math.fround));
});

test('solve and a file of jobs write nodes in single precision too', () => {
  const box = sandbox(files);
  for (const words of ['solve --flux burgers --initial x --domain 0,1 --time 0', 'batch jobs.jsonl']) {
    box.run(`${words} --nodes 4 --dtype float32 --out u.npy`);
    expect([...arrayIn(box).values]).toEqual([0, 1 / 3, 2 / 3, 1].map(Math.fround));
  }
});

test.each(['nan.npy', 'nan.csv'])('a row of %s with a NaN fails alone, by its number', (name) => {
  const box = sandbox(files);
  expect(box.run(`${BATCH} ${name}`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^shockfront: nan.\w+, row 3 \(index 2\): entry 3 is NaN.*\n.*1 of 5 jobs failed.\n$/,
    ),
  });
  expect([...arrayIn(box).values]).toEqual(
    ROWS.flatMap((row, k) => (k === 2 ? upTo(16).fill(Number.NaN) : serial(row))),
  );
  const records = jsonLines(box.run('batch p.json --values averages --time 1 --initial-file nan.npy').stdout);
  expect(records.map(({ row, error }) => [row, error?.code])).toEqual(
    upTo(5).map((k) => [k + 1, k === 2 ? 'invalid-input' : undefined]),
  );
});

test.each([
  [`${BATCH} one.npy`, /its shape is \(16,\), but a batch needs \(jobs, N\)/],
  [`${BATCH} cube.npy`, /its shape is \(5, 2, 8\)/],
  [`${BATCH} short.npy`, /needs 640 bytes, but 372 follow/],
  [`${BATCH} vectors.npz`, /"a" \(2\), "b" \(2\)\. Choose .* --variable/],
  [`${BATCH} rows.npy --flux u^`, /flux/],
  [`${BATCH} rows.npy --method best`, /method/],
  [`${BATCH} rows.npy --dtype int8`, /--dtype/],
  [
    'batch p.json --time 1 --initial-file rows.npy',
    /--values averages.*\n.*--values points.*\n.*--values nodes/,
  ],
  ['batch p.json --values nodes --initial-file rows.npy', /Add --time/],
  ['batch jobs.jsonl --time 1', /--time is for a batch from --initial-file/],
  ['batch jobs.jsonl --dtype float32', /--dtype is for \.npy/],
  ['batch', /no jobs/],
])('%s gets one error', (line, message) => {
  const box = sandbox(files);
  const { status, stderr } = box.run(line);
  expect([status, stderr.match(/^shockfront:/gm).length, box.list().includes('u.npy')]).toEqual([
    2,
    1,
    false,
  ]);
  expect(stderr).toMatch(message);
});
