// How the time of each query grows with its size, and what frames gain from the work of earlier ones.
import * as library from 'shockfront';
import type { Figures, Job } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { QUERY_CASES, type QueryCase } from './query-cases';
import { figure, printTable, type Row, target, timeOf } from './report';
import { summaryOf, timed } from './statistics';

const [GROWTH, MOST_TIME] = [10, 15];
/** A ratio above the bound gets up to this many more rounds, since another process may have taken a turn. */
const RETRIES = 4;

/** The two sizes take turns. A round repeats the smaller, so that both leave the collector as much garbage. */
function timeCase({ title, size, make }: QueryCase, rounds: number): { times: Figures[]; ratio: number } {
  const works = [size, GROWTH * size].map((count) => make(library, count));
  const runs: Figures[][] = [[], []];
  if (!(works[0]() > 0)) throw new Error(`${title} gave nothing.`);
  for (let round = 1; ; round++) {
    for (const [k, repeats] of [GROWTH, 1].entries()) {
      const [ms] = timed(() => {
        for (let each = 0; each < repeats; each++) works[k]();
      });
      runs[k].push({ total: ms / repeats });
    }
    const times = runs.map(summaryOf);
    const ratio = times[1].total / times[0].total;
    if (round >= rounds + (ratio > MOST_TIME ? RETRIES : 0)) return { times, ratio };
  }
}

function timeQueries(_: readonly Worker[], isQuick: boolean): Row[] {
  const results = QUERY_CASES.map((each) => ({ ...each, ...timeCase(each, isQuick ? 1 : 3) }));
  printTable(
    'Each query at two sizes',
    ['Query, and what grows', 'Size', 'WASM ms', `At ${GROWTH} times the size`, 'Ratio'],
    results.map(({ title, size, times, ratio }) => [
      title,
      figure(size),
      ...times.map((each) => timeOf(each)),
      figure(ratio),
    ]),
  );
  const ranked = results.toSorted((p, q) => q.ratio - p.ratio);
  return ranked
    .filter(({ ratio }, k) => k === 0 || ratio > MOST_TIME)
    .map(({ title, ratio }) =>
      target(`Time at ${GROWTH} times the size, at worst: ${title}`, ratio, 'at most', MOST_TIME),
    );
}

export const queries: Part = { run: timeQueries };

const ORDERS = ['rising', 'falling', 'fresh'] as const;
const jobOf = (order: (typeof ORDERS)[number]): Job => ({ kind: 'frames', order });

export const frames: Part = {
  run: async (workers) => {
    const results = await measure(workers, ORDERS.map(jobOf), 2);
    printTable(
      'The thin film at 100 times, to t = 6',
      ['Times', 'WASM ms', 'TS ms'],
      results.map((each, k) => [
        ORDERS[k] === 'fresh' ? 'each by `solve`' : `${ORDERS[k]}, by \`at\``,
        ...each.map((figures) => timeOf(figures)),
      ]),
    );
    return [];
  },
  comparison: {
    trials: () => [{ title: 'Thin film at 100 rising times', job: jobOf('rising'), gain: 5 }],
    backends: ['wasm'],
  },
};
