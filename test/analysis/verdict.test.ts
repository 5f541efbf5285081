import { solve } from 'shockfront';
import { verify } from 'shockfront/analysis';
import { describe, expect, test } from 'vitest';
import { centres, STANDING, uniform } from './support';

const outcome = ({ verdict, passed, failures }) => [verdict, passed, failures.length];
const [PASSED, FAILED, INCONCLUSIVE] = [
  ['passed', true, 0],
  ['failed', false, 1],
  ['inconclusive', false, 1],
];

describe('against a reference that is exact', () => {
  const step = (n, offset) => ({ u: centres(n, 0, 1).map((x) => Math.sign(0.5 - x) + offset) });
  const judged = (coarse, fine, options) =>
    outcome(verify(STANDING, 1, [step(10, coarse), step(20, fine)], options));

  test('no check is a pass', () => expect(judged(1, 1, {})).toEqual(PASSED));

  test('a finest run that is exact to round-off has any order', () => {
    expect(judged(0, 0, { expectOrder: 5 })).toEqual(PASSED);
    expect(judged(2e-16, 4e-16, { expectOrder: 5 })).toEqual(PASSED);
  });

  test('a small error that does not fall fails', () => {
    expect(judged(1e-12, 1e-12, { expectOrder: 1 })).toEqual(FAILED);
    expect(judged(0, 1e-12, { expectOrder: 1 })).toEqual(FAILED);
  });

  test('an error that equals its limit passes', () =>
    expect(judged(1, 0.25, { maxError: 0.25 })).toEqual(PASSED));
});

describe('against a reference of limited accuracy', () => {
  // Past breaking, a flux that is not convex has no answer to round-off. Left of 0, u stays 1.
  const problem = { flux: 'u^3/3+u', initial: 'x<0.1 ? 1 : cos(8*(x-0.1))', domain: [-1, 1] };
  const flat = (n, offset) => ({ u: Array(n).fill(1 + offset) });
  const judge = (coarse, fine, options) =>
    verify(problem, 0.4, [flat(10, coarse), flat(20, fine)], { window: [-1, 0], ...options });

  test.each([
    [1e-11, 1e-11, { expectOrder: 5 }],
    [32e-12, 1e-12, { expectOrder: 5 }],
    [0, 0, { expectOrder: 5 }],
    [0, 0, { maxError: 1e-12 }],
    [0, 1e-11, { maxError: 1e-12 }],
  ])('errors of %d and %d leave %j open', (coarse, fine, options) => {
    const result = judge(coarse, fine, options);
    expect(result.referenceError).toBeGreaterThan(1e-10);
    expect(outcome(result)).toEqual(INCONCLUSIVE);
    expect(result.failures[0]).toMatch(/the reference is good only to/);
  });

  test('a failure outweighs a check that is open', () => {
    const result = judge(1e-5, 1e-5, { expectOrder: 1, maxError: 1e-5 + 1e-11 });
    expect([result.verdict, result.failures]).toEqual(['failed', [expect.stringMatching(/order/)]]);
  });

  test('a close call is settled by a finer reference', () => {
    expect(judge(1, 1e-2, {}).referenceError).toBeGreaterThan(1e-7);
    expect(outcome(judge(1, 1e-2, { maxError: 1e-2 + 1e-7 }))).toEqual(PASSED);
    expect(outcome(judge(1, 1e-2, { maxError: 1e-2 - 1e-7 }))).toEqual(FAILED);
  });
});

describe("a shock's place in its cell", () => {
  // At t = ½ the shock is at ¾: the middle of one of 50 cells, and an edge of 100 or 200.
  const SINE = { flux: 'burgers', initial: 'sin(2*pi*x)+0.5', domain: [0, 1], boundary: 'periodic' };
  const averages = (method, n) => solve(SINE, 0.5, { method, n }).cellAverages(uniform(n, 0, 1));
  const judge = (sizes, run, options = { expectOrder: 1 }) =>
    verify(
      SINE,
      0.5,
      sizes.map((n) => ({ u: run(n) })),
      options,
    );

  test.each(['godunov', 'muscl', 'weno5', 'lax-friedrichs'])('never fails %s', (method) => {
    const verdicts = [40, 41, 50, 55, 75].flatMap((n) =>
      [2, 4].map((factor) => judge([n, factor * n], (size) => averages(method, size)).verdict),
    );
    expect(new Set(verdicts)).toEqual(new Set(['passed', 'inconclusive']));
  });

  test('is named, and the remedies work', () => {
    const muscl = (n) => averages('muscl', n);
    const result = judge([50, 200], muscl);
    expect([...outcome(result), result.runs[1].order < 0]).toEqual([...INCONCLUSIVE, true]);
    expect(result.failures[0]).toMatch(/where a shock falls in its cell/);
    expect(outcome(judge([100, 200], muscl))).toEqual(PASSED);
    expect(outcome(judge([50, 200], muscl, { expectOrder: 2, awayFromShocks: 0.1 }))).toEqual(PASSED);
  });

  const exact = solve(SINE, 0.5);
  const smeared = (n) => centres(n, 0, 1).map((x) => exact.integral(x - 0.04, x + 0.04) / 0.08);

  test.each([
    ['a wrong speed', (n) => averages('upwind-nonconservative', n)],
    ['a shock that stays a fine cell off', (n) => exact.cellAverages(uniform(n, 0.005, 1.005))],
    ['an offset', (n) => averages('muscl', n).map((u) => u + 5e-4)],
    ['a shock that does not sharpen', smeared],
  ])('does not excuse %s', (_, run) => expect(outcome(judge([50, 200], run))).toEqual(FAILED));

  test('does not excuse an order that no scheme has at a shock', () =>
    expect(outcome(judge([50, 200], (n) => averages('muscl', n), { expectOrder: 2 }))).toEqual(FAILED));

  test('excuses nothing if it is the same in both runs', () => {
    const spike = (n) =>
      exact.cellAverages(uniform(n, 0, 1)).map((u, k) => u + (k === 0.75 * n ? 1e-3 * n : 0));
    expect(outcome(judge([100, 200], spike))).toEqual(FAILED);
  });
});
