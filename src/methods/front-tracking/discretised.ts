import type { Clock } from '../../approximation/clock';
import { type ErrorSize, sumOfErrors } from '../../approximation/error';
import { type Aim, fitInputs, type Inputs, type Lines } from '../../approximation/inputs';
import type { Interval } from '../../core/types';
import type { FluxAnalysis } from '../../flux/analysis';
import type { FluxModel } from '../../flux/model';
import type { Job } from '../../kernels/job';
import type { DensityData } from '../../problem/data';
import type { PlacedLink, Setup } from '../../problem/setup';
import { areSteps } from '../../solution/profile';
import type { FittedJunction } from './controls';
import { LevelDistribution } from './level-distribution';

export interface DiscreteLink extends PlacedLink {
  readonly initial: Lines;
  readonly distribution: LevelDistribution;
  /** The states that are known to occur in it, and those on which its flux is defined. */
  readonly seen: Interval;
  readonly defined: Interval;
}

/** What a problem has if junctions or sources make states of their own. */
export interface Network {
  /** The problem, before its signals were moved to the clock. */
  readonly given: Setup<DensityData>;
  readonly junctions: readonly FittedJunction[];
  /** The fronts move on this clock, if a rate is left in the law. */
  readonly clock?: Clock;
  /** The greatest |s| that a run has met, and a factor on the number of steps of the splitting. */
  readonly strongestSource: number;
  readonly haste: number;
}

/** A problem up to some time, made ready for a number of levels. */
export interface Discretised {
  readonly setup: Setup<DensityData>;
  /** The last time that is wanted. It may be infinite if there is no network and the signals are constant. */
  readonly horizon: number;
  readonly inputs: Inputs;
  readonly links: readonly DiscreteLink[];
  /** That of the first link. */
  readonly distribution: LevelDistribution;
  /** The domain's length × the range of states. */
  readonly mass: number;
  readonly network?: Network;
}

/** A fit's error × the levels², relative to `mass`. It balances the fit's nodes against the steps. Tuned. */
const FIT_ERROR = 1;

export function fastestIn({ links }: Discretised): number {
  return links.reduce((most, { distribution: { speeds } }) => Math.max(most, -speeds[0], speeds[1]), 0);
}

export function aimFor(levels: number, earlier: Discretised | undefined): Aim {
  return {
    precision: FIT_ERROR / levels ** 2,
    speed: earlier ? fastestIn(earlier) : 1,
    mass: earlier?.mass ?? Infinity,
  };
}

/** The pairs of states whose fans are most likely to matter: the first jumps, and those between constant states. */
function mainJumps({ initial, signals, range }: Omit<Inputs, 'mean'>): Interval[] {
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

export function distributionFor(
  model: FluxModel,
  range: Interval,
  inputs: Omit<Inputs, 'mean'>,
): LevelDistribution {
  const [analysis, jumps] = [model.on(range), mainJumps(inputs)];
  const key = jumps.join();
  let last = known.get(analysis);
  if (last?.[0] !== key) {
    last = [key, new LevelDistribution(analysis, jumps)];
    known.set(analysis, last);
  }
  return last[1];
}

/** A problem with no network. If there is only one state, it gives its inputs alone. */
export function discretisePlain(
  setup: Setup<DensityData>,
  horizon: number,
  levels: number,
  earlier: Discretised | undefined,
  job: Job,
): Discretised | Inputs {
  const inputs = fitInputs(setup, horizon < Infinity ? horizon : 1, aimFor(levels, earlier), job);
  const { range, initial } = inputs;
  if (!earlier && range[0] === range[1]) return inputs;
  const isKnown = range.every((u, end) => u === earlier?.distribution.range[end]);
  const { flux } = setup.law;
  const distribution = earlier && isKnown ? earlier.distribution : distributionFor(flux, range, inputs);
  const interval = setup.data.domain;
  const links = [{ flux, interval, initial, distribution, seen: range, defined: range }];
  return {
    setup,
    horizon,
    inputs,
    links,
    distribution,
    mass: (interval[1] - interval[0]) * (range[1] - range[0]),
  };
}

export function hasWaves(coarse: Discretised | Inputs): coarse is Discretised {
  return 'distribution' in coarse;
}

/** The error of the straight lines that stand for the data and the signals. */
export function fitErrorOf(problem: Discretised | Inputs): ErrorSize {
  const { initial, signals } = hasWaves(problem) ? problem.inputs : problem;
  return sumOfErrors(
    initial.error,
    ...[...signals, ...controlsOf(problem)].flatMap((lines) => lines?.error ?? []),
  );
}

function controlsOf(problem: Discretised | Inputs): (Lines | undefined)[] {
  return (hasWaves(problem) && problem.network?.junctions.flatMap(({ controls }) => controls)) || [];
}

/** Whether steps and polygons are the problem itself: the fluxes are piecewise linear, the inputs are steps, and there is no source. */
export function isExact(discretised: Discretised): boolean {
  const { links, inputs } = discretised;
  return (
    links.every(
      ({ distribution, source }) => !source && distribution.curvatures.every((curvature) => curvature === 0),
    ) &&
    [inputs.initial, ...inputs.signals, ...controlsOf(discretised)].every(
      (lines) => !lines || areSteps(lines),
    )
  );
}
