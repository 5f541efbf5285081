// Times hand-written JS. A process serves one job, so that the engine can write its flux and its data into the loops.
import { CASES } from '../cases';
import type { Figures, Job } from '../jobs';
import { repeated, timed } from '../statistics';
import { checkSummation, checksumOf } from './check';
import { marchWave, type SchemeName } from './grids';
import { LAWS, type LawName } from './laws';
import { firstOrder, secondOrder } from './s-sums';

function timeSummation({ name, options: { method, n = 0 } }: Job<'solve'>): Figures {
  const sum = method === 's-sum' ? firstOrder : secondOrder;
  const run = () => sum(LAWS[name as LawName], n, CASES[name].time);
  checkSummation(name as LawName, n, run());
  return repeated(() => ({ total: timed(run)[0] }), 3);
}

function timeGrid({ options: { method, n, cfl = 0 } }: Job<'grid'>): Figures {
  const { time, speed = 0 } = CASES.wave;
  return repeated(() => {
    const [total, u] = timed(() =>
      marchWave(method as SchemeName, n, time, Math.round((time * speed * n) / cfl)),
    );
    return { total, checksum: checksumOf(u) };
  }, 3);
}

process.on('message', (job: Job<'solve' | 'grid'>) =>
  process.send?.(job.kind === 'grid' ? timeGrid(job) : timeSummation(job)),
);
