import { flatExpression, speedExpression } from '../flux/arcs';
import { type Flux, NO_FLUX } from '../flux/flux';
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
import type { Column } from '../kernels/kernels';
import { CHUNK, type Pass, type Workspace } from '../kernels/workspace';
import { type Pieces, uploadPieces } from './pieces';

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
  return compile(select(flatExpression(speedNear, speedFar), straight, solved));
}

const programs = new WeakMap<Flux, Program>();

/** Answers for up to CHUNK points or cells at a time. It lasts as long as the workspace's scope. */
export type Query = (points: Column, count: number, out: Column) => void;

/** (near state, far state, fraction) → the state there, on arcs of `flux`. */
export function arcPass(flux: Flux, workspace: Workspace): Pass {
  const key = flux.isCurved ? flux : NO_FLUX;
  const program = programs.get(key) ?? stateProgram(key);
  programs.set(key, program);
  const interpolate = workspace.load(program);
  const buffer = workspace.upload(flux.buffer).handle;
  return (count, inputs, outputs) => {
    interpolate(count, inputs, outputs);
    const [nears, fars, fractions] = inputs.map(({ handle }) => handle);
    if (flux.isCurved)
      workspace.kernels.finishStates(buffer, nears, fars, fractions, count, outputs[0].handle);
  };
}

/** The pieces' values at points. */
export function valueQuery(pieces: Pieces, workspace: Workspace): Query {
  const interpolate = arcPass(pieces.flux, workspace);
  const [, ...arrays] = uploadPieces(pieces, workspace);
  const located = [0, 1, 2].map(() => workspace.allocate(CHUNK));
  const [nears, fars, fractions] = located.map(({ handle }) => handle);
  let piece = 0;
  return (points, count, out) => {
    piece = workspace.kernels.locatePoints(...arrays, points.handle, count, piece, nears, fars, fractions);
    interpolate(count, located, [out]);
  };
}

/** The pieces' means between `count + 1` increasing edges. */
export function averageQuery(pieces: Pieces, workspace: Workspace): Query {
  const arrays = uploadPieces(pieces, workspace);
  let piece = 0;
  return (edges, count, out) => {
    piece = workspace.kernels.averagePieces(...arrays, edges.handle, count, piece, 0, out.handle);
  };
}
