// Where a function turns, from enclosures of its derivative.
import { findRoot } from '../core/roots';
import type { Interval } from '../core/types';
import { isEmpty, locateZero } from './enclose';
import type { Enclosure } from './enclosure';
import { ROUGH } from './ranges';

/** After this many parts, the slope is taken to be one that cancels, as that of u/hypot(1e-8, u) does, and never narrows. */
const PATIENCE = 2000;

/**
 * Places inside `interval` between which a function is monotone, or changes by at most `negligible` on each of the parts
 * that were examined. `slope` is its derivative. Undefined if it turns too often to be proved.
 */
export function turningPlaces(
  slope: Enclosure,
  interval: Interval,
  negligible: number,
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
      // Then a part is done once the function's integral is straight on it, and its end stands in for any turn.
      if (
        ++parts > PATIENCE &&
        Math.max(-low, high) * (to - from) ** 2 <= negligible * (interval[1] - interval[0])
      ) {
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
  return isSearched ? places.filter((x) => x > interval[0] && x < interval[1]) : undefined;
}
