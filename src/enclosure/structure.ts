// All that enclosures prove about a formula on a domain.
import { extent } from '../core/arrays';
import type { Interval } from '../core/types';
import type { Expression } from '../formula/expression';
import { type Break, type ProvedBreak, proveBreaks, smoothParts } from './breaks';
import { Enclosure } from './enclosure';
import { type ProvedRange, proveRange } from './extremes';
import { ROUND_OFF_WIDTH } from './limits';
import { type Panel, provePanels } from './panels';
import { JUMPS } from './ranges';

/** Where a function needs nodes, so that no mesh misses a feature of it. */
export interface Structure {
  /** From left to right. */
  readonly breaks: readonly Break[];
  /** They cover the domain from left to right, and meet at the breaks. A function that is only sampled has none. */
  readonly panels: readonly Panel[];
  /** Other places that a fitted mesh must hold, such as where it is least and greatest. */
  readonly knots: readonly number[];
  /** Its range, where that is proved. */
  readonly range?: ProvedRange;
  /** A bound on the L1 error of any fit inside the breaks' brackets. */
  readonly unseen?: number;
  /** Whether it is sure that no feature has been missed. */
  readonly isProved?: boolean;
}

export interface ProvedStructure extends Structure {
  readonly breaks: readonly ProvedBreak[];
  readonly range: ProvedRange;
  readonly unseen: number;
}

/** The panels beside each break reach across its bracket. */
function meetingAt(breaks: readonly ProvedBreak[], panels: Panel[]): Panel[] {
  if (breaks.length === 0) return panels;
  const [starts, ends] = [1, 0].map((end) => new Map(breaks.map(({ bracket, x }) => [bracket[end], x])));
  return panels.map(({ from, to, disc, spread }) => ({
    from: starts.get(from) ?? from,
    to: ends.get(to) ?? to,
    disc,
    spread,
  }));
}

/**
 * Undefined if the formula is too wild to enclose within the budget. Throws `NotFinite` at a pole or a NaN. `precision` is that
 * of the range's bounds, relative to its width.
 */
export function proveStructure(
  expression: Expression,
  domain: Interval,
  precision: number = 1e-13,
): ProvedStructure | undefined {
  const formula = new Enclosure(expression);
  const breaks = proveBreaks(formula, domain);
  const parts = breaks && smoothParts(breaks, domain);
  if (!breaks || !parts?.length) return undefined;
  const limits = extent(Float64Array.from(breaks.flatMap(({ left, right }) => [left, right])));
  const range = proveRange(formula, parts, limits, precision);
  const panels = provePanels(formula, parts, range.taken);
  if (panels === undefined) return undefined;
  let [least, most] = range.bounds;
  const unseen = breaks.reduce((sum, { bracket: [from, to], left, right, isRemovable, error = 0 }) => {
    const { low, high, flags } = isRemovable
      ? { low: left, high: right, flags: JUMPS }
      : formula.over(from, to);
    // The tip of a cusp lies inside its bracket. Across a jump, the two limits bound it far better.
    if (!(flags & JUMPS)) [least, most] = [Math.min(least, low), Math.max(most, high)];
    return sum + (to - from) * (Math.abs(high - low) + error);
  }, 0);
  // Where cancellation hides a limit, as in (1 − cos x)/x², the formula has only been sampled around it.
  const isSampled = breaks.some(
    ({ bracket: [from, to], isRemovable }) =>
      isRemovable && to - from > ROUND_OFF_WIDTH * Math.max(domain[1] - domain[0], Math.abs(from)),
  );
  return {
    breaks,
    panels: meetingAt(breaks, panels),
    knots: range.places,
    range: { ...range, bounds: [least, most] },
    unseen,
    isProved: !isSampled,
  };
}
