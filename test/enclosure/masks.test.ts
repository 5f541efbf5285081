import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, thousandths } from '../support/random';
import { evaluator, parse } from './support';

const valueAt = (source, x) => evaluator(parse(source))(x);

test('a false comparison masks a product wherever it stands in it, and a true one changes nothing', () => {
  const masks = [
    '(x > 0)',
    '(0 < x < 9)',
    '(x > 0 && x < 9)',
    '(x > 9 || x > 0)',
    '(!(x <= 0))',
    'heaviside(x)',
  ];
  const combined = ['(1 - (x <= 0))', '((x > 0) - (x > 9))', '(x > 0 ? 1 : 0)'];
  const factors = fc.constantFrom(
    '*log(x)',
    '*sqrt(x)',
    '/x',
    '/sqrt(x)',
    '*2',
    '/3',
    '*x',
    '*-x^0.3',
    '*(x < 9)',
  );
  holds(
    [
      fc.constantFrom(...masks, ...combined),
      fc.array(factors, { maxLength: 12 }),
      fc.nat(12),
      thousandths(-2, 2),
    ],
    (mask, others, at, x) => {
      const source = `1${others.toSpliced(at, 0, `*${mask}`).join('')}`;
      for (const place of [x, 0]) {
        const wanted = place > 0 ? valueAt(`1${others.join('')}`, place) : 0;
        expect(valueAt(source, place) + 0, source).toBe(wanted + 0);
      }
    },
  );
});

test('a negated product stays masked', () => {
  expect(valueAt('-((x > 0)*sqrt(x))*log(x)', -1)).toBe(0);
  expect(valueAt('-((x > 0)*sqrt(x))*log(x)', 4)).toBe(-2 * Math.log(4));
});

test.each([
  '(x < 0)*sqrt(x)',
  '(x > 0) + sqrt(x)',
  '(x + 1)*sqrt(x)',
  'sqrt(x)/(x > 0)',
  '((x > 0) + 1)*log(x)',
])('%s is not masked at -1', (source) => {
  expect(valueAt(source, -1)).toBeNaN();
});
