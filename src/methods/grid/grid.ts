// Makes a method of a scheme.

import { Budget } from '../../approximation/budget';
import { blockedWarning } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import type { Interval, Warning } from '../../core/types';
import { gridFluxOn } from '../../flux/grid-flux';
import { type FluxModel, shownState } from '../../flux/model';
import type { Job } from '../../kernels/job';
import { type Method, objectToViscosity, termsOf } from '../../plan/method';
import type { Followed, Outcome } from '../../plan/plan';
import { junctionsOf } from '../../problem/junctions';
import type { Setup } from '../../problem/setup';
import { follower, type Moment } from './follow';
import { fastestOf } from './links';
import { outcomeOf, snapshotOf } from './outcome';
import { courseOf, type GridProblem, LINK_TOTALS } from './problem';
import { remedyFor } from './run';
import type { Scheme } from './scheme';
import { asProfile, leastCells, startsOf } from './start';

export const DEFAULT_CELLS = 1000;
/** For every ten widths of a viscous layer. */
const VISCOUS_CELLS = 200;
/** An overshoot of this many times the range is more than an oscillation. */
const WILD = 2;

function divergence(
  values: Float64Array,
  [low, high]: Interval,
  remedy: string,
  model: FluxModel,
): Warning[] {
  const wild = values.find((u) => Math.max(low - u, u - high) > WILD * (high - low));
  if (wild === undefined) return [];
  const message = `The run reached u = ${shownState(model, wild, 3)}, though the true solution stays in [${shownState(model, low)}, ${shownState(model, high)}]. ${remedy}`;
  return [{ code: 'grid-diverged', message }];
}

/** A strong viscosity needs few cells, and each costs dearly. What boundaries will bring is not known yet. */
function defaultCells(setup: Setup, job: Job): number {
  if (setup.law.viscosity === 0 || setup.domain.kind === 'bounded')
    return Math.max(DEFAULT_CELLS, leastCells(setup));
  const data = asProfile(setup, DEFAULT_CELLS, job);
  const { low, high } = startsOf({ ...setup, data }, DEFAULT_CELLS, job)[0].states;
  if (low === high) return DEFAULT_CELLS;
  const fastest = fastestOf(gridFluxOn(setup.law.flux, [low, high], false));
  const layers = ((data.domain[1] - data.domain[0]) * fastest) / setup.law.viscosity;
  return Math.min(DEFAULT_CELLS, VISCOUS_CELLS * Math.max(1, Math.ceil(layers / 10)));
}

/** A run up to `horizon`. `isCounting` asks for the potential, which costs more with a source. */
function follow(problem: GridProblem, horizon: number, isCounting: boolean, job: Job): Followed {
  const { setup, starts, scheme, cfl } = problem;
  const course = courseOf(problem, horizon, job);
  const hullOf = (ranges: readonly Interval[]): Interval => extent(Float64Array.from(ranges.flat()));
  const range = hullOf(course.ranges);
  const { at, rewind } = follower(course, isCounting && setup.law.source !== undefined, job);
  const checked = (moment: Moment, time: number): Outcome => {
    const outcome = outcomeOf(course, moment);
    for (const [side, lines] of course.signals.entries()) {
      const turnedAway = moment.totals[side ? LINK_TOTALS * starts.length - 1 : 1];
      job.warnings.push(...blockedWarning(setup, side, lines, turnedAway, time, range));
    }
    if (cfl <= scheme.cfl.greatest && !scheme.isBounded && moment.analysed) {
      const reach = hullOf([
        ...moment.analysed.map(({ gridFlux }) => gridFlux.range),
        ...(moment.reached ?? []),
      ]);
      job.warnings.push(...divergence(outcome.profile.left, reach, remedyFor(course), setup.law.flux));
    }
    return outcome;
  };
  const followed = { range, rewind, outcomeAt: (time: number) => checked(at(time), time) };
  if (termsOf(setup).length === 0) return followed;
  return {
    ...followed,
    snapshotAt: (time) => {
      const moment = at(time);
      return snapshotOf(course, moment, checked(moment, time).profile);
    },
  };
}

function objection(setup: Setup, name: string, { isConservative }: Scheme): string | undefined {
  const { viscosity, interfaces } = setup.law;
  const [junction] = junctionsOf(setup);
  if (viscosity > 0 && interfaces)
    return `viscosity is ${viscosity}, but no method serves interfaces together with one. Leave it out: the rule "viscous" gives the limit of a small viscosity.`;
  if (isConservative) return undefined;
  return junction
    ? `${junction.name} sets a flow, but "${name}" has no fluxes. Use a conservative scheme, such as "upwind".`
    : objectToViscosity(setup, name);
}

export function gridMethod(name: string, scheme: Scheme): Method {
  return {
    terms: ['storage', 'source', 'rate', 'interfaces', 'wall', 'queue', 'capacity'],
    options: ['n', 'cfl'],
    objection: (setup) => objection(setup, name, scheme),
    suits: () => false,
    discretize: (given, { n: asked, cfl = scheme.cfl.usual, until }, first) => {
      const n = asked ?? defaultCells(given, first);
      const setup = { ...given, data: asProfile(given, n, first) };
      const problem = { setup, starts: startsOf(setup, n, first), n, scheme, cfl };
      if (cfl > scheme.cfl.greatest)
        first.warnings.push({
          code: 'cfl-unstable',
          message: `cfl is ${cfl}, but "${name}" is stable only up to ${scheme.cfl.greatest}. Expect oscillations that grow.`,
        });
      return {
        kind: 'marching',
        validate: (job) => void courseOf(problem, until ?? 0, job),
        evolve: (time, job) => follow(problem, time, false, job).outcomeAt(time),
        follow: (times, job, places) =>
          follow(problem, Math.max(0, extent(Float64Array.from(times))[1]), places !== undefined, job),
        // A grid has no shocks of its own, so the waves' history is that of the true solution.
        waves: { setup, settings: { until, budget: Budget.of(undefined) } },
      };
    },
  };
}
