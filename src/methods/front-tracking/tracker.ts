// One run of the front-tracking kernels: it owns their buffers, and only moves forward in time.
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import * as node from '../../../assembly/scalar/fronts/nodes';
import { ROOT } from '../../../assembly/scalar/fronts/queue';
import * as at from '../../../assembly/scalar/fronts/track';
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { brief } from '../../core/text';
import type { Job } from '../../kernels/job';
import type { Column, Handle } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import { lengthOf } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { type Discretised, fastestIn, type Network } from './discretised';
import { type Layout, layOut, linkAt } from './layout';
import { hull, OutOfLevels, withLevels } from './ranges';
import { buildStaircase, type Resolution, type Staircase } from './steps';
import { TooMuchWork, type Work } from './work';

/** Receives the log's legs, in the kernels' layout. The view is valid only during the call. */
export type LegReader = (legs: Float64Array) => void;

/** On a bounded domain, a wave's error is taken to grow for this many crossings at the greatest speed. */
const CROSSINGS = 10;

export class Tracker {
  readonly discretised: Discretised;
  readonly workspace: Workspace;
  readonly layout: Layout;
  /** Those of the data and the signals. */
  readonly staircases: readonly Staircase[];
  /** The levels asked for. */
  readonly levels: number;
  /** The mass at time 0 to the left of each link, and then that of all. */
  readonly masses: number[] = [0];
  track: Column;
  /** The user's time, and that of the fronts' own clock. */
  time: number = 0;
  now: number = 0;
  protected queue: Column;
  /** The room that one event may need. */
  private readonly burst: number;
  private readonly readLegs?: LegReader;

  /** Its memory lasts as long as the workspace's present scope, so `advance` must not be called in a deeper one. */
  constructor(discretised: Discretised, resolution: Resolution, workspace: Workspace, readLegs?: LegReader) {
    const { links, mass } = discretised;
    this.discretised = discretised;
    this.workspace = workspace;
    this.levels = resolution.base * resolution.splits;
    this.readLegs = readLegs;
    this.layout = layOut(discretised, resolution, workspace);
    const { header, mostLevels, staircases } = this.layout;
    // An interface sends a fan each way.
    this.burst = at.FRONT_SIZE * (mostLevels + 2) * (discretised.setup.law.interfaces ? 2 : 1);
    const initials = links.map(({ initial, distribution }) =>
      buildStaircase(initial, initial.left[0], distribution, resolution, mass),
    );
    this.staircases = [...initials, ...staircases];

    const steps = initials.reduce((sum, { changes }) => sum + (changes.length - 1) / CHANGE_SIZE, 0);
    [this.track, this.queue] = this.allocate(steps + (2 * this.burst) / at.FRONT_SIZE + 64);
    this.track.view().set(header);
    this.track.view()[at.LOG_END] = readLegs ? at.LOG : 0;
    this.queue.view()[0] = ROOT;
    initials.forEach(({ changes: values }, k) => {
      const { x, left, right } = links[k].initial;
      if (discretised.network)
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
    return { fronts: (track[at.TOP] - track[at.FRONTS]) / at.FRONT_SIZE, events: track[at.EVENT_COUNT] };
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

  /** ∫f(inside) dt and ∫|f(outside) − f(inside)| dt at one wall of a link, which by default is the domain's own. */
  totalsAt(
    side: number,
    link: number = side * (this.discretised.links.length - 1),
  ): { passed: number; refused: number } {
    const wall = this.track.view().subarray(at.wallOn(linkAt(link), side));
    const elapsed = this.now - wall[at.COUNTED_UNTIL];
    return {
      passed: wall[at.PASSED] + wall[at.FLUXES + 1 - side] * elapsed,
      refused: wall[at.REFUSED] + Math.abs(wall[at.FLUXES] - wall[at.FLUXES + 1]) * elapsed,
    };
  }

  /** The mass that waits outside a junction, and that which it has added to the links. */
  totalsOf(junction: number): { waiting: number; gained: number } {
    const track = this.track.view();
    const record = track.subarray(track[at.NODES] + node.NODE_SIZE * junction);
    const elapsed = this.now - record[node.SUMMED_UNTIL];
    return {
      waiting: Math.max(0, record[node.WAITING] + (record[node.INFLOW] - record[node.ENTERING]) * elapsed),
      gained: record[node.GAINED] + record[node.GAIN] * elapsed,
    };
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
    const [track, queue] = this.allocate(
      Math.min(3 * fronts, LIMITS.fronts) + (2 * this.burst) / at.FRONT_SIZE,
    );
    track.view().set(this.track.view());
    queue.view().set(this.queue.view());
    [this.track, this.queue] = [track, queue];
  }

  private checkWork(): void {
    const track = this.track.view();
    if (track[at.EVENT_COUNT] > LIMITS.events) throw new TooMuchWork('events', LIMITS.events);
    if (track[at.STUCK] !== 0)
      throw this.stuck(
        (track[at.STUCK] - track[at.NODES]) / node.NODE_SIZE,
        track[at.STUCK_ABOVE],
        track[at.NOW],
      );
    this.makeRoom();
  }

  private stuck(junction: number, side: number, now: number): OutOfLevels {
    const { junctions, clock } = this.discretised.network as Network;
    const { name, rule, links } = junctions[junction];
    const [what, remedy] =
      rule === 'wall'
        ? ['is a wall, but no state stops the flow there', 'A wall needs a flux that returns to 0']
        : [
            'needs a flow that no state has',
            side
              ? 'To hold a queue, the flux must fall again, as at a jam density'
              : 'Check the flux and its states',
          ];
    const message = `${name} ${what}: at t = ${brief(clock?.timeAt(now) ?? now)}, u would have to ${side ? 'rise above' : 'fall below'} all its states. ${remedy}.`;
    const track = this.track.view();
    const record = track.subarray(track[at.NODES] + node.NODE_SIZE * junction);
    const inside = [0, 1].map(
      (k) => record[node.WALLS + k] && Math.abs(track[record[node.WALLS + k] + at.FLUXES + k]),
    );
    const need = {
      refusal: new ShockfrontError('out-of-range', message),
      flow: Math.max(record[node.INFLOW], ...inside),
    };
    return new OutOfLevels(
      links.filter((k) => k >= 0),
      side,
      need,
    );
  }

  private drainLog(): void {
    if (this.readLegs === undefined) return;
    const track = this.track.view();
    this.readLegs(track.subarray(at.LOG, track[at.LOG_END]));
    track[at.LOG_END] = at.LOG;
  }

  private allocate(fronts: number): [track: Column, queue: Column] {
    if (fronts > LIMITS.fronts + (3 * this.burst) / at.FRONT_SIZE)
      throw new TooMuchWork('fronts', LIMITS.fronts);
    const { length } = this.layout.header;
    // Each wall and each node has a place in the queue too.
    return [
      this.workspace.allocate(length + at.FRONT_SIZE * fronts),
      this.workspace.allocate(2 * fronts + length - at.LEFT_WALL),
    ];
  }
}
