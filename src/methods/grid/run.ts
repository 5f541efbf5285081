// A run of equal steps from some time to the horizon. It owns the kernel's buffers, and only moves forward.
import * as at from '../../../assembly/scalar/grid';
import { countUpTo } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { brief, grouped } from '../../core/text';
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import { TIME } from '../../problem/source';
import { type Assembly, assemble } from './assemble';
import type { Layout } from './layout';
import type { Analysed } from './links';
import type { Course, GridState } from './problem';
import { tableOf } from './signal';

/** Asks for a link's range to be widened at one end: to a state, by any amount if that is infinite, or to a flow if it is NaN. */
export interface Request {
  readonly link: number;
  readonly end: number;
  readonly state: number;
  readonly flow?: number;
  readonly junction?: number;
}

/** The cell updates in one call of the kernel. */
const UPDATES = 1 << 21;

/** What to suggest if a run blows up. */
export function remedyFor({ cfl, scheme }: Course): string {
  return cfl <= scheme.cfl.greatest
    ? `Its overshoots grew out of bounds: use "godunov" or "muscl". A cfl below ${brief(cfl)} may help.`
    : `Use a cfl of at most ${scheme.cfl.greatest}, or an earlier time to see the growth.`;
}

export class GridRun {
  step: number = 0;
  readonly from: number;
  readonly layout: Layout;
  readonly analysed: readonly Analysed[];
  readonly assembly: Assembly;
  private readonly course: Course;
  private readonly workspace: Workspace;
  private readonly stepTime: number;
  private readonly first: GridState;
  /** The times at which a source may not be smooth. */
  private readonly knots: readonly number[];

  constructor(
    course: Course,
    analysed: readonly Analysed[],
    layout: Layout,
    from: number,
    state: GridState,
    workspace: Workspace,
    spare?: Column,
  ) {
    this.course = course;
    this.analysed = analysed;
    this.layout = layout;
    this.from = from;
    this.first = state;
    this.workspace = workspace;
    this.stepTime = (course.horizon - from) / layout.steps;
    const knots = course.starts.flatMap(
      ({ source }) => source?.knotsIn(TIME, [0, course.horizon]).edges ?? [],
    );
    this.knots = [...new Set(knots)].sort((p, q) => p - q);
    this.assembly = assemble(course, analysed, state, layout, this.stepTime, workspace, spare);
    this.restore(0, state);
  }

  timeAt(step: number): number {
    return step < this.layout.steps ? this.from + step * this.stepTime : this.course.horizon;
  }

  /** In the buffer the source is half a step behind. Here it has been brought up to the step's time, or to a later one. */
  stateNow(until: number = this.timeAt(this.step)): GridState {
    const state = this.stored;
    const times = this.sourceTimes(until);
    const reached = this.assembly.links.flatMap(({ source }, k) =>
      source ? [source.apply(state.values[k], times)] : [],
    );
    return { ...state, reached };
  }

  /** If a step needs a wider range, the run stops just before it, and says so. */
  advance(target: number, progress: Job['progress']): Request | undefined {
    const { scheme, horizon } = this.course;
    const cells = this.first.values.reduce((sum, { length }) => sum + length, 0);
    const most = Math.min(CHUNK, Math.ceil(UPDATES / (cells * scheme.stages)));
    // Copying and checking take as long as a step, so they come only now and then.
    const between = Math.max(most, 64);
    while (this.step < target) {
      const [from, saved] = [this.step, this.stored];
      for (
        const stop = Math.min(target, from + between);
        this.step < stop;
        progress(this.timeAt(this.step) / horizon)
      ) {
        const request = this.march(Math.min(most, stop - this.step));
        if (!request) continue;
        if (!this.isFinite) break;
        // Part of the step has been taken.
        const reached = this.step;
        this.restore(from, saved);
        this.march(reached - from);
        return request;
      }
      if (!this.isFinite) throw this.blowUp(from, saved);
    }
    return undefined;
  }

  private get stored(): GridState {
    const { grid, links, totals } = this.assembly;
    const view = grid.view();
    return {
      values: links.map(({ schedule }, k) => this.read(schedule.state, k)),
      moved: this.first.moved.map((_, k) => this.read(links[k].moved as number, k)),
      totals: Float64Array.from(totals, (slot) => view[slot]),
    };
  }

