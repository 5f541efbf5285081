// What the queries over time ask of a plan. All positions here are in the variable that the method
// works in, which is x unless there is a coefficient.
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Flux, Sign } from '../../flux/flux';
import { withWorkspace } from '../../kernels/backends';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import { fitData } from '../../methods/lax-hopf/lax-hopf';
import type { Job, Outcome, Plan, Snapshot } from '../../methods/method';
import { arePointMasses, pointMasses } from '../../methods/s-sum/point-masses';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { Integrator } from '../../solution/integrator';
import { reduce } from '../../solution/periodic';
import { leftLimit, spanOf } from '../../solution/pieces';
import { listShocks } from '../present';
import type { Request } from '../run';

/** A path in the x–t plane, as points joined by straight lines. */
export interface Curve {
  readonly t: Float64Array;
  readonly x: Float64Array;
}

/** A shock, with the stretch of initial data that it has swallowed. That stretch only ever grows. */
export interface Front {
  readonly x: number;
  readonly speed: number;
  readonly feet: Interval;
}

/** The data, with a mesh that resolves it. */
export interface Survey {
  readonly data: ProfileData;
  readonly positions: Float64Array;
  readonly states: Float64Array;
  readonly flux: Flux;
}

export class Timeline {
  readonly setup: Setup;
  /** −1 where a negative coefficient has reversed the flux. */
  readonly sign: Sign;
  /** 0 on the line. */
  readonly period: number;
  readonly request: Request;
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

  snapshotAt(time: number, keepsMass: boolean = false): Snapshot {
    if (this.plan.snapshot) return this.plan.snapshot(time);
    const { model, data, periodic } = this.setup;
    const wrap = (x: number): [number, number] => (periodic ? reduce(x, data.domain) : [0, x]);
    if (time === 0 && arePointMasses(data)) {
      const masses = pointMasses(data, periodic);
      const massBefore = (x: number): number =>
        masses.reduce((sum, { center, mass }) => (center < x ? sum + mass : sum), 0);
      return {
        valueAt: () => 0,
        potentialAt: (x) => wrap(x)[0] * massBefore(Infinity) + massBefore(wrap(x)[1]),
      };
    }
    const { pieces, anchor: given } = this.outcomeAt(time, keepsMass);
    const [start, outer] = [pieces.x[0], pieces.left[0]];
    const anchor = given ?? {
      x: start,
      potential: outer * (start - data.domain[0]) - time * model.valueAt(outer),
    };
    const integrator = new Integrator(pieces, 0, periodic ? data.domain : undefined);
    return {
      valueAt: (x) => leftLimit(pieces, wrap(x)[1]),
      potentialAt: (x) => anchor.potential + integrator.between(anchor.x, x),
    };
  }

  toInner(x: number): number {
    return this.request.map?.reaching([x, x], 'x').toInner(x) ?? x;
  }

  toOuter(places: Float64Array): Float64Array {
    const map = places.length > 0 ? this.request.map?.reaching(extent(places), 'y') : undefined;
    return map ? places.map((y) => map.toOuter(y)) : places;
  }

  private withJob<Result>(work: (job: Job) => Result): Result {
    return withWorkspace(this.request.backend, (workspace) =>
      work({ workspace, warnings: [], progress: () => {} }),
    );
  }
}
