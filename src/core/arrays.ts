import type { ValueKind } from './types';

/** The least and the greatest value in all the arrays. */
export function extent(...arrays: readonly Float64Array[]): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
  }
  return [low, high];
}

/** The `cells + 1` edges of equal cells, with both ends exact. */
export function uniformEdges(from: number, to: number, cells: number): Float64Array {
  const edges = new Float64Array(cells + 1);
  for (let i = 0; i < cells; i++) edges[i] = from + ((to - from) * i) / cells;
  edges[cells] = to;
  return edges;
}

export function centresOf(edges: Float64Array): Float64Array {
  return edges.subarray(1).map((edge, k) => (edges[k] + edge) / 2);
}

/** How many of the sorted values are at most `x`. */
export function countUpTo(values: ArrayLike<number>, x: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The number of the cell that holds x, or of the nearest. */
export function cellAt(edges: ArrayLike<number>, x: number): number {
  return Math.min(Math.max(countUpTo(edges, x) - 1, 0), edges.length - 2);
}

export function joined(...arrays: readonly ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(arrays.reduce((length, values) => length + values.length, 0));
  let offset = 0;
  for (const values of arrays) {
    result.set(values, offset);
    offset += values.length;
  }
  return result;
}

/** The straight lines through (xs, ys), at other places. They are level beyond the ends. */
export function interpolated(xs: Float64Array, ys: Float64Array, places: Float64Array): Float64Array {
  return places.map((x) => {
    const k = countUpTo(xs, x);
    if (k === 0 || k === xs.length) return ys[k && k - 1];
    return ys[k - 1] + ((x - xs[k - 1]) / (xs[k] - xs[k - 1])) * (ys[k] - ys[k - 1]);
  });
}

export const VALUE_KINDS: readonly ValueKind[] = ['averages', 'points', 'nodes'];

/** Equally spaced points from the left end. The right end is one of them, unless it is the left end again. */
export function uniformNodes(from: number, to: number, count: number, isPeriodic: boolean): Float64Array {
  return isPeriodic ? uniformEdges(from, to, count).subarray(0, count) : uniformEdges(from, to, count - 1);
}
