// The source alone, u_t = s(u, x, t), over one step of a splitting: an ordinary differential equation at each place.
import type { Interval } from '../core/types';
import { compile, type Program } from '../formula/compile';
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
import { type Rates, takeSubsteps } from './substeps';

/**
 * Brings `count` states, at their places, from one time to another. The source must be smooth in time between the two. Gives the
 * number of substeps that were taken beyond one for each state.
 */
export type SourceStep = (
  states: Column,
  places: Column,
  count: number,
  from: number,
  to: number,
  precision: number,
) => number;

/** Kutta's third-order rule, as one pass from (u, x, t, h) to the new state and its error. `more` are further inputs of the formula. */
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

/** Fewer rates than this are quicker one by one than in a pass. */
const FEW = 12;

/** It holds for up to `most` places, within the workspace's present scope. */
function ratesOf(source: Source, program: Program | undefined, most: number, workspace: Workspace): Rates {
  const pass = program && workspace.load(program);
  const columns = pass ? [0, 1, 2].map(() => workspace.allocate(most)) : [];
  return (inputs, count, out) => {
    if (!pass || count < FEW) {
      const [us, xs, ts] = inputs;
      for (let k = 0; k < count; k++) out[k] = source.valueAt(us[k], xs[k], ts[k]);
      return;
    }
    for (let k = 0; k < 3; k++) if (source.uses(k)) columns[k].view().set(inputs[k].subarray(0, count));
    pass(count, columns, [columns[0]]);
    out.set(columns[0].view().subarray(0, count));
  };
}

/** `states` are those that u must keep. `precision` is the error allowed at each place in one step. */
export function sourceStep(source: Source, states: Interval, workspace: Workspace): SourceStep {
  const { formula } = source;
  const [program, rate] = formula ? [compile(...kuttaStep(formula, states)), compile(formula)] : [];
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
        if (allFinite && high <= precision) {
          values.view().set(times.view().subarray(0, count));
          return 0;
        }
      }
      // Copies, because a user's function may call the library and so move WASM's memory.
      const [next, errors, xs, us] = [times, lengths, places, values].map((column) =>
        column.view().slice(0, count),
      );
      const open: number[] = [];
      for (let k = 0; k < count; k++) if (!(program && errors[k] <= precision)) open.push(k);
      const rates = ratesOf(source, rate, open.length, workspace);
      const substeps = takeSubsteps(source, rates, states, { open, xs, us, next }, from, to, precision);
      values.view().set(next);
      return substeps - open.length;
    });
}
