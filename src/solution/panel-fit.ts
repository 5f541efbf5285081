// A function's values at the Chebyshev nodes of panels: refining the panels, and making polynomial pieces of them.

import { PANEL_SIZE } from '../../assembly/scalar/polynomials/fit';
import { DEGREE, NODES } from '../../assembly/scalar/polynomials/polynomial';
import { between, SHAPE_SIZE, STATES } from '../../assembly/scalar/polynomials/shape';
import { splitBracket } from '../core/brackets';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { FitPanel } from '../enclosure/interpolation';
import type { Column, Handle } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import { scratchIn } from './scratch';

/** The values at every node of these panels, in a new column. */
export type NodeValues = (panels: readonly FitPanel[], workspace: Workspace) => Column;

/** A fit keeps at most this many terms. The three after them show what it leaves out. */
export const KEPT_TERMS = 13;
/** A fit's error, as a multiple of the largest coefficient that it leaves out. It covers a kink, whose coefficients fall slowly. */
export const TAILS = 6;
/** A tail that halving does not shrink is the function's own noise, if it is below this share of the function's size. */
const MOST_NOISE = 1e-9;
/** So is one that a shift by this share of the domain's size explains, as the round-off of a change of variable does. */
const MOST_BLUR = 1e-13;

export function panelsBetween(edges: ArrayLike<number>): FitPanel[] {
  const panels: FitPanel[] = [];
  for (let k = 1; k < edges.length; k++)
    if (edges[k - 1] < edges[k]) panels.push({ from: edges[k - 1], to: edges[k], error: 0, noise: 0 });
  return panels;
}

function listed(panels: readonly FitPanel[], workspace: Workspace): Handle {
  const column = workspace.allocate(PANEL_SIZE * panels.length);
  const rows = column.view();
  panels.forEach(({ from, to, noise }, k) => {
    rows[PANEL_SIZE * k] = from;
    rows[PANEL_SIZE * k + 1] = to;
    rows[PANEL_SIZE * k + 2] = noise;
  });
  return column.handle;
}

/** `sample` replaces places by the function's values. At one of the `breaks`, each panel takes the limit on its own side. */
export function nodeValues(
  sample: (points: Column, count: number, workspace: Workspace) => void,
  breaks: readonly Break[],
): NodeValues {
  // Of several breaks at one place, the first has the limit from the left, and the last that from the right.
  const lefts = new Map(breaks.map(({ x, left }) => [x, left] as const).reverse());
  const rights = new Map(breaks.map(({ x, right }) => [x, right]));
  return (panels, workspace) => {
    const column = workspace.allocate(NODES * panels.length);
    workspace.kernels.placeNodes(
      listed(panels, workspace),
      panels.length,
      scratchIn(workspace),
      column.handle,
    );
    sample(column, column.length, workspace);
    const values = column.view();
    for (let k = 0; breaks.length > 0 && k < panels.length; k++) {
      values[NODES * k] = rights.get(panels[k].from) ?? values[NODES * k];
      values[NODES * k + DEGREE] = lefts.get(panels[k].to) ?? values[NODES * k + DEGREE];
    }
    return column;
  };
}

export interface Resolution {
  /** The terms that a panel may use. */
  readonly terms: number;
  /** The most panels. */
  readonly most: number;
  /** The tail that a panel of this width may have, for a function whose noise is known. */
  readonly enough?: (width: number) => number;
}

