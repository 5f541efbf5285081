// A source, by Strang's splitting. The fronts move for half a step, the source acts on the cells between them for a whole
// one, and they move on. No cell lies inside a shock, so none is smeared, and a stiff source gives none a false speed.
import { openLink } from '../../../assembly/scalar/fronts/cells';
import { NODE_SIZE } from '../../../assembly/scalar/fronts/nodes';
import { LEVEL_COUNT, levelState } from '../../../assembly/scalar/fronts/polygon';
import { ROOT } from '../../../assembly/scalar/fronts/queue';
import * as at from '../../../assembly/scalar/fronts/track';
import { closeAccounts } from '../../../assembly/scalar/fronts/walls';
import { type SourceStep, sourceStep } from '../../approximation/source-step';
import { countUpTo } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import { compile } from '../../formula/compile';
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import type { Pass } from '../../kernels/workspace';
import { type Discretised, fastestIn, type Network } from './discretised';
import { linkAt } from './layout';
import { OutOfLevels } from './ranges';
import { stepsOf } from './snapshot';
import { placesOf, timesOf } from './splitting-mesh';
import type { Resolution } from './steps';
import { type LegReader, Tracker } from './tracker';

/** The source blows up or leaves the states. With too long a step, it may do so falsely. */
export class SourceFailed extends Error {
  readonly refusal: ShockfrontError;

  constructor(refusal: ShockfrontError) {
    super(refusal.message);
    this.refusal = refusal;
  }
}

/** A step takes as long as this many cells do, however few it has. */
const STEP_COST = 200;
/** The same for one substep of a stiff source, which may need dozens for each cell. */
const SUBSTEP_COST = 2;

/** What a link needs at each step. */
interface Prepared {
  readonly step?: SourceStep;
  readonly flux: Pass;
  readonly places: Column;
  /** The kinks of its flux up to each level. */
  readonly kinks: Column;
}

export class SplitTracker extends Tracker {
  /** The places at which the potential is kept, with its shift at each. */
  readonly shifts: Map<number, number> = new Map();
  readonly times: Float64Array;
  /** The mass that the source has added, the greatest |s| that it has had, and the longest step. */
  tally: { gained: number; strongest: number; longest: number } = { gained: 0, strongest: 0, longest: 0 };
  private readonly prepared: readonly Prepared[];
  /** The edges, states and marks of the cells of all the links, and two columns to work in. */
  private cells: Column[] = [];

  constructor(discretised: Discretised, resolution: Resolution, job: Job, readLegs?: LegReader) {
    super(discretised, resolution, job, readLegs);
    const { workspace } = job;
    this.times = timesOf(discretised, resolution);
    this.prepared = discretised.links.map((link, k) => {
      const { analysis } = link.distribution;
      const states = analysis.intervals.filter((_, j) => analysis.kinkAt(j) !== 0).map(({ from }) => from);
      const polygon = this.layout.polygons.view().subarray(this.layout.header[linkAt(k) + at.POLYGON_AT]);
      const kinks = Float64Array.from({ length: polygon[LEVEL_COUNT] }, (_, level) =>
        countUpTo(states, levelState(polygon, level)),
      );
      return {
        step: link.source && sourceStep(link.source, link.defined, workspace),
        flux: workspace.load(compile(link.distribution.flux.f)),
        places: workspace.upload(placesOf(discretised, link, resolution)),
        kinks: workspace.upload(kinks),
      };
    });
  }

  override get observed(): Discretised {
    const { network, ...rest } = super.observed;
    return { ...rest, network: { ...(network as Network), strongestSource: this.tally.strongest } };
  }

  override get stepNoise(): number {
    // Each step of the source leaves a step of its own at an inlet.
    return (
      super.stepNoise +
      (this.tally.strongest *
        fastestIn(this.discretised) *
        this.tally.longest *
        ((this.tally.longest * this.now) / this.time || 0)) /
        8
    );
  }

  override get joinedArea(): number {
    return this.discretised.mass / this.levels ** 2 / 16;
  }

  override get added(): number[] {
    return [this.tally.gained];
  }

  override potentialShift(x: number): number {
    return this.shifts.get(x) ?? Number.NaN;
  }

  override advance(time: number, progress: Job['progress'], isDone: () => boolean = () => false): void {
    const { horizon } = this.discretised;
    const report = (): void => progress(this.time / horizon || 0);
    const move = (until: number): void => {
      const [start, track] = [this.now, this.track.view()];
      const last = at.wallOn(linkAt(this.prepared.length - 1), at.RIGHT);
      const imbalance = track[at.LEFT_WALL + at.FLUXES + at.RIGHT] - track[last + at.FLUXES + at.LEFT];
      super.advance(until, report, isDone);
      if (this.discretised.setup.domain.kind === 'line') this.tally.gained += (this.now - start) * imbalance;
    };
    super.advance(this.time, report, isDone);
    while (this.time < time && !isDone()) {
      const from = this.time;
      const to = Math.min(time, this.times[countUpTo(this.times, from)] ?? time);
      move((from + to) / 2);
      if (isDone()) return;
      this.applySource(from, to);
      this.tally.longest = Math.max(this.tally.longest, to - from);
      move(to);
      report();
    }
  }

