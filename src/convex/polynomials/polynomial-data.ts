// The data as pieces that can be moved exactly: polynomials or lines.

import type { ErrorSize } from '../../approximation/error';
import { proved, sumOfErrors } from '../../approximation/error';
import { fitPolynomials, piecesOf } from '../../approximation/fit-polynomials';
import { proveSpeeds } from '../../approximation/fit-speeds';
import { statesOfProfile } from '../../approximation/nodes';
import type { States } from '../../approximation/states';
import { settleStates } from '../../approximation/states';
import { LIMITS } from '../../core/limits';
import type { Interval } from '../../core/types';
import type { Oriented } from '../../flux/analysis';
import type { FluxModel } from '../../flux/model';
import type { Workspace } from '../../kernels/workspace';
import type { DensityData } from '../../problem/data';
import { asFunction } from '../../problem/samplers';
import type { Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';

export interface PolynomialData extends Oriented {
  readonly profile: Profile;
  readonly states: States;
  readonly error: ErrorSize;
  /** The error that each unit of time adds, as far as it is proved for a formula. */
  readonly drift: number;
  /** The slowest and the fastest f'. */
  readonly speeds: Interval;
}

/** Gives the flux on a range of states, or throws `UnsuitableFlux`. */
export type Orienter = (model: FluxModel, range: Interval) => Oriented;

/** The profile within the settled states, and what that and the round-off of its places cost in L1. */
export function conformed(
  raw: Profile,
  { low, high, first, last }: States,
): { profile: Profile; moved: number } {
  const profile = raw.map((u) => Math.min(Math.max(u, low), high));
  const { x, left, right } = profile;
  const end = x.length - 1;
  // sin π is not quite 0, and a jump of that size would grow wherever characteristics focus on it.
  const isRoundOff = (u: number, outer: number, node: number, piece: number): boolean =>
    Math.abs(u - outer) <=
    4 *
      Number.EPSILON *
      (high - low + Math.abs((x[node] * (left[piece] - right[piece - 1])) / (x[piece] - x[piece - 1])));
  [left[0], right[end]] = [first, last];
  if (isRoundOff(right[0], first, 0, 1)) right[0] = first;
  if (isRoundOff(left[end], last, end, end)) left[end] = last;
  let moved = 0;
  for (let k = 1; k <= end; k++) {
    const change = Math.abs(right[k - 1] - raw.right[k - 1]) + Math.abs(left[k] - raw.left[k]);
    const variation = Math.abs(left[k] - right[k - 1]) + Math.abs(right[k] - left[k]);
    moved += change * (x[k] - x[k - 1]) + Number.EPSILON * Math.max(-x[k - 1], x[k]) * variation;
  }
  return { profile, moved };
}

/** Undefined if the data is constant, or too rough. */
export function polynomialData(
  { law, data }: Setup<DensityData>,
  orient: Orienter,
  workspace: Workspace,
): PolynomialData | undefined {
  const stored = data.profile;
  if (stored && stored.x.length > LIMITS.polynomialPieces) return undefined;
  const isKept = stored && stored.flux === undefined;
  const fit = isKept ? undefined : fitPolynomials(asFunction(data), workspace);
  let raw = fit ? piecesOf(fit, workspace) : isKept ? stored : undefined;
  if (raw === undefined) return undefined;
  const states = settleStates(statesOfProfile(raw), law.flux);
  const range: Interval = [states.low, states.high];
  if (states.low === states.high) return undefined;
  const oriented = orient(law.flux, range);
  const { speeds } = law.flux.on(range);
  let drift = 0;
  const formula = data.kind === 'function' ? data.formula : undefined;
  if (formula && fit?.parts && oriented.flux.isCurved) {
    const finer = proveSpeeds(formula, fit.parts, fit.panels, { flux: oriented.flux, states: range, speeds });
    if (finer === undefined) return undefined;
    drift = finer.drift;
    raw = piecesOf({ ...fit, panels: finer.panels }, workspace);
  }
  // Along stored polynomials, f' is only sampled.
  const error = fit?.error ?? { size: 0, isProved: !(raw.shapes && oriented.flux.isCurved) };
  const { profile, moved } = conformed(raw, states);
  return {
    ...oriented,
    profile,
    states,
    speeds,
    drift,
    error: sumOfErrors(error, proved(moved)),
  };
}
