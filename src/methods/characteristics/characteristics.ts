// A law with a source, for a smooth flux that is convex, concave or linear. A rough run finds the range of the states. Two more
// differ in their precision, their steps and their panels. The finer is the answer, and the distance between them gives its estimate.
import { clamp } from '../../../assembly/scalar/numbers';
import { Budget } from '../../approximation/budget';
import { estimated, sumOfErrors } from '../../approximation/error';
import { blockedWarning } from '../../approximation/inputs';
import { extent, joined } from '../../core/arrays';
import { LIMITS } from '../../core/limits';

import type { Job } from '../../kernels/job';
import { checksAmong } from '../../plan/check-times';
import { isRealJump } from '../../plan/jumps';
import { type Method, objectToViscosity } from '../../plan/method';
import type { Followed, Outcome, Snapshot } from '../../plan/plan';
import { snapshotOfOutcome } from '../../plan/snapshot';
import { lengthOf, type Setup } from '../../problem/setup';
import { unroll } from '../../solution/periodic';
import type { Profile } from '../../solution/profile';
import type { Shock } from '../../solution/state';
import { isShock, withoutTails } from './ends';
import { profileOfPanels } from './panels';
import { type CarriedProblem, carriedProblem, type Fitted, fitted, givesUp } from './problem';
import { type Run, runOf, type Taken } from './run';
import { noiseOf } from './step';

/** The rough run's precision. No other is looser, or it would not resolve the waves. */
const LOOSEST = 1e-5;
/** The next run's precision, as a share of the tolerance, and the ratio of each to the one after it. Tuned. */
const [FIRST_PRECISION, FINER] = [0.02, 8];
/** The estimate is this many times the distance between the runs, plus this many times the precision, in case they agree by chance. */
const [DISTANCES, PRECISIONS] = [2, 100];
const MOST_RUNS = 4;
/** The least precision, where neither x nor u lies far from 0. */
const ROUND_OFF = 4 * Number.EPSILON;
/** The least steps in time, and panels in space, for a formula and for a function, whose features are only sampled. */
const [CELLS, BLIND_CELLS] = [8, 32];
/** The default tolerance gets this share of the most work: a second or two. */
const DEFAULT_WORK = 1 / 8;

function profileOfRun({ domain, bounds }: CarriedProblem, { panels, scales }: Run): Profile {
  const { kind, interval } = domain;
  const profile = profileOfPanels(kind === 'line' ? withoutTails(panels, noiseOf(scales)) : panels).map((u) =>
    Math.min(Math.max(u, bounds[0]), bounds[1]),
  );
  const [start] = profile.span;
  if (kind !== 'periodic') return kind === 'line' ? profile : profile.restrict(interval);
  const whole = unroll(profile, [start, start + lengthOf(domain)], interval)[0].restrict(interval);
  const { left, right } = whole;
  [left[0], right[right.length - 1]] = [left[left.length - 1], right[0]];
  return whole;
}

