// What a thread makes of one job of a batch.
import { checkInterval } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Interval, Warning } from '../core/types';
import { readJson } from '../io/json';
import { npyValues } from '../io/npy';
import { type Failure, type Job, orFailure, solveJob } from '../parallel/jobs';
import { readProblem } from '../problem/read-problem';
import { uniformMesh, valuesOn } from './export';
import { idIn, type JobText, type Place } from './job-text';
import { solutionRecord } from './report';
import { jsonLine } from './tables';
import { printable } from './terminal';

export interface Layout {
  readonly mesh?: { readonly count: number; readonly values: 'averages' | 'points' };
  readonly window?: Interval;
  /** For an .npy file, the times in each job. */
  readonly times?: number;
}

export interface Task extends JobText {
  readonly layout: Layout;
}

export interface Answer extends Place, Partial<Failure> {
  readonly chunk: string | Uint8Array;
  readonly warnings: readonly Warning[];
}

/** A line of output: the job's place and id, and then `fields`. */
function recordOf({ line, job, text }: Task, fields: object): string {
  const id = idIn(text);
  const own = JSON.stringify({ line, job }).slice(0, -1);
  return printable(`${own},${id === undefined ? '' : `"id":${id},`}${jsonLine(fields).slice(1)}`);
}

export function failedAnswer(task: Task, { error }: Failure): Answer {
  const { mesh, times } = task.layout;
  const chunk =
    times && mesh
      ? npyValues(new Float64Array(times * mesh.count).fill(Number.NaN))
      : recordOf(task, { error });
  return { line: task.line, job: task.job, chunk, error, warnings: [] };
}

/** An array has no record of each job's window, so the mesh lies on the domain unless told otherwise. */
function domainOf({ problem }: Job): Interval {
  return problem.domain === undefined
    ? readProblem(problem, []).domain.interval
    : checkInterval('domain', problem.domain);
}

function solveLine(job: Job, task: Task): Answer {
  const { layout } = task;
  const place = { line: task.line, job: task.job };
  const solutions = solveJob(job, ['id']);
  const { mesh, times = solutions.length } = layout;
  if (times !== solutions.length)
    throw new ShockfrontError(
      'invalid-input',
      `time has ${solutions.length} entries, but the other jobs have ${times}. In an .npy file all jobs need as many.`,
    );
  const places = mesh && uniformMesh(layout.window ?? domainOf(job), mesh, false);
  const rows = places ? solutions.map((solution) => valuesOn(solution, places)) : [];
  const warnings = solutions.flatMap((solution) => solution.warnings);
  if (layout.times && mesh) {
    const all = new Float64Array(times * mesh.count);
    for (const [k, row] of rows.entries()) all.set(row, k * mesh.count);
    return { ...place, chunk: npyValues(all), warnings };
  }
  // With no timings, the same jobs give the same bytes.
  const records = solutions.map((solution, k) => {
    const { ms: _, ...stats } = solution.stats;
    return { ...solutionRecord(solution), stats, ...(mesh && { u: rows[k] }) };
  });
  return {
    ...place,
    chunk: recordOf(task, typeof job.time === 'object' ? { solutions: records } : records[0]),
    warnings,
  };
}

export function answerLines(tasks: readonly Task[]): [Answer[], ArrayBuffer[]] {
  const answers = tasks.map((task) => {
    const answer = orFailure(() => solveLine(readJson('The job', task.text, false) as Job, task));
    return 'chunk' in answer ? answer : failedAnswer(task, answer);
  });
  return [
    answers,
    answers.flatMap(({ chunk }) => (typeof chunk === 'string' ? [] : [chunk.buffer as ArrayBuffer])),
  ];
}
