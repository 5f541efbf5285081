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

/** On an arc that rises by at most this share of its state, f' is as good as a parabola. */
const SHORT = 1e-4;
/** After one step has not been enough for a chunk, this many chunks take all the steps at once. */
const PAUSE = 3;

/** The state a fraction of the way along an arc, or NaN where Newton's steps have not converged. */
function stateProgram(flux: Flux, steps: number): Program {
  const [near, far, fraction] = [input(0), input(1), input(2)];
  const straight = add(multiply(fraction, subtract(far, near)), near);
  if (!flux.isCurved) return compile(straight);
  const speedNear = speedExpression(flux, near);
  const speedFar = speedExpression(flux, far);
  const target = add(multiply(fraction, subtract(speedFar, speedNear)), speedNear);
  const missAt = (u: Expression): Expression => subtract(target, speedExpression(flux, u));
  if (steps === 1) {
    // The small term serves a level piece.
    const step = multiply(
      missAt(straight),
      divide(subtract(far, near), add(subtract(speedFar, speedNear), 1e-300)),
    );
    // The step leaves its own size times the change of slope along the arc, which it also shows.
    const room = multiply(
      multiply(subtract(straight, near), subtract(far, straight)),
      multiply(2 * Number.EPSILON, near),
    );
    const isSolved = multiply(
      lessOrEqual(abs(multiply(multiply(step, step), subtract(far, near))), abs(room)),
      lessOrEqual(abs(subtract(far, near)), abs(multiply(SHORT, near))),
    );
    return compile(select(isSolved, add(straight, step), Number.NaN));
  }
  // The straight line's miss shows how f' bends, and so its slope here. The small term serves a fraction of 0.
  const miss = missAt(straight);
  const bend = divide(
    multiply(miss, subtract(1, multiply(2, fraction))),
    add(multiply(fraction, subtract(1, fraction)), 1e-9),
  );
  const slope = divide(subtract(far, near), subtract(subtract(speedFar, speedNear), bend));
  let state = add(multiply(miss, slope), straight);
  for (let step = 1; step < steps; step++) state = add(multiply(missAt(state), slope), state);
  const [reach, error] = [abs(slope), abs(missAt(state))];
  const isClose = lessOrEqual(
    multiply(error, reach),
    multiply(4 * Number.EPSILON, add(multiply(abs(target), reach), abs(state))),
  );
  const isInside = lessOrEqual(abs(subtract(state, straight)), multiply(0.1, abs(subtract(straight, near))));
  const solved = select(multiply(isClose, isInside), state, Number.NaN);
  return compile(select(flatExpression(flux, speedNear, speedFar), straight, solved));
}

const programs = new WeakMap<Flux, Program[]>();

function programFor(flux: Flux, steps: number): Program {
  const known = programs.get(flux) ?? [];
  programs.set(flux, known);
  known[steps] ??= stateProgram(flux, steps);
  return known[steps];
}

/**
 * (near state, far state, fraction) → the state there, on arcs of `flux`, or on straight lines if there is none. On a mesh
 * that `isFine`, one step is tried first.
 */
export function arcPass(flux: Flux | undefined, workspace: Workspace, isFine: boolean = false): Pass {
  if (!flux?.isCurved) return workspace.load(programFor(Flux.ZERO, 0));
  const interpolate = workspace.load(programFor(flux, STEPS));
  const quickly = isFine && workspace.load(programFor(flux, 1));
  const buffer = workspace.upload(flux.buffer).handle;
  let pause = 0;
  return (count, inputs, outputs) => {
    if (quickly && --pause < 0) {
      quickly(count, inputs, outputs);
      if (workspace.range(outputs[0], count).allFinite) return;
      pause = PAUSE;
    }
    interpolate(count, inputs, outputs);
    const [nears, fars, fractions] = inputs.map(({ handle }) => handle);
    workspace.kernels.finishStates(buffer, nears, fars, fractions, count, outputs[0].handle);
  };
}
