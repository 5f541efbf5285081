// The source alone, u_t = s(u, x, t), over one step of a splitting: an ordinary differential equation at each place.
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { compile } from '../formula/compile';
import {
  abs,
  add,
  clamp,
  divide,
  type Expression,
  input,
  multiply,
  type Operand,
  substitute,
  subtract,
} from '../formula/expression';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Source } from '../problem/source';

/** Brings `count` states, at their places, from one time to another. The source must be smooth in time between the two. */
export type SourceStep = (
  states: Column,
  places: Column,
  count: number,
  from: number,
  to: number,
  precision: number,
) => void;

/** The most substeps at one place in one step. Only a source that jumps in u, and traps u there, takes so many. */
const MOST_SUBSTEPS = 10_000;
/** Past this size a state has blown up. */
const HUGE = 1e100;

export function blowsUp(x: number, time: number): ShockfrontError {
  return new ShockfrontError(
    'not-finite',
    `source makes u blow up at about t = ${brief(time, 3)}, near x = ${brief(x, 3)}. Ask for an earlier time.`,
  );
}

/** `side` names the end that does it, where that is not the source. */
export function leavesStates(x: number, time: number, bound: number, side?: string): ShockfrontError {
  return new ShockfrontError(
    'out-of-range',
    `${side ?? 'source'} drives u past ${brief(bound)}, the end of its states, at about t = ${brief(time, 3)}, near x = ${brief(x, 3)}. Make the ${side ? 'flux' : 'source'} vanish at that state, or ask for an earlier time.`,
  );
}

export function sourceNotFinite(value: number, u: number, x: number, time: number): ShockfrontError {
  return new ShockfrontError(
    'not-finite',
    `source is ${value} at u = ${brief(u)}, x = ${brief(x)} and t = ${brief(time)}. Give it a finite value there, or limit u with states.`,
  );
}

/** φ1, φ2 and φ3 of exponential integrators, for z ≤ 0. */
function phis(z: number): [number, number, number] {
  if (z > -0.01) {
    const third = (1 + (z / 4) * (1 + (z / 5) * (1 + (z / 6) * (1 + z / 7)))) / 6;
    return [1 + z * (0.5 + z * third), 0.5 + z * third, third];
  }
  const first = Math.expm1(z) / z;
  const second = (first - 1) / z;
  return [first, second, (second - 0.5) / z];
}

/** One state, by substeps of Cox and Matthews's exponential third-order rule, which stays stable however stiff a decay is. */
function integrate(
  source: Source,
  [least, most]: Interval,
  start: number,
  x: number,
  from: number,
  to: number,
  precision: number,
): number {
  const held = (u: number): number => Math.min(Math.max(u, least), most);
  // Just inside the step, so that a source that switches at its end is taken on the right side.
  const inset = 1e-12 * (to - from) + 4 * Number.EPSILON * to;
  const rateAt = (u: number, t: number): number =>
    source.valueAt(held(u), x, Math.min(Math.max(t, from + inset), to - inset));
  let [u, t, length, decay] = [start, from, to - from, 0];
  for (let substep = 0; t < to; substep++) {
    const h = Math.min(length, to - t);
    const first = rateAt(u, t);
    if (!Number.isFinite(first)) throw sourceNotFinite(first, u, x, t);
    if (substep > 0) {
      const nudge = Math.sign(first) * (1e-7 * Math.abs(u) + 1e-3 * precision);
      decay = Math.min(0, (rateAt(u + nudge, t) - first) / nudge) || 0;
    }
    const [one, two, three] = phis(h * decay);
    const restAt = (change: number, time: number): number => rateAt(u + change, time) - decay * change;
    const middle = restAt((h / 2) * phis((h * decay) / 2)[0] * first, t + h / 2);
    const bend = first - 2 * middle + restAt(h * one * (2 * middle - first), t + h);
    const error = h * (4 * three - two) * bend;
    const next = u + h * (one * first + 2 * two * (middle - first)) + error;
    const allowed = precision + 1e-9 * Math.abs(u - start) + 4 * Number.EPSILON * Math.abs(u);
    const excess = Math.abs(error) / allowed;
    length = h * (excess < 0.01 ? 4 : Math.max(0.1, 0.9 / Math.cbrt(excess)) || 0.1);
    if (excess <= 1) {
      const bound = held(next);
      const push = Math.abs(next - bound) > allowed ? rateAt(bound, t + h) : 0;
      if (push * (next - bound) > 0) throw leavesStates(x, t + (h * (bound - u)) / (next - u), bound);
      [u, t] = [bound, h === to - t ? to : t + h];
    }
    if (Math.abs(u) > HUGE || (t + length === t && Math.abs(u) > 1e3 * Math.abs(start))) throw blowsUp(x, t);
    // A source that points at one state from both sides holds u there.
    if (excess > 1 && rateAt(u + Math.sign(first) * allowed, t) * first < 0) return u;
    if (substep > MOST_SUBSTEPS) {
      if (Math.abs(u) > 1e3 * Math.abs(start)) throw blowsUp(x, t);
      throw new ShockfrontError(
        'limit-exceeded',
        `source changes too fast to follow at u = ${brief(u)}, x = ${brief(x)} and t = ${brief(t)}. Smooth it there.`,
      );
    }
  }
  return u;
}

/** The same rule with no decay, which is Kutta's, as one pass from (u, x, t, h) to the new state and its error. `more` are further inputs of the formula. */
export function kuttaStep(formula: Expression, [least, most]: Interval, ...more: Expression[]): Expression[] {
  const [u, x, t, h] = [0, 1, 2, 3].map(input);
  const isBounded = least > -Infinity || most < Infinity;
  const rateAt = (change: Operand, share: number): Expression =>
    substitute(
      formula,
      isBounded ? clamp(add(u, change), least, most) : add(u, change),
      x,
      add(t, multiply(share, h)),
      ...more,
    );
  const first = rateAt(0, 1e-9);
  const middle = rateAt(multiply(divide(h, 2), first), 0.5);
  const last = rateAt(multiply(h, subtract(multiply(2, middle), first)), 1 - 1e-9);
  const error = multiply(divide(h, 6), add(subtract(first, multiply(2, middle)), last));
  const next = add(add(u, multiply(h, middle)), error);
  if (!isBounded) return [next, abs(error)];
  const held = clamp(next, least, most);
  return [held, add(abs(error), abs(subtract(next, held)))];
}

/** `states` are those that u must keep. `precision` is the error allowed at each place in one step. */
export function sourceStep(source: Source, states: Interval, workspace: Workspace): SourceStep {
  const program = source.formula && compile(...kuttaStep(source.formula, states));
  return (values, places, count, from, to, precision) =>
    workspace.scoped(() => {
      const [times, lengths] = [from, to - from].map((value) => {
        const column = workspace.allocate(count);
        column.view().fill(value);
        return column;
      });
      if (program) {
        workspace.run(program, count, [values, places, times, lengths], [times, lengths]);
        const { high, allFinite } = workspace.range(lengths, count);
        if (allFinite && high <= precision) return values.view().set(times.view().subarray(0, count));
      }
      // Copies, because a user's function may call the library and so move WASM's memory.
      const [next, errors, xs, us] = [times, lengths, places, values].map((column) =>
        column.view().slice(0, count),
      );
      for (let k = 0; k < count; k++)
        if (!(program && errors[k] <= precision))
          next[k] = integrate(source, states, us[k], xs[k], from, to, precision);
      values.view().set(next);
    });
}
