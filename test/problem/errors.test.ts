import { execFileSync } from 'node:child_process';
import { solve } from 'shockfront';
import { afterEach, expect, test } from 'vitest';
import { HUMP, HUMP_SHOCK } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';

afterEach(() => expectNear(solve(HUMP, 1.5, { n: 1000 }).shocks[0].x, HUMP_SHOCK.x, 1e-6));

test.each([-1, Number.NaN, Infinity, '1', undefined])('the time %j is refused', (time) => {
  expectError(
    () => solve(HUMP, time),
    'invalid-input',
    /^time must be a finite number that is 0 or greater, but it is /,
  );
});

test.each([
  [{ metod: 's-sum' }, 'invalid-input', /"metod" in options. Did you mean "method"\?/],
  [{ method: 'ssum' }, 'invalid-input', /Unknown method "ssum". Did you mean "s-sum"\?/],
  [{ backend: 'gpu' }, 'invalid-input', /Use one of: auto, wasm, ts/],
  [{ n: 0 }, 'invalid-input', /n must be a whole number, 1 or greater, but it is 0/],
  [{ n: 2.5 }, 'invalid-input', /but it is 2\.5/],
  [{ n: 1e10 }, 'limit-exceeded', /n is 10,000,000,000.*Use at most 100,000,000/],
  [{ n: 3e7, method: 'godunov' }, 'limit-exceeded', /"godunov", n is 30,000,000.*Use at most 20,000,000/],
  [
    { method: 's-sum', timeIndex: 1.2 },
    'invalid-input',
    /timeIndex is 1\.2.*\(4\.6\) needs less than (1|0\.99)/,
  ],
  [{ timeIndex: 0.5 }, 'invalid-input', /does not take it.*"s-sum"/],
  [{ onProgress: true }, 'invalid-input', /onProgress must be a function/],
])('the options %j are refused', (options, code, message) => {
  expectError(() => solve(HUMP, 1, options), code, message);
});

