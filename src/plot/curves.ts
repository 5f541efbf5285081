import { checkArray, checkFields, invalid } from '../core/checks';
import { drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import { type Pen, pensFor } from './styles';

/** Points to join by straight lines. A point with a NaN in it leaves a gap. */
export interface Series {
  /** Series with one label share a stroke and a line of the legend. */
  readonly label?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

function readSeries(series: unknown, k: number): { label: string; x: Float64Array; y: Float64Array } {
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
  const look = readLook(options);
  const labels = [...new Set(curves.map(({ label }) => label))];
  const pens = new Map(pensFor(look.theme, labels.length).map((pen, k) => [labels[k], pen]));
  return drawPage(look, {
    curves: curves.map((curve) => ({ ...curve, pen: pens.get(curve.label) as Pen })),
    xLabel: 'x',
    yLabel: 'y',
  });
}
