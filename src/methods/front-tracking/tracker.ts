// One run of the front-tracking kernels: it owns their buffers, and only moves forward in time.
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import { ROOT } from '../../../assembly/scalar/fronts/queue';
import * as at from '../../../assembly/scalar/fronts/track';
import { LIMITS } from '../../core/limits';
import type { Interval } from '../../core/types';
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import { LEAST_STRENGTH } from '../../plan/jumps';
import { periodOf } from '../../problem/setup';
import type { Discretised } from './discretised';
import { buildPolygon, buildStaircase, type Resolution } from './steps';
import { TooMuchWork, type Work } from './work';

/** Receives the log's legs, in the kernels' layout. The view is valid only during the call. */
export type LegReader = (legs: Float64Array) => void;

export class Tracker {
  readonly discretised: Discretised;
  readonly workspace: Workspace;
  readonly flux: Column;
  /** The most mass that any one step of the data or the signals misplaces. */
  readonly largestStep: number;
  /** The levels asked for. */
  readonly levels: number;
  track: Column;
  time: number = 0;
  private queue: Column;
  private readonly polygon: Column;
  private readonly signals: readonly Column[];
  /** The room that one event may need. */
  private readonly burst: number;
  private readonly readLegs?: LegReader;

  /** Its memory lasts as long as the workspace's present scope, so `advance` must not be called in a deeper one. */
  constructor(discretised: Discretised, resolution: Resolution, workspace: Workspace, readLegs?: LegReader) {
    const { inputs, distribution, mass } = discretised;
    this.discretised = discretised;
    this.workspace = workspace;
    this.levels = resolution.base * resolution.splits;
    this.readLegs = readLegs;
    this.flux = workspace.upload(distribution.flux.buffer);
    const { polygon, levels } = buildPolygon(distribution, resolution, workspace);
    this.polygon = polygon;
    this.burst = at.FRONT_SIZE * (levels + 2);
    const start = inputs.initial.left[0];
    const initial = buildStaircase(inputs.initial, start, distribution, resolution, mass);
    const signals = [0, 1].map((side) => {
      const lines = inputs.signals[side];
      return lines && buildStaircase(lines, Number.NaN, distribution, resolution, mass);
    });
    this.largestStep = Math.max(...[initial, ...signals].map((staircase) => staircase?.largestStep ?? 0));
    this.signals = signals.map((staircase) =>
      workspace.upload(staircase?.changes ?? Float64Array.of(Infinity)),
    );

    const end = initial.changes.length - 1;
    [this.track, this.queue] = this.allocate(end / CHANGE_SIZE + 2 * levels + 64);
    this.open(start);
    const changes = workspace.upload(initial.changes).handle;
    for (let done = 0; done < end; this.makeRoom()) {
      const stop = Math.min(end, done + CHANGE_SIZE * CHUNK);
      done = workspace.kernels.addInitialFronts(
        this.track.handle,
        polygon.handle,
        this.flux.handle,
        changes,
        done,
        stop,
        this.top,
      );
    }
    workspace.kernels.scheduleFronts(this.track.handle, this.queue.handle, at.LEFT_WALL, at.RIGHT_WALL);
  }

  get work(): Work {
    const track = this.track.view();
    return { fronts: (track[at.TOP] - at.FRONTS) / at.FRONT_SIZE, events: track[at.EVENT_COUNT] };
  }

  /** Handles the events up to `time`, or until `isDone`. */
  advance(time: number, progress: Job['progress'], isDone: () => boolean = () => false): void {
    const [left, right] = this.signals.map(({ handle }) => handle);
    for (let isReached = false; !isReached && !isDone(); ) {
      const { track, queue, polygon, flux } = this;
      isReached = Boolean(
        this.workspace.kernels.advanceFronts(
          track.handle,
          queue.handle,
          polygon.handle,
          flux.handle,
          left,
          right,
          time,
          CHUNK,
          this.top,
        ),
      );
      this.drainLog();
      if (this.work.events > LIMITS.events) throw new TooMuchWork('events', LIMITS.events);
      this.makeRoom();
      if (!isReached) progress(this.track.view()[at.NOW] / this.discretised.horizon || 0);
    }
    this.time = time;
  }

