// One run of the front-tracking kernels: it owns their buffers, and only moves forward in time.
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import * as node from '../../../assembly/scalar/fronts/nodes';
import { ROOT } from '../../../assembly/scalar/fronts/queue';
import * as at from '../../../assembly/scalar/fronts/track';
import { LIMITS } from '../../core/limits';
import type { Job } from '../../kernels/job';
import type { Column, Handle } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import { lengthOf } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { type Discretised, fastestIn } from './discretised';
import { type Layout, layOut, linkAt } from './layout';
import { stuckJunction } from './node-records';
import { hull, withLevels } from './ranges';
import { buildStaircase, type Resolution, type Staircase } from './steps';
import { TooMuchWork, type Work } from './work';

/** Receives the log's legs, in the kernels' layout. The view is valid only during the call. */
export type LegReader = (legs: Float64Array) => void;

/** On a bounded domain, a wave's error is taken to grow for this many crossings at the greatest speed. */
const CROSSINGS = 10;

export class Tracker {
  readonly discretised: Discretised;
  readonly workspace: Workspace;
  readonly resolution: Resolution;
  readonly layout: Layout;
  /** Those of the data and the signals. */
  staircases: readonly Omit<Staircase, 'changes'>[] = [];
  /** The levels asked for. */
  readonly levels: number;
  /** The mass at time 0 to the left of each link, and then that of all. */
  masses: number[] = [0];
  /** These two exist once the run has started. */
  track!: Column;
  queue!: Column;
  /** The user's time, and that of the fronts' own clock. */
  time: number = 0;
  now: number = 0;
  /** The most fronts that were alive at once before the checkpoint from which the run went on. */
  earlierFronts: number = 0;
  /** The room that one event may need. */
  private readonly burst: number;
  private readonly readLegs?: LegReader;

  /** Its memory lasts as long as the workspace's present scope, so `advance` must not be called in a deeper one. */
  constructor(discretised: Discretised, resolution: Resolution, job: Job, readLegs?: LegReader) {
    this.resolution = resolution;
    this.discretised = discretised;
    this.workspace = job.workspace;
    this.levels = resolution.base * resolution.splits;
    this.readLegs = readLegs;
    this.layout = layOut(discretised, resolution, job);
    // An interface sends a fan each way.
    this.burst = at.FRONT_SIZE * (this.layout.mostLevels + 2) * (discretised.setup.law.interfaces ? 2 : 1);
  }

  /** Makes the fronts of the initial data. */
  private start(): void {
    const { discretised, resolution, workspace, readLegs } = this;
    const [{ links, mass }, { header, staircases }] = [discretised, this.layout];
    const initials = links.map(({ initial, distribution }) =>
      buildStaircase(initial, initial.left[0], distribution, resolution, mass),
    );
    this.staircases = [...initials, ...staircases];

    const steps = initials.reduce((sum, { changes }) => sum + (changes.length - 1) / CHANGE_SIZE, 0);
    this.allocate(steps);
    this.track.view().set(header);
    this.track.view()[at.LOG_END] = readLegs ? at.LOG : 0;
    this.queue.view()[0] = ROOT;
    initials.forEach(({ changes: values }, k) => {
      const { x, left, right } = links[k].initial;
      if (discretised.network || header[at.PERIOD] > 0)
        this.masses.push(this.masses[k] + new Profile(x, left, right).massAbove(0, workspace));
      const [changes, end] = [workspace.upload(values).handle, values.length - 1];
      for (let done = 0; done < end; this.makeRoom())
        done = workspace.kernels.addInitialFronts(
          ...this.handlesOf(k),
          changes,
          done,
          Math.min(end, done + CHANGE_SIZE * CHUNK),
          this.top,
        );
    });
    this.schedule();
  }

  get work(): Work {
    const track = this.track.view();
    const fronts = Math.max(this.earlierFronts, (track[at.TOP] - track[at.FRONTS]) / at.FRONT_SIZE);
    return { fronts, events: track[at.EVENT_COUNT] };
  }

  /** The most mass that any one step of the data or the signals misplaces, times 8. */
  get largestStep(): number {
    return Math.max(...this.staircases.map((staircase) => staircase.largestStep));
  }

  /** The most mass that a fan's step misplaces: its age × the sag of a chord. Half the levels are spaced as √|f''|, which evens that out. */
  get fanError(): number {
    const { discretised, now, levels } = this;
    const { domain } = discretised.setup;
    const curvature = Math.max(...discretised.links.map(({ distribution }) => distribution.totalCurvature));
    const age =
      domain.kind === 'bounded'
        ? Math.min(now, (CROSSINGS * lengthOf(domain)) / fastestIn(discretised))
        : now;
    return curvature && (age * ((2 * curvature) / levels) ** 2) / 8;
  }

  /** About the most by which the steps' potential strays from a smooth one. It stays as it is when they pass a junction. */
  get stepNoise(): number {
    return this.largestStep / 8 + this.fanError;
  }

