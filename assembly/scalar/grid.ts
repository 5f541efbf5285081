// A grid is one buffer: a header, a record for each link and junction, programs, fields, and a schedule of operations.
// A field is known by the offset of its first cell, and has room for ghosts on both sides. Face i is left of
// cell i. One time step runs the whole schedule.
import { fluxOf } from './flux';
import { lesser, readInteger } from './numbers';

export const SCHEDULE: i32 = 0;
export const SCHEDULE_END: i32 = 1;
export const SCRATCH: i32 = 2;
/** Δt, and the mean of the rate over the present step. */
export const STEP: i32 = 3;
export const RATE: i32 = 4;
/** Why a junction stopped the run: [its record, a link's record, the end of that link's range, a state or NaN, a flow]. */
export const REQUEST: i32 = 5;
/** Three numbers for `widenRange`. */
export const SEEN: i32 = 10;
/** In TypeScript, whether the schedule has been bound to functions since it was laid out. */
export const IS_BOUND: i32 = 13;
export const HEADER_SIZE: i32 = 14;

// A link's record. Pairs have the left end, or the least state, first.
export const CELLS: i32 = 0;
export const IS_PERIODIC: i32 = 1;
/** The diffusive flux for a unit difference between the outside and the end cell. */
export const CONDUCTANCE: i32 = 2;
/** The states on which the flux has been analysed, f at those, and whether the flux has no more beyond each. */
export const RANGE: i32 = 4;
export const RANGE_FLUX: i32 = 6;
export const IS_FINAL: i32 = 8;
/** The greatest f below the range and above it, and then the greatest −f. */
export const BEYOND: i32 = 10;
/** The round-off in a flow. */
export const SLACK: i32 = 14;
/** [a, b, c, d, e] where f = min(au + b, c, du + e) and a > 0 ≥ d. For any other flux a is 0. */
export const POLYGON: i32 = 15;
/** NaN at an open end. */
export const OUTSIDE: i32 = 20;
export const IS_JOINED: i32 = 22;
export const END_FLUX: i32 = 24;
/** At a junction, the end's flux less f of the end cell. */
export const EXCESS: i32 = 26;
const SHORTFALL: i32 = 28;
/** The mass that has passed the first face, and for each end the integral of |f(outside) − the end's flux|. */
export const PASSED: i32 = 30;
const TURNED_AWAY: i32 = 31;
/** Pairs of u and f, and then NaN. */
export const EXTREMA: i32 = 33;

export const GHOST_CELLS: i32 = 4;
export const OPERATION_SIZE: i32 = 11;
/** [kind, program, count, four inputs, four outputs] */
export const MAP: i32 = 0;
/** [kind, link, field, the flux's program] */
export const FILL_GHOSTS: i32 = 1;
/** [kind, link, the field of fluxes or 0, this stage's weight in the step] */
export const CLOSE_ENDS: i32 = 2;
/** [kind, link, field, Δt/Δx, sonic state, f''/2]: a whole Godunov update, for a quadratic flux or, if f'' is 0, the link's polygon. */
export const UPDATE: i32 = 3;
/** [kind, junction, the cells on its left and right, the programs of their fluxes and of the match or 0, the stage's weight, its number] */
export const JOIN: i32 = 4;
/** [kind, link, field]: stops the run if the field holds a 0. */
export const CHECK: i32 = 5;

export function linkFlux(grid: F64Buffer, link: i32, flux: F64Buffer, u: f64): f64 {
  const at = link + POLYGON;
  if (grid[at] === 0) return fluxOf(flux, u);
  return lesser(lesser(grid[at] * u + grid[at + 1], grid[at + 2]), grid[at + 3] * u + grid[at + 4]);
}

/** The state that the Riemann problem at an end leaves just inside it. Its flux, Godunov's, goes to END_FLUX. */
function traceAt(grid: F64Buffer, link: i32, flux: F64Buffer, side: i32, outside: f64, inside: f64): f64 {
  const sign: f64 = outside < inside === (side === 0) ? 1 : -1;
  const outsideFlux = linkFlux(grid, link, flux, outside);
  let state = inside;
  let least = sign * linkFlux(grid, link, flux, inside);
  if (sign * outsideFlux < least) {
    state = outside;
    least = sign * outsideFlux;
  }
  for (let at = link + EXTREMA; !isNaN(grid[at]); at += 2) {
    if ((grid[at] - outside) * (grid[at] - inside) < 0 && sign * grid[at + 1] < least) {
      state = grid[at];
      least = sign * grid[at + 1];
    }
  }
  const end = link + side;
  grid[end + END_FLUX] =
    grid[RATE] * sign * least + (side === 0 ? 1 : -1) * grid[end + CONDUCTANCE] * (outside - inside);
  grid[end + SHORTFALL] = grid[RATE] * Math.abs(outsideFlux - sign * least);
  return state;
}

export function fillGhosts(grid: F64Buffer, link: i32, field: i32, flux: F64Buffer): void {
  const last = field + readInteger(grid, link + CELLS) - 1;
  if (grid[link + IS_PERIODIC] !== 0) {
    traceAt(grid, link, flux, 0, grid[last], grid[field]);
    // From the inside out, which also serves a period shorter than the ghosts.
    for (let k = 1; k <= GHOST_CELLS; k++) {
      grid[field - k] = grid[last + 1 - k];
      grid[last + k] = grid[field - 1 + k];
    }
    return;
  }
  for (let side = 0; side < 2; side++) {
    let state = grid[side === 0 ? field : last];
    const outside = grid[link + OUTSIDE + side];
    if (grid[link + IS_JOINED + side] === 0)
      state = traceAt(grid, link, flux, side, isNaN(outside) ? state : outside, state);
    const ghosts = side === 0 ? field - GHOST_CELLS : last + 1;
    for (let k = 0; k < GHOST_CELLS; k++) grid[ghosts + k] = state;
  }
}

/** Every scheme takes Godunov's flux at a boundary, so that only the waves that enter count, and the rule's at a junction. */
export function closeEnds(grid: F64Buffer, link: i32, fluxes: i32, weight: f64): void {
  if (fluxes !== 0 && grid[link + IS_PERIODIC] === 0) {
    grid[fluxes] = grid[link + END_FLUX];
    grid[fluxes + readInteger(grid, link + CELLS)] = grid[link + END_FLUX + 1];
  }
  const time = weight * grid[STEP];
  grid[link + PASSED] += time * grid[fluxes === 0 ? link + END_FLUX : fluxes];
  grid[link + TURNED_AWAY] += time * grid[link + SHORTFALL];
  grid[link + TURNED_AWAY + 1] += time * grid[link + SHORTFALL + 1];
}

/** A whole update sees only the ghosts, which at a junction repeat the end cell. This puts the rule's flux in the place of that one. */
export function closeUpdate(grid: F64Buffer, link: i32, field: i32, ratio: f64): void {
  grid[field] += ratio * grid[link + EXCESS];
  grid[field + readInteger(grid, link + CELLS) - 1] -= ratio * grid[link + EXCESS + 1];
  closeEnds(grid, link, 0, 1);
}
