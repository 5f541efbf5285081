// A flux as the grid schemes need it: with its extrema and its greatest speed, and defined beyond the data's range.
import { Op } from '../../../assembly/scalar/operations';
import { extent, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import type { FluxModel } from '../../flux/model';
import { bendsBothWays, type Stretch, stretchesOn } from '../../flux/stretches';
import {
  add,
  apply,
  clamp,
  type Expression,
  input,
  less,
  multiply,
  type Operand,
  polynomialDegree,
  select,
  substitute,
  subtract,
} from '../../formula/expression';

export interface Law {
  readonly flux: Flux;
  readonly range: Interval;
  readonly stretches: readonly Stretch[];
  /** The slowest and the fastest f' on the range. */
  readonly speeds: Interval;
  /** The states at which f turns, in order, and whether it rises before the first. */
  readonly turns: readonly number[];
  readonly startsRising: boolean;
  readonly bendsBothWays: boolean;
}

export const least = (a: Operand, b: Operand): Expression => apply(Op.AtMost, a, b);
export const greatest = (a: Operand, b: Operand): Expression => apply(Op.AtLeast, a, b);

function turnsOf(flux: Flux, stretches: readonly Stretch[]): Pick<Law, 'turns' | 'startsRising'> {
  const turns: number[] = [];
  let [first, direction] = [0, 0];
  for (const {
    from,
    to,
    speeds: [a, b],
  } of stretches) {
    const entering = Math.sign(a || b);
    if (entering * direction < 0) turns.push(from);
    if (a * b < 0) turns.push(findRoot((u) => flux.speedAt(u), from, a, to, b, 0));
    first ||= entering;
    direction = Math.sign(b) || entering || direction;
  }
  return { turns, startsRising: first >= 0 };
}

/** The range, with as much again on each side where the flux stays tame there. */
function withHeadroom(model: FluxModel, [low, high]: Interval, fastest: number): Interval {
  const [from, to] = [-1, 1].map((side) => {
    const end = side < 0 ? low : high;
    const far = Math.min(Math.max(end + side * (high - low), model.states[0]), model.states[1]);
    try {
      if (far === end) return end;
      const flux = model.on(side < 0 ? [far, end] : [end, far]);
      return uniformEdges(end, far, 256).every(
        (u) => Number.isFinite(flux.valueAt(u)) && Math.abs(flux.speedAt(u)) <= 100 * fastest,
      )
        ? far
        : end;
    } catch {
      // Outside the data's range the flux may be NaN, or the user's function may throw.
      return end;
    }
  });
  return [from, to];
}

/** Beyond `range` the flux goes on along its tangents. A scheme that keeps the data's bounds needs that only for round-off. */
function continued(flux: Flux, [low, high]: Interval, overshoots: boolean): Flux {
  const inside = clamp(input(0), low, high);
  const beyond = subtract(input(0), inside);
  const slope = select(less(beyond, 0), flux.speedAt(low), flux.speedAt(high));
  const f = substitute(flux.f, inside);
  return new Flux({
    f: overshoots ? add(f, multiply(slope, beyond)) : f,
    speed: substitute(flux.speed, inside),
    noise: flux.noise,
  });
}

export function lawOn(model: FluxModel, range: Interval, overshoots: boolean): Law {
  const own = model.on(range);
  const stretches = stretchesOn(own, range);
  const speeds = extent(Float64Array.from(stretches.flatMap((stretch) => stretch.speeds)));
  const steep = range.find((u) => !Number.isFinite(own.speedAt(u)));
  if (steep !== undefined || !Number.isFinite(speeds[1] - speeds[0])) {
    throw new ShockfrontError(
      'method-unsuitable',
      `The flux has an infinite slope${steep === undefined ? '' : ` at u = ${brief(steep)}`}, so no time step is short enough for a grid scheme. Use "front-tracking", which takes no viscosity, or keep the data away from that state.`,
    );
  }
  const wide = overshoots ? withHeadroom(model, range, Math.max(-speeds[0], speeds[1])) : range;
  const flux =
    polynomialDegree(own.f) < Infinity ? own : continued(overshoots ? model.on(wide) : own, wide, overshoots);
  return {
    flux,
    range,
    stretches,
    speeds,
    ...turnsOf(own, stretches),
    bendsBothWays: bendsBothWays(stretches),
  };
}

/** Godunov's flux: the least f between two states that rise, and the greatest between two that fall (Cameron (59)). */
export function godunovFlux(
  { flux, turns, startsRising }: Law,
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
