// The part of one step that may take w out of its range: the source, and the ends that limit the flow.
import { clamp } from '../../../assembly/scalar/numbers';
import { endsOf } from '../../problem/setup';
import { dot, type Element } from './basis';
import type { Sampled } from './source';
import { ADDED, type Discretization, HELD, MOMENT } from './step';

/** A departure from an unstable state is a seed if it is below this share of the range. A larger one shows in the distance between runs. */
const SEED = 1e-3;

export interface Forcing {
  /** The fastest growth of a seed that fills an element. */
  readonly growth: number;
  /** At each side of the cover: a place where w has been driven past it in this row. */
  readonly escapes: (number | undefined)[];
  startRow(substep: number): void;
  /** Takes the source at the present w. The next three use those values. */
  sampleAt(time: number): void;
  /** Adds the source to the rates, and returns ∫s dx. */
  addTo(rates: Float64Array): number;
  /** Adds to the totals what it has added in a substep that changed w by `change`. */
  count(change: Float64Array, substep: number, totals: Float64Array): void;
  /** In L1: what the nodes of one element miss of it over a step. */
  missedIn(k: number, length: number): number;
}

/** `w` is the step's own array, and holds its start. The diagonal that the source adds to the matrix is written to `decay`. */
export function forcingOf(
  { degree, rule, toSeries, problem, cover, ends }: Discretization,
  elements: readonly Element[],
  source: Sampled | undefined,
  w: Float64Array,
  decay: Float64Array,
  end: number,
): Forcing {
  const { law, rate, domain, window } = problem;
  const [low, high] = cover.stored;
  const size = elements.length * degree + 1;
  const last = size - 1;
  const marks = [Infinity, ...problem.places];
  // The source's own nodes: the number of each among those of w, and its mass.
  const nodes = Int32Array.from(source?.places ?? [], (_, n) => n - Math.floor(n / (degree + 1)));
  const shares = Float64Array.from(
    nodes,
    (node, n) => (elements[n - node].to - elements[n - node].from) * rule[n % (degree + 1)],
  );
  // On the line the outer states obey the source alone, which a mass that dwarfs the rest of their equations brings about.
  const outer = source && domain.kind === 'line' ? [0, nodes.length - 1] : [];
  // Only decay is implicit, since a long implicit step would damp a growth.
  const nudge = 1e-7 * (high - low);
  const nudged = source?.valuesAt(w, end, nudge).slice() ?? shares;
  /** The growth rate at each node that lies so near an unstable state that its error would pass unseen. */
  const growths = shares.map(() => 0);
  const stiffness = (source?.valuesAt(w, end) ?? shares).map((value, n) => {
    const step = Math.min(w[nodes[n]], high) + nudge > high ? -nudge : nudge;
    const slope = (value - nudged[n]) / step || 0;
    if (Math.abs(value) < -SEED * slope * (high - low)) growths[n] = -slope;
    decay[nodes[n]] += shares[n] * Math.max(0, slope);
    return Math.max(0, slope);
  });
  let growth = 0;
  for (let n = 0; n < nodes.length; n += degree + 1)
    growth = Math.max(growth, Math.min(...growths.subarray(n, n + degree + 1)));
  const escapes: (number | undefined)[] = [];
  /** Beyond the cover the source goes on along its slope. Notes where it, or an end, drives w further out. */
  let values = shares as Float64Array;
  const sampleAt = (when: number): void => {
    values = source?.valuesAt(w, when) ?? shares;
    for (let n = 0; n < nodes.length; n++) {
      const over = w[nodes[n]] - clamp(w[nodes[n]], low, high);
      if (over * values[n] > 0) escapes[Number(over > 0)] = source?.places[n];
      values[n] -= stiffness[n] * over;
    }
    endsOf(domain).forEach((given, side) => {
      const bound = clamp(w[side * last], low, high);
      const over = w[side * last] - bound;
      if (!(given?.kind && ends && over)) return;
      const own = (rate?.leftLimit(when) ?? 1) * law.flux.valueAt(cover.range[Number(over > 0)]);
      const push = (2 * side - 1) * (own - ends[side](when, bound)[0]);
      if (Math.sign(over) * push > 1e-12 * problem.fastest * (high - low))
        escapes[Number(over > 0)] = window[side];
    });
  };

  return {
    growth,
    escapes,
    sampleAt,
    startRow: (substep) => {
      escapes.length = 0;
      for (const n of outer) decay[nodes[n]] = HELD * (1 / substep + stiffness[n]);
    },
    addTo: (rates) => {
      for (let n = 0; n < nodes.length; n++) rates[nodes[n]] += shares[n] * values[n];
      for (const n of outer) rates[nodes[n]] = HELD * values[n];
      return dot(shares, values);
    },
    count: (change, substep, totals) => {
      for (let n = 0; source && n < nodes.length; n++) {
        const added = substep * shares[n] * (values[n] - stiffness[n] * change[nodes[n]]);
        const { from, to } = elements[n - nodes[n]];
        totals[size + MOMENT] -= (window[1] - source.places[n]) * added;
        for (let j = 0; j < marks.length; j++)
          if (from + to < 2 * marks[j]) totals[size + ADDED + j] += added;
      }
    },
    missedIn: (k, length) => {
      const n = k * (degree + 1);
      const lasting = 1 / (1 / length + Math.max(...stiffness.subarray(n, n + degree + 1)));
      return source
        ? Math.abs(dot(toSeries[degree], values, n)) * lasting * (elements[k].to - elements[k].from)
        : 0;
    },
  };
}
