import { checkFields, checkFinite, invalid } from '../core/checks';
import type { Chart } from './chart';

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
