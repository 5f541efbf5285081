// What the queries over time ask of a plan. All positions here are those of the inner problem, which the
// method solves.

import { Budget } from '../../approximation/budget';
import type { Mesh } from '../../approximation/fit-mesh';
import { fitArcs } from '../../convex/fit-arcs';
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Flux } from '../../flux/flux';
import { withWorkspace } from '../../kernels/backends';
import { type Job, quietJob } from '../../kernels/job';
import { trackedHistory, type WaveHistory } from '../../methods/front-tracking/history';
import { DEFAULT_CELLS } from '../../methods/grid/grid';
import { isScheme } from '../../methods/grid/schemes';
import type { Outcome, Plan, Snapshot } from '../../plan/plan';
import { snapshotOfOutcome } from '../../plan/snapshot';
import type { BasesData, DensityData } from '../../problem/data';
import { arePointMasses, pointMasses } from '../../problem/masses';
import { asFunction } from '../../problem/samplers';
import { linksOf, periodOf, type Setup } from '../../problem/setup';
import { reduce } from '../../solution/periodic';
import { Profile } from '../../solution/profile';
import type { Shock } from '../../solution/state';
import { checkInside } from '../../solution/windows';
import type { Request } from '../run';

/** A shock, with the interval of initial data that it has swallowed. That interval only ever grows. */
export interface Front extends Omit<Shock, 'kind'> {
  readonly feet: Interval;
}

/** The data, with a mesh that resolves it. */
export interface Survey extends Mesh {
  readonly data: DensityData;
  readonly flux: Flux;
  /** The largest |u|. */
  readonly height: number;
}

/** The solution over a set of times. */
export interface Recording {
  /** The range of its states, or for point masses their signs. */
  range(): Interval;
  snapshotAt(time: number): Snapshot;
  /** The error of the potentials that have been read so far, where it is more than round-off. */
  stray?(): number;
  /** For many places at once. */
  profileAt(time: number): Profile;
  /** The same, where the method is quicker at places than at a whole profile. */
  samplerAt?(time: number): Snapshot['sample'];
  /** One of many passes through time. Its memory is released afterwards. */
  pass<Result>(work: () => Result): Result;
}

export class Timeline {
  readonly setup: Setup;
  /** 0 unless the domain is periodic. */
  readonly period: number;
  readonly request: Request;
  /** Present for a method that tracks its waves. */
  readonly history?: WaveHistory;
  private readonly plan: Plan;
  private surveyed?: Survey;

  constructor(request: Request, plan: Plan) {
    this.request = request;
    this.setup = request.transform.inner;
    this.period = periodOf(this.setup.domain);
    this.plan = plan;
    this.history =
      plan.kind === 'marching' && plan.waves
        ? trackedHistory(plan.waves.setup, plan.waves.settings)
        : undefined;
  }

  get isBounded(): boolean {
    return this.setup.domain.kind === 'bounded';
  }

  /** For each link, the places between which its waves and particles stay on it. They are infinite where nothing ends it. */
  get linkBounds(): Interval[] {
    const { law, domain } = this.setup;
    const links = linksOf(this.setup);
    const isEndless = (k: number, side: number): boolean =>
      domain.kind === 'line' ? k === side * (links.length - 1) : this.period > 0 && !law.interfaces;
    return links.map(({ interval: [from, to] }, k) => [
      isEndless(k, 0) ? -Infinity : from,
      isEndless(k, 1) ? Infinity : to,
    ]);
  }

  /** Whether every characteristic is one straight line, at the speed that one flux gives its state at time 0. */
  get isPlainLaw(): boolean {
    return !(this.setup.law.source || this.setup.law.interfaces);
  }

  /** The cells in the domain, if a grid scheme answers. */
  get cells(): number | undefined {
    const { methods, settings } = this.request;
    return isScheme(methods[0]) ? (settings.n ?? DEFAULT_CELLS) : undefined;
  }

  /** Absent for point masses. */
  get survey(): Survey | undefined {
    if (arePointMasses(this.setup.data)) return undefined;
    this.surveyed ??= this.withJob((job) => {
      const data = this.surveyedData();
      const mesh = this.history?.mesh(job) ?? fitArcs({ ...this.setup, data }, Budget.of(undefined), job);
      const { positions, states } = mesh;
      const [low, high] = extent(states);
      return {
        data,
        positions,
        states,
        flux: 'arcs' in mesh ? mesh.arcs.flux : mesh.flux,
        height: Math.max(-low, high),
      };
    });
    return this.surveyed;
  }

