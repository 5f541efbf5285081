// The range of the initial formula, with the peaks that lie between the raster's points.
import type { Interval } from '../../core/types';
import { Enclosure } from '../../enclosure/enclosure';
import type { Expression } from '../../formula/expression';
import { closeIn, encloseBox, SQUARE, sampleOf } from './boxes';
import type { Rectangle } from './fields';

/** The range only sets the scale of the sampling, so a peak that passes it by less than this share is not sought. */
const MARGIN = 0.1;
/** A value with more round-off than this share of itself, as beside 0/0, says nothing of the range. */
const NOISY = 1e-12;

/** Values that the formula takes, from those that it is `known` to. */
export function widenRange(expression: Expression, area: Rectangle, known: Interval): Interval {
  const formula = new Enclosure(expression);
  let [least, most] = known;
  closeIn(area, SQUARE, (box) => {
    const { low, high } = encloseBox(formula, area, box);
    if (Math.max(least - low, high - most) <= MARGIN * (most - least)) return false;
    const [p, q] = sampleOf(box);
    const { value, noise } = encloseBox(formula, area, { p, q, width: 0, height: 0 });
    // On a narrow peak the round-off of the place itself dominates, which a bounded enclosure shows to be harmless.
    if (Number.isFinite(value) && (high - low < Infinity || noise <= NOISY * Math.abs(value)))
      [least, most] = [Math.min(least, value), Math.max(most, value)];
    return true;
  });
  return [least, most];
}
