// Viscous Burgers, and any other law whose flux is quadratic or linear, by the Cole–Hopf transform.
// The integral is costly, so it is fitted with Chebyshev series, and the stored lines are fitted to those.
import { Budget, DEFAULT_TOLERANCE } from '../../approximation/budget';
import { estimated, proved, roundOffIn, sumOfErrors } from '../../approximation/error';
import { fitLines, type LinesFit } from '../../approximation/lines';
import { fittedPlan } from '../../convex/fitted-plan';
import { settleMean } from '../../convex/periodic';
import { fitBetween } from '../../core/chebyshev';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { Flux } from '../../flux/flux';
import { input, lookUp } from '../../formula/expression';
import { seriesTable } from '../../formula/table';
import { type Job, quietJob } from '../../kernels/job';
import type { Workspace } from '../../kernels/workspace';
import { type Method, objectToEnds, type Settings } from '../../plan/method';
import { type Accuracy, type DirectPlan, type Outcome, UnsuitableFlux } from '../../plan/plan';
import type { DensityData, FunctionData } from '../../problem/data';
import { arePointMasses, pointMasses } from '../../problem/masses';
import { formulaSampler } from '../../problem/samplers';
import type { Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { HeatIntegral, type HeatProblem, NEGLIGIBLE } from './heat-integral';
import { landmarks } from './landmarks';
import { FEW_PROBES, massOf, panelsOf, piecesOfMasses, seriesOfData } from './panels';

/** The parts of the budget: for the data's series, the solution's series, the lines, and the tails that are dropped. */
const [DATA_SHARE, SERIES_SHARE, LINES_SHARE, TAILS_SHARE] = [0.02, 0.08, 0.8, 1e-3];

interface Viscous {
  readonly problem: HeatProblem;
  readonly flux: Flux;
  readonly reference: number;
  readonly domain: Interval;
  readonly error: number;
}

function unsuitable({ law: { viscosity } }: Setup): ShockfrontError {
  return new UnsuitableFlux(
    `viscosity is ${viscosity}, but the Cole–Hopf transform needs a flux that is quadratic or linear, such as "burgers" or "greenshields". For another flux use "muscl", which takes n and no tolerance.`,
  );
}

/** The inviscid solution, which shows where the viscous one has its features. */
function guideFor(setup: Setup, job: Job): [DirectPlan, Outcome] {
  try {
    const plan = fittedPlan(setup, Budget.of(undefined), job);
    return [plan, plan.evolve(arePointMasses(setup.data) ? 1 : 0, job)];
  } catch (error) {
    throw error instanceof UnsuitableFlux ? unsuitable(setup) : error;
  }
}

function viscousProblem(
  setup: Setup,
  { profile, flux }: Outcome,
  tolerance: number,
  workspace: Workspace,
): Viscous {
  const {
    law: { viscosity },
    domain,
    data,
  } = setup;
  const periodic = domain.kind === 'periodic';
  const { curvature } = flux;
  if (curvature === undefined) throw unsuitable(setup);
  const [a, b] = data.domain;
  if (arePointMasses(data)) {
    const masses = pointMasses(data, domain);
    const reference = periodic ? masses.reduce((sum, { mass }) => sum + mass, 0) / (b - a) : 0;
    const [pieces, jumps] = piecesOfMasses(
      masses,
      periodic ? [a, b] : [a, Math.max(b, masses[masses.length - 1].center) + (b - a)],
    );
    return {
      problem: {
        panels: panelsOf(pieces, reference, jumps),
        curvature,
        viscosity,
        outer: periodic ? undefined : [0, 0],
      },
      flux,
      reference,
      domain: data.domain,
      error: 0,
    };
  }
  const density: DensityData =
    data.kind === 'bases' ? { kind: 'profile', domain: profile.span, profile } : data;
  const { pieces, error } = seriesOfData(density, profile, tolerance, workspace);
  const [low, high] = profile.range;
  const [first, last] = profile.outerStates;
  const reference = periodic
    ? settleMean(pieces.reduce((sum, piece) => sum + massOf(piece), 0) / (b - a), { low, high })
    : (first + last) / 2;
  // The guide's nodes may just miss the extremes.
  const margin = 0.01 * (high - low);
  const range: Interval = [low - margin - reference, high + margin - reference];
  const outer: Interval | undefined = periodic ? undefined : [first - reference, last - reference];
  return {
    problem: { panels: panelsOf(pieces, reference), curvature, viscosity, outer, range },
    flux,
    reference,
    domain: data.domain,
    error,
  };
}

/** Whether every wave of a period has decayed below round-off. The longest decays as exp(−νk²t). */
function hasDecayed({ problem, domain: [a, b] }: Viscous, time: number): boolean {
  return (
    problem.outer === undefined && problem.viscosity * ((2 * Math.PI) / (b - a)) ** 2 * time > NEGLIGIBLE
  );
}

/** Whether diffusion has reached no further than doubles can resolve. */
function isTooEarly({ problem, domain: [a, b] }: Viscous, time: number): boolean {
  return Math.sqrt(problem.viscosity * time) <= 64 * Number.EPSILON * Math.max(-a, b);
}

function snapshotOf(
  viscous: Viscous,
  time: number,
): { valueAt(x: number): number; potentialAt(x: number): number } {
  const { problem, flux, reference, domain } = viscous;
  const travel = time * flux.speedAt(reference);
  const shift = problem.outer ? travel : travel % (domain[1] - domain[0]);
  const integral = new HeatIntegral(problem, time);
  const at = (x: number): { state: number; potential: number } => {
    if (isTooEarly(viscous, time)) return HeatIntegral.initially(problem, x - shift);
    // Once decayed, the potential no longer changes either.
    if (!hasDecayed(viscous, time)) return integral.at(x - shift);
    const settled = (0.99 * NEGLIGIBLE * ((domain[1] - domain[0]) / (2 * Math.PI)) ** 2) / problem.viscosity;
    return { ...new HeatIntegral(problem, settled).at(domain[0]), state: 0 };
  };
  return {
    valueAt: (x) => reference + at(x).state,
    potentialAt: (x) => at(x).potential + reference * (x - domain[0]) - time * flux.valueAt(reference),
  };
}

/** On the line, the range outside which u is its outer states to round-off. */
function windowFor({ problem, domain }: Viscous, guide: Profile, time: number): Interval {
  if (problem.outer === undefined) return domain;
  const reach = 1.2 * Math.sqrt(4 * NEGLIGIBLE * problem.viscosity * time);
  return [guide.x[0] - reach, guide.x[guide.x.length - 1] + reach];
}

/** Drops the ends of the window on which u is already its outer state, and returns the mass that they held. */
function trimmed(
  valueAt: (x: number) => number,
  window: Interval,
  guide: Profile,
  allowed: number,
): [Interval, number] {
  let lost = 0;
  const [from, to] = window.map((end, side) => {
    const step = (guide.span[side] - end) / 32;
    let edge = end;
    for (let k = 0; k < 31; k++, edge += step) {
      const mass = Math.abs((valueAt(edge + step) - guide.outerStates[side]) * step);
      if (lost + mass > (allowed * (side + 1)) / 2) break;
      lost += mass;
    }
    return edge;
  });
  return [[from, to], lost];
}

/** The solution as straight lines, with their error. */
function linesAt(
  viscous: Viscous,
  guide: Profile,
  time: number,
  budget: Budget,
  job: Job,
): Pick<LinesFit, 'profile' | 'error'> {
  const { problem, flux, reference } = viscous;
  if (hasDecayed(viscous, time)) {
    const roundOff = 4 * Number.EPSILON * Math.abs(reference) * (viscous.domain[1] - viscous.domain[0]);
    return { profile: Profile.constant(viscous.domain[0], reference), error: proved(roundOff) };
  }
  const allowed = budget.allowed(0);
  const { valueAt } = snapshotOf(viscous, time);
  const widest = windowFor(viscous, guide, time);
  const [domain, lost] = problem.outer ? trimmed(valueAt, widest, guide, TAILS_SHARE * allowed) : [widest, 0];
  const places = landmarks(guide, domain, Math.sqrt(problem.viscosity * time));
  const series = fitBetween('The solution', valueAt, places, SERIES_SHARE * allowed, FEW_PROBES);
  const table = formulaSampler(lookUp(seriesTable(series.pieces), input(0)));
  const ends = problem.outer ? guide.outerStates : [0, 1].map(() => table.valueAt(domain[0]));
  const edges = [domain[0], ...series.pieces.map(({ range }) => range[1])];
  const breaks = edges.map((x, k) => {
    const state = k === 0 ? ends[0] : k === edges.length - 1 ? ends[1] : table.valueAt(x);
    return { x, left: state, right: state };
  });
  const fitted: FunctionData = {
    kind: 'function',
    origin: 'callback',
    domain,
    ...table,
    structure: () => ({ breaks, panels: [], knots: [] }),
  };
  const { profile, error } = fitLines(fitted, budget.part(LINES_SHARE), job);
  const roundOff = roundOffIn(profile, Math.abs(time * flux.speedAt(reference))).error;
  return { profile, error: sumOfErrors(error, estimated(series.error + lost + roundOff)) };
}

/** The inviscid solution, for a time so early that diffusion has only blurred its jumps. */
function earlyOutcome(setup: Setup, time: number, budget: Budget, job: Job): Outcome {
  const outcome = fittedPlan(setup, budget.part(0.5), quietJob(job.workspace)).evolve(time, job);
  const accuracy = outcome.accuracy as Accuracy;
  const diffused = 2 * Math.sqrt(setup.law.viscosity * time) * roundOffIn(outcome.profile, 0).variation;
  return { ...outcome, accuracy: { ...accuracy, error: sumOfErrors(accuracy.error, estimated(diffused)) } };
}

function discretize(setup: Setup, settings: Settings, job: Job): DirectPlan {
  const [guide, start] = guideFor(setup, job);
  const { left, right } = start.profile;
  if (left.length === 1 && left[0] === right[0] && !arePointMasses(setup.data)) return guide;
  const { tolerance: usual = 0, invariants, error: guideError } = start.accuracy as Accuracy;
  if (guideError.obstacle)
    throw new ShockfrontError(
      'limit-exceeded',
      `initial cannot be solved exactly with a viscosity: ${guideError.obstacle}. Smooth it, or give n to solve on a grid.`,
    );
  const tolerance = settings.budget.tolerance(usual / DEFAULT_TOLERANCE);
  const budget = settings.budget.fixedAt(tolerance);
  const viscous = viscousProblem(setup, start, DATA_SHARE * budget.allowed(0), job.workspace);
  const n = viscous.problem.panels.length;
  return {
    kind: 'direct',
    evolve: (time, later) => {
      if (isTooEarly(viscous, time)) return { ...earlyOutcome(setup, time, budget, later), n };
      const inviscid = guide.evolve(time, quietJob(later.workspace)).profile;
      const { profile, error } = linesAt(viscous, inviscid, time, budget, later);
      const accuracy = {
        error: sumOfErrors(error, estimated(viscous.error)),
        tolerance,
        invariants: { ...invariants, uncertainty: guideError.size },
      };
      return { profile, flux: viscous.flux, shocks: [], n, accuracy };
    },
    snapshot: (time) => snapshotOf(viscous, time),
  };
}

export const coleHopf: Method = {
  options: ['tolerance'],
  objection: (setup, name) =>
    setup.law.viscosity > 0
      ? objectToEnds(setup, name)
      : `"${name}" needs a viscosity greater than 0. Give one, or use "lax-hopf".`,
  suits: (_, { n, cfl }) => n === undefined && cfl === undefined,
  discretize,
};
