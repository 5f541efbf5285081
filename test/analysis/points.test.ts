// Runs of point values: weights, the ends of elements, nodes, and points on or near a shock.
import { verify } from 'shockfront/analysis';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';
import { centres, codes, elements, RULES, STANDING, uniform, WAVE, wave } from './support';

const POINTS = { values: 'points' };
/** u = x/2 on the domain at t = 1. */
const SLOPE = { flux: 'burgers', initial: 'x', domain: [0, 1] };
const first = (...args) => verify(...args).runs[0];

describe('weights', () => {
  test('give the norms that their rule integrates exactly', () => {
    const result = verify(SLOPE, 1, [elements('Gauss, 3', 2, [0, 1], (x) => x / 2 + x * x)]);
    expectNear(result.runs[0].l1, 1 / 3, 1e-13);
    expectNear(result.runs[0].massError, 1 / 3, 1e-13);
    expectNear(result.runs[0].l2, Math.sqrt(1 / 5), 1e-13);
    expect(codes(result)).toEqual([]);
  });

  test.each(Object.keys(RULES))('of %s give the order by the elements, however few', (rule) => {
    const runs = [2, 3].map((n) => elements(rule, n, [0, 1], (x) => x / 2 + n ** -5));
    const result = verify(SLOPE, 1, runs, POINTS);
    expectNear(result.runs[1].order, 5, 1e-9);
    expect(codes(result)).toEqual([]);
  });

  test('of the trapezoid rule give the order by the gaps, as nodes without them do', () => {
    const runs = [4, 8].map((n) => ({
      x: uniform(n, 0, 1),
      u: uniform(n, 0, 0.5).map((u) => u + n ** -2),
      weights: uniform(n, 0, 1).map((x) => (x % 1 === 0 ? 0.5 : 1) / n),
    }));
    expectNear(verify(SLOPE, 1, runs, POINTS).runs[1].order, 2, 1e-9);
    expectNear(
      verify(
        SLOPE,
        1,
        runs.map(({ u }) => ({ u })),
        { values: 'nodes' },
      ).runs[1].order,
      2,
      1e-9,
    );
  });

  test('that are the widths of cells leave the values averages', () => {
    // At t = 1 the fan's corner at x = 1 is the centre of the second cell.
    const fan = { flux: 'burgers', initial: '1+(x>0)', domain: [0, 2] };
    expectNear(
      first(fan, 1, [
        { x: [0.25, 1, 1.625, 1.875], weights: [0.5, 1, 0.25, 0.25], u: [1, 1.125, 1.625, 1.875] },
      ]).l1,
      0,
      1e-13,
    );
  });

  test('stop at a window on the ends of elements', () => {
    const run = elements(
      'Lobatto, 4',
      4,
      [0, 1],
      (x, middle) => x / 2 + (Math.abs(middle - 0.5) < 0.25 ? 0.1 : 9),
    );
    const { l1, linf } = first(SLOPE, 1, [run], { window: [0.25, 0.75] });
    expectNear(l1, 0.05, 1e-13);
    expectNear(linf, 0.1, 1e-13);
  });

  test.each([
    [[0.5, 0.5], /mine: the length of weights must be 3, for 3 values, but it is 2/],
    [[0.5, -0.1, 0.6], /mine: weights\[1\] must be 0 or greater, but it is -0.1/],
    [[0, 0, 0], /mine: its weights are all 0/],
  ])('%j are refused', (weights, message) =>
    expectError(() => verify(SLOPE, 1, [{ name: 'mine', u: [0, 0, 0], weights }]), 'invalid-input', message),
  );

  test('that were not scaled to their elements give a warning, and no order', () => {
    const runs = [4, 8].map((n) => ({
      ...elements('Gauss, 2', n, [0, 1], () => 0),
      weights: Array(2 * n).fill(1),
    }));
    expect(codes(verify(SLOPE, 1, [runs[0]]))).toEqual(['weights-scaled']);
    expectError(() => verify(SLOPE, 1, runs), 'invalid-input', /sum to 8 .* sum to 16.*Scale each element/);
  });
});

