// The true error ≤ errorEstimate ≤ tolerance, against closed forms, the Cole–Hopf integral and a grid.
import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../../support/expectations';
import { l1Error } from '../../support/oracle';
import { viscousPotentials } from '../../support/viscous-grid';

const method = 'spectral-element';

function solved(problem, time, tolerance) {
  const solution = solve(problem, time, { method, tolerance });
  expect(solution.errorKind).toBe('estimate');
  expect(solution.errorEstimate).toBeLessThanOrEqual(tolerance);
  return solution;
}

function expectWithin(problem, time, tolerances, valueAt, window = problem.domain) {
  for (const tolerance of tolerances) {
    const solution = solved(problem, time, tolerance);
    expect(l1Error(solution, { valueAt }, window)).toBeLessThanOrEqual(solution.errorEstimate);
  }
}

describe.each([1, 0.03, 1e-3])('with ν = %f', (viscosity) => {
  const TOLERANCES = [1e-3, 1e-5, 1e-8];
  const parameters = { nu: viscosity };
  // Under u^p this goes from 1 to 0 at speed 1. Its whole flux, u^p − ν u_x, is u itself.
  const wave = (p, x) => {
    const z = `(${p - 1}*(${x})/nu)`;
    return `exp(-(max(${z}, 0) + log(1 + exp(-abs(${z}))))/${p - 1})`;
  };
  const waveAt = (p, x) => (1 + Math.exp(((p - 1) * x) / viscosity)) ** (-1 / (p - 1));

  test.each([
    ['a formula', 4, 'u^4'],
    ['a function', 3, (u) => u ** 3],
  ])('a travelling wave on the line keeps its shape, under %s', (_, p, flux) => {
    const domain = [-40 * viscosity, 40 * viscosity];
    const problem = { flux, initial: wave(p, 'x'), domain, viscosity, parameters };
    expectWithin(problem, 2, TOLERANCES, (x) => waveAt(p, x - 2), [-1 + domain[0], 3 + domain[1]]);
  });

  test.each([
    ['a state', 3, wave(3, '-0.05 - t')],
    ['a flow', 1.5, { flow: wave(1.5, '-0.05 - t') }],
  ])('it runs from %s toward a state that is given', (_, p, left) => {
    const boundary = { left, right: wave(p, '0.25 - t') };
    const problem = {
      flux: `u^${p}`,
      initial: wave(p, 'x'),
      domain: [-0.05, 0.25],
      boundary,
      viscosity,
      parameters,
    };
    expectWithin(problem, 0.24, TOLERANCES, (x) => waveAt(p, x - 0.24));
  });

  test.each([
    ['a formula', 'abs(u) + u/2'],
    ['a table', { u: [-1, 0, 1], f: [0.5, 0, 1.5] }],
  ])('a wave carries the kink of %s along', (_, flux) => {
    // ν w' = |w| − 1, at speed ½.
    const kinked = (x) => `sign(${x})*(exp(-abs(${x})/nu) - 1)`;
    const [domain, time] = [[-0.1, 0.1], Math.min(0.15, 8 * viscosity)];
    const boundary = { left: kinked('-0.1 - t/2'), right: kinked('0.1 - t/2') };
    const problem = { flux, initial: kinked('x'), domain, boundary, viscosity, parameters };
    const exact = (x) => Math.sign(x - time / 2) * Math.expm1(-Math.abs(x - time / 2) / viscosity);
    expectWithin(problem, time, typeof flux === 'string' ? [1e-3, 1e-8] : [1e-6], exact);
  });

  test('a mode decays between open ends, where the slope is 0', () => {
    const rate = Math.min(1 / (2 * viscosity), 3);
    const mode = (x) =>
      Math.exp(rate * (x - 1)) * (Math.cos(Math.PI * x) - (rate / Math.PI) * Math.sin(Math.PI * x));
    const problem = {
      flux: `${2 * rate * viscosity}*u`,
      initial: mode,
      domain: [0, 1],
      boundary: {},
      viscosity,
    };
    const decay = Math.exp(-0.05 * (Math.PI ** 2 + rate ** 2));
    expectWithin(problem, 0.05 / viscosity, TOLERANCES, (x) => decay * mode(x));
  });

  test('a boundary layer settles from data that does not meet it', () => {
    const problem = {
      flux: 'advection',
      initial: 0.5,
      domain: [0, 0.3],
      boundary: { left: 0, right: 1 },
      viscosity,
    };
    const layer = (x) =>
      (Math.exp((x - 0.3) / viscosity) - Math.exp(-0.3 / viscosity)) / -Math.expm1(-0.3 / viscosity);
    expectWithin(problem, 1e4, [1e-3, 1e-8], layer);
  });

  test.each([
    ['a formula in a period', { initial: '0.3 + sin(2*pi*x)', boundary: 'periodic' }, 0.4],
    ['steps on the line', { initial: { edges: [0, 0.3, 0.6, 1], values: [0.2, 1, -0.5] } }, 0.1],
    [
      'samples, very early',
      { initial: { x: [0, 0.1, 0.11, 1], u: [0, 1, -1, 0] }, boundary: 'periodic' },
      1e-6,
    ],
  ])('Burgers from %s agrees with the Cole–Hopf integral', (_, data, time) => {
    const problem = { flux: 'burgers', domain: [0, 1], viscosity, ...data };
    const exact = solve(problem, time, { method: 'cole-hopf', tolerance: 1e-10 });
    for (const tolerance of [1e-3, 1e-8]) {
      const solution = solved(problem, time, tolerance);
      expect(solution.distance(exact)).toBeLessThanOrEqual(solution.errorEstimate);
    }
  });
});

