// A page of charts, each with axes and a legend.
import type { Interval } from '../core/types';
import { type Axis, axisOf, padded, type Scale } from './axis';
import { drawLegend } from './legend';
import type { Look } from './look';
import { type Curve, drawCurve, type Projection } from './paths';
import { element, escapeXml, fitted, pixels, text, widthOf } from './svg';

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Chart {
  readonly curves: readonly Curve[];
  readonly xLabel: string;
  readonly yLabel: string;
  /** The ranges of x and y. Default: those of the curves. */
  readonly window?: Interval;
  readonly range?: Interval;
  readonly xScale?: Scale;
  readonly yScale?: Scale;
  /** Gives a unit of x and one of y the same length. */
  readonly isToScale?: boolean;
  /** Markup to go under the curves, and the room that it takes to their right. */
  readonly backdrop?: { readonly margin: number; draw(box: Box): string };
}

const LEAST_SIDE = 40;

function rangeOf(curves: readonly Curve[], key: 'x' | 'y', scale: Scale | undefined): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const { [key]: values } of curves) {
    for (let k = 0; k < values.length; k++) {
      if (scale === 'log' && values[k] <= 0) continue;
      if (values[k] < low) low = values[k];
      if (values[k] > high) high = values[k];
    }
  }
  if (low > high) return [1, 10];
  return key === 'x' && scale !== 'log' && low < high ? [low, high] : padded([low, high], scale);
}

function widest({ ticks }: Axis): number {
  return Math.max(0, ...ticks.map(({ label }) => widthOf(label)));
}

function drawAxes(
  chart: Chart,
  { theme, width }: Look,
  box: Box,
  [xAxis, yAxis]: Axis[],
  [toX, toY]: Projection[],
): string[] {
  const { left, right, top, bottom } = box;
  const xs = xAxis.ticks.map(({ value }) => pixels(toX(value)));
  const ys = yAxis.ticks.map(({ value }) => pixels(toY(value)));
  const grid = [...xs.map((x) => `M${x} ${top}V${bottom}`), ...ys.map((y) => `M${left} ${y}H${right}`)];
  const marks = [...xs.map((x) => `M${x} ${bottom}v5`), ...ys.map((y) => `M${left} ${y}h-5`)];
  const style = (label: string) => ({
    'text-anchor': 'middle',
    'font-size': 14,
    'font-style': label.length < 5 ? 'italic' : undefined,
  });
  return [
    element('path', { d: grid.join(''), stroke: theme.grid }),
    chart.backdrop?.draw(box) ?? '',
    element('path', {
      d: `M${left} ${top}V${bottom}H${right}${marks.join('')}`,
      fill: 'none',
      stroke: theme.ink,
    }),
    ...xAxis.ticks.map(({ label }, k) =>
      text(
        {
          x: pixels(Math.min(Number(xs[k]), width - 2 - widthOf(label) / 2)),
          y: bottom + 19,
          'text-anchor': 'middle',
        },
        label,
      ),
    ),
    ...yAxis.ticks.map((tick, k) => text({ x: left - 8, y: ys[k] + 4.5, 'text-anchor': 'end' }, tick.label)),
    text({ x: (left + right) / 2, y: bottom + 38, ...style(chart.xLabel) }, chart.xLabel),
    text(
      {
        transform: `translate(${Math.max(16, left - Math.max(60, widest(yAxis) + 22))} ${(top + bottom) / 2}) rotate(-90)`,
        ...style(chart.yLabel),
      },
      chart.yLabel,
    ),
  ];
}

/** The largest box within `box` in which the two ranges are to scale. */
function toScale({ left, right, top, bottom }: Box, window: Interval, range: Interval): Box {
  const aspect = (window[1] - window[0]) / (range[1] - range[0]);
  const width = Math.max(LEAST_SIDE, Math.min(right - left, aspect * (bottom - top)));
  const height = Math.max(LEAST_SIDE, Math.min(bottom - top, width / aspect));
  const [x, y] = [Math.round((left + right - width) / 2), Math.round((top + bottom - height) / 2)];
  return { left: x, right: x + Math.round(width), top: y, bottom: y + Math.round(height) };
}

function drawChart(chart: Chart & { window: Interval; range: Interval }, look: Look, area: Box): string {
  const { curves, window, range, xScale, yScale } = chart;
  const legend = drawLegend(curves, area.left, area.right + 10, area.top);
  const top = area.top + legend.height + 6;
  const right = Math.max(area.left + LEAST_SIDE, area.right - (chart.backdrop?.margin ?? 0));
  const room = { left: area.left, right, top, bottom: Math.max(top + LEAST_SIDE, area.bottom - 46) };
  const box = chart.isToScale ? toScale(room, window, range) : room;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const xAxis = axisOf(window, width / (1.6 * widest(axisOf(window, 8, xScale)) + 36), xScale);
  const yAxis = axisOf(range, height / 55, yScale);
  const toX = (x: number): number => box.left + width * xAxis.fraction(x);
  const toY = (y: number): number => box.bottom - height * yAxis.fraction(y);
  // An inner <svg> clips the curves. Its data attributes let a page turn a pointer's place into x and y.
  const clip = { x: box.left - 1, y: box.top - 1, width: width + 2, height: height + 2 };
  return [
    ...drawAxes(chart, look, box, [xAxis, yAxis], [toX, toY]),
    element(
      'svg',
      {
        ...clip,
        viewBox: Object.values(clip).join(' '),
        'data-window': window.join(' '),
        'data-range': range.join(' '),
      },
      curves.map((curve) => drawCurve(curve, toX, toY)).join('\n'),
    ),
    legend.markup,
  ].join('\n');
}

/** The charts one above the other, as an SVG document. What `look` gives replaces their own labels and ranges. */
export function drawPage(look: Look, ...given: readonly Chart[]): string {
  const { title, theme, width, height = given.length > 1 ? 280 * given.length : 420 } = look;
  const charts = given.map((chart) => ({
    ...chart,
    xLabel: look.xLabel ?? chart.xLabel,
    yLabel: look.yLabel ?? chart.yLabel,
    window: look.window ?? chart.window ?? rangeOf(chart.curves, 'x', chart.xScale),
    range: look.range ?? chart.range ?? rangeOf(chart.curves, 'y', chart.yScale),
  }));
  const start = title ? 36 : 8;
  const step = (height - start) / charts.length;
  const left = Math.ceil(
    36 + Math.max(22, ...charts.map(({ range, yScale }) => widest(axisOf(range, step / 55, yScale)))),
  );
  const parts = [
    element('title', {}, escapeXml(title || `${charts[0].yLabel} against ${charts[0].xLabel}`)),
    element('rect', { width, height, fill: theme.paper }),
    title
      ? text({ x: left, y: 24, 'font-size': 15, 'font-weight': 'bold' }, fitted(title, (width - left) / 1.25))
      : '',
    ...charts.map((chart, k) =>
      drawChart(chart, look, {
        left,
        right: width - 20,
        top: Math.round(start + k * step),
        bottom: Math.round(start + (k + 1) * step),
      }),
    ),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
  };
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13, fill: theme.ink };
  return `${element('svg', { ...attributes, ...font }, `\n${parts.join('\n')}\n`)}\n`;
}
