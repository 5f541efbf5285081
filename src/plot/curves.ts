import { extent } from '../core/arrays';
import { checkArray, checkFields, checkInterval, invalid } from '../core/checks';
import { padded } from './axis';
import { type Curve, drawChart } from './chart';
import { type PlotOptions, readLook } from './look';

/** Points to join by straight lines. A point with a NaN in it leaves a gap. */
export interface Series {
  /** Series with one label share a stroke and a line of the legend. */
  readonly label?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

function readSeries(series: unknown, k: number): Curve {
  const fields = checkFields(`series[${k}]`, series, ['label', 'x', 'y']);
  const [x, y] = ['x', 'y'].map((key) =>
    Float64Array.from(checkArray(`series[${k}].${key}`, fields[key], 'a list of numbers'), (value, j) => {
      if (typeof value === 'number' && Math.abs(value) !== Infinity) return value;
      throw invalid(`series[${k}].${key}[${j}]`, 'a finite number or NaN', value);
    }),
  );
  if (x.length !== y.length)
    throw invalid(`The length of series[${k}].y`, `${x.length}, like that of x`, y.length);
  return { label: String(fields.label ?? ''), x, y };
}

/** Any curves, such as records over time or trajectories, as an SVG document. */
export function plotCurves(series: readonly Series[], options: PlotOptions = {}): string {
  const curves = Array.from(checkArray('series', series, 'a list of { label, x, y }'), readSeries);
  if (!curves.some(({ x, y }) => x.some((place, k) => !Number.isNaN(place + y[k]))))
    throw invalid('series', 'a list with at least one point to draw', series);
  const look = readLook(options, 'x', 'y');
  const [from, to] = extent(...curves.map(({ x }) => x));
  const window =
    options.window === undefined
      ? from < to
        ? ([from, to] as const)
        : padded([from, to])
      : checkInterval('window', options.window);
  return drawChart({ ...look, curves, window });
}
