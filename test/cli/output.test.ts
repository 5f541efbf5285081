// What reaches the terminal, and what becomes of the files that the command writes.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { printError } from '../../src/cli/terminal';
import { CLI, csvNumbers, sandbox } from '../support/command';

const PROBLEM = { flux: 'burgers', initial: 'x', domain: [0, 1] };
const FILES = { 'p.json': JSON.stringify(PROBLEM) };
const SOLVE = 'solve p.json --time 1 --points 1 --window 0,1';
const isPosix = process.platform !== 'win32';

describe.runIf(isPosix)('control characters are escaped', () => {
  const ODD = 'a\x1b[2J\x07\x7f\x9b\u202e';
  const files = {
    ...FILES,
    'header.csv': `${ODD},b${ODD},c\n0,1,2\n1,2,3\n`,
    'field.json': JSON.stringify({ ...PROBLEM, [ODD]: 1 }),
    'jobs.jsonl': JSON.stringify({ id: ODD, problem: { ...PROBLEM, flux: `u+${ODD}` }, time: 1 }),
    [`${ODD}.csv`]: 'x,u\n0.25,0.125\n0.75,0.375\n',
  };

  test.each([
    'solve --flux burgers --time 0 --initial-file header.csv',
    `solve --flux u+${ODD} --initial x --domain 0,1 --time 1`,
    'solve field.json --time 1',
    `solve ${ODD}.json --time 1`,
    `solve p.json --time 1 --${ODD}`,
    `solve p.json --time 1 --method ${ODD}`,
    `verify p.json ${ODD}.csv --time 1`,
    `verify p.json ${ODD}.csv --time 1 --json`,
    'batch jobs.jsonl',
    ODD,
  ])('in case %#', (line) => {
    const { stdout, stderr } = sandbox(files).run(line);
    expect(stdout + stderr).toContain('\\u001b');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
  });

  test('and JSON keeps its meaning', () => {
    const box = sandbox(files);
    expect(JSON.parse(box.run('batch jobs.jsonl').stdout).id).toBe(ODD);
    expect(JSON.parse(box.run(`verify p.json ${ODD}.csv --time 1 --json`).stdout).runs[0].file).toBe(
      `${ODD}.csv`,
    );
  });

  test('with the line feed in a name', () => {
    for (const box of [sandbox(), sandbox({ 'a\nb.json': '{' })])
      expect(box.run('solve a\nb.json --time 1').stderr).toMatch(/^shockfront: .*a\\u000ab\.json.*\n$/);
  });

  test('and the caret stays beneath its character', () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    printError('at:\n  \x07+?\n    ^\n');
    const [, line, caret] = write.mock.calls[0][0].split('\n');
    write.mockRestore();
    expect([line, caret.indexOf('^')]).toEqual(['  \\u0007+?', 9]);
  });
});

describe.runIf(isPosix)('a file that is written', () => {
  test.each([0o600, 0o666, 0o755, 0o444])(
    'keeps the mode %d of the one that it replaces, also through a link',
    (mode) => {
      const box = sandbox({ ...FILES, 'u.csv': 'old' });
      chmodSync(box.path('u.csv'), mode);
      symlinkSync('u.csv', box.path('link.csv'));
      for (const name of ['u.csv', 'link.csv']) {
        expect(box.run(`${SOLVE} --out ${name}`).status).toBe(0);
        expect(statSync(box.path('u.csv')).mode & 0o777).toBe(mode);
      }
      expect(csvNumbers(box.read('u.csv'))).toEqual([[0.5, 0.25]]);
      expect(lstatSync(box.path('link.csv')).isSymbolicLink()).toBe(true);
    },
  );

  test.each([249, 255])('may have a name of %d characters', (length) => {
    const [box, name] = [sandbox(FILES), '.csv'.padStart(length, 'u')];
    expect(box.run(`${SOLVE} --out ${name}`)).toMatchObject({ status: 0, stderr: '' });
    expect(box.list()).toEqual(['p.json', name]);
  });
});

test.runIf(isPosix).each([
  ['u'.repeat(300), 'its name is too long'],
  ['p.json/u', '(not a folder|no such file)'],
  ['missing/u', 'no such file or folder'],
  ['loop/u', 'links lead in a circle'],
  ['folder', 'it is a folder'],
])('a bad path, number %#, gets one line', (stem, reason) => {
  const box = sandbox(FILES);
  symlinkSync('loop', box.path('loop'));
  mkdirSync(box.path('folder.json'));
  for (const start of [`${SOLVE} --out`, 'solve --time 1', 'batch'])
    expect(box.run(`${start} ${stem}.json`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`^shockfront: Cannot .*${reason}.*\\n$`),
    });
  expect(box.list()).toEqual(['folder.json', 'loop', 'p.json']);
});

test.runIf(isPosix)('a pipe may be named as an input', () => {
  const script = `echo '${FILES['p.json']}' | "$0" "$1" solve /dev/stdin --time 1 --points 1 --window 0,1 --out -`;
  const { stdout } = spawnSync('sh', ['-c', script, process.execPath, CLI], { encoding: 'utf8' });
  expect(csvNumbers(stdout)).toEqual([[0.5, 0.25]]);
});

test('a batch is finished though nobody reads its messages', async () => {
  const box = sandbox({ 'jobs.jsonl': `{"time":1}\n${JSON.stringify({ problem: PROBLEM, time: 1 })}` });
  const child = spawn(process.execPath, [CLI, 'batch', 'jobs.jsonl', '--out', 'all.jsonl'], {
    cwd: box.path('.'),
  });
  child.stderr.destroy();
  await once(child, 'exit');
  expect(String(box.read('all.jsonl')).trim().split('\n')).toHaveLength(2);
});
