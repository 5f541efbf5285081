// The problem that the heat integral solves: on the line or in a period, from pieces or from point masses.
import type { Budget } from '../../approximation/budget';
import { type ErrorSize, proved } from '../../approximation/error';
import { fitPolynomials, piecesOf } from '../../approximation/fit-polynomials';
import { fitLines } from '../../approximation/lines';
import { statesOfProfile } from '../../approximation/nodes';
import { type States, settleStates } from '../../approximation/states';
import { fittedPlan } from '../../convex/fitted-plan';
import { requireConvex } from '../../convex/frame';
import { ShockfrontError } from '../../core/errors';
import type { Flux } from '../../flux/flux';
import { checkState } from '../../flux/model';
import type { Job } from '../../kernels/job';
import { type Accuracy, UnsuitableFlux } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import { arePointMasses } from '../../problem/masses';
import { asFunction } from '../../problem/samplers';
import { lengthOf, type Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';

export interface Start {
  /** Absent for point masses. Its places are linear in z. */
  readonly profile?: Profile;
  readonly error: ErrorSize;
  /** With the state at which an end is held. */
  readonly states: States;
  /** ∫(u − the first state) dx */
  readonly mass: number;
  /** What the default tolerance is relative to. */
  readonly size: number;
  /** Absent if the solution is a constant, whatever the flux. */
  readonly flux?: Flux;
}

function profileOf(data: DensityData, budget: Budget, job: Job): { profile: Profile; error: ErrorSize } {
  if (data.kind === 'profile' && data.profile.isLines) return { profile: data.profile, error: proved(0) };
  const fit = fitPolynomials(asFunction(data), job.workspace);
  if (fit) return { profile: piecesOf(fit, job.workspace), error: fit.error };
  const lines = fitLines(asFunction(data), budget, job);
  if (lines.error.obstacle === undefined) return lines;
  throw new ShockfrontError(
    'limit-exceeded',
    `initial cannot be solved exactly with a viscosity: ${lines.error.obstacle}. Smooth it, or give n to solve on a grid.`,
  );
}

function readStart(setup: Setup, held: number | undefined, budget: Budget, job: Job): Start {
  const { law, domain, data } = setup;
  if (data.kind === 'bases') {
    const arePoints: boolean = arePointMasses(data);
    const unbounded: Setup = held === undefined ? setup : { law, data, domain: { ...domain, kind: 'line' } };
    const { profile, flux, accuracy } = fittedPlan(unbounded, budget, job).evolve(Number(arePoints), job);
    const { invariants } = accuracy as Accuracy;
    const [low, high] = profile.range;
    const size = data.bases.reduce((sum, { mass }) => sum + Math.abs(mass), 0);
    return {
      ...invariants,
      profile: arePoints ? undefined : profile,
      error: proved(0),
      size,
      flux: low < high ? flux : undefined,
    };
  }
  const { profile: raw, error } = profileOf(data, budget, job);
  const own = settleStates(statesOfProfile(raw), law.flux);
  const end = held === undefined ? own.low : checkState('boundary', held, law.flux);
  const states = { ...own, low: Math.min(own.low, end), high: Math.max(own.high, end) };
  const { low, high, first, last } = states;
  const profile = raw.withBreakpoints(raw.x, raw.left.with(0, first), raw.right.with(-1, last));
  return {
    profile,
    error,
    states,
    mass: profile.massAbove(first, job.workspace),
    size: lengthOf(domain) * (high - low),
    flux: low < high ? requireConvex(law.flux, [low, high]).flux : undefined,
  };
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
    `viscosity is ${setup.law.viscosity}, but the Cole–Hopf transform needs a flux that is quadratic or linear, such as "burgers" or "greenshields". For another flux use "muscl", which takes n and no tolerance.`,
  );
}
