// Viscous Burgers by Cole–Hopf. Its targets are gains over the first release, and over a spectral code in NumPy.
import { execFileSync, spawnSync } from 'node:child_process';
import { prepare } from 'shockfront';
import type { Trial } from './jobs';
import type { Part } from './part';
import { pathOf } from './paths';
import { measure } from './processes';
import { figure, printTable, type Row, skipped, target, timeOf } from './report';
import { TRAJECTORY, VISCOUS_CASES, type ViscousName } from './viscous-cases';

const TRIALS = Object.entries(VISCOUS_CASES).map(
  ([name, { title, gain }]): Trial => ({ title, gain, job: { kind: 'viscous', name: name as ViscousName } }),
);

/** `own` is the time of the trajectory in WASM. */
function againstNumpy(own: number): Row {
  const name = 'The trajectory: times as fast as ETDRK4 in NumPy';
  if (spawnSync('python3', ['-c', 'import numpy']).status !== 0)
    return skipped(name, 'it needs python3 with NumPy');
  const { problem, viscosity, values, times, nodes } = TRAJECTORY;
  const exact = [...prepare(problem).raster(times, nodes)];
  const input = JSON.stringify({ values: [...values], viscosity, interval: times[0], exact, allowed: 1e-5 });
  const { steps, error, ms } = JSON.parse(
    execFileSync('python3', [pathOf('bench/etdrk4.py')], { input, encoding: 'utf8' }),
  );
  printTable(
    'The trajectory by ETDRK4 in NumPy',
    ['Steps', 'Greatest error', 'ms'],
    [[figure(steps), error.toExponential(1), figure(ms)]],
  );
  return target(name, ms / own, 'at least', 10);
}

export const viscous: Part = {
  run: async (workers) => {
    const results = await measure(
      workers,
      TRIALS.map(({ job }) => job),
      4,
    );
    printTable(
      'Viscous Burgers',
      ['Work', 'WASM ms', 'TS ms'],
      results.map((backends, k) => [TRIALS[k].title, ...backends.map((figures) => timeOf(figures))]),
    );
    return [
      againstNumpy(results[0][0].total),
      skipped('The gains of viscous', 'they need --against 14e0bb3'),
    ];
  },
  comparison: { trials: () => TRIALS, backends: ['wasm'] },
};
