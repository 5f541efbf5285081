// The forms that a file of jobs may have.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { idIn, splitterFor } from '../../src/cli/job-text';
import { sandbox } from '../support/command';

// The ramp x/(1 + t), which is 0.5/(1 + t) at the centre.
const problem = { flux: 'burgers', initial: 'x', domain: [0, 1] };
const JOBS = [0, 1, 3].map((time) => ({ id: `"],{${time}\\`, problem, time }));
const LINES = JOBS.map((job) => JSON.stringify(job));
const run = (content) => sandbox({ jobs: content }).run('batch jobs --points 1 --workers 1');
const recordsIn = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  ['CR', LINES.join('\r'), [1, 2, 3]],
  ['CR CR LF', `${LINES.join('\r\r\n')}\r\x1a`, [1, 2, 3]],
  ['CR LF across two reads', `${LINES[0].padEnd(65_535)}\r\n${LINES[1]}\r\n${LINES[2]}`, [1, 2, 3]],
  ['an array', JSON.stringify(JOBS), [1, 1, 1]],
  [
    'an indented array in UTF-16',
    Buffer.from(`\ufeff${JSON.stringify(JOBS, null, 2)}\r\n`, 'utf16le'),
    [2, 14, 26],
  ],
  ['indented jobs in a row', JOBS.map((job) => JSON.stringify(job, null, 2)).join('\n'), [1, 13, 25]],
])('a batch with %s gives its jobs', (_, content, lines) => {
  const result = run(content);
  expect([result.status, result.stderr]).toEqual([0, '']);
  expect(recordsIn(result)).toMatchObject(
    JOBS.map(({ id, time }, k) => ({ line: lines[k], id, u: [expect.closeTo(0.5 / (1 + time), 12)] })),
  );
});

test('a bad job in an array is named by its number, and the others finish', () => {
  const result = run(`[${LINES[0]}, null, {"id": 7, "time": }, ${LINES[1]}]`);
  expect(result.stderr).toMatch(/line 1, job 2: .*line 1, job 3: .*2 of 4 jobs failed/s);
  expect(recordsIn(result)).toMatchObject([
    { job: 1, time: 0 },
    { error: {} },
    { id: 7 },
    { job: 4, time: 1 },
  ]);
});

test('a line of a log, or a damaged one, fails alone', () => {
  expect(run(`[info] writing jobs\n${LINES[0]}`).stderr).toMatch(/1 of 2 jobs failed/);
  expect(run(`${LINES[0]}\n\0\0\0\n${LINES[1]}`).stderr).toMatch(/1 of 3 jobs failed/);
});

test('an id comes out as it was written', () => {
  const ids = ['9007199254740993', '-1.10', '1e400', '{"seed":[18446744073709551615,"a b"],"id":1}', 'null'];
  const lines = ids.flatMap((id) =>
    [1, -1].map((time) => `{"time":${time}, "id" : ${id} , "problem":${JSON.stringify(problem)}}`),
  );
  const written = run(lines.join('\n')).stdout.matchAll(/^\{"line":\d+,"id":(.*?),"(?:time|error)":/gm);
  expect([...written].map(([, id]) => id)).toEqual(ids.flatMap((id) => [id, id]));
});

test.each([
  [/an \.npy array/, Buffer.from(`\x93NUMPY\x01\x00${'\x01\n'.repeat(5000)}`, 'latin1')],
  [/not a text file/, gzipSync(LINES.join('\n'))],
  [/holds no jobs/, 'x,u\n0,1\n'.repeat(5000)],
  [/holds no jobs/, '[]'],
  [/line 2: the job that starts here is never closed/, `[${LINES[0]},\n${LINES[1].slice(0, -1)}`],
  [/the array of jobs is never closed/, `[${LINES[0]},`],
  [/line 2: text follows the end/, `[${LINES[0]}]\n[${LINES[1]}]`],
  [/line 2: a string is not closed/, `[${LINES[0]},\n{"time: 1},\n${LINES[1]}]`],
])('a file is refused once, and before any work: %s', (message, content) => {
  const { status, stdout, stderr } = run(content);
  expect([status, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
});

test('any array, cut anywhere, gives the jobs and ids that JSON.parse finds', () => {
  const job = fc.record(
    { before: fc.jsonValue(), id: fc.jsonValue(), after: fc.jsonValue() },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(fc.array(job), fc.nat(2), fc.integer({ min: 1, max: 40 }), (jobs, indent, size) => {
      const text = JSON.stringify(jobs, null, indent);
      const splitter = splitterFor('jobs', text);
      const found = [];
      for (let k = 0; k < text.length; k += size) found.push(...splitter.take(text.slice(k, k + size)));
      found.push(...splitter.end());
      expect(found.map((each) => JSON.parse(each.text))).toEqual(JSON.parse(text));
      expect(found.map((each) => idIn(each.text))).toEqual(jobs.map(({ id }) => JSON.stringify(id)));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) },
  );
});
