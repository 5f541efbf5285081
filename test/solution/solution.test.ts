import { readFileSync } from 'node:fs';
import { prepare, Solution, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, HUMP, HUMP_MASS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { l1Error } from '../support/oracle';

// Under u⁴/4 at t = 1, the box is ∛x on [0, 1], then 1 as far as a shock at 1.25.
const BOX = { flux: 'u^4/4', initial: { edges: [-1, 0, 1, 2], values: [0, 1, 0] } };
const boxValue = (x) => (x < 0 || x > 1.25 ? 0 : Math.min(1, Math.cbrt(x)));
const boxMass = (x) => 0.75 * Math.min(Math.max(x, 0), 1) ** (4 / 3) + Math.min(Math.max(x - 1, 0), 0.25);

function linesOf({ x, u }) {
  const valueAt = (at) => {
    const k = Math.max(
      1,
      x.findIndex((end) => end >= at),
    );
    return u[k - 1] + ((at - x[k - 1]) / (x[k] - x[k - 1])) * (u[k] - u[k - 1]);
  };
  return { valueAt, seams: x, window: [x[0], x.at(-1)] };
}

describe.each(BACKENDS)('on %s', (backend) => {
  const box = solve(BOX, 1, { backend });

  test('valueAt gives the left limit at a jump', () => {
    expect(box.valueAt(box.shocks[0].x)).toBe(1);
    expect(box.valueAt(box.shocks[0].x + 1e-15)).toBe(0);
  });

  test.each([3, 10_001])('sample takes %i points in any order', (count) => {
    const points = Array.from({ length: count }, (_, k) => 2 * Math.sin(k * k));
    const out = new Float64Array(count);
    expect(box.sample(points, out)).toBe(out);
    expect(Math.max(...points.map((x, k) => Math.abs(out[k] - boxValue(x))))).toBeLessThan(1e-15);
  });

  test('sample agrees with the characteristics on a fine mesh of arcs, in place', () => {
    const u = solve({ flux: 'u^3/3', initial: 'x', domain: [1, 2] }, 1, { n: 1e5, backend });
    const feet = Float64Array.from({ length: 20_000 }, (_, k) => 1 + k / 20_000.5);
    const points = feet.map((foot) => foot + foot * foot);
    u.sample(points, points);
    expect(Math.max(...feet.map((foot, k) => Math.abs(points[k] - foot)))).toBeLessThan(1e-11);
  });

  test.each([4, 5000])('cellAverages is exact on %i cells', (cells) => {
    const edges = Array.from({ length: cells + 1 }, (_, k) => -0.5 + 2 * (k / cells) ** 1.1);
    box.cellAverages(edges).forEach((mean, k) => {
      expectNear(mean, (boxMass(edges[k + 1]) - boxMass(edges[k])) / (edges[k + 1] - edges[k]), 3e-12);
    });
  });

  test('integral is exact, signed, and may run to infinity where u ends at 0', () => {
    expectNear(box.integral(0.3, 1.1), boxMass(1.1) - boxMass(0.3), 1e-15);
    expectNear(box.integral(Infinity, -Infinity), -1, 1e-15);
    expect(box.integral(0.4, 0.4)).toBe(0);
    const hump = solve(HUMP, 0, { n: 1e6, backend });
    expectNear(
      hump.integral(0.1, 0.8),
      (Math.cos(0.1 * Math.PI) - Math.cos(0.8 * Math.PI)) / Math.PI ** 2,
      2e-13,
    );
    expectNear(hump.integral(-5, 5), HUMP_MASS, 2e-13);
  });

  test('distance follows curves that cross', () => {
    const line = solve({ flux: 'burgers', initial: { x: [0, 1], u: [0.5, 0.5] } }, 0, { backend });
    // ∛x crosses ½ at x = ⅛.
    expectNear(box.distance(line, [0, 1]), 0.25 + 2 * (1 / 16 - boxMass(1 / 8)), 1e-8);
    const ramp = solve({ flux: 'burgers', initial: { x: [0, 1], u: [0, 1] } }, 0, { backend });
    expectNear(ramp.distance(line), 0.25, 1e-15);
    expectNear(box.distance(ramp, [0, 1]), 0.25, 1e-15);
    expect(box.distance(box)).toBe(0);
  });
});

test.each([1e-2, 1e-4, 1e-6])(
  'a polyline is within %f in L1, with few points and a sharp shock',
  (tolerance) => {
    for (const u of [
      solve(BOX, 1),
      solve(HUMP, 1.5, { n: 1e4 }),
      solve(HUMP, 1.5, { method: 's-sum', n: 1e4 }),
    ]) {
      const lines = u.polyline(tolerance);
      expect(l1Error(u, linesOf(lines))).toBeLessThanOrEqual(tolerance);
      expect([lines.x[0], lines.x.at(-1)]).toEqual(u.window);
      const [{ x, left, right }] = u.shocks;
      expect(Array.from(lines.u.filter((_, k) => lines.x[k] === x))).toEqual([left, right]);
      if (u.stats.method !== 's-sum') expect(lines.x.length).toBeLessThan(12 / Math.sqrt(tolerance));
    }
  },
);

test('a polyline keeps to its window', () => {
  const { x, u } = solve(BOX, 1).polyline(1e-3, [1.1, 5]);
  expect([Array.from(x), Array.from(u)]).toEqual([
    [1.1, 1.25, 1.25, 5],
    [1, 1, 0, 0],
  ]);
});

test('the window holds the domain and every wave', () => {
  const [from, to] = solve(HUMP, 10).window;
  expect(from).toBe(0);
  expect(to).toBeGreaterThan(2.1147);
  expect(to).toBeLessThan(2.3);
});

test('changing what a solution hands out does not change the solution', () => {
  const u = solve(BOX, 1);
  u.mesh.fill(0);
  u.shocks[0].x = 9;
  expect(u.valueAt(1.1)).toBe(1);
  expect(u.toData().shocks[0].x).toBe(1.25);
});

test.each([
  ['straight pieces', HUMP, { n: 100 }],
  ['arcs of a formula', { ...HUMP, flux: 'exp(u) + sign(u + 1)*u^2.5' }, { method: 's-sum', n: 100 }],
  ['arcs of a function', { ...HUMP, flux: Math.cosh }, { n: 100 }],
])('a solution of %s survives JSON', (_, problem, options) => {
  const u = solve(problem, 2, options);
  const restored = Solution.fromData(JSON.parse(JSON.stringify(u.toData())));
  expect(restored).toEqual(u);
  expect(restored.sample(u.mesh.map((x) => x + 1e-3))).toEqual(u.sample(u.mesh.map((x) => x + 1e-3)));
  expect(restored.bases).toEqual(u.bases);
});

describe('a saved solution of version 1', () => {
  const saved = JSON.parse(readFileSync(new URL('../fixtures/solution-v1.json', import.meta.url), 'utf8'));

  test('opens', () => {
    const u = Solution.fromData(saved);
    expectNear(u.valueAt(0.3), boxValue(0.3), 1e-15);
    expect(u.shocks).toEqual([{ kind: 'shock', x: 1.25, left: 1, right: 0, speed: 0.25 }]);
  });

  test.each([
    [{ version: 99 }, /format version 99.*Upgrade/],
    [{ format: 'other' }, /the result of toData/],
    [{ x: [1, 0, 2] }, /data\.x must increase/],
    [{ left: [0] }, /lengths/],
    [{ flux: { ...saved.flux, f: [['add', 5, 6]] } }, /earlier steps/],
  ])('is refused with %j', (damage, message) => {
    expectError(() => Solution.fromData({ ...saved, ...damage }), 'invalid-input', message);
  });
});

test.each(['s-sum', 's-sum-2'])(
  'a prepared %s gives what solve gives, whatever was asked before',
  (method) => {
    const evolution = prepare(HUMP, { method, n: 5000 });
    for (const time of [10, 0, 1.5, 10]) {
      const { stats: _, ...prepared } = evolution.at(time).toData();
      expect(solve(HUMP, time, { method, n: 5000 }).toData()).toMatchObject(prepared);
    }
  },
);

test('progress rises to 1, and throwing from it cancels the work', () => {
  const fractions = [];
  solve(HUMP, 1, { n: 1e6, onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.length).toBeGreaterThan(10);
  expect(fractions.at(-1)).toBe(1);
  const onProgress = (fraction) => {
    if (fraction > 0.6) throw new RangeError('enough');
  };
  expect(() => solve(HUMP, 1, { n: 1e6, onProgress })).toThrow(RangeError);
  expect(solve(HUMP, 1.5).shocks).toHaveLength(1);
});
