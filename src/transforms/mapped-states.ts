// Data seen through a change of state, which may differ from link to link.
import { countUpTo, extent } from '../core/arrays';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { DensityData } from '../problem/data';
import { asFunction } from '../problem/samplers';
import { areSteps, Profile } from '../solution/profile';

/** An increasing function of the state. */
export interface StateChange {
  at(state: number): number;
  /** The same for the limits at a breakpoint, where it is worth more work. */
  atLimit?(state: number): number;
  /** The same as `at`, for many states in their column. It gives false if it has no quicker way. */
  atAll?(states: Column, count: number, workspace: Workspace): boolean;
  /** Throws if the state is outside its range. */
  check?(state: number): void;
  /** Where it bends, if it is straight between those states. */
  readonly corners?: readonly number[];
}

/** The link that holds just left of x, or just right of it. */
function linkAt(places: readonly number[], x: number, isRight: boolean = false): number {
  const count = countUpTo(places, x);
  return !isRight && places[count - 1] === x ? count - 1 : count;
}

/** `places` lie between the `changes`. Steps stay steps, and straight lines stay so wherever they can. */
export function withStates(
  data: DensityData,
  changes: readonly StateChange[],
  places: readonly number[],
): DensityData {
  const { domain } = data;
  const near = 1e-12 * (domain[1] - domain[0]);
  const changed = (u: number, x: number, isRight?: boolean): number => {
    const change = changes[linkAt(places, x, isRight)];
    // A sample on an interface may belong to its other side.
    if (isRight !== undefined || countUpTo(places, x - near) === countUpTo(places, x + near))
      change.check?.(u);
    return !Number.isFinite(u) ? u : ((isRight !== undefined && change.atLimit) || change.at)(u);
  };
  const changedBreaks = (breaks: readonly Break[], valueAt: (x: number) => number): Break[] => {
    const known = new Set(places.length > 0 ? breaks.map(({ x }) => x) : []);
    return [
      ...breaks,
      ...places.filter((x) => !known.has(x)).map((x) => ({ x, left: valueAt(x), right: valueAt(x) })),
    ]
      .sort((p, q) => p.x - q.x)
      .map(({ x, left, right }) => ({ x, left: changed(left, x, false), right: changed(right, x, true) }));
  };

  if (
    data.kind === 'profile' &&
    (areSteps(data.profile) || (data.profile.isLines && changes.every(({ corners }) => corners)))
  ) {
    const { profile } = data;
    const { x, left, right, breaks } = profile;
    for (let k = 1; k < x.length; k++) {
      const [from, to] = [right[k - 1], left[k]];
      for (let link = linkAt(places, x[k - 1], true); from !== to && link <= linkAt(places, x[k]); link++) {
        const corners = changes[link].corners as number[];
        for (const u of corners.slice(
          countUpTo(corners, Math.min(from, to)),
          countUpTo(corners, Math.max(from, to)),
        )) {
          const place = x[k - 1] + ((u - from) / (to - from)) * (x[k] - x[k - 1]);
          if (place > x[k - 1] && place < x[k] && linkAt(places, place) === link && place !== places[link])
            breaks.push({ x: place, left: u, right: u });
        }
      }
    }
    const all = changedBreaks(breaks, (place) => profile.leftLimit(place));
    const [xs, lefts, rights] = (['x', 'left', 'right'] as const).map((key) =>
      Float64Array.from(all, (each) => each[key]),
    );
    return { kind: 'profile', domain, profile: new Profile(xs, lefts, rights) };
  }

  const given = asFunction(data);
  const image = (range: Interval): Interval =>
    extent(Float64Array.from(changes.flatMap(({ at }) => range.map(at))));
  return {
    kind: 'function',
    domain,
    origin: given.origin,
    valueAt: (x) => changed(given.valueAt(x), x),
    sample: (points, count, out, workspace) => {
      const xs = points.view().slice(0, count);
      given.sample(points, count, out, workspace);
      if (changes.length === 1 && changes[0].atAll?.(out, count, workspace)) return;
      // A copy, because a storage that is a JS function may move WASM's memory.
      const values = out.view().slice(0, count);
      // A signal is often level for long.
      for (let i = 0, last = Number.NaN; i < count; i++) {
        const u = values[i];
        values[i] = u === last && places.length === 0 ? values[i - 1] : changed(u, xs[i]);
        last = u;
      }
      out.view().set(values);
    },
    // The panels still show where the features are, but nothing is proved of the new values.
    structure: (cells, workspace) => {
      const { breaks, panels, knots, range } = given.structure(cells, workspace);
      const taken = range && image(range.taken);
      const stretch = (taken && (taken[1] - taken[0]) / (range.taken[1] - range.taken[0])) || 1;
      return {
        breaks: changedBreaks(breaks, given.valueAt),
        panels: panels.flatMap((panel) => {
          const edges = [panel.from, ...places.filter((x) => x > panel.from && x < panel.to), panel.to];
          return edges.slice(1).map((to, k) => ({
            ...panel,
            from: edges[k],
            to,
            disc: stretch * panel.disc,
            spread: stretch * panel.spread,
          }));
        }),
        knots,
        range: taken && { ...range, taken, bounds: image(range.bounds) },
      };
    },
  };
}
