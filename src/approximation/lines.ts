// A function as straight lines: the form in which any solution can be stored, and that front tracking starts from.

import { Flux } from '../flux/flux';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { DensityData, FunctionData, StoredData } from '../problem/data';
import { asFunction } from '../problem/samplers';
import { Profile } from '../solution/profile';
import { Simplifier } from '../solution/simplifier';
import type { Budget } from './budget';
import { type ErrorSize, proved, sumOfErrors } from './error';
import { fitFunction } from './fit-function';

export interface LinesFit {
  readonly profile: Profile;
  readonly error: ErrorSize;
  /** The data's own mean, which is far more accurate than that of the lines. */
  readonly mean: number;
}

/** Enough that the first round's errors predict the mesh that is needed. */
const FIRST_CELLS = 512;
/** Up to this many of the user's own samples are taken as they are, which keeps their mass exactly. */
const KEPT_SAMPLES = 10_000;

export function fitLines(
  data: FunctionData,
  budget: Budget,
  job: Job,
  cells: number = FIRST_CELLS,
): LinesFit {
  const goal = { arcsFor: () => ({ flux: Flux.ZERO }), budget };
  const { positions, states, error, mean } = fitFunction(data, cells, goal, job);
  return { profile: Profile.samples(positions, states), error, mean };
}

/** Drops the points within `deviation` of a line, but no jump, extremum or end of a constant part. */
function thinned({ x, left, right }: Profile, deviation: number): Profile {
  const line = new Simplifier(deviation, x[0], left[0]);
  line.jumpTo(x[0], right[0]);
  for (let k = 1; k < x.length; k++) {
    line.lineTo(x[k], left[k]);
    const turns = Math.sign(left[k] - right[k - 1]) !== Math.sign(left[k + 1] - right[k]);
    if (turns || left[k] !== right[k]) line.jumpTo(x[k], right[k]);
  }
  const { x: positions, u } = line.finish();
  return Profile.samples(positions, u);
}

function firstFit(data: DensityData, budget: Budget, job: Job): LinesFit {
  if (data.kind === 'profile' && data.profile.flux === undefined)
    return { profile: data.profile, error: proved(0), mean: meanOfProfile(data, job.workspace) };
  const isOpaque = data.kind === 'function' && data.origin !== 'formula';
  return fitLines(asFunction(data), budget, job, isOpaque ? 2 * FIRST_CELLS : FIRST_CELLS);
}

export function meanOfProfile({ profile, domain: [a, b] }: StoredData, workspace: Workspace): number {
  return profile.left[0] + profile.massAbove(profile.left[0], workspace) / (b - a);
}

/** As few lines as the budget allows, for a method that pays for each. */
export function fewestLines(data: DensityData, budget: Budget, job: Job): LinesFit {
  const fit = firstFit(data, budget, job);
  if (data.kind === 'profile' && fit.profile === data.profile && fit.profile.x.length <= KEPT_SAMPLES)
    return fit;
  const [[low, high], [from, to]] = [fit.profile.range, fit.profile.span];
  const allowed = budget.allowed((to - from) * (high - low));
  if (!(fit.error.size < allowed / 2)) return fit;

  // The samples, or a first look that must not miss anything, are finer than the tolerance needs.
  const profile = thinned(fit.profile, Math.min(high - low, (allowed - fit.error.size) / (to - from)));
  const added = profile.distance(fit.profile, [from, to], job.workspace);
  return { ...fit, profile, error: sumOfErrors(fit.error, proved(added)) };
}
