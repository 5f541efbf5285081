// Polynomial pieces as straight lines, within a proved distance: the form that every reader of a saved solution knows.

import { NODES, polynomialAt } from '../../assembly/scalar/polynomials/polynomial';
import { alongShape, cutShape, PLACES, SHAPE_SIZE, STATES } from '../../assembly/scalar/polynomials/shape';
import type { PolynomialProfile } from './polynomial-profile';
import { Profile } from './profile';

/** Each piece is cut into this many blocks of z, so that the lines can follow its curvature. */
const BLOCKS = 8;

const block = new Float64Array(SHAPE_SIZE);

/** The area between a block and m equal steps along it is at most this ÷ m², as a share of its piece's width × height. */
function bendOf(shapes: Float64Array, at: number, index: number): number {
  const [start, end] = [index, index + 1].map((edge) => (2 * edge) / BLOCKS - 1);
  let area = 0.5;
  for (const part of [PLACES, STATES]) {
    cutShape(shapes, at + part, start, end, block, part);
    area *= Math.abs(polynomialAt(shapes, at + part, end) - polynomialAt(shapes, at + part, start));
  }
  // With d as the height above the block's chord, a step strays by its length²/8 × (d'' + x'' × the variation of d).
  let [bend, shear, variation] = [0, 0, 0];
  for (let k = 1; k < NODES; k++) {
    const gap = Math.abs(block[STATES + 1 + k] - block[PLACES + 1 + k]);
    bend += k * (k - 1) * gap;
    shear += k * (k - 1) * Math.abs(block[PLACES + 1 + k]);
    variation += 2 * k * gap;
  }
  return area * (bend + shear * variation);
}

/** Lines within `tolerance` of the pieces in L1, with a bound on that distance. Undefined if they would be more than `most`. */
export function straighten(
  { x, left, right, shapes }: PolynomialProfile,
  tolerance: number,
  most: number,
): { lines: Profile; error: number } | undefined {
  const bends = new Float64Array(BLOCKS * (x.length - 1)).map((_, index) => {
    const k = Math.floor(index / BLOCKS);
    return (
      (x[k + 1] - x[k]) * Math.abs(left[k + 1] - right[k]) * bendOf(shapes, SHAPE_SIZE * k, index % BLOCKS)
    );
  });
  // The fewest lines give each block steps in proportion to the cube root of its bend.
  const density = Math.sqrt(bends.reduce((sum, bend) => sum + Math.cbrt(bend), 0) / tolerance);
  const steps = bends.map((bend) => bend && Math.ceil(density * Math.cbrt(bend)));
  const size = steps.reduce((sum, count) => sum + count, x.length);
  if (!(size <= most)) return undefined;

  const [places, lefts, rights] = [0, 1, 2].map(() => new Float64Array(size + steps.length));
  let [count, error] = [0, 0];
  const add = (place: number, before: number, after: number): void => {
    places[count] = count > 0 ? Math.max(place, places[count - 1]) : place;
    lefts[count] = before;
    rights[count++] = after;
  };
  add(x[0], left[0], right[0]);
  for (let k = 0; k < x.length - 1; k++) {
    const own = steps.subarray(BLOCKS * k, BLOCKS * (k + 1));
    for (let index = 0; index < BLOCKS && own.some(Boolean); index++) {
      const parts = own[index] || 1;
      error += bends[BLOCKS * k + index] / parts ** 2;
      for (let step = index === 0 ? 1 : 0; step < parts; step++) {
        const z = (2 * (index + step / parts)) / BLOCKS - 1;
        const state = alongShape(shapes, SHAPE_SIZE * k + STATES, right[k], left[k + 1], z);
        add(alongShape(shapes, SHAPE_SIZE * k + PLACES, x[k], x[k + 1], z), state, state);
      }
    }
    add(x[k + 1], left[k + 1], right[k + 1]);
  }
  return {
    lines: new Profile(places.subarray(0, count), lefts.subarray(0, count), rights.subarray(0, count)),
    error,
  };
}
