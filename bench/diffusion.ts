// Spectral elements: their cost against the tolerance, and against that of a grid with the same error.
import { DIFFUSION_CASES, type DiffusionName } from './diffusion-cases';
import type { Job } from './jobs';
import type { Part } from './part';
import { measure, type Worker } from './processes';
import { figure, printTable, type Row, target, timeOf } from './report';

const WANTED = 1e-6;

const JOBS = Object.entries(DIFFUSION_CASES).flatMap(([name, { tolerances }]) =>
  tolerances.map(
    (tolerance): Job<'diffusion'> => ({
      kind: 'diffusion',
      name: name as DiffusionName,
      options: { tolerance },
    }),
  ),
);

/** The error of `muscl` falls as 1/n². A quick run stops at a coarser grid, so its ratio is only a lower bound. */
async function againstMuscl([wasm]: readonly Worker[], ms: number, isQuick: boolean): Promise<Row> {
  const ask = (n: number) => wasm.ask({ kind: 'diffusion', name: 'flood', options: { method: 'muscl', n } });
  let n = 3000;
  let run = await ask(n);
  while (run.error > WANTED && !isQuick) {
    n = Math.ceil(1.02 * n * Math.sqrt(run.error / WANTED));
    run = await ask(n);
  }
  const grid = `muscl (n = ${figure(n)}, error ${run.error.toExponential(1)}, ${figure(run.total)} ms)`;
  return target(`${grid} ÷ auto at 1e-6, viscous Buckley–Leverett`, run.total / ms, 'at least', 20);
}

export const diffusion: Part = {
  run: async (workers, isQuick) => {
    const results = await measure(workers, JOBS, isQuick ? 1 : 2);
    printTable(
      'Spectral elements',
      ['Problem', 'Tolerance', 'Estimate', 'Error', 'Elements', 'WASM ms', 'TS ms'],
      results.map(([wasm, ts], k) => [
        DIFFUSION_CASES[JOBS[k].name].title,
        ...[JOBS[k].options.tolerance as number, wasm.estimate, wasm.error].map((value) =>
          value.toExponential(0),
        ),
        figure(wasm.n),
        timeOf(wasm),
        timeOf(ts),
      ]),
    );
    const [{ total }] =
      results[JOBS.findIndex(({ name, options }) => name === 'flood' && options.tolerance === WANTED)];
    return [await againstMuscl(workers, total, isQuick)];
  },
};
