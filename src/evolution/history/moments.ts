// The times at which shocks are listed. They close in on each birth and merger, and are dense wherever a path bends.
import { clamp } from '../../../assembly/scalar/numbers';
import { uniformEdges } from '../../core/arrays';
import { checkListedShocks } from './result-sizes';
import type { Front, Timeline } from './timeline';

export interface Moment {
  readonly time: number;
  readonly fronts: readonly Front[];
}

/** The shock that an earlier one has become, and the whole periods to add to its position. */
interface Heir {
  readonly index: number;
  readonly offset: number;
}

const FIRST_STEPS = 64;
/** The times close in to this fraction of an event's time. Over so short a step, a path is straight to round-off. */
export const EVENT_PRECISION = 1e-10;
/** The straight lines stay within this fraction of the domain's length, or of a path's own, of the path. */
const STRAIGHTNESS = 1e-6;
/** The most solutions, and the most shocks in all of them. Past either, the times are divided no further. */
const [MOST_MOMENTS, MOST_FRONTS] = [6000, 3e6];
/** About the most samples of the data in all the solutions, or two seconds' work, where there is another way to find the paths. */
const MOST_SAMPLES = 1e7;

export function heirsOf(
  earlier: readonly Front[],
  later: readonly Front[],
  period: number,
): (Heir | undefined)[] {
  // The later intervals of feet, in order within one period of the first.
  const start = later[0]?.feet[0];
  return earlier.map(({ feet }) => {
    const middle = (feet[0] + feet[1]) / 2;
    const turns = period && Math.floor((middle - start) / period);
    let [low, high] = [0, later.length];
    while (high - low > 1) {
      const probe = (low + high) >> 1;
      if (later[probe].feet[0] + turns * period <= middle) low = probe;
      else high = probe;
    }
    const wraps = period > 0 && low + 1 === later.length;
    const options = [
      { index: low, offset: turns * period },
      { index: wraps ? 0 : low + 1, offset: (turns + Number(wraps)) * period },
    ];
    const gapTo = ({ index, offset }: Heir): number =>
      later[index]
        ? Math.max(later[index].feet[0] + offset - middle, middle - later[index].feet[1] - offset)
        : Infinity;
    const heir = gapTo(options[0]) <= gapTo(options[1]) ? options[0] : options[1];
    // A shock too weak to be listed any more has no heir.
    return gapTo(heir) <=
      feet[1] - feet[0] + 1e-7 * (Math.abs(middle) + period + Math.abs(later[heir.index]?.x))
      ? heir
      : undefined;
  });
}

/** Why the time between two moments must be halved, if it must. */
function faultOf(earlier: Moment, later: Moment, { period, setup }: Timeline): 'event' | 'bend' | undefined {
  const step = later.time - earlier.time;
  if (step <= EVENT_PRECISION * later.time) return undefined;
  const heirs = heirsOf(earlier.fronts, later.fronts, period);
  if (heirs.length !== later.fronts.length || new Set(heirs.map((heir) => heir?.index)).size !== heirs.length)
    return 'event';
  const length = setup.data.domain[1] - setup.data.domain[0];
  const bends = earlier.fronts.some(({ x, speed }, k) => {
    const heir = heirs[k];
    if (heir === undefined) return true;
    const next = later.fronts[heir.index];
    const chord = (next.x + heir.offset - x) / step;
    const stray = (Math.max(Math.abs(speed - chord), Math.abs(next.speed - chord)) * step) / 4;
    return (
      stray > STRAIGHTNESS * Math.max(length, next.feet[1] - next.feet[0], Math.abs(next.speed * later.time))
    );
  });
  return bends ? 'bend' : undefined;
}

/** If it `mayGiveUp`, it is undefined once the births and mergers prove too many to close in on. */
export function momentsUpTo(timeline: Timeline, until: number, mayGiveUp: boolean): Moment[] | undefined {
  const { data } = timeline.setup;
  const samples = data.kind === 'profile' ? data.profile.x.length : 0;
  const most = clamp(MOST_SAMPLES / samples, MOST_MOMENTS / 4, MOST_MOMENTS);
  let [count, fronts] = [0, 0];
  const momentAt = (time: number): Moment => {
    const moment = { time, fronts: timeline.frontsAt(time) };
    count++;
    fronts += moment.fronts.length;
    checkListedShocks(fronts);
    timeline.request.onProgress?.(count / (count + 500));
    return moment;
  };
  // At time 0 itself a shock has swallowed nothing, and a point mass has no solution.
  let moments = Array.from(uniformEdges(0, until, FIRST_STEPS), (time) =>
    momentAt(time || EVENT_PRECISION * Math.min(until, 1)),
  );
  for (let open = new Set(moments.slice(1)); open.size > 0; ) {
    const divided = new Set<Moment>();
    const faults = moments.map((moment, k) => open.has(moment) && faultOf(moments[k - 1], moment, timeline));
    const halvings = moments.reduce(
      (sum, { time }, k) =>
        sum + (faults[k] === 'event' ? Math.log2((1 - moments[k - 1].time / time) / EVENT_PRECISION) : 0),
      0,
    );
    const fits = (more: number, limit: number): boolean =>
      count + more <= limit && fronts * (1 + more / count) <= MOST_FRONTS;
    if (mayGiveUp && halvings > 0 && !fits(halvings, most)) return undefined;
    if (!fits(faults.filter(Boolean).length, MOST_MOMENTS)) break;
    moments = moments.flatMap((moment, k) => {
      if (!faults[k]) return [moment];
      const halves = [momentAt((moments[k - 1].time + moment.time) / 2), moment];
      for (const half of halves) divided.add(half);
      return halves;
    });
    open = divided;
  }
  timeline.request.onProgress?.(1);
  return moments;
}
