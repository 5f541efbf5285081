// Finds where a formula in x and y is NaN or has a pole, however narrow the place.
import { ShockfrontError } from '../../core/errors';
import { Enclosure } from '../../enclosure/enclosure';
import { UNDEFINED } from '../../enclosure/ranges';
import type { Term } from '../../enclosure/term';
import type { Expression } from '../../formula/expression';
import { type Box, closeIn, encloseBox, SQUARE, sampleOf, sidesAround } from './boxes';
import { type Rectangle, scalarOf } from './fields';
import { WELL_RADIUS } from './wells';

/** In the finest lengths: a formula that fails over less than this may do so by round-off, as 1 − 0.8 − 0.2 is below 0. */
const ROUND_OFF = 16;
/** In the finest lengths: the distances at which a pole's growth is measured, well outside the box that holds it. */
const DISTANCES = [1e2, 1e3, 1e4];
/** One into each quadrant, and along no likely line of poles. */
const RAYS = [
  [1, 0.618],
  [-0.618, 1],
  [-1, -0.618],
  [0.618, -1],
];

/** Whether the formula grows toward a place at least as a logarithm does, and by far more than its round-off. */
function growsToward(at: (p: number, q: number) => Term, { p, q }: Box, finest: number): boolean {
  return RAYS.some(([dp, dq]) => {
    const [near, middle, far] = DISTANCES.map((distance) => {
      const { value, noise } = at(p + distance * finest * dp, q + distance * finest * dq);
      return noise < 0.1 * Math.abs(value) ? Math.abs(value) : Number.NaN;
    });
    return middle > 1.01 * far && near - middle > 0.9 * (middle - far);
  });
}

/** Boxes that hold poles. Throws the `failure` where the formula is not finite over a region. */
function polesIn(
  expression: Expression,
  area: Rectangle,
  start: Box,
  failure: (finding: string) => Error,
): Box[] {
  const [formula, valueAt] = [new Enclosure(expression), scalarOf(expression, area)];
  const fails = (p: number, q: number): boolean => !Number.isFinite(valueAt(p, q));
  const isUnbounded = ({ low, high }: Term): boolean => !(high - low < Infinity);
  const suspects = closeIn(area, start, (box) => {
    const term = encloseBox(formula, area, box);
    if (!(term.flags & UNDEFINED) && !isUnbounded(term)) return false;
    const [p, q] = sampleOf(box);
    const gap = ROUND_OFF * area.finest;
    if (
      fails(p, q) &&
      RAYS.some(([dp, dq]) => isInside(p + gap * dp, q + gap * dq) && fails(p + gap * dp, q + gap * dq))
    ) {
      const value = valueAt(p, q);
      throw failure(`${value} at ${area.place(p, q, (...near) => Object.is(valueAt(...near), value))}`);
    }
    return true;
  });
  const at = (p: number, q: number): Term => encloseBox(formula, area, { p, q, width: 0, height: 0 });
  return suspects.filter(
    (box) => isUnbounded(encloseBox(formula, area, box)) && growsToward(at, box, area.finest),
  );
}

function isInside(p: number, q: number, margin: number = 0): boolean {
  return Math.min(p, q, 1 - p, 1 - q) > margin;
}

export function checkInitial(formula: Expression, area: Rectangle): void {
  const failure = (finding: string): Error =>
    new ShockfrontError('not-finite', `initial is ${finding}. Give it a finite value there.`);
  const [pole] = polesIn(formula, area, SQUARE, failure);
  if (pole) throw failure(`unbounded near ${placeOf(pole, area)}`);
}

/** A pole on an axis is named by 0, and not by the corner of its box. */
function placeOf({ p, q }: Box, area: Rectangle): string {
  const [onP, onQ] = [p, q].map((place, k) => {
    const [from, to] = area.sides[k];
    const zero = -from / (to - from);
    return Math.abs(place - zero) < ROUND_OFF * area.finest ? zero : place;
  });
  return area.place(onP, onQ);
}

export function velocityFailure(isStream: boolean, finding: string): ShockfrontError {
  const name = isStream ? "streamFunction's slope" : 'velocity';
  return new ShockfrontError('not-finite', `${name} is ${finding}. Only at a single point may it be.`);
}

/** A pole at one point is a well, and no streamline crosses one along the edge. Any other is refused. */
export function checkVelocity(component: Expression, area: Rectangle, isStream: boolean): void {
  const failure = (finding: string): Error => velocityFailure(isStream, finding);
  const wells: Box[] = [];
  for (const pole of polesIn(component, area, SQUARE, failure)) {
    const isKnown = wells.some(({ p, q }) => Math.hypot(p - pole.p, q - pole.q) < WELL_RADIUS);
    if (isKnown || !isInside(pole.p, pole.q, ROUND_OFF * area.finest)) continue;
    if (
      sidesAround(pole.p, pole.q, WELL_RADIUS).some(
        (side) => polesIn(component, area, side, failure).length > 0,
      )
    )
      throw failure(`unbounded along a curve that passes near ${placeOf(pole, area)}`);
    wells.push(pole);
  }
}
