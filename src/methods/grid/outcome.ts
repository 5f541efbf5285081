// A grid's cells as a profile, and as the mass that has passed each place.

import { joined } from '../../core/arrays';
import { findRoot } from '../../core/roots';
import { Flux } from '../../flux/flux';
import type { Outcome, Snapshot } from '../../plan/plan';
import { reduce } from '../../solution/periodic';
import { Profile } from '../../solution/profile';
import type { Moment } from './follow';
import type { Course } from './problem';
import { LINK_TOTALS } from './problem';

/** On the line, added cells this close to the outer state, relative to the range, are dropped. */
const NEGLIGIBLE = 1e-15;

/** The edges of one link's cells. */
function edgesOf({ starts }: Course, { added }: Moment, link: number, cells: number): Float64Array {
  const {
    interval: [a, b],
    averages: { length },
  } = starts[link];
  const first = link ? 0 : -added[0];
  return new Float64Array(cells + 1).map((_, k) =>
    first + k === length ? b : a + ((b - a) * (first + k)) / length,
  );
}

function statesOf(
  { starts: [{ storage, states }] }: Course,
  { values, analysed }: Moment,
): readonly Float64Array[] {
  if (!storage) return values;
  const stateOf = (mass: number): number => {
    if (analysed) return analysed[0].storage?.inverse.valueAt(mass) as number;
    const [below, above] = [states.low, states.high].map((u) => storage.valueAt(u) - mass);
    if (below >= 0 || above <= 0) return below >= 0 ? states.low : states.high;
    return findRoot((u) => storage.valueAt(u) - mass, states.low, below, states.high, above);
  };
  return [values[0].map(stateOf)];
}

export function outcomeOf(course: Course, moment: Moment): Outcome {
  const { setup, starts, n, ranges, grows } = course;
  const { kind, interval } = setup.domain;
  const links = statesOf(course, moment);
  const values = links.length > 1 ? joined(...links) : links[0];
  const [before] = moment.added;
  const ends = [values[0], values[values.length - 1]];
  const [first, last] =
    kind === 'periodic'
      ? [ends[1], ends[0]]
      : kind === 'line' && !setup.law.source
        ? [starts[0].states.first, starts[starts.length - 1].states.last]
        : ends;
  const slack =
    NEGLIGIBLE * (grows ? Math.max(...ends.map(Math.abs), ...ranges.flat()) : ranges[0][1] - ranges[0][0]);
  let [from, to] = [0, values.length];
  while (from < before && Math.abs(values[from] - first) <= slack) from++;
  while (to > before + n && Math.abs(values[to - 1] - last) <= slack) to--;
  const edges = joined(...links.map(({ length }, k) => edgesOf(course, moment, k, length).subarray(k && 1)));
  const profile = Profile.steps(edges.subarray(from, to + 1), values.subarray(from, to));
  [profile.left[0], profile.right[to - from]] = [first, last];
  const outcome = { profile, flux: Flux.ZERO, shocks: [], n };
  return kind === 'line' ? outcome : { ...outcome, anchor: { x: interval[0], potential: -moment.totals[0] } };
}

/** What has passed a place is what has entered its link, less what the flux has left in the cells between. */
export function snapshotOf(course: Course, moment: Moment, profile: Profile): Snapshot {
  const { setup, starts } = course;
  const { kind, interval } = setup.domain;
  const { values, moved, totals, added } = moment;
  const massBefore = (link: number): number =>
    starts
      .slice(0, link)
      .reduce((sum, { averages, width }) => sum + width * averages.reduce((p, q) => p + q), 0);
  const wrapped = (x: number): [periods: number, x: number] => {
    const [periods, inside] = kind === 'periodic' ? reduce(x, interval) : [0, x];
    return kind === 'periodic' && inside === interval[0] ? [periods - 1, interval[1]] : [periods, inside];
  };
  const profiles: Profile[] = [];
  return {
    valueAt: (x) => profile.leftLimit(wrapped(x)[1]),
    potentialAt: (place) => {
      const [periods, x] = wrapped(place);
      const k = starts.filter((start, j) => j > 0 && start.interval[0] < x).length;
      const cells = moved[k] ?? values[k];
      profiles[k] ??= Profile.steps(edgesOf(course, moment, k, cells.length), cells);
      const before = k ? massBefore(k) : -added[0] * starts[0].width * cells[0];
      return (
        (periods && periods * massBefore(starts.length)) +
        before +
        profiles[k].integral(profiles[k].x[0], x) -
        totals[LINK_TOTALS * k]
      );
    },
    waitingAt: (junction) => Math.max(0, totals[LINK_TOTALS * starts.length + junction]),
  };
}
