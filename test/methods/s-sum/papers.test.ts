import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, BUMP, HUMP, TABLE_4_3_FLUX } from '../../support/cases';
import { expectNear } from '../../support/expectations';
import { bisect, l1Error } from '../../support/oracle';

const CUBIC_HUMP = { ...HUMP, flux: 'u^3/3' };
const ROOT_BUMP = { ...HUMP, flux: '2/3*u^1.5', initial: BUMP };
const MIXED_BUMP = { ...HUMP, flux: TABLE_4_3_FLUX, initial: BUMP };

describe.each(BACKENDS)('on %s', (backend) => {
  test.each([
    ['4.1', CUBIC_HUMP, Math.PI / 2, 4, [8, 64, 628, 6272, 62707]],
    ['4.2', ROOT_BUMP, 0.1, 1, [7, 62, 610, 6092, 60914]],
    ['4.3', MIXED_BUMP, 0.1, 0.5, [7, 60, 589, 5878, 58767]],
  ])("the bases left after merging are those of Kim's Table %s", (_, problem, timeIndex, time, counts) => {
    counts.forEach((count, k) => {
      const { stats } = solve(problem, time, { method: 's-sum', n: 10 ** (k + 1), timeIndex, backend });
      // Among 100,000, whether the base at the shock survives depends on the quadrature.
      expectNear(stats.pieces, count, k < 4 ? 0 : 1);
      expect(stats.backend).toBe(backend);
    });
  });

  test("25 of 40 bases are left, as in Kim's Figure 4.2", () => {
    const { stats, bases } = solve(HUMP, 1.5, { method: 's-sum', n: 40, timeIndex: 0.5, backend });
    expect(stats.pieces).toBe(25);
    expect(Array.from(bases.timeIndex)).toEqual(new Array(25).fill(2));
    bases.center.forEach((center, k) => {
      expectNear(center, k / 40 - (0.5 * Math.sin((Math.PI * k) / 40)) / Math.PI, 1e-14);
    });
  });

  test.each([
    [25, 1.0092625],
    [50, 1.0023061],
    [100, 1.0005759],
    [200, 1.0001439],
    [400, 1.000036],
    [800, 1.000009],
  ])('with %i bases the first merge comes at t = %f', (n, expected) => {
    const evolution = prepare(HUMP, { method: 's-sum', n, timeIndex: 0.5, backend });
    expectNear(
      bisect((time) => evolution.at(time).stats.pieces === n, 0.9, 1.1),
      expected,
      5e-8,
    );
  });

  test.each([
    [HUMP, 1.5, 1.058331606048, 0.3001054387, 0, 0.194138574353],
    [HUMP, 10, 2.114692081802, 0.1909859317, 0, 0.045440384422],
    [CUBIC_HUMP, 4, 0.948575195977, 0.3134876428, 0.0709704747, 0.239339656692],
    [ROOT_BUMP, 1, 1.141512016795, 0.2834406901, 0, 0.105051025722],
    [MIXED_BUMP, 0.5, 1.048467249896, 0.2935829008, 0, 0.148810675618],
  ])('%j at t = %f has the reference shock', (problem, time, x, left, right, middle) => {
    for (const [method, place, state] of [
      ['s-sum-2', 2e-12, 1e-10],
      ['s-sum', 1e-10, 3e-6],
    ]) {
      const u = solve(problem, time, { method, n: 1e6, backend });
      expect(u.shocks).toHaveLength(1);
      expectNear(u.shocks[0].x, x, place);
      expectNear(u.shocks[0].left, left, state);
      expectNear(u.shocks[0].right, right, state);
      expectNear(u.valueAt(0.5), middle, state);
    }
  });

  test.each([
    ["Bornemann's Example 1", 4, 1, 1.25],
    ["Bornemann's Example 1", 4, 5, (4 / 3) ** 0.75 * 5 ** 0.25],
    ["Cameron's box", 2, 1, 1.5],
    ["Cameron's box", 2, 8, 4],
  ])('%s, with exponent %i, is exact at t = %f', (_, exponent, time, shock) => {
    const problem = { flux: { name: 'power', exponent }, initial: '0 < x < 1', domain: [-1, 2] };
    const valueAt = (x) => (x < 0 || x > shock ? 0 : Math.min(1, (x / time) ** (1 / (exponent - 1))));
    const exact = { valueAt, seams: [0, time, shock], window: [-1, 6] };
    const u = solve(problem, time, { method: 's-sum-2', n: 50, backend });
    expect(u.shocks).toHaveLength(1);
    expectNear(u.shocks[0].x, shock, 1e-14);
    expect(l1Error(u, exact)).toBeLessThan(1e-13);
    expect(l1Error(solve(problem, time, { method: 's-sum', n: 3000, backend }), exact)).toBeLessThan(1e-3);
  });
});
