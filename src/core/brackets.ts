// Closing in on the places where a piecewise constant marker changes.
import type { Interval } from './types';

/** More changes than this are round-off in the marker, or finer than any mesh. */
const MOST_CHANGES = 250_000;

/** A point strictly inside a bracket, or undefined once it is as tight as the domain's scale allows. */
export function splitBracket(low: number, high: number, [a, b]: Interval): number | undefined {
  if (low < 0 && high > 0) return 0;
  const middle = (low + high) / 2;
  return low < middle && middle < high && high - low > 1e-19 * (b - a) ? middle : undefined;
}

/** The tightest brackets around each change, given the marks at some points. Undefined if there are too many. */
export function bracketChanges(
  points: Float64Array,
  marks: Float64Array,
  markAt: (x: number) => number,
): Interval[] | undefined {
  const domain: Interval = [points[0], points[points.length - 1]];
  const brackets: Interval[] = [];
  const search = (low: number, lowMark: number, high: number, highMark: number): void => {
    if (Object.is(lowMark, highMark) || brackets.length > MOST_CHANGES) return;
    const middle = splitBracket(low, high, domain);
    if (middle === undefined) {
      brackets.push([low, high]);
      return;
    }
    const mark = markAt(middle);
    search(low, lowMark, middle, mark);
    search(middle, mark, high, highMark);
  };
  for (let i = 0; i + 1 < points.length; i++) {
    if (marks[i] !== marks[i + 1]) search(points[i], marks[i], points[i + 1], marks[i + 1]);
  }
  return brackets.length > MOST_CHANGES ? undefined : brackets;
}

/** Of some neighbouring numbers, the one that is shortest to write is the one that the user meant. */
export function simplest(...numbers: readonly number[]): number {
  return numbers.reduce((best, x) => (String(x).length < String(best).length ? x : best));
}
