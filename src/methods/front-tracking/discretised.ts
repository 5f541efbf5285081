import { type ErrorSize, sumOfErrors } from '../../approximation/error';
import { fitInputs, type Inputs } from '../../approximation/inputs';
import type { Interval } from '../../core/types';
import type { FluxAnalysis } from '../../flux/analysis';
import type { Job } from '../../kernels/job';
import type { DensityData } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import { areSteps } from '../../solution/profile';
import { LevelDistribution } from './level-distribution';

/** A problem up to some time, made ready for a number of levels. */
export interface Discretised {
  readonly setup: Setup<DensityData>;
  /** The last time that is wanted. It may be infinite if the signals are constant. */
  readonly horizon: number;
  readonly inputs: Inputs;
  readonly distribution: LevelDistribution;
  /** The domain's length × the range of states. */
  readonly mass: number;
}

/** A fit's error × the levels², relative to `mass`. It balances the fit's nodes against the steps. Tuned. */
const FIT_ERROR = 1;

function inputsFor(
  setup: Setup<DensityData>,
  horizon: number,
  levels: number,
  earlier: Discretised | undefined,
  job: Job,
): Inputs {
  const [slowest, fastest] = earlier?.distribution.speeds ?? [1, 1];
  const aim = {
    precision: FIT_ERROR / levels ** 2,
    speed: Math.max(-slowest, fastest),
    mass: earlier?.mass ?? Infinity,
  };
  return fitInputs(setup, horizon < Infinity ? horizon : 1, aim, { ...job, progress: () => {} });
}

/** The pairs of states whose fans are most likely to matter: the first jumps, and those between constant states. */
function mainJumps({ initial, signals, range }: Inputs): Interval[] {
  const jumps = new Map<string, Interval>();
  const constants = new Set<number>(range);
  for (const { left, right } of [initial, ...signals.filter((lines) => lines !== undefined)]) {
    for (let k = 0; k < left.length && jumps.size < 16; k++) {
      if (left[k] !== right[k]) jumps.set(`${left[k]} ${right[k]}`, [left[k], right[k]]);
      if (constants.size < 5 && (k === 0 || right[k - 1] === left[k])) constants.add(left[k]);
    }
  }
  for (const a of constants) for (const b of constants) if (a !== b) jumps.set(`${a} ${b}`, [a, b]);
  return [...jumps.values()];
}

/** The last for each analysis, since it is often asked for again: at each time, or on each streamline. */
const known = new WeakMap<FluxAnalysis, [key: string, LevelDistribution]>();

function distributionFor(analysis: FluxAnalysis, jumps: readonly Interval[]): LevelDistribution {
  const key = jumps.join();
  let last = known.get(analysis);
  if (last?.[0] !== key) {
    last = [key, new LevelDistribution(analysis, jumps)];
    known.set(analysis, last);
  }
  return last[1];
}

function discretisedFrom(
  setup: Setup<DensityData>,
  horizon: number,
  inputs: Inputs,
  earlier?: Discretised,
): Discretised {
  const { range } = inputs;
  const isKnown = range.every((u, end) => u === earlier?.distribution.range[end]);
  const distribution =
    earlier && isKnown ? earlier.distribution : distributionFor(setup.law.flux.on(range), mainJumps(inputs));
  const [a, b] = setup.data.domain;
  return { setup, horizon, inputs, distribution, mass: (b - a) * (range[1] - range[0]) };
}

/** A first look, which finds the range of states. If there is only one state, it gives its inputs alone. */
export function discretiseCoarsely(
  setup: Setup<DensityData>,
  horizon: number,
  job: Job,
): Discretised | Inputs {
  const inputs = inputsFor(setup, horizon, 1, undefined, job);
  return inputs.range[0] === inputs.range[1] ? inputs : discretisedFrom(setup, horizon, inputs);
}

export function discretiseFor(earlier: Discretised, levels: number, job: Job): Discretised {
  const { setup, horizon } = earlier;
  return discretisedFrom(setup, horizon, inputsFor(setup, horizon, levels, earlier, job), earlier);
}

export function hasWaves(coarse: Discretised | Inputs): coarse is Discretised {
  return 'distribution' in coarse;
}

/** The error of the straight lines that stand for the data and the signals. */
export function fitErrorOf({ initial, signals }: Inputs): ErrorSize {
  return sumOfErrors(initial.error, ...signals.flatMap((lines) => (lines ? [lines.error] : [])));
}

/** Whether steps and a polygon are the problem itself: the flux is piecewise linear, and the inputs are steps. */
export function isExact({ distribution, inputs }: Discretised): boolean {
  return (
    distribution.curvatures.every((curvature) => curvature === 0) &&
    [inputs.initial, ...inputs.signals].every((lines) => !lines || areSteps(lines))
  );
}
