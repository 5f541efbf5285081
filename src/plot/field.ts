import { extent } from '../core/arrays';
import { invalid } from '../core/checks';
import type { Raster } from '../core/reports';
import type { Interval } from '../core/types';
import { axisOf, padded } from './axis';
import { type Box, drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import { pngUrl } from './png';
import { blend } from './styles';
import { element, pixels, text } from './svg';

/** From dark blue to yellow, ever lighter, so that it reads in grey and without red and green. */
const STOPS = [
  [22, 30, 78],
  [38, 88, 150],
  [44, 148, 160],
  [134, 196, 132],
  [252, 232, 120],
];
const PALETTE = Array.from({ length: 256 }, (_, k) => blend(STOPS, k / 255));
const MOST_PIXELS = 1024;

function image(rows: readonly number[][], { left, right, top, bottom }: Box): string {
  return element('image', {
    x: left,
    y: top,
    width: right - left,
    height: bottom - top,
    preserveAspectRatio: 'none',
    href: pngUrl(rows, PALETTE),
  });
}

/** A 2-D solution as a heat map over its whole domain. `range` is that of the colours. */
export function plotField(
  solution: { readonly raster: Raster; readonly domain: readonly Interval[] },
  options: Omit<PlotOptions, 'window'> = {},
): string {
  if (!(solution?.raster?.u instanceof Float64Array))
    throw invalid('solution', 'a result of solve2d()', solution);
  const { range, window, ...look } = readLook(options);
  if (window) throw invalid('window', 'left out, since a heat map shows the whole domain', window);
  const {
    raster: { x, y, u },
    domain,
  } = solution;
  const found = extent(u);
  const [low, high] = range ?? (found[0] < found[1] ? found : padded(found));
  const [columns, count] = [x, y].map(({ length }) => Math.min(length, MOST_PIXELS));
  const rows = Array.from({ length: count }, (_, row) => {
    const start = x.length * Math.floor(((count - row - 0.5) * y.length) / count);
    return Array.from({ length: columns }, (_, column) => {
      const value = u[start + Math.floor(((column + 0.5) * x.length) / columns)];
      return Math.round(255 * Math.min(Math.max((value - low) / (high - low), 0), 1));
    });
  });
  const draw = (box: Box): string => {
    const bar = { ...box, left: box.right + 14, right: box.right + 28 };
    const axis = axisOf([low, high], (box.bottom - box.top) / 55);
    const labels = axis.ticks.map(({ value, label }) => {
      const level = pixels(box.bottom - (box.bottom - box.top) * axis.fraction(value));
      return (
        element('path', { d: `M${bar.right} ${level}h4`, stroke: look.theme.ink }) +
        text({ x: bar.right + 7, y: level + 4.5 }, label)
      );
    });
    return [
      image(rows, box),
      image(
        PALETTE.map((_, k) => [255 - k]),
        bar,
      ),
      ...labels,
    ].join('\n');
  };
  const aspect = (domain[0][1] - domain[0][0]) / (domain[1][1] - domain[1][0]);
  return drawPage(
    { ...look, width: options.width === undefined ? 640 : look.width, height: look.height ?? 560 },
    {
      curves: [],
      window: domain[0],
      range: domain[1],
      xLabel: 'x',
      yLabel: 'y',
      isToScale: aspect > 0.2 && aspect < 5,
      backdrop: { margin: 62, draw },
    },
  );
}
