// The plain twin of assembly/simd/march.ts.
import {
  CELLS,
  CHECK,
  CLOSE_ENDS,
  closeEnds,
  closeUpdate,
  FILL_GHOSTS,
  fillGhosts,
  IS_BOUND,
  JOIN,
  MAP,
  OPERATION_SIZE,
  POLYGON,
  SCHEDULE,
  SCHEDULE_END,
} from '../../assembly/scalar/grid';
import { join } from '../../assembly/scalar/grid-junctions';
import { lesser } from '../../assembly/scalar/numbers';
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

function updatePolygon(u: Float64Array, cells: number, polygon: Float64Array, ratio: number): void {
  const a = ratio * polygon[0];
  const b = ratio * polygon[1];
  const c = ratio * polygon[2];
  const d = ratio * polygon[3];
  const e = ratio * polygon[4];
  let behind = lesser(lesser(a * u[0] + b, c), d * u[1] + e);
  for (let i = 1; i <= cells; i++) {
    const ahead = lesser(lesser(a * u[i] + b, c), d * u[i + 1] + e);
    u[i] -= ahead - behind;
    behind = ahead;
  }
}

/** It gives false if the run must stop. */
type Operation = () => unknown;
/** Gives a function for each operation of a grid's schedule. */
export type Binder = (grid: Float64Array) => Operation[];

/** The numbers of each operation of the schedule. */
export function operationsOf(grid: Float64Array): number[][] {
  const operations: number[][] = [];
  for (let at = grid[SCHEDULE]; at < grid[SCHEDULE_END]; at += OPERATION_SIZE)
    operations.push(Array.from(grid.subarray(at, at + OPERATION_SIZE)));
  return operations;
}

function bind(grid: Float64Array, numbers: readonly number[], at: number): Operation {
  const [kind, link, field] = numbers.map((number) => number | 0);
  const [, program, , a, b, c, d, w, x, y, z] = numbers.map((offset) => grid.subarray(offset));
  const [ratio, sonic, bend] = numbers.slice(3);
  if (kind === MAP) return () => runBlocks(program, program, field, a, b, c, d, w, x, y, z);
  if (kind === FILL_GHOSTS) return () => fillGhosts(grid, link, field, a);
  if (kind === CLOSE_ENDS) return () => closeEnds(grid, link, field, ratio);
  if (kind === JOIN) return () => join(grid, at, b, c, d);
  const cells = grid[link + CELLS] | 0;
  const [u, polygon] = [field - 1, link + POLYGON].map((offset) => grid.subarray(offset));
  if (kind === CHECK) return () => !u.subarray(1, cells + 1).includes(0);
  return () => {
    if (bend) (bend > 0 ? updateConvex : updateConcave)(u, cells, sonic, ratio * bend);
    else updatePolygon(u, cells, polygon, ratio);
    closeUpdate(grid, link, field, ratio);
  };
}

export const bindEach: Binder = (grid) =>
  operationsOf(grid).map((numbers, k) => bind(grid, numbers, (grid[SCHEDULE] + OPERATION_SIZE * k) | 0));

type March = (
  grid: Float64Array,
  table: Float64Array,
  columns: number,
  first: number,
  last: number,
  start: number,
) => number;

export function marcher(binder: Binder): March {
  const bound = new WeakMap<Float64Array, Operation[]>();
  return (grid, table, columns, first, last, start) => {
    const operations = (grid[IS_BOUND] && bound.get(grid)) || binder(grid);
    bound.set(grid, operations);
    grid[IS_BOUND] = 1;
    let next = ((start - grid[SCHEDULE]) / OPERATION_SIZE) | 0;
    for (let step = first; step < last; step++, next = 0) {
      for (let k = 0; k < columns; k++) grid[table[k]] = table[(step + 1) * columns + k];
      while (next < operations.length) if (operations[next++]() === false) return step;
    }
    return last;
  };
}

export const marchGrid: March = marcher(bindEach);
