// Curves as SVG paths.
import type { Pen } from './styles';
import { element, pixels } from './svg';

export interface Curve {
  /** Curves with one label share a line of the legend. */
  readonly label?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly pen: Pen;
}

/** From the data's units to pixels. */
export type Projection = (value: number) => number;

/** A circle, a square, a triangle, a diamond and an upturned triangle, each from its centre. */
const SHAPES = [
  'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'm-3-3h6v6h-6z',
  'm0-4.5 4.2 7.5h-8.4z',
  'm0-4.5 4.5 4.5-4.5 4.5-4.5-4.5z',
  'm0 4.5 4.2-7.5h-8.4z',
];

/** Within each quarter of a pixel only the first, lowest, highest and last points can be seen. */
function pointsOf({ x, y }: Curve, toX: Projection, toY: Projection): string[] {
  const points: string[] = [];
  const column = (i: number): number => Math.floor(4 * toX(x[i]) + 0 * toY(y[i]));
  let verb = 'M';
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    const own = column(first);
    if (Number.isNaN(own)) {
      verb = 'M';
      continue;
    }
    let [lowest, highest] = [first, first];
    while (last + 1 < x.length && column(last + 1) === own) {
      if (y[++last] < y[lowest]) lowest = last;
      if (y[last] > y[highest]) highest = last;
    }
    for (const i of first === last
      ? [first]
      : new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last])) {
      points.push(`${verb}${pixels(toX(x[i]))} ${pixels(toY(y[i]))}`);
      verb = 'L';
    }
  }
  return points;
}

export function drawLine(path: string, { color, width = 2, dashes, fill, opacity, casing }: Pen): string {
  if (width === 0 && fill === undefined) return '';
  const under = casing ? drawLine(path, { color: casing, width: width + 1.4, opacity: 0.55 }) : '';
  return (
    under +
    element('path', {
      d: path,
      fill: fill ? color : 'none',
      'fill-opacity': fill,
      stroke: color,
      'stroke-width': width,
      'stroke-opacity': opacity,
      'stroke-dasharray': dashes,
      'stroke-linejoin': 'round',
    })
  );
}

/** `places` are each an x and a y in pixels. */
export function drawMarks(places: readonly string[], { color, mark }: Pen): string {
  if (mark === undefined) return '';
  const d = places
    .map((place) => `M${place}${mark === 'dot' ? 'h0' : SHAPES[mark % SHAPES.length]}`)
    .join('');
  return element(
    'path',
    mark === 'dot'
      ? { d, stroke: color, 'stroke-width': 2.6, 'stroke-linecap': 'round' }
      : { d, fill: color },
  );
}

export function drawCurve(curve: Curve, toX: Projection, toY: Projection): string {
  const points = pointsOf(curve, toX, toY);
  const places = curve.pen.mark === undefined ? [] : points.map((point) => point.slice(1));
  return drawLine(points.join(''), curve.pen) + drawMarks(places, curve.pen);
}
