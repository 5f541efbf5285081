// A change of variable that is added from outside composes with the others. This reaches inside, so it imports the source.
import { expect, test } from 'vitest';
import { readProblem } from '../../src/problem/read-problem';
import { transformOf } from '../../src/transforms/registry';
import { compose, identity } from '../../src/transforms/transform';
import { expectNear } from '../support/expectations';

test('places, knots and the sign of the flow pass through every change in turn', () => {
  const first = transformOf(
    readProblem({ flux: 'u', initial: 0, domain: [0, 3], coefficient: '-(1 + x)' }, []),
  );
  const doubled = {
    ...identity(first.inner),
    toInner: (y) => 2 * y,
    mapOver: () => ({ toOuter: (z) => z / 2, knots: new Float64Array() }),
    flowSign: -1,
  };
  const whole = compose(first, doubled);
  // y = log(1 + x)
  expectNear(whole.toInner(7), 2 * Math.log(8), 1e-14);
  const { toOuter, knots } = whole.mapOver([0, 2 * Math.log(8)]);
  expectNear(toOuter(2 * Math.log(8)), 7, 1e-13);
  expect(knots.some((z) => Math.abs(z - 2 * Math.log(4)) < 1e-14)).toBe(true);
  expect([first.flowSign, whole.flowSign]).toEqual([-1, 1]);
});
