// The state of a grid at any time. Whenever a run meets states that it was not made for, a new one goes on from there.

import { joined } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import type { Job } from '../../kernels/job';
import { type Layout, layoutFor } from './layout';
import { type Analysed, analyse, type Growth, stateWithFlow } from './links';
import type { Course, GridState } from './problem';
import { LINK_TOTALS } from './problem';
import { GridRun, type Request } from './run';

export interface Moment extends GridState {
  /** The cells added on each side. */
  readonly added: readonly number[];
  /** Absent where nothing moves. */
  readonly analysed?: readonly Analysed[];
}

/** The viscous rule has no state if none lies within this many times the states met. Much further, round-off would hide that. */
const FARTHEST = 1e6;

const sizeOf = (ranges: readonly Interval[]): number => Math.max(...ranges.flat().map(Math.abs));

/** More cells at the far ends of the line, each like the last. */
function padded(arrays: readonly Float64Array[], more: readonly number[]): Float64Array[] {
  return arrays.map((cells, k) =>
    joined(
      new Float64Array(k === 0 ? more[0] : 0).fill(cells[0]),
      cells,
      new Float64Array(k === arrays.length - 1 ? more[1] : 0).fill(cells[cells.length - 1]),
    ),
  );
}

/** `keepsMoved` asks for the cells without what the source has added, too. */
export function follower(
  course: Course,
  keepsMoved: boolean,
  job: Job,
): { at(time: number): Moment; rewind(): void } {
  const { setup, starts, junctions, ranges, horizon, grows, scheme, cfl, rate } = course;
  const overshoots = !(scheme.isBounded && cfl <= scheme.cfl.greatest);
  const analysedOn = (k: number, met: readonly Interval[], growth: Growth): Analysed =>
    analyse(starts[k], met[k], sizeOf(met), growth, overshoots);
  const massOf = (k: number, u: number): number => starts[k].storage?.valueAt(u) ?? u;
  // The line starts with a cell for each outer state.
  const outer = Number(setup.domain.kind === 'line');
  const values = starts.map(({ averages, states }, k) =>
    joined(
      outer && k === 0 ? [massOf(k, states.first)] : [],
      averages,
      outer && k === starts.length - 1 ? [massOf(k, states.last)] : [],
    ),
  );
  const totals = new Float64Array(LINK_TOTALS * starts.length + junctions.length);
  const start: Moment = { values, moved: keepsMoved ? values : [], totals, added: [outer, outer] };
  const isStill = horizon === 0 || (!grows && !setup.law.storage && ranges[0][0] === ranges[0][1]);
  const initial = isStill ? [] : starts.map((_, k) => analysedOn(k, ranges, grows ? 'free' : 'none'));
  const firstLayout = isStill ? undefined : layoutFor(course, initial, 0);
  let run: GridRun | undefined;
  let earlier: GridState = start;
  let later: GridState = start;
  let scale = 0;

  const begin = (analysed: readonly Analysed[], layout: Layout, from: number, state: Moment): GridRun => {
    const added = layout.added.map((count, side) => Math.max(count, state.added[side]));
    const more = added.map((count, side) => count - state.added[side]);
    earlier = later = {
      values: padded(state.values, more),
      moved: padded(state.moved, more),
      totals: state.totals,
    };
    return new GridRun(
      course,
      analysed,
      { ...layout, added },
      from,
      later,
      job.workspace,
      run?.assembly.grid,
    );
  };

  const widened = (old: GridRun, { link, end, state, flow = 0, junction = -1 }: Request): GridRun => {
    const time = old.timeAt(old.step);
    const { gridFlux, defined } = old.analysed[link];
    const [low, high] = gridFlux.range;
    const wanted = Number.isNaN(state)
      ? stateWithFlow(starts[link].flux, old.analysed[link], end, flow)
      : Number.isFinite(state)
        ? state
        : gridFlux.range[end] + Math.sign(state) * Math.max(high - low, -low, high);
    const u = Math.min(Math.max(wanted, defined[0]), defined[1]);
    const before = old.analysed.map(({ met }) => met);
    if (old.step > 0 || old.analysed === initial) scale = Math.max(sizeOf(before), sizeOf(ranges) || 1);
    const isEndless = junctions[junction]?.rule === 'viscous' && Math.abs(u) > FARTHEST * scale;
    if (!(u < low || u > high) || isEndless) throw noState(junction, time, end, flow);
    const met = before.map(
      (range, k): Interval => (k === link ? [Math.min(range[0], u), Math.max(range[1], u)] : range),
    );
    // On a road that starts empty, the first cars give every link its scale.
    const isRescaled = sizeOf(met) > 2 * sizeOf(before);
    const analysed = old.analysed.map((each, k) =>
      k === link || isRescaled ? analysedOn(k, met, 'margin') : each,
    );
    let layout: Layout;
    try {
      layout = layoutFor(course, analysed, time);
    } catch (error) {
      // The steps may have become so many because the source is about to blow up.
      old.stateNow(horizon);
      throw error;
    }
    return begin(analysed, layout, time, { ...old.stateNow(), added: old.layout.added });
  };

  const noState = (junction: number, time: number, end: number, flow: number): ShockfrontError => {
    const { name = 'source', rule } = junctions[junction] ?? {};
    const cause =
      rule === 'wall'
        ? 'is a wall, but no state stops the flow there'
        : `needs a state that the flux does not have${rule === 'demand-supply' ? `, with the flow ${brief(Math.abs(flow))}` : ''}`;
    return new ShockfrontError(
      'out-of-range',
      `${name} ${cause}: u would ${end ? 'rise' : 'fall'} past all its states. Give a flux that has such a state, as a jam is on a road.${time > 0 ? ` This happens at t = ${brief(time, 3)}.` : ''}`,
    );
  };

  /** Between two steps, the state is interpolated in time. */
  const at = (time: number): Moment => {
    if (!firstLayout?.steps) {
      const passed = (time && rate ? rate.integral(0, time) : time) * setup.law.flux.valueAt(ranges[0][0]);
      return {
        ...start,
        totals: totals.map((_, k) => (k ? 0 : passed)),
        analysed: isStill ? undefined : initial,
      };
    }
    const placeIn = ({ layout, from }: GridRun): number => layout.steps * ((time - from) / (horizon - from));
    if (!run || time < run.from || Math.ceil(placeIn(run)) < run.step)
      run = begin(initial, firstLayout, 0, start);
    for (let step = Math.ceil(placeIn(run)); step > run.step; step = Math.ceil(placeIn(run))) {
      const request = run.advance(Math.max(step - 1, run.step + 1), job.progress);
      if (request) run = widened(run, request);
      else [earlier, later] = [later, run.stateNow()];
    }
    const lag = run.step - placeIn(run);
    const between = (now: Float64Array, before: Float64Array): Float64Array =>
      lag === 0 ? now : now.map((u, k) => u + lag * (before[k] - u));
    return {
      values: later.values.map((cells, k) => between(cells, earlier.values[k])),
      moved: later.moved.map((cells, k) => between(cells, earlier.moved[k])),
      totals: between(later.totals, earlier.totals),
      added: run.layout.added,
      reached: later.reached,
      analysed: run.analysed,
    };
  };
  const rewind = (): void => {
    run = undefined;
  };
  return { at, rewind };
}