test.each([
  [{ intial: 'x' }, 'invalid-input', /Did you mean "initial"\?/],
  [{ domain: undefined }, 'invalid-input', /domain is missing/],
  [{ domain: [1, 0] }, 'invalid-input', /a < b, but it is \[1, 0\]/],
  [{ domain: [0, Infinity] }, 'not-finite', /domain\[1\]/],
  [{ domain: [1e15, 1e15 + 1] }, 'limit-exceeded', /move the origin/],
  [{ parameters: { k: 1 } }, 'invalid-input', /"k", which nothing uses/],
  [{ parameters: { pi: 3 } }, 'invalid-input', /"pi", which formulas already use/],
  [{ flux: 'greenshields', parameters: { freespeed: 2 } }, 'invalid-input', /Did you mean "freeSpeed"\?/],
  [{ flux: 'burger' }, 'invalid-formula', /Did you mean "burgers"\?/],
  [{ flux: 'u*x' }, 'invalid-formula', /flux depends on x.* give g as flux, a as coefficient/],
  [{ flux: 't*u^2' }, 'invalid-formula', /but it uses t/],
  [{ flux: 7 }, 'invalid-input', /flux must be a catalogue name/],
  [
    { flux: { name: 'greenshields', jamDensity: -1 } },
    'invalid-input',
    /flux\.jamDensity must be greater than 0/,
  ],
  [
    { flux: { name: 'greenshields', jamDensity: 0.2 } },
    'out-of-range',
    /reaches 0\.318.*only from 0 to 0\.2/,
  ],
  [{ flux: 'log(u)' }, 'not-finite', /flux is -Infinity at u = 0/],
  [{ flux: '1/(u - 0.1)' }, 'not-finite', /at u = 0\.1/],
  [{ flux: (u) => Math.sqrt(0.3 - u) }, 'not-finite', /flux is NaN at u = 0\.3/],
  [{ flux: () => '1' }, 'invalid-input', /must be a number, but it is "1"/],
  [
    { flux: { f: (u) => u * u, derivative: (u) => u } },
    'invalid-input',
    /flux\.derivative is .* but the slope of flux\.f/,
  ],
  [{ initial: 'sqrt(0.5 - x)' }, 'not-finite', /initial is NaN at x = 0\.50/],
  [{ initial: '1/(x^2 - 0.5)' }, 'not-finite', /at x = 0\.70710678/],
  [{ initial: 'tan(3*x)' }, 'not-finite', /unbounded at x = 0\.52359877/],
  [{ initial: (x) => 1 / (x * x - 0.5) }, 'not-finite', /at x = 0\.70710678/],
  [
    { initial: (x) => (x < 0.5 ? 1 : undefined) },
    'invalid-input',
    /initial\(0\.5\) must be a number, but it is undefined/,
  ],
  [{ initial: [1, 2] }, 'invalid-input', /initial must be a number, a formula/],
  [{ initial: { x: [0, 1], u: [0, Number.NaN] } }, 'not-finite', /initial\.u\[1\]/],
  [
    { initial: { x: [0, 1], u: [0, null] } },
    'invalid-input',
    /initial\.u\[1\] must be a number, but it is null/,
  ],
  [{ initial: { x: [0, 1, 0.5], u: [0, 1, 2] } }, 'invalid-input', /initial\.x\[2\] is 0\.5 after 1/],
  [{ initial: { x: [0, 1], u: [0] } }, 'invalid-input', /length of initial\.x must be 1/],
  [{ initial: { x: [5, 6], u: [0, 1] } }, 'invalid-input', /outside domain/],
  [{ initial: { edges: [0, 1], values: [0, 1] } }, 'invalid-input', /one more than/],
  [{ initial: { masses: [{ x: 0, weight: 1 }] } }, 'invalid-input', /"weight" in initial\.masses\[0\]/],
  [{ flux: 'advection', initial: { masses: [{ x: 0, mass: 1 }] } }, 'method-unsuitable', /flux is linear/],
])('the problem with %j is refused', (change, code, message) => {
  for (const method of ['s-sum', 's-sum-2'])
    expectError(() => solve({ ...HUMP, ...change }, 1, { method }), code, message);
});

test('a time that no double can serve, or at which the data is infinite, is refused', () => {
  expectError(() => solve({ ...HUMP, initial: '1e8*x' }, 1e300), 'limit-exceeded', /earlier time/);
  expectError(
    () => solve({ flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] } }, 0),
    'invalid-input',
    /time greater than 0/,
  );
});

test("a solution's queries check their arguments", () => {
  const u = solve({ ...HUMP, initial: 'x' }, 1, { n: 10 });
  expectError(() => u.valueAt(Number.NaN), 'not-finite', /^x must/);
  expectError(() => u.sample([0, '1']), 'invalid-input', /xs\[1\]/);
  expectError(() => u.sample([0, 1], new Float64Array(1)), 'invalid-input', /length 2/);
  expectError(() => u.cellAverages([0, 1, 1]), 'invalid-input', /edges must increase/);
  expectError(() => u.integral(0, Infinity), 'not-finite', /^b must/);
  expectError(() => u.distance({}), 'invalid-input', /other must be a Solution/);
  expectError(() => u.polyline(0), 'invalid-input', /tolerance must be greater than 0/);
});

test('without WebAssembly, "auto" warns and "wasm" throws', () => {
  const script = `
    delete globalThis.WebAssembly;
    const { solve } = await import('shockfront');
    const problem = ${JSON.stringify(HUMP)};
    const { stats, warnings, shocks } = solve(problem, 1.5);
    try { solve(problem, 1.5, { backend: 'wasm' }); } catch ({ code }) {
      console.log(stats.backend, warnings[0].code, shocks[0].x.toFixed(5), code);
    }`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect(output).toBe('ts backend-fallback 1.05833 backend-unavailable\n');
});
