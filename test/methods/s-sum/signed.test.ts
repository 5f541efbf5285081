import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../../support/cases';
import { expectError, expectNear } from '../../support/expectations';
import { NONCONVEX } from '../../support/nonconvex';

const problemOf = ({ flux, initial, domain }) => ({ flux, initial, domain });
const THIN_FILM = problemOf(NONCONVEX['the thin film']);
const HUMP = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1] };
const jump = (flux, left, right) => ({ flux, initial: { edges: [-1, 0, 1], values: [left, right] } });

describe('s-sum-signed', () => {
  const signed = (problem, time, options = {}) =>
    solve(problem, time, { method: 's-sum-signed', ...options });

  test.each(BACKENDS)('on %s it warns, keeps the mass, and stalls short of the thin film', (backend) => {
    const truth = solve(THIN_FILM, 6);
    for (const n of [5000, 20_000]) {
      const solution = signed(THIN_FILM, 6, { n, backend });
      expect(solution.warnings.map(({ code }) => code)).toEqual(['not-entropy-solution']);
      expect(solution.shocks).toHaveLength(8);
      expectNear(solution.integral(-Infinity, Infinity), 8 / (3 * Math.PI), 1e-12);
      expectNear(solution.distance(truth), 1.5e-3, 1e-4);
    }
  });

  test.each([
    ['a shock that touches a fan', jump('cubic', 1, -1), 1],
    ['its mirror image', jump('-u^3', 1, -1), 1],
    ['a waterflood', jump('buckley-leverett', 1, 0), 1],
    ['smooth data', { flux: 'thin-film', initial: '0.3 + 0.5*cos(pi*x)', domain: [0, 1] }, 0.2],
    ['a flux that is convex after all', HUMP, 1.5],
  ])('converges at first order where no shock emits waves: %s', (_, problem, time) => {
    const truth = solve(problem, time, { tolerance: 1e-7 });
    const [coarse, fine] = [200, 3200].map((n) => signed(problem, time, { n }));
    expect(fine.distance(truth)).toBeLessThan(Math.max(coarse.distance(truth) / 10, 1e-6));
    expect(fine.shocks).toHaveLength(truth.shocks.length);
  });

  test('sums bases of both signs', () => {
    // Under u³ a base of mass m and age t reaches the height w with m = 2 t w³, at x = 3 t w² from its centre.
    const bases = [
      { mass: 2, timeIndex: 0.25, center: 0 },
      { mass: -16, timeIndex: 0.25, center: 10 },
    ];
    const masses = bases.map(({ mass, center }) => ({ x: center, mass }));
    for (const solution of [
      signed({ flux: 'cubic', initial: { bases } }, 0.75),
      signed({ flux: 'cubic', initial: { masses } }, 1),
    ]) {
      const found = solution.shocks.flatMap(({ x, left, right }) => [x, left, right]);
      expect(found).toHaveLength(6);
      [3, 1, 0, 22, -2, 0].forEach((value, k) => void expectNear(found[k], value, 1e-12));
    }
  });

  test('refuses what it cannot sum', () => {
    expectError(
      () => signed({ flux: 'sin(u)', initial: '9*x', domain: [0, 1] }, 1),
      'method-unsuitable',
      /one inflection/,
    );
    expectError(() => signed({ ...THIN_FILM, boundary: 'periodic' }, 1), 'method-unsuitable', /periodic/);
    expectError(() => signed(THIN_FILM, 1, { timeIndex: 5 }), 'invalid-input', /timeIndex must be at most/);
  });
});
