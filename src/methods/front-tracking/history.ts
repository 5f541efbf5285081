// Queries over time that front tracking answers from its own events.

import * as at from '../../../assembly/scalar/fronts/track';
import type { Mesh } from '../../approximation/fit-mesh';
import type { Inputs } from '../../approximation/inputs';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { ShockPath } from '../../core/types';
import { Flux } from '../../flux/flux';
import type { Job } from '../../kernels/job';
import { CHECKS } from '../../plan/check-times';
import type { Settings } from '../../plan/method';
import type { DensityData } from '../../problem/data';
import { linksOf, type Setup, signalsOf } from '../../problem/setup';
import { discretiseCoarsely, discretiseFor, persistently, trackerFor } from './discretise';
import { type Discretised, fastestIn, hasWaves } from './discretised';
import { fanPaths, trackPaths } from './paths';
import { refine } from './refine';
import { exactFans } from './unmet-waves';

/** What only a run through time can tell of the waves. */
export interface WaveHistory {
  /** Their times are on the clock of the rate, if one is left in the law. */
  shockPaths(until: number, job: Job): ShockPath[];
  breakingTime(job: Job): number;
  /** The initial data on a mesh that resolves it. */
  mesh(job: Job): Mesh & { readonly flux: Flux };
}

/** The levels that show where shocks will form, and those that time the first to about four digits. */
const [SURVEY_LEVELS, BREAKING_LEVELS] = [1024, 4096];
/** With no last time, a first shock is sought up to 4^this crossings of the domain. It is fewer where every crossing costs a whole run. */
const [SEARCH_ROUNDS, COSTLY_ROUNDS] = [6, 2];

/** When the first jump forms, or Infinity if that is after the horizon. */
function firstJumpTime(discretised: Discretised, levels: number, job: Job): number {
  const tracker = trackerFor(discretised, { base: levels / 2, splits: 2 }, job);
  const read = (field: number): number => tracker.track.view()[field];
  tracker.advance(discretised.horizon, job.progress, () => read(at.FIRST_JUMP_TIME) < Infinity);
  const [time, state, lead] = [at.FIRST_JUMP_TIME, at.FIRST_JUMP_STATE, at.FIRST_JUMP_LEAD].map(read);
  // At a kink, ramps do not steepen before they meet: the jump starts as soon as they touch.
  const { analysis } = discretised.distribution;
  const isKink = analysis.intervals.some(({ from }, k) => from === state && analysis.kinkAt(k) !== 0);
  const start = !isKink ? time : time - lead < 0.01 * lead ? 0 : time - lead;
  return start < Infinity ? (discretised.network?.clock?.timeAt(start) ?? start) : start;
}

/** What makes events for ever, even if all the signals are constant. */
function endlessPartOf(setup: Setup): string | undefined {
  if (linksOf(setup).some(({ source }) => source)) return 'the source';
  return setup.domain.kind === 'periodic' && setup.law.interfaces ? 'the flow around the period' : undefined;
}

function breakingTime(setup: Setup<DensityData>, until: number | undefined, job: Job): number {
  const within = (horizon: number): [time: number, coarse: Discretised | Inputs] => {
    const discretised = discretiseCoarsely(setup, horizon, job);
    const time = !hasWaves(discretised)
      ? Infinity
      : persistently(discretiseFor(discretised, BREAKING_LEVELS, job), job, (fine) =>
          firstJumpTime(fine, BREAKING_LEVELS, job),
        );
    return [time, discretised];
  };
  const varying = signalsOf(setup)
    .concat(setup.law.rate ?? [])
    .filter((signal) => !signal.isConstant);
  const endless = endlessPartOf(setup);
  if (varying.length === 0 && !endless) return within(Infinity)[0];
  const end = Math.min(until ?? Infinity, ...varying.map((signal) => signal.end));
  if (end < Infinity) return within(end)[0];
  const [a, b] = setup.data.domain;
  let horizon = 1;
  for (let round = 0, longRounds = 0; round < 16; round++, horizon *= 4) {
    const [time, discretised] = within(horizon);
    if (time < Infinity) return time;
    const isLong = hasWaves(discretised) && horizon * fastestIn(discretised) > b - a;
    if (isLong && ++longRounds === (endless ? COSTLY_ROUNDS : SEARCH_ROUNDS)) break;
  }
  throw new ShockfrontError(
    'invalid-input',
    `until is missing. No shock forms up to t = ${brief((varying[0] ?? setup.law).userTime?.(horizon / 4) ?? horizon / 4)}, but ${varying[0]?.name ?? endless} has no end. Give prepare the last time wanted as until.`,
  );
}

function initialMesh(setup: Setup<DensityData>, job: Job): ReturnType<WaveHistory['mesh']> {
  const coarse = discretiseCoarsely(setup, 0, job);
  if (!hasWaves(coarse))
    return {
      positions: Float64Array.from(setup.data.domain),
      states: Float64Array.from(coarse.range),
      flux: Flux.ZERO,
    };
  const { inputs, distribution } = discretiseFor(coarse, SURVEY_LEVELS, job);
  const { x, left, right } = inputs.initial;
  const nodes = Array.from(x).flatMap((place, k) =>
    (left[k] === right[k] ? [left[k]] : [left[k], right[k]]).map((u) => [place, u]),
  );
  return {
    positions: Float64Array.from(nodes, ([place]) => place),
    states: Float64Array.from(nodes, ([, u]) => u),
    flux: distribution.flux,
  };
}

export function trackedHistory(setup: Setup<DensityData>, settings: Settings): WaveHistory {
  return {
    shockPaths: (until, job) => {
      const coarse = discretiseCoarsely(setup, until, job);
      if (!hasWaves(coarse)) return [];
      const jumps = exactFans(coarse, settings);
      if (jumps) return fanPaths(coarse, jumps);
      const times = Array.from(uniformEdges(0, until, CHECKS).subarray(1));
      const { discretised, levels } = refine(coarse, settings, times, job);
      return persistently(discretised, job, (mended) => trackPaths(mended, levels, job));
    },
    breakingTime: (job) => breakingTime(setup, settings.until, job),
    mesh: (job) => initialMesh(setup, job),
  };
}
