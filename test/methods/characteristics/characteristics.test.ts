// The characteristics of a law with a source: against a finite-volume oracle, and at their limits.
import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { randomFor } from '../../generated/problems/random';
import { settingsFor } from '../../support/random';
import { distanceFromCells, finiteVolumes, randomProblem } from './random-problems';

const method = 'characteristics';
const { seed, numRuns } = settingsFor(16);

test.each(Array.from({ length: numRuns }, (_, k) => k))(
  'random problem %i',
  { timeout: 120_000 },
  (index) => {
    const made = randomProblem(randomFor(seed, index).unit);
    const [rough, fine] = [1e-4, 1e-7].map((tolerance) =>
      solve(made.given, made.time, { method, tolerance }),
    );
    expect(rough.distance(fine)).toBeLessThanOrEqual(rough.errorEstimate + fine.errorEstimate);
    // The oracle is of first order at a shock, so four times the cells must at least halve a distance that is all its own.
    const [far, near] = [40, 160].map((cells) => distanceFromCells(fine, finiteVolumes(made, cells)));
    expect(near).toBeLessThanOrEqual(Math.max(far / 2, 1e-3));
  },
);

describe('what it cannot follow', () => {
  const cubic = { flux: 'u^3', source: '-u', initial: 'x < 0 ? 1 : -1', domain: [-1, 1] };

  test('is refused with the reason', () => {
    expect(() => solve(cubic, 1, { method })).toThrow(/must be smooth, and convex or concave/);
    expect(() => solve({ ...cubic, source: undefined }, 1, { method })).toThrow(/needs a source/);
  });

  test("passes from 'auto' to front tracking, also where it is the source that reaches an inflection", () => {
    const sinking = solve({ flux: 'u^3', source: -1, initial: 'x < 0 ? 0.5 : 0.25', domain: [-1, 1] }, 1, {
      tolerance: 1e-3,
    });
    expect(sinking.stats.method).toBe('front-tracking');
    expect(sinking.valueAt(-1)).toBeCloseTo(-0.5, 6);
  });
});

describe('a source on the line', () => {
  const codesOf = (source) =>
    solve({ flux: 'burgers', source, initial: 'x < 0', domain: [-1, 1] }, 0.5).warnings.map(
      ({ code }) => code,
    );

  test.each(['-x', '2 < x < 2.01', 'exp(-x^2)', (_, x) => Math.sin(x)])(
    'warns if it varies beyond the domain: %s',
    (source) => expect(codesOf(source)).toEqual(['source-held']),
  );

  test.each(['-u', 'exp(-30*x^2)', '-u*(x > 0)', (u) => -u])('is silent if it does not: %s', (source) =>
    expect(codesOf(source)).toEqual([]),
  );

  test('is right where no wave from beyond has come', () => {
    const u = solve({ flux: 'burgers', source: '-x', initial: 1, domain: [-3, 3] }, 0.5, { tolerance: 1e-9 });
    expect(u.valueAt(0.5)).toBeCloseTo((1 - 0.5 * Math.sin(0.5)) / Math.cos(0.5), 8);
  });
});
