// The problem that the heat integral solves: on the line or in a period, from pieces or from point masses.
import type { Budget } from '../../approximation/budget';
import { type ErrorSize, proved } from '../../approximation/error';
import { fitPolynomials, piecesOf } from '../../approximation/fit-polynomials';
import { fitLines } from '../../approximation/lines';
import { statesOfProfile } from '../../approximation/nodes';
import { settleStates } from '../../approximation/states';
import { fittedPlan } from '../../convex/fitted-plan';
import { requireConvex } from '../../convex/frame';
import { ShockfrontError } from '../../core/errors';
import type { Flux } from '../../flux/flux';
import { checkState } from '../../flux/model';
import type { Job } from '../../kernels/job';
import type { Invariants } from '../../plan/check';
import { type Accuracy, UnsuitableFlux } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import { arePointMasses } from '../../problem/masses';
import { asFunction } from '../../problem/samplers';
import { type Domain, lengthOf, type Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';

export interface Start {
  /** The problem with no ends. Its data is point masses, or pieces whose places are linear in z. */
  readonly setup: Setup;
  readonly error: ErrorSize;
  /** Its states include the one at which an end is held. */
  readonly invariants: Invariants;
  /** What the default tolerance is relative to. */
  readonly size: number;
  /** Absent if u is constant. */
  readonly flux?: Flux;
}

function profileOf(data: DensityData, budget: Budget, job: Job): [Profile, ErrorSize] {
  if (data.kind === 'profile' && data.profile.isLines) return [data.profile, proved(0)];
  const fit = fitPolynomials(asFunction(data), job.workspace);
  if (fit) return [piecesOf(fit, job.workspace), fit.error];
  const { profile, error } = fitLines(asFunction(data), budget, job);
  if (error.obstacle === undefined) return [profile, error];
  throw new ShockfrontError(
    'limit-exceeded',
    `initial cannot be solved exactly with a viscosity: ${error.obstacle}. Smooth it, or give n to solve on a grid.`,
  );
}

function readStart(
  { law, domain: given, data }: Setup,
  held: number | undefined,
  budget: Budget,
  job: Job,
): Start {
  const domain: Domain = given.kind === 'bounded' ? { ...given, kind: 'line' } : given;
  const startFrom = (profile: Profile): Setup => ({
    law,
    domain,
    data: { kind: 'profile', domain: profile.span, profile },
  });
  if (data.kind === 'bases') {
    const arePoints: boolean = arePointMasses(data);
    const { profile, flux, accuracy } = fittedPlan({ law, domain, data }, budget, job).evolve(
      Number(arePoints),
      job,
    );
    const size = data.bases.reduce((sum, { mass }) => sum + Math.abs(mass), 0);
    const isConstant = profile.x.length === 1;
    const setup = arePoints || isConstant ? { law, domain, data } : startFrom(profile);
    const { invariants } = accuracy as Accuracy;
    return { setup, error: proved(0), invariants, size, flux: isConstant ? undefined : flux };
  }
  const [raw, error] = profileOf(data, budget, job);
  const own = settleStates(statesOfProfile(raw), law.flux);
  const end = checkState('boundary', held ?? own.low, law.flux);
  const [low, high] = [Math.min(own.low, end), Math.max(own.high, end)];
  if (low === high)
    return { setup: { law, domain, data }, error, invariants: { states: own, mass: 0 }, size: 0 };
  const profile = raw.withBreakpoints(raw.x, raw.left.with(0, own.first), raw.right.with(-1, own.last));
  const invariants = { states: { ...own, low, high }, mass: profile.massAbove(own.first, job.workspace) };
  const { flux } = requireConvex(law.flux, [low, high]);
  return { setup: startFrom(profile), error, invariants, size: lengthOf(domain) * (high - low), flux };
}

/** `held` is the state at which an end is held. Throws `UnsuitableFlux` unless f'' is a constant. */
export function startOf(setup: Setup, held: number | undefined, budget: Budget, job: Job): Start {
  try {
    const start = readStart(setup, held, budget, job);
    if (!start.flux?.isCurved) return start;
  } catch (error) {
    if (!(error instanceof UnsuitableFlux)) throw error;
  }
  throw new UnsuitableFlux(
    `viscosity is ${setup.law.viscosity}, but the Cole–Hopf transform needs a flux that is quadratic or linear, such as "burgers" or "greenshields". For another flux use "auto" or "spectral-element".`,
  );
}
