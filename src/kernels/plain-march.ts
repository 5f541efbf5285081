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

/** Godunov's flux less the sonic one, over f''/2 > 0, from how far each side's state lies above sonic. */
function squaredReach(left: number, right: number): number {
  if (right >= 0) return left < 0 ? 0 : left * left;
  return left > -right ? left * left : right * right;
}

/** In place, four cells at a time. It may run into the ghosts. A concave flux is the mirror image, and is swept from the right. */
function updateQuadratic(u: Float64Array, field: number, cells: number, sonic: number, ratio: number): void {
  const stride = ratio > 0 ? 1 : -1;
  const factor = Math.abs(ratio);
  let i = ratio > 0 ? field : field + cells - 1;
  let state = u[i];
  let offset = state - sonic;
  let behind = squaredReach(u[i - stride] - sonic, offset);
  for (let turns = (cells + 3) >> 2; turns > 0; turns--) {
    const j = (i + stride) | 0;
    const k = (j + stride) | 0;
    const l = (k + stride) | 0;
    const b = u[j];
    const c = u[k];
    const d = u[l];
    const first = squaredReach(offset, b - sonic);
    const second = squaredReach(b - sonic, c - sonic);
    const third = squaredReach(c - sonic, d - sonic);
    u[i] = state - factor * (first - behind);
    u[j] = b - factor * (second - first);
    u[k] = c - factor * (third - second);
    i = (l + stride) | 0;
    state = u[i];
    offset = state - sonic;
    behind = squaredReach(d - sonic, offset);
    u[l] = d - factor * (behind - third);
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
    if (bend) updateQuadratic(grid, field, cells, sonic, ratio * bend);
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
