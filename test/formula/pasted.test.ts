import { riemann, Solution, solve } from 'shockfront';
import { solveMany } from 'shockfront/parallel';
import { describe, expect, test } from 'vitest';
import { formulaOrJson, parseInterval, parseList, parseNumber } from '../../src/io/typed';
import { readLink, writeLink } from '../../src/playground/link';
import { readDraft } from '../../src/playground/model/read-draft';
import { draftOf } from '../../src/playground/model/write-draft';
import { expectNear } from '../support/expectations';
import { CORPUS } from './corpus';
import { asFunction, expectRefusal, parse } from './support';

const PLACES = [-2.3, -1.1, -0.6, 0, 0.1, 0.4, 0.7, 0.9, 1.3, 2.6];

function expectMeaning(formula, exact, parameters?) {
  const f = asFunction(formula, parameters);
  for (const x of PLACES) expectNear(f(x), exact(x), 1e-14 * Math.max(1, Math.abs(exact(x))));
}

describe.each(Object.entries(CORPUS))('from %s', (_, formulas) => {
  test.each(formulas)('%s', (formula, exact) => expectMeaning(formula, exact));
});

test('every pasted formula is solved, and its solution is saved', () => {
  const formulas = Object.values(CORPUS).flat();
  expect(formulas.length).toBeGreaterThan(150);
  for (const [initial, exact] of formulas) {
    const u = solve({ flux: '0', initial, domain: [0.4, 0.41] }, 0, { method: 's-sum-2', n: 1 });
    expectNear(Solution.fromData(JSON.parse(JSON.stringify(u.toData()))).valueAt(0.4), exact(0.4), 1e-13);
  }
});

describe('what has two readings', () => {
  const PARAMETERS = { a: 3, d: 5, f: 7, sinpi: 2 };

  test.each([
    ['0.5f*x', 1, '0.5', '0.5*f'],
    ['1/2x^2', 4, '(1/2)x^2', '1/(2x^2)'],
    ['1 + x/2 (1 - x)', 9, '(x/2)(1 - x)', 'x/(2 (1 - x))'],
    ['x/2π', 4, '(x/2)π', 'x/(2π)'],
    ['1/x(1-x)', 4, '(1/x)(1-x)', '1/(x(1-x))'],
    ['x%2a', 4, '(x%2)a', 'x%(2a)'],
    ['e^2x', 4, '(e^2)x', 'e^(2x)'],
    ['x^2(1-x)', 4, '(x^2)(1-x)', 'x^(2(1-x))'],
    ['2e-x', 1, '2*e-x', '2*e^(-x)'],
    ['2e−3', 1, '2*e−3', '2*e^(−3)'],
    ['2e-3x', 1, '2e-3*x', '2*e^(-3x)'],
    ['sin x^2', 6, '(sin x)^2', 'sin(x^2)'],
    ['sin x²', 6, '(sin x)²', 'sin(x²)'],
    ['sin 2x', 6, '(sin 2)x', 'sin(2x)'],
    ['cos x/2', 6, '(cos x)/2', 'cos(x/2)'],
    ['√2x', 3, '(√2)x', '√(2x)'],
    ['=-x^2', 4, '(-x)^2', '-(x^2)'],
    ['EXP(-x^2)', 7, '(-x)^2', '-(x^2)'],
    ['=2^x^2', 5, '(2^x)^2', '2^(x^2)'],
    ['x.^2.^3', 6, '(x.^2.)^3', 'x.^(2.^3)'],
    ['=LOG(x)', 2, 'ln(x)', 'log10(x)'],
    ['LOG(x)', 1, 'ln(x)', 'log10(x)'],
    ['1/2*x + 1d0', 2, '1.0*1/2', '0'],
    ['x**(1/3)*0.5d0', 6, '1.0*1/3', '0'],
    ['(1+2)/2*fabs(x)', 6, '1.0*(1+2)/2', '1'],
    ['3/2*SIN(X)', 2, '1.0*3/2', '1'],
  ])('%s is refused with both, each of which can be used', (formula, place, first, second) => {
    const message = `character ${place}: this can be read as "${first}" or as "${second}".`;
    expectRefusal(() => parse(formula, PARAMETERS), 'invalid-formula', message);
    const [one, other] = [first, second].map((reading) => asFunction(reading, PARAMETERS)(2.7));
    expect(Math.abs(one - other)).toBeGreaterThan(1e-3);
  });

  test.each([
    ['x>0 & x<1', '(x>0) & (x<1)', 'x>(0 & x)<1'],
    ['x<0|x>1', '(x<0) | (x>1)', 'x<(0|x)>1'],
    ['x<0 | x>1 | x==5', '(x<0) | (x>1)', 'x<(0 | x)>1'],
    ['(x>0) & x<1', '((x>0)) & (x<1)', '((x>0) & x)<1'],
    ['x>0 & (x<1)', '(x>0) & ((x<1))', 'x>(0 & (x<1))'],
    ['a(1-x)', 'a*(1-x)', 'a function named a'],
    ['sinpi(x)', 'sinpi*(x)', 'a function named sinpi'],
    ['x(1)', 'x*(1)', 'a function named x'],
    ['x[[1]]', 'x*[[1]]', 'a function named x'],
    ['1d-3*d', '0.001', '1*d-3'],
    ['|2|x|-1|', 'abs(a)*b*abs(c)', 'abs(a*abs(b)*c)'],
    ['(0<x<1).*x', 'a < b && b < c', '(a < b) < c'],
    ['=IF(0<x<1,1,0)', 'a < b && b < c', '(a < b) < c'],
    ['Math.sin(x) % 1', 'modulo(a, b)', 'a - b*trunc(a/b)'],
    ['mod(x, 1.0d0)', 'modulo(a, b)', 'a - b*trunc(a/b)'],
    ['=ATAN2(x,1)', 'arctan2(a, b)', 'arctan2(b, a)'],
  ])('%s is refused with both', (formula, first, second) => {
    expectRefusal(() => parse(formula, PARAMETERS), 'invalid-formula', `as "${first}" or as "${second}".`);
  });
});

