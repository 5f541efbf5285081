// One run of a grid scheme: it owns the kernel's buffers, and only moves forward.
import * as at from '../../../assembly/scalar/grid';
import type { Lines } from '../../approximation/inputs';
import { ShockfrontError } from '../../core/errors';
import { brief, grouped } from '../../core/text';
import type { GridFlux } from '../../flux/grid-flux';
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import { endsOf, type Setup } from '../../problem/setup';
import type { Layout } from './layout';
import { Schedule } from './schedule';
import type { Scheme } from './scheme';
import { stateOverStep } from './signal';

export interface RunSettings {
  readonly setup: Setup;
  readonly scheme: Scheme;
  readonly gridFlux: GridFlux;
  readonly layout: Layout;
  readonly signals: readonly (Lines | undefined)[];
  readonly stepTime: number;
  /** What to suggest if the run blows up. */
  readonly remedy: string;
}

/** The cell averages after some step, and the mass that has passed the first face. */
export interface GridState {
  readonly values: Float64Array;
  readonly passed: number;
}

/** The cell updates in one call of the kernel. */
const UPDATES = 1 << 21;

export class GridRun {
  step: number = 0;
  private readonly settings: RunSettings;
  private readonly workspace: Workspace;
  private readonly grid: Column;
  private readonly state: Column;
  private readonly flux: Column;
  private readonly outside: Column;

  constructor(settings: RunSettings, values: Float64Array, workspace: Workspace) {
    const { setup, scheme, gridFlux, layout, stepTime } = settings;
    const schedule = new Schedule(layout.cells);
    const diffusion = setup.law.viscosity / layout.width;
    scheme.write({ schedule, gridFlux, ratio: stepTime / layout.width, diffusion });
    const extrema = gridFlux.turns.flatMap((u) => [u, gridFlux.flux.valueAt(u)]);
    const { grid, start } = schedule.layOut(
      setup.domain.kind === 'periodic',
      extrema,
      layout.steps,
      workspace,
    );
    this.settings = settings;
    this.workspace = workspace;
    this.grid = grid;
    this.state = grid.from(start);
    this.flux = workspace.upload(gridFlux.flux.buffer);
    this.outside = workspace.allocate(2 * CHUNK);
    this.outside.view().fill(Number.NaN);
    this.state.view().set(values);
    // A flow is the whole flux, diffusion included.
    grid.view().set(
      endsOf(setup.domain).map((condition) => (condition?.flowSign ? 0 : 2 * diffusion)),
      at.CONDUCTANCE,
    );
  }

  get cells(): GridState {
    return {
      values: this.state.view().slice(0, this.settings.layout.cells),
      passed: this.settings.stepTime * this.grid.view()[at.PASSED],
    };
  }

  turnedAway(side: number): number {
    return this.settings.stepTime * this.grid.view()[at.TURNED_AWAY + side];
  }

  advance(target: number, progress: Job['progress']): void {
    const { layout, scheme } = this.settings;
    const most = Math.min(CHUNK, Math.ceil(UPDATES / (layout.cells * scheme.stages)));
    // Copying and checking take as long as a step, so they come only now and then.
    const between = Math.max(most, 64);
    while (this.step < target) {
      const [from, saved] = [this.step, this.cells.values];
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
    return this.workspace.range(this.state, this.settings.layout.cells).allFinite;
  }

  private march(steps: number): void {
    const { signals, gridFlux, stepTime } = this.settings;
    signals.forEach((lines, side) => {
      if (lines === undefined) return;
      const states = Array.from({ length: steps }, (_, k) =>
        stateOverStep(lines, gridFlux, side, (this.step + k) * stepTime, (this.step + k + 1) * stepTime),
      );
      const view = this.outside.view();
      for (let k = 0; k < steps; k++) view[2 * k + side] = states[k];
    });
    this.workspace.kernels.marchGrid(this.grid.handle, this.flux.handle, this.outside.handle, steps);
    this.step += steps;
  }

  /** Goes over the last steps singly, to find the first that is not finite. */
  private blowUp(from: number, values: Float64Array): ShockfrontError {
    const { layout, stepTime, remedy } = this.settings;
    const last = this.step;
    this.step = from;
    this.state.view().set(values);
    while (this.step < last && this.isFinite) this.march(1);
    return new ShockfrontError(
      'not-finite',
      `The run blew up at step ${grouped(this.step)} of ${grouped(layout.steps)}, at t = ${brief(this.settings.setup.law.userTime?.(this.step * stepTime) ?? this.step * stepTime)}. ${remedy}`,
    );
  }
}
