// Junctions and sources make states that the data does not have. So each link's levels start on a guess, which is
// widened whenever a run needs more, and narrowed to the states that a first run has met.
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { FluxModel } from '../../flux/model';
import { lengthOf } from '../../problem/setup';
import { type DiscreteLink, type Discretised, distributionFor } from './discretised';
import type { LevelDistribution } from './level-distribution';

/** A discretised problem before its levels are placed. */
export type Unlevelled = Omit<Discretised, 'links' | 'distribution' | 'mass'> & {
  readonly links: readonly (Omit<DiscreteLink, 'distribution'> & Partial<DiscreteLink>)[];
};

/** A junction needs a state that the levels do not have. */
interface Stuck {
  /** What to tell the user if there is no such state. */
  readonly refusal: ShockfrontError;
  /** The size of the flows there. */
  readonly flow: number;
}

/** A run needs a state below (side 0) or above (side 1) the levels of these links: a known one, or one for a junction. */
export class OutOfLevels extends Error {
  readonly links: readonly number[];
  readonly side: number;
  readonly need: number | Stuck;

  constructor(links: readonly number[], side: number, need: number | Stuck) {
    super('A state lies outside the levels.');
    this.links = links;
    this.side = side;
    this.need = need;
  }
}

/** The room left on each side of the states that a run has met, as a share of their range. A finer run finds a little more. */
export const MARGIN = 0.05;
/** A state is sought up to this many times the size of the others, or of their flows. Round-off would soon swallow those. */
const FARTHEST = 1e9;

export const hull = (...ranges: readonly Interval[]): Interval => [
  ranges.reduce((least, [a, b]) => Math.min(least, a, b), Infinity),
  ranges.reduce((most, [a, b]) => Math.max(most, a, b), -Infinity),
];

function sizeOf({ links }: Unlevelled): number {
  return Math.max(...links.flatMap(({ seen }) => seen.map(Math.abs))) || 1;
}

/** `wanted` gives the range that each link must have, and a wider one that it should have if its flux is sound there. Links with one flux share their levels. */
export function withLevels(
  problem: Unlevelled,
  wanted: (link: Unlevelled['links'][number], k: number) => [least: Interval, most: Interval],
): Discretised {
  const { inputs, setup } = problem;
  const asked = problem.links.map(wanted);
  const known = new Map<FluxModel, LevelDistribution>();
  const links = problem.links.map((link, k): DiscreteLink => {
    const { flux, initial, defined, distribution: old } = link;
    if (known.has(flux)) return { ...link, distribution: known.get(flux) as LevelDistribution };
    const kin = asked.filter((_, j) => problem.links[j].flux === flux);
    const least = hull(...kin.map(([range]) => range));
    let most = hull(...kin.flat()).map((u) => Math.min(Math.max(u, defined[0]), defined[1]));
    for (let tries = 0; !known.has(flux); tries++) {
      const range = hull(least, [most[0], most[1]]);
      const signals = inputs.signals.filter((_, side) => k === side * (asked.length - 1));
      try {
        known.set(
          flux,
          old?.range.join() === range.join()
            ? old
            : distributionFor(flux, range, { initial, signals, range: link.seen }),
        );
      } catch (error) {
        // The flux may have a pole or a jump among the states that it does not need.
        if (!(error instanceof ShockfrontError) || tries > 20) throw error;
        most = range.map((u, side) => least[side] + (u - least[side]) / 3);
      }
    }
    return { ...link, distribution: known.get(flux) as LevelDistribution };
  });
  const range = hull(...links.map(({ seen }) => seen));
  const mass = lengthOf(setup.domain) * (range[1] - range[0] || sizeOf(problem));
  return { ...problem, links, distribution: links[0].distribution, inputs: { ...inputs, range }, mass };
}

/** It stops at 0, which is the least state of most models. */
function padded([low, high]: Interval, room: number): Interval {
  return [low < 0 ? low - room : Math.max(0, low - room), high + room];
}

export function withFirstGuess(problem: Unlevelled): Discretised {
  const size = sizeOf(problem);
  return withLevels(problem, ({ seen, flux: { states } }) => [
    seen,
    states[1] - states[0] < Infinity ? states : padded(seen, size),
  ]);
}

export function narrowed(problem: Discretised): Discretised {
  const size = sizeOf(problem);
  // A link that has seen one state still needs a range, well clear of round-off.
  return withLevels(problem, ({ seen }) => [
    seen,
    padded(seen, MARGIN * Math.max(seen[1] - seen[0], 1e-4 * size)),
  ]);
}

export function widened(problem: Discretised, { links, side, need }: OutOfLevels): Discretised {
  const size = sizeOf(problem);
  const wider = withLevels(problem, (link, k) => {
    const { range } = link.distribution as LevelDistribution;
    if (!links.includes(k)) return [range, range];
    const end = typeof need === 'number' ? need : range[side];
    const far = end + (side ? 2 : -2) * Math.max(range[1] - range[0], Math.abs(end - range[side]));
    const stop = range[side] > 0 && end >= 0 ? Math.max(far, 0) : far;
    return [hull(range, [end, end]), [stop, stop]];
  });
  if (typeof need === 'number') return wider;
  const hasGrown = links.some((k) => {
    const [before, after] = [problem, wider].map((each) => each.links[k].distribution.range[side]);
    const isNear =
      Math.abs(after) < FARTHEST * size &&
      Math.abs(wider.links[k].flux.valueAt(after)) < FARTHEST * (need.flow || Infinity);
    return isNear && Math.abs(after - before) > 1e-9 * Math.abs(after);
  });
  if (hasGrown) return wider;
  throw need.refusal;
}
