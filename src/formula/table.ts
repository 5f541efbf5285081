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

export function seriesTable(pieces: readonly Pick<Series, 'range' | 'coefficients'>[]): Float64Array {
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
  const edges = edgesOf(table);
  const pieces = Array.from({ length: table[0] }, (_, piece) =>
    differentiateSeries(seriesOf(table, piece), edges[piece + 1] - edges[piece]),
  );
  return makeTable(edges, pieces);
}

/** One piece's Chebyshev coefficients. */
export function seriesOf(table: Float64Array, piece: number): Float64Array {
  const first = 3 + table[0] + piece * table[1];
  return table.subarray(first, first + table[1]);
}
