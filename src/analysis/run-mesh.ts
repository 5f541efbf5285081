// A user's run, checked, with the cell and the point that each of its values belongs to.
import { centresOf, countUpTo, uniformEdges } from '../core/arrays';
import { checkFields, checkFinite, checkIncreasing, checkNumbers, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Extent, Interval, Warning } from '../core/types';
import { edgesFrom, midwayEdges, resolutionOf, smoothestFirstEdge, uniformSpan } from './centres';

export type ValueKind = 'averages' | 'points';

export interface Cells {
  readonly name: string;
  readonly u: Float64Array;
  readonly x: Float64Array;
  readonly edges: Float64Array;
}

export interface Setting {
  readonly time: number;
  readonly values: ValueKind;
  readonly domain: Interval;
  readonly extent: Extent;
  readonly window: Interval | undefined;
  readonly warnings: Warning[];
}

/** Files keep about this many digits of a time or of a cell's width. */
const PRINTED = 1e-6;

function refuse(name: string, problem: string): ShockfrontError {
  return new ShockfrontError('invalid-input', `${name}: ${problem}`);
}

const shown = ([from, to]: Interval): string => `[${brief(from)}, ${brief(to)}]`;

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

function meshOfCentres(name: string, x: Float64Array, setting: Setting): Pick<Cells, 'x' | 'edges'> {
  const resolution = resolutionOf(x);
  const span = uniformSpan(x, resolution);
  if (span === undefined)
    return {
      x,
      edges: setting.values === 'points' ? midwayEdges(x) : stretchedEdges(name, x, resolution, setting),
    };
  const width = (span[1] - span[0]) / x.length;
  const slack = Math.min(resolution, 0.24 * width);
  // The first point may be the domain's end itself, and not a centre.
  const [from, to] = span.map((end, side) => {
    const inward = ((1 - 2 * side) * width) / 2;
    const node = snapped(end + inward, slack, setting);
    return node === end + inward ? snapped(end, slack, setting) : node - inward;
  });
  const edges = uniformEdges(from, to, x.length);
  return { x: centresOf(edges), edges };
}

function meshOf(
  name: string,
  run: Readonly<Record<string, unknown>>,
  count: number,
  setting: Setting,
): Pick<Cells, 'x' | 'edges'> {
  const [x, given] = (['x', 'edges'] as const).map((key, extra) => {
    if (run[key] === undefined) return undefined;
    const places = checkIncreasing(`${name}: ${key}`, checkNumbers(`${name}: ${key}`, run[key]), 'refused');
    if (places.length === count + extra) return places;
    throw invalid(`${name}: the length of ${key}`, `${count + extra}, for ${count} values`, places.length);
  });
  if (x && !given) return meshOfCentres(name, x, setting);
  const edges = given?.slice() ?? uniformEdges(...(setting.window ?? setting.domain), count);
  const slack = Math.min(
    PRINTED * (edges[count] - edges[0]),
    0.1 * (edges[1] - edges[0]),
    0.1 * (edges[count] - edges[count - 1]),
  );
  for (const end of [0, count]) edges[end] = snapped(edges[end], slack, setting);
  return { x: x ?? centresOf(edges), edges };
}

/** The values whose points lie in the window. A point's weight stops at the end of the window or of a period. */
function inWindow(cells: Cells, { window, domain, extent, values }: Setting): Cells {
  const { name, x } = cells;
  const [from, to] = window ?? [-Infinity, Infinity];
  const slack = 1e-9 * (x[1] - x[0]);
  const [first, end] = [countUpTo(x, from - slack), countUpTo(x, to + slack)];
  if (end - first < 2)
    throw refuse(
      name,
      `its mesh covers ${shown([cells.edges[0], cells.edges[x.length]])}, with under two cells in the window.`,
    );
  const edges = cells.edges.slice(first, end + 1);
  const last = end - first;
  const isWithin = x[first] >= domain[0] - slack && x[end - 1] <= domain[1] + slack;
  const isClosed = Math.abs(x[end - 1] - x[first] - (domain[1] - domain[0])) <= slack;
  if (values === 'points') {
    const [low, high] = isWithin && (extent === 'bounded' || isClosed) ? domain : [from, to];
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
  return {
    name,
    u: cells.u.subarray(first, end),
    x: x.slice(first, end).map(inside),
    edges: edges.map(inside),
  };
}

export function cellsOf(given: unknown, index: number, setting: Setting): Cells {
  const run = checkFields(`runs[${index}]`, given, ['name', 'u', 'x', 'edges', 'time']);
  const name = String(run.name ?? `runs[${index}]`);
  const u = checkNumbers(`${name}: u`, run.u);
  if (u.length < 2) throw invalid(`${name}: u`, 'at least two numbers', run.u);
  const time = checkFinite(`${name}: time`, run.time ?? setting.time);
  if (Math.abs(time - setting.time) > PRINTED * setting.time)
    throw refuse(
      name,
      `it is for t = ${time}, but the time asked is ${setting.time}. Correct the time, or choose another frame.`,
    );
  return inWindow({ name, u, ...meshOf(name, run, u.length, setting) }, setting);
}

/** Errors over different ranges give no order, and a range that is cut short is how a truncated table shows. */
export function checkCoverage(runs: readonly Cells[], { window, domain, extent, warnings }: Setting): void {
  const spans = runs.map(({ edges }): Interval => [edges[0], edges[edges.length - 1]]);
  const slack =
    2 * Math.max(...runs.flatMap(({ edges: e }) => [e[1] - e[0], e[e.length - 1] - e[e.length - 2]]));
  const lengths = spans.map(([from, to]) => to - from);
  const widest = lengths.indexOf(Math.max(...lengths));
  const fallsShort = ([from, to]: Interval, [a, b]: Interval): boolean =>
    extent === 'periodic' ? to - from < b - a - slack : from > a + slack || to < b - slack;
  const remedy = 'If it is not truncated, give the range to compare as --window.';
  const short = spans.findIndex((span) => fallsShort(span, spans[widest]));
  if (short >= 0)
    throw refuse(
      runs[short].name,
      `it covers ${shown(spans[short])}, but ${runs[widest].name} covers ${shown(spans[widest])}. ${remedy}`,
    );
  const { name, x } = runs[widest];
  if (
    lengths[widest] > 4 * (domain[1] - domain[0]) &&
    x.every((place, k) => Math.abs(place - x[0] - k) < 1e-6) &&
    x[0] > -0.5 &&
    x[0] < 1.5
  ) {
    warnings.push({
      code: 'mesh-is-index',
      message: `${name} has x from ${brief(x[0])} to ${brief(x[x.length - 1])}, far beyond the domain. If those only number its cells, choose its values alone with --columns.`,
    });
  }
  if (fallsShort(spans[widest], window ?? domain)) {
    warnings.push({
      code: 'mesh-short',
      message: `${runs[widest].name} covers only ${shown(spans[widest])} of ${shown(window ?? domain)}. ${remedy}`,
    });
  }
}
