// `shockfront bench`: a fair race, or one that says why it is not.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLI } from '../support/command';

const bench = (line, ...nodeFlags) =>
  spawnSync(process.execPath, [...nodeFlags, CLI, 'bench', ...line.split(' ')], { encoding: 'utf8' });

test('it takes tolerances, lets TypeScript generate code, and gives a spread', () => {
  const { method, runs } = JSON.parse(bench('--method lax-hopf --tolerance 1e-6,1e-10 --json').stdout);
  expect([method, ...runs.map(({ tolerance }) => tolerance)]).toEqual(['lax-hopf', 1e-6, 1e-10]);
  // The cells grow as the root of the tolerance, from no fewer than 1,024.
  expect(runs[1].n).toBeGreaterThan(30 * runs[0].n);
  expect(runs[1]).toMatchObject({ generatedCode: true, hadToInterpret: false });
  for (const { wasm, ts, difference } of runs)
    expect([wasm.spread > 0, ts.spread > 0, difference < 1e-12]).toEqual([true, true, true]);
});

test('it says beside the ratio when the host made it interpret', () => {
  const { stdout } = bench('--n 1e4', '--disallow-code-generation-from-strings');
  expect(stdout).toMatch(/^s-sum-2 +10,000 +[\d.]+ \+\d+% +[\d.]+ \+\d+% +[\d.]+ \(interpreted\) /m);
  expect(stdout).toMatch(/^This host forbids generated code/m);
});

test('it refuses sizes together with tolerances', () => {
  expect(bench('--n 10 --tolerance 1e-3')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--n and --tolerance are both given'),
  });
});
