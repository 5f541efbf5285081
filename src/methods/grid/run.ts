// One run of a grid scheme: it owns the kernel's buffers, and only moves forward.
import * as at from '../../../assembly/scalar/grid';
import { ShockfrontError } from '../../core/errors';
import { brief, grouped } from '../../core/text';
import type { Column } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import type { Setup } from '../../problem/read-problem';
import type { Lines } from '../inputs/inputs';
import type { Job } from '../method';
import type { Law } from './law';
import type { Layout } from './layout';
import { Schedule } from './schedule';
import type { Scheme } from './scheme';
import { stateOverStep } from './signal';

export interface Trip {
  readonly setup: Setup;
  readonly scheme: Scheme;
  readonly law: Law;
  readonly layout: Layout;
  readonly signals: readonly (Lines | undefined)[];
  readonly stepTime: number;
  /** What to suggest if the run blows up. */
  readonly remedy: string;
}

/** The cell averages after some step, and the mass that has passed the first face. */
export interface Frame {
  readonly values: Float64Array;
  readonly passed: number;
}

/** The cell updates in one call of the kernel. */
const UPDATES = 1 << 21;

export class GridRun {
  step: number = 0;
  private readonly trip: Trip;
  private readonly workspace: Workspace;
  private readonly grid: Column;
  private readonly state: Column;
  private readonly flux: Column;
  private readonly outside: Column;

  constructor(trip: Trip, values: Float64Array, workspace: Workspace) {
    const { setup, scheme, law, layout, stepTime } = trip;
    const schedule = new Schedule(layout.cells);
    const diffusion = setup.viscosity / layout.width;
    scheme.write({ schedule, law, ratio: stepTime / layout.width, diffusion });
    const extrema = law.turns.flatMap((u) => [u, law.flux.valueAt(u)]);
    const { grid, start } = schedule.layOut(setup.periodic, extrema, layout.steps, workspace);
    this.trip = trip;
    this.workspace = workspace;
    this.grid = grid;
    this.state = grid.from(start);
    this.flux = workspace.upload(law.flux.buffer);
    this.outside = workspace.allocate(2 * CHUNK);
    this.outside.view().fill(Number.NaN);
    this.state.view().set(values);
    // A flow is the whole flux, diffusion included.
    grid.view().set(
      Array.from(setup.sides ?? [], (drive) => (drive?.flowSign ? 0 : 2 * diffusion)),
      at.CONDUCTANCE,
    );
  }

  get frame(): Frame {
    return {
      values: this.state.view().slice(0, this.trip.layout.cells),
      passed: this.trip.stepTime * this.grid.view()[at.PASSED],
    };
  }

  turnedAway(side: number): number {
    return this.trip.stepTime * this.grid.view()[at.TURNED_AWAY + side];
  }

  advance(target: number, progress: Job['progress']): void {
    const { layout, scheme } = this.trip;
    const most = Math.min(CHUNK, Math.ceil(UPDATES / (layout.cells * scheme.stages)));
    // Copying and checking take as long as a step, so they come only now and then.
    const between = Math.max(most, 64);
    while (this.step < target) {
      const [from, saved] = [this.step, this.frame.values];
      for (
        const stop = Math.min(target, from + between);
        this.step < stop;
        progress(this.step / layout.steps)
      )
        this.march(Math.min(most, stop - this.step));
      if (!this.isFinite) throw this.blowUp(from, saved);
    }
  }

  private get isFinite(): boolean {
    return this.workspace.range(this.state, this.trip.layout.cells).allFinite;
  }

  private march(steps: number): void {
    const { signals, law, stepTime } = this.trip;
    signals.forEach((lines, side) => {
      if (lines === undefined) return;
      const states = Array.from({ length: steps }, (_, k) =>
        stateOverStep(lines, law, side, (this.step + k) * stepTime, (this.step + k + 1) * stepTime),
      );
      const view = this.outside.view();
      for (let k = 0; k < steps; k++) view[2 * k + side] = states[k];
    });
    this.workspace.kernels.marchGrid(this.grid.handle, this.flux.handle, this.outside.handle, steps);
    this.step += steps;
  }

  /** Goes over the last steps singly, to find the first that is not finite. */
  private blowUp(from: number, values: Float64Array): ShockfrontError {
    const { layout, stepTime, remedy } = this.trip;
    const last = this.step;
    this.step = from;
    this.state.view().set(values);
    while (this.step < last && this.isFinite) this.march(1);
    return new ShockfrontError(
      'not-finite',
      `The run blew up at step ${grouped(this.step)} of ${grouped(layout.steps)}, at t = ${brief(this.step * stepTime)}. ${remedy}`,
    );
  }
}
