// Adds levels until the estimate meets the tolerance, or the work would pass its limits.
import { clamp } from '../../../assembly/scalar/numbers';
import { PRECISION, roundedUp } from '../../approximation/budget';
import { isWild } from '../../approximation/fit-function';
import { LIMITS } from '../../core/limits';
import type { Job } from '../../kernels/job';
import type { Settings } from '../../plan/method';
import { signalsOf } from '../../problem/setup';
import { discretiseFor } from './discretise';
import { type Discretised, fitErrorOf } from './discretised';
import { runTrial, type Trial } from './estimate';
import { TooMuchWork, type Work } from './work';

/** A first run this coarse takes about a millisecond, and already shows the second order. */
const FIRST_LEVELS = 128;
/** Under the default tolerance, a formula that is too wild to enclose gets one run with these levels, or about a second. */
const WILD_LEVELS = 32;
/** A prediction is trusted up to this factor in the levels. Past it, a run with a part of them comes first. */
const [MOST_GROWTH, TRIAL_DIVISOR] = [12, 6];
/** A smaller step in the levels would change the error by less than its own scatter. */
const LEAST_GROWTH = 1.2;
/** The share of the tolerance that a prediction aims at, so that the next run is usually the last. */
const AIM = 0.75;
/** The share of a limit on work that a prediction may fill, since the work grows only roughly in a line. */
const FILL = 0.8;
/** With junctions or a source the estimates scatter, so a prediction from far below the limit may be this many times too high. */
const DOUBT = 2;
/** The default tolerance is only an aim, and is not worth more than a few seconds. */
const DEFAULT_WORK: Work = { fronts: LIMITS.fronts / 4, events: LIMITS.events / 16 };

export interface Refined extends Trial {
  readonly tolerance?: number;
}

/** The most levels that these limits allow, and the limit that sets them. Part of the work may not grow with the levels. */
function affordable(
  trial: Trial,
  earlier: Trial | undefined,
  limits: Work,
): { levels: number; what: keyof Work } {
  const [fronts, events] = (['fronts', 'events'] as const).map((what) => {
    // With a source, both the cells and the steps grow with the levels.
    if (what === 'events' && trial.discretised.links.some(({ source }) => source))
      return {
        levels: trial.levels * Math.max(Math.sqrt((FILL * limits[what]) / trial.work[what]), 1),
        what,
      };
    const growth = (trial.work[what] - (earlier?.work[what] ?? 0)) / (trial.levels - (earlier?.levels ?? 0));
    const most = trial.levels + (FILL * limits[what] - trial.work[what]) / Math.max(growth, 0);
    return { levels: Math.min(most || 0, limits.fronts), what };
  });
  return fronts.levels <= events.levels ? fronts : events;
}

/** Rough data starts with fewer levels, so that a first run fits and can say what the next would cost. */
function firstLevels({ inputs: { initial, range }, distribution }: Discretised): number {
  const variation = initial.left.reduce(
    (sum, u, k) => sum + Math.abs(initial.right[k] - u) + Math.abs(u - (initial.right[k - 1] ?? u)),
    0,
  );
  // Each row of a long table is a level in any case, so a run with few levels of its own would save no time.
  const most =
    2 ** Math.floor(Math.log2(clamp(distribution.anchors.length / 8, FIRST_LEVELS, 16 * FIRST_LEVELS)));
  return Math.min(most, 2 * Math.ceil((DEFAULT_WORK.fronts * (range[1] - range[0])) / variation / 8) || most);
}

function withRemedy(
  { what, limit }: Pick<TooMuchWork, 'what' | 'limit'>,
  tolerance: number,
  best: number,
): TooMuchWork {
  return new TooMuchWork(
    what,
    limit,
    `That is for a tolerance of ${Number(tolerance.toPrecision(3)).toExponential()}; one of ${roundedUp(Math.max(best, 1.1 * tolerance))} would fit.`,
  );
}

function withLevels(coarse: Discretised, levels: number, times: readonly number[], job: Job): Trial {
  try {
    if (levels > LIMITS.fronts) throw new TooMuchWork('fronts', LIMITS.fronts);
    return runTrial(discretiseFor(coarse, levels, job), levels, times, job);
  } catch (error) {
    throw error instanceof TooMuchWork
      ? new TooMuchWork(error.what, error.limit, `That is for n = ${levels}. Use a smaller n.`)
      : error;
  }
}

