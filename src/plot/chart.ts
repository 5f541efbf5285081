// A line chart with axes and a legend.
import { extent } from '../core/arrays';
import type { Interval } from '../core/types';
import { type Axis, linearAxis, padded } from './axis';
import { type Stroke, strokesFor } from './styles';
import { element, escapeXml, pixels, text } from './svg';

export interface Curve {
  readonly label: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface Chart {
  readonly curves: readonly Curve[];
  readonly window: Interval;
  readonly title?: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly width: number;
  readonly height: number;
}

interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

const INK = '#222';
/** The width of a character, near enough, since there is no DOM to measure with. */
const CHARACTER = 7.8;
const LEGEND_ROW = 20;

function widest(labels: readonly string[]): number {
  return CHARACTER * Math.max(0, ...labels.map((label) => label.length));
}

function stroke(path: string, { color, dashes }: Stroke): string {
  return element('path', {
    d: path,
    fill: 'none',
    stroke: color,
    'stroke-width': 2,
    'stroke-dasharray': dashes,
    'stroke-linejoin': 'round',
  });
}

/** Within each quarter of a pixel only the first, lowest, highest and last points can be seen. */
function pathOf({ x, y }: Curve, toX: (x: number) => number, toY: (y: number) => number): string {
  const points: string[] = [];
  const column = (i: number): number => Math.floor(4 * toX(x[i]) + 0 * y[i]);
  let pen = 'M';
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    if (Number.isNaN(column(first))) {
      pen = 'M';
      continue;
    }
    let [lowest, highest] = [first, first];
    while (last + 1 < x.length && column(last + 1) === column(first)) {
      if (y[++last] < y[lowest]) lowest = last;
      if (y[last] > y[highest]) highest = last;
    }
    for (const i of new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last])) {
      points.push(`${pen}${pixels(toX(x[i]))} ${pixels(toY(y[i]))}`);
      pen = 'L';
    }
  }
  return points.join('');
}

function axes(
  chart: Chart,
  box: Box,
  xAxis: Axis,
  yAxis: Axis,
  toX: (x: number) => number,
  toY: (y: number) => number,
): string[] {
  const { left, right, top, bottom } = box;
  const [xs, ys] = [
    xAxis.ticks.map(({ value }) => pixels(toX(value))),
    yAxis.ticks.map(({ value }) => pixels(toY(value))),
  ];
  const grid = [...xs.map((x) => `M${x} ${top}V${bottom}`), ...ys.map((y) => `M${left} ${y}H${right}`)];
  const marks = [...xs.map((x) => `M${x} ${bottom}v5`), ...ys.map((y) => `M${left} ${y}h-5`)];
  const label = { 'text-anchor': 'middle', 'font-size': 15, 'font-style': 'italic' };
  return [
    element('path', { d: grid.join(''), stroke: '#e6e6e6' }),
    element('path', { d: `M${left} ${top}V${bottom}H${right}${marks.join('')}`, fill: 'none', stroke: INK }),
    ...xAxis.ticks.map((tick, k) => text({ x: xs[k], y: bottom + 20, 'text-anchor': 'middle' }, tick.label)),
    ...yAxis.ticks.map((tick, k) => text({ x: left - 9, y: ys[k] + 4.5, 'text-anchor': 'end' }, tick.label)),
    text({ x: (left + right) / 2, y: bottom + 42, ...label }, chart.xLabel),
    text({ transform: `translate(20 ${(top + bottom) / 2}) rotate(-90)`, ...label }, chart.yLabel),
  ];
}

/** As many evenly spread entries as fit beside the plot. */
function legend(
  labels: readonly string[],
  strokes: readonly Stroke[],
  { right, top, bottom }: Box,
): string[] {
  const rows = Math.min(labels.length, 11, Math.floor((bottom - top) / LEGEND_ROW));
  return Array.from({ length: rows }, (_, row) => {
    const k = Math.round((row * (labels.length - 1)) / Math.max(1, rows - 1));
    const y = top + 10 + row * LEGEND_ROW;
    return (
      labels[k] &&
      stroke(`M${right + 16} ${y}h26`, strokes[k]) + text({ x: right + 48, y: y + 4.5 }, labels[k])
    );
  });
}

export function drawChart(chart: Chart): string {
  const { curves, window, title, width, height } = chart;
  const [top, bottom] = [title ? 44 : 18, height - 54];
  const yAxis = linearAxis(padded(extent(...curves.map(({ y }) => y))), Math.max(2, (bottom - top) / 60));
  const left = Math.round(42 + widest(yAxis.ticks.map(({ label }) => label)));
  const right = Math.round(Math.max(left + 40, width - 56 - widest(curves.map(({ label }) => label))));
  const labelWidth = widest(linearAxis(window, 8).ticks.map(({ label }) => label));
  const xAxis = linearAxis(window, Math.max(2, (right - left) / (1.6 * labelWidth + 40)));
  const box = { left, right, top, bottom };
  const toX = (x: number): number => left + (right - left) * xAxis.fraction(x);
  const toY = (y: number): number => bottom - (bottom - top) * yAxis.fraction(y);
  const labels = [...new Set(curves.map(({ label }) => label))];
  const strokes = strokesFor(labels.length);
  const room = Math.floor((width - left) / (1.1 * CHARACTER));
  const parts = [
    element('title', {}, escapeXml(title ?? `${chart.yLabel} against ${chart.xLabel}`)),
    element('rect', { width, height, fill: '#fff' }),
    title
      ? text(
          { x: left, y: 26, 'font-size': 15 },
          title.length > room ? `${title.slice(0, room - 1)}…` : title,
        )
      : '',
    ...axes(chart, box, xAxis, yAxis, toX, toY),
    // An inner <svg> clips the curves to the window.
    element(
      'svg',
      {
        x: left - 1,
        y: 0,
        width: right - left + 2,
        height,
        viewBox: `${left - 1} 0 ${right - left + 2} ${height}`,
      },
      curves.map((curve) => stroke(pathOf(curve, toX, toY), strokes[labels.indexOf(curve.label)])).join('\n'),
    ),
    ...legend(labels, strokes, box),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
  };
  return `${element('svg', { ...attributes, 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13, fill: INK }, `\n${parts.join('\n')}\n`)}\n`;
}
