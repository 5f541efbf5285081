// Adds levels until the estimate meets the tolerance, or the work would pass its limits.
import { LIMITS } from '../../core/limits';
import type { Job, Settings } from '../method';
import { DEFAULT_TOLERANCE, missedDefault, PRECISION, roundedUp, Unreachable, withShare } from '../tolerance';
import { type Course, refineCourse } from './course';
import { runTrial, type Trial } from './estimate';
import { TooMuchWork, type Work } from './work';

const FIRST_LEVELS = 128;
/** A prediction is trusted up to this factor in the levels. Past it, a run with a part of them comes first. */
const [MOST_GROWTH, REHEARSAL] = [12, 6];
/** The share of the tolerance that a prediction aims at. */
const AIM = 0.75;
/** The default tolerance is only an aim, and is not worth more than a few seconds. */
const DEFAULT_BUDGET: Work = { fronts: LIMITS.fronts / 4, events: LIMITS.events / 16 };

export interface Refined extends Trial {
  readonly tolerance?: number;
}

/** The most levels that a budget allows, and the limit that sets them. Part of the work may not grow with the levels. */
function affordable(
  trial: Trial,
  earlier: Trial | undefined,
  budget: Work,
): { levels: number; what: keyof Work } {
  const [fronts, events] = (['fronts', 'events'] as const).map((what) => {
    const growth = (trial.work[what] - (earlier?.work[what] ?? 0)) / (trial.levels - (earlier?.levels ?? 0));
    const most = trial.levels + (0.8 * budget[what] - trial.work[what]) / Math.max(growth, 0);
    return { levels: Math.min(most || 0, budget.fronts), what };
  });
  return fronts.levels <= events.levels ? fronts : events;
}

/** Rough data starts with fewer levels, so that a first run fits and can say what the next would cost. */
function firstLevels({ inputs: { initial, range } }: Course): number {
  const variation = initial.left.reduce(
    (sum, u, k) => sum + Math.abs(initial.right[k] - u) + Math.abs(u - (initial.right[k - 1] ?? u)),
    0,
  );
  return Math.min(
    FIRST_LEVELS,
    2 * Math.ceil((DEFAULT_BUDGET.fronts * (range[1] - range[0])) / variation / 8),
  );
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

function withLevels(scouted: Course, levels: number, times: readonly number[], job: Job): Trial {
  try {
    if (levels > LIMITS.fronts) throw new TooMuchWork('fronts', LIMITS.fronts);
    return runTrial(refineCourse(scouted, levels, job), levels, times, job);
  } catch (error) {
    throw error instanceof TooMuchWork
      ? new TooMuchWork(error.what, error.limit, `That is for n = ${levels}. Use a smaller n.`)
      : error;
  }
}

export function refine(scouted: Course, settings: Settings, times: readonly number[], job: Job): Refined {
  if (settings.n !== undefined) return withLevels(scouted, settings.n, times, job);
  const isDefault = settings.tolerance === undefined;
  const toleranceOn = ({ mass }: Course): number =>
    settings.tolerance ?? DEFAULT_TOLERANCE * mass * (settings.defaultShare ?? 1);
  const budget = isDefault ? DEFAULT_BUDGET : LIMITS;
  let [levels, done, isLast] = [firstLevels(scouted), 0, false];
  for (let earlier: Trial | undefined, round = 0; ; round++) {
    const known = earlier?.course ?? scouted;
    const [from, share] = [done, round === 0 ? 0.02 : 0.7 * (1 - done)];
    done += share;
    let trial: Trial;
    try {
      const course = withShare(toleranceOn(known), known.mass / levels ** 2 / toleranceOn(known), () =>
        refineCourse(known, levels, job),
      );
      trial = runTrial(course, levels, times, {
        ...job,
        progress: (fraction) => job.progress(from + share * fraction),
      });
    } catch (error) {
      throw error instanceof TooMuchWork && earlier
        ? withRemedy(error, toleranceOn(known), 1.1 * (earlier.error + earlier.roundOff))
        : error;
    }
    const { error, roundOff } = trial;
    const tolerance = toleranceOn(trial.course);
    if (error + roundOff <= tolerance) return { ...trial, tolerance };
    const settle = (reason: string): Refined => ({
      ...trial,
      tolerance,
      warnings: [...trial.warnings, missedDefault(error + roundOff, tolerance, reason)],
    });
    const isRoundOff = roundOff > 0.5 * tolerance;
    if (isRoundOff && !isDefault) throw new Unreachable(tolerance, PRECISION, 5 * roundOff);
    if (isRoundOff && error <= roundOff) return settle(PRECISION);

    const wanted =
      levels * Math.max(1.2, Math.sqrt(error / (AIM * (isRoundOff ? roundOff : tolerance - roundOff))));
    const most = affordable(trial, earlier, budget);
    if (isLast || (earlier && wanted > most.levels && (!isDefault || most.levels < 1.5 * levels))) {
      if (isDefault) return settle('more levels would take long. Give a tolerance to ask for them');
      throw withRemedy(
        { what: most.what, limit: LIMITS[most.what] },
        tolerance,
        3 * error * Math.min(1, (levels / most.levels) ** 2) + 5 * roundOff,
      );
    }
    // One run alone cannot tell how fast the work grows.
    const next = Math.min(
      wanted > MOST_GROWTH * levels ? Math.max(wanted / REHEARSAL, 4 * levels) : wanted,
      MOST_GROWTH ** 2 * levels,
      wanted > most.levels && !earlier
        ? Math.max(1.2 * levels, Math.min(8 * levels, most.levels))
        : most.levels,
    );
    isLast = isDefault && earlier !== undefined && next === most.levels;
    [earlier, levels] = [trial, 2 * Math.ceil(next / 2)];
  }
}
