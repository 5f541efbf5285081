// The drawn solution at one place, from the fronts that bear on it alone.
import * as at from '../../../assembly/scalar/fronts/track';
import { periodOf } from '../../problem/setup';
import { reduce } from '../../solution/periodic';
import { Profile } from '../../solution/profile';
import { draw, outcomeOf } from './outcome';
import { smoothed } from './smoothing';
import { linkHolding } from './snapshot';
import type { Tracker } from './tracker';

/** The state and the potential, where there is no network. */
export function probe(tracker: Tracker, x: number): { value: number; potential: number } {
  const { domain } = tracker.discretised.setup;
  const period = periodOf(domain);
  let track = tracker.track.view();
  const first = at.neighbour(track, at.LEFT_WALL, at.RIGHT);
  const start = first === at.RIGHT_WALL ? x : at.positionAt(track, first, tracker.time);
  const turns = period && Math.floor((x - start) / period);
  const place = x - turns * period;
  const { profile } = draw(tracker, 0, place);
  track = tracker.track.view();
  const potential =
    track[at.OUTER_POTENTIAL] +
    profile.left[0] * (profile.x[0] - track[at.ANCHOR_X]) +
    profile.integral(profile.x[0], place);
  const isInlet = domain.kind === 'bounded' && x === domain.interval[0];
  return {
    value: isInlet ? profile.rightLimit(x) : profile.leftLimit(place),
    potential: potential + (turns && turns * tracker.masses[1]),
  };
}

/** The states in a network, of which only the links that are asked about are smoothed. */
export function statesOf(tracker: Tracker): (x: number) => number {
  const { discretised } = tracker;
  const { domain, law } = discretised.setup;
  const known: Profile[] = [];
  const profileOf = (k: number): Profile => {
    if (!law.interfaces) return outcomeOf(tracker).profile;
    const { x, u } = smoothed(tracker, k, tracker.stepNoise);
    return Profile.samples(Float64Array.from(x), Float64Array.from(u));
  };
  return (x) => {
    const [a, b] = domain.interval;
    const within = domain.kind === 'periodic' ? reduce(x, domain.interval)[1] : x;
    const place = domain.kind === 'periodic' && within === a ? b : within;
    const k = linkHolding(discretised, place);
    known[k] ??= profileOf(k);
    return domain.kind === 'bounded' && place === a ? known[k].rightLimit(a) : known[k].leftLimit(place);
  };
}
