// Splitting and merging elements, so that each is just fine enough.
import { countUpTo } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { type Element, project, valueIn } from './basis';

/** An element's error, as a multiple of what it is allowed. */
export type Excess = (element: Element) => number;

/** Two elements are tried as one if both have less than the first of these excesses, and merged if the whole has less than the second. */
const [WORTH_TRYING, MERGED] = [0.02, 0.2];
/** A part of the data with more pieces than this is halved untried, so that long records cost little more than one pass. */
const MOST_PIECES = 64;

/** Its L1 error, judged from its last two terms. It is 0 where doubles could not place the nodes of its halves. */
export function errorOf({ from, to, series, misfit }: Element): number {
  const last = series.length - 1;
  return to - from < 1024 * Number.EPSILON * Math.max(-from, to)
    ? 0
    : misfit + (to - from) * (Math.abs(series[last]) + Math.abs(series[last - 1]));
}

/** Elements for a function that is smooth between its `breaks`. */
export function elementsOf(
  degree: number,
  valueAt: (x: number) => number,
  breaks: Float64Array,
  [from, to]: Interval,
  excess: Excess,
): Element[] {
  const inside = breaks.subarray(countUpTo(breaks, from), countUpTo(breaks, to));
  const whole = project(degree, valueAt, inside.length > MOST_PIECES ? [from, to] : [from, ...inside, to]);
  if (excess(inside.length > MOST_PIECES ? { ...whole, misfit: Infinity } : whole) <= 1) return [whole];
  const middle = (from + to) / 2;
  return [
    ...elementsOf(degree, valueAt, inside, [from, middle], excess),
    ...elementsOf(degree, valueAt, inside, [middle, to], excess),
  ];
}

/** The same polynomial on two elements. */
export function halves(element: Element): Element[] {
  const { from, to, series } = element;
  return [from, to].map((end) =>
    project(
      series.length - 1,
      (x) => valueIn(element, x),
      end === from ? [from, (from + to) / 2] : [(from + to) / 2, to],
    ),
  );
}

/** Halves the elements that are too coarse, and merges neighbours that are needlessly fine. */
export function adapted(elements: readonly Element[], excess: Excess): Element[] {
  const result: Element[] = [];
  let spare: Element | undefined;
  for (const element of elements) {
    const [own, left] = [excess(element), spare];
    spare = own < WORTH_TRYING ? element : undefined;
    const merged =
      left &&
      spare &&
      project(left.series.length - 1, (x) => valueIn(x < left.to ? left : element, x), [
        left.from,
        left.to,
        element.to,
      ]);
    if (merged && excess(merged) < MERGED) {
      result[result.length - 1] = merged;
      spare = undefined;
    } else if (own > 1) result.push(...halves(element));
    else result.push(element);
  }
  return result;
}
