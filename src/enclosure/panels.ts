// Cuts a formula into panels in which no feature can hide. On each, the formula is analytic and of modest size on a
// complex disc, which by Cauchy's estimate bounds all its derivatives; or else it hardly changes at all.

import type { Interval } from '../core/types';
import type { Enclosure } from './enclosure';

export interface Panel {
  readonly from: number;
  readonly to: number;
  /** The most that the formula strays from a straight line, on the disc around the panel whose radius is the panel's width. It may be infinite. */
  readonly disc: number;
  /** The most that it changes on the panel itself. */
  readonly spread: number;
}

/** A panel is accepted once `disc` is within this many times the formula's range. Smaller panels would cost more than they save in samples. */
const MODEST = 16;
/** The share of the range that may be left unresolved at the very tip of a cusp. */
const CUSP_HEIGHT = 1e-4;
/** A spread below this may be only the allowance that each term makes for underflow. */
const NO_SPREAD = 1e-280;
/** A range within this share of the values is round-off, as in sin² + cos². No disc is ever that small, so the values set the scale. */
const FLAT = 64 * Number.EPSILON;
/** The most panels. Each costs several nodes in every mesh. */
const MOST_PANELS = 50_000;

/** `Enclosure.search`, on smooth parts that may have gaps between them. */
export function searchParts(
  formula: Enclosure,
  parts: readonly Interval[],
  isDone: Parameters<Enclosure['search']>[1],
): boolean {
  let next = 0;
  return formula.search([...new Set(parts.flat())], (term, from, to, isTight) => {
    if (from >= parts[next][1]) next++;
    return to <= parts[next][0] || isDone(term, from, to, isTight);
  });
}

/** The panels of the smooth `parts`, from left to right, or undefined if there would be too many. `known` is a range that the formula is known to take. */
export function provePanels(
  formula: Enclosure,
  parts: readonly Interval[],
  known: Interval,
): Panel[] | undefined {
  let [least, most] = known;
  const [a, b] = [parts[0][0], parts[parts.length - 1][1]];
  const panels: Panel[] = [];
  const isSearched = searchParts(formula, parts, (term, from, to, isTight) => {
    if (panels.length > MOST_PANELS) return true;
    const { low, high, value, noise } = term;
    if (value < least) least = value;
    if (value > most) most = value;
    const spread = high - low > NO_SPREAD ? high - low : 0;
    const disc = formula.onDisc(to - from);
    // What is left beside a cusp, once it is this narrow, adds only round-off to any integral.
    const isNegligible =
      spread <= 16 * noise + Number.EPSILON * (most - least) ||
      (spread * (to - from) <= Number.EPSILON * (most - least) * (b - a) &&
        spread <= CUSP_HEIGHT * (most - least));
    const size = Math.max(-least, most);
    const height = most > least && most - least <= FLAT * size ? size : most - least;
    if (!(disc <= MODEST * height || isNegligible || isTight)) return false;
    // With no range at all, no number of cells would bring a disc within a share of it.
    panels.push({ from, to, disc: most > least ? disc : Infinity, spread });
    return true;
  });
  return isSearched && panels.length <= MOST_PANELS ? panels : undefined;
}
