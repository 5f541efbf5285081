// The checks. One passes or fails only if it would do so wherever the truth lies within the reference's error.
import { roundedUp } from '../approximation/budget';
import { brief } from '../core/text';
import type { Comparison } from './errors';
import { sumOf } from './given-run';
import { observedOrder, type Reference } from './reference';
import { isOrderHidden } from './shock-cells';

/** A check that does not pass. */
export interface Objection {
  readonly verdict: 'failed' | 'inconclusive';
  readonly message: string;
  /** Whether a finer reference could settle it. */
  readonly blamesReference?: boolean;
}

/** A figure within this share of its limit meets it, so that round-off does not decide a tie. */
const TIE = 1e-9;

/** How many times a run's weights count each part of the length, and so any error in the reference. */
function multiplicityOf({ weights, edges }: Comparison): number {
  return Math.max(1, sumOf(weights) / (edges[weights.length] - edges[0]));
}

export function checkError(run: Comparison, { error }: Reference, maxError: number): Objection[] {
  const doubt = error * multiplicityOf(run);
  if (run.l1 + doubt <= (1 + TIE) * maxError) return [];
  const [finding, limit] = [
    `The L1 error of ${run.name} is ${run.l1.toExponential(3)}`,
    maxError.toExponential(),
  ];
  if (!(run.l1 - doubt <= maxError)) return [{ verdict: 'failed', message: `${finding}, above ${limit}.` }];
  return [
    {
      verdict: 'inconclusive',
      message: `${finding}, but the reference is good only to ${roundedUp(doubt)}, and cannot tell whether it is above ${limit}.`,
      blamesReference: true,
    },
  ];
}

export function checkOrder(
  coarse: Comparison,
  fine: Comparison,
  reference: Reference,
  leastOrder: number,
): Objection[] {
  const times = multiplicityOf(fine);
  // An exact run has no error to take an order from.
  if (reference.isExact && fine.l1 <= reference.roundOff * times) return [];
  if (!Number.isFinite(fine.l1))
    return [
      { verdict: 'failed', message: `The L1 error of ${fine.name} is not finite, so it has no order.` },
    ];
  const doubt = reference.error * times;
  const gain = (coarse.width / fine.width) ** leastOrder;
  if ((1 + TIE) * (coarse.l1 - doubt) >= gain * (fine.l1 + doubt)) return [];
  const order = observedOrder([coarse.width, coarse.l1], [fine.width, fine.l1]);
  const finding = `The L1 order of ${fine.name} is ${order === undefined ? 'not finite' : brief(order, 3)}`;
  if (coarse.l1 + doubt >= gain * (fine.l1 - doubt))
    return [
      {
        verdict: 'inconclusive',
        message: `${finding}, but the reference is good only to ${roundedUp(doubt)}, against an error of ${fine.l1.toExponential(1)}, and cannot tell whether it is below ${brief(leastOrder)}. Compare coarser runs.`,
        blamesReference: true,
      },
    ];
  if (isOrderHidden(coarse, fine, reference.solution, leastOrder))
    return [
      {
        verdict: 'inconclusive',
        message: `${finding}, below ${brief(leastOrder)}, but where a shock falls in its cell decides that. Use meshes on which it falls alike, refine by more, or use --away-from-shocks.`,
      },
    ];
  return [{ verdict: 'failed', message: `${finding}, below ${brief(leastOrder)}.` }];
}
