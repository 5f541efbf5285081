// The plain twin of assembly/simd/march.ts.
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
} from '../../assembly/scalar/grid';
import { runBlocks } from './plain-blocks';

function updateConvex(u: Float64Array, cells: number, sonic: number, ratio: number): void {
  let behind = Math.max(u[0] - sonic, sonic - u[1], 0) ** 2;
  let state = u[1];
  for (let i = 1; i <= cells; i++) {
    const next = u[i + 1];
    const fromLeft = state - sonic;
    const fromRight = sonic - next;
    const reach = fromRight > fromLeft ? fromRight : fromLeft;
    const ahead = reach < 0 ? 0 : reach * reach;
    u[i] = state - ratio * (ahead - behind);
    behind = ahead;
    state = next;
  }
}

function updateConcave(u: Float64Array, cells: number, sonic: number, ratio: number): void {
  let behind = Math.min(u[0] - sonic, sonic - u[1], 0) ** 2;
  let state = u[1];
  for (let i = 1; i <= cells; i++) {
    const next = u[i + 1];
    const fromLeft = state - sonic;
    const fromRight = sonic - next;
    const reach = fromRight < fromLeft ? fromRight : fromLeft;
    const ahead = reach > 0 ? 0 : reach * reach;
    u[i] = state - ratio * (ahead - behind);
    behind = ahead;
    state = next;
  }
}

function bind(grid: Float64Array, flux: Float64Array, at: number): () => void {
  const [kind, first, second, third] = grid.subarray(at);
  if (kind === FILL_GHOSTS) return () => fillGhosts(grid, flux, first | 0);
  if (kind === CLOSE_ENDS) return () => closeEnds(grid, first | 0, second);
  if (kind === MAP) {
    const program = grid.subarray(first);
    const [a, b, c, d, w, x, y, z] = Array.from(grid.subarray(at + 3, at + OPERATION_SIZE), (field) =>
      grid.subarray(field),
    );
    return () => runBlocks(program, program, second | 0, a, b, c, d, w, x, y, z);
  }
  const u = grid.subarray(first - 1);
  return () => (third > 0 ? updateConvex : updateConcave)(u, grid[CELLS] | 0, second, third);
}

export function marchGrid(
  grid: Float64Array,
  flux: Float64Array,
  outside: Float64Array,
  steps: number,
): void {
  const operations: (() => void)[] = [];
  for (let at = grid[SCHEDULE]; at < grid[SCHEDULE_END]; at += OPERATION_SIZE)
    operations.push(bind(grid, flux, at));
  for (let step = 0; step < steps; step++) {
    grid[OUTSIDE] = outside[2 * step];
    grid[OUTSIDE + 1] = outside[2 * step + 1];
    for (const operation of operations) operation();
  }
}
