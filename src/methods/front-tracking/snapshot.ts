// Point queries on a tracker's own steps. Their potential is right to second order, and exact where the run is.
import * as at from '../../../assembly/scalar/fronts/track';
import type { Column } from '../../kernels/kernels';
import type { Snapshot } from '../../plan/plan';
import { reduce } from '../../solution/periodic';
import { Profile } from '../../solution/profile';
import type { Discretised } from './discretised';
import { linkAt } from './layout';
import { junctionTotals, wallTotals } from './node-records';
import type { Tracker } from './tracker';

/** Lends `read` the edges, states and marks of a link's cells, and their number. */
export function withCells<Result>(
  tracker: Tracker,
  k: number,
  read: (columns: Column[], count: number) => Result,
): Result {
  const { workspace, track, now, discretised } = tracker;
  return workspace.scoped(() => {
    const columns = [0, 1, 2].map(() => workspace.allocate(track.view()[at.FRONT_COUNT] + 2));
    const [edges, states, marks] = columns.map(({ handle }) => handle);
    return read(
      columns,
      workspace.kernels.listCells(
        track.handle,
        linkAt(k),
        now,
        discretised.setup.domain.interval[0],
        edges,
        states,
        marks,
      ),
    );
  });
}

/** A link's steps, and their potential at the first breakpoint, which leaves out the mass that other links had at time 0. */
export function stepsIn(tracker: Tracker, k: number): [steps: Profile, potential: number] {
  const [a, b] = tracker.discretised.links[k].interval;
  const steps = withCells(tracker, k, ([edges, states], count) => {
    const x = edges.view().slice(0, count + 1);
    if (x[0] === -Infinity) x[0] = Math.min(a, x[1]);
    if (x[count] === Infinity) x[count] = Math.max(b, x[count - 1]);
    return Profile.steps(x, states.view().subarray(0, count));
  });
  const track = tracker.track.view();
  if (track[linkAt(k) + at.BIRTH_X] > -Infinity) return [steps, -wallTotals(tracker, at.LEFT, k).passed];
  const inside = at.LEFT_WALL + at.RIGHT;
  return [
    steps,
    track[at.ANCHOR_POTENTIAL] +
      track[inside + at.STATES] * (steps.x[0] - track[at.ANCHOR_X]) -
      track[inside + at.FLUXES] * (tracker.now - track[at.ANCHOR_TIME]),
  ];
}

/** The link that holds a place. At an interface it is the one on the left. */
export function linkHolding({ links }: Discretised, x: number): number {
  const k = links.findIndex(({ interval }) => x <= interval[1]);
  return k < 0 ? links.length - 1 : k;
}

/** It holds until the tracker next moves. */
export function stepsOf(tracker: Tracker): Snapshot {
  const { discretised } = tracker;
  const { domain, law } = discretised.setup;
  const known: ReturnType<typeof stepsIn>[] = [];
  const stepsAt = (k: number): ReturnType<typeof stepsIn> => {
    known[k] ??= stepsIn(tracker, k);
    return known[k];
  };
  const locate = (x: number): [link: number, periods: number, x: number] => {
    const [periods, place] =
      domain.kind !== 'periodic' ? [0, x] : reduce(x, law.interfaces ? domain.interval : stepsAt(0)[0].span);
    return domain.kind === 'periodic' && law.interfaces && place === domain.interval[0]
      ? [discretised.links.length - 1, periods - 1, domain.interval[1]]
      : [linkHolding(discretised, place), periods, place];
  };
  return {
    valueAt: (x) => {
      const [k, , place] = locate(x);
      const [steps] = stepsAt(k);
      return place > steps.x[0] || domain.kind === 'line' ? steps.leftLimit(place) : steps.rightLimit(place);
    },
    potentialAt: (x) => {
      const [k, periods, place] = locate(x);
      const [steps, potential] = stepsAt(k);
      const whole = !periods
        ? 0
        : law.interfaces
          ? tracker.masses[discretised.links.length]
          : steps.integral(...steps.span);
      return tracker.masses[k] + potential + steps.integral(steps.x[0], place) + periods * whole;
    },
    waitingAt: (junction) => junctionTotals(tracker, junction).waiting,
  };
}