  private read(field: number, link: number): Float64Array {
    return this.assembly.grid.view().slice(field, field + this.first.values[link].length);
  }

  private restore(step: number, state: GridState): void {
    const { grid, links, totals } = this.assembly;
    const view = grid.view();
    this.step = step;
    for (const [k, { schedule, moved }] of links.entries()) {
      view.set(state.values[k], schedule.state);
      if (moved) view.set(state.moved[k], moved);
    }
    for (const [k, slot] of totals.entries()) view[slot] = state.totals[k];
  }

  private get isFinite(): boolean {
    const { grid, links } = this.assembly;
    return links.every(
      ({ schedule }, k) =>
        this.workspace.range(grid.from(schedule.state), this.first.values[k].length).allFinite,
    );
  }

  /** From where the source stands to `until`, with the knots between. */
  private sourceTimes(until: number): number[] {
    const { knots } = this;
    const from = this.timeAt(Math.max(0, this.step - 0.5));
    return [...new Set([from, ...knots.slice(countUpTo(knots, from), countUpTo(knots, until)), until])];
  }

  /** The source's part of a step: in all cells, or in those that the kernel has left. */
  private applySource(isBegun: boolean): Request | undefined {
    const { grid, links } = this.assembly;
    const times = this.sourceTimes(this.timeAt(this.step + 0.5));
    for (const [link, { schedule, source, done }] of links.entries()) {
      if (!source) continue;
      const values = this.read(schedule.state, link);
      const reached = source.apply(values, times, isBegun ? this.read(done as number, link) : undefined);
      const end = reached.findIndex((u, k) => (k ? u > source.range[1] : u < source.range[0]));
      if (end >= 0)
        return {
          link,
          end,
          state: this.analysed[link].storage?.inverse.valueAt(reached[end]) ?? reached[end],
        };
      grid.view().set(values, schedule.state);
    }
    return undefined;
  }

  /** The next step, from this one on, whose source the kernel cannot take: the first, one with a knot, and any with a JS function. */
  private get nextCutStep(): number {
    const { links } = this.assembly;
    const { step, knots } = this;
    if (links.some(({ source, done }) => source && (step === 0 || !done))) return step;
    const knot = knots[countUpTo(knots, this.timeAt(step - 0.5))] ?? Infinity;
    return Math.max(step, Math.ceil((knot - this.from) / this.stepTime - 0.5));
  }

  private march(steps: number): Request | undefined {
    const { workspace, step: first } = this;
    const { grid, links, junctions, varying, sourceOperations } = this.assembly;
    return workspace.scoped(() => {
      const table = workspace.upload(tableOf(varying, steps, (k) => this.timeAt(first + k)));
      let isBegun = false;
      for (const last = first + steps; this.step < last; ) {
        const isCut: boolean = isBegun || this.nextCutStep === this.step;
        const request = isCut ? this.applySource(isBegun) : undefined;
        if (request) return request;
        const stop: number = Math.min(last, isCut ? this.step + 1 : this.nextCutStep);
        const start = grid.view()[at.SCHEDULE] + (isCut ? at.OPERATION_SIZE * sourceOperations : 0);
        const columns = table.length / (steps + 1);
        this.step =
          first +
          workspace.kernels.marchGrid(
            grid.handle,
            table.handle,
            columns,
            this.step - first,
            stop - first,
            start,
          );
        const [junction, record, end, state, flow] = grid.view().subarray(at.REQUEST, at.SEEN);
        grid.view()[at.REQUEST] = 0;
        const link = links.findIndex(({ schedule }) => schedule.link === record);
        if (junction) return { junction: junctions.indexOf(junction), link, end, state, flow };
        isBegun = this.step < stop;
      }
      return undefined;
    });
  }

  /** Goes over the last steps singly, to find the first that is not finite. */
  private blowUp(from: number, saved: GridState): ShockfrontError {
    const last = this.step;
    this.restore(from, saved);
    while (this.step < last && this.isFinite) if (this.march(1)) break;
    const time = this.timeAt(this.step);
    return new ShockfrontError(
      'not-finite',
      `The run blew up at step ${grouped(this.step)} of ${grouped(this.layout.steps)}, at t = ${brief(this.course.setup.law.userTime?.(time) ?? time)}. ${remedyFor(this.course)}`,
    );
  }
}
