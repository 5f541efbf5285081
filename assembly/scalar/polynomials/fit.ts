// Polynomials through a function's values at the Chebyshev nodes of panels.

import { greater } from '../numbers';
import {
  addSlope,
  COSINES,
  DEGREE,
  FIRST,
  findRoots,
  NODES,
  polynomialAt,
  ROOTS,
  SECOND,
  SOUGHT,
} from './polynomial';
import { between, normalise, PLACES, SHAPE_SIZE, STATES } from './shape';

/** A list of panels holds their two ends, and the size below which a coefficient is noise. */
export const PANEL_SIZE: i32 = 3;
const NOISE: i32 = 2;

export function nodeAt(scratch: F64Buffer, node: i32): f64 {
  return -scratch[COSINES + node];
}

export function placeNodes(panels: F64Buffer, count: i32, scratch: F64Buffer, out: F64Buffer): void {
  for (let k = 0; k < count; k++)
    for (let node = 0; node < NODES; node++)
      out[k * NODES + node] = between(
        panels[k * PANEL_SIZE],
        panels[k * PANEL_SIZE + 1],
        0.5 + 0.5 * nodeAt(scratch, node),
      );
}

/** Writes at FIRST the Chebyshev coefficients, from the third on, of what the values add to their chord. */
function transform(values: F64Buffer, at: i32, scratch: F64Buffer): void {
  const first = values[at];
  const last = values[at + DEGREE];
  for (let k = 2; k < NODES; k++) scratch[FIRST + k] = 0;
  for (let node = 1; 2 * node < NODES; node++) {
    const rise = (0.5 + 0.5 * nodeAt(scratch, node)) * (last - first);
    const left = values[at + node] - first - rise;
    const right = values[at + DEGREE - node] - last + rise;
    for (let k = 2, angle = 2 * node; k < NODES; k++) {
      scratch[FIRST + k] += scratch[COSINES + angle] * ((k & 1) === 0 ? right + left : right - left);
      angle += angle + node < 2 * DEGREE ? node : node - 2 * DEGREE;
    }
  }
  for (let k = 2; k < NODES; k++) scratch[FIRST + k] *= (k < DEGREE ? 2 : 1) / (DEGREE as f64);
}

/** The polynomial through the values, less the first of them, without the last coefficients if they are only `noise`. Returns the size of the last two. */
export function fitPolynomial(
  values: F64Buffer,
  at: i32,
  noise: f64,
  scratch: F64Buffer,
  out: F64Buffer,
  to: i32,
): f64 {
  transform(values, at, scratch);
  let terms = NODES;
  while (terms > 2 && !(Math.abs(scratch[FIRST + terms - 1]) > noise)) terms--;
  out[to] = terms as f64;
  for (let k = 1; k <= terms; k++) out[to + k] = k > 2 ? 0 : 0.5 * (values[at + DEGREE] - values[at]);
  for (let k = 2; k < terms; k++) {
    const coefficient = scratch[FIRST + k];
    // Taking 1 or z from Tₖ keeps both ends in place. Each of its powers follows from the one above.
    out[to + 1 + (k & 1)] -= coefficient;
    let power = (1 << (k - 1)) as f64;
    for (let j = k; j >= 0; j -= 2) {
      out[to + 1 + j] += coefficient * power;
      power = (-power * ((j * (j - 1)) as f64)) / (((k - j + 2) * (k + j - 2)) as f64);
    }
  }
  return Math.abs(scratch[FIRST + DEGREE - 1]) + Math.abs(scratch[FIRST + DEGREE]);
}

/** For each panel: the largest coefficient that a polynomial with `terms` terms would leave out. */
export function measureTails(
  values: F64Buffer,
  count: i32,
  terms: i32,
  scratch: F64Buffer,
  tails: F64Buffer,
): void {
  for (let panel = 0; panel < count; panel++) {
    transform(values, panel * NODES, scratch);
    tails[panel] = 0;
    for (let k = terms; k < NODES; k++) tails[panel] = greater(Math.abs(scratch[FIRST + k]), tails[panel]);
  }
}

/** Lists the peaks and troughs inside the panels that stand out of the noise, each as its panel and its z. Returns how many. */
export function findTurns(
  panels: F64Buffer,
  values: F64Buffer,
  count: i32,
  scratch: F64Buffer,
  turns: F64Buffer,
): i32 {
  let found: i32 = 0;
  for (let panel = 0; panel < count; panel++) {
    const noise = panels[panel * PANEL_SIZE + NOISE];
    fitPolynomial(values, panel * NODES, noise, scratch, scratch, SECOND);
    scratch[SOUGHT] = 0;
    addSlope(scratch, SECOND, 1, scratch, SOUGHT);
    const roots = findRoots(scratch);
    const last = polynomialAt(scratch, SECOND, 1);
    let previous: f64 = 0;
    for (let k = 0; k < roots; k++) {
      const value = polynomialAt(scratch, SECOND, scratch[ROOTS + k]);
      // A turn that is level with an end is that end, unless another turn lies between them.
      const isAtEnd = k + 1 === roots && Math.abs(value - last) <= 8 * noise;
      if (isAtEnd || Math.abs(value - previous) <= 8 * noise) continue;
      previous = value;
      turns[2 * found] = panel as f64;
      turns[2 * found++ + 1] = scratch[ROOTS + k];
    }
  }
  return found;
}

/** The shapes of panels on which the values are monotone. They are states at equal steps in z, or places if `part` says so. */
export function fitShapes(
  panels: F64Buffer,
  values: F64Buffer,
  count: i32,
  part: i32,
  scratch: F64Buffer,
  shapes: F64Buffer,
): void {
  for (let panel = 0; panel < count; panel++) {
    const noise = panels[panel * PANEL_SIZE + NOISE];
    const at = panel * SHAPE_SIZE;
    fitPolynomial(values, panel * NODES, noise, scratch, shapes, at + part);
    normalise(shapes, at + part, 8 * noise);
    shapes[at + PLACES + STATES - part] = 0;
    normalise(shapes, at + PLACES + STATES - part, 0);
  }
}
