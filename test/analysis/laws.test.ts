// The tools around the solver, on laws with a storage, a source, a rate or interfaces.
import { converge, verify } from 'shockfront/analysis';
import { solve2d, solveSystem } from 'shockfront/multi';
import { solveMany } from 'shockfront/parallel';
import { expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

const cells = (n, valueAt) => Array.from({ length: n }, (_, k) => valueAt(-1 + (2 * k + 1) / n));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const STEP = { initial: 'x < 0', domain: [-1, 1] };
const LANGMUIR = { ...STEP, flux: 'u', storage: 'u + 2*u/(1 + u)' };
const FASTER = { flux: '(x < 0 ? 1 : 2)*u', initial: 'x < 0 ? 1 : 0.5', domain: [-1, 1] };

test('with a storage, the mass error is that of m(u)', () => {
  // The shock is at 1/4, so its cell holds half of m(1) = 2, which is m(√2 − 1).
  const [kept, lost] = [Math.SQRT2 - 1, 0].map((u) => verify(LANGMUIR, 0.5, [{ u: [1, 1, u, 0] }]).runs[0]);
  expectNear(kept.massError, 0, 1e-5);
  expectNear(lost.massError, -0.5, 1e-5);
});

test("the entropy condition is that of the run's own storage, link and direction", () => {
  const isHinted = (problem, valueAt) =>
    codesOf(verify(problem, 0.5, [{ u: cells(200, valueAt) }])).includes('expansion-shock');
  const rising = { ...STEP, initial: 'x > 0' };
  expect(isHinted({ ...LANGMUIR, ...rising }, (x) => Number(x > 0.25))).toBe(true);
  expect(isHinted({ ...STEP, flux: 'burgers', coefficient: -1 }, (x) => Number(x < -0.25))).toBe(true);
  const linked = { ...rising, flux: 'u', interfaces: [{ x: -0.5, flux: 'burgers' }] };
  expect(isHinted(linked, (x) => Number(x > 0.25))).toBe(true);
  expect(isHinted({ ...linked, initial: '-0.5 < x < 0' }, (x) => Number(x > 0.5 && x < 0.8) / 99)).toBe(
    false,
  );
});

test("at an interface, each element's end has its own state, and a lone point either", () => {
  const l1Of = (run) => verify(FASTER, 1, [run], { values: 'points' }).runs[0].l1;
  const x = [-1, 0, 0, 1];
  expectNear(l1Of({ x, u: [1, 1, 0.5, 0.5] }), 0, 1e-14);
  expectNear(l1Of({ x, u: [1, 0.5, 1, 0.5] }), 0.5, 1e-14);
  expectNear(l1Of({ x: [-1, 0, 1], u: [1, 0.5, 0.5] }), 0, 1e-14);
});

test('a source may leave the range of the data, and a stiff one is named for a misplaced shock', () => {
  const rain = verify({ flux: 'burgers', initial: 1, domain: [-1, 1], source: 2 }, 1, [{ u: [3, 3, 3, 3] }]);
  for (const key of ['l1', 'massError', 'overshoot']) expectNear(rain.runs[0][key], 0, 1e-12);
  const stiff = { ...STEP, flux: 'u', source: '-1000*u*(u - 1)*(u - 0.5)' };
  const { warnings } = verify(stiff, 0.5, [{ u: cells(200, (x) => Number(x < 0)) }]);
  expect(warnings.find(({ code }) => code === 'shock-misplaced').message).toMatch(/x = 0.5 .*stiff source/);
});

test.each([
  LANGMUIR,
  { ...STEP, flux: 'burgers', source: '-u', rate: '1 + t' },
  {
    flux: '(x < 0 ? 1 : 0.5)*u*(1 - u)',
    initial: 0.4,
    domain: [-1, 1],
    boundary: { left: 'wall', right: { capacity: 0.1 } },
  },
])("Godunov's scheme converges on %j", (problem) => {
  const { runs, referenceError } = converge(problem, 0.5, { n: [40, 320] });
  const { order, l1 } = runs.findLast(({ method }) => method === 'godunov');
  expect(order).toBeGreaterThan(0.5);
  expect(referenceError).toBeLessThan(l1 / 100);
});

test('a pool keeps the mass, and names a function in an interface', async () => {
  const [kept, refused] = await solveMany(
    [
      { problem: LANGMUIR, time: 0.5 },
      { problem: { ...FASTER, interfaces: [{ x: 0.2 }, { x: 0.5, capacity: () => 1 }] }, time: 1 },
    ],
    { workers: 1 },
  );
  expectNear(kept.solution.mass(-1, 1), 2.5, 1e-5);
  expect(refused.error.message).toMatch(/^problem.interfaces\[1\].capacity is a function/);
});

test.each(['storage', 'source', 'rate', 'states', 'interfaces'])(
  'two dimensions and the systems refuse %s',
  (field) => {
    expectError(() => solve2d({ [field]: 1 }, 1), 'invalid-input', `A 2-D problem takes no ${field}`);
    expectError(() => solveSystem({ [field]: 1 }, 1), 'invalid-input', `A system takes no ${field}`);
  },
);
