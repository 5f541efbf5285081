// The times at which a splitting applies its source, and the places at which it cuts its cells.
import { joined, uniformEdges } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import { PLACE, TIME } from '../../problem/source';
import { type DiscreteLink, type Discretised, fastestIn, type Network } from './discretised';
import type { Resolution } from './steps';
import { TooMuchWork } from './work';

/** For each level: the least number of steps in all, of cells in the domain, and of either in one panel of the source. Tuned. */
const [STEPS, CELLS, IN_PANEL] = [1 / 8, 1 / 2, 1 / 64];
/** One step of the source at an inlet may misplace this many times the mass that a step of the data does. Tuned. */
const INLET_ERROR = 16;
/** A last step below this share of the others joins the one before it, or round-off would swamp what the source does in it. */
const SHORTEST_STEP = 0.01;

function checkSteps(count: number): void {
  if (count > LIMITS.size) throw new TooMuchWork('steps', LIMITS.size);
}

/** The edges, with `density` × the levels more in each unit between them. Twice the splits give every one of these again. */
function subdivided(edges: readonly number[], density: number, { base, splits }: Resolution): Float64Array {
  const parts = edges
    .slice(1)
    .map((end, k) => splits * Math.ceil(base * Math.max(IN_PANEL, density * (end - edges[k]))));
  checkSteps(parts.reduce((sum, count) => sum + count, 0));
  return joined(
    [edges[0]],
    joinedAll(parts.map((count, k) => uniformEdges(edges[k], edges[k + 1], count).subarray(1))),
  );
}

const joinedAll = (arrays: readonly Float64Array[]): number[] => arrays.flatMap((array) => Array.from(array));

export function timesOf(discretised: Discretised, resolution: Resolution): Float64Array {
  const { links, horizon, mass } = discretised;
  const { strongestSource, haste, clock } = discretised.network as Network;
  const knots = links.flatMap(({ source }) => source?.knotsIn(TIME, [0, horizon]).edges ?? []);
  const speed = fastestIn(discretised) * (clock ? clock.at(horizon) / horizon : 1);
  const density =
    haste * Math.max(STEPS / horizon, Math.sqrt((strongestSource * speed) / (INLET_ERROR * mass)));
  if (horizon === 0) return Float64Array.of(0);
  if (knots.length > 0)
    return subdivided([0, ...new Set(knots.sort((p, q) => p - q)), horizon], density, resolution);
  // The step is one of a fixed list, with two to a doubling, so that neighbouring horizons share all but their last.
  const { base, splits } = resolution;
  const step = 2 ** (Math.round(-2 * Math.log2(base * density)) / 2);
  const whole = Math.max(0, Math.ceil(horizon / step - SHORTEST_STEP) - 1);
  checkSteps(splits * whole);
  return joined(
    Float64Array.from({ length: splits * whole }, (_, k) => (k * step) / splits),
    uniformEdges(whole * step, horizon, splits),
  );
}

/** Where cells are cut, if the source depends on x. A place that is listed twice always cuts. */
export function placesOf(
  { setup: { domain, law } }: Discretised,
  { source, interval }: DiscreteLink,
  resolution: Resolution,
): Float64Array {
  if (!source?.uses(PLACE)) return Float64Array.of(Infinity, Infinity);
  const [[a, b], [from, to]] = [domain.interval, interval];
  const { edges, breaks } = source.knotsIn(PLACE, interval);
  const places = joined(subdivided([from, ...edges, to], CELLS / (b - a), resolution), breaks, interval);
  // An open end is fed by a thin cell, which has the source of the end itself.
  const thin =
    domain.kind === 'bounded'
      ? [a + 1e-9 * (b - a), b - 1e-9 * (b - a)].filter((_, side) => !domain.ends[side])
      : [];
  // A period's cells start at any place in it.
  const repeat = domain.kind === 'periodic' && !law.interfaces ? places.map((x) => x + b - a) : [];
  return joined(places, thin, thin, repeat, [Infinity, Infinity]).sort();
}
