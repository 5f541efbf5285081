// A problem on a grid, and the same with its signals fitted up to a time.
import { Budget } from '../../approximation/budget';
import { fitSignals, type Lines, signalLines } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Job } from '../../kernels/job';
import type { DensityData } from '../../problem/data';
import { type Junction, junctionsOf } from '../../problem/junctions';
import type { Setup } from '../../problem/setup';
import type { SignalData } from '../../problem/signal';
import type { Profile } from '../../solution/profile';
import type { Scheme } from './scheme';
import type { Start } from './start';

export interface GridProblem {
  readonly setup: Setup<DensityData>;
  readonly starts: readonly Start[];
  readonly n: number;
  readonly scheme: Scheme;
  readonly cfl: number;
}

export interface Course extends GridProblem {
  readonly horizon: number;
  /** The states given at the two ends. */
  readonly signals: readonly (Lines | undefined)[];
  readonly rate?: Profile;
  /** Each with its capacity, inflow and exit. */
  readonly junctions: readonly (Junction & { readonly controls: readonly (Profile | undefined)[] })[];
  /** For each link, that of its data and its boundary. */
  readonly ranges: readonly Interval[];
  /** Whether a source or a junction may make other states. */
  readonly grows: boolean;
}

/** The entries of `GridState.totals` that each link has. */
export const LINK_TOTALS = 3;

export interface GridState {
  /** For each link: the cell averages of m(u), and the same without what the source has added, where that is kept. */
  readonly values: readonly Float64Array[];
  readonly moved: readonly Float64Array[];
  /** For each link: the mass that has passed its first face, and that turned away at each end. Then each junction's queue. */
  readonly totals: Float64Array;
  /** The range to which the source's last half step has led, which may pass the analysed one. */
  readonly reached?: readonly Interval[];
}

export function courseOf(problem: GridProblem, horizon: number, reporting: Job): Course {
  const { setup, starts, n } = problem;
  const { law, domain } = setup;
  const job = { ...reporting, progress: () => {} };
  const precision = 0.01 / n ** 2;
  const own = starts.map(({ states }): Interval => [states.low, states.high]);
  const ranges = [...own];
  const signals = [0, starts.length - 1].map((k, side) => {
    if (domain.kind !== 'bounded') return undefined;
    const alone = {
      ...setup,
      domain: { ...domain, ends: domain.ends.map((end, j) => (j === side ? end : undefined)) },
    };
    const lines = fitSignals(alone, own[k], horizon, { precision, speed: 1, mass: 0 }, job)[side];
    if (lines) ranges[k] = extent(Float64Array.from(ranges[k]), lines.left, lines.right);
    return lines;
  });
  const fitted = (signal: SignalData | undefined): Profile | undefined =>
    signal && horizon > 0
      ? signalLines(signal, horizon, new Budget((size) => precision * size), job).profile
      : undefined;
  const junctions = junctionsOf(setup).map((junction) => {
    const [capacity, inflow, exit] = [junction.capacity, junction.inflow, junction.exit].map(fitted);
    return { ...junction, controls: [capacity, inflow?.map((flow) => junction.inflowSign * flow), exit] };
  });
  const grows = junctions.length > 0 || law.source !== undefined;
  return { ...problem, horizon, signals, rate: fitted(law.rate), junctions, ranges, grows };
}
