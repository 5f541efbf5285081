// A new process that imports the package and solves the hump, against an empty one.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { CASES } from './cases.mjs';
import { figure, leastTime, printTable, target } from './report.mjs';

const { problem, time, shock } = CASES.hump;
const SCRIPTS = {
  'build/empty.mjs': '',
  'build/first.mjs': `import { solve } from 'shockfront';
    if (!(Math.abs(solve(${JSON.stringify(problem)}, ${time}).shocks[0].x - ${shock}) < 1e-6)) process.exit(1);`,
};

export async function benchStartUp() {
  for (const [path, text] of Object.entries(SCRIPTS)) writeFileSync(path, text);
  const rows = [];
  // A setting such as NODE_EXTRA_CA_CERTS slows every start, which flatters the ratio.
  for (const [name, env] of [
    ['as it is', process.env],
    ['empty', {}],
  ]) {
    const least = [Infinity, Infinity];
    for (let round = 0; round < 30; round++) {
      for (const [k, path] of Object.keys(SCRIPTS).entries())
        least[k] = Math.min(
          least[k],
          await leastTime(1, () => execFileSync(process.execPath, [path], { env })),
        );
    }
    rows.push([name, ...least]);
  }
  printTable(
    'A new process, in ms',
    ['Environment', 'Empty', 'Import and first solve'],
    rows.map(([name, ...times]) => [name, ...times.map(figure)]),
  );
  return rows.map(([name, empty, first]) =>
    target(`Import and first solve ÷ an empty process: environment ${name}`, first / empty, 'at most', 2),
  );
}
