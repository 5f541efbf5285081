// Fit the data with polynomials to round-off, then evolve them exactly. The evolution contracts L1 distances, so the error of
// the fit bounds the error at every time.

import type { Budget } from '../../approximation/budget';
import { sumOfErrors } from '../../approximation/error';
import type { Job } from '../../kernels/job';
import type { Workspace } from '../../kernels/workspace';
import type { Accuracy, Outcome, Snapshot } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import { lengthOf } from '../../problem/setup';
import { createFrame } from '../frame';
import { closePeriod, settleMean } from '../periodic';
import { outcomeOfSwept } from '../swept';
import { curveOf } from './curve';
import { evolveCurve } from './evolve';
import { openPeriod } from './open-period';
import type { Orienter } from './polynomial-data';
import { polynomialData } from './polynomial-data';
import { snapshotOfCurve } from './probe';

/** Its answer does not depend on the tolerance, which it may miss. */
export interface PolynomialPlan {
  /** Undefined if the waves go too far for doubles. */
  evolve(
    time: number,
    job: Job,
  ): (Outcome & { readonly accuracy: Accuracy; readonly hasCrossed: boolean }) | undefined;
  snapshot(time: number): Snapshot;
  /** The domain's length × the range of states. */
  readonly size: number;
}

/** Undefined if the data is constant, or too rough for polynomials. */
export function polynomialPlan(
  setup: Setup<DensityData>,
  orient: Orienter,
  budget: Budget,
  workspace: Workspace,
): PolynomialPlan | undefined {
  const data = polynomialData(setup, orient, workspace);
  if (data === undefined) return undefined;
  const { states, speeds } = data;
  const { low, high, first } = states;
  const length = lengthOf(setup.domain);
  const mass = data.profile.massAbove(first, workspace);
  const mean = settleMean(first + mass / length, states);
  const { profile, frame } =
    setup.domain.kind === 'periodic'
      ? openPeriod(data.profile, createFrame(data, { low, high, first: mean, last: mean }))
      : { profile: data.profile, frame: createFrame(data, states) };
  const curve = curveOf(profile, frame, { flux: data.flux, states: [low, high], speeds }, workspace);
  if (curve === undefined) return undefined;

  const size = length * (high - low);
  // A sum of masses has the round-off of their size, and a period's mean that of the states.
  const massRoundOff = Number.EPSILON * (size + (frame.cut ? 4 * length * Math.max(-low, high) : 0));
  // States a few ulps of the range apart cannot be told apart, and at last a fan between two such holds all the mass.
  const unresolved = (8 * Number.EPSILON) ** 2 * (high - low) * (speeds[1] - speeds[0]);
  const claims = { tolerance: budget.tolerance(size), invariants: { states, mass } };
  return {
    size,
    snapshot: (time) => snapshotOfCurve(curve, speeds, time),
    evolve: (time, job) => {
      if (!Number.isFinite(16 * time * Math.max(-speeds[0], speeds[1]) * Math.max(high - low, 1)))
        return undefined;
      const swept = evolveCurve(curve, time, job);
      const added = massRoundOff + swept.roundOff + time * (data.drift + curve.drift + unresolved);
      const error = {
        ...sumOfErrors(data.error, { size: added, isProved: !data.flux.isSampled }),
        isLeast: true,
      };
      return {
        ...outcomeOfSwept(closePeriod(swept, frame, time), profile.x.length - 1),
        accuracy: { ...claims, error },
        hasCrossed: swept.hasCrossed,
      };
    },
  };
}