  private applySource(from: number, to: number): void {
    const { prepared, shifts } = this;
    const potentials = (): number[] => [...shifts.keys()].map(stepsOf(this).potentialAt);
    const before = potentials();
    this.finishLog();
    const size = prepared.reduce(
      (sum, { places }) => sum + places.length + 3,
      this.track.view()[at.FRONT_COUNT],
    );
    if (!(size <= this.cells[0]?.length))
      this.cells = [0, 1, 2, 3, 4].map(() => this.workspace.allocate(2 * size));
    let start = 0;
    const lists = prepared.map((_, k): [Column[], number] => {
      const columns = this.cells.map((column) => column.from(start));
      const count = this.listCells(k, columns);
      this.changeStates(k, columns, count, from, to);
      start += count + 1;
      return [columns, count];
    });
    this.clear(start);
    for (const [k, [columns, count]] of lists.entries()) this.addFronts(k, columns, count);
    this.schedule();
    const after = potentials();
    [...shifts].forEach(([x, shift], k) => void shifts.set(x, shift + before[k] - after[k]));
  }

  private listCells(k: number, columns: readonly Column[]): number {
    const { kernels } = this.workspace;
    const { links, setup } = this.discretised;
    const { places } = this.prepared[k];
    const [track, link, polygon] = this.handlesOf(k);
    const [edges, states, marks] = columns.map((column) => column.from(places.length).handle);
    const [a] = setup.domain.interval;
    const [low, high] = links[k].distribution.range;
    const listed = kernels.listCells(track, link, this.now, a, edges, states, marks);
    const period = this.layout.header[at.PERIOD];
    const view = columns[0].view().subarray(places.length, places.length + listed + 1);
    const turns = period && Math.floor((view[0] - a) / period);
    if (turns !== 0) view.set(view.map((x) => x - turns * period));
    const count = kernels.joinCells(
      polygon,
      edges,
      states,
      marks,
      listed,
      places.handle,
      this.joinedArea,
      (high - low) / this.levels / 2,
    );
    return kernels.cutCells(
      columns[0].handle,
      columns[1].handle,
      columns[2].handle,
      places.length,
      count,
      places.handle,
    );
  }

  private changeStates(
    k: number,
    [edges, states, , work, before]: readonly Column[],
    count: number,
    from: number,
    to: number,
  ): void {
    const { step } = this.prepared[k];
    if (step === undefined) return;
    const { setup, links } = this.discretised;
    const [[a, b], { range }] = [setup.domain.interval, links[k].distribution];
    const { kernels } = this.workspace;
    kernels.centreCells(edges.handle, count, a, b, this.layout.header[at.PERIOD], work.handle);
    before.view().set(states.view().subarray(0, count));
    try {
      const substeps = step(states, work, count, from, to, (range[1] - range[0]) / this.levels ** 2);
      this.track.view()[at.EVENT_COUNT] += SUBSTEP_COST * substeps;
    } catch (error) {
      throw error instanceof ShockfrontError && error.code !== 'invalid-input'
        ? new SourceFailed(error)
        : error;
    }
    kernels.tallyCells(edges.handle, before.handle, states.handle, count, work.handle);
    const [xs, old, fresh, track] = [edges, before, states, this.track].map((column) => column.view());
    const [low, high, gain, largest] = work.view().subarray(0, 4);
    this.tally.gained += gain;
    // On the line, mass is counted above the first state up to the domain's right end, and above the last beyond it.
    if (setup.domain.kind === 'line' && k === 0) this.tally.gained -= (fresh[0] - old[0]) * (b - xs[0]);
    if (setup.domain.kind === 'line' && k === links.length - 1)
      this.tally.gained -= (fresh[count - 1] - old[count - 1]) * (xs[count] - b);
    this.tally.strongest = Math.max(this.tally.strongest, largest / (to - from));
    const met: Interval = [low, high];
    const side = [low < range[0], high > range[1]].indexOf(true);
    if (side >= 0) throw new OutOfLevels([k], side, met[side]);
    const sent = linkAt(k) + at.SENT;
    track.set([Math.min(track[sent], low), Math.max(track[sent + 1], high)], sent);
  }

  /** Forgets all the fronts and events. Each cell counts as an event of the run's work. */
  private clear(cells: number): void {
    const track = this.track.view();
    track[at.NOW] = this.now;
    for (const k of this.prepared.keys())
      for (const side of [at.LEFT, at.RIGHT]) {
        closeAccounts(track, at.wallOn(linkAt(k), side), side);
        track[at.wallOn(linkAt(k), side) + at.QUEUE_SLOT] = 0;
      }
    for (let node = track[at.NODES]; node < track[at.FRONTS]; node += NODE_SIZE)
      track[node + at.QUEUE_SLOT] = 0;
    track.set([this.discretised.setup.domain.interval[0], this.now, 0], at.ANCHOR_X);
    track[at.TOP] = track[at.FRONTS];
    track[at.FREE_LIST] = track[at.FRONT_COUNT] = this.earlierFronts = 0;
    track[at.EVENT_COUNT] += cells + STEP_COST;
    this.queue.view()[0] = ROOT;
  }

  private addFronts(k: number, [edges, states, marks, values]: readonly Column[], count: number): void {
    const { workspace } = this;
    this.prepared[k].flux(count, [states], [values]);
    // A period's first front leads from its last cell.
    const first = this.layout.header[at.PERIOD] > 0 ? count - 1 : 0;
    openLink(this.track.view(), linkAt(k), states.view()[first], values.view()[first]);
    for (let done = 0; done < count; this.makeRoom())
      done = workspace.kernels.addCells(
        ...this.handlesOf(k),
        this.prepared[k].kinks.handle,
        edges.handle,
        states.handle,
        values.handle,
        marks.handle,
        done,
        count,
        this.top,
      );
  }
}
