// The time loop of the grid schemes. scalar/grid.ts gives the layout.
import {
  CELLS,
  CHECK,
  CLOSE_ENDS,
  closeEnds,
  closeUpdate,
  FILL_GHOSTS,
  fillGhosts,
  JOIN,
  MAP,
  OPERATION_SIZE,
  POLYGON,
  SCHEDULE,
  SCHEDULE_END,
  SCRATCH,
  SEEN,
} from '../scalar/grid';
import { join } from '../scalar/grid-junctions';
import { readInteger } from '../scalar/numbers';
import { runBlocks } from './blocks';
import { splat } from './lanes';
import { widenRange } from './range';

function addressIn(grid: F64Buffer, slot: i32): usize {
  return changetype<usize>(grid) + ((readInteger(grid, slot) as usize) << 3);
}

function bufferIn(grid: F64Buffer, slot: i32): F64Buffer {
  return changetype<F64Buffer>(addressIn(grid, slot));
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

/** The same for a triangle or a trapezium: the least of the demand, the capacity and the supply. */
function updatePolygon(field: usize, cells: i32, grid: F64Buffer, polygon: i32, ratio: f64): void {
  const a = splat(ratio * grid[polygon]);
  const b = splat(ratio * grid[polygon + 1]);
  const c = splat(ratio * grid[polygon + 2]);
  const d = splat(ratio * grid[polygon + 3]);
  const e = splat(ratio * grid[polygon + 4]);
  let behind = f64x2.pmin(
    f64x2.pmin(f64x2.add(f64x2.mul(a, v128.load64_splat(field - 8)), b), c),
    f64x2.add(f64x2.mul(d, v128.load64_splat(field)), e),
  );
  for (let at = field, end = field + ((cells as usize) << 3); at < end; at += 16) {
    const u = v128.load(at);
    const ahead = f64x2.pmin(
      f64x2.pmin(f64x2.add(f64x2.mul(a, u), b), c),
      f64x2.add(f64x2.mul(d, v128.load(at, 8)), e),
    );
    v128.store(at, f64x2.sub(u, f64x2.sub(ahead, v128.shuffle<f64>(behind, ahead, 1, 2))));
    behind = ahead;
  }
}

function update(grid: F64Buffer, at: i32, link: i32): void {
  const field = addressIn(grid, at + 2);
  const cells = readInteger(grid, link + CELLS);
  const ratio = grid[at + 3] * grid[at + 5];
  if (ratio > 0) inline.always(updateQuadratic(field, cells, grid[at + 4], ratio, true));
  else if (ratio < 0) inline.always(updateQuadratic(field, cells, grid[at + 4], ratio, false));
  else updatePolygon(field, cells, grid, link + POLYGON, grid[at + 3]);
  closeUpdate(grid, link, readInteger(grid, at + 2), grid[at + 3]);
}

/**
 * Takes the steps from `first` up to `last`, the first from the operation at `start`. Returns the step at which it stopped.
 * `table` has rows of `columns` numbers: the slots that change with time, and then their values in each step.
 */
export function marchGrid(
  grid: F64Buffer,
  table: F64Buffer,
  columns: i32,
  first: i32,
  last: i32,
  start: i32,
): i32 {
  const end = readInteger(grid, SCHEDULE_END);
  for (let step = first; step < last; step++) {
    for (let k = 0; k < columns; k++) grid[readInteger(table, k)] = table[(step + 1) * columns + k];
    for (let at = step === first ? start : readInteger(grid, SCHEDULE); at < end; at += OPERATION_SIZE) {
      const kind = readInteger(grid, at);
      const link = readInteger(grid, at + 1);
      if (kind === MAP) {
        runBlocks(
          bufferIn(grid, at + 1),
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
      } else if (kind === FILL_GHOSTS)
        fillGhosts(grid, link, readInteger(grid, at + 2), bufferIn(grid, at + 3));
      else if (kind === CLOSE_ENDS) closeEnds(grid, link, readInteger(grid, at + 2), grid[at + 3]);
      else if (kind === JOIN) {
        if (!join(grid, at, bufferIn(grid, at + 4), bufferIn(grid, at + 5), bufferIn(grid, at + 6)))
          return step;
      } else if (kind === CHECK) {
        grid[SEEN] = 1;
        const seen = changetype<F64Buffer>(changetype<usize>(grid) + 8 * SEEN);
        widenRange(bufferIn(grid, at + 2), readInteger(grid, link + CELLS), seen);
        if (grid[SEEN] === 0) return step;
      } else update(grid, at, link);
    }
  }
  return last;
}
