// The cell, the point and the weight that each of a run's values belongs to.
import { centresOf, countUpTo, uniformEdges, uniformNodes } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import { edgesFrom, midwayEdges, precisionOf, smoothestFirstEdge, uniformSpan } from './centres';
import { type GivenRun, PRINTED, refuse, type Setting, shown, sumOf } from './given-run';

export interface Cells {
  readonly name: string;
  readonly u: Float64Array;
  readonly x: Float64Array;
  /** Around points, these lie halfway between them. */
  readonly edges: Float64Array;
  readonly weights: Float64Array;
  /** What an order is measured against: the mean spacing. */
  readonly width: number;
  /** Whether the values are means over the cells, and not values at the points. */
  readonly isAveraged: boolean;
  /** Whether the weights are the run's own. */
  readonly isWeighted: boolean;
  /** Whether the points include both ends of each element. */
  readonly hasRepeats: boolean;
}

interface Mesh {
  readonly x: Float64Array;
  readonly edges: Float64Array;
  /** Only if the points are equally spaced. */
  readonly spacing?: number;
}

/** The window's or the domain's end, for a place that differs from it only by rounding. */
function snapped(place: number, slack: number, { window, domain }: Setting): number {
  return [...(window ?? []), ...domain].find((end) => Math.abs(end - place) <= slack) ?? place;
}

function stretchedEdges(name: string, x: Float64Array, resolution: number, setting: Setting): Float64Array {
  for (const [from, to] of [setting.window ?? setting.domain, setting.domain]) {
    const edges = edgesFrom(from, x);
    const slack = Math.min(x.length * resolution, 0.01 * (to - x[x.length - 1]));
    if (edges && Math.abs(edges[x.length] - to) <= slack) return edges.fill(to, x.length);
  }
  const edges = edgesFrom(smoothestFirstEdge(x), x);
  const remedy = 'Give the edges (--edges-file), or the two ends of the mesh (--window)';
  if (edges === undefined)
    throw refuse(
      name,
      `its cells are unequal, and their centres do not fix their edges. ${remedy}, or use --values points.`,
    );
  setting.warnings.push({
    code: 'edges-inferred',
    message: `${name}: its cells are unequal, so the smoothest edges that have its centres are used. ${remedy} to be sure.`,
  });
  return edges;
}

function meshOfCentres(name: string, x: Float64Array, setting: Setting): Mesh {
  const { resolution, isFull } = precisionOf(x);
  const span = uniformSpan(x, resolution);
  if (span === undefined)
    return {
      x,
      edges: setting.values === 'averages' ? stretchedEdges(name, x, resolution, setting) : midwayEdges(x),
    };
  const width = (span[1] - span[0]) / x.length;
  const slack = Math.min(resolution, 0.24 * width);
  // The first point may be the domain's end itself, and not a centre.
  const [from, to] = span.map((end, side) => {
    const inward = ((1 - 2 * side) * width) / 2;
    const node = snapped(end + inward, slack, setting);
    return node === end + inward
      ? { end: snapped(end, slack, setting), cells: 0.5 }
      : { end: node, cells: 0 };
  });
  const spacing = (to.end - from.end) / (x.length - 1 + from.cells + to.cells);
  const edges = uniformEdges(
    from.end - (0.5 - from.cells) * spacing,
    to.end + (0.5 - to.cells) * spacing,
    x.length,
  );
  return { x: isFull ? x : centresOf(edges), edges, spacing };
}

/** The nodes of a quadrature rule are used as they are, however nearly equal their spacing. */
function meshOfRule({ name, hasRepeats }: GivenRun, x: Float64Array, setting: Setting): Mesh {
  const edges = midwayEdges(x);
  if (!hasRepeats) return { x, edges };
  if (setting.values === 'averages')
    throw refuse(
      name,
      `x is ${x.find((place, k) => place === x[k - 1])} twice, which no cells' centres can be. If it holds values at the ends of elements, use --values points. Otherwise print x with more digits.`,
    );
  return { x, edges: edges.fill(x[0], 0, 1).fill(x[x.length - 1], x.length) };
}

function meshOfNodes(count: number, { window, domain, extent }: Setting): Mesh {
  const [from, to] = window ?? domain;
  const isPeriodic = extent === 'periodic';
  const x = uniformNodes(from, to, count, isPeriodic);
  return { x, edges: midwayEdges(x), spacing: (to - from) / (isPeriodic ? count : count - 1) };
}

