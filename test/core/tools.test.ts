// The small numerical tools, against closed forms.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bracketJump, simplest } from '../../src/core/brackets';
import {
  differentiateSeries,
  fitPiecewise,
  fitSeries,
  integrateSeries,
  isResolved,
  sumSeries,
} from '../../src/core/chebyshev';
import { sampledMaximum } from '../../src/core/maximum';
import { subdivide } from '../../src/core/subdivide';
import { holds, thousandths } from '../support/random';

const expectWithin = (found, wanted, tolerance) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance);
const places = thousandths(0.001, 0.999);

describe('sampledMaximum', () => {
  test('climbs a smooth peak and a lopsided kink', () => {
    holds([places], (c) => {
      expectWithin(sampledMaximum((x) => Math.cos(x - c), [0, 1]).value, 1, Number.EPSILON);
      expectWithin(sampledMaximum((x) => Math.min(x - c, 50 * (c - x)), [0, 1]).place, c, 1e-15);
    });
  });

  test('closes in on an end without sampling it', () => {
    const inside = (sign) => (x) => (x > 1 && x < 2 ? sign * x : 9);
    expectWithin(sampledMaximum(inside(1), [1, 2]).value, 2, 1e-15);
    expectWithin(sampledMaximum(inside(-1), [1, 2]).value, -1, 1e-15);
  });
});

describe('bracketJump', () => {
  test('closes on a jump, even one that a known slope dwarfs', () => {
    holds([places, thousandths(-100, 100)], (c, slope) => {
      const [low, high] = bracketJump((x) => slope * x + (x > c ? 1e-3 : 0), [0, 1], [0, 1], slope);
      expect(low).toBe(c);
      expectWithin(high, c, Number.EPSILON * c);
    });
  });

  test('stops at 0, where doubles have no end', () => {
    const [low, high] = bracketJump((x) => Number(x > 0), [-1, 2], [-1, 2]);
    expect(low).toBe(0);
    expectWithin(high, 0, 3e-19);
  });

  test('finds none in a constant, a steep ramp or a cusp', () => {
    for (const f of [() => 1, (x) => Math.tanh((x - 0.3) / 1e-10), (x) => Math.cbrt(x - 0.3)])
      expect(bracketJump(f, [0, 1], [0, 1])).toBeUndefined();
  });
});

describe('simplest', () => {
  test('recovers a short number from a bracket around it', () => {
    holds([thousandths(-50, 50), fc.nat(1000), fc.nat(1000)], (x, below, above) => {
      const ulp = Number.EPSILON * Math.abs(x);
      expect(simplest(x - below * ulp, x + above * ulp)).toBe(x);
    });
  });

  test('stays inside any bracket', () => {
    expect(simplest(5.5777732812633325e305, 1.7921153615810525e308)).toBeLessThan(Infinity);
    const numbers = fc.double({ noNaN: true, noDefaultInfinity: true });
    holds([numbers, numbers], (a, b) => {
      const x = simplest(Math.min(a, b), Math.max(a, b));
      expect(x >= Math.min(a, b) && x <= Math.max(a, b)).toBe(true);
    });
  });
});

describe('subdivide', () => {
  const fractions = (f, deviation, budget = { samples: 1e6 }) => {
    const found = [];
    subdivide(f, [f(0), f(1)], deviation, budget, (s, value) => found.push(value === f(s) ? s : Number.NaN));
    return found;
  };

  test('cuts a parabola into the fewest equal halvings, in order', () => {
    // A chord of width h strays h²/4 from s².
    expect(fractions((s) => s * s, 1 / 1024)).toEqual(Array.from({ length: 15 }, (_, k) => (k + 1) / 16));
    expect(fractions((s) => 3 * s, 1e-12)).toEqual([]);
  });

  test('places a jump, and keeps to a shared budget', () => {
    const found = fractions((s) => Number(s > 0.3), 1e-3);
    expectWithin(
      found.find((s) => s > 0.3),
      found.findLast((s) => s <= 0.3),
      1e-9,
    );
    const budget = { samples: 20 };
    expect([0, 1].flatMap(() => fractions((s) => s * s, 1 / 1024, budget))).toHaveLength(20);
  });
});

describe('Chebyshev series', () => {
  const valueAt = (pieces, x) => {
    const { range, coefficients } = pieces.find((piece) => x <= piece.range[1]);
    return sumSeries(coefficients, (2 * x - range[0] - range[1]) / (range[1] - range[0]));
  };

  test('sum to cosines of multiple angles', () => {
    holds(
      [fc.array(thousandths(-1, 1), { minLength: 1, maxLength: 16 }), thousandths(0, 3)],
      (terms, angle) => {
        const wanted = terms.reduce((sum, term, k) => sum + term * Math.cos(k * angle), 0);
        expectWithin(sumSeries(terms, Math.cos(angle)), wanted, 1e-13);
      },
    );
  });

  test('fit, differentiate and integrate an exponential', () => {
    const series = fitSeries(Math.exp, [1, 1.5], 8);
    expect(isResolved(series)).toBe(true);
    for (const z of [-1, -0.3, 0.8, 1]) {
      const wanted = Math.exp(1.25 + z / 4);
      expectWithin(sumSeries(series.coefficients, z), wanted, 1e-14);
      // A derivative magnifies round-off by the square of the degree, over half the width.
      expectWithin(sumSeries(differentiateSeries(series.coefficients, 0.5), z), wanted, 1e-11);
      expectWithin(sumSeries(integrateSeries(series.coefficients, 0.5), z), wanted - Math.E, 1e-14);
    }
  });

  test('are not fooled by a polynomial that aliases to a constant', () => {
    expect(isResolved(fitSeries((x) => Math.cos(30 * Math.acos(x)), [-1, 1], 8))).toBe(false);
  });

  test.each([
    ["Runge's function", (x) => 1 / (1 + 25 * x * x)],
    ['a kink', (x) => Math.abs(x - 0.3)],
    ['a jump', (x) => Math.sin(x) + Number(x > Math.SQRT1_2)],
    ['a layer', (x) => Math.tanh(200 * x)],
  ])('fit %s in pieces', (_, f) => {
    const { pieces } = fitPiecewise('f', f, [-1, 1]);
    for (let k = -500; k <= 500; k++) expectWithin(valueAt(pieces, k / 500), f(k / 500), 1e-13);
  });

  test('report noise, and refuse what is too rough', () => {
    const { pieces, noise } = fitPiecewise('f', (x) => 1e8 + Math.sin(x) - 1e8, [0, 1]);
    expect(noise).toBeLessThan(1e-7);
    for (let k = 0; k <= 100; k++) expectWithin(valueAt(pieces, k / 100), Math.sin(k / 100), noise);
    expect(() => fitPiecewise('f', (x) => Math.sin(1e9 * x), [0, 1])).toThrow(/too rough/);
  });
});
