// A program that has run on enough elements is compiled. That must never change a bit of the answer.
import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { HUMP, HUMP_SHOCK } from '../support/cases';
import { expectNear } from '../support/expectations';
import { holds } from '../support/random';
import { EXACT, formulaOf } from './formulas';

const sampled = (initial, backend) =>
  solve({ flux: 'advection', initial, domain: [0, 1] }, 0, { n: 200_003, backend });

test('compiled programs give the bits of the TypeScript backend', () => {
  holds(
    [formulaOf(EXACT)],
    (initial) => {
      expect(sampled(initial, 'wasm').distance(sampled(initial, 'ts'))).toBe(0);
    },
    80,
  );
});

test('and its values where slow operations split them into several loops', () => {
  const forms = [
    ...EXACT.slice(0, 7),
    'sin(A)',
    'cos(A)',
    'exp(-abs(A))',
    'tanh(A)',
    'atan2(A, 1 + B^2)',
    '(1 + A^2)^sin(B)',
  ];
  holds(
    [formulaOf(forms)],
    (initial) => {
      const [wasm, ts] = ['wasm', 'ts'].map((backend) => sampled(initial, backend));
      expect(wasm.distance(ts)).toBeLessThan(1e-12 * (1 + Math.max(...ts.polyline().u.map(Math.abs))));
    },
    40,
  );
});

test('a solve is the same before its programs are compiled, after, and once they have been forgotten', () => {
  const run = () => solve({ ...HUMP, flux: 'u^2/2 + 0*u^3' }, 1.5, { method: 's-sum', n: 30_000 });
  const first = run();
  for (let k = 0; k < 10; k++) expect(run().distance(first)).toBe(0);
  for (let k = 1; k <= 300; k++) solve({ ...HUMP, initial: `x${' + x*x'.repeat(k)}` }, 0, { n: 4096 });
  for (let k = 0; k < 10; k++) expect(run().distance(first)).toBe(0);
  expectNear(first.shocks[0].x, HUMP_SHOCK.x, 1e-6);
});

test('a grid keeps its compiled programs, though they are the ones that fill the table', () => {
  // Each flux is a new shape, and each run is long enough to be compiled as it is laid out.
  const wave = { initial: 'sin(2*pi*x)/2', domain: [0, 1], boundary: 'periodic' };
  for (let k = 0; k < 300; k++) {
    const terms = [...k.toString(2)].reduce((inner, bit) => `(${inner} ${'+*'[bit]} u)`, 'u');
    const [wasm, ts] = ['wasm', 'ts'].map((backend) =>
      solve({ ...wave, flux: `u + ${terms}/100` }, 0.5, { method: 'lax-friedrichs', n: 700, backend }),
    );
    expect(wasm.distance(ts)).toBeLessThan(1e-13);
  }
});
