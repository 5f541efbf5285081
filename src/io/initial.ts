// A problem's initial data from a file.
import { centresOf, uniformEdges } from '../core/arrays';
import { checkInterval } from '../core/checks';
import { brief, grouped } from '../core/text';
import type { Interval, ValueKind } from '../core/types';
import type { InitialInput } from '../problem/types';
import { bareInitial, checkBare } from './bare';
import { type Profile, readProfile, type Use } from './profiles';
import { isIndex } from './tables/choose';
import type { Content } from './tables/open';
import type { TableOptions } from './tables/options';
import type { Reading } from './tables/reading';
import { STATE } from './tables/roles';
import { fileError } from './text';

/** Centres printed with three digits are this near to equal steps, as a share of one. */
const EVEN = 0.01;

function startOf(name: string, times: Float64Array): number {
  if (times.every((time) => time === times[0])) return 0;
  if (times.includes(0)) return times.indexOf(0);
  throw fileError(
    name,
    `it holds several times from ${brief(times[0])} on, and none is 0. Keep only the one to start from.`,
  );
}

/** `values` is the user's word for how the values lie, if there is one. */
export function initialReading(
  content: Content,
  options: TableOptions,
  values?: ValueKind,
): Reading<Profile> {
  const use: Use = {
    value: STATE,
    pickTime: startOf,
    isTimed: false,
    prefersCells: values === 'averages',
    // With no word on how a bare array lies, the numbers of the rows serve as places.
    sift: (_, columns) => (values ? columns.filter((column) => !isIndex(column)) : columns),
    checkedPlaces: (_, x) => x,
  };
  return readProfile(content, use, options);
}

/** The equal cells that have these centres. Their ends are the domain's if only rounding parts them. */
function cellsAround(name: string, x: Float64Array, domain: unknown): Float64Array {
  const width = (x[x.length - 1] - x[0]) / (x.length - 1);
  if (!x.every((centre, k) => Math.abs(centre - x[0] - k * width) <= EVEN * width))
    throw fileError(
      name,
      'its cells are unequal, so their centres do not fix them. Give the columns left, right and u.',
    );
  const ends = [x[0] - width / 2, x[x.length - 1] + width / 2];
  const given = domain === undefined ? ends : checkInterval('domain', domain);
  const span = ends.map((end, side) => (Math.abs(end - given[side]) <= EVEN * width ? given[side] : end));
  return uniformEdges(...(span as unknown as Interval), x.length);
}

/** A profile as the field `initial`. */
export function initialFrom(
  name: string,
  { x, edges, u }: Profile,
  values: ValueKind | undefined,
  domain: unknown,
): InitialInput {
  if (edges && values === 'nodes')
    throw fileError(name, 'it gives cells, so its values lie at no nodes. Leave out --values.');
  if (edges) return values === 'points' ? { x: centresOf(edges), u } : { edges, values: u };
  if (x) return values === 'averages' ? { edges: cellsAround(name, x, domain), values: u } : { x, u };
  return bareInitial(u, checkBare(name, `${grouped(u.length)} values`, values, domain), domain);
}

/** A profile as samples, in which a cell's two ends each have its value. */
export function samplesFrom(name: string, { x, edges, u }: Profile): { x: Float64Array; u: Float64Array } {
  if (x) return { x, u };
  if (edges === undefined)
    throw fileError(name, 'it needs a column of numbers for each of x and u, but has only one.');
  const ends = { length: 2 * u.length };
  return {
    x: Float64Array.from(ends, (_, k) => edges[(k + 1) >> 1]),
    u: Float64Array.from(ends, (_, k) => u[k >> 1]),
  };
}
