// Two workers against one, on jobs from the training set's generator.
import { execFileSync } from 'node:child_process';
import { solve } from 'shockfront';
import { solveMany } from 'shockfront/parallel';
import { figure, leastTime, printTable, target } from './report.mjs';

export async function benchPool() {
  const lines = String(
    execFileSync(process.execPath, ['examples/training-set.mjs', '2000'], { maxBuffer: 1e8 }),
  );
  const jobs = lines
    .trim()
    .split('\n')
    .map((line) => ({ problem: JSON.parse(line).problem, time: 0.5 }));
  const expected = solve(jobs.at(-1).problem, 0.5).valueAt(0.3);
  const least = [Infinity, Infinity];
  for (let round = 0; round < 3; round++) {
    for (const k of [0, 1]) {
      const ms = await leastTime(1, async () => {
        const results = await solveMany(jobs, { workers: k + 1 });
        if (results.some(({ error }) => error) || results.at(-1).solution.valueAt(0.3) !== expected)
          throw new Error('The pool gave a wrong answer');
      });
      least[k] = Math.min(least[k], ms);
    }
  }
  printTable(
    '2,000 periodic Burgers problems, with the start of the workers',
    ['Workers', 'ms'],
    least.map((ms, k) => [k + 1, figure(ms)]),
  );
  return [target('One worker ÷ two', least[0] / least[1], 'at least', 1.6)];
}