  /** Logs the jumps that are still alive. */
  finishLog(): void {
    const track = this.track.view();
    for (
      let front = at.neighbour(track, at.LEFT_WALL, at.RIGHT);
      front !== at.RIGHT_WALL;
      front = at.neighbour(track, front, at.RIGHT)
    ) {
      at.logLeg(track, front, this.time);
      this.drainLog();
    }
  }

  /** ∫f(inside) dt and ∫|f(outside) − f(inside)| dt at one wall. */
  totalsAt(side: number): { passed: number; refused: number } {
    const wall = this.track.view().subarray(at.wallOn(side));
    const elapsed = this.time - wall[at.COUNTED_UNTIL];
    return {
      passed: wall[at.PASSED] + wall[at.FLUXES + 1 - side] * elapsed,
      refused: wall[at.REFUSED] + Math.abs(wall[at.FLUXES] - wall[at.FLUXES + 1]) * elapsed,
    };
  }

  /** In a period: ∫(u − reference) dx of the steps themselves, before they are drawn as ramps. */
  massOfSteps(reference: number): number {
    const track = this.track.view();
    const first = at.neighbour(track, at.LEFT_WALL, at.RIGHT);
    const start = at.positionAt(track, first, this.time);
    let mass = 0;
    for (let front = first, x = start; front !== at.RIGHT_WALL; ) {
      const next = at.neighbour(track, front, at.RIGHT);
      const end = next === at.RIGHT_WALL ? start + track[at.PERIOD] : at.positionAt(track, next, this.time);
      mass += (track[front + at.STATES + at.RIGHT] - reference) * (end - x);
      [front, x] = [next, end];
    }
    return mass;
  }

  private get top(): number {
    return this.track.length - this.burst;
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
    return [
      this.workspace.allocate(at.FRONTS + at.FRONT_SIZE * fronts),
      this.workspace.allocate(2 * fronts + 8),
    ];
  }

  private makeRoom(): void {
    const { fronts } = this.work;
    if (fronts > LIMITS.fronts) throw new TooMuchWork('fronts', LIMITS.fronts);
    if (at.FRONTS + at.FRONT_SIZE * fronts <= this.top) return;
    const [track, queue] = this.allocate(
      Math.min(3 * fronts, LIMITS.fronts) + (2 * this.burst) / at.FRONT_SIZE,
    );
    track.view().set(this.track.view());
    queue.view().set(this.queue.view());
    [this.track, this.queue] = [track, queue];
  }

  private open(state: number): void {
    const { setup, distribution, horizon, inputs } = this.discretised;
    const { domain } = setup;
    const places: Interval = domain.kind === 'bounded' ? domain.interval : [-Infinity, Infinity];
    const track = this.track.view().fill(0, 0, at.FRONTS);
    track[at.HORIZON] = horizon;
    track[at.PERIOD] = periodOf(domain);
    track[at.TOP] = at.FRONTS;
    track[at.ANCHOR_X] = domain.interval[0];
    track[at.LEAST_JUMP] = LEAST_STRENGTH * (distribution.range[1] - distribution.range[0]);
    track[at.FIRST_JUMP_TIME] = Infinity;
    track[at.FIRST_JUMP_STATE] = Number.NaN;
    track[at.LOG_END] = this.readLegs ? at.LOG : 0;
    for (const side of [at.LEFT, at.RIGHT]) {
      const wall = track.subarray(at.wallOn(side));
      wall[at.BIRTH_X] = places[side];
      wall[at.LINKS + 1 - side] = at.wallOn(1 - side);
      wall[at.HAS_CONDITION] = Number(inputs.signals[side] !== undefined);
      wall
        .fill(state, at.STATES, at.STATES + 2)
        .fill(distribution.flux.valueAt(state), at.FLUXES, at.FLUXES + 2);
    }
    this.queue.view()[0] = ROOT;
  }
}