/**
 * Counts of levels come from a fixed list, with four to a doubling, so that neighbouring times can share their runs. It leans a
 * little upward, since a run that falls short needs another. Tuned.
 */
function listedLevels(levels: number): number {
  return 2 ** (Math.round(4 * Math.log2(levels) + 0.1) / 4);
}

/** The levels of the next run, which `wanted` would make enough. One run alone cannot tell how fast the work grows. */
function nextLevels(levels: number, wanted: number, most: number, isFirst: boolean): number {
  return Math.min(
    wanted > MOST_GROWTH * levels ? Math.max(wanted / TRIAL_DIVISOR, (MOST_GROWTH / 3) * levels) : wanted,
    MOST_GROWTH ** 2 * levels,
    wanted > most && isFirst ? Math.max(LEAST_GROWTH * levels, Math.min(8 * levels, most)) : most,
  );
}

export function refine(
  coarse: Discretised,
  { n, budget }: Settings,
  times: readonly number[],
  job: Job,
): Refined {
  if (n !== undefined) return withLevels(coarse, n, times, job);
  const { isPromise } = budget;
  const { setup, horizon } = coarse;
  const signals =
    horizon > 0 && horizon < Infinity
      ? signalsOf(coarse.network?.given ?? setup).map((signal) => signal.upTo(horizon))
      : [];
  const isHurried = !isPromise && [setup.data, ...signals].some((data) => isWild(data, job.workspace));
  let [levels, done, isLast] = [isHurried ? WILD_LEVELS : firstLevels(coarse), 0, isHurried];
  for (let earlier: Trial | undefined, round = 0; ; round++) {
    const known = earlier?.discretised ?? coarse;
    // The number of runs is not known, so each reports most of the progress that is left.
    const [from, share] = [done, round === 0 ? 0.02 : 0.7 * (1 - done)];
    done += share;
    let trial: Trial;
    try {
      const progress = (fraction: number): void => job.progress(from + share * fraction);
      trial = runTrial(discretiseFor(known, levels, job), levels, times, { ...job, progress });
    } catch (error) {
      throw error instanceof TooMuchWork && earlier
        ? withRemedy(
            error,
            budget.tolerance(known.mass),
            (1.1 * (earlier.error.size + earlier.roundOff)) / budget.share,
          )
        : error;
    }
    const { error, roundOff, discretised } = trial;
    const [tolerance, allowed] = [budget.tolerance(discretised.mass), budget.allowed(discretised.mass)];
    if (error.size + roundOff <= allowed) return { ...trial, tolerance };
    const missed = (obstacle: string): Refined => ({ ...trial, tolerance, error: { ...error, obstacle } });
    // More levels mend neither a fit that has failed nor round-off, and each leaves too little once it takes half.
    const fit = fitErrorOf(discretised);
    if (fit.obstacle && fit.size > allowed / 2) {
      if (isPromise) throw budget.unreachable(discretised.mass, fit.obstacle, 3 * fit.size);
      return missed(fit.obstacle);
    }
    const isRoundOff = roundOff > allowed / 2;
    if (isRoundOff && isPromise) throw budget.unreachable(discretised.mass, PRECISION, 5 * roundOff);
    if (isRoundOff && error.size <= roundOff) return missed(PRECISION);

    // The error falls as the square of the levels.
    const target = AIM * (isRoundOff ? roundOff : allowed - roundOff);
    const wanted = levels * Math.max(LEAST_GROWTH, Math.sqrt(error.size / target));
    const most = affordable(trial, earlier, isPromise ? LIMITS : DEFAULT_WORK);
    // Under the default, one more run is worth its time only if it would halve the error.
    const isFutile = isPromise
      ? wanted > most.levels * (discretised.network && 3 * levels < most.levels ? DOUBT : 1)
      : wanted > most.levels && most.levels < 1.5 * levels;
    if (isLast || (earlier && isFutile)) {
      if (!isPromise) return missed('more levels would take long. Give a tolerance to ask for them');
      const best = 3 * error.size * Math.min(1, (levels / most.levels) ** 2) + 5 * roundOff;
      throw withRemedy({ what: most.what, limit: LIMITS[most.what] }, tolerance, best / budget.share);
    }
    const next = nextLevels(levels, wanted, most.levels, earlier === undefined);
    isLast = !isPromise && earlier !== undefined && next === most.levels;
    const listed = Math.min(listedLevels(next), isPromise ? Math.max(next, most.levels) : Infinity);
    [earlier, levels] = [trial, 2 * Math.ceil(listed / 2)];
  }
}
