import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { BUMP, HUMP } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';

const riemann = (flux, left, right, parameters = undefined) =>
  solve({ flux, initial: { x: [0, 0], u: [left, right] }, parameters }, 1);
const corey = (s, gravity) =>
  ((s ** 3 / 0.5) * (1 - gravity * (1 - s) ** 2)) / (s ** 3 / 0.5 + (1 - s) ** 2 / 2);

test.each([
  ['burgers', (u) => (u * u) / 2, 1, -0.5],
  ['advection', (u) => u, 1, 0],
  [{ name: 'power', exponent: 2.5 }, (u) => u ** 2.5 / 2.5, 2, 0],
  ['cubic', (u) => u ** 3, 2, 0.5],
  ['thin-film', (u) => u * u - u ** 3, 0.3, 0.1],
  [{ name: 'greenshields', freeSpeed: 30, jamDensity: 0.2 }, (u) => 30 * u * (1 - u / 0.2), 0.05, 0.2],
  [{ name: 'triangular', freeSpeed: 3, waveSpeed: 2 }, (u) => 2 * (1 - u), 0.5, 1],
  ['buckley-leverett', (u) => (u * u) / (u * u + (1 - u) ** 2), 0.4, 0],
  [
    {
      name: 'buckley-leverett',
      waterViscosity: 0.5,
      oilViscosity: 2,
      waterExponent: 3,
      connateWater: 0.2,
      residualOil: 0.1,
      gravity: 0.3,
    },
    (u) => corey((u - 0.2) / 0.7, 0.3),
    0.35,
    0.2,
  ],
  [
    { name: 'buckley-leverett', oilViscosity: 3, relperm: { s: [0, 1], krw: [0, 1], kro: [1, 0] } },
    (u) => u / (u + (1 - u) / 3),
    0.1,
    0.9,
  ],
  [{ u: [0, 1, 2], f: [0, 3, 4] }, (u) => 3 * u, 0.2, 0.9],
])('the flux %j gives a jump its speed', (flux, f, left, right) => {
  expectNear(riemann(flux, left, right).shocks[0].x, (f(left) - f(right)) / (left - right), 1e-13);
});

test('parameters reach formulas and the catalogue', () => {
  expectNear(riemann('k*u^2', 1, 0, { k: 3 }).shocks[0].x, 3, 1e-14);
  expectNear(riemann('greenshields', 0, 1, { freeSpeed: 4, jamDensity: 2 }).shocks[0].x, 2, 1e-14);
});

// In a fan, f'(u) = x/t. So each row checks one derivative against its closed form.
test.each([
  ['sqrt(u)', (u) => 0.5 / Math.sqrt(u)],
  ['cbrt(u)', (u) => u ** (-2 / 3) / 3],
  ['u^2.3', (u) => 2.3 * u ** 1.3],
  ['u^-2', (u) => -2 / u ** 3],
  ['3^u', (u) => Math.log(3) * 3 ** u],
  ['u^u', (u) => u ** u * (1 + Math.log(u))],
  ['u*log(u)', (u) => 1 + Math.log(u)],
  ['log1p(u) + log2(u) + log10(u)', (u) => 1 / (1 + u) + (Math.LOG2E + Math.LOG10E) / u],
  ['expm1(2*u) + e^u', (u) => 2 * Math.exp(2 * u) + Math.exp(u)],
  ['sin(u) + cos(2*u)', (u) => Math.cos(u) - 2 * Math.sin(2 * u)],
  ['tan(u)', (u) => Math.cos(u) ** -2],
  ['asin(u) - 2*acos(u)', (u) => 3 / Math.sqrt(1 - u * u)],
  ['atan(u) + atan2(u, 2)', (u) => 1 / (1 + u * u) + 2 / (4 + u * u)],
  ['sinh(u) + cosh(u)', Math.exp],
  ['tanh(u)', (u) => 1 - Math.tanh(u) ** 2],
  ['asinh(u) + acosh(1 + u)', (u) => 1 / Math.hypot(1, u) + 1 / Math.sqrt(u * (2 + u))],
  ['atanh(u)', (u) => 1 / (1 - u * u)],
  ['erf(u)', (u) => (2 / Math.sqrt(Math.PI)) * Math.exp(-u * u)],
  ['abs(-u)^3 + max(u, 0)^2 + min(u, 9)', (u) => 3 * u * u + 2 * u + 1],
  ['u < 0.5 ? u^2 : 2*u^2 - u + 0.25', (u) => (u < 0.5 ? 2 * u : 4 * u - 1)],
  ['u^2/(1 + u)', (u) => 1 - 1 / (1 + u) ** 2],
])('%s is differentiated exactly', (flux, derivative) => {
  const ends = derivative(0.2) < derivative(0.7) ? [0.2, 0.7] : [0.7, 0.2];
  const fan = riemann(flux, ...ends);
  for (const u of [0.25, 0.6]) expectNear(fan.valueAt(derivative(u)), u, 1e-14);
});

test.each([
  ['alone', (u) => (2 / 3) * u ** 1.5],
  ['with its derivative', { f: (u) => (2 / 3) * u ** 1.5, derivative: Math.sqrt }],
  ['that throws outside its range', (u) => (u < 0 || u > 0.3126 ? JSON.parse('') : (2 / 3) * u ** 1.5)],
])('a function %s serves up to a square-root end point', (_, flux) => {
  for (const method of ['s-sum', 's-sum-2']) {
    const { shocks } = solve({ ...HUMP, flux, initial: BUMP }, 1, { method });
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].x, 1.141512016795, 1e-9);
  }
});

test('a function that is only as good as single precision still serves', () => {
  const { shocks } = solve({ ...HUMP, flux: (u) => Math.fround(u ** 3 / 3) }, 4);
  expectNear(shocks.at(-1).x, 0.948575195977, 1e-4);
});

test('a slope that is level to round-off, as that of u + u⁸/8, is no obstacle', () => {
  const u = solve({ flux: 'u + u^8/8', initial: 'x', domain: [0, 1] }, 2, { n: 1e4 });
  for (const foot of [0.001, 0.01, 0.1, 0.9]) expectNear(u.valueAt(foot + 2 * (1 + foot ** 7)), foot, 1e-6);
});

test.each([
  ['u^3', /turns from concave to convex at u = 0\./],
  ['buckley-leverett', /turns from convex to concave at u = 0\.5\./],
  [(u) => u * u - u ** 3, /turns from convex to concave at u = 0\.33333/],
  ['abs(u - 0.3) + u^2', /slope jumps at u = 0\.3\./],
  [(u) => Math.min(u, 1.4 - u), /slope jumps at u = 0\.7\./],
  ['u^2 + (u > 0.4)', /it jumps at u = 0\.4\./],
  ['max(u - 0.5, 0)^2', /straight around u = 0\.2/],
  ['sqrt(u)', /slope is not finite at u = 0\./],
])('the S-summations say where %j is not smooth and convex', (flux, message) => {
  const initial = { x: [0, 1], u: [flux === 'u^3' ? -1e-3 : 0, 1] };
  for (const method of ['s-sum', 's-sum-2'])
    expectError(() => solve({ flux, initial }, 1, { method }), 'method-unsuitable', message);
});
