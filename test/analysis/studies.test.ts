import { solve } from 'shockfront';
import { converge, stability } from 'shockfront/analysis';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../support/cases';
import { sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';

describe('converge', () => {
  test('finds the orders of the methods on smooth data', () => {
    const ring = { flux: 'burgers', initial: '1 + sin(2*pi*x)/4', domain: [0, 1], boundary: 'periodic' };
    const orders = { 's-sum': 1, 's-sum-2': 2, 'lax-hopf': 2, godunov: 1, 'lax-wendroff': 2, weno5: 5 };
    const { runs, referenceError } = converge(ring, 0.3, { methods: Object.keys(orders), n: [200, 100] });
    for (const { method, n, order, ms } of runs) {
      if (n === 100) expect(order).toBeUndefined();
      else expectNear(order, orders[method], 0.3);
      expect(ms).toBeGreaterThan(0);
    }
    expect(referenceError).toBeLessThan(2e-3 * Math.min(...runs.map(({ l1 }) => l1)));
  });

  test('gives the error of upwind on one Fourier mode', () => {
    // At c = ½ upwind has no phase error, and damps the mode by cos(θ/2) a step.
    const wave = { flux: 'advection', initial: 'sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' };
    const [{ l1 }] = converge(wave, 1, { methods: ['upwind'], n: [64], cfl: 0.5 }).runs;
    expectNear(l1, (2 / Math.PI) * (1 - Math.cos(Math.PI / 64) ** 128), 1e-7);
  });

  test('from the command gives a table, JSON and a plot', () => {
    const box = sandbox({ 'hump.json': JSON.stringify(HUMP) });
    const line = 'converge hump.json --time 1.5 --methods s-sum,godunov --n 50,100';
    expect(box.run(`${line} --plot c.svg`).stdout).toMatch(/^s-sum +100 +8\.98\de-4 +1\.00/m);
    expect(String(box.read('c.svg'))).toMatch(/s-sum \(order 1\.0\).*milliseconds/s);
    expect(JSON.parse(box.run(`${line} --json`).stdout).runs[0]).toMatchObject({
      method: 's-sum',
      n: 50,
      order: null,
    });
    expect(box.run(`${line} --methods godunow`).stderr).toMatch(/Did you mean "godunov"/);
  });
});

describe('stability', () => {
  const c = 0.6;
  test.each([
    'upwind',
    'upwind-nonconservative',
    'godunov',
    'lax-friedrichs',
    'lax-wendroff',
    'richtmyer',
    'maccormack',
  ])("the stencil of %s is one step of the solver's", (method) => {
    for (const speed of [1, -1]) {
      const problem = {
        flux: { name: 'advection', speed },
        initial: { averages: [0, 0, 1, 0, 0] },
        domain: [0, 5],
        boundary: 'periodic',
      };
      const response = solve(problem, c, { method, n: 5, cfl: c }).sample([3.5, 2.5, 1.5]);
      for (const [k, weight] of stability(method, { cfl: speed * c }).weights.entries())
        expectNear(weight, response[k], 1e-15);
    }
  });

  test.each([
    ['lax-friedrichs', [[-1, 1]], 1, (1 - c * c) / (2 * c)],
    ['lax-wendroff', [[-1, 1]], 2, -(1 - c * c) / 6],
    ['left-upwind', [[0, 1]], 1, (1 - c) / 2],
    ['right-upwind', [[-1, 0]], 1, -(1 + c) / 2],
    ['central', [], 1, -c / 2],
    // Beam and Warming's scheme.
    [['c*(c-1)/2', 'c*(2-c)', '(1-c)*(2-c)/2', 0, 0], [[0, 2]], 2, (2 - 3 * c + c * c) / 6],
  ])('%s has its stable range and its modified equation', (scheme, stableCfl, order, coefficient) => {
    const report = stability(scheme, { cfl: c });
    expect(report).toMatchObject({ stableCfl, order, isStable: stableCfl[0]?.[1] >= c });
    expect(report.modifiedEquation[order - 1].derivative).toBe(order + 1);
    expectNear(report.modifiedEquation[order - 1].coefficient, coefficient, 1e-14);
  });

  test("Lax–Friedrichs has the notes' spectrum, and Lax–Wendroff its known damping and phase", () => {
    for (const { angle, spectrum } of stability('lax-friedrichs', { cfl: c }).modes)
      expectNear(
        Math.hypot(spectrum[0] - (Math.cos(angle) - 1), spectrum[1] + c * Math.sin(angle)),
        0,
        1e-15,
      );
    for (const { angle, dissipation, phaseError } of stability('lax-wendroff', {
      cfl: c,
      modes: 8,
    }).modes.slice(1)) {
      expectNear(dissipation, 1 - Math.sqrt(1 - 4 * c * c * (1 - c * c) * Math.sin(angle / 2) ** 4), 1e-14);
      expectNear(
        phaseError,
        Math.atan2(c * Math.sin(angle), 1 - c * c * (1 - Math.cos(angle))) / (c * angle) - 1,
        1e-14,
      );
    }
    expect(stability('upwind', { cfl: 1 }).order).toBe(Infinity);
  });

  test('bad schemes are refused', () => {
    expectError(() => stability('muscl'), 'invalid-input', /Unknown linear scheme/);
    expectError(() => stability(['c', '1 - c']), 'invalid-input', /odd/);
    expectError(() => stability(['2*c', '1 - 2*c', '0']), 'invalid-input', /move a wave by 1.6 cells/);
  });

  test('from the command', () => {
    const box = sandbox();
    const { stdout } = box.run(
      'stability --method lax-wendroff --stencil max(c,0),1-c,0 --cfl 0.5,1.5 --plot s.svg',
    );
    expect(stdout).toMatch(
      /lax-wendroff at c = 0.5: stable, order 2.*u_t \+ a u_x = -0.125 a Δx\^2 u_xxx.*c = 1.5: UNSTABLE/s,
    );
    expect(String(box.read('s.svg'))).toContain('amplification');
    expect(JSON.parse(box.run('stability --method central --json').stdout).stableCfl).toEqual([]);
  });
});

test('converge says that a coefficient hides the order of a grid', () => {
  const { warnings } = converge({ ...HUMP, coefficient: '2 + sin(x)' }, 0.1, {
    methods: ['muscl'],
    n: [20, 40],
  });
  expect(warnings).toMatchObject([{ code: 'judged-as-steps' }]);
});
