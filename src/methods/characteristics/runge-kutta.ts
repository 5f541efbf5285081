// Dormand and Prince's pair of orders 5 and 4, on numbers and as an expression.
import { add, type Expression, multiply, type Operand } from '../../formula/expression';

const TIMES = [0, 0.2, 0.3, 0.8, 8 / 9, 1, 1];
/** The last stage is taken at the result. The row after it gives the error. */
const WEIGHTS = [
  [],
  [0.2],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
  [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
];

/** `base` + the step's length × the weighted sum of one component of the stages' rates. */
type Combine<Value> = (base: Value | 0, weights: number[], stages: Value[][], component: number) => Value;

export const onNumbers =
  (h: number): Combine<number> =>
  (base, weights, stages, component) => {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * stages[k][component];
    return base + h * sum;
  };

export const onExpressions =
  (h: Expression): Combine<Operand> =>
  (base, weights, stages, component) => {
    const terms = weights.map((weight, k) => weight && multiply(weight, stages[k][component]));
    return terms.length > 0 ? add(base, multiply(h, terms.reduce(add))) : base;
  };

/** The values after one step, and then their errors. `ratesAt` is told the share of the step that has passed. */
export function rungeKutta<Value>(
  start: Value[],
  ratesAt: (values: Value[], share: number) => Value[],
  combine: Combine<Value>,
): Value[] {
  const stages: Value[][] = [];
  let values = start;
  for (let stage = 0; stage < TIMES.length; stage++) {
    values = start.map((value, k) => combine(value, WEIGHTS[stage], stages, k));
    stages.push(ratesAt(values, TIMES[stage]));
  }
  for (let k = 0; k < start.length; k++) values.push(combine(0, WEIGHTS[7], stages, k));
  return values;
}

/** The factor for the length of the next step, after one with this many times the error that is allowed. */
export const growthAfter = (excess: number): number =>
  Math.min(4, Math.max(0.2, 0.85 * excess ** -0.2)) || 0.2;

/** A step reads its signals this far inside its ends, relative to the time, since they may jump there. */
export const INSET = 8 * Number.EPSILON;

export const timeIn = (from: number, h: number, share: number): number =>
  from + share * h + (1 - 2 * share) * INSET * (from + h);
