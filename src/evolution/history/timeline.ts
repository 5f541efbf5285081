// What the queries over time ask of a plan. All positions here are in the variable that the method
// works in, which is x unless there is a coefficient.
import { extent } from '../../core/arrays';
import type { Curve, Interval } from '../../core/types';
import type { Sign } from '../../flux/flux';
import { withWorkspace } from '../../kernels/backends';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import { fitData } from '../../methods/lax-hopf/lax-hopf';
import type { Job, Marching, Mesh, Outcome, Plan, Snapshot } from '../../methods/method';
import { arePointMasses, pointMasses } from '../../methods/s-sum/point-masses';
import type { BasesData, ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { Integrator } from '../../solution/integrator';
import { reduce } from '../../solution/periodic';
import { leftLimit, spanOf } from '../../solution/pieces';
import { checkInside } from '../../solution/windows';
import { listShocks } from '../present';
import type { Request } from '../run';

/** A shock, with the stretch of initial data that it has swallowed. That stretch only ever grows. */
export interface Front {
  readonly x: number;
  readonly speed: number;
  readonly feet: Interval;
}

/** The data, with a mesh that resolves it. */
export interface Survey extends Mesh {
  readonly data: ProfileData;
}

/** The solution over a set of times. */
export interface Recording {
  /** The range of its states, or for point masses their signs. */
  range(): Interval;
  snapshotAt(time: number): Snapshot;
}

export class Timeline {
  readonly setup: Setup;
  /** −1 where a negative coefficient has reversed the flux. */
  readonly sign: Sign;
  /** 0 on the line. */
  readonly period: number;
  readonly request: Request;
  readonly marching?: Marching;
  private readonly plan: Plan;
  private readonly columns: (workspace: Workspace) => readonly Column[];
  private surveyed?: Survey;

  constructor(request: Request, plan: Plan, columns: (workspace: Workspace) => readonly Column[]) {
    this.request = request;
    this.setup = request.setup;
    this.sign = request.map?.sign ?? 1;
    const [a, b] = request.setup.data.domain;
    this.period = request.setup.periodic ? b - a : 0;
    this.plan = plan;
    this.marching = plan.marching;
    this.columns = columns;
  }

  /** Absent for point masses. */
  get survey(): Survey | undefined {
    if (arePointMasses(this.setup.data)) return undefined;
    const given = this.setup.data;
    const pieces = given.kind === 'bases' ? this.outcomeAt(0).pieces : undefined;
    const data = pieces
      ? ({ kind: 'pieces', domain: spanOf(pieces), pieces } as const)
      : (given as ProfileData);
    this.surveyed ??= this.withJob((job) => {
      const mesh = this.marching?.mesh(job);
      if (mesh) return { data, ...mesh };
      const { positions, states, arcs } = fitData({ ...this.setup, data }, undefined, job);
      return { data, positions, states, flux: arcs.flux };
    });
    return this.surveyed;
  }

  outcomeAt(time: number, keepsMass: boolean = false): Outcome {
    return this.withJob((job) => this.plan.evolve(this.columns(job.workspace), time, { ...job, keepsMass }));
  }

  frontsAt(time: number): Front[] {
    const outcome = this.outcomeAt(time);
    return listShocks(outcome).map(({ x, left, right, speed }) => ({
      x,
      speed,
      feet: [x - time * outcome.flux.speedAt(left), x - time * outcome.flux.speedAt(right)],
    }));
  }

  /** The shocks' paths, for a method that tracks them. */
  trackedPaths(until: number): Curve[] | undefined {
    const { marching } = this;
    return marching && this.withJob((job) => marching.shockPaths(until, job));
  }

  /** Lends `read` the solution at `times`, which it should ask for in increasing order. */
  record<Result>(
    times: ArrayLike<number>,
    keepsMass: boolean,
    read: (recording: Recording) => Result,
  ): Result {
    const { marching } = this;
    if (marching === undefined)
      return read({ range: () => this.range, snapshotAt: (time) => this.snapshotAt(time, keepsMass) });
    return this.withJob((job) => {
      const { range, outcomeAt } = marching.follow(times, job);
      return read({ range: () => range, snapshotAt: (time) => this.snapshotOf(outcomeAt(time), time) });
    });
  }

  private get range(): Interval {
    return extent(
      this.survey?.states ??
        Float64Array.from([0, ...(this.setup.data as BasesData).bases.map(({ mass }) => mass)]),
    );
  }

  wrap(x: number): [periods: number, x: number] {
    return this.setup.periodic ? reduce(x, this.setup.data.domain) : [0, x];
  }

  private snapshotAt(time: number, keepsMass: boolean): Snapshot {
    if (this.plan.snapshot) return this.plan.snapshot(time);
    const { data, periodic } = this.setup;
    if (time === 0 && arePointMasses(data)) {
      const masses = pointMasses(data, periodic);
      const massBefore = (x: number): number =>
        masses.reduce((sum, { center, mass }) => (center < x ? sum + mass : sum), 0);
      return {
        valueAt: () => 0,
        potentialAt: (x) => this.wrap(x)[0] * massBefore(Infinity) + massBefore(this.wrap(x)[1]),
      };
    }
    return this.snapshotOf(this.outcomeAt(time, keepsMass), time);
  }

  private snapshotOf({ pieces, anchor: given }: Outcome, time: number): Snapshot {
    const { model, data, periodic } = this.setup;
    const [start, outer] = [pieces.x[0], pieces.left[0]];
    const anchor = given ?? {
      x: start,
      potential: outer * (start - data.domain[0]) - time * model.valueAt(outer),
    };
    const integrator = new Integrator(pieces, 0, periodic ? data.domain : undefined);
    return {
      valueAt: (x) => leftLimit(pieces, this.wrap(x)[1]),
      potentialAt: (x) => anchor.potential + integrator.between(anchor.x, x),
    };
  }

  /** `name` is what the user calls the place, in case it lies outside a bounded domain. */
  toInner(x: number, name: string = 'x'): number {
    if (this.setup.sides) checkInside(name, x, this.request.domain);
    return this.request.map?.reaching([x, x], 'x').toInner(x) ?? x;
  }

  toOuter(places: Float64Array): Float64Array {
    const known = this.request.map ? places.filter(Number.isFinite) : new Float64Array();
    const map = known.length > 0 ? this.request.map?.reaching(extent(known), 'y') : undefined;
    return map ? places.map((y) => (Number.isNaN(y) ? y : map.toOuter(y))) : places;
  }

  withJob<Result>(work: (job: Job) => Result): Result {
    return withWorkspace(this.request.backend, (workspace) =>
      work({ workspace, warnings: [], progress: () => {} }),
    );
  }
}
