// What a thread makes of one job of a batch.
import { isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Interval, ValueKind, Warning } from '../core/types';
import { prepare } from '../evolution/prepare';
import { bareInitial } from '../io/bare';
import { readJson } from '../io/json';
import { BYTES_IN, type FloatType, npyValues } from '../io/npy';
import { type Failure, type Job, orFailure, solveJob } from '../parallel/jobs';
import { domainOf, type OutputMesh, type Spacing, uniformMesh, valuesOn } from './export';
import { idIn, type JobText, type Place } from './job-text';
import { queuesOver, solutionRecord } from './report';
import { jsonLine } from './tables';
import { printable } from './terminal';

/** One job's data, as a bare array. Rows are counted from 1, like lines. */
export interface JobRow {
  readonly row: number;
  readonly u: Float64Array;
}

/** All of a job but its data, and how that data lies. */
export interface SharedJob extends Job {
  readonly values: ValueKind;
}

export interface JobSource {
  readonly count: number;
  /** The number of times in each job, or in most. */
  readonly times: number;
  /** Present if the jobs are rows. */
  readonly shared?: SharedJob;
  /** Those from the index `first`, and before `end`. */
  jobs(first: number, end: number): AsyncIterable<JobText> | Iterable<JobRow>;
}

export interface Layout {
  readonly mesh?: Spacing;
  readonly window?: Interval;
  readonly type: FloatType;
  /** For an .npy file, the times in each job. */
  readonly times?: number;
  readonly shared?: SharedJob;
}

export type Task = (JobText | JobRow) & { readonly layout: Layout };

type Origin = Partial<Place & Pick<JobRow, 'row'>>;

export interface Answer extends Origin, Partial<Failure> {
  readonly chunk: string | Uint8Array;
  readonly warnings: readonly Warning[];
}

const originOf = (task: Task): Origin =>
  'row' in task ? { row: task.row } : { line: task.line, job: task.job };

/** A line of output: the job's place and id, and then `fields`. */
function recordOf(task: Task, fields: object): string {
  const id = 'text' in task ? idIn(task.text) : undefined;
  const own = JSON.stringify(originOf(task)).slice(0, -1);
  return printable(`${own},${id === undefined ? '' : `"id":${id},`}${jsonLine(fields).slice(1)}`);
}

export function failedAnswer(task: Task, { error }: Failure): Answer {
  const { mesh, times, type } = task.layout;
  const chunk =
    times && mesh
      ? npyValues(new Float64Array(times * mesh.count).fill(Number.NaN), type)
      : recordOf(task, { error });
  return { ...originOf(task), chunk, error, warnings: [] };
}

export function rowJob({ problem, values, ...rest }: SharedJob, u: Float64Array): Job {
  const broken = u.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0)
    throw new ShockfrontError(
      'invalid-input',
      `entry ${broken} is ${u[broken]}, but the data must be finite.`,
    );
  return { ...rest, problem: { ...problem, initial: bareInitial(u, values, problem.domain) } };
}

/** For a job that has been checked. Most have no queue, and are not read again. */
function queuesOf({ problem, time, options }: Job): ReturnType<typeof queuesOver> {
  const sides = isRecord(problem.boundary) ? Object.values(problem.boundary) : [];
  const mayWait =
    problem.interfaces?.some(({ inflow }) => inflow !== undefined) ||
    sides.some((side) => isRecord(side) && 'queue' in side);
  return mayWait ? queuesOver(prepare(problem, options), typeof time === 'object' ? time : [time]) : [];
}

function solveTask(task: Task): Answer {
  const { layout } = task;
  const job =
    'row' in task
      ? rowJob(layout.shared as SharedJob, task.u)
      : (readJson('The job', task.text, false) as Job);
  const { mesh, times, type } = layout;
  const [records, warnings]: [object[], Warning[]] = [[], []];
  const bytes = mesh && times ? new Uint8Array(times * mesh.count * BYTES_IN[type]) : undefined;
  let places: OutputMesh | undefined;
  let count = 0;
  let queues: ReturnType<typeof queuesOver> | undefined;
  for (const solution of solveJob(job, ['id'])) {
    // An array has no record of each job's window, so the mesh lies on the domain unless told otherwise.
    places ??=
      mesh && uniformMesh(layout.window ?? domainOf(job.problem), mesh, job.problem.boundary === 'periodic');
    const u = places && valuesOn(solution, places);
    warnings.push(...solution.warnings);
    // With no timings, the same jobs give the same bytes.
    const { ms: _, ...stats } = solution.stats;
    if (!bytes) queues ??= queuesOf(job);
    if (!bytes || !u) records.push({ ...solutionRecord(solution, queues?.[count]), stats, ...(u && { u }) });
    else if (count < (times as number)) npyValues(u, type, bytes.subarray(count * u.length * BYTES_IN[type]));
    count++;
  }
  if (bytes && count !== times)
    throw new ShockfrontError(
      'invalid-input',
      `time has a length of ${count}, but the other jobs have ${times}. In an .npy file all jobs need as many.`,
    );
  const chunk = bytes ?? recordOf(task, typeof job.time === 'object' ? { solutions: records } : records[0]);
  return { ...originOf(task), chunk, warnings };
}

export function answerLines(tasks: readonly Task[]): [Answer[], ArrayBuffer[]] {
  const answers = tasks.map((task) => {
    const answer = orFailure(() => solveTask(task));
    return 'chunk' in answer ? answer : failedAnswer(task, answer);
  });
  return [
    answers,
    answers.flatMap(({ chunk }) => (typeof chunk === 'string' ? [] : [chunk.buffer as ArrayBuffer])),
  ];
}
