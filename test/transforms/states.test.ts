// Nothing outside `states` may be evaluated.
import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/expectations';

const GRIDS = [
  'godunov',
  'muscl',
  'weno5',
  'lax-friedrichs',
  'lax-wendroff',
  'richtmyer',
  'maccormack',
  'upwind',
];
const BASE = { initial: 'x < 0.3 ? 1 : x < 0.6 ? 0 : sin(pi*x)', domain: [0, 1], states: [0, 1] };
const INLET = { boundary: { left: { flow: 'min(3, 40*t)' } } };
const CASES = [
  ...['spectral', 'lax-hopf'].map((method) => [{ method }, {}]),
  ...['s-sum', 's-sum-2', 'front-tracking', ...GRIDS].map((method) => [{ method, n: 64 }, {}]),
  ...['front-tracking', 'muscl'].map((method) => [{ method, n: 64 }, INLET]),
  [{ tolerance: 1e-3 }, { viscosity: 0.02 }],
  [{ method: 'muscl', n: 64 }, { viscosity: 0.02 }],
];

describe.each(['flux', 'storage'])('%s', (field) => {
  const cases = CASES.filter(([, more]) => field === 'flux' || !more.viscosity);
  const problemOf = (law, more) => ({ ...BASE, flux: 'u', [field]: law, ...more });

  test.each(cases)('a function is not called outside, with %j and %j', (options, more) => {
    const outside = [];
    const law = (u) => {
      if (!(u >= 0 && u <= 1)) outside.push(u);
      return u + u ** 3;
    };
    const run = prepare(problemOf(law, more), options);
    expect(run.at(0.1).mass(0, 1)).toBeGreaterThan(0);
    run.throughput(0.5, [0.1]);
    expect(outside).toEqual([]);
  });

  test.each(cases)('what a formula is outside does not matter, with %j and %j', (options, more) => {
    const [tame, wild] = ['u + u^3', 'u + u^3 + 1e3*(max(0, -u) + max(0, u - 1))^2'].map((law) =>
      solve(problemOf(law, more), 0.1, options),
    );
    expect(wild.distance(tame)).toBeLessThan(1e-9);
  });

  test('data outside is refused', () => {
    expectError(() => solve(problemOf('u + u^3', { initial: '2*x' }), 1), 'out-of-range', /initial reaches/);
  });
});
