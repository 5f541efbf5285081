// With f'' = κ and the potential U, φ = exp(−κU/2ν) obeys the heat equation, and so does uφ. So from any earlier time,
// τ before,
//
//   u(x) = ∫ u(y) w dy / ∫ w dy,   w = exp(−E),   E(y) = κU(y)/2ν + (x − y)²/2σ²,   σ² = 2ντ.
//
// Every weight is positive, so nothing cancels. States, places and potentials here are those of the frame that moves
// with a reference state.
import type { Interval } from '../../core/types';
import type { Engine } from '../../kernels/kernels';

export interface Heat {
  readonly backend: Engine;
  readonly curvature: number;
  readonly viscosity: number;
  /** One period, or on the line where the data is given. */
  readonly span: Interval;
  /** 0 on the line. */
  readonly period: number;
  /** The states outside the span, on the line. */
  readonly outer: Interval;
  /** A bound on the |U| that the sums meet by this time. */
  potentialAt(time: number): number;
  /** At this time the sums may be off by e^−cutoff, relative to themselves. */
  cutoffAt(time: number): number;
}

/** What the blocks of places at one time have in common. */
export type Blocks = readonly [
  /** How far before and after a block's centre a node can matter. */
  before: number,
  after: number,
  /** E is `lift` × U + `bend` × (x − y)². */
  lift: number,
  bend: number,
  /** The most by which moving x within its block changes the slope of E. */
  tilt: number,
  /** A node that stays this far above the least E is left out. */
  depth: number,
  cutoff: number,
  /** Asks for each node's potential, less the peak's, in place of its state. */
  carriesPotential: boolean,
];

/**
 * A rule for a block's integral, relative to a peak of the weight, since E itself may be huge. A node is three numbers: E at
 * the centre, less the logarithm of its width; its state; and its offset from the peak. The peak's place is from the centre.
 */
export type Rule = readonly [nodes: Float64Array, peak: number, potential: number];

/** The solution at one time, in a form that can be integrated. */
export interface Source {
  readonly time: number;
  /** The least and the greatest state. Point masses have an infinite range. */
  readonly range: Interval;
  /** Present if the nodes are equally spaced. */
  readonly spacing?: number;
  /** The L1 error that the round-off of its nodes may have left in it. */
  readonly noise: number;
  /** Gives the rule for the block with each centre. */
  rules(blocks: Blocks): (center: number) => Rule;
}

/** This many deviations away a Gaussian has fallen by e^−45, and adds nothing even over a far wider interval. */
export const DEVIATIONS = 9.5;

/** How far before and after a place the source can matter to it at `time`. */
export function reachOf(heat: Heat, source: Source, time: number): number[] {
  const { curvature, viscosity, period, outer } = heat;
  const elapsed = time - source.time;
  // No peak is further than half a period, or than a bounded potential can pay for.
  const paid = outer[0] ? Infinity : Math.sqrt(4 * elapsed * Math.abs(curvature) * heat.potentialAt(0));
  return [1, -1].map(
    (side) =>
      Math.min(
        Math.max(0, ...source.range.map((state) => side * elapsed * curvature * state)),
        period / 2 || paid,
      ) +
      DEVIATIONS * Math.sqrt(2 * viscosity * elapsed),
  );
}

/** A period, or on the line the places outside which u is its outer states. */
export function boundsOf(heat: Heat, data: Source, time: number): Interval {
  const [before, after] = reachOf(heat, data, time);
  return heat.period ? heat.span : [heat.span[0] - after, heat.span[1] + before];
}
