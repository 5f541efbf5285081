// Burgers's law with a source in x and u, after a shock has formed: 'auto' against the `muscl` scheme at the same L1 distance.
import { type Problem, solve } from 'shockfront';
import type { Part } from './part';
import { figure, printTable, type Row, target, timeOf } from './report';
import { timesOf } from './statistics';

const PROBLEM: Problem = {
  flux: 'burgers',
  source: 'sin(2*pi*x)/2 - u/2',
  initial: '0.3 + sin(2*pi*x)/2',
  domain: [0, 1],
  boundary: 'periodic',
};
const [TIME, TOLERANCE] = [0.6, 1e-6];
const CELLS = [2000, 4000, 8000];

function run(): Row[] {
  const exact = solve(PROBLEM, TIME, { tolerance: 1e-11 });
  if (exact.shocks.length === 0) throw new Error('No shock has formed.');
  const rows: Row[] = [];
  const measure = (name: string, options: Parameters<typeof solve>[2], runs: number): number[] => {
    const distance = solve(PROBLEM, TIME, options).distance(exact);
    const times = timesOf(runs, () => solve(PROBLEM, TIME, options));
    rows.push([name, distance.toExponential(1), timeOf(times)]);
    return [distance, times.total];
  };
  const [, ms] = measure('characteristics to 1e-6', { tolerance: TOLERANCE }, 20);
  const [, tracked] = measure(
    'front-tracking to 1e-6',
    { method: 'front-tracking', tolerance: TOLERANCE },
    2,
  );
  let [distance, gridMs] = [0, 0];
  for (const n of CELLS) [distance, gridMs] = measure(`muscl, n = ${n}`, { method: 'muscl', n }, 2);
  // At a shock the distance falls as 1/n, and the time grows as n². The run that would reach the tolerance takes too long to make.
  const needed = gridMs * (distance / TOLERANCE) ** 2;
  rows.push(['muscl, extrapolated', TOLERANCE.toExponential(1), figure(needed)]);
  printTable("Burgers's law with a source in x and u", ['Method', 'L1 distance', 'WASM ms'], rows);
  return [
    target('A source to 1e-6: times as fast as muscl', needed / ms, 'at least', 100),
    target('The same by front tracking', needed / tracked, 'at least', 100),
  ];
}

export const sources: Part = { run };
