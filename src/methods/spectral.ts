// The S-summation with polynomial bases. Data that they do not suit takes the arcs of `lax-hopf`.

import type { Budget } from '../approximation/budget';
import { DEFAULT_TOLERANCE, Unreachable } from '../approximation/budget';
import { BLIND_PIECES } from '../approximation/fit-polynomials';
import { areArcsOf } from '../approximation/nodes';
import { fittedPlan } from '../convex/fitted-plan';
import { requireConvex } from '../convex/frame';
import { polynomialPlan } from '../convex/polynomials/polynomial-plan';
import { extent, uniformEdges } from '../core/arrays';
import { CheckFailed } from '../core/errors';
import type { Job } from '../kernels/job';
import { checkOutcome } from '../plan/check';
import type { Method } from '../plan/method';
import { objectToViscosityOrEnds } from '../plan/method';
import type { Accuracy, DirectPlan } from '../plan/plan';
import { samplerOf } from '../problem/samplers';
import type { Setup } from '../problem/setup';
import { areSteps } from '../solution/profile';

/** Arcs need about 1/√(relative tolerance) nodes, and a polynomial piece costs as much as this many of them. */
const PIECE_COST = 16;
/** No method has an error below this share of the length × the range, unless its data is exact. */
const ROUND_OFF = 16 * Number.EPSILON;

/** Whether the data is arcs already, which are exact bases as they stand. */
function areExactArcs({ law, data }: Setup): boolean {
  if (data.kind !== 'profile') return data.kind === 'bases';
  const { profile } = data;
  if (profile.isLines) return law.flux.isQuadratic;
  const [low, high] = profile.range;
  return low === high || areArcsOf(profile, law.flux.on([low, high]).sidedFlux);
}

/** Whether polynomials are better than arcs. For a formula they give nine more digits, and cost more only if it has many cusps. */
function prefersPolynomials({ law, data }: Setup, budget: Budget): boolean {
  if (data.kind === 'bases') return false;
  // Arcs hold steps exactly too, but the round-off of a curved one grows faster with time.
  if (
    data.kind === 'profile' &&
    ((law.flux.isQuadratic && data.profile.isLines) || (!budget.isPromise && areSteps(data.profile)))
  )
    return false;
  const origin = data.kind === 'function' ? data.origin : data.profile;
  if (origin === 'formula' || (origin !== 'callback' && origin.shapes)) return true;
  const pieces = origin === 'callback' ? BLIND_PIECES : origin.x.length;
  const isCheaper = (relative: number): boolean => !((PIECE_COST * pieces) ** 2 * relative > 1);
  if (!budget.isPromise || !isCheaper(Number.EPSILON)) return isCheaper(DEFAULT_TOLERANCE);
  const [low, high] =
    origin === 'callback'
      ? extent(uniformEdges(...data.domain, 256).map(samplerOf(data).valueAt))
      : origin.range;
  const size = (data.domain[1] - data.domain[0]) * (high - low);
  return size === 0 || isCheaper(budget.tolerance(size) / size);
}

function arcsPlan(setup: Setup, budget: Budget, job: Job): DirectPlan {
  const plan = fittedPlan(setup, budget, job);
  return { ...plan, evolve: (time, later) => ({ ...plan.evolve(time, later), method: 'lax-hopf' }) };
}

function spectralPlan(setup: Setup, budget: Budget, job: Job): DirectPlan {
  const { data } = setup;
  if (data.kind === 'bases' || areExactArcs(setup)) return fittedPlan(setup, budget, job);
  const plan = polynomialPlan({ ...setup, data }, requireConvex, budget, job.workspace);
  if (plan === undefined) return arcsPlan(setup, budget, job);
  const allowed = budget.allowed(plan.size);

  const evolve: DirectPlan['evolve'] = (time, later) => {
    const own = plan.evolve(time, later);
    if (own && (own.accuracy.error.size <= allowed || allowed < ROUND_OFF * plan.size)) return own;
    // Very late, when little of the data is left, or where the data is noisy, arcs can do better.
    try {
      const other = arcsPlan(setup, budget, later).evolve(time, later);
      checkOutcome(other, setup, time, later.workspace);
      return own && !((other.accuracy as Accuracy).error.size <= allowed) ? own : other;
    } catch (error) {
      if (own && (error instanceof Unreachable || error instanceof CheckFailed)) return own;
      throw error;
    }
  };
  return {
    kind: 'direct',
    evolve,
    snapshot: plan.snapshot,
    validate: (later) => {
      if (!budget.isPromise || budget.share < 1) return;
      budget.settle((evolve(0, later).accuracy as Accuracy).error, allowed, []);
    },
  };
}

export const spectral: Method = {
  options: ['tolerance'],
  objection: objectToViscosityOrEnds,
  suits: (setup, { n, budget }) => n === undefined && prefersPolynomials(setup, budget),
  discretize: (setup, { budget }, job) => spectralPlan(setup, budget, job),
};
