// A tracker's fronts as a profile and shocks.
import { AROUND, ENTRY_SIZE, OVERLAP } from '../../../assembly/scalar/fronts/ramps';
import * as at from '../../../assembly/scalar/fronts/track';
import { joined } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { FluxAnalysis } from '../../flux/analysis';
import { isRealJump } from '../../plan/jumps';
import type { Outcome } from '../../plan/plan';
import { concatenate, shifted } from '../../solution/periodic';
import { Profile } from '../../solution/profile';
import type { Shock } from '../../solution/state';
import { linkAt } from './layout';
import { smoothed } from './smoothing';
import { linkHolding } from './snapshot';
import type { Tracker } from './tracker';

type Jump = Pick<Shock, 'x' | 'left' | 'right'>;

/** The profile as if on the line. It reaches past a wall or a period's ends. Given a place, it holds only around that. */
export function draw(tracker: Tracker, shift: number, place?: number): { profile: Profile; jumps: Jump[] } {
  const { workspace, track, time, discretised } = tracker;
  const flux = tracker.layout.fluxes;
  return workspace.scoped(() => {
    const isWhole = place === undefined;
    const entries = workspace.allocate(
      ENTRY_SIZE * (isWhole ? tracker.work.fronts + 6 * OVERLAP : 6 * AROUND + 6),
    );
    const list = isWhole ? workspace.kernels.listFronts : workspace.kernels.listAround;
    const end = list(track.handle, flux.handle, time, place ?? shift, entries.handle);
    const [xs, lefts, rights, listed] = [0, 1, 2, 3].map(() =>
      workspace.allocate((3 * end) / ENTRY_SIZE + 1),
    );
    const count = workspace.kernels.drawRamps(
      entries.handle,
      end,
      xs.handle,
      lefts.handle,
      rights.handle,
      listed.handle,
    );
    if (count === 0)
      return {
        profile: Profile.constant(
          discretised.setup.data.domain[0],
          track.view()[at.LEFT_WALL + at.STATES + at.RIGHT],
        ),
        jumps: [],
      };
    const [x, left, right] = [xs, lefts, rights].map((column) => column.view().slice(0, count));
    const values = listed.view();
    const jumps = Array.from({ length: (values[0] - 1) / 3 }, (_, k) => ({
      x: values[3 * k + 1],
      left: values[3 * k + 2],
      right: values[3 * k + 3],
    }));
    return { profile: new Profile(x, left, right), jumps };
  });
}

/** A place between a period's last front and the next one's first, and the whole periods that bring it left of the domain. */
function seamOf({ track: column, time }: Tracker, [a, b]: Interval): { cut: number; shift: number } {
  const track = column.view();
  if (track[at.FRONT_COUNT] === 0) return { cut: a, shift: 0 };
  const [first, last] = [
    at.neighbour(track, at.LEFT_WALL, at.RIGHT),
    at.neighbour(track, at.RIGHT_WALL, at.LEFT),
  ];
  const cut = (at.positionAt(track, first, time) + at.positionAt(track, last, time) - (b - a)) / 2;
  const shift = Math.floor((a - cut) / (b - a)) * (b - a);
  return { cut: Math.min(cut + shift, a), shift };
}

function wrapped(profile: Profile, jumps: readonly Jump[], cut: number, [a, b]: Interval): [Profile, Jump[]] {
  const period = b - a;
  const joint = Math.min(Math.max(cut + period, a), b);
  const parts = [
    ...(joint > a ? [profile.restrict([a, joint])] : []),
    ...(joint < b ? [shifted(profile.restrict([cut, a]), period, [joint, b])] : []),
  ];
  const moved = jumps
    .filter(({ x }) => x >= cut && x < joint)
    .map((jump) => ({ ...jump, x: jump.x >= a ? jump.x : jump.x + period < b ? jump.x + period : a }));
  return [concatenate(parts), moved.sort((p, q) => p.x - q.x)];
}

function walled(profile: Profile, jumps: readonly Jump[], [a, b]: Interval): [Profile, Jump[]] {
  const inside = profile.restrict([a, b]);
  const last = inside.x.length - 1;
  [inside.left[0], inside.right[last]] = [inside.right[0], inside.left[last]];
  return [inside, jumps.filter(({ x }) => x > a && x < b)];
}

