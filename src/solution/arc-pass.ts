import { flatExpression, speedExpression } from '../flux/arcs';
import { Flux } from '../flux/flux';
import { compile, type Program } from '../formula/compile';
import {
  abs,
  add,
  divide,
  type Expression,
  input,
  lessOrEqual,
  multiply,
  select,
  subtract,
} from '../formula/expression';
import type { Pass, Workspace } from '../kernels/workspace';

/** Enough for round-off on the short arcs of a fine mesh. Long arcs go to the scalar root finder. */
const STEPS = 3;

/** The state a fraction of the way along an arc, or NaN where Newton's steps have not converged. */
function stateProgram(flux: Flux): Program {
  const [near, far, fraction] = [input(0), input(1), input(2)];
  const straight = add(multiply(fraction, subtract(far, near)), near);
  if (!flux.isCurved) return compile(straight);
  const speedNear = speedExpression(flux, near);
  const speedFar = speedExpression(flux, far);
  const target = add(multiply(fraction, subtract(speedFar, speedNear)), speedNear);
  const missAt = (u: Expression): Expression => subtract(target, speedExpression(flux, u));
  // The straight line's miss shows how f' bends, and so its slope here. The small term serves a fraction of 0.
  const miss = missAt(straight);
  const bend = divide(
    multiply(miss, subtract(1, multiply(2, fraction))),
    add(multiply(fraction, subtract(1, fraction)), 1e-9),
  );
  const slope = divide(subtract(far, near), subtract(subtract(speedFar, speedNear), bend));
  let state = add(multiply(miss, slope), straight);
  for (let step = 1; step < STEPS; step++) state = add(multiply(missAt(state), slope), state);
  const allowed = multiply(4 * Number.EPSILON, add(abs(target), abs(divide(state, slope))));
  const isInside = lessOrEqual(abs(subtract(state, straight)), multiply(0.1, abs(subtract(straight, near))));
  const solved = select(multiply(lessOrEqual(abs(missAt(state)), allowed), isInside), state, Number.NaN);
  return compile(select(flatExpression(flux, speedNear, speedFar), straight, solved));
}

const programs = new WeakMap<Flux, Program>();

/** (near state, far state, fraction) → the state there, on arcs of `flux`, or on straight lines if there is none. */
export function arcPass(flux: Flux | undefined, workspace: Workspace): Pass {
  const key = flux?.isCurved ? flux : Flux.ZERO;
  const program = programs.get(key) ?? stateProgram(key);
  programs.set(key, program);
  const interpolate = workspace.load(program);
  if (!key.isCurved) return interpolate;
  const buffer = workspace.upload(key.buffer).handle;
  return (count, inputs, outputs) => {
    interpolate(count, inputs, outputs);
    const [nears, fars, fractions] = inputs.map(({ handle }) => handle);
    workspace.kernels.finishStates(buffer, nears, fars, fractions, count, outputs[0].handle);
  };
}
