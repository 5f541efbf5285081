// What the changes of variable make of interfaces and sources. This reaches inside, so it imports the source.
import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/approximation/budget';
import { Flux } from '../../src/flux/flux';
import { withWorkspace } from '../../src/kernels/backends';
import { quietJob } from '../../src/kernels/job';
import { readProblem } from '../../src/problem/read-problem';
import { formulaSampler } from '../../src/problem/samplers';
import { formulaSource, PLACE, STATE } from '../../src/problem/source';
import { Profile } from '../../src/solution/profile';
import { transformOf } from '../../src/transforms/registry';
import { expectNear } from '../support/expectations';

const transformed = (problem) =>
  transformOf(readProblem({ flux: 'u', initial: 1, domain: [0, 1], ...problem }, []));
const answerTo = (transform, profile) =>
  withWorkspace('ts', (workspace) =>
    transform.answer(
      () => ({ profile, flux: Flux.ZERO, shocks: [], n: 1 }),
      Budget.of(undefined),
      quietJob(workspace),
      0,
    ),
  ).profile;

describe.each([
  ['u + 2*u/(1 + u)', (u) => u + (2 * u) / (1 + u)],
  ['u + sqrt(u)', (u) => u + Math.sqrt(u)],
  ['log(1 + u)', Math.log1p],
  ['3*u + 1', (u) => 3 * u + 1],
  [{ u: [0, 1, 100], m: [0, 2, 101] }, (u) => u + Math.min(u, 1)],
])('the storage %j', (storage, m) => {
  const states = [0, 1e-9, 0.3, 1, 50];

  test('gives a source that is a formula in w', () => {
    const { source } = transformed({ storage, source: 'x - t*u' }).inner.law;
    for (const u of states)
      expectNear(formulaSource(source.formula).valueAt(m(u), 0, 2), -2 * u, 1e-14 * u + 1e-15);
  });

  test('gives a flux that serves beyond the data', () => {
    const { flux } = transformed({ storage, flux: 'u^2' }).inner.law;
    const wide = flux.on([m(0), m(50)]).flux;
    for (const u of states)
      for (const each of [flux, wide]) expectNear(each.valueAt(m(u)), u * u, 3e-14 * u * u + 1e-20);
  });

  test.each(['u^3 + u', (u) => u ** 3 + u])('is matched across an interface', (other) => {
    const [{ match }] = transformed({ storage, interfaces: [{ x: 0.5, storage: other, rule: 'viscous' }] })
      .inner.law.interfaces;
    for (const u of states)
      expectNear(formulaSampler(match).valueAt(m(u)), u ** 3 + u, 1e-13 * (u ** 3 + u) + 1e-15);
  });
});

test('a source keeps its knots in w and in y', () => {
  const { source } = transformed({
    storage: 'u^3 + u',
    coefficient: '1 + x',
    source: '(u > 2) + (x < 0.5)*x',
  }).inner.law;
  expectNear(source.knotsIn(STATE, [0, 20]).breaks[0], 10, 1e-12);
  expect(source.knotsIn(PLACE, [0, Math.LN2]).breaks).toHaveLength(1);
  expectNear(source.knotsIn(PLACE, [0, Math.LN2]).breaks[0], Math.log(1.5), 1e-14);
  expectNear(formulaSource(source.formula).valueAt(11, Math.log(1.25), 0), 1.25, 1e-14);
});

test('a source that is a function is asked in u and x', () => {
  const { source } = transformed({
    storage: 'u^3 + u',
    coefficient: '1 + x',
    source: (u, x, t) => u + 10 * x + 100 * t,
  }).inner.law;
  expectNear(source.valueAt(10, Math.log(1.5), 1), 107, 1e-12);
});

test('each link has its own storage, and interfaces come back to their own places', () => {
  const interfaces = [
    { x: 0.3, storage: '2*u' },
    { x: 0.7, storage: 'u^3 + u' },
  ];
  const transform = transformed({ initial: 2, coefficient: '1 + x', interfaces });
  const { law, data } = transform.inner;
  const ys = law.interfaces.map(({ x }) => x);
  expectNear(ys[0], Math.log(1.3), 1e-15);
  expect([0.1, 0.4, 0.6].map(data.valueAt)).toEqual([2, 4, 10]);
  const back = answerTo(
    transform,
    Profile.steps(Float64Array.of(0, ...ys, data.domain[1]), Float64Array.of(2, 2, 2)),
  );
  expect([0.3, 0.7].flatMap((x) => [back.leftLimit(x), back.rightLimit(x)])).toEqual([2, 1, 1, 1]);
  expect([0.3, 0.31, 0.71].map((x) => transform.toState(10, x))).toEqual([10, 5, 2]);
});

test('a rate stays in the law beside a source or a viscosity', () => {
  const rates = [{}, { source: '-u' }, { viscosity: 1 }].map(
    (more) => transformed({ rate: 2, ...more }).inner.law.rate?.name,
  );
  expect(rates).toEqual([undefined, 'rate', 'rate']);
});
