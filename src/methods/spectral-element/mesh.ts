// Splitting and merging elements, so that each is just fine enough.
import { countUpTo } from '../../core/arrays';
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
  [from, to]: readonly number[],
  excess: Excess,
): Element[] {
  const inside = breaks.subarray(countUpTo(breaks, from), countUpTo(breaks, to));
  const whole = inside.length <= MOST_PIECES && project(degree, valueAt, [from, ...inside, to]);
  if (whole && excess(whole) <= 1) return [whole];
  const middle = (from + to) / 2;
  return [
    [from, middle],
    [middle, to],
  ].flatMap((half) => elementsOf(degree, valueAt, inside, half, excess));
}

/** The same polynomial on two elements. */
export function halves(element: Element): Element[] {
  const { from, to, series } = element;
  const middle = (from + to) / 2;
  return [
    [from, middle],
    [middle, to],
  ].map((cuts) => project(series.length - 1, (x) => valueIn(element, x), cuts));
}

/** Halves the elements that are too coarse, and merges neighbours that are needlessly fine, unless they meet at one of the `pins`. */
export function adapted(elements: readonly Element[], excess: Excess, pins: ReadonlySet<number>): Element[] {
  const result: Element[] = [];
  let spare: Element | undefined;
  for (const element of elements) {
    const [own, left] = [excess(element), spare];
    spare = own < WORTH_TRYING ? element : undefined;
    const merged =
      left &&
      spare &&
      !pins.has(left.to) &&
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
