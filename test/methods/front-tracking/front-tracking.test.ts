import { prepare, Solution, solve } from 'shockfront';
import { afterAll, describe, expect, test } from 'vitest';
import { BACKENDS } from '../../support/cases';
import { expectError, expectNear } from '../../support/expectations';
import { trackFronts } from '../../support/front-oracle';
import { NONCONVEX } from '../../support/nonconvex';

const method = 'front-tracking';
const problemOf = ({ flux, initial, domain }) => ({ flux, initial, domain });
const THIN_FILM = problemOf(NONCONVEX['the thin film']);
const HUMP = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1] };
const jump = (flux, left, right) => ({ flux, initial: { edges: [-1, 0, 1], values: [left, right] } });
const stored = (samples) => solve({ flux: 'u', initial: samples }, 0, { tolerance: 1e-10 });

describe('against plain front tracking', () => {
  const ratios = [];
  afterAll(() => {
    const sorted = ratios.toSorted((a, b) => a - b);
    if (process.env.REPORT)
      console.log('estimate ÷ error:', sorted[0], sorted[sorted.length >> 1], sorted.at(-1));
  });

  test.each(Object.entries(NONCONVEX))('%s: the estimate holds, and the order is 2', (_, given) => {
    const [problem, { time }] = [problemOf(given), given];
    // The oracle's own error is below 3e-7.
    const truth = stored(trackFronts(given, time, given.oracleLevels ?? 12_000));
    for (const tolerance of [1e-3, 1e-4, 1e-5, 1e-6]) {
      const solution = solve(problem, time, { tolerance });
      ratios.push(solution.errorEstimate / solution.distance(truth));
      expect(solution.stats.method).toBe(method);
      expect(solution.distance(truth)).toBeLessThanOrEqual(solution.errorEstimate);
      expect(solution.errorEstimate).toBeLessThanOrEqual(tolerance);
    }
    const [coarse, fine] = (given.orderLevels ?? [32, 1024]).map((n) => ({
      n,
      error: solve(problem, time, { n }).distance(truth),
    }));
    expect(Math.log(coarse.error / fine.error) / Math.log(fine.n / coarse.n)).toBeGreaterThanOrEqual(1.7);
  });

  test('a period', () => {
    const given = {
      f: (u) => u ** 3,
      u0: (x) => 0.25 + Math.sin(2 * Math.PI * x),
      domain: [-2, 1.5],
      marks: [-0.75, 0.25, 1.25],
    };
    const solution = solve(
      { flux: 'cubic', initial: '0.25 + sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' },
      0.4,
      { tolerance: 1e-5 },
    );
    expect(solution.distance(stored(trackFronts(given, 0.4, 4000)), [0, 1])).toBeLessThanOrEqual(
      solution.errorEstimate,
    );
  });
});

describe.each(BACKENDS)('known answers on %s', (backend) => {
  test("Kim's thin film", () => {
    const solution = solve(THIN_FILM, 6, { tolerance: 1e-7, backend });
    const places = [1.872653, 2.300435, 2.372653, 2.800435, 2.872653, 3.300435, 3.372653, 3.437722];
    expect(solution.shocks).toHaveLength(places.length);
    for (const [k, { x }] of solution.shocks.entries()) expectNear(x, places[k], 1e-6);
    expectNear(solution.valueAt(1), 0.094965, 1e-6);
    expectNear(solution.valueAt(2), 0.477286, 1e-6);
  });

  test.each([
    ['u^3', 1, -1, -0.5, 0.75],
    ['u^3', 4, -2, -2, 12],
  ])('%s from %d to %d', (flux, left, right, reached, speed) => {
    const solution = solve(jump(flux, left, right), 2, { backend });
    expect(solution.shocks).toHaveLength(1);
    const [shock] = solution.shocks;
    [shock.x / 2 - speed, shock.speed - speed, shock.left - left, shock.right - reached].forEach(
      (miss) => void expectNear(miss, 0, 1e-9),
    );
    if (reached !== right) expectNear(solution.valueAt(4), -Math.sqrt(2 / 3), 1e-6);
  });

  test('Buckley–Leverett', () => {
    const { shocks } = solve(jump('u^2/(u^2 + (1-u)^2/2)', 1, 0), 1, { backend });
    expect(shocks).toHaveLength(1);
    expectNear(shocks[0].left, 1 / Math.sqrt(3), 1e-9);
    expectNear(shocks[0].x, (1 + Math.sqrt(3)) / 2, 1e-9);
  });

  test('a jam under a triangular flux is exact', () => {
    const flux = { name: 'triangular', freeSpeed: 2, waveSpeed: 1, jamDensity: 3 };
    const solution = solve({ flux, initial: { edges: [-9, -4, 0, 1], values: [0, 3, 0] } }, 1, { backend });
    expect(solution.shocks).toEqual([
      { kind: 'shock', x: -4, left: 0, right: 3, speed: 0 },
      { kind: 'contact', x: -1, left: 3, right: 1, speed: -1 },
      { kind: 'contact', x: 2, left: 1, right: 0, speed: 2 },
    ]);
    expect(solution.errorEstimate).toBeLessThan(1e-12);
  });
});

