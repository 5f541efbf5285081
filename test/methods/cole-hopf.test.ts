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

test.each(BACKENDS)("Basdevant's problem is the same with both ends held at 0, on %s", (backend) => {
  const held = { ...BASDEVANT, boundary: { left: 0, right: 0 } };
  const steepest = solve(held, 1.6037 / Math.PI, { tolerance: 1e-11, backend });
  // The five-point difference is off by less than 1e-6 here.
  const rise = (step) => steepest.valueAt(step) - steepest.valueAt(-step);
  expectNear((8 * rise(2e-5) - rise(4e-5)) / 24e-5, -152.00516, 5e-6);
  expectNear(steepest.valueAt(0), 0, 1e-12);
  const usual = solve(held, 0.5, { backend });
  expect(usual).toMatchObject({ warnings: [], window: [-1, 1], stats: { method: 'cole-hopf' } });
  expect([...usual.sample([-1, 1])]).toEqual([0, 0]);
  expectNear(usual.valueAt(0), 0, 1e-7);
  expectNear(usual.valueAt(0.5), -0.5927695344, 1e-7);
});

test("Cole's series is met, and the ends pass the mass that it loses", () => {
  const problem = { flux: 'burgers', initial: 'sin(pi*x)', domain: [0, 1], viscosity: 0.1 };
  const evolution = prepare({ ...problem, boundary: { left: 0, right: 0 } }, { tolerance: 1e-11 });
  expectNear(evolution.at(0.4).valueAt(0.25), 0.3088942279, 6e-11);
  const [start, inside, end] = evolution.raster([0.4], [0, 0.25, 1]);
  expect([start, end]).toEqual([0, 0]);
  expectNear(inside, 0.3088942279, 6e-11);
  // φ tends to the mean of exp(−U0/2ν), which is e^−z I0(z) for z = 1/2πν.
  const z = 1 / (0.2 * Math.PI);
  let bessel = 1;
  for (let k = 1, term = 1; k < 20; k++) {
    term *= (z / 2 / k) ** 2;
    bessel += term;
  }
  const level = 0.2 * (z - Math.log(bessel));
  expectNear(evolution.throughput(0, [1e3])[0], -level, 1e-11);
  expectNear(evolution.throughput(1, [1e3])[0], 2 / Math.PI - level, 1e-11);
});

test.each([
  ['burgers', 0, 1],
  ['greenshields', 0.5, -0.5],
  ['3*u^2 + 1.2*u', -0.2, 1 / 6],
  [(u) => u * u, 0, 0.5],
])("the ends of %s that are held at %f give Wood's solution", (flux, held, scale) => {
  const wood = (time) => (x) => {
    const decay = Math.exp(-0.01 * Math.PI ** 2 * time);
    return (
      held + (scale * 0.02 * Math.PI * decay * Math.sin(Math.PI * x)) / (1.05 + decay * Math.cos(Math.PI * x))
    );
  };
  const problem = {
    flux,
    initial: wood(0),
    domain: [2, 3],
    boundary: { left: held, right: held },
    viscosity: 0.01,
  };
  for (const time of [0, 1e-40, 5]) {
    const u = solve(problem, time, { tolerance: 1e-9 });
    expectWithin(u, { valueAt: wood(time) }, 1e-9);
    expect([u.window, u.stats.method]).toEqual([[2, 3], 'cole-hopf']);
  }
});

test('an open end means the same to every method, so no mirror serves it', () => {
  const problem = {
    flux: 'burgers',
    initial: 'sin(pi*x)',
    domain: [0, 1],
    boundary: { left: 0 },
    viscosity: 0.1,
  };
  // The half-line, with the data continued by 0, lies 0.03 away.
  expect(solve(problem, 0.4).distance(solve(problem, 0.4, { method: 'muscl', n: 200 }))).toBeLessThan(1e-3);
});

test('an end that is held away from constant data draws it down, by the error function', () => {
  const problem = {
    flux: '0*u',
    initial: 3,
    domain: [0, 16],
    boundary: { left: 1, right: 1 },
    viscosity: 0.25,
  };
  const evolution = prepare(problem, { tolerance: 1e-10 });
  expectNear(evolution.at(1).valueAt(1), 1 + 2 * 0.8427007929497149, 1e-10);
  expectNear(evolution.throughput(0, [1])[0], -2 / Math.sqrt(Math.PI), 1e-10);
  expect([...solve({ ...problem, initial: 1 }, 1).sample([0, 8])]).toEqual([1, 1]);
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

test.each([0, 1e-40, 1e-9, 1e10, 1e20])('the hump keeps its mass at t = %f', (time) => {
  const u = solve({ ...HUMP, viscosity: 0.01 }, time);
  expectNear(u.integral(-Infinity, Infinity), 2 / Math.PI ** 2, u.errorEstimate);
  expect(u.errorEstimate).toBeLessThanOrEqual(1e-6 / Math.PI);
});

test.each([1e-9, 1e-13, 1e-15, 1e-20, 1e-300])(
  'ν = %f is the inviscid answer, to the default tolerance',
  (viscosity) => {
    for (const boundary of ['line', { left: 0, right: 0 }]) {
      const u = solve({ ...HUMP, boundary, viscosity }, 1.5);
      expect(u.warnings).toEqual([]);
      expect(u.distance(solve(HUMP, 1.5), [0, 1])).toBeLessThan(u.errorEstimate + 100 * viscosity);
    }
  },
);

test.each([0, 1e-12, 1e-5])('the throughput of the heat equation survives a curvature of %f', (curvature) => {
  const problem = { flux: 'k*u^2/2', parameters: { k: curvature }, initial: 'sin(x)', viscosity: 0.5 };
  const evolution = prepare(
    { ...problem, domain: [0, 2 * Math.PI], boundary: 'periodic' },
    { tolerance: 1e-10 },
  );
  expectNear(evolution.throughput(0, [2])[0], Math.expm1(-1), 1e-9 + curvature);
});

test.each([1, -1])('a point mass of %f on the seam of a period is that in its middle, moved', (mass) => {
  const at = (x) => solve({ ...BASDEVANT, initial: { masses: [{ x, mass }] } }, 0.01, { tolerance: 1e-10 });
  const [seam, middle] = [at(1), at(0)];
  for (let x = -0.2; x < 0.2; x += 0.013) expectNear(seam.valueAt(x + 1), middle.valueAt(x), 1e-9);
});

test('a viscosity of 0 is the inviscid law', () => {
  expect(solve({ ...HUMP, viscosity: 0 }, 1.5).stats.method).toBe('spectral');
});

test.each([
  [{ viscosity: -1 }, {}, 'invalid-input', /viscosity must be .* 0 or greater, but it is -1/],
  [{ flux: 'thin-film', initial: 'x' }, { method: 'cole-hopf' }, 'method-unsuitable', /quadratic or linear/],
  [{ boundary: { left: 0.1 } }, { method: 'cole-hopf' }, 'method-unsuitable', /f' is 0/],
  [{ boundary: { left: 0, right: 0.1 } }, { method: 'cole-hopf' }, 'method-unsuitable', /f' is 0/],
  [{ boundary: { left: 't' } }, { method: 'cole-hopf' }, 'method-unsuitable', /f' is 0/],
  [{ boundary: { left: { flow: 0 } } }, { method: 'cole-hopf' }, 'method-unsuitable', /f' is 0/],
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
