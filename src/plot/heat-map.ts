// Values as colours, with a bar that reads them.
import { extent } from '../core/arrays';
import type { Interval } from '../core/types';
import { axisOf, padded } from './axis';
import type { Box, Chart } from './chart';
import { pngUrl } from './png';
import type { Theme } from './styles';
import { element, pixels, text, widthOf } from './svg';

/** On a side of an image. */
export const MOST_PIXELS = 1024;

/** Ottosson's Oklab: from a and b to the cube roots of the cones' responses, and from those responses to linear red, green and blue. */
const TO_CONES = [
  [0.396338, 0.215804],
  [-0.105561, -0.063854],
  [-0.089484, -1.291486],
];
const TO_LIGHT = [
  [4.076742, -3.307712, 0.23097],
  [-1.268438, 2.609757, -0.341319],
  [-0.004196, -0.703419, 1.707615],
];

/** From dark blue to yellow, by equal steps of lightness and hue in Oklab. So equal steps of u look alike, in grey too. */
function colorAt(share: number): number[] {
  const [lightness, chroma, hue] = [0.27 + 0.66 * share, 0.085 + 0.05 * share ** 2, 4.85 - 3.05 * share];
  const cones = TO_CONES.map(([a, b]) => (lightness + chroma * (a * Math.cos(hue) + b * Math.sin(hue))) ** 3);
  return TO_LIGHT.map((row) => {
    const light = row.reduce((sum, weight, k) => sum + weight * cones[k], 0);
    const level = light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light;
    return Math.round(255 * Math.min(Math.max(level, 0), 1));
  });
}

/** The values at equal steps, by a pixel's column from the left and its row from the bottom. */
export interface Picture {
  readonly columns: number;
  readonly rows: number;
  valueAt(column: number, row: number): number;
}

/** The range of the colours. Values that differ only by round-off get one colour. */
export function colorRange(values: Float64Array): Interval {
  const [low, high] = extent(values);
  return high - low > 1e-13 * Math.max(-low, high) ? [low, high] : padded([low, high]);
}

function image({ columns, rows, valueAt }: Picture, [low, high]: Interval, box: Box): string {
  const indexAt = (column: number, row: number): number =>
    Math.round(255 * Math.min(Math.max((valueAt(column, rows - 1 - row) - low) / (high - low), 0), 1));
  const palette = Array.from({ length: 256 }, (_, k) => colorAt(k / 255));
  return element('image', {
    x: box.left,
    y: box.top,
    width: box.right - box.left,
    height: box.bottom - box.top,
    preserveAspectRatio: 'none',
    href: pngUrl(columns, rows, indexAt, palette),
  });
}

export function heatMap(picture: Picture, range: Interval, { ink }: Theme): Chart['backdrop'] {
  const draw = (box: Box): string => {
    const bar = { ...box, left: box.right + 14, right: box.right + 28 };
    const axis = axisOf(range, (box.bottom - box.top) / 55);
    const labels = axis.ticks.map(({ value, label }) => {
      const level = pixels(box.bottom - (box.bottom - box.top) * axis.fraction(value));
      return (
        element('path', { d: `M${bar.right} ${level}h4`, stroke: ink }) +
        text({ x: bar.right + 7, y: level + 4.5 }, label)
      );
    });
    return [
      image(picture, range, box),
      image({ columns: 1, rows: 256, valueAt: (_, row) => row }, [0, 255], bar),
      ...labels,
      text({ x: bar.left + 3, y: box.top - 5, 'font-size': 14, 'font-style': 'italic' }, 'u'),
    ].join('\n');
  };
  const widest = Math.max(...axisOf(range, 10).ticks.map(({ label }) => widthOf(label)));
  return { margin: Math.ceil(Math.max(62, widest + 22)), draw };
}
