// A run's state between two events, in memory of its own.
import { CURSOR, NODE_SIZE } from '../../../assembly/scalar/fronts/nodes';
import { ROOT } from '../../../assembly/scalar/fronts/queue';
import * as at from '../../../assembly/scalar/fronts/track';
import { countUpTo } from '../../core/arrays';
import { areSame } from '../../kernels/memo';
import { linkAt } from './layout';
import { SplitTracker } from './splitting';
import type { Tracker } from './tracker';

export interface Checkpoint
  extends Pick<Tracker, 'time' | 'now' | 'masses' | 'staircases' | 'earlierFronts'> {
  readonly track: Float64Array;
  readonly queue: Float64Array;
  /** Each node's signal up to the time of its next change, and then the times of a source's steps so far. */
  readonly read: readonly Float64Array[];
  readonly tally?: SplitTracker['tally'];
}

/** The fields of a front or a wall that hold the offset of another. */
const POINTERS = [at.NEIGHBOURS, at.NEIGHBOURS + 1, at.ABSORBED, at.ABSORBED + 1];

/** The places in the track of the nodes' cursors. */
export function cursorsOf({ layout: { header } }: Tracker): number[] {
  const count = (header.length - header[at.NODES]) / NODE_SIZE;
  return Array.from({ length: count }, (_, k) => header[at.NODES] + NODE_SIZE * k + CURSOR);
}

/** In the order of `Checkpoint.read`. */
function listsOf(tracker: Tracker): Float64Array[] {
  const { header, signals } = tracker.layout;
  const lists = cursorsOf(tracker).map((cursor) => signals.view().subarray(header[cursor]));
  return tracker instanceof SplitTracker ? [...lists, tracker.times] : lists;
}

/** Copies of the track and the queue, without the records that are free. No event depends on where a record lies. */
function compacted({
  track: column,
  queue: heap,
  discretised,
}: Tracker): Pick<Checkpoint, 'track' | 'queue'> {
  const [old, queue] = [column.view(), heap.view().slice(0, heap.view()[0])];
  const [first, top] = [old[at.FRONTS], old[at.TOP]];
  // A front that is alive has at most two absorbed steps. Unless many records are free, a plain copy is quicker.
  if (top - first < 2 * at.FRONT_SIZE * old[at.FRONT_COUNT]) return { track: old.slice(0, top), queue };
  const moved = new Int32Array((top - first) / at.FRONT_SIZE);
  const indexOf = (front: number): number => (front - first) / at.FRONT_SIZE;
  for (let front = old[at.FREE_LIST]; front !== 0; front = old[front + at.NEIGHBOURS])
    moved[indexOf(front)] = -1;
  let end = first;
  for (let k = 0; k < moved.length; k++) {
    moved[k] = moved[k] < 0 ? 0 : end;
    if (moved[k] > 0) end += at.FRONT_SIZE;
  }
  const track = new Float64Array(end);
  track.set(old.subarray(0, first));
  [track[at.TOP], track[at.FREE_LIST]] = [end, 0];
  const placeOf = (record: number): number => (record < first ? record : moved[indexOf(record)]);
  const repoint = (record: number): void => {
    for (const field of POINTERS) track[record + field] = placeOf(track[record + field]);
  };
  for (let k = 0; k < moved.length; k++) {
    if (moved[k] === 0) continue;
    for (let field = 0; field < at.FRONT_SIZE; field++)
      track[moved[k] + field] = old[first + at.FRONT_SIZE * k + field];
    repoint(moved[k]);
  }
  for (const k of discretised.links.keys())
    for (const side of [at.LEFT, at.RIGHT]) repoint(at.wallOn(linkAt(k), side));
  for (let slot = ROOT; slot < queue.length; slot += 2) queue[slot + 1] = placeOf(queue[slot + 1]);
  return { track, queue };
}

export function checkpointOf(tracker: Tracker): Checkpoint {
  const { time, now, masses, layout, discretised } = tracker;
  const track = tracker.track.view();
  const split = tracker instanceof SplitTracker ? tracker : undefined;
  const counts = cursorsOf(tracker).map((cursor) => track[cursor] - layout.header[cursor] + 1);
  if (split) counts.push(countUpTo(split.times, time));
  return {
    ...compacted(tracker),
    time,
    now,
    masses,
    earlierFronts: tracker.work.fronts,
    // Those of the signals are made afresh for each horizon.
    staircases: tracker.staircases
      .slice(0, discretised.links.length)
      .map(({ largestStep, lowJumps }) => ({ largestStep, lowJumps })),
    read: listsOf(tracker).map((list, k) => list.slice(0, counts[k])),
    tally: split && { ...split.tally },
  };
}

/** Whether a tracker that starts from the same numbers would pass through this checkpoint. */
export function isOnTheWay({ time, read }: Checkpoint, tracker: Tracker): boolean {
  const lists = listsOf(tracker);
  return (
    time <= tracker.discretised.horizon &&
    read.every((part, k) => areSame(part, lists[k].subarray(0, part.length)))
  );
}

export function restore(tracker: Tracker, checkpoint: Checkpoint): void {
  const { time, now, masses, staircases, earlierFronts, track, queue, read, tally } = checkpoint;
  const { layout } = tracker;
  Object.assign(tracker, {
    time,
    now,
    masses,
    earlierFronts,
    staircases: [...staircases, ...layout.staircases],
  });
  if (tracker instanceof SplitTracker && tally) tracker.tally = { ...tally };
  tracker.allocate((track.length - layout.header.length) / at.FRONT_SIZE);
  const view = tracker.track.view();
  view.set(track);
  tracker.queue.view().set(queue);
  // The signals lie end to end, and those before a node's own may have grown.
  for (const [k, cursor] of cursorsOf(tracker).entries())
    view[cursor] = layout.header[cursor] + read[k].length - 1;
}
