// The panels on which a formula is proved to be a polynomial, to round-off.

import { TIGHTEST } from '../core/brackets';
import { LIMITS } from '../core/limits';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import { smoothParts } from '../enclosure/breaks';
import { Enclosure } from '../enclosure/enclosure';
import type { FitPanel } from '../enclosure/interpolation';
import { proveInterpolation } from '../enclosure/interpolation';
import type { ProvedStructure } from '../enclosure/structure';
import type { Term } from '../enclosure/term';
import type { Expression } from '../formula/expression';

export interface ProvedPanels {
  /** They cover the domain. */
  readonly panels: readonly FitPanel[];
  /** Where the formula is analytic. */
  readonly parts: readonly Interval[];
  /** The formula's breaks, and its values at the ends of the brackets that are pieces. */
  readonly breaks: readonly Break[];
}

/**
 * The panels beside a break reach across its bracket, if that changes nothing but round-off. Otherwise the bracket is a straight piece
 * on that side: one ulp up a steep wall, the formula is no longer that of the flat panel beside it.
 */
function acrossBrackets(
  formula: Enclosure,
  panels: readonly FitPanel[],
  { breaks, range }: ProvedStructure,
  [a, b]: Interval,
): Omit<ProvedPanels, 'parts'> {
  const [joints, own] = [
    [0, 1].map(() => new Map<number, { x: number; change: number }>()),
    [] as FitPanel[],
  ];
  const ends: Break[] = [];
  for (const { x, left, right, bracket } of breaks)
    for (const [side, end] of bracket.entries()) {
      if (end === x) continue;
      const { value } = formula.at(end);
      const change = Math.abs(value - (side === 0 ? left : right));
      const isTight = Math.abs(end - x) <= 8 * Number.EPSILON * Math.abs(x) + 16 * TIGHTEST * (b - a);
      if (
        isTight &&
        end !== a &&
        end !== b &&
        change <= 8 * Number.EPSILON * Math.max(-range.taken[0], range.taken[1])
      )
        joints[side].set(end, { x, change });
      else {
        own.push({ from: Math.min(end, x), to: Math.max(end, x), error: 0, noise: Infinity });
        if (Number.isFinite(value) && end !== a && end !== b)
          ends.push({ x: end, left: value, right: value });
      }
    }
  const reaching = panels.map(({ from, to, error, noise }) => {
    const [start, end] = [joints[1].get(from), joints[0].get(to)];
    return {
      from: start?.x ?? from,
      to: end?.x ?? to,
      noise,
      error: error + (start?.change ?? 0) + (end?.change ?? 0),
    };
  });
  return { panels: [...reaching, ...own].sort((p, q) => p.from - q.from), breaks: [...breaks, ...ends] };
}

/** Undefined if there would be too many. */
export function provedPanels(
  expression: Expression,
  structure: ProvedStructure,
  domain: Interval,
): ProvedPanels | undefined {
  const { breaks, range } = structure;
  const formula = new Enclosure(expression);
  const parts = smoothParts(breaks, domain);
  // Nothing is gained below the round-off of the formula, of its range, or of the nodes' own places.
  const allowed = (from: number, to: number, { slope, noise }: Term): number =>
    (noise < Infinity ? noise / 4 : 0) +
    0.5 *
      Number.EPSILON *
      (range.taken[1] -
        range.taken[0] +
        (Math.abs(slope) < Infinity ? Math.abs(slope) * Math.max(-from, to) : 0));
  const found = proveInterpolation(formula, parts, allowed, LIMITS.polynomialPieces);
  // Interpolation doubles the round-off of the values, in the mean.
  const panels = found?.map(({ from, to, error, noise, roundOff }) => ({
    from,
    to,
    noise,
    error: error + 2 * roundOff,
  }));
  return panels && { ...acrossBrackets(formula, panels, structure, domain), parts };
}
