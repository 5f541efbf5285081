// The benchmark's hand-written JS must do the package's job, or the race between them means nothing.
import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { CASES } from '../../bench/cases';
import { checkSummation } from '../../bench/hand-written/check';
import { marchWave } from '../../bench/hand-written/grids';
import { LAWS } from '../../bench/hand-written/laws';
import { firstOrder, secondOrder } from '../../bench/hand-written/s-sums';
import { expectNear } from '../support/expectations';

const SUMS = { 's-sum': firstOrder, 's-sum-2': secondOrder };

test.each(Object.keys(SUMS))('%s has the known shock and mass, and a wrong time is caught', (method) => {
  for (const name of ['hump', 'mixed']) {
    const sumAt = (time) => SUMS[method](LAWS[name], 10_000, time);
    expect(() => checkSummation(name, 10_000, sumAt(CASES[name].time))).not.toThrow();
    expect(() => checkSummation(name, 10_000, sumAt(1.0001 * CASES[name].time))).toThrow();
  }
});

test.each(Object.keys(SUMS))('%s finds several shocks, also after some have merged', (method) => {
  const law = { ...LAWS.hump, initial: (x) => (1.5 - x) * Math.sin(5 * Math.PI * x) ** 2 };
  const problem = { flux: 'burgers', initial: '(1.5 - x)*sin(5*pi*x)^2', domain: [0, 1] };
  for (const time of [0.1, 3, 10]) {
    const [{ shocks }, exact] = [SUMS[method](law, 20_000, time), solve(problem, time, { tolerance: 1e-10 })];
    expect(shocks.length).toBe(exact.shocks.length);
    for (const [k, { x }] of exact.shocks.entries()) expectNear(shocks[k], x, 1e-6);
  }
});

test.each(['godunov', 'richtmyer', 'muscl'])("%s gives the package's cells on both backends", (method) => {
  const expected = marchWave(method, 1600, 0.15, 450);
  // With u = 1 − 2ρ, traffic is the same law, and its flux is concave and has a linear term.
  const traffic = { ...CASES.wave.problem, flux: 'u*(1 - u)', initial: '0.25 - sin(2*pi*x)/2' };
  for (const backend of ['wasm', 'ts']) {
    const [states, densities] = [CASES.wave.problem, traffic].map((problem) => {
      const solution = solve(problem, 0.15, { method, n: 1600, cfl: 0.8, backend });
      return solution.cellAverages(solution.mesh);
    });
    for (const [k, u] of expected.entries()) {
      expectNear(states[k], u, 1e-11);
      expectNear(1 - 2 * densities[k], u, 1e-11);
    }
  }
});
