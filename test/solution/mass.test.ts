import { prepare, Solution, solve } from 'shockfront';
import { solveMany } from 'shockfront/parallel';
import { expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

const reopened = (u) => Solution.fromData(JSON.parse(JSON.stringify(u.toData())));
const HUMP = { flux: 'u^2', initial: 'sin(pi*x)^2', domain: [0, 1] };

test('with no storage and no coefficient it is the integral, and nothing more is saved', () => {
  const u = solve(HUMP, 1);
  expect(u.mass(-Infinity, 0.9)).toBe(u.integral(-Infinity, 0.9));
  expect(u.toData()).not.toHaveProperty('mass');
});

test.each([
  [{ storage: 'u + sqrt(u)' }, 0.5 + 2 / Math.PI],
  [{ storage: (u) => u + Math.sqrt(u) }, 0.5 + 2 / Math.PI],
  [{ storage: { u: [0, 0.5, 1], m: [0, 1, 1.5] } }, 1 - 0.5 / Math.PI],
  [{ coefficient: '-exp(-x)' }, (2 * Math.PI ** 2 * (Math.E - 1)) / (1 + 4 * Math.PI ** 2)],
  [{ storage: 'u + u^2', coefficient: (x) => (x < 0.5 ? 1 : 2) }, 0.75 * 0.875],
])('%j keeps its mass, also once saved', (more, mass) => {
  const u = solve({ ...HUMP, ...more }, 0.5, { tolerance: 1e-6 });
  expectNear(u.mass(-Infinity, Infinity), mass, 5 * u.errorEstimate + 1e-13);
  expectNear(reopened(u).mass(-Infinity, Infinity), u.mass(-Infinity, Infinity), 1e-12);
  expect(u.mass(0.7, 0.2)).toBe(-u.mass(0.2, 0.7));
  expect(u.toData().version).toBe(1);
});

test.each([{}, { method: 'godunov', n: 100 }])('it balances the throughput, with %j', (options) => {
  const problem = {
    ...HUMP,
    storage: 'u + u^2',
    coefficient: '1 + x',
    rate: '1 + t',
    boundary: { left: 0.5 },
  };
  const run = prepare(problem, options);
  const gained = run.at(0.5).mass(0.2, 0.8) - run.at(0).mass(0.2, 0.8);
  expectNear(gained, run.throughput(0.2, [0.5])[0] - run.throughput(0.8, [0.5])[0], 2e-6);
});

test('it takes the limits that an integral takes', () => {
  const ring = solve({ ...HUMP, storage: 'u + u^2', boundary: 'periodic' }, 1);
  expectNear(ring.mass(-1.25, 2.75), 4 * 0.875, 1e-12);
  const level = { flux: 'u', initial: 1, domain: [0, 1] };
  const wavy = solve({ ...level, coefficient: '2 + sin(2*pi*x)' }, 1);
  for (const u of [wavy, reopened(wavy)]) expectNear(u.mass(10, 14), 4 / Math.sqrt(3), 1e-12);
  expectError(() => solve({ ...HUMP, storage: 'u + 1' }, 1).mass(0, Infinity), 'not-finite', /^b /);
  expectError(
    () => solve({ ...level, storage: '2*u', boundary: {} }, 1).mass(0, 2),
    'out-of-range',
    /bounded/,
  );
  const sampled = solve({ ...level, coefficient: () => 2 }, 1);
  expectNear(sampled.mass(0, 100), 50, 1e-12);
  expectError(() => reopened(sampled).mass(0, 100), 'out-of-range', /coefficient was a function/);
});

test('a file that does not say gives the integral', () => {
  const { mass, ...old } = solve({ ...HUMP, coefficient: 2 }, 1).toData();
  expectNear(Solution.fromData(old).mass(-1, 5), 0.5, 1e-12);
  expectError(
    () => Solution.fromData({ ...old, mass: { ...mass, storages: [] } }),
    'invalid-input',
    /data.mass.storages/,
  );
});

test('it crosses from a worker', async () => {
  const [{ solution: u }] = await solveMany(
    [{ problem: { ...HUMP, storage: 'u + u^2', coefficient: 2 }, time: 1 }],
    { workers: 1 },
  );
  expectNear(u.mass(-Infinity, Infinity), 0.875 / 2, 1e-12);
});
