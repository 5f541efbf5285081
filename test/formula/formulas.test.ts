import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/cases';
import { expectError, expectNear } from '../support/expectations';

/** With a flux of 0 and time 0, the nodes hold the formula's own values. */
const still = (initial, domain, options = { n: 1 }) =>
  solve({ flux: '0', initial, domain }, 0, { method: 's-sum-2', ...options });

test.each([
  ['-x^2', -9],
  ['2^3^2', 512],
  ['2**-x', 0.125],
  ['-2^2 + +x', -1],
  ['x - 1 - 1', 1],
  ['12 / x / 2', 2],
  ['1 + 2*x^2', 19],
  ['(1 + 2)*x', 9],
  ['-x % 2', 1],
  ['0 < x < 1', 0],
  ['(0 < x) < 2', 1],
  ['1 < x <= 3 < 4', 1],
  ['x == 3 && x != 4', 1],
  ['0 && 1 || 2', 1],
  ['!x + !0', 1],
  ['x > 5 ? 1 : x > 2 ? 2 : 3', 2],
  ['1.5e1 + .5 + 2.', 17.5],
  ['cos(pi) * log(e)', -1],
  ['min(x, 5, 2) + max(x, 1)', 5],
  ['floor(x/2) + ceil(x/2) + round(x/2) + trunc(-x/2)', 4],
  ['sign(-x) + heaviside(x) + clamp(x, 0, 2)', 2],
  ['hypot(x, 4) + pow(x, 2) + mod(x, 2)', 15],
  ['2·π − x', 2 * Math.PI - 3],
  ['erf(x/6)', 0.5204998778130465],
  ['erfc(x/3)', 0.15729920705028513],
])('%s is %f at x = 3', (formula, value) => {
  expectNear(still(formula, [3, 3.0001]).valueAt(0), value, 4e-16 * Math.max(1, Math.abs(value)));
});

describe.each(BACKENDS)('the block interpreter on %s', (backend) => {
  test.each([
    ['sin(x)', Math.sin, [-40, 40]],
    ['cos(x)', Math.cos, [-7e5, 3e6]],
    ['exp(x)', Math.exp, [-3, 0]],
    ['exp(x)', Math.exp, [690, 701]],
    ['x^2.5 - x^-3 + sqrt(x)', (x) => x ** 2.5 - x ** -3 + Math.sqrt(x), [2, 3]],
    ['log(x) + sech(x)', (x) => Math.log(x) + 1 / Math.cosh(x), [1, 5]],
  ])('evaluates %s to round-off, whatever is left over after whole blocks', (formula, exact, domain) => {
    for (const n of [1, 2, 6, 255, 256, 1030]) {
      const u = still(formula, domain, { n, backend });
      expect(u.mesh).toHaveLength(n + 1);
      for (const x of u.mesh) expectNear(u.valueAt(x), exact(x), 5e-16 * Math.max(1, Math.abs(exact(x))));
    }
  });
});

test('a sum of thousands of terms is no deeper than one', () => {
  const terms = Array.from({ length: 5000 }, (_, k) => `x/${k + 1}`);
  expectNear(still(terms.join('+'), [1, 2]).valueAt(1), 9.094508852984436, 1e-12);
});

test.each([
  ['sin(pi*x', /character 9: the formula ends where "\)" should be/],
  ['x 2', /character 3: expected an operator.*\n {2}x 2\n {4}\^$/],
  ['x + * 2', /character 5: expected a number, a name or "\(", but found "\*"/],
  ['sine(x)', /no function "sine". Did you mean "sin"\?/],
  ['y + 1', /"y" is unknown. The variable is x/],
  ['u + 1', /initial may depend on x alone, but it uses u/],
  ['max(x)', /max takes 2 or more arguments, not 1/],
  ['x; 1', /found ";"/],
  ['', /the formula ends/],
  ['constructor(x)', /no function "constructor"/],
  ['__proto__', /"__proto__" is unknown/],
])('%j is refused, with the place', (formula, message) => {
  expectError(() => still(formula, [0, 1]), 'invalid-formula', message);
});

test('a formula that is too long or too deep is refused', () => {
  expectError(
    () => still(`${'('.repeat(999)}x${')'.repeat(999)}`, [0, 1]),
    'limit-exceeded',
    /nested more than 200/,
  );
  expectError(() => still(`${'-'.repeat(9999)}x`, [0, 1]), 'limit-exceeded', /nested more than 200/);
  expectError(() => still(`x${'+1'.repeat(50_000)}`, [0, 1]), 'limit-exceeded', /100,001 characters/);
});
