// What a grid scheme is, and the step that all the conservative ones share.

import type { GridFlux } from '../../flux/grid-flux';
import {
  add,
  divide,
  type Expression,
  isConstant,
  multiply,
  type Operand,
  substitute,
  subtract,
} from '../../formula/expression';
import type { Storage } from './links';
import type { Field, Schedule } from './schedule';

export interface Step {
  readonly schedule: Schedule;
  readonly gridFlux: GridFlux;
  /** Δt/Δx */
  readonly ratio: number;
  /** ν/Δx */
  readonly diffusion: number;
  /** The mean of r over the step. */
  readonly rate: Operand;
  readonly storage?: Storage;
}

export interface Scheme {
  readonly cfl: { readonly usual: number; readonly greatest: number };
  /** Whether it keeps the data's bounds at a stable CFL number. */
  readonly isBounded: boolean;
  readonly isConservative: boolean;
  readonly stages: number;
  /** Adds one time step to the schedule. */
  write(step: Step): void;
}

/** The numerical flux at each face, from a field whose ghosts are filled. */
export type FaceFluxes = (u: Field, step: Step) => Field;

export const fluxOf = ({ gridFlux }: Step, u: Expression): Expression => substitute(gridFlux.flux.f, u);
export const speedOf = ({ gridFlux }: Step, u: Expression): Expression => substitute(gridFlux.flux.speed, u);

/** Whether the step is one of u_t + f(u)_x = 0 alone. */
export const isPlain = ({ diffusion, rate }: Step): boolean => diffusion === 0 && isConstant(rate);

/** `share` × rΔt/(m'(u) Δx): what a difference in f changes u by, in that share of a step. */
export function paceOf({ ratio, rate, storage }: Step, share: number, u: Expression): Expression {
  const pace = multiply(share * ratio, rate);
  return storage ? divide(pace, substitute(storage.slope, u)) : pace;
}

/** One stage's fluxes, with the rate, diffusion and the boundaries. `weight` is its share of the step. */
export function stageFluxes(step: Step, faces: FaceFluxes, masses: Field, weight: number): Field {
  const { schedule, diffusion, rate, storage } = step;
  const [u] = storage ? schedule.map([masses], () => [storage.inverse.f]) : [masses];
  schedule.fillGhosts(u, weight);
  let fluxes = faces(u, step);
  if (!isPlain(step))
    [fluxes] = schedule.map([fluxes, u - 1, u], (flux, left, right) => [
      add(multiply(diffusion, subtract(left, right)), multiply(rate, flux)),
    ]);
  schedule.closeEnds(fluxes, weight);
  return fluxes;
}

/** Cameron (46), from the state at the start of the step. */
export function applyFluxes({ schedule, ratio }: Step, fluxes: Field, into: Field): void {
  schedule.map(
    [schedule.state, fluxes, fluxes + 1],
    (u, behind, ahead) => [add(multiply(ratio, subtract(behind, ahead)), u)],
    [into],
  );
}

export function conservativeStep(step: Step, faces: FaceFluxes): void {
  applyFluxes(step, stageFluxes(step, faces, step.schedule.state, 1), step.schedule.state);
}
