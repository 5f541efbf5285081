// Times a part's cases in this build and in another, in turns.
import type { Build } from './checkout';
import type { Backend, Figures, Trial } from './jobs';
import type { Part } from './part';
import { ROOT } from './paths';
import { BACKENDS, measure, startWorker } from './processes';
import { figure, printTable, type Row, skipped, target, timeOf } from './report';
import { summaryOf } from './statistics';

/** A case that took less than this many milliseconds is small, and may slow down by more. */
const SMALL = 2;
const BOUNDS = { small: 1.5, other: 1.2 };
const RETRIES = 3;
/** The release over which a trial's `gain` is measured. */
const FIRST_RELEASE = '14e0bb3';

interface Pair {
  readonly title: string;
  readonly before: number;
  readonly now: number;
  /** The two times, each with its spread. */
  readonly shown: Row;
  readonly size: keyof typeof BOUNDS;
  readonly gain?: number;
}

function pairsOf({ title, hasSample, gain, sampleGain }: Trial, [before, now]: readonly Figures[]): Pair[] {
  return ['total', ...(hasSample ? ['sample'] : [])].map((key) => ({
    title: key === 'total' ? title : `${title}: ${key}`,
    before: before[key],
    now: now[key],
    shown: [timeOf(before, key), timeOf(now, key)],
    size: before[key] < SMALL ? 'small' : 'other',
    gain: key === 'total' ? gain : sampleGain,
  }));
}

const ratioOf = ({ before, now }: Pair): number => now / before;
const boundOf = ({ gain, size }: Pair): number => (gain ? 1 / gain : BOUNDS[size]);
const isSlower = (pair: Pair): boolean => !(ratioOf(pair) <= boundOf(pair));

async function timeBoth(other: Build, backend: Backend, trials: Trial[], rounds: number): Promise<Pair[]> {
  const entries = trials.map((trial) => ({ trial, runs: [[], []] as Figures[][] }));
  let doubtful = entries;
  // One process can be unlucky in how the engine optimises it, so what seems slower is timed again in new ones.
  for (let attempt = 0; attempt <= RETRIES && doubtful.length > 0; attempt++) {
    // Both run with the default options, which is what every commit has.
    const workers = [other.root, ROOT].map((root) => startWorker(backend, root, false));
    const results = await measure(
      workers,
      doubtful.map(({ trial }) => trial.job),
      rounds,
    );
    for (const worker of workers) worker.stop();
    for (const [k, { runs }] of doubtful.entries()) for (const w of [0, 1]) runs[w].push(results[k][w]);
    doubtful = doubtful.filter(({ trial, runs }) => pairsOf(trial, runs.map(summaryOf)).some(isSlower));
  }
  return entries.flatMap(({ trial, runs }) => pairsOf(trial, runs.map(summaryOf)));
}

/** Prints a row for each case, and returns a target for each gain, one for the worst small case and one for the worst of the others. */
export async function compare(name: string, part: Part, other: Build, isQuick: boolean): Promise<Row[]> {
  if (!part.comparison) return [skipped(name, 'it has no comparison')];
  const { trials, backends = BACKENDS, repeats = 1 } = part.comparison;
  const pairs: (Pair & { backend: Backend })[] = [];
  for (const backend of backends) {
    const chosen = trials(isQuick, backend).map((trial) =>
      other.commit.startsWith(FIRST_RELEASE) ? trial : { ...trial, gain: undefined, sampleGain: undefined },
    );
    const found = await timeBoth(other, backend, chosen, repeats * (isQuick ? 2 : 4));
    pairs.push(...found.map((pair) => ({ ...pair, backend })));
  }
  printTable(
    `${name}, against ${other.commit}`,
    ['Case', 'Backend', `${other.commit} ms`, 'This build ms', 'Ratio', 'At most', 'Verdict'],
    pairs.map((pair) => [
      pair.title,
      pair.backend,
      ...pair.shown,
      ...[ratioOf(pair), boundOf(pair)].map(figure),
      isSlower(pair) ? 'MISSED' : 'met',
    ]),
  );
  const gains = pairs.flatMap(({ title, before, now, gain }) =>
    gain ? [target(`Times as fast as ${other.commit}: ${title}`, before / now, 'at least', gain)] : [],
  );
  const worst = Object.entries(BOUNDS).flatMap(([size, bound]) => {
    const ratios = pairs.filter((pair) => pair.size === size && !pair.gain).map(ratioOf);
    const what = `Worst time ÷ that of ${other.commit}: ${name}, ${size === 'small' ? 'under' : 'from'} ${SMALL} ms`;
    return ratios.length > 0 ? [target(what, Math.max(...ratios), 'at most', bound)] : [];
  });
  return [...gains, ...worst];
}
