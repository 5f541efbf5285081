// Any flux with a viscosity, to a tolerance. Two runs differ in their degree and their precision, and so share no error. The finer is
// the answer, and the distance between them gives its estimate.
import { type Budget, PRECISION } from '../../approximation/budget';
import { estimated, sumOfErrors } from '../../approximation/error';
import { blockedWarning, fitSignals } from '../../approximation/inputs';
import { checkSpread } from '../../convex/point-masses';
import { extent, joined } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import { once } from '../../core/once';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import { type Job, quietJob } from '../../kernels/job';
import { storedAbove } from '../../plan/check';
import { type Method, termsOf } from '../../plan/method';
import { type Followed, type Outcome, type Snapshot, TooMuchWork } from '../../plan/plan';
import { snapshotOfOutcome } from '../../plan/snapshot';
import { endsOf, type Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { type Answer, type Run, runOf } from './run';
import { type Start, startOf } from './start';
import { ADDED, ENTERED, REFUSED } from './step';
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
/** The precision of the run that finds the range, as a share of the length × the range. */
const ROUGH = 1e-5;
/** The default tolerance gets this share of the most work: some seconds. */
const DEFAULT_WORK = 1 / 8;

interface Reached extends Outcome {
  readonly answer: Answer;
}

function follow(
  setup: Setup,
  start: Start,
  budget: Budget,
  horizon: number,
  job: Job,
  places: readonly number[],
): Followed {
  const { law, domain } = setup;
  const { workspace } = job;
  const [a, b] = domain.interval;
  const { mass: totalMass, dataFor } = start;
  const { source, storage } = law;
  let covered: readonly number[] = [];
  const problemFor = (precision: number): ViscousProblem =>
    viscousProblem(setup, dataFor(precision, horizon), horizon, job, covered, places);
  // These lines serve to check the signals, and to total the flows that are offered.
  const signals = fitSignals(
    setup,
    dataFor(totalMass, horizon).profile.range,
    horizon,
    { precision: 1e-5, speed: 1, mass: 0 },
    quietJob(workspace),
  );
  const most = LIMITS.elementUpdates * (budget.isPromise ? 1 : DEFAULT_WORK);
  let first = problemFor(1e-6 * totalMass);
  let range: Interval = [first.states.low, first.states.high];
  // A rough run finds the states that a source or a wall makes. On the line, faster waves then need a wider window.
  for (let reach = 0; first.mayGrow && reach < first.window[1] - first.window[0]; ) {
    reach = 1.5 * (first.window[1] - first.window[0]);
    const run = runOf(first, ROUGH * (totalMass || b - a), DEGREES[0], most, !totalMass);
    const { states, reached } = workspace.scoped(() => run(horizon, workspace, () => {}));
    [range, covered] = [reached, [states.low, states.high]];
    first = problemFor(1e-6 * totalMass);
  }
  const { states, window } = first;
  const [low, high] = range;
  const size = totalMass || (b - a) * (high - low);
  // On the line, the outer states carry round-off all through the window.
  const outer =
    domain.kind === 'line'
      ? 10 *
        (window[1] - window[0]) *
        Math.hypot(...(source && !totalMass ? range : [states.first, states.last]))
      : 0;
  // Round-off is that of m(u), which may be large where u is 0.
  const { stored, slope } = first.cover;
  const height = Math.max(-low, high, storage ? slope * Math.max(-stored[0], stored[1]) : 0);
  const least =
    ROUND_OFF * (outer + (totalMass || (b - a) * height) + (0.02 * size * Math.max(-a, b)) / (b - a));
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
    runs[level] ??= runOf(
      totalMass ? problemFor(precision) : first,
      precision,
      DEGREES[level],
      level ? most : most / 2,
    );
    return workspace.scoped(() =>
      runs[level](time, workspace, (done) => job.progress(1 - (2 - done) / 2 ** (level + 1))),
    );
  };

  const storedAt = (u: number): number => storage?.valueAt(u) ?? u;
  const clockAt = (time: number): number => first.rate?.integral(0, time) ?? time;
  const outcomeOf = (answer: Answer, time: number, error: number): Reached => {
    const { problem, profile, passed, totals, n, states: now } = answer;
    const [from, to] = problem.window;
    const refused = totals.slice(REFUSED);
    const massOf = (each: Profile, reference: number): number =>
      storage ? storedAbove(each, storage, reference, 0)[0] : each.massAbove(reference, workspace);
    const rise = storedAt(states.last) - storedAt(states.first);
    const mass =
      answer.mass === undefined
        ? massOf(problem.initial, states.first)
        : answer.mass - (domain.kind === 'line' ? (to - b) * rise : 0);
    const added = [totals[ADDED] ?? 0];
    if (domain.kind === 'line')
      added.push(
        ...(source
          ? [
              totals[ENTERED] ?? 0,
              (b - from) * (storedAt(states.first) - storedAt(now.first)),
              (to - b) * (storedAt(states.last) - storedAt(now.last)),
            ]
          : [(clockAt(time) - time) * (law.flux.valueAt(states.first) - law.flux.valueAt(states.last))]),
      );
    const passages = endsOf(domain).map((end, side) => ({
      passed: side
        ? passed +
          mass +
          added[0] -
          (storage && n
            ? answer.stored(workspace).massAbove(storedAt(now.first), workspace)
            : massOf(profile, now.first))
        : passed,
      offered: end?.kind === 'wall' ? { mass: 0, turnedAway: 0 } : undefined,
    }));
    for (const [side, lines] of signals.entries())
      job.warnings.push(
        ...blockedWarning(setup, side, lines, refused[side] > error ? refused[side] : 0, time, range),
      );
    return {
      answer,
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
        // What has passed the right end is known only from the mass that is left. That tests the mass if it is a wall.
        invariants: { states: now, mass, added, passages },
      },
    };
  };

  /** The finer of the two runs that served the last time. */
  let level = 1;
  const reach = (time: number): Reached => {
    if (time === 0 || low === high) {
      const { initial } = first;
      const passed = time && clockAt(time) * law.flux.valueAt(low) - first.drift * time * storedAt(low);
      const stored = (): Profile =>
        low < high && horizon > 0 && storage ? answerOf(level, 0).stored(workspace) : initial.map(storedAt);
      return outcomeOf(
        { problem: first, profile: initial, stored, states, reached: range, passed, totals: [], n: 0 },
        time,
        0,
      );
    }
    for (let coarse = answerOf(level - 1, time), fine = answerOf(level, time); ; level++) {
      const distance = fine.profile.distance(
        coarse.profile,
        extent(fine.profile.x, coarse.profile.x, joined(source ? domain.interval : [])),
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
  const outcomeAt = (time: number): Reached => {
    try {
      return reach(time);
    } catch (failure) {
      if (!(failure instanceof TooMuchWork) || budget.isPromise || aim > allowed) throw failure;
      // A looser answer that states its error is better than a grid's, which states none.
      [aim, level, runs.length] = [Math.max(2 * allowed, LOOSEST * size), 1, 0];
      return reach(time);
    }
  };
  // The potential is that of m(u), less what the source has added to the left.
  const snapshotAt = (time: number): Snapshot => {
    const outcome = outcomeAt(time);
    const { problem, stored, passed, totals } = outcome.answer;
    const [from] = problem.window;
    const anchor = {
      x: from + problem.drift * time,
      potential: (from - a) * storedAt(states.first) - passed,
    };
    const potential = once(() =>
      snapshotOfOutcome(setup, { ...outcome, profile: stored(workspace), anchor }, time),
    );
    return {
      ...snapshotOfOutcome(setup, outcome, time),
      waitingAt: (junction) => {
        const waiting = totals[REFUSED + junction + Number(!endsOf(domain)[0]?.kind)];
        return waiting > precisionOf(0) / problem.cover.steepest ? waiting : 0;
      },
      potentialAt: (x) => {
        const k = source ? places.indexOf(x) : -1;
        return k < 0
          ? potential().potentialAt(x)
          : potential().potentialAt(problem.places[k]) - (totals[ADDED + 1 + k] ?? 0);
      },
    };
  };
  return {
    range,
    outcomeAt,
    snapshotAt: termsOf(setup).length > 0 ? snapshotAt : undefined,
    stray: () => precisionOf(0),
  };
}

export const spectralElement: Method = {
  terms: ['storage', 'source', 'rate', 'wall', 'capacity', 'queue'],
  options: ['tolerance'],
  isCostly: true,
  objection: ({ law }, name) =>
    law.viscosity > 0 ? undefined : `"${name}" needs a viscosity greater than 0. Give one.`,
  suits: (_, { n, cfl }) => n === undefined && cfl === undefined,
  discretize: (setup, { budget, until = 0 }, first) => {
    const start = startOf(setup, first);
    const followTo = (horizon: number, job: Job, places: readonly number[] = []): Followed =>
      follow(setup, start, budget, horizon, job, places);
    return {
      kind: 'marching',
      validate: (job) => void followTo(until, job),
      evolve: (time, job) => {
        if (start.mass > 0) checkSpread(time);
        return followTo(time, job).outcomeAt(time);
      },
      follow: (times, job, places) => followTo(extent(joined(times, [0]))[1], job, places),
    };
  },
};