  /** The most mass that joining two cells may move. Only a source makes cells. */
  get joinedArea(): number {
    return 0;
  }

  /** The problem, with what this run has learnt of its states. */
  get observed(): Discretised {
    const { discretised } = this;
    if (!discretised.network) return discretised;
    const track = this.track.view();
    const links = discretised.links.map((link, k) => ({
      ...link,
      seen: hull(link.seen, [track[linkAt(k) + at.SENT], track[linkAt(k) + at.SENT + 1]]),
    }));
    return withLevels({ ...discretised, links }, (_, k) => [links[k].distribution.range, links[k].seen]);
  }

  /** What sources have added to the mass. See `Invariants.added`. */
  get added(): number[] {
    return [];
  }

  /** What to add to the steps' own potential at a place, so that it falls by the mass that has passed. */
  potentialShift(_x: number): number {
    return 0;
  }

  /** Handles the events up to `time`, or until `isDone`. */
  advance(time: number, progress: Job['progress'], isDone: () => boolean = () => false): void {
    const { polygons, fluxes, signals } = this.layout;
    const { network, horizon } = this.discretised;
    const now = network?.clock?.at(time) ?? time;
    if (!this.track) this.start();
    for (let isReached = false; !isReached && !isDone(); ) {
      const { track, queue } = this;
      isReached = Boolean(
        this.workspace.kernels.advanceFronts(
          track.handle,
          queue.handle,
          polygons.handle,
          fluxes.handle,
          signals.handle,
          now,
          CHUNK,
          this.top,
        ),
      );
      this.drainLog();
      this.checkWork();
      if (!isReached) progress(Math.min(1, this.track.view()[at.NOW] / horizon || 0));
    }
    [this.time, this.now] = [time, now];
  }

  /** Logs the jumps that are still alive. */
  finishLog(): void {
    if (this.readLegs === undefined) return;
    const track = this.track.view();
    for (const k of this.discretised.links.keys()) {
      const end = at.wallOn(linkAt(k), at.RIGHT);
      for (
        let front = at.neighbour(track, linkAt(k), at.RIGHT);
        front !== end;
        front = at.neighbour(track, front, at.RIGHT)
      ) {
        if (!at.isJump(track, front)) continue;
        at.logLeg(track, front, this.now);
        this.drainLog();
      }
    }
  }

  /** The track, a link, and that link's polygon and flux, as the kernels take them. */
  protected handlesOf(k: number): [track: Handle, link: number, polygon: Handle, flux: Handle] {
    const { header, polygons, fluxes } = this.layout;
    const link = linkAt(k);
    return [
      this.track.handle,
      link,
      polygons.from(header[link + at.POLYGON_AT]).handle,
      fluxes.from(header[link + at.FLUX_AT]).handle,
    ];
  }

  /** Queues the meetings of all the fronts, and solves each node afresh. */
  protected schedule(): void {
    const { kernels } = this.workspace;
    const { header, polygons, fluxes, signals } = this.layout;
    for (const k of this.discretised.links.keys())
      kernels.scheduleFronts(this.track.handle, this.queue.handle, linkAt(k), at.wallOn(linkAt(k), at.RIGHT));
    for (let record = header[at.NODES]; record < header.length; record += node.NODE_SIZE) {
      kernels.solveNode(
        this.track.handle,
        this.queue.handle,
        polygons.handle,
        fluxes.handle,
        signals.handle,
        record,
        Infinity,
      );
      this.checkWork();
    }
  }

  protected get top(): number {
    return this.track.length - this.burst;
  }

  protected makeRoom(): void {
    const { fronts } = this.work;
    if (fronts > LIMITS.fronts) throw new TooMuchWork('fronts', LIMITS.fronts);
    if (this.track.view()[at.TOP] <= this.top) return;
    const { track, queue } = this;
    this.allocate(Math.min(3 * fronts, LIMITS.fronts));
    this.track.view().set(track.view());
    this.queue.view().set(queue.view());
  }

  private checkWork(): void {
    const track = this.track.view();
    if (track[at.EVENT_COUNT] > LIMITS.events) throw new TooMuchWork('events', LIMITS.events);
    if (track[at.STUCK] !== 0) throw stuckJunction(this.discretised, track);
    this.makeRoom();
  }

  private drainLog(): void {
    if (this.readLegs === undefined) return;
    const track = this.track.view();
    this.readLegs(track.subarray(at.LOG, track[at.LOG_END]));
    track[at.LOG_END] = at.LOG;
  }

  /** New buffers, with room for these fronts and for an event's. */
  allocate(fronts: number): void {
    if (fronts > LIMITS.fronts + this.burst / at.FRONT_SIZE) throw new TooMuchWork('fronts', LIMITS.fronts);
    const [{ length }, room] = [this.layout.header, fronts + (2 * this.burst) / at.FRONT_SIZE + 64];
    this.track = this.workspace.allocate(length + at.FRONT_SIZE * room);
    // Each wall and each node has a place in the queue too.
    this.queue = this.workspace.allocate(2 * room + length - at.LEFT_WALL);
  }
}
