import type { Interval } from '../../core/types';
import type { Size } from '../messages';
import { byId, download, patch } from './dom';

/** The pixels of the axes, from the panel's corner, and the ranges that they show. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly window: Interval;
  readonly range: Interval;
}

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly isInside: boolean;
}

/** The plots refuse a size that is much smaller. */
const LEAST_SIDE = 200;
const AROUND_CURVES = /^(.*?<svg [^>]*data-window[^>]*>)(.*?)(<\/svg>.*)$/s;

/** A picture on the page. It knows how its pixels map to the data. */
export class Panel {
  readonly area: HTMLElement;
  box?: Box;
  private readonly picture: HTMLElement;
  private readonly save: HTMLButtonElement;
  private svg: string = '';
  private axes: string = '';

  constructor(name: string) {
    [this.area, this.save] = [byId(name), byId(`${name}-save`)];
    this.picture = this.area.firstElementChild as HTMLElement;
    this.save.addEventListener('click', () => download(`${name}.svg`, 'image/svg+xml', this.svg));
  }

  get size(): Size {
    const [width, height] = [this.area.clientWidth, this.area.clientHeight].map((side) =>
      Math.max(LEAST_SIDE, side),
    );
    return { width, height, theme: document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light' };
  }

  /** The plot functions have escaped all of a user's text. */
  show(svg: string | undefined, isOld: boolean): void {
    this.area.classList.toggle('old', isOld);
    patch(this.save, { disabled: isOld || !svg });
    if ((svg ?? '') === this.svg) return;
    this.svg = svg ?? '';
    const [, before, curves, after] = AROUND_CURVES.exec(this.svg) ?? [];
    // Laying out the axes' text is most of the cost of a picture, and in a motion only the curves change.
    const areAxesKept = curves !== undefined && before + after === this.axes;
    this.axes = curves === undefined ? '' : before + after;
    if (!areAxesKept) this.picture.innerHTML = this.svg;
    const inner = this.picture.querySelector<SVGSVGElement>('[data-window]');
    if (inner && areAxesKept) inner.innerHTML = curves;
    const [[x, y, width, height], window, range] = ['viewBox', 'data-window', 'data-range'].map((name) =>
      (inner?.getAttribute(name) ?? '').split(' ').map(Number),
    );
    const ranges = { window: [window[0], window[1]], range: [range[0], range[1]] } as const;
    this.box = inner
      ? { left: x + 1, top: y + 1, width: width - 2, height: height - 2, ...ranges }
      : undefined;
  }

  /** The data's coordinates under a pointer, which may be outside the axes. */
  pointAt({ clientX, clientY }: PointerEvent): Point | undefined {
    const { box } = this;
    if (box === undefined) return undefined;
    const { left, top } = this.area.getBoundingClientRect();
    const [across, up] = [
      (clientX - left - box.left) / box.width,
      1 - (clientY - top - box.top) / box.height,
    ];
    const along = ([from, to]: Interval, share: number): number => from + share * (to - from);
    // A whole pixel may fall just short of an end of an axis.
    const isNear = (share: number, pixels: number): boolean => Math.abs(share - 0.5) <= 0.5 + 2 / pixels;
    return {
      x: along(box.window, across),
      y: along(box.range, up),
      isInside: isNear(across, box.width) && isNear(up, box.height),
    };
  }

  /** Pixels from the panel's corner. */
  pixelOf(x: number, y: number): [number, number] {
    const { left, top, width, height, window, range } = this.box as Box;
    return [
      left + (width * (x - window[0])) / (window[1] - window[0]),
      top + (height * (range[1] - y)) / (range[1] - range[0]),
    ];
  }

  /** Lays an element over a rectangle of the data, which may be a line or a point. It is hidden unless all of it is within the axes. */
  mark(element: HTMLElement, xs?: readonly number[], ys?: readonly number[]): void {
    const { box } = this;
    const holds = ([from, to]: Interval, values?: readonly number[]): boolean =>
      values?.every((value) => value >= from && value <= to) ?? false;
    const isSeen = box !== undefined && holds(box.window, xs) && holds(box.range, ys);
    patch(element, { hidden: !isSeen });
    if (!isSeen || !xs || !ys) return;
    const [left, bottom] = this.pixelOf(xs[0], ys[0]);
    const [right, top] = this.pixelOf(xs[xs.length - 1], ys[ys.length - 1]);
    Object.assign(element.style, {
      translate: `${left}px ${top}px`,
      width: `${right - left}px`,
      height: `${bottom - top}px`,
    });
  }
}
