// The range of the data, cleared of round-off and checked against the flux's own range.
import { NotFinite } from '../core/errors';
import type { Interval } from '../core/types';
import { checkState, type FluxModel, fluxNotFinite } from '../flux/model';
import { compile } from '../formula/compile';
import { clamp, input } from '../formula/expression';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';

/** States this close, relative to the data's range, to 0 or to a model's bound are taken to be there. */
const SNAP = 1e-12;

export interface States {
  readonly low: number;
  readonly high: number;
  /** The constant states to the left and the right of the data. */
  readonly first: number;
  readonly last: number;
}

/** The range of `count` sampled values. `placeOf` says where one was taken, for the error. */
export function sampledRange(
  values: Column,
  count: number,
  placeOf: (index: number) => number,
  workspace: Workspace,
): [number, number] {
  const { low, high, allFinite } = workspace.range(values, count);
  if (allFinite) return [low, high];
  const index = values.view().findIndex((value) => !Number.isFinite(value));
  throw new NotFinite(placeOf(index), values.view()[index]);
}

/** The states of the rows of a mesh that have been read so far. */
export type Seen = { -readonly [Key in keyof States]: number };

export function widen(seen: Seen, range: Interval): void {
  seen.low = Math.min(seen.low, range[0]);
  seen.high = Math.max(seen.high, range[1]);
}

/** sin(π) is not quite 0, and 1e-17 below 0 is NaN to u^1.5. */
export function settleStates(raw: States, model: FluxModel, name: string = 'initial'): States {
  const [least, most] = model.states;
  const slack = SNAP * (raw.high - raw.low);
  const settle = (u: number): number =>
    Math.abs(u) <= slack && least <= 0 && most >= 0 ? 0 : checkState(name, u, model, slack);
  const [low, high, first, last] = [raw.low, raw.high, raw.first, raw.last].map(settle);
  if (low === high && !Number.isFinite(model.valueAt(low))) throw fluxNotFinite(low, model.valueAt(low));
  return { low, high, first, last: Math.abs(last - first) <= slack ? first : last };
}

/** Brings sampled values into the settled range. */
export function conform(
  values: Column,
  count: number,
  raw: States,
  settled: States,
  workspace: Workspace,
): void {
  if (raw.low >= settled.low && raw.high <= settled.high) return;
  workspace.run(compile(clamp(input(0), settled.low, settled.high)), count, [values], [values]);
}
