// A field as polynomial pieces.
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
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
import { DEVIATIONS } from './heat';

/** A panel of this many deviations has a node within one deviation of every place, so it can hide no feature. */
const FINE_WIDTH = 16;
/** Up to this many such panels cost less than finding where they are needed. */
const FEW_PANELS = 8;
/** A layer at a panel's end that is only a few tails high is drawn as a chord, which errs by more than a kink's fit does. */
const MARGIN = 2;
/** The steps in which a tail is cut back. */
const TAIL_STEPS = 32;

/** Edges around each place where the inviscid solution jumps or turns. Between those the viscous one is monotone. */
function edgesFor(guide: () => Profile, [from, to]: Interval, deviation: number): Float64Array {
  const cells = Math.ceil((to - from) / (FINE_WIDTH * deviation));
  if (cells <= FEW_PANELS) return uniformEdges(from, to, cells);
  const { x, left, right } = guide();
  const edges = [from, to];
  for (let k = 0, trend = 0; k < x.length; k++) {
    const next = Math.sign(left[k + 1] - right[k]);
    const cell = Math.floor((cells * (x[k] - from)) / (to - from));
    if (next !== trend || left[k] !== right[k])
      for (const edge of [cell, cell + 1])
        if (edge > 0 && edge < cells) edges.push(from + ((to - from) * edge) / cells);
    trend = next;
  }
  return Float64Array.from(edges).sort();
}

/**
 * The pieces and their L1 error, which is spread evenly and is about `allowed` at most. `guide` gives the inviscid solution.
 * With no `domain`, the pieces end where the field has reached its outer states.
 */
export function fitField(
  { sample, valueAt, deviation, noiseIn }: Field,
  guide: () => Profile,
  domain: Interval | undefined,
  allowed: number,
  workspace: Workspace,
): [Profile, number] {
  const spread = DEVIATIONS * deviation;
  const [from, to] = domain ?? guide().span;
  const tail = allowed / (MARGIN * TAILS) / (to - from + (domain ? 0 : 2 * spread));
  let error = 0;
  const breaks = [from, to].map((end, side) => {
    const state = domain ? valueAt(end) : guide().outerStates[side];
    const places = uniformEdges(end + (2 * side - 1) * spread, end, TAIL_STEPS);
    const values = domain ? [] : sample(places.slice());
    let k = 0;
    for (; k + 2 < TAIL_STEPS && Math.abs(values[k + 1] - state) <= tail; k++)
      error += (Math.abs(values[k + 1] - state) * spread) / TAIL_STEPS;
    return { x: domain ? end : places[k], left: state, right: state };
  });
  const valuesOn = nodeValues((points) => {
    // A copy, since the sums allocate.
    const values = sample(points.view().slice());
    points.view().set(values);
  }, breaks);
  const panels = resolvePanels(
    valuesOn,
    panelsBetween(edgesFor(guide, [breaks[0].x, breaks[1].x], deviation)),
    { terms: KEPT_TERMS, most: LIMITS.polynomialPieces, enough: (width) => tail + noiseIn(width) },
    workspace,
  );
  if (panels === undefined)
    throw new ShockfrontError(
      'limit-exceeded',
      'The solution has too many pieces. Use a larger tolerance, or raster.',
    );
  const outer: Interval = [breaks[0].left, breaks[1].right];
  return [
    new PolynomialProfile(
      ...fitPieces(valuesOn, monotonePanels(valuesOn, panels, workspace), outer, workspace),
    ),
    panels.reduce((sum, panel) => sum + MARGIN * panel.error * (panel.to - panel.from), error),
  ];
}
