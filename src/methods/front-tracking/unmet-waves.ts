// Until waves meet there is nothing to track, and the answer is known to round-off for any flux.

import type { Orienter } from '../../convex/polynomials/polynomial-data';
import { polynomialPlan } from '../../convex/polynomials/polynomial-plan';
import type { FluxAnalysis } from '../../flux/analysis';
import type { Job } from '../../kernels/job';
import type { Settings } from '../../plan/method';
import type { Outcome } from '../../plan/plan';
import type { Discretised } from './discretised';
import { fitErrorOf, isExact } from './discretised';
import { drawFans } from './draw-fans';
import type { Jump } from './separate-fans';
import { separateFans } from './separate-fans';

/** Below this share of the length × the range, tracking smooth data takes over ten times as long as a look at its characteristics. */
const TIGHT = 1e-7;

/** The problem's fans, unless they have met by `time`, or tracking is as exact. With `n`, the user has asked for the polygon. */
export function exactFans(coarse: Discretised, { n, budget }: Settings, time: number): Jump[] | undefined {
  if (n !== undefined || isExact(coarse) || fitErrorOf(coarse.inputs).size > budget.allowed(coarse.mass) / 2)
    return undefined;
  return separateFans(coarse, time);
}

/** Continuous data under a flux with no kink, moved along its characteristics, unless they have crossed by `time`. */
function unbroken(
  { setup, distribution, inputs, mass }: Discretised,
  { n, budget }: Settings,
  time: number,
  job: Job,
): Outcome | undefined {
  const { left, right } = inputs.initial;
  const height = inputs.range[1] - inputs.range[0];
  const isSmooth = (analysis: FluxAnalysis): boolean =>
    analysis.speeds.every(Number.isFinite) && analysis.intervals.every((_, k) => analysis.kinkAt(k) === 0);
  if (
    n !== undefined ||
    setup.domain.kind === 'bounded' ||
    budget.allowed(mass) > TIGHT * mass ||
    !isSmooth(distribution.analysis)
  )
    return undefined;
  if (left.some((u, k) => Math.abs(u - right[k]) > 1e-12 * height)) return undefined;
  const orient: Orienter = (model, range) => ({ flux: model.on(range).sidedFlux, sign: 1 });
  const outcome = polynomialPlan(setup, orient, budget, job.workspace)?.evolve(time, {
    ...job,
    progress: () => {},
  });
  const isGood = outcome && !outcome.hasCrossed && outcome.shocks.length === 0;
  return isGood ? outcome : undefined;
}

/** Undefined once waves have met. */
export function beforeMeeting(
  coarse: Discretised,
  settings: Settings,
  time: number,
  job: Job,
): Outcome | undefined {
  const jumps = exactFans(coarse, settings, time);
  return jumps
    ? drawFans(coarse, jumps, time, settings.budget, job.workspace)
    : unbroken(coarse, settings, time, job);
}
