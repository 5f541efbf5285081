import { prepare, solve } from 'shockfront';
import { expect, test } from 'vitest';
import { BACKENDS, HUMP, HUMP_SHOCK } from '../support/cases';
import { sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';
import { l1Error } from '../support/oracle';

const BASDEVANT = {
  flux: 'burgers',
  initial: '-sin(pi*x)',
  domain: [-1, 1],
  boundary: 'periodic',
  viscosity: 0.01 / Math.PI,
};

function expectWithin(u, exact, tolerance) {
  expect(l1Error(u, { window: u.window, ...exact })).toBeLessThanOrEqual(u.errorEstimate);
  expect(u.errorEstimate).toBeLessThanOrEqual(tolerance);
  expect(u).toMatchObject({ shocks: [], stats: { method: 'cole-hopf' } });
}

test.each(BACKENDS)("Basdevant's slope and the reference values are met on %s", (backend) => {
  const evolution = prepare(BASDEVANT, { tolerance: 1e-10, backend });
  const steepest = evolution.at(1.6037 / Math.PI);
  expectNear((steepest.valueAt(1e-6) - steepest.valueAt(-1e-6)) / 2e-6, -152.00516, 5e-4);
  expectNear(evolution.at(0.5).valueAt(0.5), -0.5927695344, 2e-10);
  expectNear(evolution.at(0.5).valueAt(0.01), -0.8980496423, 2e-9);
  expectNear(evolution.valuesOverTime(0.01, [0.5])[0], -0.8980496423, 1e-10);
});

test.each([
  [0.1, 1e-9],
  [1e-3, 1e-6],
  [1e-6, 1e-4],
  [1e-6, 1e-10],
])('the travelling wave with ν = %f keeps its shape to %f', (viscosity, tolerance) => {
  const wave = (x) => 0.5 - Math.tanh((x - 0.3) / (2 * viscosity));
  const problem = {
    flux: 'burgers',
    initial: '0.5 - tanh((x - 0.3)/(2*nu))',
    domain: [-4, 4],
    parameters: { nu: viscosity },
    viscosity,
  };
  expectWithin(solve(problem, 3, { tolerance }), { valueAt: (x) => wave(x - 1.5) }, tolerance);
});

test.each([
  [0.05, 0.01],
  [0.05, 2],
  [0.05, 1e9],
  [1e-3, 1],
])('a periodic wave with ν = %f follows its closed form at t = %f', (viscosity, time) => {
  const exact = (x, t) => {
    const decay = Math.exp(-viscosity * t);
    return 0.7 + (2 * viscosity * decay * Math.sin(x - 0.7 * t)) / (1.1 + decay * Math.cos(x - 0.7 * t));
  };
  const problem = {
    flux: 'burgers',
    initial: (x) => exact(x, 0),
    domain: [0, 2 * Math.PI],
    boundary: 'periodic',
    viscosity,
  };
  const u = solve(problem, time, { tolerance: 1e-9 });
  expect(l1Error(u, { valueAt: (x) => exact(x, time), window: u.window })).toBeLessThanOrEqual(
    u.errorEstimate + 1e-14,
  );
  expect(u.errorEstimate).toBeLessThanOrEqual(1e-9);
});

/** The Cole–Hopf integral by the midpoint rule, for Burgers' flux. */
function bruteForce(potential, viscosity, time, [from, to]) {
  const ys = Array.from({ length: 4000 }, (_, k) => from + ((k + 0.5) * (to - from)) / 4000);
  const potentials = ys.map(potential);
  return (x) => {
    const exponents = ys.map((y, k) => (potentials[k] + (x - y) ** 2 / (2 * time)) / (2 * viscosity));
    const least = Math.min(...exponents);
    const weights = exponents.map((exponent) => Math.exp(least - exponent));
    return (
      ys.reduce((sum, y, k) => sum + ((x - y) / time) * weights[k], 0) /
      weights.reduce((sum, weight) => sum + weight)
    );
  };
}

test.each([
  ['a box', '0 < x < 1', (y) => Math.min(Math.max(y, 0), 1)],
  ['a rising step', { x: [0, 0], u: [-1, 0.5] }, (y) => (y < 0 ? -y : y / 2)],
  [
    'point masses',
    {
      masses: [
        { x: 0, mass: 1 },
        { x: 1, mass: -0.5 },
      ],
    },
    (y) => (y > 1 ? 0.5 : y > 0 ? 1 : 0),
  ],
])('%s agrees with a brute-force integral', (_, initial, potential) => {
  const exact = bruteForce(potential, 0.05, 1, [-5, 5]);
  const u = solve({ flux: 'burgers', initial, domain: [-1, 2], viscosity: 0.05 }, 1, { tolerance: 1e-7 });
  for (let x = -1.5; x < 2.5; x += 0.13) expectNear(u.valueAt(x), exact(x), 5e-5);
});

test('ν = 1e-6 is the inviscid answer with a thin layer', () => {
  const viscous = solve({ ...HUMP, viscosity: 1e-6 }, 1.5, { tolerance: 1e-8 });
  expect(viscous.distance(solve(HUMP, 1.5, { tolerance: 1e-8 }))).toBeLessThan(1e-4);
  expectNear(viscous.valueAt(0.5), HUMP_SHOCK.middle, 1e-5);
  expectNear(viscous.integral(-1, 3), 2 / Math.PI ** 2, viscous.errorEstimate);
});

test('a concave quadratic flux and a linear one are served too', () => {
  const jam = (x) => 0.5 + 0.3 * Math.tanh((0.3 * x) / 0.01);
  expectWithin(
    solve({ flux: 'greenshields', initial: jam, domain: [-1, 1], viscosity: 0.01 }, 5, { tolerance: 1e-8 }),
    { valueAt: jam },
    1e-8,
  );
  const heat = solve({ flux: '2*u', initial: 'exp(-x^2)', domain: [-7, 7], viscosity: 0.25 }, 3, {
    tolerance: 1e-8,
  });
  expectWithin(heat, { valueAt: (x) => Math.exp(-((x - 6) ** 2) / 4) / 2 }, 1e-8);
});

test.each([0, 1e-40, 1e-9, 1e10])('the hump keeps its mass at t = %f', (time) => {
  const u = solve({ ...HUMP, viscosity: 0.01 }, time);
  expectNear(u.integral(-Infinity, Infinity), 2 / Math.PI ** 2, u.errorEstimate);
  expect(u.errorEstimate).toBeLessThanOrEqual(1e-6 / Math.PI);
});

test('a viscosity of 0 is the inviscid law', () => {
  expect(solve({ ...HUMP, viscosity: 0 }, 1.5).stats.method).toBe('spectral');
});

test.each([
  [{ viscosity: -1 }, {}, 'invalid-input', /viscosity must be .* 0 or greater, but it is -1/],
  [{ flux: 'thin-film', initial: 'x' }, { method: 'cole-hopf' }, 'method-unsuitable', /quadratic or linear/],
  [{ coefficient: '1 + x' }, {}, 'method-unsuitable', /together with a coefficient/],
  [{}, { method: 's-sum' }, 'method-unsuitable', /Use "auto", "cole-hopf"/],
  [{}, { method: 'cole-hopf', n: 100 }, 'invalid-input', /Give it tolerance instead/],
  [{}, { tolerance: 1e-19 }, 'tolerance-unreachable', /tolerance 1e-19 cannot be met/],
])('viscosity with %j and %j is refused', (change, options, code, message) => {
  expectError(() => solve({ ...HUMP, viscosity: 0.1, ...change }, 1, options), code, message);
});

test('the command takes --viscosity, --boundary and --coefficient', () => {
  const { run } = sandbox({ 'at.txt': '0.5\n' });
  const line = 'solve --flux burgers --initial -sin(pi*x) --domain -1,1 --boundary periodic --tolerance 1e-8';
  expect(run(`${line} --viscosity 0.01/pi --time 0.5 --points-file at.txt --out -`).stdout).toMatch(
    /0\.5,-0\.5927695/,
  );
  expect(JSON.parse(run(`${line} --coefficient 4 --time 0.1 --json`).stdout).shocks).toHaveLength(1);
});
