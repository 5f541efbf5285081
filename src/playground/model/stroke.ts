// Initial data that is drawn with the pointer.
import { interpolated } from '../../core/arrays';
import { brief, grouped } from '../../core/text';
import type { Interval } from '../../core/types';
import type { Samples } from '../messages';
import { type Draft, withAttachment, withTexts } from './draft';

/** The points of the samples from one place to another, with both sides of a jump at either. */
function partOf({ x, u }: Samples, from: number, to: number): number[][] {
  const [start, end] = interpolated(Float64Array.from(x), Float64Array.from(u), Float64Array.of(from, to));
  const points = x.flatMap((place, k) => (place >= from && place <= to ? [[place, u[k]]] : []));
  if (points[0]?.[0] !== from) points.unshift([from, start]);
  if (points[points.length - 1][0] !== to) points.push([to, end]);
  return points;
}

/** Values at some neighbours among round places. */
export class Stroke {
  private readonly places: Float64Array;
  private readonly values: Map<number, number> = new Map();
  private last?: number;

  constructor(places: Float64Array) {
    this.places = places;
  }

  /** The places that the pointer has skipped lie on a straight line. */
  extend(node: number, value: number): void {
    const from = this.last ?? node;
    const start = this.values.get(from) ?? value;
    for (let k = Math.min(from, node); k <= Math.max(from, node); k++)
      this.values.set(k, k === node ? value : start + ((k - from) / (node - from)) * (value - start));
    this.last = node;
  }

  get samples(): Samples {
    const nodes = [...this.values].sort(([a], [b]) => a - b);
    return { x: nodes.map(([k]) => this.places[k]), u: nodes.map(([, value]) => value) };
  }

  /** It replaces the data under it, and joins the rest at the next place on each side. A domain that does not hold it is widened. */
  over(draft: Draft, data: Samples, [a, b]: Interval): { draft: Draft; data: Samples; domain: Interval } {
    const { x, u } = this.samples;
    const first = this.places.indexOf(x[0]);
    const last = x[x.length - 1];
    const [from, to] = [this.places[first - 1] ?? x[0], this.places[first + x.length] ?? last];
    const domain: Interval = [Math.min(a, from), Math.max(b, to)];
    // A stroke that reaches the edge of the picture sets the state at that end.
    const points = [
      ...(from < x[0] ? partOf(data, domain[0], from) : []),
      ...x.map((place, k) => [place, u[k]]),
      ...(to > last ? partOf(data, to, domain[1]) : []),
    ];
    const value = { x: points.map(([place]) => place), u: points.map(([, level]) => level) };
    const drawn = withAttachment(draft, 'initial', value, `A drawing of ${grouped(points.length)} samples`);
    const texts = from < a || to > b ? { domain: domain.join(', ') } : undefined;
    return { draft: withTexts(drawn, { ...texts }), data: value, domain };
  }
}

/** Few digits keep a link short, and a pointer gives no more. */
export function drawnValue(value: number, range: Interval, states: Interval): number {
  const unit = 10 ** Math.floor(Math.log10(range[1] - range[0]) - 3);
  const seen = Math.min(Math.max(value, range[0]), range[1]);
  return Math.min(Math.max(Number(brief(unit * Math.round(seen / unit), 15)), states[0]), states[1]);
}
