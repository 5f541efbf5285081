import { type Curve, drawLine, drawMarks } from './paths';
import { fitted, text, widthOf } from './svg';

const ROW = 20;
const [SAMPLE, GAP] = [26, 18];
const MOST_ENTRIES = 10;

/** Rows of entries from `left` and `top`. Of many entries, some evenly spread ones are shown. */
export function drawLegend(
  curves: readonly Curve[],
  left: number,
  right: number,
  top: number,
): { markup: string; height: number } {
  const all = [...new Map(curves.flatMap(({ label, pen }) => (label ? [[label, pen] as const] : [])))];
  const count = all.length > MOST_ENTRIES ? 5 : all.length;
  let [x, y] = [left, top + ROW / 2];
  const entries = Array.from({ length: count }, (_, k) => {
    const [whole, pen] = all[Math.round((k * (all.length - 1)) / Math.max(1, count - 1))];
    const label = fitted(whole, right - left - SAMPLE - 6);
    const width = SAMPLE + 6 + widthOf(label);
    if (x > left && x + width > right) [x, y] = [left, y + ROW];
    const sample = pen.fill ? `M${x + 4} ${y - 5}h${SAMPLE - 6}v10h${6 - SAMPLE}z` : `M${x} ${y}h${SAMPLE}`;
    const entry =
      drawLine(sample, pen) +
      drawMarks([`${x + SAMPLE / 2} ${y}`], pen) +
      text({ x: x + SAMPLE + 6, y: y + 4.5 }, label);
    x += Math.ceil(width + GAP);
    return entry;
  });
  return { markup: entries.join('\n'), height: count === 0 ? 0 : y + ROW / 2 + 4 - top };
}