describe('points are used as they are given', () => {
  // A steep line shows the least change in x. At t = 0 the reference is exact.
  const LINE = { flux: 'burgers', initial: { x: [0, 7], u: [0, 7] } };

  test('on a mesh that was built by repeated addition', () => {
    let place = -0.00035;
    const x = Array.from({ length: 10_000 }, () => (place += 0.0007));
    expect(Math.abs(x.at(-1) - 6.99965)).toBeGreaterThan(1e-13);
    expect(first(LINE, 0, [{ x, u: x }], POINTS).linf).toBeLessThan(2e-15);
  });

  test('or are mended to round-off, if they are equally spaced and rounded', () => {
    const u = uniform(30_000, 0, 7);
    expect(first(LINE, 0, [{ x: u.map((x) => Number(x.toFixed(6))), u }], POINTS).linf).toBeLessThan(4e-15);
  });

  test("if every third of them, at an element's end, is a round number", () => {
    const x = uniform(140, 0, 7)
      .flatMap((left) =>
        [0, 0.5 - Math.sqrt(0.05), 0.5 + Math.sqrt(0.05)].map((z) =>
          z ? left + 0.05 * z : Number(left.toFixed(2)),
        ),
      )
      .slice(0, -2);
    expect(first(LINE, 0, [{ x, u: x }], POINTS).linf).toBeLessThan(2e-15);
  });

  test('if they have weights, and lie within their last digit of an equal mesh', () => {
    const { x: exact, weights } = elements('Gauss, 2', 100, [0, 7], () => 0);
    const x = exact.map((place) => Number(place.toFixed(2)));
    expect(first(LINE, 0, [{ x, u: x, weights }], POINTS).linf).toBeLessThan(2e-15);
  });
});

describe('a repeated x', () => {
  const sides = (_, middle) => (middle < 0.5 ? 1 : -1);

  test('on a shock has a copy on each side', () => {
    const run = elements('Lobatto, 4', 10, [0, 1], sides);
    expectNear(first(STANDING, 1, [run]).l1, 0, 1e-15);
    expectNear(first(STANDING, 1, [{ x: run.x, u: run.u }], POINTS).l1, 0, 1e-15);
    // Each copy has the weight 1/120, and is 2 off.
    expectNear(first(STANDING, 1, [{ ...run, u: run.u.with(19, -1).with(20, 1) }]).l1, 4 / 120, 1e-14);
  });

  test('on a jump in the data has too, though it opens into a fan', () => {
    const run = elements('Lobatto, 2', 10, [0, 1], (x, middle) => -sides(x, middle));
    expectNear(first({ ...STANDING, initial: 'x<0.5?-1:1' }, 0, [run]).l1, 0, 1e-15);
  });

  test('leaves each end of a period on its own side of a shock at the seam', () => {
    // u = (x − ½)/2 at t = 1.
    const saw = { flux: 'burgers', initial: 'x-0.5', domain: [0, 1], boundary: 'periodic' };
    const run = elements('Lobatto, 2', 4, [0, 1], (x) => (x - 0.5) / 2);
    expectNear(first(saw, 1, [run]).l1, 0, 1e-14);
    expectNear(first(saw, 1, [{ ...run, u: run.u.with(0, 0.25).with(7, -0.25) }]).l1, 1 / 8, 1e-14);
  });

  test('without weights has those of the trapezoid rule', () => {
    expectNear(first(SLOPE, 1, [{ x: [0, 0.2, 0.2, 1], u: [1, 1.1, 0.1, 0.5] }], POINTS).l1, 0.2, 1e-13);
  });

  test('is refused for averages, and a third time', () => {
    const u = [0, 0, 0, 0, 0];
    expectError(
      () => verify(SLOPE, 1, [{ x: [0, 0.5, 0.5, 0.7, 1], u }]),
      'invalid-input',
      /0.5 twice.*--values points/,
    );
    expectError(
      () => verify(SLOPE, 1, [{ x: [0, 0.5, 0.5, 0.5, 1], u }], POINTS),
      'invalid-input',
      /three times/,
    );
  });

  test('earns a warning if it may come from rounding', () => {
    const x = centres(130, 0, 1);
    const run = { x: x.map((place) => Number(place.toFixed(2))), u: x.map((place) => place / 2) };
    expect(codes(verify(SLOPE, 1, [run], POINTS))).toContain('points-rounded');
  });
});

describe('a lone point on a shock', () => {
  test.each([
    [0, 0],
    [1, 0],
    [-1, 0],
    [1.4, 0.1],
  ])('with the value %d has the error %d', (middle, l1) => {
    const result = verify(STANDING, 1, [{ x: uniform(4, 0, 1), u: [1, 1, middle, -1, -1] }], POINTS);
    expectNear(result.runs[0].l1, l1, 1e-14);
    expect(codes(result)).toEqual([]);
  });

  test('may be on a moving one, in another period', () => {
    const pulse = { flux: 'u', initial: 'x<0.5', domain: [0, 1], boundary: 'periodic' };
    const u = [1, 1, 0.3, 0, 0, 0, 0, 0.8, 1, 1];
    expectNear(first(pulse, 0.7, [{ x: uniform(10, 3, 4).slice(0, -1), u }], POINTS).l1, 0, 1e-14);
  });

  test('is not forgiven just beside it', () => {
    const x = [0, 0.3, 0.5 + 1e-10, 0.8, 1];
    expectNear(first(STANDING, 1, [{ x, u: [1, 1, 1, -1, -1] }], POINTS).l1, 0.5, 1e-9);
  });
});

