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
  const timeOn = (workers) =>
    leastTime(1, async () => {
      const results = await solveMany(jobs, { workers });
      if (results.some(({ error }) => error) || results.at(-1).solution.valueAt(0.3) !== expected)
        throw new Error('The pool gave a wrong answer');
    });
  // The engine optimises each new worker's code on a spare core, so the first call says little of the pool.
  const first = await timeOn(2);
  const least = [Infinity, Infinity];
  for (let round = 0; round < 4; round++)
    for (const k of [0, 1]) least[k] = Math.min(least[k], await timeOn(k + 1));
  printTable(
    '2,000 periodic Burgers problems, in ms',
    ['One warm worker', 'Two warm workers', 'Two new workers'],
    [[...least, first].map(figure)],
  );
  return [target('One warm worker ÷ two', least[0] / least[1], 'at least', 1.6)];
}
