// A field as polynomial pieces.
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { grouped } from '../../core/text';
import type { Interval } from '../../core/types';
import type { Workspace } from '../../kernels/workspace';
import {
  fitPieces,
  KEPT_TERMS,
  monotonePanels,
  nodeValues,
  panelsBetween,
  resolvePanels,
  TAILS,
} from '../../solution/panel-fit';
import { PolynomialProfile } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';
import type { Field } from './field';
import { NEGLIGIBLE } from './heat';

/** A panel of this many deviations has a node within one deviation of every place, so it can hide no feature. */
const FINE_WIDTH = 16;
/** Up to this many such panels cost less than finding where they are needed. */
const FEW_PANELS = 16;
/** The steps in which a tail is cut back. */
const TAIL_STEPS = 32;

/** Edges around each place where the inviscid solution jumps or turns. Between those the viscous one is monotone. */
function edgesFor(guide: () => Profile, [from, to]: Interval, deviation: number): Float64Array {
  const cells = Math.ceil((to - from) / (FINE_WIDTH * deviation));
  if (cells <= FEW_PANELS) return uniformEdges(from, to, cells);
  const { x, left, right } = guide();
  const edges = new Set([from, to]);
  for (let k = 0, trend = 0; k < x.length; k++) {
    const next = Math.sign(left[k + 1] - right[k]) || 0;
    const cell = Math.floor((cells * (x[k] - from)) / (to - from));
    if (next !== trend || left[k] !== right[k])
      for (const edge of [cell, cell + 1])
        if (edge > 0 && edge < cells) edges.add(from + ((to - from) * edge) / cells);
    trend = next;
  }
  return Float64Array.from(edges).sort();
}

/**
 * Fits the field within `allowed` in L1, and evenly so. `guide` gives the inviscid solution. With no `domain`, the pieces
 * end where the field has reached its outer states.
 */
export function fitField(
  field: Field,
  guide: () => Profile,
  domain: Interval | undefined,
  allowed: number,
  workspace: Workspace,
): { profile: Profile; error: number } {
  const spread = Math.sqrt(2 * NEGLIGIBLE) * field.deviation;
  const widest = domain ?? guide().span.map((end, side) => end + (2 * side - 1) * spread);
  const height = allowed / (widest[1] - widest[0]);
  let error = 0;
  const breaks = (domain ? [] : [0, 1]).map((side) => {
    const [places, state] = [
      uniformEdges(widest[side], guide().span[side], TAIL_STEPS),
      guide().outerStates[side],
    ];
    const values = places.slice();
    field.evaluate(values, workspace);
    let k = 0;
    for (; k + 2 < TAIL_STEPS && Math.abs(values[k + 1] - state) <= height / TAILS; k++)
      error += (Math.abs(values[k + 1] - state) * spread) / TAIL_STEPS;
    return { x: places[k], left: state, right: state };
  });
  const window = domain ?? [breaks[0].x, breaks[1].x];
  const valuesOn = nodeValues((points, _, workspace) => {
    // A copy, since the sums allocate.
    const values = points.view().slice();
    field.evaluate(values, workspace);
    points.view().set(values);
  }, breaks);
  const panels = resolvePanels(
    valuesOn,
    panelsBetween(edgesFor(guide, window, field.deviation)),
    {
      terms: KEPT_TERMS,
      most: LIMITS.polynomialPieces,
      enough: (width) => height / TAILS + field.roundOff + field.blur / width,
    },
    workspace,
  );
  if (panels === undefined)
    throw new ShockfrontError(
      'limit-exceeded',
      `The solution needs more than ${grouped(LIMITS.polynomialPieces)} pieces. Use a looser tolerance or a later time, or ask for points with raster.`,
    );
  const ends = Float64Array.from(window);
  field.evaluate(ends, workspace);
  const outer: Interval = domain ? [ends[0], ends[1]] : guide().outerStates;
  return {
    profile: new PolynomialProfile(
      ...fitPieces(valuesOn, monotonePanels(valuesOn, panels, workspace), outer, workspace),
    ),
    error: panels.reduce((sum, panel) => sum + panel.error * (panel.to - panel.from), error),
  };
}
