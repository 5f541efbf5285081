// The readers of storage, source, rate, states, interfaces and the sides. No method is run.
import { expect, test } from 'vitest';
import { readProblem } from '../../src/problem/read-problem';
import { linksOf } from '../../src/problem/setup';
import { expectRefusal } from '../support/files';

const ROAD = { flux: 'greenshields', initial: 0.2, domain: [0, 1] };
const read = (fields) => readProblem({ ...ROAD, ...fields }, []);
const at = (fields) => ({ interfaces: [{ x: 0.5, ...fields }] });
const fluxesAt = (u, fields) => linksOf(read(fields)).map(({ flux }) => flux.valueAt(u));

test.each([
  [{ rate: -1 }, /^rate is -1 at t = 0, but it must not be negative/],
  [{ rate: { edges: [0, 1, 2], values: [1, -2] } }, /^rate is -2 at t = 1/],
  [{ boundary: { right: { capacity: '1 - 2' } } }, /^boundary.right.capacity is -1 .* negative/],
  [at({ capacity: { t: [0, 3], u: [1, -1] } }), /^interfaces\[0\].capacity is -1 at t = 3/],
  [at({ inflow: -1 }), /inflow is -1 .* negative/],
  [at({ exit: 1.2 }), /exit is 1.2 .* a share, and must lie from 0 to 1/],
  [at({ exit: -0.1 }), /exit is -0.1 .* a share/],
  [at({ priority: 2 }), /priority must be a share from 0 to 1, but it is 2/],
  [at({ rule: 'viscous', exit: 0.1 }), /"viscous", which takes no exit/],
  [at({ rule: 'supply' }), /Unknown interfaces\[0\].rule "supply"/],
  [at({ source: 1 }), /Unknown name "source" in interfaces\[0\]/],
  [
    { interfaces: [{ x: 0.5 }, { x: 0.2 }, { x: 0.5 }] },
    /interfaces\[0\] and interfaces\[2\] are both at x = 0.5/,
  ],
  [{ interfaces: [{ x: 0.3 }, { x: 0.1 + 0.2 }] }, /are both at/],
  [{ boundary: 'periodic', interfaces: [{ x: 0 }, { x: 1 }] }, /are both at x = 0/],
  [at({ x: 2 }), /x is 2, which is not inside the domain \[0, 1\]. Widen/],
  [{ ...at({ x: 1 }), boundary: {} }, /not inside the domain.*\{ capacity \}/],
  [{ ...at({ x: -1 }), boundary: 'periodic' }, /not inside the domain/],
  [{ flux: 'u*(x < 2 ? 1 : 2)' }, /jumps at x = 2, which is not inside the domain/],
  [at({ parameters: { jam: 2 } }), /interfaces\[0\].parameters has "jam", which nothing uses.*"jamDensity"/],
  [{ flux: { name: 'greenshields' }, ...at({ parameters: { name: 2 } }) }, /"name", which nothing uses/],
  [
    { flux: 'k*u', parameters: { k: 1 }, ...at({ flux: 'u', parameters: { k: 2 } }) },
    /^interfaces.*"k", which nothing/,
  ],
  [
    { parameters: { k: 1 }, ...at({ flux: 'k*u', parameters: { k: 2 } }) },
    /^parameters has "k", which nothing/,
  ],
  [at({ parameters: { jamDensity: -2 } }), /^At interfaces\[0\]: flux.jamDensity must be greater than 0/],
  [{ states: [1, 0] }, /states must be two increasing numbers/],
  [{ states: [2, 3] }, /states must be a range that overlaps the model's own, from 0 to 1/],
  [{ storage: { u: [0, 1], f: [0, 1] } }, /Unknown name "f" in storage/],
  [{ boundary: { left: { queue: true } } }, /with the flow that waits/],
  [{ boundary: { left: { flow: 1, queue: 'yes' } } }, /queue must be true or false/],
  [{ boundary: { left: { flow: 1, capacity: 1 } } }, /either \{ flow \} or \{ capacity \}/],
])('%j is refused', (fields, message) => expectRefusal(() => read(fields), message, 'invalid-input'));

test.each(['(1 + x)*u', 'u*(x < 0.5 ? 1 : x)', 'u*(x < u ? 1 : 2)', 'u*floor(4*x)'])(
  'the flux %s is refused, with the way to state it',
  (flux) =>
    expectRefusal(
      () => read({ flux }),
      /not constant between jumps inside the domain.*coefficient.*source/,
      'invalid-formula',
    ),
);

test.each([[null], [true], [[1]], [''], [Number.NaN], [1n], [Symbol.iterator], [new Date(0)]])(
  'the odd value %o is refused by name, in every field',
  (value) => {
    const refused = (fields, key) =>
      expect(() => read(fields), key).toThrow(
        expect.objectContaining({ name: 'ShockfrontError', message: expect.stringContaining(key) }),
      );
    for (const key of ['storage', 'source', 'rate', 'states', 'interfaces']) refused({ [key]: value }, key);
    for (const key of 'x flux storage states capacity inflow priority exit rule'.split(' '))
      refused(at({ [key]: value }), key);
    refused(at({ parameters: { jamDensity: value } }), 'jamDensity');
    refused({ boundary: { right: { capacity: value } } }, 'capacity');
  },
);

test("an interface's parameters replace only the names given, from there to the right", () => {
  const interfaces = [
    { x: 0.75, parameters: { freeSpeed: 1 } },
    { x: 0.25, parameters: { jamDensity: 2 } },
    { x: 0.5, capacity: 1 },
  ];
  // v u (1 − u/K) at u = 1, for (v, K) = (8, 4), (8, 2), (8, 2) and (1, 2).
  const constants = { freeSpeed: 8, jamDensity: 4 };
  for (const law of [
    { parameters: constants },
    { flux: { name: 'greenshields', ...constants } },
    { flux: 'freeSpeed*u*(1 - u/jamDensity)', parameters: constants },
  ])
    expect(fluxesAt(1, { ...law, interfaces })).toEqual([6, 4, 4, 0.5]);
});

test('a flux that jumps in x states interfaces', () => {
  const fields = { flux: 'u*floor(1 + 4*x)', boundary: {}, interfaces: [{ x: 0.5, capacity: 1 }] };
  expect(read(fields).law.interfaces.map(({ x }) => +x.toFixed(12))).toEqual([0.25, 0.5, 0.75]);
  expect(fluxesAt(1, fields)).toEqual([1, 2, 3, 4]);
});

test('a field that is undefined is absent', () => {
  const { domain, law } = read({
    interfaces: [],
    source: undefined,
    boundary: { left: { flow: 0.1, capacity: undefined }, right: { t: [0, 1], u: [0, 1], queue: undefined } },
  });
  expect([law.interfaces, law.source, ...domain.ends.map(({ kind }) => kind)]).toEqual(
    Array(4).fill(undefined),
  );
});
