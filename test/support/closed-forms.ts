/** The root of an increasing function, by bisection. */
export function bisect(g, from, to) {
  let [low, high] = [from, to];
  for (let round = 0; round < 64; round++) {
    const middle = (low + high) / 2;
    if (g(middle) > 0) high = middle;
    else low = middle;
  }
  return low;
}

/** The L1 distance from a solution to a function, by the midpoint rule between its breakpoints and the `cuts`. */
export function errorOf(solution, exact, [a, b], cuts = []) {
  const edges = [...new Set([a, b, ...cuts, ...solution.mesh])]
    .filter((x) => x >= a && x <= b)
    .sort((p, q) => p - q);
  const parts = Math.max(3, Math.ceil(4000 / edges.length));
  let sum = 0;
  for (let k = 1; k < edges.length; k++)
    for (let i = 0; i < parts; i++) {
      const width = (edges[k] - edges[k - 1]) / parts;
      const x = edges[k - 1] + (i + 0.5) * width;
      sum += width * Math.abs(solution.valueAt(x) - exact(x));
    }
  return sum;
}
