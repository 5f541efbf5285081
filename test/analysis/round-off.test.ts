// Wherever an answer to round-off exists, it is the reference for errors that small.
import { verify } from 'shockfront/analysis';
import { expect, test } from 'vitest';
import { expectNear } from '../support/expectations';
import { centres, codes, elements, smooth, WAVE, wave } from './support';

const CUBIC = { flux: 'u^3/3', initial: 'sin(pi*x)', domain: [-1, 1], boundary: 'periodic' };
const cubic = smooth(
  (y) => Math.sin(Math.PI * y),
  (y) => Math.PI * Math.cos(Math.PI * y),
  (u) => u * u,
  (u) => 2 * u,
  0.1,
);
/** A shock from 1 to −½ at the speed ¼, and then a fan. */
const JUMP = { flux: 'u^3/3', initial: { edges: [-1, 0, 2], values: [1, -1] } };
const jump = (x) => (x < 0.25 ? 1 : -Math.sqrt(Math.min(x, 1)));

const CASES = [
  ['a formula', WAVE, 0.3, WAVE.domain, wave],
  ['a function', { ...WAVE, initial: (x) => 0.5 + Math.sin(x) }, 0.3, WAVE.domain, wave],
  ['a flux that is not convex, before breaking', CUBIC, 0.1, CUBIC.domain, cubic],
  ['a jump under such a flux', JUMP, 1, [-1, 2], jump],
];

test.each(CASES)('for %s, an error of 1e-12 is measured and judged', (_, problem, time, [a, b], exact) => {
  const run = (n, l1) => elements('Gauss, 2', n, [a, b], (x) => exact(x) + l1 / (b - a));
  const result = verify(problem, time, [run(20, 32e-12), run(40, 1e-12)], {
    expectOrder: 5,
    maxError: 1.2e-12,
  });
  expectNear(result.runs[1].l1, 1e-12, 1e-14);
  expect([result.verdict, codes(result)]).toEqual(['passed', []]);
  expect(verify(problem, time, [run(20, 1e-12), run(40, 1e-12)], { expectOrder: 5 }).verdict).toBe('failed');
  expect(verify(problem, time, [run(20, 0), run(40, 0)], { expectOrder: 5 }).verdict).toBe('passed');
});

test('exact values plus 1e-9 do not have the order 5', () => {
  const runs = [100, 200, 400].map((n) => ({ u: centres(n, -1, 1).map((x) => cubic(x) + 1e-9) }));
  const result = verify(CUBIC, 0.1, runs, { values: 'points', expectOrder: 5 });
  expect(result.verdict).toBe('failed');
  expectNear(result.runs[2].l1, 2e-9, 1e-14);
});

test('a run is still exact when shocks have worn the solution down', () => {
  // Each of the ten teeth keeps a piece of the sine's rise through 0, whose foot Newton's method finds.
  const k = 20 * Math.PI;
  const tooth = (x) => {
    let y = 0;
    for (let round = 0; round < 20; round++)
      y -= (y + 10 * Math.sin(k * y) - x) / (1 + 10 * k * Math.cos(k * y));
    return Math.sin(k * y);
  };
  const runs = [40, 80].map((n) => ({ u: centres(n, 0, 1).map((x) => tooth(x - Math.round(10 * x) / 10)) }));
  const problem = { flux: 'burgers', initial: 'sin(20*pi*x)', domain: [0, 1], boundary: 'periodic' };
  expect(verify(problem, 10, runs, { values: 'points', expectOrder: 5 }).verdict).toBe('passed');
});

test('point masses have a reference, though they have no values at time 0', () => {
  // The triangle x/t ends at a shock at √(2t) = 2.
  const runs = [10, 20].map((n) => ({ u: centres(n, -1, 4).map((x) => (x > 0 && x < 2 ? x / 2 : 0)) }));
  const problem = { flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] } };
  expect(verify(problem, 2, runs, { window: [-1, 4], expectOrder: 5 }).verdict).toBe('passed');
});
