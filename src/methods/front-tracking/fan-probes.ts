// Riemann fans that have not met, at one place.

import type { Interval } from '../../core/types';
import { stateOfFan } from '../../flux/fan';
import type { Flux, Sign } from '../../flux/flux';
import type { Snapshot } from '../../plan/plan';
import { lengthOf } from '../../problem/setup';
import { reduce } from '../../solution/periodic';
import type { Discretised } from './discretised';
import type { Jump } from './separate-fans';
import { fastestOf, slowestOf } from './separate-fans';

/** In a period: the two repeats of the jumps whose fans cover the domain. */
export function repeated(jumps: readonly Jump[], [a, b]: Interval, time: number): Jump[] {
  if (jumps.length === 1) return [...jumps];
  const [first, last] = [jumps[0], jumps[jumps.length - 1]];
  const turns = Math.floor((a - first.x - time * slowestOf(first)) / (b - a));
  return [turns, turns + 1].flatMap((turn) =>
    jumps.slice(0, -1).map((jump) => ({
      ...jump,
      x: jump.x + turn * (b - a),
      potential: jump.potential + turn * (last.potential - first.potential),
    })),
  );
}

/** The state and the potential at a place. The state is the limit from the right if `inward` is 1, and from the left if it is −1. */
export function traceAt(
  flux: Flux,
  jumps: readonly Jump[],
  place: number,
  inward: Sign,
  time: number,
): { state: number; potential: number } {
  const speedTo = ({ x }: Jump): number => (place - x) / time || 0;
  const owner =
    inward === 1
      ? (jumps.find((jump) => fastestOf(jump) > speedTo(jump)) ?? jumps[jumps.length - 1])
      : (jumps.findLast((jump) => slowestOf(jump) < speedTo(jump)) ?? jumps[0]);
  const state = stateOfFan(
    flux,
    owner,
    time > 0 || place !== owner.x ? speedTo(owner) : inward * Number.MAX_VALUE,
    inward,
  );
  return { state, potential: owner.potential + state * (place - owner.x) - time * flux.valueAt(state) };
}

export function snapshotOfFans(
  { setup: { domain }, distribution: { flux }, inputs }: Discretised,
  given: readonly Jump[],
  time: number,
): Snapshot {
  const { kind, interval } = domain;
  const jumps = kind === 'periodic' ? repeated(given, interval, time) : given;
  const at = (x: number): { state: number; potential: number } => {
    const [periods, place] = kind === 'periodic' ? reduce(x, interval) : [0, x];
    // A period's start has the limit from its end, and a bounded domain's that from inside.
    const wraps = kind === 'periodic' && place === interval[0];
    const { state, potential } = traceAt(
      flux,
      jumps,
      wraps ? interval[1] : place,
      kind === 'bounded' && x <= interval[0] ? 1 : -1,
      time,
    );
    return { state, potential: potential + (periods - Number(wraps)) * inputs.mean * lengthOf(domain) };
  };
  return { valueAt: (x) => at(x).state, potentialAt: (x) => at(x).potential };
}
