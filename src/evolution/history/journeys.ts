// Particles that cross interfaces, or move through a source. Each is followed forward, one link after another.
import { clamp } from '../../../assembly/scalar/numbers';
import { clockOf } from '../../approximation/clock';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { Workspace } from '../../kernels/workspace';
import { CHECKS } from '../../plan/check-times';
import { type Junction, junctionsOf } from '../../problem/junctions';
import { valueNear } from '../../problem/places';
import { asFunction } from '../../problem/samplers';
import { lengthOf, linksOf, type Setup } from '../../problem/setup';
import { type Leg, legByPotential, legBySpeed } from './legs';
import { particlesOf } from './particles';
import { answerTogether, type Inquiry } from './passes';
import type { Timeline } from './timeline';

export interface Journey {
  readonly origin: number;
  readonly start: number;
  /** The increasing times at which its place is wanted. It is followed up to the last. */
  readonly stops: ArrayLike<number>;
  /** Where it ends sooner. */
  readonly goal?: number;
}

export interface Logbook {
  /** At each stop, until it leaves the domain or reaches its goal. */
  readonly places: number[];
  readonly arrival: number;
}

/** The error of one step through a source, relative to the domain's length; and on a grid, whose states are steps, to a cell's. */
const [PRECISION, GRID_PRECISION] = [3e-8, 0.02];
/** Below this share of the largest state, f(u)/u may be mostly round-off. */
const EMPTY = 1e-9;

export const needsJourneys = ({ law, domain }: Setup): boolean =>
  Boolean(
    law.source ||
      law.interfaces ||
      (law.viscosity === 0 && domain.kind === 'bounded' && domain.ends.some((end) => end?.kind)),
  );

/** The first time from `time` on at which a junction lets anything through. On an empty road, no queue shows that it does not. */
function openingOf(
  { rule, capacity }: Junction,
  horizon: number,
  workspace: Workspace,
): (time: number) => number {
  if (rule === 'wall') return () => Infinity;
  if (capacity === undefined || horizon === 0) return (time) => time;
  const { valueAt, structure } = asFunction(capacity.upTo(horizon));
  const edges = [0, ...structure(0, workspace).breaks.map(({ x }) => x), horizon];
  const isShut = (k: number): boolean =>
    [0.01, 0.382, 0.99].every((share) => !(valueAt(edges[k] + share * (edges[k + 1] - edges[k])) > 0));
  const shut = edges
    .slice(1)
    .flatMap((to, k) => (isShut(k) ? [[edges[k], to < horizon ? to : Infinity]] : []));
  return (time) => shut.reduce((now, [from, to]) => (now >= from && now < to ? to : now), time);
}

/** All places and times are the method's. */
export function followJourneys(timeline: Timeline, journeys: readonly Journey[], horizon: number): Logbook[] {
  const { setup, period, request } = timeline;
  const { law, domain } = setup;
  if (law.source && law.viscosity > 0)
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${law.viscosity}, and particles are not followed where it acts together with a source. Leave out one of the two.`,
    );
  const [links, junctions, length] = [linksOf(setup), junctionsOf(setup), lengthOf(domain)];
  const openings = timeline.withJob(({ workspace }) =>
    junctions.map((each) => openingOf(each, horizon, workspace)),
  );
  const clock = law.rate && clockOf(law.rate);
  const intervals = timeline.linkBounds;
  // A query at an interface gives the link on its left.
  const inset = 8 * Number.EPSILON * Math.max(...domain.interval.map(Math.abs));
  const precision = length * (timeline.cells ? GRID_PRECISION / timeline.cells : PRECISION);

  return timeline.record(uniformEdges(0, horizon, CHECKS), true, (recording) => {
    const range = recording.range();
    const empty = EMPTY * Math.max(-range[0], range[1]);
    const media = links.map(({ flux }) => particlesOf(timeline, range, recording.stray, flux));
    const along = (k: number, leg: Leg): ReturnType<typeof legBySpeed> => {
      if (!law.source) return legByPotential(leg, media[k], length, horizon);
      const speedOf = (u: number, time: number): number => {
        const speed = Math.abs(u) > empty ? valueNear(links[k].flux, u) / u : leg.freeSpeed;
        if (Number.isFinite(speed)) return speed * (clock?.rateAt(time) ?? 1);
        throw new ShockfrontError(
          'not-finite',
          `A particle's speed is ${speed} at t = ${time}, where it meets no mass.`,
        );
      };
      return legBySpeed(leg, speedOf, precision, horizon);
    };

    function* follow({ origin, start, stops, goal = Number.NaN }: Journey): Inquiry<Logbook> {
      const places: number[] = [];
      const nextStop = (): number => stops[places.length] ?? Infinity;
      let [turns, x] = law.interfaces ? timeline.wrap(origin) : [0, origin];
      let k = intervals.findIndex(([, to], j) => x <= to || j === links.length - 1);
      for (let [time, bounces] = [start, 0]; nextStop() < Infinity; ) {
        const [[from, to], offset] = [intervals[k], turns * period];
        const aim =
          [from, to].find((end) => Math.abs(goal - offset - end) <= inset * (1 + Math.abs(turns))) ??
          goal - offset;
        if (aim === x) return { places, arrival: time };
        const ends: Interval = [aim < x ? Math.max(aim, from) : from, aim > x ? Math.min(aim, to) : to];
        const arrival = yield* along(k, {
          start: time,
          origin: x,
          ends,
          freeSpeed: media[k].freeSpeed,
          inside: (place) => clamp(place, from + inset, to),
          nextStop,
          report: (place) => places.push(place + offset),
        });
        if (arrival === undefined) break;
        const [reached, side] = arrival;
        if (ends[side] === aim) return { places, arrival: reached };
        const junction = junctions.findIndex((each) => each.links[1 - side] === k);
        bounces = ends[side] === x ? bounces + 1 : 0;
        if (bounces > 4)
          throw new ShockfrontError(
            'method-unsuitable',
            `The particle has no path beyond ${junctions[junction].name}, since the flow on each side leads into it. Ask for an earlier time.`,
          );
        time = openings[junction]?.(reached) ?? reached;
        while (nextStop() <= time && nextStop() < Infinity) places.push(ends[side] + offset);
        const next = junctions[junction]?.links[side] ?? -1;
        if (next < 0) break;
        if (next !== k + 2 * side - 1) turns += 2 * side - 1;
        [k, x] = [next, intervals[next][1 - side]];
      }
      return { places, arrival: Infinity };
    }
    return answerTogether(recording, journeys.map(follow), request.onProgress);
  });
}