test.each([
  ['point masses of both signs', { masses: [0.2, 0.6].map((x) => ({ x, mass: 0.5 - x })) }, 'line'],
  ['a mass on the seam', { masses: [{ x: 0, mass: 0.2 }] }, 'periodic'],
  ['bases', { bases: [{ mass: 0.1, timeIndex: 0.5, center: 0.2 }] }, 'line'],
  ['noisy averages', { averages: Array.from({ length: 200 }, (_, k) => Math.sin(k * k)) }, 'periodic'],
])('%s spread as the Cole–Hopf integral says', (_, initial, boundary) => {
  const problem = { flux: 'burgers', initial, domain: [0, 1], boundary, viscosity: 0.05 };
  const solution = solved(problem, 0.1, 1e-5);
  const exact = solve(problem, 0.1, { method: 'cole-hopf', tolerance: 1e-9 });
  expect(solution.distance(exact)).toBeLessThanOrEqual(solution.errorEstimate);
});

test("ends held at 0 give Basdevant's slope and Cole's series", () => {
  const held = { flux: 'burgers', boundary: { left: 0, right: 0 } };
  const steep = solved(
    { ...held, initial: '-sin(pi*x)', domain: [-1, 1], viscosity: 0.01 / Math.PI },
    1.6037 / Math.PI,
    1e-10,
  );
  expectNear(steep.valueAt(0), 0, 1e-9);
  expectNear((steep.valueAt(1e-6) - steep.valueAt(-1e-6)) / 2e-6, -152.00516, 2e-5);
  const mild = solved({ ...held, initial: 'sin(pi*x)', domain: [0, 1], viscosity: 0.1 }, 0.4, 1e-10);
  expectNear(mild.valueAt(0.25), 0.3088942279, 1e-10);
});

describe('against central differences, extrapolated from three grids', () => {
  const buckley = (u) => (u * u) / (u * u + (1 - u) ** 2);
  const state = (stateAt) => ({ stateAt });
  const PARTS = 25;

  test.each([
    {
      name: 'Buckley–Leverett, injected into an empty core',
      problem: { flux: 'buckley-leverett', initial: 0, boundary: { left: 1 }, viscosity: 0.02 },
      grid: { f: buckley, fastest: 2, massTo: () => 0, ends: [state(() => 1), undefined], stops: [0.6] },
      cells: 200,
      tolerance: 1e-5,
    },
    {
      name: 'a cubic flux in a period',
      problem: { flux: 'u^3', initial: 'sin(2*pi*x)', boundary: 'periodic', viscosity: 0.05 },
      grid: {
        f: (u) => u * u * u,
        fastest: 3,
        massTo: (x) => Math.sin(Math.PI * x) ** 2 / Math.PI,
        stops: [0.1],
      },
      cells: 325,
      tolerance: 1e-8,
    },
    {
      name: 'a thin shock of that flux',
      problem: { flux: 'u^3', initial: '0.5*sin(2*pi*x)', boundary: 'periodic', viscosity: 1e-3 },
      grid: {
        f: (u) => u * u * u,
        fastest: 3,
        massTo: (x) => Math.sin(Math.PI * x) ** 2 / (2 * Math.PI),
        stops: [0.3],
      },
      cells: 500,
      tolerance: 1e-6,
    },
    {
      name: 'a flow that a red light blocks',
      problem: {
        flux: 'greenshields',
        initial: 0.4,
        boundary: { left: { flow: 0.21 }, right: { edges: [0, 0.5, 4], values: [0, 1] } },
        viscosity: 0.03,
      },
      grid: {
        f: (u) => u * (1 - u),
        fastest: 1,
        turns: [0.5],
        massTo: (x) => 0.4 * x,
        ends: [{ stateAt: () => 0.3, isFlow: true }, state((t) => Number(t > 0.5))],
        stops: [0.5, 3.5],
      },
      cells: 75,
      tolerance: 1e-4,
    },
  ])('$name', ({ problem, grid, cells, tolerance }) => {
    const solution = solved({ ...problem, domain: [0, 1] }, grid.stops.at(-1), tolerance);
    const [coarse, middle, fine] = [cells, 2 * cells, 4 * cells].map((count) => {
      const potentials = viscousPotentials({ ...grid, domain: [0, 1], viscosity: problem.viscosity }, count);
      return Array.from(
        { length: PARTS },
        (_, k) => potentials[((k + 1) * count) / PARTS] - potentials[(k * count) / PARTS],
      );
    });
    let [error, doubt] = [0, 0];
    for (let k = 0; k < PARTS; k++) {
      const [rougher, finer] = [(4 * middle[k] - coarse[k]) / 3, (4 * fine[k] - middle[k]) / 3];
      error += Math.abs(solution.integral(k / PARTS, (k + 1) / PARTS) - finer);
      // What is left of the grids' error is of more than second order: about 2.5, where the data jumps at an end.
      doubt += Math.abs(finer - rougher) / 3;
    }
    expect(doubt).toBeLessThan(tolerance);
    expect(error).toBeLessThanOrEqual(solution.errorEstimate + doubt);
  });
});
