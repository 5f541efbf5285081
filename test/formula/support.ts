import { expect } from 'vitest';
import { applyOperation, Op } from '../../assembly/scalar/operations';
import { fold } from '../../src/formula/expression';
import { Parameters } from '../../src/formula/parameters';
import { parseFormula } from '../../src/formula/parse';

export const parse = (source, parameters = {}) =>
  parseFormula(source, { name: 'initial', variables: ['x'], parameters: new Parameters(parameters) });

/** A formula in x as a function, with no solver in between. */
export function asFunction(source, parameters) {
  const formula = parse(source, parameters);
  return (x) =>
    fold([formula], ({ op, value }, [a, b, c]) =>
      op === Op.Input ? x : op === Op.Constant ? value : applyOperation(op, a, b, c),
    )[0];
}

/** For errors from the source, whose class is not that of the built package. */
export function expectRefusal(action, code, message) {
  expect(action).toThrow(expect.objectContaining({ name: 'ShockfrontError', code }));
  expect(action).toThrow(message);
}
