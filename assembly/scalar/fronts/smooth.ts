// The polynomial whose potential is nearest, by least squares, to that of a run of cells. A staircase's potential is right to
// second order, even where its steps are out of turn, and the fit averages what is left.
import { greater } from '../numbers';

/** The highest degree of a potential. */
export const DEGREE: i32 = 8;
/** A fit is [its ends, its first state, its degree, the noise, its Legendre coefficients], with room for the moments behind them. */
export const NOISE: i32 = 4;
const COEFFICIENTS: i32 = 5;
const MOMENTS: i32 = COEFFICIENTS + DEGREE + 1;
export const FIT_SIZE: i32 = MOMENTS + DEGREE + 3;

/** The fit's state at x; or its potential, less that of its first state. */
export function fittedAt(fit: F64Buffer, x: f64, isState: bool): f64 {
  const half = 0.5 * (fit[1] - fit[0]);
  const z = (x - fit[0]) / half - 1;
  let before: f64 = 0;
  let value: f64 = 1;
  let slope: f64 = 0;
  let sum: f64 = 0;
  let n: f64 = 0;
  for (let at = COEFFICIENTS; n <= fit[3]; at++) {
    sum += fit[at] * (isState ? slope : value);
    slope = z * slope + (n + 1) * value;
    const next = ((2 * n + 1) * z * value - n * before) / (n + 1);
    before = value;
    value = next;
    n += 1;
  }
  return isState ? fit[2] + sum / half : sum;
}

/** Fits the cells from `first` up to `end`, and returns the potential's largest miss. NOISE gets the sum of the masses that the steps misplace. */
export function fitCells(
  edges: F64Buffer,
  states: F64Buffer,
  first: i32,
  end: i32,
  degree: f64,
  fit: F64Buffer,
): f64 {
  const half = 0.5 * (edges[end] - edges[first]);
  for (let at = 0; at < FIT_SIZE; at++) fit[at] = 0;
  fit[0] = edges[first];
  fit[1] = edges[end];
  fit[2] = states[first];
  fit[3] = degree;
  for (let k = first + 1; k < end; k++) {
    const z = (edges[k] - fit[0]) / half - 1;
    let before: f64 = 0;
    let value = states[k] - states[k - 1];
    fit[NOISE] += (Math.abs(value) * (edges[k + 1] - edges[k - 1])) / 16;
    let n: f64 = 0;
    for (let at = MOMENTS; n <= degree + 2; at++) {
      fit[at] += value;
      const next = ((2 * n + 1) * z * value - n * before) / (n + 1);
      before = value;
      value = next;
      n += 1;
    }
  }
  // Each step adds a ramp to the potential, whose coefficients are the second integrals of Legendre's polynomials.
  fit[COEFFICIENTS] = half * (fit[MOMENTS] / 3 - fit[MOMENTS + 1] / 2 + fit[MOMENTS + 2] / 6);
  fit[COEFFICIENTS + 1] = half * (fit[MOMENTS] / 2 - 0.6 * fit[MOMENTS + 1] + 0.1 * fit[MOMENTS + 3]);
  let order: f64 = 2;
  for (let j = 2; order <= degree; j++) {
    const at = MOMENTS + j;
    fit[COEFFICIENTS + j] =
      0.5 * half * ((fit[at + 2] - fit[at]) / (2 * order + 3) - (fit[at] - fit[at - 2]) / (2 * order - 1));
    order += 1;
  }
  let potential: f64 = 0;
  let miss: f64 = 0;
  for (let k = first; k <= end; k++) {
    miss = greater(miss, Math.abs(fittedAt(fit, edges[k], false) - potential));
    if (k < end) potential += (states[k] - fit[2]) * (edges[k + 1] - edges[k]);
  }
  return miss;
}