describe('agrees with lax-hopf on a convex problem', () => {
  test.each([
    ['the hump', HUMP, 1.5],
    ['the hump, late', HUMP, 1e4],
    ['u^1.5', { flux: '2/3*u^1.5', initial: '5*x^2*(x-1)^2', domain: [0, 1] }, 1],
    ['traffic', { flux: 'greenshields', initial: { x: [0, 1, 1, 2, 3], u: [0.2, 1, 0, 0.7, 0.4] } }, 2],
    [
      'a period',
      { flux: 'burgers', initial: '1/2 + sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' },
      0.5,
    ],
    [
      'a period, late',
      { flux: 'exp(u)', initial: 'sin(x)', domain: [0, 2 * Math.PI], boundary: 'periodic' },
      1000,
    ],
    ['a large background', { flux: 'burgers', initial: '1000 + sin(pi*x)', domain: [0, 1] }, 1],
    ['a coefficient', { ...HUMP, coefficient: '-(2 + sin(3*x))' }, 1],
    ['a linear flux', { flux: 'advection', initial: 'x < 0.5 ? x^2 : 0', domain: [0, 1] }, 3],
    ['an earlier solution', { flux: 'u^4', initial: solve({ ...HUMP, flux: 'u^3' }, 2) }, 5],
  ])('%s', (_, problem, time) => {
    for (const tolerance of [1e-4, undefined]) {
      const [tracked, exact] = [
        solve(problem, time, { method, tolerance }),
        solve(problem, time, { method: 'lax-hopf', tolerance: 1e-8 }),
      ];
      expect(tracked.distance(exact)).toBeLessThanOrEqual(tracked.errorEstimate + exact.errorEstimate);
      expect(tracked.warnings).toEqual([]);
      expect(tracked.shocks).toHaveLength(exact.shocks.length);
      for (const [k, { kind, x, speed }] of tracked.shocks.entries()) {
        expect(kind).toBe(exact.shocks[k].kind);
        expectNear(x, exact.shocks[k].x, 0.02);
        expectNear(speed, exact.shocks[k].speed, 1e-3);
      }
    }
  });

  test.each([
    ['the hump', HUMP],
    ['a period', { flux: 'burgers', initial: '1.5 + sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' }],
    ['a coefficient', { ...HUMP, initial: '1 + sin(pi*x)', coefficient: '2 + sin(3*x)' }],
  ])('in its history: %s', (_, problem) => {
    const [tracked, exact] = [prepare(problem, { method }), prepare(problem, { tolerance: 1e-9 })];
    const times = [2, 0.3, 0, 1.1];
    const compare = (query, tolerance) => {
      const [ours, theirs] = [query(tracked), query(exact)];
      expect(ours).toHaveLength(theirs.length);
      for (let k = 0; k < ours.length; k++) expectNear(ours[k], theirs[k], tolerance);
    };
    compare((evolution) => [evolution.breakingTime], 1e-7);
    compare((evolution) => evolution.valuesOverTime(0.7, times), 1e-5);
    compare((evolution) => evolution.throughput(0.7, times), 1e-6);
    compare((evolution) => evolution.trajectory(0.4, times, { start: 0.3 }), 1e-5);
    compare((evolution) => evolution.shockPaths(2).flatMap(({ t, x }) => [t.at(-1), x.at(-1)]), 1e-5);
    compare((evolution) => evolution.characteristics(2, 20).map(({ t }) => t.at(-1)), 1e-3);
  });
});

