// With `generateCode`, the TypeScript backend compiles hot programs to JS. That must never change a bit of the answer.
import { execFileSync } from 'node:child_process';
import { Solution, solve } from 'shockfront';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HUMP, HUMP_SHOCK } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';
import { holds } from '../support/random';
import { EXACT, formulaOf } from './formulas';

const GENERATING = { backend: 'ts', generateCode: true };

/** Solves until the programs are hot, and holds each answer on the way against the interpreter's. */
function expectSameBits(problem, time, options) {
  const { stats, ...expected } = solve(problem, time, { ...options, backend: 'ts' }).toData();
  expect(stats.generatedCode).toBe(false);
  for (let round = 0; round < 50; round++) {
    const { stats, ...found } = solve(problem, time, { ...options, ...GENERATING }).toData();
    expect(JSON.stringify(found)).toBe(JSON.stringify(expected));
    if (stats.generatedCode) return;
  }
  expect.unreachable('No code was generated.');
}

afterEach(() => vi.unstubAllGlobals());

/** The arguments of each call of `Function` from now on. */
function watch() {
  const calls = [];
  const note = (target, args) => calls.push(args) && target(...args);
  vi.stubGlobal('Function', new Proxy(Function, { construct: note, apply: (f, _, args) => note(f, args) }));
  return calls;
}

describe('a formula', () => {
  const sampled = (initial, options) =>
    solve({ flux: 'advection', initial, domain: [0, 1] }, 0, { n: 100_003, ...options });

  function expectSameSamples(initial) {
    // The first solve makes the programs hot.
    const [, generated] = [0, 1].map(() => sampled(initial, GENERATING));
    expect(generated.distance(sampled(initial, { backend: 'ts' })), initial).toBe(0);
    return generated.stats.generatedCode;
  }

  test('of random operations gives the bits of the interpreter', () => {
    holds([formulaOf([...EXACT, 'sin(A)', '(1 + A^2)^sin(B)'])], (each) => void expectSameSamples(each), 15);
  });

  test('that is too long for an engine to optimise is interpreted', () => {
    const terms = Array.from({ length: 400 }, (_, k) => `${k + 2}*abs(x + ${k + 1})`);
    const count = (initial) =>
      solve({ flux: 'advection', initial, domain: [0, 1] }, 0, { n: 250_000, ...GENERATING });
    const texts = watch();
    count(terms.join(' + '));
    expect(texts.join()).not.toMatch(/v600/);
    count(terms.slice(0, 40).join(' + '));
    expect(texts.join()).toMatch(/v100/);
  });

  test('with every function gives them too', () => {
    const names = 'cos exp log log1p expm1 cbrt tan asin acos atan sinh cosh tanh asinh atanh erf'.split(' ');
    const terms = [...names.map((name) => `${name}(0.1 + x/2)`), 'acosh(2 + x)', 'atan2(x, 2 - x)'];
    expect(expectSameSamples(terms.join(' + '))).toBe(true);
  });
});

describe('a grid', () => {
  const SCHEMES = ['godunov', 'richtmyer', 'muscl', 'weno5'];
  const WAVE = { flux: 'u^3 - u', initial: '0.7*sin(2*pi*x)', domain: [0, 1] };
  const ROAD = { flux: 'u*(1 - u)', initial: '0.3 + 0.2*sin(9*x)', domain: [0, 1] };
  const PROBLEMS = {
    'a period': { ...WAVE, boundary: 'periodic' },
    'the line': WAVE,
    'boundaries and viscosity': { ...ROAD, viscosity: 1e-4, boundary: { left: '0.2 + t/4', right: 'wall' } },
    'a source and a rate': { ...ROAD, source: '(0.5 - u)*cos(x + t)', rate: '1 + t', boundary: 'periodic' },
    'storage and a source': { ...ROAD, storage: 'u + u^2', source: '-u', boundary: { left: 0.1 } },
    'two equal links': { ...ROAD, rate: '1 + t', interfaces: [{ x: 0.5, capacity: 0.1, inflow: 0.02 }] },
  };

  describe.each(Object.entries(PROBLEMS))('with %s', (_, problem) => {
    test.each(SCHEMES)('%s gives the bits of the interpreter', (method) => {
      const fluxed = method === 'godunov' && problem.flux === ROAD.flux ? { flux: 'u - u^3' } : {};
      expectSameBits({ ...problem, ...fluxed }, 0.2, { method, n: 404 });
    });
  });

  test('so do the other schemes, and a period shorter than the ghosts', () => {
    for (const method of ['upwind', 'upwind-nonconservative', 'lax-friedrichs', 'lax-wendroff', 'maccormack'])
      expectSameBits(WAVE, 0.2, { method, n: 400 });
    for (const n of [2, 3]) expectSameBits(PROBLEMS['a period'], 2000, { method: 'muscl', n });
  });
});

test.each(['s-sum', 's-sum-2'])("%s gives the interpreter's bits on Kim's Table 4.3", (method) => {
  const problem = { flux: '2/3*u^1.5 + u^2/2 + u^3/3', initial: '5*x^2*(x-1)^2', domain: [0, 1] };
  expectSameBits(problem, 0.5, { method, n: 30_000 });
});

describe('Function', () => {
  const named = (initial) => ({ ...HUMP, initial, parameters: { secret: 0.123456789 } });
  const HOT = { method: 's-sum-2', n: 400_000 };

  test('is not reached without the option, nor from WASM, nor from a saved solution', () => {
    const saved = solve(HUMP, 1.5, { ...HOT, ...GENERATING }).toData();
    const calls = watch();
    for (const options of [{ backend: 'ts' }, { backend: 'wasm', generateCode: true }]) {
      const { stats } = solve(named('secret*x*(1 - x)^5'), 1.5, { ...HOT, ...options });
      expect(stats.generatedCode).toBe(false);
    }
    const opened = Solution.fromData(saved);
    opened.sample(Float64Array.from({ length: 400_000 }, (_, k) => k / 400_000));
    expect(opened.stats.generatedCode).toBe(true);
    expect(calls).toEqual([]);
  });

  test("is given neither the user's names nor the user's numbers", () => {
    const calls = watch();
    solve(named('secret*x*(1 - x)^7*987654321e-9'), 1.5, { ...HOT, ...GENERATING });
    expect(calls.join()).toMatch(/for\(/);
    expect(calls.join()).not.toMatch(/secret|12345|98765/);
  });

  test('may be forbidden, and the programs are then interpreted, with a warning', () => {
    const script = `import { solve } from 'shockfront';
      const { stats, warnings, shocks } = solve(${JSON.stringify(HUMP)}, 1.5, ${JSON.stringify({ ...HOT, ...GENERATING })});
      console.log(JSON.stringify([stats.generatedCode, warnings.map(({ code }) => code), shocks[0].x]));`;
    const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '-e', script];
    const [generatedCode, codes, shock] = JSON.parse(String(execFileSync(process.execPath, flags)));
    expect([generatedCode, codes]).toEqual([false, ['code-generation-forbidden']]);
    expectNear(shock, HUMP_SHOCK.x, 1e-9);
  });
});

test('generateCode must be true or false', () => {
  expectError(() => solve(HUMP, 1, { generateCode: 'yes' }), 'invalid-input', /generateCode.*true or false/);
});