  outcomeAt(time: number, keepsMass: boolean = false): Outcome {
    return this.withJob((job) => this.plan.evolve(time, { ...job, keepsMass }));
  }

  frontsAt(time: number): Front[] {
    const outcome = this.outcomeAt(time);
    return outcome.shocks.map(({ x, left, right, speed }) => ({
      x,
      left,
      right,
      speed,
      feet: [x - time * outcome.flux.speedAt(left), x - time * outcome.flux.speedAt(right)],
    }));
  }

  /** Lends `read` the solution at `times`, which it should ask for in increasing order. `places` are as in `MarchingPlan.follow`. */
  record<Result>(
    times: ArrayLike<number>,
    keepsMass: boolean,
    read: (recording: Recording) => Result,
    places?: readonly number[],
  ): Result {
    const { plan } = this;
    if (plan.kind === 'direct')
      return read({
        range: () => this.range,
        pass: (work) => work(),
        snapshotAt: (time) => plan.snapshot?.(time) ?? this.snapshotAt(time, keepsMass),
        samplerAt: (time) => plan.snapshot?.(time)?.sample,
        profileAt: (time) =>
          time === 0 && arePointMasses(this.setup.data)
            ? Profile.constant(0, 0)
            : this.outcomeAt(time, keepsMass).profile,
      });
    return this.withJob((job) => {
      const { range, outcomeAt, snapshotAt, rewind, stray } = plan.follow(times, job, places);
      return read({
        stray,
        range: () => range,
        pass: (work) => {
          rewind?.();
          return job.workspace.scoped(work);
        },
        snapshotAt: (time) => snapshotAt?.(time) ?? snapshotOfOutcome(this.setup, outcomeAt(time), time),
        profileAt: (time) => outcomeAt(time).profile,
      });
    });
  }

  /** Bases have no values until they are summed. A JS function has no slope, but its polynomial pieces have. */
  private surveyedData(): DensityData {
    const { data } = this.setup;
    if (data.kind === 'bases') {
      const { profile } = this.outcomeAt(0);
      return { kind: 'profile', domain: profile.span, profile };
    }
    const needsSlope =
      data.kind === 'function' &&
      !data.slope &&
      this.plan.kind === 'direct' &&
      this.plan.snapshot &&
      this.setup.law.viscosity === 0;
    const profile = needsSlope ? this.outcomeAt(0).profile : undefined;
    return profile?.shapes
      ? asFunction({ kind: 'profile', domain: data.domain, profile: profile.restrict(data.domain) })
      : data;
  }

  private get range(): Interval {
    return extent(
      this.survey?.states ??
        Float64Array.from([0, ...(this.setup.data as BasesData).bases.map(({ mass }) => mass)]),
    );
  }

  wrap(x: number): [periods: number, x: number] {
    return this.period > 0 ? reduce(x, this.setup.data.domain) : [0, x];
  }

  private snapshotAt(time: number, keepsMass: boolean): Snapshot {
    const { data, domain } = this.setup;
    if (time === 0 && arePointMasses(data)) {
      const masses = pointMasses(data, domain);
      const massBefore = (x: number): number =>
        masses.reduce((sum, { center, mass }) => (center < x ? sum + mass : sum), 0);
      return {
        valueAt: () => 0,
        potentialAt: (x) => this.wrap(x)[0] * massBefore(Infinity) + massBefore(this.wrap(x)[1]),
      };
    }
    return snapshotOfOutcome(this.setup, this.outcomeAt(time, keepsMass), time);
  }

  /** `name` is what the user calls the place, in case it lies outside a bounded domain. */
  toInner(x: number, name: string = 'x'): number {
    if (this.isBounded) checkInside(name, x, this.request.setup.domain.interval);
    return this.request.transform.toInner(x);
  }

  withJob<Result>(work: (job: Job) => Result): Result {
    return withWorkspace(this.request.backend, (workspace) => work(quietJob(workspace)));
  }
}
