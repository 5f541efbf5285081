// Front tracking: the entropy solution for any continuous flux, with any boundary. Its error depends on the
// time, and so do its signals, so the levels are chosen afresh for each time.

import { proved, sumOfErrors } from '../../approximation/error';
import type { Inputs } from '../../approximation/inputs';
import { ShockfrontError } from '../../core/errors';
import { Flux } from '../../flux/flux';
import { checksAmong } from '../../plan/check-times';
import { type Method, objectToViscosity, type Settings } from '../../plan/method';
import type { MarchingPlan, Outcome } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { discretiseCoarsely } from './discretise';
import { fitErrorOf, hasWaves } from './discretised';
import type { Trial } from './estimate';
import { followed } from './follow';
import { refine } from './refine';
import { unmetWaves } from './unmet-waves';

function constantOutcome({ domain, law }: Setup, inputs: Inputs, time: number): Outcome {
  const [[x], [state]] = [domain.interval, inputs.range];
  const states = { low: state, high: state, first: state, last: state };
  return {
    profile: Profile.constant(x, state),
    flux: Flux.ZERO,
    shocks: [],
    n: 0,
    accuracy: { error: fitErrorOf(inputs), invariants: { states, mass: 0 } },
    anchor: { x, potential: -time * law.flux.valueAt(state) },
  };
}

function marchingPlan(setup: Setup<DensityData>, settings: Settings): MarchingPlan {
  /** Records at several places and the same times share their choice of levels. */
  let chosen: { checks: string; trial: Trial } | undefined;
  return {
    kind: 'marching',
    validate: (job) => void discretiseCoarsely(setup, settings.until ?? 0, job),
    evolve: (time, job) => {
      const coarse = discretiseCoarsely(setup, time, job);
      if (!hasWaves(coarse)) return constantOutcome(setup, coarse, time);
      const unmet = unmetWaves(coarse, settings, job);
      if (unmet) return unmet.last;
      const { outcome, error, roundOff, tolerance, invariants, warnings } = refine(
        coarse,
        settings,
        [time],
        job,
      );
      job.warnings.push(...warnings);
      return { ...outcome, accuracy: { error: sumOfErrors(error, proved(roundOff)), tolerance, invariants } };
    },
    follow: (times, job, places = []) => {
      const checks = checksAmong(times);
      if (chosen?.checks === checks.join()) return followed(chosen.trial, places, job);
      const coarse = discretiseCoarsely(setup, checks[checks.length - 1], job);
      if (!hasWaves(coarse))
        return { range: coarse.range, outcomeAt: (time) => constantOutcome(setup, coarse, time) };
      const unmet = unmetWaves(coarse, settings, job);
      if (unmet) return { ...unmet, range: coarse.inputs.range };
      chosen = { checks: checks.join(), trial: refine(coarse, settings, checks, job) };
      return followed(chosen.trial, places, job);
    },
    waves: { setup, settings },
  };
}

export const frontTracking: Method = {
  options: ['tolerance', 'n'],
  terms: ['source', 'rate', 'interfaces', 'wall', 'queue', 'capacity'],
  objection: objectToViscosity,
  suits: () => true,
  discretize: ({ data, ...rest }, settings) => {
    if (data.kind !== 'bases') return marchingPlan({ ...rest, data }, settings);
    throw new ShockfrontError(
      'method-unsuitable',
      `${data.bases[0].name} is a point mass or a base. These need the line or a period, no source or interface, and a smooth flux that is convex or concave, with a method other than "front-tracking". Give the masses as narrow steps instead.`,
    );
  },
};
