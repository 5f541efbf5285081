// Two dimensions: the cost against n, and against the time.
import { readFileSync } from 'node:fs';
import { solve2d } from 'shockfront/multi';
import { figure, leastTime, printTable, target } from './report.mjs';

const ROTATION = {
  flux: 'burgers',
  initial: '1 + x*max(0, 0.81 - x^2 - y^2)',
  domain: [
    [-1, 1],
    [-1, 1],
  ],
  velocity: ['-y', 'x'],
};
const FIVE_SPOT = JSON.parse(readFileSync(new URL('../examples/five-spot.json', import.meta.url)));
/** Each with an early and a late time, and the mass at both. */
const CASES = {
  'Burgers in rotation': [ROTATION, [3, 4], [3e6, 4]],
  'Quarter five-spot': [FIVE_SPOT, [0.4, 0.4], [4e5, 1]],
};

export async function benchPlane() {
  const rows = [];
  const targets = [];
  for (const [name, [problem, early, late]] of Object.entries(CASES)) {
    const cost = ([time, mass], n) =>
      leastTime(2, () => {
        const found = solve2d(problem, time, { n }).integral();
        if (!(Math.abs(found - mass) < 0.2 / n))
          throw new Error(`${name} has the mass ${found}, not ${mass}`);
      });
    const times = [await cost(early, 200), await cost(early, 800), await cost(late, 200)];
    rows.push([name, ...times.map(figure)]);
    targets.push(
      target(`Exponent of time against n: ${name}`, Math.log2(times[1] / times[0]) / 2, 'at most', 2.1),
    );
    targets.push(target(`Cost at a million times the time: ${name}`, times[2] / times[0], 'at most', 2));
  }
  printTable('solve2d, in ms', ['Problem', 'n = 200', 'n = 800', 'n = 200, late'], rows);
  return targets;
}
