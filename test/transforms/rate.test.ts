import { prepare, solve } from 'shockfront';
import { expect, test } from 'vitest';
import { errorOf } from '../support/closed-forms';
import { expectError, expectNear } from '../support/expectations';

const HUMP = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1] };
const STEP = { flux: 'burgers', initial: 'x < 0 ? 1 : 0', domain: [-1, 1] };
/** τ is 2 from t = 1 to t = 3. */
const PAUSED = { edges: [0, 1, 3, 9], values: [2, 0, 1] };
const paused = (t) => 2 * Math.min(t, 1) + Math.max(0, t - 3);
const PIPE = { flux: 'u', initial: 0, domain: [0, 4], rate: PAUSED };

test.each([
  ['3*t^2', Math.cbrt(1.5), 1],
  [(t) => Math.exp(t), Math.log(2.5), Math.LN2],
  [0.5, 3, 2],
])('the hump under the rate %s', (rate, time, breaking) => {
  const hump = prepare({ ...HUMP, rate });
  expectNear(hump.at(time).shocks[0].x, 1.058331606047946, 1e-13);
  expectNear(hump.breakingTime, breaking, 1e-10);
  expect(hump.at(time).time).toBe(time);
});

test('a rate that dies away may never break the wave', () => {
  expect(prepare({ ...HUMP, rate: 'exp(-2*t)' }).breakingTime).toBe(Infinity);
});

test.each(['auto', 'front-tracking', 's-sum-2'])('a shock has the speed of the moment, by %s', (method) => {
  const step = prepare({ ...STEP, rate: PAUSED }, { method, n: method === 's-sum-2' ? 100 : undefined });
  for (const [t, speed] of [
    [0.5, 1],
    [2, 0],
    [4, 0.5],
  ]) {
    expectNear(step.at(t).shocks[0].x, paused(t) / 2, 1e-12);
    expectNear(step.at(t).shocks[0].speed, speed, 1e-12);
  }
});

test('records and particles wait out a pause', () => {
  const pipe = prepare({ ...PIPE, initial: 1, boundary: { left: { flow: 1 } } }, { until: 6 });
  const times = [0.5, 2, 4];
  for (const [k, passed] of pipe.throughput(1, times).entries()) expectNear(passed, paused(times[k]), 1e-12);
  for (const [k, x] of pipe.trajectory(0, times, { start: 0.25 }).entries())
    expectNear(x, paused(times[k]) - 0.5, 1e-11);
  const taken = pipe.travelTime(0, 2, [0, 0.5, 2, 5, 7]);
  for (const [k, time] of [1, 3.5, 3].entries()) expectNear(taken[k], time, 1e-11);
  expect([...taken.subarray(3)]).toEqual([Infinity, Infinity]);
});

test('steps of a signal stay exact, and those in a pause never enter', () => {
  const left = { edges: [0, 0.5, 1.5, 2.5, 9], values: [1, 2, 7, 3] };
  const pipe = prepare({ ...PIPE, boundary: { left } });
  expect(pipe.at(4).shocks.map(({ x, left }) => [x, left])).toEqual([
    [1, 3],
    [2, 2],
    [3, 1],
  ]);
  expect(pipe.at(4).errorKind).toBe('bound');
  expect([...pipe.valuesOverTime(1.5, [0.5, 2, 3.75, 5])]).toEqual([0, 1, 2, 3]);
  expect([...pipe.raster([2, 4], [0.5, 2.5])]).toEqual([2, 0, 3, 1]);
});

test.each([
  ['t', PAUSED, 4, (tau) => (tau < 2 ? tau / 2 : tau + 1)],
  [{ t: [0, 9], u: [0, 9] }, PAUSED, 4, (tau) => (tau < 2 ? tau / 2 : tau + 1)],
  [{ t: [0, 9], u: [0, 9] }, '2*t', Math.sqrt(3), Math.sqrt],
  [(t) => t, 't < 1 ? 2 : t < 3 ? 0 : 1', 4, (tau) => (tau < 2 ? tau / 2 : tau + 1)],
])('each place shows when its content entered: %j at the rate %j', (left, rate, time, timeOf) => {
  const u = solve({ ...PIPE, rate, boundary: { left } }, time, { tolerance: 1e-4 });
  expect(errorOf(u, (x) => (x < 3 ? timeOf(3 - x) : 0), [0, 4], [1, 3])).toBeLessThanOrEqual(u.errorEstimate);
  expect(u.errorEstimate).toBeLessThanOrEqual(1e-4);
});

test.each([
  [PAUSED, paused],
  ['1 + cos(pi*t)', (t) => t + Math.sin(Math.PI * t) / Math.PI],
  ['t < 1 ? 1 : 0', (t) => Math.min(t, 1)],
  [0, () => 0],
])('paths bend in t under the rate %j', (rate, clock) => {
  const step = prepare({ ...STEP, rate });
  const [[shock], [ray]] = [step.shockPaths(4), step.characteristics(4, 2, { cut: false })];
  for (const [{ t, x }, exact] of [
    [shock, (time) => clock(time) / 2],
    [ray, (time) => clock(time) - 0.5],
  ]) {
    expect([t[0], t.at(-1)]).toEqual([0, 4]);
    for (let k = 1; k < t.length; k++) expectNear((x[k - 1] + x[k]) / 2, exact((t[k - 1] + t[k]) / 2), 1e-5);
  }
  expect(new Set([...shock.left].map((left, k) => [left, shock.right[k]].join()))).toEqual(new Set(['1,0']));
});

test('a radial flood with a storage, at a rising rate', () => {
  // The front has swept ∫x dx = τ f/m.
  const problem = {
    flux: 'u',
    storage: 'u + sqrt(u)',
    coefficient: '1/x',
    rate: '2*t',
    initial: 0,
    domain: [1, 5],
    boundary: { left: 1 },
  };
  const flood = prepare(problem);
  const [front] = flood.at(2).shocks;
  expectNear(front.x, Math.sqrt(5), 1e-13);
  expectNear(front.speed, 2 / Math.sqrt(5), 1e-13);
  expectNear(flood.at(2).mass(1, 5), 4, 1e-12);
  const [{ t, x, left }] = flood.shockPaths(2);
  for (const [k, time] of t.entries()) expectNear(x[k], Math.sqrt(1 + time * time), 1e-5);
  expect(left.at(-1)).toBe(1);
});

test("messages give the user's time", () => {
  const road = { flux: 'greenshields', initial: 0, domain: [0, 1], rate: 10 };
  const [warning] = solve({ ...road, boundary: { left: { flow: 0.5 } } }, 2).warnings;
  expect(warning.message).toMatch(/by t = 2, 5 of its total of 10/);
  expectError(
    () => solve({ ...road, boundary: { left: { t: [0, 1], u: [0, 0.1] } } }, 2),
    'out-of-range',
    /ends at t = 1, before the time 2\./,
  );
  expectError(
    () => solve({ ...road, boundary: { left: (t) => (t > 1.5 ? Number.NaN : 0) } }, 2),
    'not-finite',
    /at t = 1\.5/,
  );
  expectError(() => solve({ ...HUMP, rate: 'cos(t)' }, 2), 'invalid-input', /rate is -0.416\d* at t = 2/);
  expectError(() => prepare({ ...HUMP, rate: PAUSED }, { until: 10 }), 'out-of-range', /rate ends at t = 9/);
});
