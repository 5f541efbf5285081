// The time loop of the grid schemes. scalar/grid.ts gives the layout.
import {
  CELLS,
  CLOSE_ENDS,
  closeEnds,
  FILL_GHOSTS,
  fillGhosts,
  MAP,
  OPERATION_SIZE,
  OUTSIDE,
  SCHEDULE,
  SCHEDULE_END,
  SCRATCH,
} from '../scalar/grid';
import { readInteger } from '../scalar/numbers';
import { runBlocks } from './blocks';
import { splat } from './lanes';

function addressIn(grid: F64Buffer, slot: i32): usize {
  return changetype<usize>(grid) + ((readInteger(grid, slot) as usize) << 3);
}

/** Godunov's flux less the sonic one, over f''/2: the square of how far the waves' upwind state is from sonic. */
function squaredReach(left: v128, right: v128, sonic: v128, isConvex: bool): v128 {
  const reach = isConvex
    ? f64x2.pmax(f64x2.pmax(f64x2.sub(left, sonic), f64x2.sub(sonic, right)), splat(0))
    : f64x2.pmin(f64x2.pmin(f64x2.sub(left, sonic), f64x2.sub(sonic, right)), splat(0));
  return f64x2.mul(reach, reach);
}

/** In place, four cells at a time. It may run into the ghosts. */
function updateQuadratic(field: usize, cells: i32, sonicState: f64, ratio: f64, isConvex: bool): void {
  const sonic = splat(sonicState);
  const factor = splat(ratio);
  let behind = squaredReach(v128.load(field - 16), v128.load(field - 8), sonic, isConvex);
  for (let at = field, end = field + ((cells as usize) << 3); at < end; at += 32) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    const middle = inline.always(squaredReach(first, v128.load(at, 8), sonic, isConvex));
    const ahead = inline.always(squaredReach(second, v128.load(at, 24), sonic, isConvex));
    v128.store(
      at,
      f64x2.sub(first, f64x2.mul(factor, f64x2.sub(middle, v128.shuffle<f64>(behind, middle, 1, 2)))),
    );
    v128.store(
      at,
      f64x2.sub(second, f64x2.mul(factor, f64x2.sub(ahead, v128.shuffle<f64>(middle, ahead, 1, 2)))),
      16,
    );
    behind = ahead;
  }
}

/** Takes `steps` steps. `outside` holds the two outside states for each. */
export function marchGrid(grid: F64Buffer, flux: F64Buffer, outside: F64Buffer, steps: i32): void {
  for (let step = 0; step < steps; step++) {
    grid[OUTSIDE] = outside[2 * step];
    grid[OUTSIDE + 1] = outside[2 * step + 1];
    for (let at = readInteger(grid, SCHEDULE); at < readInteger(grid, SCHEDULE_END); at += OPERATION_SIZE) {
      const kind = readInteger(grid, at);
      if (kind === MAP) {
        runBlocks(
          changetype<F64Buffer>(addressIn(grid, at + 1)),
          addressIn(grid, SCRATCH),
          readInteger(grid, at + 2),
          addressIn(grid, at + 3),
          addressIn(grid, at + 4),
          addressIn(grid, at + 5),
          addressIn(grid, at + 6),
          addressIn(grid, at + 7),
          addressIn(grid, at + 8),
          addressIn(grid, at + 9),
          addressIn(grid, at + 10),
        );
      } else if (kind === FILL_GHOSTS) fillGhosts(grid, flux, readInteger(grid, at + 1));
      else if (kind === CLOSE_ENDS) closeEnds(grid, readInteger(grid, at + 1), grid[at + 2]);
      else if (grid[at + 3] > 0)
        inline.always(
          updateQuadratic(
            addressIn(grid, at + 1),
            readInteger(grid, CELLS),
            grid[at + 2],
            grid[at + 3],
            true,
          ),
        );
      else
        inline.always(
          updateQuadratic(
            addressIn(grid, at + 1),
            readInteger(grid, CELLS),
            grid[at + 2],
            grid[at + 3],
            false,
          ),
        );
    }
  }
}
