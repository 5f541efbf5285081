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
