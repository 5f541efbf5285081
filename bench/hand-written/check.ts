// Holds a hand-written answer against what is known of the true one.
import assert from 'node:assert/strict';
import { CASES } from '../cases';
import { LAWS, type LawName } from './laws';
import type { Answer } from './s-sums';

const TRUTHS = {
  hump: { mass: 2 / Math.PI ** 2, initial: (x: number) => Math.sin(Math.PI * x) / Math.PI },
  mixed: { mass: 1 / 6, initial: (x: number) => 5 * x ** 2 * (x - 1) ** 2 },
};

/** The shock and the mass are of second order. At a node, u has come along its characteristic, to within a tooth's height. */
export function checkSummation(name: LawName, n: number, { x, left, right, shocks }: Answer): void {
  const { shock = Number.NaN, time } = CASES[name];
  const [law, truth] = [LAWS[name], TRUTHS[name]];
  const allowed = 3 / n ** 2 + 1e-11;
  assert(shocks.length === 1 && Math.abs(shocks[0] - shock) < allowed, `The shocks are at ${shocks}.`);
  let mass = 0;
  for (let k = 1; k < x.length; k++) mass += (x[k] - x[k - 1]) * law.arcMean(right[k - 1], left[k]);
  assert(Math.abs(mass - truth.mass) < allowed, `The mass is ${mass}.`);
  for (let k = 1; k < x.length - 2; k += 97) {
    const miss = left[k] - truth.initial(x[k] - time * law.speed(left[k]));
    assert(Math.abs(miss) < (left === right ? 1e-14 : 2 / n), `At x = ${x[k]}, u is off by ${miss}.`);
  }
}

/** Of a grid's cells. The square shows a scheme's damping, and the weight its phase. grids.c has the same. */
export const checksumOf = (u: Float64Array): number =>
  u.reduce((sum, value, i) => sum + value * value * i, 0) / u.length ** 2;
