// Plain numerics for the generator and its oracles. A node is { x, u }, and a repeated x is a jump.

export const EPS = Number.EPSILON;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const reachOf = ([a, b]) => Math.max(Math.abs(a), Math.abs(b));

export const evenly = ([a, b], cells) =>
  Array.from({ length: cells + 1 }, (_, k) => (k === cells ? b : a + ((b - a) * k) / cells));

/** In order, and each once. */
export function ascending(values) {
  const distinct = [];
  for (const value of Float64Array.from(values).sort()) if (value !== distinct.at(-1)) distinct.push(value);
  return distinct;
}

/** Gauss's five points on [0, 1]. */
export const RULE = [-2, -1, 0, 1, 2].map((k) => {
  if (k === 0) return { place: 0.5, weight: 64 / 225 };
  const side = 2 * Math.abs(k) - 3;
  const offset = Math.sqrt(5 + 2 * side * Math.sqrt(10 / 7)) / 6;
  return { place: 0.5 + Math.sign(k) * offset, weight: (322 - 13 * side * Math.sqrt(70)) / 1800 };
});

export function gauss(g, from, to) {
  let sum = 0;
  for (let k = 0; k < RULE.length; k++) sum += RULE[k].weight * g(from + RULE[k].place * (to - from));
  return sum * (to - from);
}

export function extentOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

export function variationOf(nodes) {
  return nodes.reduce((sum, { u }, k) => sum + Math.abs(u - (nodes[k - 1]?.u ?? u)), 0);
}

/** The cell of `edges` that holds x, or the nearest. */
export function cellAt(edges, x) {
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function interpolant(xs, values) {
  return (x) => {
    const k = cellAt(xs, x);
    if (x >= xs[k + 1]) return values[k + 1];
    return values[k] + ((x - xs[k]) / (xs[k + 1] - xs[k])) * (values[k + 1] - values[k]);
  };
}

/** The inverse of a monotone function, held to [low, high]. */
export function inverseOf(g, [low, high]) {
  const [first, last] = [g(low), g(high)];
  const sign = Math.sign(last - first);
  return (value) => {
    if (sign * value <= sign * first) return low;
    if (sign * value >= sign * last) return high;
    let from = low;
    let to = high;
    for (let middle = (from + to) / 2; middle > from && middle < to; middle = (from + to) / 2) {
      if (sign * g(middle) < sign * value) from = middle;
      else to = middle;
    }
    return to;
  };
}

/** Round-off may move a formula's jump by an ulp or two, so it is bracketed by this much on each side. */
export const hairOf = (span) => 4 * EPS * reachOf(span);

/** Marks for a feature: a bracket for its centre and each edge, and widening cells for its tails. */
export function marksAround(center, width, span) {
  const hair = hairOf(span);
  const offsets = [0.25, 0.5, 0.75, 1.5, 2, 3, 4, 6, 10, 20].map((k) => k * width);
  for (let far = 40 * width; far < span[1] - span[0]; far *= 3) offsets.push(far);
  return [center, ...[hair, width - hair, width + hair, ...offsets].flatMap((d) => [center - d, center + d])];
}

function summit(g, sign, from, to) {
  let low = from;
  let high = to;
  // Each round keeps two thirds, so 70 leave 1e-12 of the cell.
  for (let round = 0; round < 70; round++) {
    const third = (high - low) / 3;
    if (sign * g(low + third) < sign * g(high - third)) low += third;
    else high -= third;
  }
  // Far from 0 the last rounds compare one double with itself, and may end a few ulps off.
  const near = [0, -4, -3, -2, -1, 1, 2, 3, 4].map((k) =>
    clamp(((low + high) / 2) * (1 + (k * EPS) / 2), from, to),
  );
  return near.reduce((best, x) => (sign * g(x) > sign * g(best) ? x : best));
}

/** Nodes between which g is monotone, given marks between which it turns at most once. */
export function monotoneNodes(g, span, marks) {
  const places = ascending([...evenly(span, 64), ...marks.filter((x) => x > span[0] && x < span[1])]);
  const nodes = [{ x: span[0], u: g(span[0]) }];
  for (const x of places.slice(1)) {
    const [last, u] = [nodes.at(-1), g(x)];
    // A turn nearer to a mark than this overshoots by only 1e-10 of the cell's bend.
    const probe = Math.min(Math.max(1e-5 * (x - last.x), hairOf(span)), (x - last.x) / 4);
    const [leaving, arriving] = [Math.sign(g(last.x + probe) - last.u), Math.sign(u - g(x - probe))];
    if (leaving * arriving < 0) {
      const turn = summit(g, leaving, last.x, x);
      nodes.push({ x: turn, u: g(turn) });
    }
    nodes.push({ x, u });
  }
  return nodes;
}

/**
 * A profile's nodes with the integral of `density(x, u)` up to each, as `sum`. They are split until one Gauss
 * rule gives any part of a cell to round-off. `between` gives a node inside a cell.
 */
export function accumulate({ nodes: given, at }, density) {
  const span = [given[0].x, given.at(-1).x];
  const integrand = (x) => density(x, at(x));
  const straight = 3 * hairOf(span);
  const size = reachOf(extentOf(given.map(({ x, u }) => density(x, u))));
  const noise = EPS * reachOf(span) * size;
  const between = (p, q, share) => {
    const x = p.x + share * (q.x - p.x);
    if (q.x - p.x <= straight)
      return { x, u: p.u + share * (q.u - p.u), sum: p.sum + share * (q.sum - p.sum) };
    return { x, u: at(x), sum: p.sum + gauss(integrand, p.x, x) };
  };
  const nodes = [{ ...given[0], sum: 0 }];
  let lost = 0;
  const append = (x, u, part) => {
    // Kahan's sum, since a table may have 10,000 rows.
    const before = nodes.at(-1).sum;
    const sum = before + (part - lost);
    lost = sum - before - (part - lost);
    nodes.push({ x, u, sum });
  };
  const cover = (from, to, u, whole) => {
    const middle = (from + to) / 2;
    const halves = [gauss(integrand, from, middle), gauss(integrand, middle, to)];
    if (to - from <= straight || !(Math.abs(halves[0] + halves[1] - whole) > noise))
      return append(to, u, halves[0] + halves[1]);
    cover(from, middle, at(middle), halves[0]);
    cover(middle, to, u, halves[1]);
  };
  for (let k = 1; k < given.length; k++)
    cover(given[k - 1].x, given[k].x, given[k].u, gauss(integrand, given[k - 1].x, given[k].x));
  return { nodes, between, total: nodes.at(-1).sum };
}
