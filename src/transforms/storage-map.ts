// The map between u and w = m(u), on the states around the data where the storage increases.

import { Op } from '../../assembly/scalar/operations';
import { countUpTo } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import { once } from '../core/once';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { FluxAnalysis } from '../flux/analysis';
import { type FluxModel, tolerant } from '../flux/model';
import { searchPoints } from '../flux/monotone';
import { compile } from '../formula/compile';
import { differentiate } from '../formula/differentiate';
import {
  divide,
  type Expression,
  input,
  lookUp,
  polynomialDegree,
  substitute,
  subtract,
} from '../formula/expression';
import { linearTable } from '../formula/table';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import { increasingTable } from './increasing-table';

/** The search for the ends reaches 2^this times the data, or times 1 if that is more. */
const OCTAVES = 64;
/** A storage that is level over less than this share of the state may only have lost its rise to round-off. */
const LEVEL = 1e-4;
/** An end this many times as far as the data is where the search stopped, at a pole or an overflow, and bounds nothing. */
const FAR = 1e6;

/** The analysis of a storage is that of a flux, and so are its errors. */
function asStorage<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof ShockfrontError) error.message = error.message.replaceAll('flux', 'storage');
    throw error;
  }
}

function notIncreasing(where: string): ShockfrontError {
  return new ShockfrontError(
    'invalid-input',
    `storage must increase with u, but it does not ${where}. Correct it, or keep to the states where it does.`,
  );
}

/** The states around `anchor` through which m rises, with its values there. */
function risingAround(storage: FluxModel, anchor: number): [us: number[], ws: number[]] {
  const octaves = OCTAVES + Math.max(0, -Math.log2(Math.abs(anchor) || 1));
  const us = [
    ...new Set([anchor, ...asStorage(() => searchPoints(storage, [anchor, anchor], octaves))[0]]),
  ].sort((p, q) => p - q);
  const ws = us.map(tolerant(storage));
  const rises = (k: number): boolean =>
    ws[k + 1] > ws[k] ||
    (ws[k] - ws[k + 1] <= 8 * Number.EPSILON * Math.abs(ws[k]) &&
      us[k + 1] - us[k] < LEVEL * Math.max(1, Math.abs(us[k])));
  let first = us.indexOf(anchor);
  let last = first;
  while (rises(first - 1)) first--;
  while (rises(last)) last++;
  const kept = [first];
  for (let k = first; k <= last; k++) if (ws[k] > ws[kept[kept.length - 1]]) kept.push(k);
  if (kept.length < 2) {
    const peak = us.findLast((_, k) => k <= first && ws[k] > ws[k - 1]);
    throw notIncreasing(`${peak === undefined ? 'at' : 'above'} u = ${brief(peak ?? anchor)}`);
  }
  return [kept.map((k) => us[k]), kept.map((k) => ws[k])];
}

export class StorageMap {
  readonly storage: FluxModel;
  /** The states on which it holds, in u and in w. */
  readonly outer: Interval;
  readonly inner: Interval;
  /** The same in w, without the ends that bound nothing. */
  readonly states: Interval;
  readonly isLinear: boolean;
  /** If m is a line or a table: its corners, in u and in w. */
  readonly corners?: readonly [number[], number[]];
  /** The size of the data, in w and in u. */
  readonly scales: Interval;
  /** That of a linear storage. */
  private readonly slope: number;
  private readonly us: number[];
  private readonly ws: number[];
  private readonly allowed: Interval;

  private readonly search = once(() => {
    const { formula, valueAt } = this.storage;
    if (this.isLinear || formula === undefined) return undefined;
    // As in `toOuter`, a bracket ends at 0.
    const hasZero = this.outer[0] < 0 && this.outer[1] > 0;
    const us = Float64Array.from(new Set(hasZero ? [...this.us, 0] : this.us)).sort();
    return { program: compile(formula), us, ws: us.map((u) => valueAt(u)) };
  });

  /** `allowed` are the states of the flux, and `anchor` is one that occurs. */
  constructor(storage: FluxModel, allowed: Interval, anchor: number) {
    const { formula, valueAt } = storage;
    this.storage = storage;
    this.allowed = allowed;
    this.isLinear = formula !== undefined && polynomialDegree(formula) <= 1;
    this.slope = this.isLinear ? substitute(differentiate(formula as Expression), 0).value : Number.NaN;
    if (!Number.isFinite(valueAt(anchor)))
      throw new ShockfrontError(
        'not-finite',
        `storage is ${valueAt(anchor)} at u = ${anchor}. Keep the data where it is finite.`,
      );
    if (this.isLinear && !(this.slope > 0)) throw notIncreasing(`at u = ${brief(anchor)}`);
    [this.us, this.ws] = this.isLinear
      ? [[...allowed], allowed.map((u) => (Number.isFinite(u) ? valueAt(u) : u))]
      : risingAround({ ...storage, states: allowed }, anchor);
    [this.outer, this.inner] = [this.us, this.ws].map((all): Interval => [all[0], all[all.length - 1]]);
    this.corners = this.isLinear ? [[], []] : formula?.op === Op.Table ? [this.us, this.ws] : undefined;
    const size = Math.abs(anchor) || 1;
    this.scales = [this.toInner(anchor + size) - this.toInner(anchor - size), size];
    const [least, most] = this.inner.map((w, side) =>
      this.outer[side] === allowed[side] || Math.abs(w) < FAR * (this.scales[0] + Math.abs(this.toInner(1)))
        ? w
        : w * Infinity,
    );
    this.states = [least, most];
  }

