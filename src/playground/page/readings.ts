// The numbers beside the pictures: what is under the pointer, the shocks, and how the answer was found.
import { countUpTo } from '../../core/arrays';
import { brief, grouped } from '../../core/text';
import type { Picture } from '../scene';
import { byId, make } from './dom';
import type { Panel } from './panel';

const shown = (value: number, digits: number = 5): string => brief(value, digits).replace('-', '−');

export function valueOnLine({ x, u }: Pick<Picture['lines'][number], 'x' | 'u'>, place: number): number {
  const k = Math.min(Math.max(countUpTo(x, place), 1), x.length - 1);
  return (
    u[k - 1] + (Math.min(Math.max((place - x[k - 1]) / (x[k] - x[k - 1]), 0), 1) || 0) * (u[k] - u[k - 1])
  );
}

function readingAt({ lines, raster }: Picture, x: number, y: number): { text: string; y: number } {
  if (raster) {
    const [i, j] = [[raster.x, x] as const, [raster.y, y] as const].map(([centres, place]) =>
      Math.min(countUpTo(centres, place - ((centres[1] ?? centres[0]) - centres[0]) / 2), centres.length - 1),
    );
    return {
      text: `x = ${shown(x, 3)}, y = ${shown(y, 3)}, u = ${shown(raster.u[j * raster.x.length + i], 4)}`,
      y,
    };
  }
  const values = lines.map((line) => valueOnLine(line, x));
  return {
    text: [`x = ${shown(x, 4)}`, ...lines.map(({ name }, k) => `${name} = ${shown(values[k], 4)}`)].join(
      ', ',
    ),
    y: values[0],
  };
}

/** The pointer reads values, and so do the arrow keys. Returns the function that refreshes the reading. */
export function watchPointer(panel: Panel, current: () => Picture | undefined): () => void {
  const [dot, text] = [byId('dot'), byId('reading')];
  let place: { x: number; y: number } | undefined;
  const refresh = (): void => {
    const frame = current();
    const reading = frame && place && readingAt(frame, place.x, place.y);
    text.textContent = reading?.text ?? '';
    dot.hidden = !reading;
    if (reading && place)
      dot.style.translate = panel
        .pixelOf(place.x, reading.y)
        .map((pixels) => `${pixels}px`)
        .join(' ');
  };
  const moveTo = (next: typeof place): void => {
    place = next;
    refresh();
  };
  for (const type of ['pointermove', 'pointerdown'] as const) {
    panel.area.addEventListener(type, (event) => {
      const point = panel.pointAt(event);
      moveTo(point?.isInside ? point : undefined);
    });
  }
  panel.area.addEventListener(
    'pointerleave',
    ({ pointerType }) => pointerType === 'mouse' && moveTo(undefined),
  );
  panel.area.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    const { axes } = panel;
    if (!step || !axes || (step[0] === 0 && !current()?.raster)) return;
    event.preventDefault();
    const [x, y] = [axes.window, axes.range].map(([from, to], k) =>
      Math.min(
        Math.max(((k === 0 ? place?.x : place?.y) ?? (from + to) / 2) + (step[k] * (to - from)) / 100, from),
        to,
      ),
    );
    moveTo({ x, y });
  });
  return refresh;
}

export function showNumbers({ shocks, shockCount, facts, warnings }: Picture): void {
  const rows = shocks.map(({ kind, x, left, right, speed }) =>
    make(
      'tr',
      {},
      ...[kind, ...[x, left, right, speed].map((value) => shown(value))].map((cell) => make('td', {}, cell)),
    ),
  );
  const rest =
    shockCount === 0
      ? 'None at this time.'
      : shockCount > shocks.length
        ? `And ${grouped(shockCount - shocks.length)} more.`
        : '';
  byId('shocks').replaceChildren(
    ...rows,
    ...(rest ? [make('tr', {}, make('td', { colSpan: 5, className: 'muted' }, rest))] : []),
  );
  byId('facts').replaceChildren(
    ...facts.map(([name, value]) => make('div', {}, make('dt', {}, name), make('dd', {}, value))),
  );
  byId('warnings').replaceChildren(
    ...[...new Set(warnings.map(({ message }) => message))].map((message) => make('li', {}, message)),
  );
}
