// Every command and flag of any release still works. If a run fails, mend the command and not the run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, sandbox } from '../support/command';
import { type CommandRun, jsonLines } from './command-runs';
import { stored } from './fixtures';
import { PROBLEM_RUNS } from './problem-runs';
import { SOLVE_RUNS } from './solve-runs';
import { STUDY_RUNS } from './study-runs';

const RELEASED = stored('flags');
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const prints = (line: string, text: string): CommandRun => ({
  line,
  check: ({ stdout }) => expect(stdout).toContain(text),
});
const helpRuns = (command: string): CommandRun[] =>
  command === 'help'
    ? [prints('help solve', 'Usage: shockfront solve')]
    : ['-h', '--help'].map((flag) => prints(`${command} ${flag}`.trim(), `Usage: shockfront ${command}`));

const RUNS = [
  prints('-V', version),
  prints('--version', version),
  ...[...new Set(RELEASED.map(({ command }) => command))].flatMap(helpRuns),
  ...PROBLEM_RUNS,
  ...SOLVE_RUNS,
  ...STUDY_RUNS,
];
const PLAY = 'play --port 0';
/** The help lists it, but it has always been refused. */
const NEVER_SERVED = 'bench --backend';

test.each(RUNS.map((run) => [run.line, run] as const))('%s', (line, { files, input, status = 0, check }) => {
  const { run, read } = sandbox(files);
  const { stdout, stderr, status: found } = run(line, input);
  expect(found, stderr).toBe(status);
  check({ stdout, read, json: () => jsonLines(stdout) });
});

test(PLAY, async () => {
  const server = spawn(process.execPath, [CLI, ...PLAY.split(' ')], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec((await once(server.stdout, 'data'))[0]) ?? [];
  expect(await (await fetch(url)).text()).toBe(readFileSync('dist/playground/index.html', 'utf8'));
});

test.each(RELEASED)('the runs hold every flag that $release lists for $command', ({ command, flags }) => {
  const words = [...RUNS.map(({ line }) => line), PLAY, NEVER_SERVED]
    .filter((line) => line.startsWith(command === '' ? '-' : `${command} `))
    .flatMap((line) => line.split(' '));
  expect(words).not.toEqual([]);
  expect(flags.filter((flag) => !words.includes(flag))).toEqual([]);
});
