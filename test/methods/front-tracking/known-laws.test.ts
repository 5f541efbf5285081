// The estimate of front tracking with sources and interfaces, against closed forms.
import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { KNOWN_LAWS, trueError } from './known-laws';

test.each(Object.entries(KNOWN_LAWS))('%s', { timeout: 300_000 }, (_, known) => {
  for (const tolerance of [1e-3, 1e-4, 1e-5, 1e-6]) {
    const solution = solve(known.problem, known.time, { method: 'front-tracking', tolerance });
    expect(trueError(solution, known), `the error for ${tolerance}`).toBeLessThanOrEqual(
      solution.errorEstimate,
    );
    expect(solution.errorEstimate).toBeLessThanOrEqual(tolerance);
  }
});
