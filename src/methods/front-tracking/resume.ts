// A run goes on from a checkpoint of an earlier one that started from the same numbers, and has read the same signals. It
// then handles the same events in the same order as a run from time 0, and so ends with the same bits.
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import * as at from '../../../assembly/scalar/fronts/track';
import { countUpTo } from '../../core/arrays';
import type { Job } from '../../kernels/job';
import { type Key, Memo, MOST_NUMBERS } from '../../kernels/memo';
import { type Checkpoint, checkpointOf, cursorsOf, isOnTheWay, restore } from './checkpoint';
import { SplitTracker } from './splitting';
import type { Tracker } from './tracker';

/** A job for one time of a prepared problem. */
export interface ResumingJob extends Job {
  /** Brings a tracker that has not started to its horizon, or as near to it as is worth keeping. */
  readonly resume?: (tracker: Tracker, progress: Job['progress']) => void;
}

/** A run keeps one checkpoint of each of the first two kinds. Those of the third serve times that fall. */
type Kind = 'end' | 'shared' | 'halfway';
type Kept = Checkpoint & { readonly kind: Kind };

/** An event takes about as long as copying this many fronts, so fewer events are cheaper to handle again than to keep. */
const FRONTS_PER_EVENT = 8;

/** All that a run of one problem rests on, but for its signals and a source's steps. */
function keyOf(tracker: Tracker): Key {
  const { discretised, resolution, layout } = tracker;
  const header = layout.header.slice(at.LEFT_WALL);
  for (const cursor of cursorsOf(tracker)) header[cursor - at.LEFT_WALL] = 0;
  return [
    'run',
    resolution.base,
    resolution.splits,
    discretised.mass,
    layout.header.slice(0, at.LOG),
    header,
    ...discretised.links.flatMap(({ initial: { x, left, right }, distribution, defined }) => [
      x,
      left,
      right,
      distribution.anchors,
      defined,
    ]),
  ];
}

/**
 * A later horizon changes each signal's last line. These are the times just before a node looks at that line, for it has the
 * time of its next change in the queue.
 */
function sharedTimes({ discretised: { network, inputs }, layout }: Tracker): number[] {
  const controls = network?.junctions.flatMap((junction) => junction.controls) ?? [];
  const signals = [...controls, ...inputs.signals].filter((lines) => lines !== undefined);
  return signals.map(({ x }, k) => {
    const { changes } = layout.staircases[k];
    let last = changes.length - 1;
    while (last > 0 && changes[last] > x[x.length - 2]) last -= CHANGE_SIZE;
    const now = changes[last] * (1 - 1e-12);
    return network?.clock?.timeAt(now) ?? now;
  });
}

function resume(memo: Memo, tracker: Tracker, progress: Job['progress']): void {
  const [key, { horizon }] = [keyOf(tracker), tracker.discretised];
  const known = memo.findAll<Kept>(key).sort((p, q) => q.time - p.time);
  const latest = known.find((checkpoint) => isOnTheWay(checkpoint, tracker));
  if (latest) restore(tracker, latest);
  const from = tracker.time;
  const stops: [time: number, Kind][] = [
    [Math.min(...sharedTimes(tracker).filter((time) => time > from)), 'shared'],
    [horizon, 'end'],
  ];
  if (known.some(({ kind, time }) => kind === 'end' && time > horizon))
    stops.push([(from + horizon) / 2, 'halfway']);
  // A stop within a source's step would split it, and the last step is cut short by the horizon.
  const steps =
    tracker instanceof SplitTracker ? tracker.times.subarray(0, -tracker.resolution.splits) : undefined;
  let kept = latest ? tracker.work.events : -Infinity;
  for (const [wanted, kind] of stops.filter(([time]) => time <= horizon).sort(([p], [q]) => p - q)) {
    const time = steps ? steps[countUpTo(steps, wanted) - 1] : wanted;
    if (!(time > tracker.time)) continue;
    tracker.advance(time, progress);
    const [{ events }, fronts] = [tracker.work, tracker.track.view()[at.FRONT_COUNT]];
    if ((events - kept) * FRONTS_PER_EVENT <= fronts || at.FRONT_SIZE * fronts > MOST_NUMBERS) continue;
    if (kind !== 'halfway') memo.forget(known.find((old) => old.kind === kind));
    const made: Kept = { ...checkpointOf(tracker), kind };
    memo.store(
      key,
      made,
      [made.track, made.queue, ...made.read].reduce((sum, { length }) => sum + length, 0),
    );
    kept = events;
  }
}

/** What the jobs of one prepared problem share. */
export function sharedWork(): Pick<ResumingJob, 'memo' | 'resume'> {
  const memo = new Memo();
  return { memo, resume: (tracker, progress) => resume(memo, tracker, progress) };
}
