// Polynomial pieces in a saved solution. Straight lines stand beside them, for readers that do not know them.

import { NODES, polynomialAt } from '../../assembly/scalar/polynomials/polynomial';
import { PLACES, SHAPE_SIZE, STATES } from '../../assembly/scalar/polynomials/shape';
import type { Fields } from '../core/checks';
import { checkArray, checkNumbers, invalid } from '../core/checks';
import { LIMITS } from '../core/limits';
import type { PolynomialProfile } from './polynomial-profile';
import type { Profile } from './profile';
import type { SolutionState } from './state';
import { straighten } from './straighten';

/** The lines' distance from the pieces, relative to the length and the range, where the tolerance would take too many. */
const COARSE = 1e-6;

/** What `polynomials` changes in a saved solution. */
export function savePolynomials(
  profile: PolynomialProfile,
  { errorEstimate = 0, tolerance }: SolutionState,
): { lines: Profile; isCoarse: boolean; errorEstimate: number; polynomials: Fields } {
  const { x, left, right, shapes, span, range } = profile;
  const coarse = COARSE * (span[1] - span[0]) * (range[1] - range[0]);
  const spare =
    tolerance === undefined ? coarse : tolerance > errorEstimate ? tolerance - errorEstimate : errorEstimate;
  // Round-off in the lines' own corners takes a part of what is spare.
  const fine = straighten(profile, 0.9 * spare, LIMITS.adaptiveNodes);
  const { lines, error } = fine ??
    straighten(profile, Math.max(coarse, spare), Infinity) ?? { lines: profile, error: 0 };
  const coefficients = (part: number): number[][] =>
    Array.from(x.subarray(1), (_, k) => {
      const at = SHAPE_SIZE * k + part;
      return Array.from(shapes.subarray(at + 1, at + 1 + shapes[at]));
    });
  return {
    lines,
    isCoarse: fine === undefined,
    errorEstimate: errorEstimate + error / 0.9,
    polynomials: {
      errorEstimate,
      tolerance: tolerance ?? null,
      x: Array.from(x),
      left: Array.from(left),
      right: Array.from(right),
      places: coefficients(PLACES),
      states: coefficients(STATES),
    },
  };
}

/** The shapes of `count` pieces. `name` is that of the fields. */
export function restoreShapes(name: string, fields: Fields, count: number): Float64Array {
  const shapes = new Float64Array(SHAPE_SIZE * count);
  for (const [key, part] of [
    ['places', PLACES],
    ['states', STATES],
  ] as const) {
    const rows = checkArray(`${name}.${key}`, fields[key], 'a list of polynomials');
    if (rows.length !== count)
      throw invalid(`The length of ${name}.${key}`, `${count}, one for each piece`, rows.length);
    for (let k = 0; k < count; k++) {
      const [at, terms] = [SHAPE_SIZE * k + part, checkNumbers(`${name}.${key}[${k}]`, rows[k])];
      const roundOff = 1e-12 * terms.reduce((sum, term) => sum + Math.abs(term), 0);
      shapes[at] = Math.min(terms.length, NODES);
      shapes.set(terms.subarray(0, NODES), at + 1);
      const miss = Math.abs(polynomialAt(shapes, at, -1)) + Math.abs(polynomialAt(shapes, at, 1) - 1);
      if (terms.length > NODES || !(miss <= roundOff))
        throw invalid(
          `${name}.${key}[${k}]`,
          `up to ${NODES} coefficients of a polynomial that is 0 at −1, and 1 at 1`,
          rows[k],
        );
    }
  }
  return shapes;
}