test.each([
  ['x<0 and 2 or 3', /character 5: "and" takes conditions/],
  ['2*(x>0) & (x<1)', /"&" takes conditions/],
  ['not(x<0)*2', /"not" takes conditions/],
  ['1 000', /found "000"/],
  ['1e', /the formula ends/],
  ['1 if x<0', /ends where "else" should be/],
  ['Sin[x)', /character 6: expected "]", but found "\)"/],
  ['=MAX(0,5;x)', /found ";"/],
  ['x = 0 ? 1 : x', /found "="/],
  ['q = 0.3', /only the right-hand side/],
  ['sin^-1(x)', /sin is a function/],
  ['Log[2, x]', /Log takes 1 argument, not 2/],
  ['heaviside(x, 1, 2)', /takes 1 or 2 arguments, not 3/],
  ['sind(x)', /no function "sind"\.\n/],
  ['np.piecewise(x, [x < 0], [1, 0])', /no function "np.piecewise"\.\n/],
  ['sinc(x)', /no function "sinc"\.\n/],
  ['sqtr(x)', /Did you mean "sqrt"\?/],
  ['phi*x', /"phi" is unknown. The variable is x/],
  ['Fmax*x', /"Fmax" is unknown/],
  ['E*x', /"E" is unknown/],
  ['X*x', /"X" is unknown/],
  ['f(u) = u^2', /character 8: initial may depend on x alone/],
  ['@(x) 2πx² .* y', /character 14: "y" is unknown.*\n {2}@\(x\) 2πx² \.\* y\n {15}\^$/],
  ['x .lt. .gt. 1', /character 8: .* found "\.gt\."/],
])('%s is refused, at its place and with no false hint', (formula, message) => {
  expectRefusal(() => parse(formula), 'invalid-formula', message);
});

test('a parameter is suggested for a slip of the fingers, but not for a product', () => {
  expectRefusal(() => parse('vmax*x', { vMax: 1 }), 'invalid-formula', /Did you mean "vMax"\?/);
  expectRefusal(() => parse('sin(kx)', { k: 1 }), 'invalid-formula', /"kx" is unknown. The variable is x/);
});

test('control characters are escaped, and the caret keeps its place', () => {
  expectRefusal(
    () => parse('x\t+ \x1b[2J\x9b\u202e'),
    'invalid-formula',
    'found "\\u001b".\n  x + \\u001b[2J\\u009b\\u202e\n      ^',
  );
});

