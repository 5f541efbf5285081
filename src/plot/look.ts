import { checkChoice, checkFields, checkFinite, checkInterval, checkOptional, invalid } from '../core/checks';
import type { Interval } from '../core/types';
import { THEMES, type Theme } from './styles';

/** How a plot looks. All text is shown as text, never as markup. */
export interface PlotOptions {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** The range of the horizontal axis, or in an x–t diagram that of x. Default: one that holds every wave. */
  readonly window?: ArrayLike<number>;
  /** The range of the vertical axis, of t in an x–t diagram, or of a heat map's colours. Default: that of the curves. */
  readonly range?: ArrayLike<number>;
  /** In pixels. Default: 760 by 420, and taller for several panels. */
  readonly width?: number;
  readonly height?: number;
  /** Default: `'light'`. */
  readonly theme?: 'light' | 'dark';
}

export interface Look extends Pick<PlotOptions, 'title' | 'xLabel' | 'yLabel' | 'height'> {
  readonly window?: Interval;
  readonly range?: Interval;
  readonly width: number;
  readonly theme: Theme;
}

function checkPixels(name: string, value: unknown): number {
  const size = checkFinite(name, value);
  if (size < 160 || size > 20_000) throw invalid(name, 'from 160 to 20,000 pixels', value);
  return size;
}

/** `others` are the options of one kind of plot, which it checks itself. */
export function readLook(options: PlotOptions, others: readonly string[] = []): Look {
  const fields = checkFields('options', options, [
    'title',
    'xLabel',
    'yLabel',
    'window',
    'range',
    'width',
    'height',
    'theme',
    ...others,
  ]);
  const [title, xLabel, yLabel] = ['title', 'xLabel', 'yLabel'].map((name) =>
    checkOptional(fields, name, (_, value) => String(value)),
  );
  return {
    title,
    xLabel,
    yLabel,
    window: checkOptional(fields, 'window', checkInterval),
    range: checkOptional(fields, 'range', checkInterval),
    width: checkOptional(fields, 'width', checkPixels) ?? 760,
    height: checkOptional(fields, 'height', checkPixels),
    theme: THEMES[checkChoice('theme', fields.theme ?? 'light', ['light', 'dark'])],
  };
}
