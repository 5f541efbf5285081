// A method's answer is broken on purpose, and the check must refuse it. This reaches inside, so it imports the source.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { solve } from '../../src/index';
import { METHODS } from '../../src/methods/registry';
import { Profile } from '../../src/solution/profile';

afterEach(() => vi.restoreAllMocks());

function tamper(method, change) {
  const { discretize } = METHODS[method];
  vi.spyOn(METHODS[method], 'discretize').mockImplementation((...args) => {
    const plan = discretize(...args);
    return { ...plan, evolve: (time, job) => change(plan.evolve(time, job)) };
  });
}

function expectRefusal(problem, method, finding) {
  expect(() => solve(problem, 1, { method })).toThrow(
    expect.objectContaining({ code: 'check-failed', message: expect.stringMatching(finding) }),
  );
  expect(() => solve(problem, 1, { method })).toThrow(/a fault in shockfront/);
}

const BOX = { flux: 'burgers', initial: { edges: [-1, 0, 1, 4], values: [0, 1, 0] } };
const CASES = [
  ['lax-hopf', 'on the line', BOX],
  ['lax-hopf', 'between two outer states', { flux: 'exp(u)', initial: '1 - tanh(x)', domain: [-5, 5] }],
  [
    'lax-hopf',
    'in a period',
    { flux: 'burgers', initial: '1 + sin(x)', domain: [0, 2 * Math.PI], boundary: 'periodic' },
  ],
  ['lax-hopf', 'from point masses', { flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] } }],
  ['lax-hopf', 'under a coefficient', { ...BOX, coefficient: '2 + sin(x)' }],
  ['front-tracking', 'without convexity', { ...BOX, flux: 'buckley-leverett' }],
  [
    'front-tracking',
    'between ends',
    { flux: 'burgers', initial: 0, domain: [0, 2], boundary: { left: '1 + t' } },
  ],
  ['cole-hopf', 'with viscosity', { ...BOX, viscosity: 0.1 }],
  ['spectral-element', 'with viscosity', { ...BOX, flux: 'cubic', viscosity: 0.1 }],
  [
    'spectral-element',
    'with a storage and a source',
    { ...BOX, storage: 'u + u^3', source: '-u', viscosity: 0.1 },
  ],
];

describe.each(CASES)('%s %s', (method, _, problem) => {
  test('passes as it is', () => {
    tamper(method, (outcome) => outcome);
    expect(solve(problem, 1, { method }).errorEstimate).toBeLessThan(1e-4);
  });

  test('is refused once it has lost a thousandth of its height', () => {
    tamper(method, (outcome) => {
      const { x, left, right, flux } = outcome.profile;
      const lowered = (values, outer) => values.map((u, k) => (k === outer ? u : 0.999 * u));
      return { ...outcome, profile: new Profile(x, lowered(left, 0), lowered(right, x.length - 1), flux) };
    });
    expectRefusal(problem, method, /its mass is/);
  });
});

describe.each(['lax-hopf', 'front-tracking'])('%s is refused', (method) => {
  const withShock = (change) => (outcome) => ({ ...outcome, shocks: outcome.shocks.map(change) });

  test('with a shock at the wrong speed', () => {
    tamper(
      method,
      withShock((shock) => ({ ...shock, speed: 1.0001 * shock.speed })),
    );
    expectRefusal(BOX, method, /breaks the jump condition/);
  });

  test('with an expansion shock', () => {
    tamper(
      method,
      withShock((shock) => ({ ...shock, left: shock.right, right: shock.left })),
    );
    expectRefusal(BOX, method, /breaks the entropy condition/);
  });

  test('with the right mass, but above the range of the data', () => {
    tamper(method, (outcome) => ({
      ...outcome,
      profile: Profile.steps(Float64Array.of(0, 1, 1.5, 2), Float64Array.of(0, 2, 0)),
    }));
    expectRefusal(BOX, method, /runs from 0 to 2, where the data stays within \[0, 1\]/);
  });

  test('with another outer state', () => {
    tamper(method, (outcome) => ({ ...outcome, profile: outcome.profile.map((u) => u || 1e-9) }));
    expectRefusal(BOX, method, /left outer state/);
  });

  test('with a value that is NaN', () => {
    tamper(method, (outcome) => ({
      ...outcome,
      profile: outcome.profile.map((u) => (u === 1 ? Number.NaN : u)),
    }));
    expectRefusal(BOX, method, /its mass is NaN/);
  });
});

test('an inlet that lets in more than its flow is refused, though the mass balances', () => {
  const road = (flow) => ({ flux: 'greenshields', initial: 0, domain: [0, 5], boundary: { left: { flow } } });
  let doubled: unknown;
  tamper('front-tracking', (outcome) => {
    doubled ??= outcome;
    const [{ offered }] = outcome.accuracy.invariants.passages;
    const { invariants } = doubled.accuracy;
    const passages = invariants.passages.with(0, { ...invariants.passages[0], offered });
    return { ...doubled, accuracy: { ...doubled.accuracy, invariants: { ...invariants, passages } } };
  });
  solve(road(0.2), 1);
  expectRefusal(road(0.1), 'front-tracking', /the mass through its left end is 0.2/);
});

test('an answer that is brought back wrongly from a change of variable is refused', () => {
  const { samples } = Profile;
  vi.spyOn(Profile, 'samples').mockImplementation((x, u) => samples(x, u).map((state) => 0.999 * state));
  const problem = { flux: 'advection', initial: BOX.initial, coefficient: '2 + sin(x)' };
  expectRefusal(problem, 'lax-hopf', /brought back/);
});
