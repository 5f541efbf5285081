// What turns u into mass: m(u)/|a(x)|. Only a problem with a storage or a coefficient has one.

import { Op } from '../../assembly/scalar/operations';
import { countUpTo, joined } from '../core/arrays';
import { fitPiecewise, fromInside } from '../core/chebyshev';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import type { FluxModel } from '../flux/model';
import { apply, constant, divide, type Expression, input, lookUp, select } from '../formula/expression';
import { seriesTable } from '../formula/table';
import type { Profile } from './profile';

type Term = Pick<FluxModel, 'valueAt' | 'formula'>;

export interface Measure {
  /** The interfaces, and the storage on each link. */
  readonly places: readonly number[];
  readonly storages: readonly (FluxModel | undefined)[];
  readonly coefficient?: Term;
  /** Places in the window between which the coefficient is smooth. */
  knots(): number[];
  /** Where the coefficient is known, if that is not everywhere. */
  readonly known?: Interval;
}

/** The error allowed on each part, relative to the whole mass. The rule's own correction gains several more digits. */
const PRECISION = 1e-14;
/** A coefficient is sampled on at least this many parts of the window, and beyond it on as many as these rounds of cuts give. */
const [LEAST_PARTS, MOST_ROUNDS] = [16, 14];

/** Boole's rule, on halves for as long as Simpson's rules on three and five points differ by more than `allowed`. */
function integrate(
  f: (x: number) => number,
  from: number,
  to: number,
  allowed: number,
  [first, middle, last]: readonly number[],
): number {
  const [width, centre] = [to - from, (from + to) / 2];
  const [before, after] = [f(from + width / 4), f(to - width / 4)];
  const change = (width * (4 * (before + after) - first - last - 6 * middle)) / 12;
  return Math.abs(change) > allowed && centre > from && centre < to
    ? integrate(f, from, centre, allowed, [first, before, middle]) +
        integrate(f, centre, to, allowed, [middle, after, last])
    : width * (middle + (first + last - 2 * middle) / 6) + (16 * change) / 15;
}

/** The mass stored at a state, on a link. Round-off may leave a state just below 0, where a power is NaN. */
export function storedAt({ storages }: Measure, link: number, u: number): number {
  const storage = storages[link];
  if (storage === undefined) return u;
  const value = storage.valueAt(Math.min(Math.max(u, storage.states[0]), storage.states[1]));
  return Number.isNaN(value) && u < 0 ? storage.valueAt(0) : value;
}

/** `values` are those of `f` at the part's ends and its middle. */
type PartTerm = (f: (x: number) => number, from: number, to: number, values: number[]) => number;

/** ∫m(u)/|a| dx from left to right, within one period if there are periods. */
export function massBetween(
  measure: Measure,
  profile: Profile,
  window: Interval,
  from: number,
  to: number,
): number {
  const { places, coefficient, known = [-Infinity, Infinity] } = measure;
  const edges = joined(
    [from, to],
    ...[profile.x, places, measure.knots()].map((all) => all.filter((x) => x > from && x < to)),
  ).sort();
  const longest = coefficient ? (window[1] - window[0]) / LEAST_PARTS : Infinity;
  /** The sum over the parts. Nothing is kept of them, since there may be millions. */
  const sumOver = (start: number, end: number, round: number, term: PartTerm): number => {
    // An uneven cut keeps the samples from falling in step with a periodic coefficient.
    if (end - start > longest && round < MOST_ROUNDS) {
      const cut = start + 0.47 * (end - start);
      return sumOver(start, cut, round + 1, term) + sumOver(cut, end, round + 1, term);
    }
    const link = countUpTo(places, start);
    const f = fromInside(
      (x) => {
        const stored = storedAt(measure, link, x > start ? profile.leftLimit(x) : profile.rightLimit(x));
        const value = stored && coefficient ? stored / Math.abs(coefficient.valueAt(x)) : stored;
        if (stored && (x < known[0] || x > known[1]))
          throw new ShockfrontError(
            'out-of-range',
            `coefficient was a function, and was saved only from ${known[0]} to ${known[1]}. Keep a and b within that.`,
          );
        if (Number.isFinite(value)) return value;
        throw new ShockfrontError(
          'not-finite',
          `The mass at x = ${x} is ${value}. Keep a and b where storage and coefficient are sound.`,
        );
      },
      [start, end],
    );
    return term(f, start, end, [f(start), f((start + end) / 2), f(end)]);
  };
  const total = (term: PartTerm): number =>
    edges.reduce((sum, end, k) => (end > edges[k - 1] ? sum + sumOver(edges[k - 1], end, 0, term) : sum), 0);
  const size = total((_, start, end, values) => (end - start) * Math.max(...values.map(Math.abs)));
  return total((f, start, end, values) => integrate(f, start, end, PRECISION * size, values));
}

/** The measure as expressions. A JS function becomes a table: over the states of its link, or over the window. */
export function expressionsOf(
  measure: Measure,
  profile: Profile,
  window: Interval,
): { storages: (Expression | undefined)[]; coefficient?: Expression; known?: Interval } {
  const { places, coefficient, known } = measure;
  const storages = measure.storages.map((storage, k) => {
    if (!storage || storage.formula) return storage?.formula;
    const { left, right } = profile.restrict([places[k - 1] ?? window[0], places[k] ?? window[1]]);
    const states = joined(
      left.subarray(Number(k > 0)),
      right.subarray(0, k < places.length ? -1 : undefined),
    ).sort();
    const [low, high] = [states[0], states[states.length - 1]];
    if (low === high) return constant(storedAt(measure, k, low));
    // The state nearest to 0 keeps its own value, so that an empty background stays empty.
    const base = Math.min(Math.max(0, low), high);
    const table = lookUp(
      seriesTable(fitPiecewise('storage', (u) => storedAt(measure, k, u), [low, high]).pieces),
      input(0),
    );
    return select(apply(Op.Equal, input(0), base), storedAt(measure, k, base), table);
  });
  if (!coefficient || coefficient.formula) return { storages, coefficient: coefficient?.formula, known };
  const edges = [...new Set(joined(window, measure.knots()).sort())];
  const pieces = edges.slice(1).flatMap(
    (to, k) =>
      fitPiecewise(
        'coefficient',
        fromInside((x) => 1 / coefficient.valueAt(x), [edges[k], to]),
        [edges[k], to],
        3,
      ).pieces,
  );
  return { storages, coefficient: divide(1, lookUp(seriesTable(pieces), input(0))), known: window };
}