  /** m(u), or that of the nearer end. */
  readonly toInner = (u: number): number =>
    this.storage.valueAt(Math.min(Math.max(u, this.outer[0]), this.outer[1]));

  /** The u that stores w, or the nearer end. */
  readonly toOuter = (w: number): number => {
    const { us, ws, storage } = this;
    const k = countUpTo(ws, w);
    if (Number.isNaN(w) || k === 0 || k === ws.length) return Number.isNaN(w) ? w : us[k && k - 1];
    if (this.isLinear) return Math.min(Math.max((w - storage.valueAt(0)) / this.slope, us[0]), us[1]);
    // Beside 0, only a bracket that ends there keeps the digits of a small state.
    const zero = us[k - 1] < 0 && us[k] > 0 ? storage.valueAt(0) : Number.NaN;
    const [from, atFrom] = w >= zero ? [0, zero] : [us[k - 1], ws[k - 1]];
    const [to, atTo] = w < zero ? [0, zero] : [us[k], ws[k]];
    return findRoot((u) => storage.valueAt(u) - w, from, atFrom - w, to, atTo - w);
  };

  /** The same for a column, in the kernels. It gives false for a line, which needs no search, and for a JS function. */
  readonly allToOuter = (states: Column, count: number, workspace: Workspace): boolean => {
    const search = this.search();
    if (search) workspace.invert(search.program, 0, search.us, search.ws, states, count);
    return search !== undefined;
  };

  /** The same, but a state that the user gave comes back as it was written. */
  readonly toUser = (w: number): number => {
    const u = this.toOuter(w);
    const short = Number(u.toPrecision(14));
    return short >= this.outer[0] && short <= this.outer[1] && this.storage.valueAt(short) === w ? short : u;
  };

  /** Refuses a state of `name` that is beyond an end by more than round-off. */
  check(name: string, u: number): void {
    const { outer, storage, allowed } = this;
    const side = Number(u > outer[1]);
    const end = outer[side];
    if (!((side ? u - end : end - u) > 1e-12 * (this.scales[1] + Math.abs(end)) && Number.isFinite(u)))
      return;
    const place = `${side ? 'above' : 'below'} u = ${brief(end)}`;
    if (end !== allowed[side] && Number.isFinite(tolerant(storage)(u)))
      throw notIncreasing(`${place}, and ${name} reaches ${brief(u)}`);
    const what = end === allowed[side] && end !== storage.states[side] ? 'the flux' : 'storage';
    throw new ShockfrontError(
      'out-of-range',
      `${name} reaches ${u}, but ${what} is not defined ${place}. Check the data's units.`,
    );
  }

  /** m on a range of u. It finds any fall or level part that lies between the samples of the search. */
  on(range: Interval): FluxAnalysis {
    return asStorage(() => {
      const analysis = this.storage.on(range);
      const { flux, intervals } = analysis;
      const roundOff = 64 * flux.speedNoise + 1e-12 * flux.chord(...range);
      for (const { from, to, speeds } of intervals)
        if (
          Math.min(...speeds) < -roundOff ||
          (Math.max(...speeds) <= 0 && to - from > LEVEL * (range[1] - range[0]))
        )
          throw notIncreasing(`at u = ${brief(speeds[0] <= speeds[1] ? from : to)}`);
      return analysis;
    });
  }

  /** The zero of u and these states, in w, within a range of w and with its ends. */
  edgesIn([from, to]: Interval, states: readonly number[]): number[] {
    return [from, to, ...[0, ...states].map(this.toInner).filter((w) => w > from && w < to)];
  }

  /** u as an expression in w, on a range of w. m is smooth between the `states`. */
  inverseOn(range: Interval, states: readonly number[], scales: Interval): Expression {
    if (this.isLinear) return divide(subtract(input(0), this.storage.valueAt(0)), this.slope);
    if (this.corners)
      return lookUp(linearTable(Float64Array.from(this.ws), Float64Array.from(this.us)), input(0));
    return increasingTable(
      'storage',
      (w) => (range.includes(w) ? this.toUser(w) : this.toOuter(w)),
      this.edgesIn(range, states),
      scales,
    );
  }

  /** The same for all the states, unless m is too rough for that. */
  readonly inverse: () => Expression | undefined = once(() => {
    try {
      return this.inverseOn(this.inner, [], this.scales);
    } catch (error) {
      if (error instanceof ShockfrontError) return undefined;
      throw error;
    }
  });
}
