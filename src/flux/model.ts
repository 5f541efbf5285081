import { extent } from '../core/arrays';
import { bracketJump } from '../core/brackets';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { type Expression, negate } from '../formula/expression';
import type { FluxAnalysis } from './analysis';
import type { Flux } from './flux';

export const ALL_STATES: Interval = [-Infinity, Infinity];

/** A flux as the user gave it, before the data's range is known. */
export interface FluxModel {
  /** The states for which the model means anything. */
  readonly states: Interval;
  /** Whether the user set them, so that not even a polynomial may be evaluated beyond them. */
  readonly isConfined?: boolean;
  /** Absent for a JS function. */
  readonly formula?: Expression;
  /** Whether it is a polynomial of degree 2 or less, as written. */
  readonly isQuadratic: boolean;
  /** The user's u, for messages, where the state is what a storage holds. */
  readonly userState?: (state: number) => number;
  valueAt(u: number): number;
  /** The flux on this range, which must have some width. Throws if it jumps there, or is not finite. */
  on(range: Interval): FluxAnalysis;
  /**
   * States, in any order, between which f is proved monotone; undefined if it turns too often. It throws `NotFinite` at a
   * pole. A JS function can only be sampled, and has no such proof.
   */
  readonly monotoneBetween?: (range: Interval) => readonly number[] | undefined;
}

/** A state, as a message shows it. */
export function shownState(
  { userState }: Pick<FluxModel, 'userState'>,
  state: number,
  digits?: number,
): string {
  return brief(userState?.(state) ?? state, digits);
}

/** The model of −f. */
export function reversedModel(model: FluxModel): FluxModel {
  return {
    ...model,
    formula: model.formula && negate(model.formula),
    valueAt: (u) => -model.valueAt(u),
    on: remembering((range) => model.on(range).reversed()),
  };
}

/** The flux just around one state, on a side where it is defined. */
export function fluxNear(model: FluxModel, u: number): Flux {
  const step = 1e-3 * (Math.abs(u) || 1);
  const isAbove = u + step <= model.states[1] && Number.isFinite(tolerant(model)(u + step));
  return model.on(isAbove ? [u, u + step] : [u - step, u]).flux;
}

/** f, or NaN where a function throws outside the states that it was written for. */
export function tolerant(model: FluxModel): (u: number) => number {
  return (u) => {
    try {
      return model.valueAt(u);
    } catch {
      return Number.NaN;
    }
  };
}

/** A formula's limit stands in for it this near to where it is NaN, relative to the state. */
const FRINGE = 1e-11;

/** The last state at which f is not NaN, between one where it is not and one where it is. */
export function lastDefined(model: FluxModel, inside: number, outside: number): number | undefined {
  const cell = extent(Float64Array.of(inside, outside));
  const edge = bracketJump((u) => Number(!Number.isNaN(tolerant(model)(u))), cell, cell)?.[
    Number(outside < inside)
  ];
  if (edge === undefined || model.monotoneBetween === undefined) return edge;
  const safe = edge + Math.sign(inside - outside) * FRINGE * Math.abs(edge);
  const meant = Number(edge.toPrecision(11));
  return (meant - edge) * (safe - meant) >= 0 ? meant : safe;
}

/** The model's states, less those beyond the nearest place on each side of `range` where f stops being defined. */
export function definedAround(model: FluxModel, range: Interval): Interval {
  const scale = Math.max(range[1] - range[0], -range[0], range[1]) || 1;
  const [least, most] = range.map((start, side) => {
    const bound = model.states[side];
    if (Number.isFinite(bound)) return bound;
    // Far enough to pass any state that occurs, and near enough that overflow does not pass for an end.
    for (let [inside, reach] = [start, 2 ** -20]; reach < 2 ** 20; reach *= 2) {
      const u = start + Math.sign(bound) * scale * reach;
      const value = tolerant(model)(u);
      if (Number.isNaN(value)) return lastDefined(model, inside, u) ?? inside;
      if (Math.abs(value) > 1e150) break;
      inside = u;
    }
    return bound;
  });
  return [least, most];
}

export function fluxNotFinite(u: number, value: number | string): ShockfrontError {
  return new ShockfrontError(
    'not-finite',
    `flux is ${value} at u = ${u}, which is within the data's range. Change the flux, or keep the data where it is finite.`,
  );
}

/** The nearest of the model's states, if `u` is within `slack` and round-off of them. */
export function checkState(
  name: string,
  u: number,
  { states: [least, most] }: FluxModel,
  slack: number = 0,
): number {
  const bounded = Math.min(Math.max(u, least), most);
  if (Math.abs(u - bounded) <= slack + 4 * Number.EPSILON * Math.abs(u)) return bounded;
  throw new ShockfrontError(
    'out-of-range',
    `${name} reaches ${u}, but the flux is defined only from ${least} to ${most}. Check the data's units, or the flux's constants.`,
  );
}

export class FluxJumps extends ShockfrontError {
  readonly state: number;

  constructor(state: number) {
    super(
      'invalid-input',
      `flux jumps at u = ${brief(state)}, which is within the data's range, and waves there would be infinitely fast. Join its two sides with a steep line.`,
    );
    this.state = state;
  }
}

export function tooRough([low, high]: Interval): ShockfrontError {
  return new ShockfrontError(
    'limit-exceeded',
    `The shape of flux between u = ${brief(low)} and ${brief(high)} could not be worked out within a second. Simplify or smooth it, give it as a table, or narrow the data's range.`,
  );
}

/** Keeps the result for the last range, since one range is often asked for again: at each time, or on each streamline. */
export function remembering<Result>(on: (range: Interval) => Result): (range: Interval) => Result {
  let last: [...Interval, Result] | undefined;
  return (range) => {
    if (last?.[0] !== range[0] || last[1] !== range[1]) last = [range[0], range[1], on(range)];
    return last[2];
  };
}
