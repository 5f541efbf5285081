import { expect, test } from 'vitest';
import { clockOf, onClock } from '../../src/approximation/clock';
import { readProblem } from '../../src/problem/read-problem';

const setupOf = (rate, left = 1) =>
  readProblem({ flux: 'u', initial: 0, domain: [0, 1], boundary: { left }, rate }, []);
const clock = (rate) => clockOf(setupOf(rate).law.rate);
const PAUSED = { edges: [0, 1, 3, 5], values: [2, 0, 1] };

test.each([
  [3, (t) => 3 * t],
  [{ t: [0, 100], u: [0, 100] }, (t) => (t * t) / 2],
  [{ edges: [0, 1, 2], values: [1, 0], period: 2 }, (t) => Math.floor(t / 2) + Math.min(t % 2, 1)],
  ['1 + cos(t)', (t) => t + Math.sin(t)],
  ['sqrt(t)', (t) => t ** 1.5 / 1.5],
  [
    (t) => (t < 0.3 ? 1 : Math.exp(-t / 9)),
    (t) => (t < 0.3 ? t : 0.3 + 9 * (Math.exp(-1 / 30) - Math.exp(-t / 9))),
  ],
])('the clock of %j is its integral, and can be read backward', (rate, integral) => {
  const { at, timeAt } = clock(rate);
  for (const t of [0.01, 0.7, 2.5, 40.25]) {
    expect(Math.abs(at(t) / integral(t) - 1)).toBeLessThan(2e-14);
    expect(timeAt(at(t)) / t).toBeCloseTo(1, 12);
  }
});

test('a pause is read as its start, and a τ that never comes as Infinity', () => {
  expect([0, 2, 3, 4, 5].map(clock(PAUSED).timeAt)).toEqual([0, 1, 4, 5, Infinity]);
  expect(clock('t < 1 ? 1 : 0').timeAt(2)).toBe(Infinity);
  expect(clock(0).timeAt(1)).toBe(Infinity);
});

test('a rate need be sound only up to the time asked', () => {
  const { at } = clock('0.7 - t');
  expect(at(0.7)).toBeCloseTo(0.245, 14);
  expect(() => at(0.8)).toThrow(/rate is -0.1\d* at t = 0.8, but it must not be negative/);
  expect(() => clock(PAUSED).at(6)).toThrow(/rate ends at t = 5, before the time 6/);
  expect(() => clock('1/(1.5 - t)').at(2)).toThrow(/rate is \w+ at t = 1.[45]/);
});

test('steps stay steps, without what falls in a pause', () => {
  const setup = setupOf(PAUSED, { edges: [0, 1.5, 2, 4, 4.5], values: [1, 2, 3, 4] });
  const { signal } = onClock(setup, clockOf(setup.law.rate)).domain.ends[0];
  const { x, right } = signal.upTo(3.5).profile;
  expect([...x]).toEqual([0, 2, 3, 3.5]);
  expect([...right]).toEqual([1, 3, 4, 4]);
  expect(() => signal.upTo(3.75)).toThrow(/ends at t = 4.5, before the time 4.75/);
});
