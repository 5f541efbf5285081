import type { Interval } from '../../core/types';
import type { Size } from '../scene';
import { byId, download } from './dom';

/** A picture on the page. It knows how its pixels map to the data. */
export class Panel {
  readonly area: HTMLElement;
  private readonly picture: HTMLElement;
  private svg: string = '';

  constructor(name: string) {
    this.area = byId(name);
    this.picture = this.area.firstElementChild as HTMLElement;
    byId(`${name}-save`).addEventListener(
      'click',
      () => this.svg && download(`${name}.svg`, 'image/svg+xml', this.svg),
    );
  }

  get size(): Size {
    const [width, height] = [this.area.clientWidth, this.area.clientHeight].map((pixels) =>
      Math.max(200, pixels),
    );
    return { width, height, theme: document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light' };
  }

  /** The plot functions have escaped all of a user's text. */
  show(svg: string): void {
    this.svg = svg;
    this.picture.innerHTML = svg;
  }

  /** The data's coordinates under a pointer, which may be outside the axes. */
  pointAt({ clientX, clientY }: PointerEvent): { x: number; y: number; isInside: boolean } | undefined {
    const axes = this.axes;
    if (axes === undefined) return undefined;
    const { left, top } = this.area.getBoundingClientRect();
    const [across, up] = [
      (clientX - left - axes.left) / axes.width,
      1 - (clientY - top - axes.top) / axes.height,
    ];
    const along = ([from, to]: Interval, share: number): number => from + share * (to - from);
    return {
      x: along(axes.window, across),
      y: along(axes.range, up),
      isInside: Math.min(across, up) >= 0 && Math.max(across, up) <= 1,
    };
  }

  /** Pixels from the panel's corner. */
  pixelOf(x: number, y: number): [number, number] {
    const { left, top, width, height, window, range } = this.axes ?? {
      left: 0,
      top: 0,
      width: 0,
      height: 0,
      window: [0, 1],
      range: [0, 1],
    };
    return [
      left + (width * (x - window[0])) / (window[1] - window[0]),
      top + (height * (range[1] - y)) / (range[1] - range[0]),
    ];
  }

  get axes():
    | { left: number; top: number; width: number; height: number; window: Interval; range: Interval }
    | undefined {
    const inner = this.picture.querySelector<SVGSVGElement>('[data-window]');
    if (inner === null) return undefined;
    const { x, y, width, height } = inner.viewBox.baseVal;
    const [window, range] = [inner.dataset.window, inner.dataset.range].map(
      (text = '') => text.split(' ').map(Number) as [number, number],
    );
    return { left: x + 1, top: y + 1, width: width - 2, height: height - 2, window, range };
  }
}
