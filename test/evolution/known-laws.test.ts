// The estimates of laws with sources and interfaces, against closed forms.
import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { KNOWN_LAWS, trueError } from '../support/known-laws';

/** Returns the method that ran. */
function expectWithin(known, options) {
  const solution = solve(known.problem, known.time, options);
  const label = `${solution.stats.method} at ${options.tolerance}`;
  expect(trueError(solution, known), label).toBeLessThanOrEqual(solution.errorEstimate);
  expect(solution.errorEstimate, label).toBeLessThanOrEqual(options.tolerance);
  expect(solution.warnings, label).toEqual([]);
  return solution.stats.method;
}

test.each(Object.entries(KNOWN_LAWS))('%s', { timeout: 300_000 }, (_, known) => {
  const methods = [1e-3, 1e-4, 1e-5, 1e-6].map((tolerance) => expectWithin(known, { tolerance }));
  const { source, interfaces, flux } = known.problem;
  // The powers in these two fluxes make them neither convex nor concave.
  if (!source || interfaces || /u\^3|u\^2\//.test(flux)) return;
  expect(methods).toEqual(methods.map(() => 'characteristics'));
  expectWithin(known, { tolerance: 1e-8 });
  for (const tolerance of [1e-3, 1e-4, 1e-5]) expectWithin(known, { method: 'front-tracking', tolerance });
});

test('a source meets 1e-6 where waves cross an inflection', { timeout: 300_000 }, () => {
  const problem = {
    flux: 'u^3',
    source: 'sin(2*pi*x)/2 - u/2',
    initial: '0.3 + sin(2*pi*x)/2',
    domain: [0, 1],
    boundary: 'periodic',
  };
  const solution = solve(problem, 0.6, { tolerance: 1e-6 });
  expect(solution.errorEstimate).toBeLessThanOrEqual(1e-6);
  // The mean obeys the source alone.
  expect(Math.abs(solution.mass(0, 1) - 0.3 * Math.exp(-0.3))).toBeLessThanOrEqual(solution.errorEstimate);
});
