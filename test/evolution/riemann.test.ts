import fc from 'fast-check';
import { riemann } from 'shockfront';
import { expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';
import { holds, thousandths } from '../support/random';

function expectWaves({ waves }, expected, tolerance = 4e-15) {
  expect(waves.map(({ kind }) => kind)).toEqual(expected.map(([kind]) => kind));
  waves.forEach(({ left, right, speeds }, k) => {
    const [, from, to, slow, fast = slow] = expected[k];
    [from, to, slow, fast].forEach((value, j) => {
      const actual = [left, right, ...speeds][j];
      if (actual !== value) expectNear(actual, value, tolerance * Math.max(1, Math.abs(value)));
    });
  });
}

test('u³ from 1 to −1 is a shock to −½ and a fan', () => {
  const fan = riemann('u^3', 1, -1);
  expectWaves(fan, [
    ['shock', 1, -0.5, 0.75],
    ['rarefaction', -0.5, -1, 0.75, 3],
  ]);
  expect([-Infinity, 0.75, 3, Infinity].map(fan.valueAt)).toEqual([1, 1, -1, -1]);
  expectNear(fan.valueAt(2), -Math.sqrt(2 / 3), 1e-15);
});

test('u³ from 4 to −2 is one shock, which just touches the flux', () => {
  expectWaves(riemann('cubic', 4, -2), [['shock', 4, -2, 12]]);
});

test.each([
  ['a formula', 'u^2/(u^2 + (1-u)^2/2)', 4e-15],
  ['the catalogue', { name: 'buckley-leverett', waterViscosity: 0.5 }, 4e-15],
  ['a function', (u) => (u * u) / (u * u + (1 - u) ** 2 / 2), 1e-10],
])("Welge's tangent, from %s", (_, flux, tolerance) => {
  const [front, speed] = [1 / Math.sqrt(3), (1 + Math.sqrt(3)) / 2];
  expectWaves(
    riemann(flux, 1, 0),
    [
      ['rarefaction', 1, front, 0, speed],
      ['shock', front, 0, speed],
    ],
    tolerance,
  );
});

test('a double well has a standing shock that touches the flux at both ends', () => {
  const well = Math.sqrt(2.5);
  expectWaves(riemann('(u^2-1)*(u^2-4)/4', -2, 2), [
    ['rarefaction', -2, -well, -3, 0],
    ['shock', -well, well, 0],
    ['rarefaction', well, 2, 0, 3],
  ]);
});

test('a triangular flux gives contacts, with the capacity state between them', () => {
  const flux = { name: 'triangular', freeSpeed: 3, waveSpeed: 1, jamDensity: 4 };
  expectWaves(riemann(flux, 4, 0), [
    ['contact', 4, 1, -1],
    ['contact', 1, 0, 3],
  ]);
  expectWaves(riemann(flux, 0.5, 4), [['shock', 0.5, 4, -1.5 / 3.5]]);
});

test('a kink splits a fan, and an infinite slope leaves it no end', () => {
  expectWaves(riemann('u^2/2 + abs(u)', -1, 1), [
    ['rarefaction', -1, 0, -2, -1],
    ['rarefaction', 0, 1, 1, 2],
  ]);
  const fan = riemann('u + K*sqrt(u)', 1, 0, { parameters: { K: 2 } });
  expectWaves(fan, [['rarefaction', 1, 0, 2, Infinity]]);
  expectNear(fan.valueAt(11), 0.01, 1e-16);
  expect(riemann('cubic', 2, 2).waves).toEqual([]);
});

test("every fan solves Osher's minimum, for many inflections and kinks", () => {
  const state = thousandths(-2, 2);
  holds(
    [state, state, state, state, fc.integer({ min: 1, max: 40 }), thousandths(-4, 4)],
    (left, right, a, kink, k, speed) => {
      const f = (u) => (a * u ** 3) / 3 + Math.sin(k * u) / k - Math.abs(u - kink) / 2;
      const cost = (u) => Math.sign(right - left) * (f(u) - speed * u);
      const fan = riemann(`${a}*u^3/3 + sin(${k}*u)/${k} - abs(u - ${kink})/2`, left, right);
      const least = Math.min(
        ...Array.from({ length: 20_001 }, (_, j) => cost(left + ((right - left) * j) / 20_000)),
      );
      expect(cost(fan.valueAt(speed))).toBeLessThanOrEqual(least + 1e-13);
      expect([left, ...fan.waves.map((wave) => wave.right)]).toEqual([
        ...fan.waves.map((wave) => wave.left),
        right,
      ]);
    },
  );
});

test('bad input is named', () => {
  expectError(() => riemann('u < 0.5 ? u : u + 1', 0, 1), 'invalid-input', /flux jumps at u = 0.5/);
  expectError(() => riemann('1/u', -1, 1), 'not-finite', /flux is/);
  expectError(() => riemann({ u: [0, 1], f: [0, 1] }, 0, 2), 'out-of-range', /right reaches 2/);
  expectError(() => riemann({ u: [0, 1, 0.5], f: [0, 1, 2] }, 0, 0.4), 'invalid-input', /flux\.u/);
  expectError(() => riemann('u^3', Number.NaN, 1), 'not-finite', /left/);
  expectError(() => riemann('u^3', 0, 1).valueAt(Number.NaN), 'invalid-input', /xOverT/);
});