describe('auto', () => {
  test.each([
    ['an inflection', 'cubic'],
    ['a kink', 'abs(u)'],
    ['a straight stretch', 'max(u, 0)^2'],
    ['a table', { u: [-1, 0, 1], f: [1, 0, 2] }],
    ['a kink in a function', (u) => Math.max(u, u * u)],
    ['an infinite slope', 'sqrt(u + 1)'],
  ])('takes front tracking for %s', (_, flux) => {
    const problem = { flux, initial: 'sin(2*pi*x)', domain: [0, 1] };
    for (const options of [{}, { n: 300 }]) {
      const solution = solve(problem, 0.3, options);
      expect(solution.stats.method).toBe(method);
      expectNear(solution.integral(...solution.window), 0, solution.errorEstimate);
    }
  });

  test('gives the same solution whatever was asked before, and it can be saved', () => {
    const evolution = prepare(THIN_FILM, { tolerance: 1e-4 });
    evolution.at(9);
    const solution = Solution.fromData(JSON.parse(JSON.stringify(evolution.at(2).toData())));
    expect(solution.distance(solve(THIN_FILM, 2, { tolerance: 1e-4 }))).toBe(0);
  });
});

describe('history without convexity', () => {
  test('the shocks of a cubic flux', () => {
    expect(prepare(jump('cubic', 1, -1)).breakingTime).toBe(0);
    expect(prepare(jump('cubic', 0, 1)).breakingTime).toBe(Infinity);
    // The speed 3 sin²x falls fastest, at the rate 3, where x = 3π/4.
    expectNear(
      prepare({ flux: 'cubic', initial: 'sin(x)', domain: [0, 2 * Math.PI] }).breakingTime,
      1 / 3,
      1e-9,
    );
    const [path, ...others] = prepare(jump('cubic', 1, -1)).shockPaths(2);
    expect(others).toEqual([]);
    [path.t[0], path.x[0], path.t.at(-1) - 2, path.x.at(-1) - 1.5].forEach(
      (miss) => void expectNear(miss, 0, 1e-12),
    );
  });

  test('a characteristic ends on the shock that swallows it', () => {
    // From x = −0.5 at the speed 3 to a shock at the speed ¾. The one on the right outruns the fan.
    const [caught, free] = prepare(jump('cubic', 1, -1)).characteristics(2, 2);
    expectNear(caught.t.at(-1), 0.5 / 2.25, 1e-12);
    expect([...free.t, ...free.x]).toEqual([0, 2, 0.5, 6.5]);
  });
});

describe('limits', () => {
  test('too much work is refused, with a tolerance that fits', () => {
    let message = '';
    try {
      solve(THIN_FILM, 6, { tolerance: 3e-12 });
    } catch (error) {
      expect(error.code).toBe('limit-exceeded');
      message = error.message;
    }
    expect(Number(/one of (\S+) would fit/.exec(message)?.[1])).toBeGreaterThan(3e-12);
    expectError(() => solve(THIN_FILM, 6, { tolerance: 1e-16 }), 'tolerance-unreachable', /double precision/);
    expectError(() => solve(THIN_FILM, 6, { n: 1e7 }), 'limit-exceeded', /smaller n/);
  });

  test('many samples are thinned, within the estimate', () => {
    const x = Float64Array.from({ length: 200_001 }, (_, k) => k / 200_000);
    const sampled = solve({ flux: 'cubic', initial: { x, u: x.map((place) => Math.sin(7 * place)) } }, 1);
    const truth = solve({ flux: 'cubic', initial: 'sin(7*x)', domain: [0, 1] }, 1, { tolerance: 1e-7 });
    expect(sampled.warnings).toEqual([]);
    expect(sampled.distance(truth)).toBeLessThanOrEqual(sampled.errorEstimate);
  });

  test('a flux that jumps, and data outside a model, are errors', () => {
    const data = { initial: 'x', domain: [0, 1] };
    for (const flux of ['u < 0.5 ? u : 2*u', 'floor(2.2*u)', (u) => (u < 0.5 ? u : 2 * u)])
      expectError(() => solve({ ...data, flux }, 1), 'invalid-input', /flux jumps at u = 0\.[45]/);
    expectError(
      () => solve({ ...data, flux: { u: [0, 0.2, 0.5], f: [0, 1, 0] } }, 1),
      'out-of-range',
      /initial reaches 1/,
    );
    expectError(
      () => solve({ flux: 'cubic', initial: { masses: [{ x: 0, mass: 1 }] } }, 1, { method }),
      'method-unsuitable',
      /narrow steps/,
    );
  });

  test('progress only rises, and throwing from it cancels', () => {
    const seen = [];
    solve(THIN_FILM, 6, { onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
    const onProgress = (fraction) => {
      if (fraction > 0.6) throw new Error('enough');
    };
    expect(() => solve(THIN_FILM, 6, { onProgress })).toThrow('enough');
  });
});
