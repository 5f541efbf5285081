// Panels on which a formula is proved close to the polynomial through its values at the Chebyshev nodes.
import { DEGREE } from '../../assembly/scalar/polynomials/polynomial';
import type { Interval } from '../core/types';
import type { Enclosure } from './enclosure';
import { searchParts } from './panels';
import type { Term } from './term';

/** An interval on which one polynomial stands for a function. */
export interface FitPanel {
  readonly from: number;
  readonly to: number;
  /** The most by which the polynomial is off. */
  readonly error: number;
  /** A coefficient no larger than this is dropped. If it is infinite, the piece is straight. */
  readonly noise: number;
}

/**
 * The discs that are tried, as multiples s of a panel's half-width. The small ones serve beside a singularity.
 * If a formula strays from a line by M on one, the polynomial is within M × 4ρ⁻ⁿ/(ρ − 1), where ρ = s + √(s² − 1).
 */
const DISCS = [1.6, 2.4, 3.8, 6.9, 14].map((s) => {
  const rho = s + Math.sqrt(s * s - 1);
  return { radius: s / 2, factor: (4 * rho ** -DEGREE) / (rho - 1) };
});
/** A coefficient is a mean of many values, and has about this share of the worst round-off in one. */
const COEFFICIENT_NOISE = 1 / 16;

/**
 * Panels for the smooth `parts`, from left to right, each within what is `allowed` unless round-off forbids that. Where no disc
 * serves, as at a cusp, the formula's range bounds the error. Undefined if there would be more than `most`.
 */
export function proveInterpolation(
  formula: Enclosure,
  parts: readonly Interval[],
  allowed: (from: number, to: number, term: Term) => number,
  most: number,
): (FitPanel & { readonly roundOff: number })[] | undefined {
  const panels: (FitPanel & { roundOff: number })[] = [];
  const isSearched = searchParts(formula, parts, (term, from, to, isTight) => {
    if (panels.length > most) return true;
    const spread = term.high - term.low;
    const roundOff = term.noise < Infinity ? term.noise : 0;
    const [goal, bend] = [allowed(from, to, term), term.rest];
    // The nodes are rounded too. On a panel that is a few ulps wide, the values are stairs.
    const stair = Math.abs(term.slope) * Number.EPSILON * Math.max(-from, to);
    for (const { radius, factor } of spread <= goal ? [] : DISCS) {
      // A formula strays further on a disc than on the panel, so a disc that would fail on that is not tried.
      if (factor * bend > goal) continue;
      const error = factor * formula.onDisc(radius * (to - from));
      if (error <= goal) {
        panels.push({ from, to, error, roundOff, noise: COEFFICIENT_NOISE * (roundOff + error + 4 * stair) });
        return true;
      }
      // A disc that meets a singularity lies inside every larger one.
      if (error === Infinity) break;
    }
    if (!(spread <= goal + 16 * roundOff || isTight)) return false;
    panels.push({ from, to, error: spread, roundOff: 0, noise: Infinity });
    return true;
  });
  return isSearched && panels.length <= most ? panels : undefined;
}
