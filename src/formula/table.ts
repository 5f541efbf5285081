// Piecewise Chebyshev series, in the layout that evaluateTable reads.
import { differentiateSeries, type Series } from '../core/chebyshev';

function makeTable(edges: ArrayLike<number>, pieces: readonly (readonly number[])[]): Float64Array {
  const terms = pieces.reduce((most, coefficients) => Math.max(most, coefficients.length), 1);
  const first = 2 + edges.length;
  const table = new Float64Array(first + pieces.length * terms);
  table.set([pieces.length, terms]);
  table.set(edges, 2);
  pieces.forEach((coefficients, piece) => {
    table.set(coefficients, first + piece * terms);
  });
  return table;
}

export function seriesTable(pieces: readonly Series[]): Float64Array {
  return makeTable(
    [pieces[0].range[0], ...pieces.map(({ range }) => range[1])],
    pieces.map(({ coefficients }) => coefficients),
  );
}

/** Straight lines through the points. */
export function linearTable(xs: Float64Array, ys: Float64Array): Float64Array {
  return makeTable(
    xs,
    Array.from(ys.subarray(1), (y, i) => [(y + ys[i]) / 2, (y - ys[i]) / 2]),
  );
}

export function isTable(table: Float64Array): boolean {
  const [pieces, terms] = table;
  return (
    [pieces, terms].every((count) => Number.isInteger(count) && count > 0) &&
    table.length === 3 + pieces * (terms + 1)
  );
}

export function edgesOf(table: Float64Array): Float64Array {
  return table.subarray(2, 3 + table[0]);
}

export function differentiateTable(table: Float64Array): Float64Array {
  const [count, terms] = table;
  const edges = edgesOf(table);
  const pieces = Array.from({ length: count }, (_, piece) => {
    const first = 3 + count + piece * terms;
    return differentiateSeries(table.subarray(first, first + terms), edges[piece + 1] - edges[piece]);
  });
  return makeTable(edges, pieces);
}