function meshOf(run: GivenRun, setting: Setting): Mesh {
  const { name, x, weights, hasRepeats } = run;
  const count = run.u.length;
  if (x && (hasRepeats || (weights && !run.edges && setting.values !== 'averages')))
    return meshOfRule(run, x, setting);
  if (x && !run.edges) return meshOfCentres(name, x, setting);
  if (!x && setting.values === 'nodes') {
    if (!run.edges) return meshOfNodes(count, setting);
    throw refuse(
      name,
      "it gives its cells' edges, so it has no value at each node. Use --values averages or --values points.",
    );
  }
  const edges = run.edges?.slice() ?? uniformEdges(...(setting.window ?? setting.domain), count);
  const slack = Math.min(
    PRINTED * (edges[count] - edges[0]),
    0.1 * (edges[1] - edges[0]),
    0.1 * (edges[count] - edges[count - 1]),
  );
  for (const end of [0, count]) edges[end] = snapped(edges[end], slack, setting);
  return { x: x ?? centresOf(edges), edges };
}

/** A rule whose weights reach under this share of a gap beyond its outer points ends on them. Gauss's of n points reaches about 3/n. */
const CLOSED = 0.02;

/** The length for each distinct point, or for each gap if the points include both ends. Either halves when the elements do. */
function meanWidth(x: Float64Array, weights: Float64Array): number {
  const gaps = x.reduce((count, place, k) => count + Number(place > x[k - 1]), 0);
  const [span, length] = [x[x.length - 1] - x[0], sumOf(weights)];
  return length - span > (CLOSED * span) / gaps ? length / (gaps + 1) : span / gaps;
}

/** The values whose points lie in the window. A point's weight, unless it is given, stops at the end of the window or of a period. */
export function cellsOf(run: GivenRun, setting: Setting): Cells {
  const { window, domain, extent, values } = setting;
  const { name, hasRepeats } = run;
  const { x, edges: all, spacing } = meshOf(run, setting);
  const [from, to] = window ?? [-Infinity, Infinity];
  const slack = (1e-9 * (x[x.length - 1] - x[0])) / x.length;
  let [first, end] = [countUpTo(x, from - slack), countUpTo(x, to + slack)];
  // Of a repeated point on the window's end, one copy belongs to the element outside.
  if (x[first] === x[first + 1] && x[first] <= from + slack) first++;
  if (x[end - 1] === x[end - 2] && x[end - 1] >= to - slack) end--;
  if (!(end - first >= 2 && x[end - 1] > x[first]))
    throw refuse(
      name,
      `its mesh covers ${shown([all[0], all[x.length]])}, with under two cells in the window.`,
    );
  const edges = all.slice(first, end + 1);
  const last = end - first;
  const isWithin = x[first] >= domain[0] - slack && x[end - 1] <= domain[1] + slack;
  const isClosed = Math.abs(x[end - 1] - x[first] - (domain[1] - domain[0])) <= slack;
  // The cell of a period's first node wraps round, to stand for the node that is left out.
  const wraps =
    extent === 'periodic' &&
    Math.abs(edges[last] - edges[0] - (domain[1] - domain[0])) <= slack &&
    to - from >= domain[1] - domain[0] - slack;
  if (values !== 'averages' && !wraps) {
    const [low, high] =
      isWithin && (extent === 'bounded' || isClosed || (values === 'nodes' && !window)) ? domain : [from, to];
    edges[0] = Math.max(edges[0], low, from);
    edges[last] = Math.min(edges[last], high, to);
  }
  if (extent === 'bounded' && (edges[0] < domain[0] - slack || edges[last] > domain[1] + slack)) {
    const remedy = isWithin
      ? 'If its values stand at points, use --values points.'
      : 'Correct the domain, or leave ghost cells out with --window.';
    throw new ShockfrontError(
      'out-of-range',
      `${name}: its mesh covers ${shown([edges[0], edges[last]])}, and leaves the bounded domain ${shown(domain)}. ${remedy}`,
    );
  }
  const inside =
    extent === 'bounded' ? (place: number) => Math.min(Math.max(place, domain[0]), domain[1]) : Number;
  const points = x.slice(first, end).map(inside);
  const weights = run.weights?.subarray(first, end) ?? edges.subarray(1).map((edge, k) => edge - edges[k]);
  if (sumOf(weights) === 0) throw refuse(name, 'its weights are all 0 in the range compared.');
  return {
    name,
    u: run.u.subarray(first, end),
    x: points,
    edges: edges.map(inside),
    weights,
    width: spacing ?? meanWidth(points, weights),
    isAveraged: values === 'averages',
    isWeighted: run.weights !== undefined,
    hasRepeats,
  };
}
