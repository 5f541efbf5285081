import { invalid } from '../core/checks';
import type { Raster } from '../core/reports';
import type { Interval } from '../core/types';
import { drawPage } from './chart';
import { colorRange, heatMap, MOST_PIXELS } from './heat-map';
import { type PlotOptions, readLook } from './look';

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
  const [columns, rows] = [x, y].map(({ length }) => Math.min(length, MOST_PIXELS));
  const valueAt = (column: number, row: number): number =>
    u[
      x.length * Math.floor(((row + 0.5) * y.length) / rows) +
        Math.floor(((column + 0.5) * x.length) / columns)
    ];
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
      backdrop: heatMap({ columns, rows, valueAt }, range ?? colorRange(u), look.theme),
    },
  );
}
