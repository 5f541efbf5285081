import { applyOperation, Op } from '../../assembly/scalar/operations';
import { type Expression, fold } from './expression';

interface Bounded {
  readonly value: number;
  readonly error: number;
}

/** A parsed formula's value at an exact input, with a first-order bound on its round-off. */
export function evaluateWithRoundOff(formula: Expression, argument: number): Bounded {
  return fold<Bounded>([formula], (node, args) => {
    if (node.op === Op.Constant) return { value: node.value, error: 0 };
    if (node.op === Op.Input) return { value: argument, error: 0 };
    const at = (moved: number, by: number): number => {
      const [a, b = 0, c = 0] = args.map(({ value }, index) => (index === moved ? value + by : value));
      return applyOperation(node.op, a, b, c);
    };
    const value = at(-1, 0);
    let error = 0.5 * Number.EPSILON * Math.abs(value);
    args.forEach((arg, index) => {
      // A step many times the error, so that the change in the result is not itself rounded away.
      const change = (by: number): number => Math.abs(at(index, by) - value) / 1024 || 0;
      error += Math.min(change(1024 * arg.error), change(-1024 * arg.error));
    });
    return { value, error };
  })[0];
}
