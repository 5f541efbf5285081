// Until waves meet there is nothing to track, and the answer is known to round-off for any flux.

import type { PolynomialPlan } from '../../convex/polynomials/polynomial-plan';
import { polynomialPlan } from '../../convex/polynomials/polynomial-plan';
import type { FluxAnalysis } from '../../flux/analysis';
import type { Job } from '../../kernels/job';
import type { Settings } from '../../plan/method';
import type { Followed, Outcome } from '../../plan/plan';
import type { Discretised } from './discretised';
import { fitErrorOf, isExact } from './discretised';
import { drawFans } from './draw-fans';
import { snapshotOfFans } from './fan-probes';
import type { Jump } from './separate-fans';
import { separateFans } from './separate-fans';

/** Below this share of the length × the range, tracking smooth data takes over ten times as long as a look at its characteristics. */
const TIGHT = 1e-7;
/** A jump below this share of the range is round-off, as at the seam of sin 2πx. */
const NO_JUMP = 1e-12;

function isSmooth(analysis: FluxAnalysis): boolean {
  return (
    analysis.speeds.every(Number.isFinite) && analysis.intervals.every((_, k) => analysis.kinkAt(k) === 0)
  );
}

/** The problem's fans, unless they have met by the horizon, or tracking is as exact. With `n`, the user has asked for the polygon. */
export function exactFans(coarse: Discretised, { n, budget }: Settings): Jump[] | undefined {
  if (
    n !== undefined ||
    coarse.network ||
    isExact(coarse) ||
    fitErrorOf(coarse).size > budget.allowed(coarse.mass) / 2
  )
    return undefined;
  // The kinks of a JS function are placed only roughly, and so are the waves that end at them.
  const { analysis } = coarse.distribution;
  return analysis.flux.isSampled && !isSmooth(analysis) ? undefined : separateFans(coarse, coarse.horizon);
}

/** The answer at the horizon, and at every time before it. */
export interface Unmet extends Pick<Followed, 'outcomeAt' | 'snapshotAt'> {
  readonly last: Outcome;
}

function unmetFans(
  coarse: Discretised,
  jumps: readonly Jump[],
  { budget }: Settings,
  { workspace }: Job,
): Unmet | undefined {
  const outcomeAt = (time: number): Outcome | undefined => drawFans(coarse, jumps, time, budget, workspace);
  const last = outcomeAt(coarse.horizon);
  return (
    last && {
      last,
      outcomeAt: (time) => outcomeAt(time) as Outcome,
      snapshotAt: (time) => snapshotOfFans(coarse, jumps, time),
    }
  );
}

/** Continuous data under a flux with no kink, moved along its characteristics. */
function unbroken(
  { setup, distribution: { analysis }, inputs, mass, horizon }: Discretised,
  { n, budget }: Settings,
  job: Job,
): Unmet | undefined {
  if (n !== undefined || setup.domain.kind === 'bounded' || budget.allowed(mass) > TIGHT * mass)
    return undefined;
  const { left, right } = inputs.initial;
  if (
    !isSmooth(analysis) ||
    left.some((u, k) => Math.abs(u - right[k]) > NO_JUMP * (inputs.range[1] - inputs.range[0]))
  )
    return undefined;
  const plan = polynomialPlan(
    setup,
    (model, range) => ({ flux: model.on(range).sidedFlux, sign: 1 }),
    budget,
    job.workspace,
  );
  const outcomeAt = (time: number): ReturnType<PolynomialPlan['evolve']> =>
    plan?.evolve(time, { ...job, progress: () => {} });
  const last = outcomeAt(horizon);
  if (!plan || !last || last.hasCrossed || last.shocks.length > 0) return undefined;
  return { last, outcomeAt: (time) => outcomeAt(time) as Outcome, snapshotAt: plan.snapshot };
}

/** Undefined if waves have met by the horizon. */
export function unmetWaves(coarse: Discretised, settings: Settings, job: Job): Unmet | undefined {
  if (coarse.network) return undefined;
  const jumps = exactFans(coarse, settings);
  return jumps ? unmetFans(coarse, jumps, settings, job) : unbroken(coarse, settings, job);
}
