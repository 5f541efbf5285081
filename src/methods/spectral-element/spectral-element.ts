// Any flux with a viscosity, to a tolerance. Two runs differ in their degree and their precision, and so share no error. The finer is
// the answer, and the distance between them gives its estimate.
import { type Budget, PRECISION } from '../../approximation/budget';
import { estimated, sumOfErrors } from '../../approximation/error';
import { blockedWarning, fitSignals } from '../../approximation/inputs';
import { checkSpread } from '../../convex/point-masses';
import { extent, joined } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import { type Job, quietJob } from '../../kernels/job';
import type { Method } from '../../plan/method';
import { type Followed, type Outcome, TooMuchWork } from '../../plan/plan';
import type { Setup } from '../../problem/setup';
import { type Answer, type Run, runOf } from './run';
import { type Start, startOf } from './start';
import { type ViscousProblem, viscousProblem } from './viscous-problem';

/** The first run's precision, as a share of the tolerance, and the ratio of each to the next. Two runs are then nearly always enough. */
const [FIRST_PRECISION, FINER] = [0.05, 8];
/** The estimate is this many times the distance between the runs, plus this many times the precision, in case they agree by chance. */
const [DISTANCES, PRECISIONS] = [2, 30];
/** Of the runs in turn. There are no more runs than these. */
const DEGREES = [8, 10, 12, 10, 12, 10];
/** The least tolerance, relative to the length × the greatest |u|, since extrapolation magnifies round-off. */
const ROUND_OFF = 1e-12;
/** At a tolerance looser than this share of the length × the range, shocks would go unresolved. */
const LOOSEST = 1e-3;
/** The default tolerance gets this share of the most work: some seconds. */
const DEFAULT_WORK = 1 / 8;

function follow(setup: Setup, start: Start, budget: Budget, horizon: number, job: Job): Followed {
  const { law, domain } = setup;
  const { workspace } = job;
  const [a, b] = domain.interval;
  const { mass: totalMass, dataFor } = start;
  const problemFor = (precision: number): ViscousProblem =>
    viscousProblem(setup, dataFor(precision, horizon), horizon, job);
  // These lines serve to check the signals, and to total the flows that are offered.
  const signals = fitSignals(
    setup,
    dataFor(totalMass, horizon).profile.range,
    horizon,
    { precision: 1e-5, speed: 1, mass: 0 },
    quietJob(workspace),
  );
  const first = problemFor(1e-6 * totalMass);
  const { states, window } = first;
  const { low, high } = states;
  const range: Interval = [low, high];
  const size = totalMass || (b - a) * (high - low);
  // On the line, the outer states carry round-off all through the window.
  const outer =
    domain.kind === 'line' ? 10 * (window[1] - window[0]) * Math.hypot(states.first, states.last) : 0;
  const least =
    ROUND_OFF *
    (outer + (totalMass || (b - a) * Math.max(-low, high)) + (0.02 * size * Math.max(-a, b)) / (b - a));
  if (budget.isPromise && low < high && budget.allowed(size) < least)
    throw budget.unreachable(size, PRECISION, least);
  const allowed = Math.max(least, Math.min(budget.allowed(size), LOOSEST * size));
  /** It is loosened once, if the default tolerance is too much work. */
  let aim = allowed;
  const precisionOf = (level: number): number => (FIRST_PRECISION * aim) / FINER ** level;

  const runs: Run[] = [];
  const answerOf = (level: number, time: number): Answer => {
    const precision = precisionOf(level);
    // The first run gives up sooner, since the second would take about twice as long.
    const most = (LIMITS.elementUpdates * (budget.isPromise ? 1 : DEFAULT_WORK)) / (level ? 1 : 2);
    runs[level] ??= runOf(totalMass ? problemFor(precision) : first, precision, DEGREES[level], most);
    return workspace.scoped(() =>
      runs[level](time, workspace, (done) => job.progress(1 - (2 - done) / 2 ** (level + 1))),
    );
  };

  const outcomeOf = (
    { problem, profile, passed, refused, n }: Answer,
    time: number,
    error: number,
  ): Outcome => {
    const [mass, left] = [problem.initial, profile].map((each) => each.massAbove(states.first, workspace));
    for (const [side, lines] of signals.entries())
      job.warnings.push(
        ...blockedWarning(setup, side, lines, refused[side] > error ? refused[side] : 0, time, range),
      );
    return {
      profile,
      flux: Flux.ZERO,
      shocks: [],
      n,
      anchor: domain.kind === 'line' ? undefined : { x: a + problem.drift * time, potential: -passed },
      accuracy: {
        error: sumOfErrors(problem.error, {
          ...estimated(error),
          obstacle: error > allowed ? 'spectral elements would take too long' : undefined,
        }),
        tolerance: budget.tolerance(size),
        // What has passed the right end is known only from the mass that is left, so between ends the check is that of the range.
        invariants: {
          states: problem.states,
          mass,
          passages: domain.kind === 'bounded' ? [{ passed }, { passed: passed + mass - left }] : [],
        },
      },
    };
  };

  /** The finer of the two runs that served the last time. */
  let level = 1;
  const reach = (time: number): Outcome => {
    if (time === 0 || low === high) {
      const passed = time && time * law.flux.valueAt(low);
      return outcomeOf({ problem: first, profile: first.initial, passed, refused: [], n: 0 }, time, 0);
    }
    for (let coarse = answerOf(level - 1, time), fine = answerOf(level, time); ; level++) {
      const distance = fine.profile.distance(
        coarse.profile,
        extent(fine.profile.x, coarse.profile.x),
        workspace,
      );
      const error = DISTANCES * distance + PRECISIONS * precisionOf(level);
      try {
        if (error > aim && level + 1 < DEGREES.length) {
          [coarse, fine] = [fine, answerOf(level + 1, time)];
          continue;
        }
      } catch (failure) {
        if (!(failure instanceof TooMuchWork)) throw failure;
      }
      return outcomeOf(fine, time, error);
    }
  };
  const outcomeAt = (time: number): Outcome => {
    try {
      return reach(time);
    } catch (failure) {
      if (!(failure instanceof TooMuchWork) || budget.isPromise || aim > allowed) throw failure;
      // A looser answer that states its error is better than a grid's, which states none.
      [aim, level, runs.length] = [Math.max(2 * allowed, LOOSEST * size), 1, 0];
      return reach(time);
    }
  };
  return { range, outcomeAt, stray: () => precisionOf(0) };
}

export const spectralElement: Method = {
  options: ['tolerance'],
  objection: ({ law }, name) =>
    law.viscosity > 0 ? undefined : `"${name}" needs a viscosity greater than 0. Give one.`,
  suits: (_, { n, cfl }) => n === undefined && cfl === undefined,
  discretize: (setup, { budget, until = 0 }, first) => {
    const start = startOf(setup, first);
    const followTo = (horizon: number, job: Job): Followed => follow(setup, start, budget, horizon, job);
    return {
      kind: 'marching',
      validate: (job) => void followTo(until, job),
      evolve: (time, job) => {
        if (start.mass > 0) checkSpread(time);
        return followTo(time, job).outcomeAt(time);
      },
      follow: (times, job) => followTo(extent(joined(times, [0]))[1], job),
    };
  },
};
