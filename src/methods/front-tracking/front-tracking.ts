// Front tracking: the entropy solution for any continuous flux, with any boundary. Its error depends on the
// time, and so do its signals, so the levels are chosen afresh for each time.
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import { NO_FLUX } from '../../flux/flux';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { constantPieces } from '../../solution/pieces';
import type { Job, Marching, Mesh, Method, Outcome, Settings } from '../method';
import { type Course, refineCourse, scoutCourse } from './course';
import { firstJumpTime, trackPaths } from './history';
import { profileOf } from './profile';
import { refine } from './refine';
import { Tracker } from './tracker';

/** A record over time is checked against the tolerance at this many of its times. */
const CHECKS = 8;
const [SURVEY_LEVELS, BREAKING_LEVELS] = [1024, 4096];
/** A signal with no end is searched for a first shock up to 4^this crossings of the domain. */
const SEARCH_ROUNDS = 6;

function constantOutcome({ data, model }: Setup, state: number, time: number): Outcome {
  const x = data.domain[0];
  return {
    pieces: constantPieces(x, state),
    flux: NO_FLUX,
    shockNodes: [],
    errorEstimate: 0,
    n: 0,
    anchor: { x, potential: -time * model.valueAt(state) },
  };
}

function checksAmong(times: ArrayLike<number>): number[] {
  const sorted = Float64Array.from(times).sort();
  return [
    ...new Set(
      Array.from(
        { length: CHECKS },
        (_, k) => sorted[Math.ceil(((k + 1) * sorted.length) / CHECKS) - 1] ?? 0,
      ),
    ),
  ];
}

function breakingTime(setup: Setup<ProfileData>, until: number | undefined, job: Job): number {
  const within = (horizon: number): [time: number, course: Course | number] => {
    const course = scoutCourse(setup, horizon, job);
    const time =
      typeof course === 'number'
        ? Infinity
        : job.workspace.scoped(() =>
            firstJumpTime(refineCourse(course, BREAKING_LEVELS, job), BREAKING_LEVELS, job),
          );
    return [time, course];
  };
  const varying = (setup.sides ?? []).flatMap((drive) =>
    drive && !drive.signal.isConstant ? [drive.signal] : [],
  );
  if (varying.length === 0) return within(Infinity)[0];
  const end = Math.min(until ?? Infinity, ...varying.map((signal) => signal.end));
  if (end < Infinity) return within(end)[0];
  const [a, b] = setup.data.domain;
  let horizon = 1;
  for (let round = 0, longRounds = 0; round < 16; round++, horizon *= 4) {
    const [time, course] = within(horizon);
    if (time < Infinity) return time;
    const isLong =
      typeof course !== 'number' && horizon * Math.max(...course.scale.speeds.map(Math.abs)) > b - a;
    if (isLong && ++longRounds === SEARCH_ROUNDS) break;
  }
  throw new ShockfrontError(
    'invalid-input',
    `until is missing. No shock forms up to t = ${brief(horizon / 4)}, but ${varying[0].name} has no end. Give prepare the last time wanted as until.`,
  );
}

function initialMesh(setup: Setup<ProfileData>, job: Job): Mesh {
  const scouted = scoutCourse(setup, 0, job);
  if (typeof scouted === 'number')
    return {
      positions: Float64Array.from(setup.data.domain),
      states: Float64Array.of(scouted, scouted),
      flux: NO_FLUX,
    };
  const { inputs, scale } = refineCourse(scouted, SURVEY_LEVELS, job);
  const { x, left, right } = inputs.initial;
  const nodes = Array.from(x).flatMap((place, k) =>
    (left[k] === right[k] ? [left[k]] : [left[k], right[k]]).map((u) => [place, u]),
  );
  return {
    positions: Float64Array.from(nodes, ([place]) => place),
    states: Float64Array.from(nodes, ([, u]) => u),
    flux: scale.flux,
  };
}

export function marching(setup: Setup<ProfileData>, settings: Settings): Marching {
  return {
    follow: (times, job) => {
      const checks = checksAmong(times);
      const scouted = scoutCourse(setup, checks[checks.length - 1], job);
      if (typeof scouted === 'number')
        return { range: [scouted, scouted], outcomeAt: (time) => constantOutcome(setup, scouted, time) };
      const { course, levels } = refine(scouted, settings, checks, job);
      let tracker: Tracker | undefined;
      return {
        range: course.inputs.range,
        outcomeAt: (time) => {
          if (tracker === undefined || time < tracker.time)
            tracker = new Tracker(course, { base: levels / 2, splits: 2 }, job.workspace);
          tracker.advance(time, job.progress);
          return profileOf(tracker);
        },
      };
    },
    shockPaths: (until, job) => {
      const scouted = scoutCourse(setup, until, job);
      if (typeof scouted === 'number') return [];
      const { course, levels } = refine(
        scouted,
        settings,
        Array.from({ length: CHECKS }, (_, k) => (until * (k + 1)) / CHECKS),
        job,
      );
      return trackPaths(course, levels, job);
    },
    breakingTime: (job) => breakingTime(setup, settings.until, job),
    mesh: (job) => initialMesh(setup, job),
  };
}

export const frontTracking: Method = {
  options: ['tolerance', 'n'],
  discretize: ({ data, ...rest }, settings) => {
    if (data.kind === 'bases') {
      throw new ShockfrontError(
        'method-unsuitable',
        `${data.bases[0].name} is a point mass or a base. These need the line or a period, and a smooth flux that is convex or concave, with a method other than "front-tracking". Give the masses as narrow steps instead.`,
      );
    }
    const setup = { ...rest, data };
    return {
      columns: [],
      check: (job) => void scoutCourse(setup, settings.until ?? 0, job),
      marching: marching(setup, settings),
      evolve: (_, time, job) => {
        const scouted = scoutCourse(setup, time, job);
        if (typeof scouted === 'number') return constantOutcome(setup, scouted, time);
        const { outcome, error, roundOff, levels, tolerance, warnings } = refine(
          scouted,
          settings,
          [time],
          job,
        );
        job.warnings.push(...warnings);
        return { ...outcome, errorEstimate: error + roundOff, n: levels, tolerance };
      },
    };
  },
};
