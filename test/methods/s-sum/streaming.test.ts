import { prepare, Solution, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS, everyPair, HUMP, HUMP_MASS, HUMP_SHOCK, S_SUMS } from '../../support/cases';
import { expectError, expectNear } from '../../support/expectations';
import { bisect } from '../../support/oracle';

/** Large enough that the mesh is surveyed only in part. */
const n = 150_000;
const burgers = (initial, more = {}) => ({ flux: 'burgers', initial, domain: [0, 1], ...more });
/** Too narrow for the coarse look, whose samples are 1/2048 apart, but thirty cells wide. */
const spike = (x) => Math.max(0, 1 - Math.abs(x - 0.30005) / 1e-4) ** 2;

/** Burgers' potential, as the least over the feet of a fine mesh. The data is level outside [0, 1]. */
function hopfPotential(u0, time, cells = 400_000) {
  const masses = new Float64Array(cells + 1);
  for (let k = 0; k < cells; k++) masses[k + 1] = masses[k] + u0((k + 0.5) / cells) / cells;
  return (x) => {
    let least = Infinity;
    for (let k = 0; k <= cells; k++) least = Math.min(least, masses[k] + (x - k / cells) ** 2 / (2 * time));
    return least;
  };
}

describe.each(everyPair(S_SUMS, BACKENDS))('%s on %s', (method, backend) => {
  const options = { method, backend, n };
  const grain = method === 's-sum' ? 2e-5 : 1e-9;

  test.each([4095, 4096, 4097, 8192, 20_481])('no node is lost between blocks, for n = %i', (size) => {
    const u = solve(HUMP, 0.5, { ...options, n: size });
    expect(u.stats.pieces).toBe(size);
    expectNear(u.integral(-1, 2), HUMP_MASS, 1 / size ** 2);
  });

  test.each([
    ['one deep fold', (x) => Math.sin(Math.PI * x) ** 2, 0.8],
    ['many folds', (x) => Math.sin(200 * x) * x * (1 - x), 0.05],
    ['a ramp that rough data then folds over, to and fro', (x) => (x < 0.6 ? x : Math.sin(4000 * x)), 0.2],
    ['a peak that the survey misses', (x) => Math.sin(Math.PI * x) / 4 + 2 * spike(x), 0.3],
    ['a steep rise that the survey misses', (x) => Math.sin(Math.PI * x) + spike(x) / 50, 0.01],
    ['a feature in data that seems constant', spike, 0.3],
  ])('%s agrees with a direct minimum', (_, u0, time) => {
    const u = solve(burgers(u0), time, options);
    const potential = hopfPotential(u0, time);
    for (const x of [0.29, 0.303, 0.45, 0.58, 0.7, 0.8])
      expectNear(u.integral(0.1, x), potential(x) - potential(0.1), 3e-6);
    expect(prepare(burgers(u0), options).at(time).distance(u)).toBe(0);
  });

  test('a fold that is called in again keeps the digits of a late N-wave', () => {
    const u = solve(burgers('-sin(2*pi*x)'), 1e12, options);
    expect(u.shocks).toHaveLength(2);
    for (const [k, sign] of [-1, 1].entries())
      expectNear((u.shocks[k].x - 0.5) / Math.sqrt(2e12 / Math.PI), sign, 1e-9);
  });

  test('a period of many blocks follows its characteristics', () => {
    const u0 = (x) => 0.3 + Math.exp(Math.sin(2 * Math.PI * x + 1)) / 8;
    const u = solve({ flux: 'u^3/3', initial: u0, domain: [0, 1], boundary: 'periodic' }, 0.3, options);
    for (const foot of [0.01, 0.3, 0.55, 0.97])
      expectNear(u.valueAt(foot + 0.3 * u0(foot) ** 2), u0(foot), 2 * grain);
  });

  test('every query reads the answer, at points near together or far apart', () => {
    const u = solve(HUMP, 1.5, options);
    const u0 = (x) => Math.sin(Math.PI * x) / Math.PI;
    const exact = (x) =>
      x < 0 || x > HUMP_SHOCK.x ? 0 : u0(bisect((foot) => foot + 1.5 * u0(foot) < x, 0, 0.7));
    const restored = Solution.fromData(JSON.parse(JSON.stringify(u.toData())));
    for (const count of [40, 30_000]) {
      const xs = Float64Array.from({ length: count + 1 }, (_, k) => -0.1 + (1.3 * k) / count);
      const [values, means] = [u.sample(xs), u.cellAverages(xs)];
      for (let k = 0; k < count; k += count / 40) expectNear(values[k], exact(xs[k]), grain);
      expect(u.sample(xs.slice().reverse()).reverse()).toEqual(values);
      expectNear((1.3 / count) * means.reduce((sum, mean) => sum + mean), HUMP_MASS, 1e-10);
      expectNear(restored.cellAverages(xs)[count / 2], means[count / 2], 1e-15);
    }
    const [{ x, left }] = u.shocks;
    expect([u.valueAt(x), u.valueAt(x + 1e-9)]).toEqual([left, 0]);
    expectNear(u.regionsAbove(0.1).at(-1)[1], HUMP_SHOCK.x, 1e-9);
    expect(restored.distance(u)).toBe(0);
    expectNear(
      solve({ ...HUMP, initial: u, domain: undefined }, 8.5, options).shocks.at(-1).x,
      2.114692081802,
      1e-8,
    );
  });
});

test.each(BACKENDS)('one step along short arcs reaches round-off on %s', (backend) => {
  // The fan of u³/3 from a ramp: x = y + t y², where u = y.
  const u = solve({ flux: 'u^3/3', initial: 'x', domain: [0.5, 1.5] }, 2, { n: 400_000, backend });
  const xs = Float64Array.from({ length: 100_000 }, (_, k) => 1.1 + (4 * k) / 100_000);
  const values = u.sample(xs);
  for (let k = 0; k < xs.length; k += 997) {
    expectNear(values[k], u.valueAt(xs[k]), 1e-15);
    expectNear(values[k], (Math.sqrt(1 + 8 * xs[k]) - 1) / 4, 2e-12);
  }
});

test('a time index that only a missed cell forbids is refused', () => {
  const problem = burgers((x) => Math.sin(Math.PI * x) + spike(x) / 50);
  const options = { method: 's-sum', n, timeIndex: 0.1 };
  for (const run of [() => solve(problem, 1, options), () => prepare(problem, options)])
    expectError(run, 'invalid-input', /needs less than 0\.002/);
});

test("'auto' still turns to front tracking when only a missed peak passes an inflection", () => {
  const problem = { flux: 'u^3', initial: (x) => 1 + x / 10 - 2 * spike(x), domain: [0, 1] };
  expect(solve(problem, 0, { n }).stats.method).toBe('front-tracking');
  expectError(() => solve(problem, 0, { n, method: 's-sum-2' }), 'method-unsuitable', /convex or concave/);
});

test('a prepared problem never calls its data again', () => {
  let calls = 0;
  const evolution = prepare(
    burgers((x) => Math.sin(3 * x + 0 * calls++)),
    { method: 's-sum', n },
  );
  const before = calls;
  expect(evolution.at(2).shocks).toHaveLength(1);
  expect(calls).toBe(before);
  expect(before).toBeLessThan(2.6 * n);
});
