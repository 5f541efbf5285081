// The source on the elements. Each element has its own values at its two ends, so that the source may jump between two.
import { clamp } from '../../../assembly/scalar/numbers';
import { sourceNotFinite } from '../../approximation/source-errors';
import { uniformEdges } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { compile, type Program } from '../../formula/compile';
import { clamp as clamped, input, substitute } from '../../formula/expression';
import type { Job } from '../../kernels/job';
import { callbackData } from '../../problem/samplers';
import type { Link } from '../../problem/setup';
import { PLACE, type Source, TIME } from '../../problem/source';
import type { Profile } from '../../solution/profile';
import type { Element } from './basis';
import type { Cover } from './cover';
import { elementsOf, errorOf } from './mesh';
import { fitted } from './start';
import type { Discretization } from './step';

/** A feature that moves has no knots, so such a source gets at least this many elements and steps. */
const LEAST_PARTS = 32;
/** The lines along which a JS function is searched for its knots. */
const PROBES = 12;

/** The jumps of a fitted function, and the ends of a few elements that resolve it roughly between them. */
function edgesOf(profile: Profile): number[] {
  const [low, high] = profile.range;
  const { x, left, right, span } = profile;
  const jumps = [span[0], ...x.filter((_, k) => Math.abs(left[k] - right[k]) > 1e-9 * (high - low)), span[1]];
  const excess = (element: Element): number =>
    errorOf(element) / (element.to - element.from) / (high - low || 1) / 1e-3;
  return jumps.concat(
    jumps.slice(1).flatMap((end, k) => {
      const valueAt = (at: number): number => (at < end ? profile.rightLimit(at) : profile.leftLimit(at));
      return elementsOf(8, valueAt, x, [jumps[k], end], (element) => excess(element) || 0).map(
        ({ to }) => to,
      );
    }),
  );
}

/** Whether the source would soon take u from this state to infinity: it is quick there, and far beyond it is quicker still. */
export function runsAway({ source, storage, flux }: Link, u: number, x: number, time: number): boolean {
  const far = 1e9 * u;
  const growthAt = (state: number): number =>
    (source?.valueAt(state, x, time) ?? 0) / (storage?.valueAt(state) ?? state);
  return growthAt(u) * time > 1e5 && far === clamp(far, ...flux.states) && growthAt(far) > 10 * growthAt(u);
}

/** The places or times at which elements or steps must end, the most important first. `box` holds the ranges of u, x and t. */
export function knotsOf(source: Source, variable: number, box: readonly Interval[], job: Job): number[] {
  const range = box[variable];
  if (!(source.uses(variable) && range[0] < range[1])) return [];
  const { breaks, edges } = source.knotsIn(variable, range);
  const probes = Array.from({ length: PROBES }, (_, k) =>
    box.map(([from, to], axis) => from + (to - from) * (((k + 0.5) * Math.sqrt([2, 3, 7][axis])) % 1)),
  );
  const sumAt = (at: number): number =>
    probes.reduce((sum, probe, k) => {
      probe[variable] = at;
      const value = source.valueAt(probe[0], probe[1], probe[2]);
      return Number.isFinite(value) ? sum + value / (k + Math.PI) : sum;
    }, 0);
  return [
    ...breaks,
    ...(source.formula
      ? edges
      : edgesOf(fitted('source', callbackData('source', sumAt, range), job).profile)),
    ...uniformEdges(...range, source.uses(PLACE) && source.uses(TIME) ? LEAST_PARTS : 1),
  ];
}

/** From w, x and t. */
export function sourceProgram({ formula }: Source, { inverse, range }: Cover): Program | undefined {
  return (
    formula && compile(substitute(formula, clamped(inverse?.f ?? input(0), ...range), input(1), input(2)))
  );
}

export interface Sampled {
  /** At each node of each element in turn. */
  readonly places: Float64Array;
  /** At the states w + nudge, brought within the cover, in an array that is used again. */
  valuesAt(w: Float64Array, time: number, nudge?: number): Float64Array;
  /** For the last value that was not finite. */
  fault?: Error;
}

export function sampledOn(
  source: Source,
  { degree, toValues, cover, problem, sources, workspace }: Discretization,
  elements: readonly Element[],
): Sampled {
  const count = elements.length * (degree + 1);
  const [a, b] = problem.domain.interval;
  const [low, high] = cover.stored;
  const columns = [0, 1, 2, 3].map(() => workspace.allocate(count));
  const places = new Float64Array(count);
  const inside = places.map((_, n) => {
    const { from, to } = elements[Math.floor(n / (degree + 1))];
    const inset = Math.min(1e-13 * Math.max(-a, b), (to - from) / 1000);
    places[n] = from + ((to - from) * (1 + toValues[n % (degree + 1)][1])) / 2;
    return clamp(clamp(places[n], from + inset, to - inset), a, b);
  });
  columns[1].view().set(inside);
  const values = new Float64Array(count);
  const stateOf = (w: number): number => clamp(cover.inverse?.valueAt(w) ?? w, ...cover.range);
  const sampled: Sampled = {
    places,
    valuesAt: (w, end, nudge = 0) => {
      // Just before, since the source may switch at a step's end.
      const time = end * (1 - 1e-14);
      const states = sources ? columns[0].view() : values;
      for (let k = 0, n = 0; n < count; k += degree)
        for (let i = 0; i <= degree; i++) {
          const state = clamp(w[k + i], low, high);
          states[n++] = state + (state + nudge > high ? -nudge : nudge);
        }
      if (sources) {
        columns[2].view().fill(time);
        sources(count, columns, [columns[3]]);
        values.set(columns[3].view());
      }
      for (let n = 0; n < count; n++) {
        const state = states[n];
        if (!sources && !Number.isNaN(state)) values[n] = source.valueAt(stateOf(state), inside[n], time);
        if (!Number.isFinite(values[n]) && !Number.isNaN(state))
          sampled.fault ??= sourceNotFinite(values[n], stateOf(state), inside[n], end);
      }
      return values;
    },
  };
  return sampled;
}