/** Halves the panels until their samples show each resolved to round-off, or well enough. Undefined if that takes too many. */
export function resolvePanels(
  valuesOn: NodeValues,
  first: readonly FitPanel[],
  { terms, most, enough }: Resolution,
  workspace: Workspace,
): FitPanel[] | undefined {
  const domain: Interval = [first[0].from, first[first.length - 1].to];
  const resolved: FitPanel[] = [];
  let size = 0;
  for (let panels = first, isHalves = false; panels.length > 0; isHalves = true) {
    if (resolved.length + panels.length > most) return undefined;
    panels = workspace.scoped(() => {
      const [column, measured] = [valuesOn(panels, workspace), workspace.allocate(panels.length)];
      const { low, high } = workspace.range(column, column.length);
      size = Math.max(size, -low, high);
      workspace.kernels.measureTails(
        column.handle,
        panels.length,
        terms,
        scratchIn(workspace),
        measured.handle,
      );
      const [values, tails] = [column.view(), measured.view()];
      const halves: FitPanel[] = [];
      panels.forEach((panel, k) => {
        const { from, to, noise: before } = panel;
        const [start, middle, end] = [0, DEGREE >> 1, DEGREE].map((node) => values[NODES * k + node]);
        const slope = (Math.abs(middle - start) + Math.abs(end - middle)) / (to - from);
        const roundOff =
          (enough?.(to - from) ?? Number.EPSILON * size) + Number.EPSILON * slope * Math.max(-from, to);
        const noise = tails[k];
        // A singularity spoils one half. Noise spoils both, and halving does not help.
        const mostNoise = MOST_NOISE * size + MOST_BLUR * slope * Math.max(-domain[0], domain[1]);
        const isNoisy =
          !enough && isHalves && before <= mostNoise && Math.min(noise, tails[k ^ 1]) > before / 4;
        const isGood = noise <= roundOff || isNoisy;
        const split = isGood ? undefined : splitBracket(from, to, domain);
        if (split !== undefined)
          halves.push({ from, to: split, error: 0, noise }, { from: split, to, error: 0, noise });
        else resolved.push({ from, to, error: TAILS * noise, noise: isGood ? noise : Infinity });
      });
      return halves;
    });
  }
  return resolved.sort((p, q) => p.from - q.from);
}

/** The panels, cut at these increasing places. A part of a panel is fitted at least as well as the whole. */
export function cutPanels(panels: readonly FitPanel[], cuts: readonly number[]): FitPanel[] {
  const parts: FitPanel[] = [];
  let next = 0;
  for (const { from: start, to, error, noise } of panels) {
    let from = start;
    for (; next < cuts.length && cuts[next] < to; next++) {
      if (cuts[next] <= from) continue;
      parts.push({ from, to: cuts[next], error, noise });
      from = cuts[next];
    }
    parts.push({ from, to, error, noise });
  }
  return parts;
}

/** The panels, cut at every peak and trough. */
export function monotonePanels(
  valuesOn: NodeValues,
  panels: readonly FitPanel[],
  workspace: Workspace,
): FitPanel[] {
  return workspace.scoped(() => {
    const [values, turns] = [valuesOn(panels, workspace), workspace.allocate(2 * DEGREE * panels.length)];
    const count = workspace.kernels.findTurns(
      listed(panels, workspace),
      values.handle,
      panels.length,
      scratchIn(workspace),
      turns.handle,
    );
    const found = turns.view();
    const cuts = Array.from({ length: count }, (_, k) => {
      const { from, to } = panels[found[2 * k]];
      return between(from, to, 0.5 + 0.5 * found[2 * k + 1]);
    });
    return cutPanels(panels, cuts);
  });
}

/** The arrays of a profile of polynomial pieces. */
export type Pieces = [x: Float64Array, left: Float64Array, right: Float64Array, shapes: Float64Array];

/** One piece for each panel, on which the function must be monotone. It gives the `part` of each shape, and the other is straight. */
export function fitPieces(
  valuesOn: NodeValues,
  panels: readonly FitPanel[],
  outer: Interval,
  workspace: Workspace,
  part: number = STATES,
): Pieces {
  const count = panels.length;
  return workspace.scoped(() => {
    const [column, shapes] = [valuesOn(panels, workspace), workspace.allocate(SHAPE_SIZE * count)];
    workspace.kernels.fitShapes(
      listed(panels, workspace),
      column.handle,
      count,
      part,
      scratchIn(workspace),
      shapes.handle,
    );
    const values = column.view();
    const [x, left, right] = [0, 1, 2].map(() => new Float64Array(count + 1));
    [x[0], left[0], right[count]] = [panels[0].from, ...outer];
    for (let k = 0; k < count; k++) {
      x[k + 1] = panels[k].to;
      right[k] = values[NODES * k];
      left[k + 1] = values[NODES * k + DEGREE];
    }
    return [x, left, right, shapes.view().slice()];
  });
}