describe('nodes', () => {
  const NODES = { values: 'nodes' };
  const open = uniform(40, ...WAVE.domain)
    .slice(0, -1)
    .map(wave);

  test('include the right end, unless the problem is periodic', () => {
    const u = uniform(8, 0.1, 0.6);
    expectNear(first(SLOPE, 1, [{ u }], NODES).l1, 0.1, 1e-13);
    expectNear(first(SLOPE, 1, [{ u }], { ...NODES, window: [0.2, 1.2] }).linf, 0, 1e-13);
    for (const window of [undefined, WAVE.domain])
      expectNear(
        first(WAVE, 0.3, [{ u: open.map((value) => value + 0.1) }], { ...NODES, window }).l1,
        0.2 * Math.PI,
        1e-6,
      );
  });

  test.each([undefined, 'points'])('earn a hint when they are read as %s', (values) => {
    expect(codes(verify(WAVE, 0.3, [{ u: open }], { values }))).toEqual(['values-look-like-nodes']);
  });

  test("earn a hint if they repeat a period's first value", () => {
    expect(verify(WAVE, 0.3, [{ u: [...open, open[0]] }], NODES).warnings[0].message).toMatch(
      /leave out its last value/,
    );
  });

  test('that are really centres earn the opposite hint', () => {
    expect(codes(verify(WAVE, 0.3, [{ u: centres(40, ...WAVE.domain).map(wave) }], NODES))).toEqual([
      'values-look-like-points',
    ]);
  });

  test('are never advised to be averages that would leave a bounded domain', () => {
    // These are the means over the half cells at the ends.
    const run = { x: uniform(4, 0, 1), u: [1 / 32, 1 / 8, 1 / 4, 3 / 8, 15 / 32] };
    expect(codes(verify({ ...SLOPE, boundary: {} }, 1, [run], POINTS))).toEqual([]);
  });

  test('are refused for a run that has edges', () =>
    expectError(
      () => verify(SLOPE, 1, [{ edges: [0, 0.5, 1], u: [0, 0] }], NODES),
      'invalid-input',
      /edges/,
    ));
});

describe('awayFromShocks', () => {
  const u = centres(20, 0, 1).map((x) => Math.sign(0.5 - x) + (Math.abs(x - 0.5) < 0.1 ? 5 : 0.01));

  test.each([
    ['averages', 0.1, 0.008],
    ['averages', 0.11, 0.007],
    ['points', 0.11, 0.008],
    ['points', 0.125, 0.007],
  ])('for %s leaves out all within %d', (values, awayFromShocks, l1) => {
    const run = first(STANDING, 1, [{ u }], { values, awayFromShocks });
    for (const [key, value] of Object.entries({ l1, massError: l1, linf: 0.01, overshoot: 0.01 }))
      expectNear(run[key], value, 1e-13);
  });

  test('reaches across the seam of a period, and in from outside the window', () => {
    const saw = { flux: 'burgers', initial: 'x-0.5', domain: [0, 1], boundary: 'periodic' };
    const u = centres(20, 0, 1).map((x) => (x - 0.5) / 2 + 0.01);
    expectNear(first(saw, 1, [{ u }], { awayFromShocks: 0.1 }).l1, 0.008, 1e-13);
    expectNear(
      first(saw, 1, [{ u, edges: uniform(20, -3, -2) }], { awayFromShocks: 0.1, window: [-2.5, -2.05] }).l1,
      0.004,
      1e-13,
    );
  });

  test('leaves out nothing where there is no shock', () =>
    expectNear(first(SLOPE, 1, [{ u: [0.225, 0.475] }], { awayFromShocks: 9 }).l1, 0.1, 1e-13));

  test('is refused if it leaves nothing, or is negative', () => {
    expectError(
      () => verify(STANDING, 1, [{ u }], { awayFromShocks: 0.5, maxError: 1 }),
      'invalid-input',
      /nothing is left/,
    );
    expectError(
      () => verify(STANDING, 1, [{ u }], { awayFromShocks: -1 }),
      'invalid-input',
      /awayFromShocks/,
    );
  });
});