test.each(
  'where clip sinpi square Pi PI E X Sin if else and or not lambda fabs merge M_PI np d0 πx ρ'.split(' '),
)('a parameter named %s wins, and is no sign of another language', (name) => {
  const formula = `${name} > 0 ? 1/2*${name}*x + (0 < x < 1) - x^2 + x % ${name} : ${name}`;
  const exact = (x) => 2.5 * x + (x > 0 && x < 1 ? 1 : 0) - x * x + (x < 0 ? x + 5 : x);
  expectMeaning(formula, exact, { [name]: 5 });
  expectMeaning(`2 ${name} x`, (x) => 10 * x, { [name]: 5 });
});

describe("a flux's variable", () => {
  const speed = (flux, parameters?) => riemann(flux, 0.1, 0.6, { parameters }).waves[0].speeds[0];

  test.each([
    'rho*(1-rho)',
    'ρ(1 − ρ)',
    'S - S²',
    'c*(1-c)',
    'U*(1-U)',
    'u(1-u)',
    'f(u) = u - u^2',
    'q(rho) = rho (1 - rho)',
    '@(c) c.*(1-c)',
  ])('may be as in %s', (flux) => expectNear(speed(flux), 1 - 0.1 - 0.6, 1e-14));

  test('is the one free name', () => {
    expectNear(speed('c*rho*(1-rho)', { c: 2 }), 0.6, 1e-14);
    expectNear(speed('rho*c*(1-c)', { rho: 2 }), 0.6, 1e-14);
    expectRefusal(() => speed('c*rho*(1-rho)'), 'invalid-formula', /"c" is unknown. The variable is rho/);
    expectRefusal(() => speed('c*u'), 'invalid-formula', /"c" is unknown. The variable is u/);
    expectRefusal(() => speed('k^2'), 'invalid-formula', /"k" is unknown/);
    expectRefusal(() => speed('u = 0 ? 0 : u'), 'invalid-formula', /only the right-hand side/);
    expectRefusal(() => parse('rho'), 'invalid-formula', /"rho" is unknown/);
  });

  test('survives a link, and the way to a worker', async () => {
    const problem = { flux: 'ρ(1 − ρ)', initial: '0.1 if x ≤ 0 else 0.6', domain: [-1, 1] };
    const link = await writeLink({ draft: draftOf({ problem, options: {}, until: 2 }), time: '1' });
    const { scene } = readDraft((await readLink(link)).draft);
    expect(scene.problem).toEqual(problem);
    const [{ solutions }] = await solveMany([{ problem: scene.problem, time: [1] }], { workers: 1 });
    expectNear(solutions[0].shocks[0].x, 0.3, 1e-12);
  });

  test('survives saving', () => {
    const u = solve({ flux: 'S³/3', initial: { edges: [-1, 0, 1], values: [0, 1] } }, 1);
    expectNear(Solution.fromData(JSON.parse(JSON.stringify(u.toData()))).valueAt(0.25), 0.5, 1e-12);
  });
});

describe('typed after a flag or into a field', () => {
  test('a number may be pasted too', () => {
    expect(parseInterval('--domain', '[-π, 2pi]')).toEqual([-Math.PI, 2 * Math.PI]);
    expect(parseNumber('--time', '1.5d0')).toBe(1.5);
    expectRefusal(() => parseNumber('--time', '1/2pi'), 'invalid-formula', /"\(1\/2\)pi" or as "1\/\(2pi\)"/);
    for (const text of ['10s', '5min', '1e', '1 000', 'a=2', '0x10'])
      expectRefusal(() => parseNumber('--time', text), 'invalid-input', /a finite number/);
  });

  test('control characters are escaped', () => {
    expectRefusal(() => parseNumber('--time', '\x1b\x9b'), 'invalid-input', 'it is "\\u001b\\u009b".');
  });

  test('commas inside any bracket do not split a list', () => {
    expect(parseList('velocity', 'Max[x, y], e^{min(x, 1)}')).toEqual(['Max[x, y]', 'e^{min(x, 1)}']);
  });

  test('braces are JSON only with a key', () => {
    for (const text of ['{1 - x}^2', '{x < 0 ? 1 : 0}', '{x == 0}'])
      expect(formulaOrJson('--initial', text)).toBe(text);
    expect(formulaOrJson('--flux', ' { "name": "burgers" }')).toEqual({ name: 'burgers' });
    for (const text of ['{name: burgers}', "{'name': 'burgers'}", '{'])
      expect(() => formulaOrJson('--flux', text)).toThrow(/JSON/);
  });
});
