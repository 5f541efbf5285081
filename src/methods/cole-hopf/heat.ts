// With f'' = κ and the potential U, φ = exp(−κU/2ν) obeys the heat equation, and so does uφ. So from any earlier time,
// τ before,
//
//   u(x) = ∫ u(y) w dy / ∫ w dy,   w = exp(−E),   E(y) = κU(y)/2ν + (x − y)²/2σ²,   σ² = 2ντ.
//
// Every weight is positive, so nothing cancels. States, places and potentials here are those of the frame that moves
// with a reference state.
import type { Interval } from '../../core/types';

export interface Heat {
  readonly curvature: number;
  readonly viscosity: number;
  /** One period, or on the line where the data is given. */
  readonly span: Interval;
  /** 0 on the line. */
  readonly period: number;
  /** The states outside the span, on the line. */
  readonly outer: Interval;
  /** The greatest |U| on the span at time 0. */
  readonly potential: number;
  /** At this time the sums may be off by e^−cutoff, relative to themselves. */
  cutoffAt(time: number): number;
}

/** The integral for all the places within `half` of `center`. */
export interface Block {
  readonly center: number;
  readonly half: number;
  /** How far before and after the centre a node can matter. */
  readonly reach: Interval;
  /** E is `lift` × U + `bend` × (x − y)². */
  readonly lift: number;
  readonly bend: number;
  readonly cutoff: number;
  /** A node that is this far above the least E for the whole block is left out. */
  readonly depth: number;
  /** Asks for each node's potential in place of its state. */
  readonly carriesPotential: boolean;
}

/** A rule for a block's integral. It is relative to a peak of the weight, since E itself may be huge. */
export interface Rule {
  /** For each node: E at the centre, less the logarithm of its width; its state; and its offset from the peak. */
  readonly nodes: number[];
  /** The peak's place, from the centre, and its potential. */
  readonly peak: number;
  readonly potential: number;
  /** Present if the nodes are equally spaced. */
  readonly spacing?: number;
  /** Whether a point mass lies among the nodes. Their states do not show it. */
  readonly hasMass?: boolean;
}

/** The solution at one time, in a form that can be integrated. */
export interface Source {
  readonly time: number;
  /** The least and the greatest state. Point masses have an infinite range. */
  readonly range: Interval;
  ruleFor(block: Block): Rule;
}

/** A Gaussian that has fallen by e^−45 adds nothing, even over a far wider interval. */
export const NEGLIGIBLE = 45;

export function deviationOf({ viscosity }: Heat, time: number): number {
  return Math.sqrt(2 * viscosity * time);
}

/** How far diffusion alone reaches in this time. */
export function spreadOf(heat: Heat, time: number): number {
  return Math.sqrt(2 * NEGLIGIBLE) * deviationOf(heat, time);
}

/** How far before and after a place the source can matter to it at `time`. */
export function reachOf(heat: Heat, source: Source, time: number): Interval {
  const { curvature, period, outer, potential } = heat;
  const elapsed = time - source.time;
  const speeds = source.range.map((state) => curvature * state);
  // No peak is further than a bounded potential can pay for, or than half a period.
  const paid = outer[0] === outer[1] ? Math.sqrt(4 * elapsed * Math.abs(curvature) * potential) : Infinity;
  const [before, after] = [Math.max(...speeds), -Math.min(...speeds)].map(
    (speed) => Math.min(elapsed * Math.max(speed, 0), paid, period / 2 || Infinity) + spreadOf(heat, elapsed),
  );
  return [before, after];
}

/** A period, or on the line the places outside which u is its outer states. */
export function boundsOf(heat: Heat, data: Source, time: number): Interval {
  const [before, after] = heat.period ? [0, 0] : reachOf(heat, data, time);
  return [heat.span[0] - after, heat.span[1] + before];
}

/** The greatest |U| that the sums meet by this time. */
export function potentialOf({ potential, curvature, outer }: Heat, time: number): number {
  return potential + time * Math.abs(curvature) * outer[0] ** 2;
}
