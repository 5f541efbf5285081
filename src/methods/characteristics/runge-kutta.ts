// Dormand and Prince's pair of orders 5 and 4.

/** The share of the step that has passed at each stage. The last stage is taken at the result. */
export const STAGES = [0, 0.2, 0.3, 0.8, 8 / 9, 1, 1];
/** The row of the weights that gives the error. */
export const ERROR = 7;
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

/** The change of a value by a stage, over the step's length, from its `rates` at the stages before. */
export function changeBy(stage: number, rates: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < stage; k++) sum += WEIGHTS[stage][k] * rates[k];
  return sum;
}

/** Of the pair's continuous extension (Hairer, Nørsett and Wanner, §II.6). */
const DENSE = [
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];

/** The same by any share of a whole step, to fourth order. */
export function changeWithin(share: number, rates: readonly number[]): number {
  const whole = changeBy(ERROR - 1, rates);
  const lead = rates[0] - whole;
  const rest = DENSE.reduce((sum, weight, k) => sum + weight * rates[k], 0);
  return (
    share * (whole + (1 - share) * (lead + share * (whole - rates[ERROR - 1] - lead + (1 - share) * rest)))
  );
}

/** The factor for the length of the next step, after one with this many times the error that is allowed. */
export const growthAfter = (excess: number): number =>
  excess < 4e-4 ? 4 : Math.max(0.2, 0.85 * excess ** -0.2) || 0.2;

/** A step reads its signals this far inside its ends, relative to the time, since they may jump there. */
export const INSET = 8 * Number.EPSILON;

export const timeIn = (from: number, h: number, share: number): number =>
  from + share * h + (1 - 2 * share) * INSET * (from + h);
