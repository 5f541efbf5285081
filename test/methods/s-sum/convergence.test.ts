import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { BACKENDS, everyPair, LAWS } from '../../support/cases';
import { l1Error, laxHopf } from '../../support/oracle';

const SIGNED = {
  initial: '0.2 + sin(5*x) * (1 - x/2)',
  u0: (x) => 0.2 + Math.sin(5 * x) * (1 - x / 2),
  domain: [0, 1],
};
const POSITIVE = {
  initial: '3*x^2*(1 - x) + x^2/10',
  u0: (x) => 3 * x * x * (1 - x) + (x * x) / 10,
  domain: [0, 1],
};

test.each(everyPair(Object.keys(LAWS), BACKENDS))(
  'after shocks form, %s converges at both orders on %s',
  (name, backend) => {
    const law = LAWS[name];
    const { initial, u0, domain } = law.signed ? SIGNED : POSITIVE;
    const exact = laxHopf(law, { u0, domain }, 1.2);
    expect(exact.shocks.length).toBeGreaterThan(0);
    const order = (method) => {
      const [coarse, fine] = [200, 3200].map((n) =>
        l1Error(solve({ flux: law.flux, initial, domain }, 1.2, { method, n, backend }), exact),
      );
      return Math.log(coarse / fine) / Math.log(16);
    };
    expect(order('s-sum')).toBeCloseTo(1, 1);
    expect(order('s-sum-2')).toBeGreaterThan(1.8);
  },
);

test.each(['formula', 'function'])('a jump between nodes of a %s keeps the second order', (form) => {
  const edge = Math.SQRT1_2;
  const u0 = (x) => (x < edge ? Math.cos(x) : x / 4);
  const initial = form === 'formula' ? 'x < sqrt(1/2) ? cos(x) : x/4' : u0;
  const exact = laxHopf(LAWS.quartic, { u0, domain: [0, 1], breaks: [edge] }, 0.5);
  const [coarse, fine] = [100, 1600].map((n) =>
    l1Error(solve({ flux: 'u^4/4', initial, domain: [0, 1] }, 0.5, { n }), exact),
  );
  expect(Math.log(coarse / fine) / Math.log(16)).toBeGreaterThan(1.8);
});

test('samples are straight lines, and not arcs', () => {
  const x = Array.from({ length: 11 }, (_, k) => k / 10);
  const u = x.map((at) => Math.sin(Math.PI * at) ** 2);
  const u0 = (at) => {
    const k = Math.min(9, Math.floor(10 * at));
    return u[k] + (10 * at - k) * (u[k + 1] - u[k]);
  };
  const exact = laxHopf({ f: (v) => v ** 3 / 3, df: (v) => v * v }, { u0, domain: [0, 1], breaks: x }, 1);
  expect(l1Error(solve({ flux: 'u^3/3', initial: { x, u } }, 1, { n: 10_000 }), exact)).toBeLessThan(1e-7);
});
