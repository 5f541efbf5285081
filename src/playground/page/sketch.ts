// Drawing the initial data with the pointer.
import { uniformEdges } from '../../core/arrays';
import type { Picture } from '../scene';
import { byId } from './dom';
import type { Panel } from './panel';
import { valueOnLine } from './readings';

const CELLS = 160;

/** A stroke replaces the data under it. `onStart` should bring the time to 0. The result ends the drawing mode. */
export function allowSketching(
  panel: Panel,
  current: () => Picture | undefined,
  onStart: () => void,
  onDrawn: (samples: { x: number[]; u: number[] }) => void,
): () => void {
  const [button, trace] = [byId('draw'), byId('trace')];
  let stroke: { x: number[]; u: number[]; node?: number } | undefined;
  button.addEventListener('click', () => {
    const isOn = panel.area.classList.toggle('drawing');
    button.ariaPressed = String(isOn);
    if (!isOn) return;
    onStart();
    panel.area.scrollIntoView({ block: 'nearest' });
  });

  const extend = (event: PointerEvent): void => {
    const [point, canvas, axes] = [panel.pointAt(event), current()?.canvas, panel.axes];
    if (!stroke || !point || !canvas || !axes) return;
    const { x, u, node: last } = stroke;
    const node = Math.min(Math.max(Math.round((CELLS * (point.x - x[0])) / (x[CELLS] - x[0])), 0), CELLS);
    const value = Math.min(
      Math.max(point.y, axes.range[0], canvas.states[0]),
      axes.range[1],
      canvas.states[1],
    );
    const [from, start] = last === undefined ? [node, value] : [last, u[last]];
    for (let k = Math.min(from, node); k <= Math.max(from, node); k++)
      u[k] = k === node ? value : start + ((k - from) / (node - from)) * (value - start);
    stroke.node = node;
    trace.setAttribute('points', x.map((place, k) => panel.pixelOf(place, u[k])).join(' '));
  };
  panel.area.addEventListener('pointerdown', (event) => {
    const frame = current();
    if (!panel.area.classList.contains('drawing') || !frame?.canvas || frame.time > 0) return;
    const x = [...uniformEdges(...frame.canvas.domain, CELLS)];
    stroke = { x, u: x.map((place) => valueOnLine(frame.lines[0], place)) };
    panel.area.setPointerCapture(event.pointerId);
    extend(event);
  });
  panel.area.addEventListener('pointermove', extend);
  panel.area.addEventListener('lostpointercapture', () => {
    if (stroke) onDrawn({ x: stroke.x, u: stroke.u });
    stroke = undefined;
    trace.removeAttribute('points');
  });
  return () => {
    panel.area.classList.remove('drawing');
    button.ariaPressed = 'false';
  };
}
