// Viscous Burgers, and any other law whose flux is quadratic or linear, by the Cole–Hopf transform.
// The integral is costly, so it is fitted with Chebyshev series, and the stored lines are fitted to those.
import { extent } from '../../core/arrays';
import type { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { Flux } from '../../flux/flux';
import { input, lookUp } from '../../formula/expression';
import { seriesTable } from '../../formula/table';
import type { Column } from '../../kernels/kernels';
import type { FunctionData, ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { formulaSampler } from '../../problem/samplers';
import { constantPieces, outerStates, type Pieces, spanOf } from '../../solution/pieces';
import { settleMean } from '../convex/periodic';
import { laxHopf } from '../lax-hopf/lax-hopf';
import { fitLines } from '../lax-hopf/lines';
import { type Job, type Method, type Outcome, type Plan, type Settings, UnsuitableFlux } from '../method';
import { arePointMasses, pointMasses } from '../s-sum/point-masses';
import { checkEstimate, roundOffIn, withShare } from '../tolerance';
import { HeatIntegral, type HeatProblem, NEGLIGIBLE } from './heat-integral';
import { landmarks } from './landmarks';
import { fitBetween, massOf, panelsOf, seriesOfData, stretchesOfMasses } from './panels';

/** The parts of the tolerance: for the data's series, the solution's series, and the lines. */
const SHARES = { data: 0.02, series: 0.08, lines: 0.8 };

interface Viscous {
  readonly problem: HeatProblem;
  readonly flux: Flux;
  readonly reference: number;
  readonly domain: Interval;
  readonly error: number;
}

function unsuitable({ viscosity }: Setup): ShockfrontError {
  return new UnsuitableFlux(
    `viscosity is ${viscosity}, but the Cole–Hopf transform needs a flux that is quadratic or linear, such as "burgers" or "greenshields". For another flux use "muscl", which takes n and no tolerance.`,
  );
}

/** The inviscid solution, which shows where the viscous one has its features. */
function guideFor(setup: Setup, job: Job): [Plan, Outcome] {
  try {
    const plan = laxHopf.discretize(setup, {}, job);
    return [plan, plan.evolve(plan.columns, arePointMasses(setup.data) ? 1 : 0, { ...job, warnings: [] })];
  } catch (error) {
    throw error instanceof UnsuitableFlux ? unsuitable(setup) : error;
  }
}

function viscousProblem(setup: Setup, { pieces, flux }: Outcome, tolerance: number): Viscous {
  const { data, periodic, viscosity } = setup;
  const { curvature } = flux;
  if (curvature === undefined) throw unsuitable(setup);
  const [a, b] = data.domain;
  if (arePointMasses(data)) {
    const masses = pointMasses(data, periodic);
    const reference = periodic ? masses.reduce((sum, { mass }) => sum + mass, 0) / (b - a) : 0;
    const [stretches, jumps] = stretchesOfMasses(
      masses,
      periodic ? [a, b] : [a, Math.max(b, masses[masses.length - 1].center) + (b - a)],
    );
    return {
      problem: {
        panels: panelsOf(stretches, reference, jumps),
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
  const profile: ProfileData =
    data.kind === 'bases' ? { kind: 'pieces', domain: spanOf(pieces), pieces } : data;
  const { pieces: stretches, error } = seriesOfData(profile, pieces, tolerance);
  const [low, high] = extent(pieces.left, pieces.right);
  const [first, last] = outerStates(pieces);
  const reference = periodic
    ? settleMean(stretches.reduce((sum, stretch) => sum + massOf(stretch), 0) / (b - a), { low, high })
    : (first + last) / 2;
  // The guide's nodes may just miss the extremes.
  const margin = 0.01 * (high - low);
  const range: Interval = [low - margin - reference, high + margin - reference];
  const outer: Interval | undefined = periodic ? undefined : [first - reference, last - reference];
  return {
    problem: { panels: panelsOf(stretches, reference), curvature, viscosity, outer, range },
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
function windowFor({ problem, domain }: Viscous, guide: Pieces, time: number): Interval {
  if (problem.outer === undefined) return domain;
  const reach = 1.2 * Math.sqrt(4 * NEGLIGIBLE * problem.viscosity * time);
  return [guide.x[0] - reach, guide.x[guide.x.length - 1] + reach];
}

/** Drops the ends of the window on which u is already its outer state, and returns the mass that they held. */
function trimmed(
  valueAt: (x: number) => number,
  window: Interval,
  guide: Pieces,
  allowed: number,
): [Interval, number] {
  let lost = 0;
  const [from, to] = window.map((end, side) => {
    const step = (spanOf(guide)[side] - end) / 32;
    let edge = end;
    for (let k = 0; k < 31; k++, edge += step) {
      const mass = Math.abs((valueAt(edge + step) - outerStates(guide)[side]) * step);
      if (lost + mass > (allowed * (side + 1)) / 2) break;
      lost += mass;
    }
    return edge;
  });
  return [[from, to], lost];
}

function evolveViscous(
  viscous: Viscous,
  guide: Pieces,
  time: number,
  tolerance: number,
  isDefault: boolean,
  job: Job,
): Outcome {
  const { problem, flux, reference } = viscous;
  if (hasDecayed(viscous, time)) {
    const errorEstimate =
      viscous.error + 4 * Number.EPSILON * Math.abs(reference) * (viscous.domain[1] - viscous.domain[0]);
    return { pieces: constantPieces(viscous.domain[0], reference), flux, shockNodes: [], errorEstimate };
  }
  const { valueAt } = snapshotOf(viscous, time);
  const widest = windowFor(viscous, guide, time);
  const [domain, lost] = problem.outer ? trimmed(valueAt, widest, guide, 1e-3 * tolerance) : [widest, 0];
  const places = landmarks(guide, domain, Math.sqrt(problem.viscosity * time));
  const series = fitBetween('The solution', valueAt, places, SHARES.series * tolerance, 3);
  const table = formulaSampler(lookUp(seriesTable(series.pieces), input(0)));
  const ends = problem.outer ? outerStates(guide) : [0, 1].map(() => table.valueAt(domain[0]));
  const edges = [domain[0], ...series.pieces.map(({ range }) => range[1])];
  const stateAt = (k: number): number =>
    k === 0 ? ends[0] : k === edges.length - 1 ? ends[1] : table.valueAt(edges[k]);
  const fitted: FunctionData = {
    kind: 'function',
    domain,
    ...table,
    breaks: () => edges.map((x, k) => ({ x, left: stateAt(k), right: stateAt(k) })),
  };
  const { pieces, error } = withShare(tolerance, SHARES.lines, (part) =>
    fitLines(fitted, part, isDefault, job),
  );
  const errorEstimate =
    viscous.error +
    series.error +
    error +
    lost +
    roundOffIn(pieces, Math.abs(time * flux.speedAt(reference))).error;
  checkEstimate(errorEstimate, tolerance, isDefault, job.warnings);
  return { pieces, flux, shockNodes: [], errorEstimate };
}

function discretize(setup: Setup, settings: Settings, job: Job): Plan {
  const [guide, start] = guideFor(setup, job);
  const { left, right } = start.pieces;
  if (left.length === 1 && left[0] === right[0] && !arePointMasses(setup.data)) return guide;
  const tolerance = settings.tolerance ?? (guide.tolerance as number);
  const viscous = viscousProblem(setup, start, SHARES.data * tolerance);
  const evolve = (columns: readonly Column[], time: number, later: Job): Outcome => {
    if (isTooEarly(viscous, time)) {
      const inviscid = laxHopf.discretize(
        setup,
        { ...settings, tolerance: settings.tolerance && settings.tolerance / 2 },
        later,
      );
      const outcome = inviscid.evolve(inviscid.columns, time, later);
      const diffused = 2 * Math.sqrt(setup.viscosity * time) * roundOffIn(outcome.pieces, 0).variation;
      return { ...outcome, errorEstimate: (outcome.errorEstimate ?? 0) + diffused };
    }
    const { pieces } = guide.evolve(columns, time, { ...later, warnings: [], progress: () => {} });
    return evolveViscous(viscous, pieces, time, tolerance, settings.tolerance === undefined, later);
  };
  return {
    columns: guide.columns,
    n: viscous.problem.panels.length,
    tolerance,
    evolve,
    snapshot: (time) => snapshotOf(viscous, time),
  };
}

export const coleHopf: Method = { options: ['tolerance'], discretize };
