import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShockfrontError } from '../../src/core/errors';
import { holds } from '../support/random';
import { CORPUS } from './corpus';
import { asFunction, expectRefusal, parse } from './support';

// The grammar of the first release, as trees. Each is its text, its level of precedence and its value.
const X = 0.7;
const PARAMETERS = { k: 3, d0: 0.25, E: 5, or: 2, lambda: 1.5, M_PI: 4, fabs: 6, πr: 7, é1d0: 8 };
const ATOMS = [
  ...['1', '2', '0', '3.', '.5', '2e-1', '1.E+1'].map((text) => [text, Number(text)]),
  ...Object.entries({ x: X, pi: Math.PI, π: Math.PI, e: Math.E, ...PARAMETERS }),
];
/** Each operator's level, the least levels of its operands, and its meaning. */
const INFIX = [
  ['||', 1, 1, 2, (a, b) => +(a !== 0 || b !== 0)],
  ['&&', 2, 2, 3, (a, b) => +(a !== 0 && b !== 0)],
  ['<', 3, 4, 4, (a, b) => +(a < b)],
  ['≥', 3, 4, 4, (a, b) => +(a >= b)],
  ['!=', 3, 4, 4, (a, b) => +(a !== b)],
  ['+', 4, 4, 5, (a, b) => a + b],
  ['-', 4, 4, 5, (a, b) => a - b],
  ['*', 5, 5, 6, (a, b) => a * b],
  ['/', 5, 5, 6, (a, b) => a / b],
  ['%', 5, 5, 6, (a, b) => a - b * Math.floor(a / b)],
  ['^', 7, 8, 6, (a, b) => (a === Math.E ? Math.exp(b) : a ** b)],
  ['**', 7, 8, 6, (a, b) => (a === Math.E ? Math.exp(b) : a ** b)],
];
const within = ([text, level], least) => (level < least ? `(${text})` : text);
// A NaN anywhere spoils the whole, since what a mask does with one is tested elsewhere.
const node = (text, level, value, ...parts) => [
  text,
  level,
  parts.every((part) => Number.isFinite(part[2])) ? value : Number.NaN,
];
const { tree } = fc.letrec((tie) => {
  const [part, gap] = [tie('tree'), fc.constantFrom('', ' ')];
  return {
    tree: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.constantFrom(...ATOMS).map(([text, value]) => [text, 8, value]),
      {
        weight: 6,
        arbitrary: fc
          .tuple(fc.constantFrom(...INFIX), part, part, gap)
          .map(([[sign, level, left, right, f], a, b, space]) =>
            node([within(a, left), sign, within(b, right)].join(space), level, f(a[2], b[2]), a, b),
          ),
      },
      part.map((a) => node(`-${within(a, 6)}`, 6, -a[2], a)),
      part.map((a) => node(`!${within(a, 6)}`, 6, +(a[2] === 0), a)),
      fc
        .tuple(fc.constantFrom('sin', 'log', 'abs'), part, gap)
        .map(([name, a, space]) => node(`${name}${space}(${a[0]})`, 8, Math[name](a[2]), a)),
      fc
        .tuple(part, part, part)
        .map(([a, b, c]) => node(`${within(a, 1)}?${b[0]}:${c[0]}`, 0, a[2] ? b[2] : c[2], a, b, c)),
      fc.tuple(part, part, part).map(([a, b, c]) => {
        const text = [a, b, c].map((side) => within(side, 4)).join('<');
        return node(text, 3, +(a[2] < b[2] && b[2] < c[2]), a, b, c);
      }),
    ),
  };
});

test("every formula in the first release's grammar keeps its meaning", () => {
  holds(
    [tree],
    ([text, , value]) => {
      const found = asFunction(text, PARAMETERS)(X);
      if (Number.isFinite(value)) expect(found + 0, text).toBe(value + 0);
    },
    3000,
  );
});

test('a damaged formula gives an expression, or an error that is safe to print and points into it', () => {
  const texts = Object.values(CORPUS).flatMap((formulas) => formulas.map(([text]) => text));
  const words = [
    ...'012.,;:=@_ \n\0\x1b\x9b\u202e\ud800+-*/^%()[]{}<>?!~&|eEdfxXkπ²⁻√ρ𝑥',
    ...['', ' if ', ' else ', ' not ', '.and.', 'np.', 'sin', 'LOG(', 'lambda ', '=>', '__proto__', '1e999'],
  ];
  const edits = fc.array(fc.tuple(fc.nat(60), fc.nat(3), fc.constantFrom(...words)), { maxLength: 4 });
  holds(
    [fc.constantFrom(...texts), edits],
    (text, steps) => {
      const source = steps.reduce((now, [place, length, word]) => {
        const at = place % (now.length + 1);
        return now.slice(0, at) + word + now.slice(at + length);
      }, text);
      try {
        asFunction(source, { k: 2 })(X);
      } catch (error) {
        expect(error, source).toBeInstanceOf(ShockfrontError);
        expect(error.message, source).toMatch(/^\P{C}+\n\P{C}+\n +\^$/u);
        expect(error.message, source).not.toMatch(/undefined/);
        expect(Number(/character (\d+)/.exec(error.message)[1])).toBeLessThanOrEqual(source.length + 1);
      }
    },
    5000,
  );
});

// At this length a quadratic step would run past the time limit of a test.
test.each([
  ['2x + ', 'x', 2 * 19_999 + 1],
  ['x|x|*', 'x', 1],
  ['(x>0)&', '(x>0)', 1],
  ['x.^2.*', 'x', 1],
  ['πx/π*', 'x', 1],
  [' ', 'x', 1],
])('%j may fill the longest formula', (part, last, value) => {
  const source = part.repeat(Math.floor((100_000 - last.length) / part.length)) + last;
  expect(asFunction(source)(1)).toBeCloseTo(value, 9);
});

test.each(['y', '1', '.', 'np.', 'y ', 'y,', '|x', '²', 'f('])(
  'a long run of %j is refused in few words',
  (part) => {
    expect(() => parse(`${part.repeat(90_000 / part.length)}=`)).toThrow(/^[\s\S]{1,400}$/);
  },
);

test.each(['[', '{', '| ', 'not ', '~', 'sin ', '√', 'Sin[', '2(', 'x.^', 'x if ', '1 if x else '])(
  'deep nesting of %j is refused',
  (part) => expectRefusal(() => parse(`${part.repeat(5000)}x`), 'limit-exceeded', /nested more than 200/),
);

test('the parser is written in ASCII, so that a page with no charset reads it rightly', () => {
  for (const file of ['tokens', 'dialect', 'scope', 'functions', 'operators', 'parse'])
    expect(readFileSync(`src/formula/${file}.ts`, 'utf8'), file).not.toMatch(/\P{ASCII}/u);
  // The rest of the solver has other characters in its messages, but one in a name would be a syntax error.
  const solver = readdirSync('dist').find((name) => /^solver-.*\.js$/.test(name));
  expect(readFileSync(`dist/${solver}`, 'utf8')).not.toMatch(/(?!\p{ASCII})\p{L}/u);
});
