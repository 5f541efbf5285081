// The formulas of assembly/scalar/flux.ts and arc.ts as expressions, for element-wise passes.
import { FLAT_SPEEDS, FLUX_ROUND_OFF } from '../../assembly/scalar/flux';
import { compile, type Program } from '../formula/compile';
import {
  abs,
  add,
  clamp,
  constant,
  divide,
  type Expression,
  input,
  less,
  lessOrEqual,
  multiply,
  type Operand,
  select,
  substitute,
  subtract,
} from '../formula/expression';
import type { Flux } from './flux';

export function speedExpression(flux: Flux, u: Operand): Expression {
  return substitute(flux.speed, u);
}

/** As chordSpeed. Equal states make the quotient NaN, which leaves Simpson's value. */
function chordExpression(flux: Flux, a: Operand, b: Operand): Expression {
  const middle = speedExpression(flux, multiply(0.5, add(a, b)));
  const bend = add(subtract(speedExpression(flux, a), middle), subtract(speedExpression(flux, b), middle));
  const fluxA = substitute(flux.f, a);
  const fluxB = substitute(flux.f, b);
  const reciprocal = divide(1, subtract(b, a));
  const quotient = multiply(subtract(fluxB, fluxA), reciprocal);
  const roundOff = multiply(
    add(multiply(FLUX_ROUND_OFF, add(abs(fluxA), abs(fluxB))), flux.noise),
    abs(reciprocal),
  );
  const simpson = add(multiply(1 / 6, bend), middle);
  return select(less(roundOff, abs(subtract(simpson, quotient))), quotient, simpson);
}

export function flatExpression(flux: Flux, speedA: Expression, speedB: Expression): Expression {
  return lessOrEqual(
    abs(subtract(speedB, speedA)),
    add(multiply(FLAT_SPEEDS, add(abs(speedA), abs(speedB))), flux.speedNoise),
  );
}

/** Where an arc's mean lies, as a fraction of the way from a to b. */
export function meanFractionExpression(flux: Flux, a: Expression, b: Expression): Expression {
  if (!flux.isCurved) return constant(0.5);
  const speedA = speedExpression(flux, a);
  const speedB = speedExpression(flux, b);
  const fraction = divide(subtract(speedB, chordExpression(flux, a, b)), subtract(speedB, speedA));
  return select(flatExpression(flux, speedA, speedB), 0.5, clamp(fraction, 0, 1));
}

/** As arcMean. */
export function meanExpression(flux: Flux, a: Expression, b: Expression, reference: number): Expression {
  return add(multiply(meanFractionExpression(flux, a, b), subtract(b, a)), subtract(a, reference));
}

/** f'(u) − f'(reference). */
export function relativeSpeedExpression(flux: Flux, u: Expression, reference: number): Expression {
  if (flux.curvature !== undefined) return multiply(flux.curvature, subtract(u, reference));
  return subtract(speedExpression(flux, u), flux.speedAt(reference));
}

/** The rate at which the potential grows along a characteristic: f*(f'(u)), seen from `reference`. */
export function conjugateExpression(flux: Flux, u: Expression, reference: number): Expression {
  const excess = subtract(u, reference);
  if (flux.curvature !== undefined) return multiply(multiply(flux.curvature / 2, excess), excess);
  const speed = speedExpression(flux, u);
  if (reference === 0 && flux.noise === 0 && flux.valueAt(0) === 0)
    return subtract(multiply(u, speed), substitute(flux.f, u));
  return multiply(excess, subtract(speed, chordExpression(flux, reference, u)));
}

const massPrograms = new WeakMap<Flux, { reference: number; program: Program }>();

/** (start, end, state at the start, state at the end) → an arc's mass above `reference`. */
export function massProgram(flux: Flux, reference: number): Program {
  // The data's arcs and the answer's are measured one after the other, and compiling costs more than a small mesh.
  const last = massPrograms.get(flux);
  if (last?.reference === reference) return last.program;
  const program = compile(
    multiply(subtract(input(1), input(0)), meanExpression(flux, input(2), input(3), reference)),
  );
  massPrograms.set(flux, { reference, program });
  return program;
}