function shocksAmong(
  jumps: readonly Jump[],
  profile: Profile,
  analysisAt: (x: number) => FluxAnalysis,
  rate: number = 1,
): Shock[] {
  const [low, high] = profile.range;
  return jumps
    .filter((jump) => isRealJump(jump, high - low))
    .map(({ x, left, right }) => ({
      kind: analysisAt(x).isStraightBetween(left, right) ? 'contact' : 'shock',
      x,
      left,
      right,
      speed: rate * analysisAt(x).flux.chord(left, right) + 0,
    }));
}

/** `noise` is about the most mass that one step misplaces, where the steps have been smoothed. */
export type Tracked = Outcome & { readonly noise?: number };

function networkOutcome(tracker: Tracker): Tracked {
  const { discretised, time, stepNoise } = tracker;
  const { setup, links, distribution, network } = discretised;
  const { kind, interval } = setup.domain;
  const parts = links.map((_, k) => smoothed(tracker, k, stepNoise));
  const isRound = kind === 'periodic' && !setup.law.interfaces;
  let jumps = parts.flatMap(({ x, u, jumps: points }, k) => {
    const [from, to] = [0, 1].map((side) => tracker.layout.header[at.wallOn(linkAt(k), side) + at.BIRTH_X]);
    return points
      .map((j) => ({ x: x[j + 1], left: u.at(j) as number, right: u[j + 1] }))
      .filter((jump) => jump.x > from && jump.x < to);
  });
  let profile = Profile.samples(joined(...parts.map(({ x }) => x)), joined(...parts.map(({ u }) => u)));
  const { left, right, x } = profile;
  const last = x.length - 1;
  if (kind === 'bounded') [left[0], right[last]] = [right[0], left[last]];
  if (kind === 'periodic') [left[0], right[last]] = [left[last], right[0]];
  if (isRound) {
    const period = interval[1] - interval[0];
    const shift = Math.floor((interval[0] - x[0]) / period) * period;
    const cut = Math.min(x[0] + shift, interval[0]);
    jumps = jumps.map((jump) => ({ ...jump, x: Math.max(cut, jump.x + shift) }));
    const moved = profile.withBreakpoints(
      x.map((place) => Math.max(cut, place + shift)),
      left,
      right,
    );
    moved.x[0] = cut;
    moved.x[last] = Math.max(moved.x[last - 1], cut + period);
    [profile, jumps] = wrapped(moved, jumps, cut, interval);
  }
  const analysisAt = (place: number): FluxAnalysis =>
    links[linkHolding(discretised, place)].distribution.analysis;
  const rate = network?.clock?.rateAt(time);
  return {
    profile,
    flux: distribution.flux,
    fluxAt: (place) => analysisAt(place).flux,
    rate,
    shocks: shocksAmong(jumps, profile, analysisAt, rate),
    n: tracker.levels,
    noise: Math.max(...parts.map(({ noise }) => noise)),
  };
}

export function outcomeOf(tracker: Tracker): Tracked {
  const { setup, distribution, network } = tracker.discretised;
  if (network) return networkOutcome(tracker);
  const { kind, interval: domain } = setup.domain;
  const { cut, shift } = kind === 'periodic' ? seamOf(tracker, domain) : { cut: domain[0], shift: 0 };
  const drawn = draw(tracker, shift);
  const track = tracker.track.view();
  const start = drawn.profile.x[0];
  const potential = track[at.OUTER_POTENTIAL] + drawn.profile.left[0] * (start - shift - track[at.ANCHOR_X]);
  const isLine = kind === 'line';
  const anchor = isLine
    ? { x: start, potential }
    : { x: cut - shift, potential: potential + drawn.profile.integral(start, cut) };
  const [profile, jumps] = isLine
    ? [drawn.profile, drawn.jumps]
    : kind === 'periodic'
      ? wrapped(drawn.profile, drawn.jumps, cut, domain)
      : walled(drawn.profile, drawn.jumps, domain);
  return {
    profile,
    flux: distribution.flux,
    shocks: shocksAmong(jumps, profile, () => distribution.analysis),
    n: tracker.levels,
    anchor,
  };
}
