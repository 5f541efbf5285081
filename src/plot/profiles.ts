import { extent } from '../core/arrays';
import { checkFields, checkFinite, checkInterval, invalid } from '../core/checks';
import { brief } from '../core/text';
import { Solution, stateOf } from '../solution/solution';
import { sharedWindow } from '../solution/windows';
import { padded } from './axis';
import { type Chart, drawChart } from './chart';

/** How a plot looks. All text is shown as text, never as markup. */
export interface PlotOptions {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** The range of x. Default: one that holds every wave. */
  readonly window?: ArrayLike<number>;
  /** In pixels. Default: 760 by 420. */
  readonly width?: number;
  readonly height?: number;
}

/** The size and the words of a chart. */
export function readLook(
  options: PlotOptions,
  xLabel: string,
  yLabel: string,
): Omit<Chart, 'curves' | 'window'> {
  checkFields('options', options, ['title', 'xLabel', 'yLabel', 'window', 'width', 'height']);
  const size = (name: 'width' | 'height', usual: number): number => {
    const value = checkFinite(name, options[name] ?? usual);
    if (value < 160 || value > 20_000) throw invalid(name, 'from 160 to 20,000 pixels', value);
    return value;
  };
  return {
    title: options.title === undefined ? undefined : String(options.title),
    xLabel: String(options.xLabel ?? xLabel),
    yLabel: String(options.yLabel ?? yLabel),
    width: size('width', 760),
    height: size('height', 420),
  };
}

/** A record over time, such as that of a probe. */
export function plotRecord(
  times: Float64Array,
  values: Float64Array,
  label: string,
  options: PlotOptions,
): string {
  const [from, to] = extent(times);
  return drawChart({
    ...readLook(options, 't', 'u'),
    curves: [{ label, x: times, y: values }],
    window: from < to ? [from, to] : padded([from, to]),
  });
}

/** u against x for one solution or several, as an SVG document. Shocks are true vertical lines. */
export function plotProfiles(solutions: Solution | readonly Solution[], options: PlotOptions = {}): string {
  const list: readonly unknown[] = [solutions].flat();
  if (list.length === 0 || !list.every((item) => item instanceof Solution))
    throw invalid('solutions', 'a Solution or a list of them', solutions);
  const look = readLook(options, 'x', 'u');
  const window =
    options.window === undefined ? sharedWindow(list.map(stateOf)) : checkInterval('window', options.window);
  const isComparison = new Set(list.map(({ time }) => time)).size < list.length;
  const curves = list.map((solution) => {
    const { x, u } = solution.polyline(undefined, window);
    const label = `t = ${brief(solution.time)}`;
    return { x, y: u, label: isComparison ? `${label}, ${solution.stats.method}` : label };
  });
  return drawChart({ ...look, curves, window });
}
