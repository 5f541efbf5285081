// A grid is one buffer: a header, the flux's extrema, a schedule of operations, their programs, and fields.
// A field is known by the offset of its first cell, and has room for ghosts on both sides. Face i is left of
// cell i. One time step runs the whole schedule.
import { fluxOf } from './flux';
import { readInteger } from './numbers';

export const CELLS: i32 = 0;
const IS_PERIODIC: i32 = 1;
export const SCHEDULE: i32 = 2;
export const SCHEDULE_END: i32 = 3;
export const SCRATCH: i32 = 4;
const EXTREMA_END: i32 = 5;
/** The sum over the steps of the flux through the first face. */
export const PASSED: i32 = 6;
/** Pairs, with the left end first. The outside state is NaN at an open end. */
export const OUTSIDE: i32 = 7;
/** The diffusive flux for a unit difference between the outside and the end cell. */
export const CONDUCTANCE: i32 = 9;
const END_FLUX: i32 = 11;
const SHORTFALL: i32 = 13;
/** The sum over the steps of |f(outside) − the end's flux|. */
export const TURNED_AWAY: i32 = 15;
/** Pairs of u and f. */
export const EXTREMA: i32 = 17;

export const GHOST_CELLS: i32 = 4;
export const OPERATION_SIZE: i32 = 11;
/** [kind, program, count, four inputs, four outputs] */
export const MAP: i32 = 0;
/** [kind, field] */
export const FILL_GHOSTS: i32 = 1;
/** [kind, the field of fluxes or 0, this stage's weight in the step] */
export const CLOSE_ENDS: i32 = 2;
/** [kind, field, sonic state, f''·Δt/2Δx]: a whole Godunov update for a quadratic flux. */
export const QUADRATIC_UPDATE: i32 = 3;

/** The state that the Riemann problem at an end leaves just inside it. Its flux, Godunov's, goes to END_FLUX. */
function traceAt(grid: F64Buffer, flux: F64Buffer, side: i32, outside: f64, inside: f64): f64 {
  const sign: f64 = outside < inside === (side === 0) ? 1 : -1;
  const outsideFlux = fluxOf(flux, outside);
  let state = inside;
  let least = sign * fluxOf(flux, inside);
  if (sign * outsideFlux < least) {
    state = outside;
    least = sign * outsideFlux;
  }
  for (let at = EXTREMA; at < readInteger(grid, EXTREMA_END); at += 2) {
    if ((grid[at] - outside) * (grid[at] - inside) < 0 && sign * grid[at + 1] < least) {
      state = grid[at];
      least = sign * grid[at + 1];
    }
  }
  grid[END_FLUX + side] =
    sign * least + (side === 0 ? 1 : -1) * grid[CONDUCTANCE + side] * (outside - inside);
  grid[SHORTFALL + side] = Math.abs(outsideFlux - sign * least);
  return state;
}

export function fillGhosts(grid: F64Buffer, flux: F64Buffer, field: i32): void {
  const last = field + readInteger(grid, CELLS) - 1;
  if (grid[IS_PERIODIC] !== 0) {
    traceAt(grid, flux, 0, grid[last], grid[field]);
    // From the inside out, which also serves a period shorter than the ghosts.
    for (let k = 1; k <= GHOST_CELLS; k++) {
      grid[field - k] = grid[last + 1 - k];
      grid[last + k] = grid[field - 1 + k];
    }
    return;
  }
  for (let side = 0; side < 2; side++) {
    const inside = grid[side === 0 ? field : last];
    const outside = grid[OUTSIDE + side];
    const state = traceAt(grid, flux, side, Number.isNaN(outside) ? inside : outside, inside);
    for (let k = 1; k <= GHOST_CELLS; k++) grid[side === 0 ? field - k : last + k] = state;
  }
}

/** Every scheme takes Godunov's flux at a boundary, so that only the waves that enter count. */
export function closeEnds(grid: F64Buffer, fluxes: i32, weight: f64): void {
  if (fluxes !== 0 && grid[IS_PERIODIC] === 0) {
    grid[fluxes] = grid[END_FLUX];
    grid[fluxes + readInteger(grid, CELLS)] = grid[END_FLUX + 1];
  }
  grid[PASSED] += weight * grid[fluxes === 0 ? END_FLUX : fluxes];
  grid[TURNED_AWAY] += weight * grid[SHORTFALL];
  grid[TURNED_AWAY + 1] += weight * grid[SHORTFALL + 1];
}
