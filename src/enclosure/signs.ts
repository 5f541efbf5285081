// Where a function turns, from enclosures of its derivative.
import { findRoot } from '../core/roots';
import type { Interval } from '../core/types';
import { isEmpty, locateZero } from './enclose';
import type { Enclosure } from './enclosure';
import { ROUGH } from './ranges';

/**
 * Places inside `interval` between which a function is monotone, or changes by at most `negligible` on each of the parts
 * that were examined. `slope` is its derivative. Undefined if it turns too often to be proved, or
 * leaves more than `patience` parts undecided. A part on which the function's integral strays from a line by less than
 * `straight` is not searched, and its end stands in for any turn.
 */
export function turningPlaces(
  slope: Enclosure,
  interval: Interval,
  negligible: number,
  straight: number = 0,
  patience: number = Infinity,
): number[] | undefined {
  const places: number[] = [];
  let parts = 0;
  /** The sign of the last part that had one, and where that part ended. */
  let [sign, end] = [0, interval[0]];
  const isSearched = slope.search(slope.edgesWithin(interval), (term, from, to, isTight) => {
    const { low, high } = term;
    const found = low >= 0 && high > 0 ? 1 : high <= 0 && low < 0 ? -1 : 0;
    if (found === 0) {
      const isSmall = Math.max(-low, high) * (to - from) <= negligible;
      if (++parts > patience) return true;
      if (!isSmall && Math.max(-low, high) * (to - from) ** 2 < straight) {
        places.push(to);
        [sign, end] = [0, to];
        return true;
      }
      if (!(term.flags & ROUGH)) locateZero(term, term, (to - from) / 2);
      return isTight || isSmall || isEmpty(term) || (term.isNoisy && !(term.flags & ROUGH));
    }
    if (found === -sign) {
      const [before, after] = [slope.at(end).value, slope.at(from).value];
      places.push(
        before * sign > 0 && after * sign < 0
          ? findRoot((x) => slope.at(x).value, end, before, from, after)
          : before === 0
            ? end
            : from,
      );
    }
    [sign, end] = [found, to];
    return true;
  });
  return isSearched && parts <= patience
    ? places.filter((x) => x > interval[0] && x < interval[1])
    : undefined;
}
