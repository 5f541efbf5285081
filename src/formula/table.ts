// Piecewise Chebyshev series, in the layout that evaluateTable reads.

export function makeTable(edges: ArrayLike<number>, pieces: readonly (readonly number[])[]): Float64Array {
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

export function differentiateTable(table: Float64Array): Float64Array {
  const [count, terms] = table;
  const edges = table.subarray(2, 3 + count);
  const pieces = Array.from({ length: count }, (_, piece) => {
    const coefficients = table.subarray(3 + count + piece * terms);
    const scale = 2 / (edges[piece + 1] - edges[piece]);
    const slopes = new Array<number>(terms + 1).fill(0);
    for (let k = terms - 1; k > 0; k--) slopes[k - 1] = slopes[k + 1] + 2 * k * scale * coefficients[k];
    slopes[0] /= 2;
    return slopes.slice(0, Math.max(1, terms - 1));
  });
  return makeTable(edges, pieces);
}
