// A centred rarefaction as polynomial pieces: the curve x/t = f'(u).

import { PLACES } from '../../../assembly/scalar/polynomials/shape';
import { speedPanels } from '../../approximation/fit-speeds';
import { speedExpression } from '../../flux/arcs';
import type { Wave } from '../../flux/fan';
import type { Flux } from '../../flux/flux';
import { compile } from '../../formula/compile';
import { clamp, input, multiply } from '../../formula/expression';
import type { Workspace } from '../../kernels/workspace';
import type { Pieces } from '../../solution/panel-fit';
import { fitPieces, nodeValues } from '../../solution/panel-fit';

export interface Rarefaction {
  /** Its places are speeds. */
  readonly pieces: Pieces;
  /** The error that each unit of time adds. */
  readonly drift: number;
}

function fitRarefaction(
  flux: Flux,
  { left, right, speeds }: Wave,
  workspace: Workspace,
): Rarefaction | undefined {
  const sign = Math.sign(right - left);
  const found = speedPanels({ flux, states: sign > 0 ? [left, right] : [right, left], speeds });
  if (found === undefined) return undefined;
  // The pieces run along sign × u, which rises with x.
  const panels =
    sign > 0 ? found : found.map((panel) => ({ ...panel, from: -panel.to, to: -panel.from })).reverse();
  const program = compile(clamp(speedExpression(flux, multiply(sign, input(0))), ...speeds));
  const ends = [left, right].map((u, end) => ({ x: sign * u, left: speeds[end], right: speeds[end] }));
  const valuesOn = nodeValues((values, count) => workspace.run(program, count, [values], [values]), ends);
  const [edges, places, , shapes] = fitPieces(valuesOn, panels, speeds, workspace, PLACES);
  const states = edges.map((v) => sign * v + 0);
  return {
    pieces: [places, states, states, shapes],
    drift: panels.reduce((sum, { from, to, error }) => sum + error * (to - from), 0),
  };
}

const known = new WeakMap<Wave, Rarefaction | undefined>();

/** It keeps its shape, so a record over time fits it once. Undefined if f' is too rough for polynomials. */
export function rarefactionOf(flux: Flux, wave: Wave, workspace: Workspace): Rarefaction | undefined {
  if (!known.has(wave)) known.set(wave, fitRarefaction(flux, wave, workspace));
  return known.get(wave);
}
