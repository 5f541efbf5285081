import {
  checkCount,
  checkFields,
  checkFinite,
  checkNotNegative,
  checkNumbers,
  checkOut,
  checkSize,
  invalid,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Curve, ShockPath } from '../core/types';
import type { FluxModel } from '../flux/model';
import { withWorkspace } from '../kernels/backends';
import { sharedWork } from '../methods/front-tracking/resume';
import { linkAt } from '../problem/places';
import type { Setup } from '../problem/setup';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import { breakingTime } from './history/breaking';
import { characteristics } from './history/characteristics';
import { timeOfEvent } from './history/outer-times';
import { raster, throughput, valuesOverTime, waiting } from './history/probes';
import { shockPaths } from './history/shock-paths';
import { Timeline } from './history/timeline';
import { trajectory } from './history/trajectory';
import { travelTime } from './history/travel-time';
import { discretize, evolve, type Request, readRequest } from './run';

/** A problem that has been discretised once, to be asked about many times. */
export interface Evolution {
  /** The solution at `time`: the same whatever was asked before. */
  at(time: number): Solution;
  /** When the first shock forms: 0 if the data starts with one, `Infinity` if none does. */
  readonly breakingTime: number;
  /** One curve for each shock, from its birth to its merger or to `until`. A merger starts a new curve. */
  shockPaths(until: number): ShockPath[];
  /** `count` characteristics from equally spaced feet. Each ends at a boundary or an interface, and where it meets a shock unless `cut` is false. `fans` adds those of centred fans, boundaries and interfaces. */
  characteristics(
    until: number,
    count: number,
    options?: { readonly cut?: boolean; readonly fans?: boolean },
  ): Curve[];
  /** u at a fixed place: a detector's record, or a breakthrough curve. */
  valuesOverTime(x: number, times: ArrayLike<number>): Float64Array;
  /** u at each time and place, from one run: a row for each time. */
  raster(times: ArrayLike<number>, xs: ArrayLike<number>, out?: Float64Array): Float64Array;
  /** The mass that has passed `x` since time 0, ∫r f(u) dt: cars counted, or water produced. */
  throughput(x: number, times: ArrayLike<number>): Float64Array;
  /** The mass that is queued outside, at that end or that interface. */
  waiting(x: number, times: ArrayLike<number>): Float64Array;
  /** The positions, moving at r a f(u)/m(u), of the car or particle that is at `x0` at time `start` (default 0). NaN outside a bounded domain. */
  trajectory(x0: number, times: ArrayLike<number>, options?: { readonly start?: number }): Float64Array;
  /** For each start time, how long a particle takes from one place to the other: `Infinity` if it has not arrived by the `until` given to `prepare`. */
  travelTime(from: number, to: number, starts: ArrayLike<number>): Float64Array;
  /** f(u): a flow from a density, or a water cut from a saturation. With interfaces, `x` says where. */
  flux(u: number, x?: number): number;
}

function checkTimes(times: unknown, name: string = 'times'): Float64Array {
  return checkNumbers(name, times).map((time, k) =>
    time > 0 ? time : checkNotNegative(`${name}[${k}]`, time),
  );
}

/** `x` is read only where the flux varies, since `values.map(evolution.flux)` passes an index there. */
function fluxOf(setup: Setup, x: unknown): FluxModel {
  const { flux, interfaces = [] } = setup.law;
  if (interfaces.every((each) => each.flux === flux)) return flux;
  if (x !== undefined) return linkAt(setup, checkFinite('x', x)).flux;
  throw new ShockfrontError(
    'invalid-input',
    'x is missing, and the flux changes at an interface. Say where, as in flux(u, x).',
  );
}

function fluxAt(model: FluxModel, u: number): number {
  const [least, most] = model.states;
  const value = u >= least && u <= most ? model.valueAt(u) : Number.NaN;
  if (Number.isFinite(value)) return value + 0;
  throw u >= least && u <= most
    ? new ShockfrontError('not-finite', `flux is ${value} at u = ${u}. Ask about a state where it is finite.`)
    : new ShockfrontError(
        'out-of-range',
        `u is ${u}, but the flux is defined only from ${least} to ${most}.`,
      );
}

/** Discretises a problem once, for many times. */
export function prepare(problem: Problem, options?: Options): Evolution {
  return evolutionOf(readRequest(problem, options));
}

const setups = new WeakMap<Evolution, Setup>();

/** The problem as it was stated. Not public. */
export function setupOf(evolution: Evolution): Setup | undefined {
  return setups.get(evolution);
}

export function evolutionOf(request: Request): Evolution {
  const discretized = withWorkspace(request.backend, (workspace) =>
    discretize(request, 1, { workspace, isKept: true }),
  );
  const timeline = new Timeline(request, discretized.plan);
  const { clock } = request.transform;
  const innerTime = (time: number): number => clock?.at(time) ?? time;
  const innerTimes = (times: unknown): Float64Array =>
    clock ? checkTimes(times).map(innerTime) : checkTimes(times);
  const shared = sharedWork();
  let breaking: number | undefined;
  const evolution: Evolution = {
    at: (time) =>
      withWorkspace(request.backend, (workspace) =>
        evolve(request, discretized, checkNotNegative('time', time), 0, workspace, shared),
      ),
    get breakingTime() {
      breaking ??= timeOfEvent(clock, breakingTime(timeline));
      return breaking;
    },
    shockPaths: (until) => shockPaths(timeline, checkNotNegative('until', until)),
    characteristics: (until, count, more = {}) => {
      const { cut = true, fans = false } = checkFields('options', more, ['cut', 'fans']);
      if (typeof cut !== 'boolean') throw invalid('cut', 'true or false', cut);
      if (typeof fans !== 'boolean') throw invalid('fans', 'true or false', fans);
      return characteristics(
        timeline,
        checkNotNegative('until', until),
        checkCount('count', count),
        cut,
        fans,
      );
    },
    valuesOverTime: (x, times) => valuesOverTime(timeline, checkFinite('x', x), innerTimes(times)),
    raster: (times, xs, out) => {
      const [when, where] = [innerTimes(times), checkNumbers('xs', xs)];
      const size = when.length * where.length;
      if (out === undefined) checkSize('The number of times × the number of xs', size);
      return raster(timeline, when, where, checkOut(out, size));
    },
    throughput: (x, times) => throughput(timeline, checkFinite('x', x), innerTimes(times)),
    waiting: (x, times) => waiting(timeline, checkFinite('x', x), innerTimes(times)),
    trajectory: (x0, times, more = {}) => {
      const { start = 0 } = checkFields('options', more, ['start']);
      return trajectory(
        timeline,
        checkFinite('x0', x0),
        innerTimes(times),
        innerTime(checkNotNegative('start', start)),
      );
    },
    travelTime: (from, to, starts) =>
      travelTime(timeline, checkFinite('from', from), checkFinite('to', to), checkTimes(starts, 'starts')),
    flux: (u, x) => fluxAt(fluxOf(request.setup, x), checkFinite('u', u)),
  };
  setups.set(evolution, request.setup);
  return evolution;
}