/** The precision is chosen at the increasing `checks`. */
function follow(
  setup: Setup,
  start: Fitted,
  budget: Budget,
  checks: readonly number[],
  job: Job,
  places: readonly number[] = [],
): Followed {
  const horizon = checks[checks.length - 1];
  const { domain } = setup;
  const { workspace } = job;
  const [[a, b], length] = [domain.interval, lengthOf(domain)];
  const problem = carriedProblem(setup, start, horizon, job);
  const most = LIMITS.nodeSteps * (budget.isPromise ? 1 : DEFAULT_WORK);
  const cells = problem.source.formula ? CELLS : BLIND_CELLS;
  /** Where the states are all but equal, their size sets the scale. */
  const heightOf = ([low, high]: readonly number[]): number =>
    Math.max(high - low, -1e-6 * low, 1e-6 * high, 1e-100);
  const advance = (run: Run, time: number, level: number): Run => {
    run.advance(time, { ...job, progress: (done) => job.progress(1 - (2 - done) / 2 ** (level + 2)) });
    return run;
  };
  const { range } = advance(
    runOf(problem, [], LOOSEST, heightOf(problem.range), cells, most / 4),
    horizon,
    -1,
  );
  const height = heightOf(range);
  const size = length * height;
  const least = ROUND_OFF * (Math.max(-a, b) / length + Math.max(-range[0], range[1]) / height);
  const allowed = budget.allowed(size);
  const precisionOf = (level: number): number =>
    Math.max(Math.min((FIRST_PRECISION * allowed) / size, LOOSEST), FINER * least) / FINER ** level;

  const runs: Run[] = [];
  const runAt = (level: number): Run =>
    runOf(problem, places, precisionOf(level), height, cells + 3 * level + 1, most);
  const runTo = (level: number, time: number): [Run, Profile] => {
    if (!(runs[level]?.time <= time)) runs[level] = runAt(level);
    return [advance(runs[level], time, level), profileOfRun(problem, runs[level])];
  };
  /** The finer of the two runs that agree, and the greatest error that they show. */
  let [level, error] = [1, 0];
  const check = (time: number): void => {
    const [[rough, coarse], [{ totals }, profile]] = [runTo(level - 1, time), runTo(level, time)];
    const distance = places.reduce(
      (sum, _, k) => sum + Math.abs(totals[2 + k] - rough.totals[2 + k]),
      profile.distance(coarse, extent(profile.x, coarse.x, joined([a, b])), workspace),
    );
    const found = DISTANCES * distance + PRECISIONS * precisionOf(level) * size;
    if (found <= allowed || precisionOf(level + 1) < least) error = Math.max(error, found);
    else if (++level === MOST_RUNS) throw givesUp('its runs do not agree');
    else check(time);
  };
  for (const time of checks) check(time);

  const outcomeAt = (time: number): Outcome => {
    const [{ totals, panels }, profile] = runTo(level, time);
    const { motion, initial, bounds, ends } = problem;
    const rate = problem.rateAt(time);
    const { flux } = motion;
    const shocks = profile.breaks
      .filter(({ x }) => domain.kind === 'line' || (x > a && (x < b || domain.kind === 'periodic')))
      .filter((jump) => isRealJump(jump, height) && isShock(motion, jump.left, jump.right))
      .map(
        (jump): Shock => ({
          kind: flux.curvature === 0 ? 'contact' : 'shock',
          ...jump,
          speed: rate * flux.chord(jump.left, jump.right),
        }),
      );
    const [added, uncertainty] = totals;
    const rest = totals.slice(2 + places.length);
    const passages = rest.splice(0, 2).map((passed) => ({ passed }));
    for (const [side, end] of ends.entries()) {
      const [total, excess, refused] = end?.flowAt ? rest.splice(0, 3) : [];
      if (excess + refused > error)
        job.warnings.push(
          ...blockedWarning(setup, side, { offered: { total, excess } }, refused, time, range),
        );
    }
    const [first, last] = profile.outerStates;
    // On the line the mass is counted above the outer states, which change.
    const [early, late] = domain.kind === 'line' ? initial.outerStates : [first, first];
    const to = domain.kind === 'line' ? Math.max(b, initial.span[1]) : b;
    const from = domain.kind === 'line' ? Math.min(a, initial.span[0]) : a;
    return {
      profile,
      flux,
      rate,
      shocks,
      n: panels.length,
      accuracy: {
        error: sumOfErrors(problem.error, estimated(error + motion.flux.meanSpeedNoise * time * height)),
        tolerance: budget.tolerance(size),
        invariants: {
          states: { low: bounds[0], high: bounds[1], first, last },
          mass: initial.integral(from, to) - early * (b - from) - late * (to - b),
          uncertainty,
          passages,
          added: [added],
        },
      },
    };
  };
  /** A record's times do not cut its steps short, so it has a run of its own. */
  let record: Run | undefined;
  const snapshotAt = (time: number): Snapshot => {
    if (time === 0)
      return { valueAt: snapshotOfOutcome(setup, outcomeAt(0), 0).valueAt, potentialAt: () => 0 };
    let found = record?.stepAt(time, job);
    if (!found) {
      record = runAt(level);
      found = record.stepAt(time, job);
    }
    const { stateAt, passedBy, totals } = found as Taken;
    return {
      valueAt: (x) => clamp(stateAt(x, time), ...problem.bounds),
      potentialAt: (x) => {
        const k = places.indexOf(x);
        return k < 0 ? Number.NaN : -totals[2 + k] - passedBy(k, time);
      },
    };
  };
  return { range, outcomeAt, snapshotAt };
}

export const characteristics: Method = {
  terms: ['source', 'rate'],
  options: ['tolerance'],
  objection: (setup, name) =>
    objectToViscosity(setup, name) ??
    (setup.law.source ? undefined : `"${name}" needs a source. Use "auto".`),
  suits: (_, { n, cfl }) => n === undefined && cfl === undefined,
  discretize: ({ data, ...rest }, { budget, until }, first) => {
    if (data.kind === 'bases') throw givesUp('its data is point masses or bases');
    const setup = { ...rest, data };
    const start = fitted('initial', data, first);
    return {
      kind: 'marching',
      validate: (job) => void carriedProblem(setup, start, until ?? 0, job),
      evolve: (time, job) => follow(setup, start, budget, [time], job).outcomeAt(time),
      follow: (times, job, places) => follow(setup, start, budget, checksAmong(times), job, places),
      waves: { setup, settings: { until, budget: Budget.of(undefined) } },
    };
  },
};
