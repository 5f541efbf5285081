import { Op } from '../../../assembly/scalar/operations';
import type { GridFlux } from '../../flux/grid-flux';
import {
  add,
  apply,
  type Expression,
  less,
  multiply,
  type Operand,
  select,
  substitute,
} from '../../formula/expression';

export const least = (a: Operand, b: Operand): Expression => apply(Op.AtMost, a, b);
export const greatest = (a: Operand, b: Operand): Expression => apply(Op.AtLeast, a, b);

/** Godunov's flux: the least f between two states that rise, and the greatest between two that fall (Cameron (59)). */
export function godunovFlux(
  { flux, turns, startsRising }: GridFlux,
  left: Expression,
  right: Expression,
  leftFlux: Expression,
  rightFlux: Expression,
): Expression {
  if (turns.length === 0) return startsRising ? leftFlux : rightFlux;
  if (turns.length === 1) {
    const [turn, value] = [turns[0], flux.valueAt(turns[0])];
    // Supply and demand, or their mirror image.
    return startsRising
      ? least(select(less(left, turn), leftFlux, value), select(less(turn, right), rightFlux, value))
      : greatest(select(less(turn, left), leftFlux, value), select(less(right, turn), rightFlux, value));
  }
  let [low, high] = [least(leftFlux, rightFlux), greatest(leftFlux, rightFlux)];
  turns.forEach((turn, k) => {
    const isPeak = (k % 2 === 0) === startsRising;
    const [below, above] = isPeak ? [right, left] : [left, right];
    const isBetween = multiply(less(below, turn), less(turn, above));
    if (isPeak) high = select(isBetween, greatest(high, flux.valueAt(turn)), high);
    else low = select(isBetween, least(low, flux.valueAt(turn)), low);
  });
  return select(less(left, right), low, high);
}

/** The same, where f is not yet known at the two states. A parabola is symmetric, so it needs f at only one state. */
export function godunovFluxOf(gridFlux: GridFlux, left: Expression, right: Expression): Expression {
  const { flux, turns, startsRising } = gridFlux;
  if (flux.isCurved || turns.length !== 1)
    return godunovFlux(gridFlux, left, right, substitute(flux.f, left), substitute(flux.f, right));
  const [turn] = turns;
  const [above, below] = startsRising ? [right, left] : [left, right];
  return substitute(
    flux.f,
    select(less(2 * turn, add(left, right)), greatest(above, turn), least(below, turn)),
  );
}
