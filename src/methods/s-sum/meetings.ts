// Where neighbouring teeth meet (Kim's (4.11)), as element-wise passes.
//
// At the meeting, the left tooth's state a and the right tooth's state b satisfy two conditions:
// f'(a) − f'(b) = Δc/T, and the arc from b to a has the mean m/Δc. Teeth are short, so a fixed-point
// iteration on a − b converges at once. It leaves x = NaN where it does not, or where a tooth meets
// its floor or ceiling; the scalar kernel solves those.
import type { Frame } from '../../convex/frame';
import {
  flatExpression,
  meanFractionExpression,
  relativeSpeedExpression,
  speedExpression,
} from '../../flux/arcs';
import { compile, type Program } from '../../formula/compile';
import {
  abs,
  add,
  divide,
  type Expression,
  input,
  less,
  lessOrEqual,
  multiply,
  type Operand,
  select,
  subtract,
} from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';

const MOST_ROUNDS = 8;

/** Writes x, a and b for `size` cells, given their centres and means. */
export type FindMeetings = (size: number, centers: Column, means: Column) => readonly Column[];

/** `isSound` is whether a and b can be trusted. */
function placeExpression(
  { flux, reference, low, high }: Frame,
  age: number,
  [center, a, b]: readonly Expression[],
  isSound: Operand = 1,
): Expression {
  const x = add(multiply(age, relativeSpeedExpression(flux, a, reference)), center);
  return select(multiply(isSound, multiply(less(low, b), less(a, high))), x, Number.NaN);
}

function closedForm(frame: Frame, curvature: number, age: number, workspace: Workspace): FindMeetings {
  const [center, next, mean] = [input(0), input(1), input(2)];
  const half = multiply(0.5 / (curvature * age), subtract(next, center));
  const [a, b] = [add(mean, half), subtract(mean, half)];
  const meet = workspace.load(compile(a, b, placeExpression(frame, age, [center, a, b])));
  const [lefts, rights, xs] = [0, 1, 2].map(() => workspace.allocate(CHUNK));
  return (size, centers, means) => {
    meet(size, [centers, centers.from(1), means], [lefts, rights, xs]);
    return [xs, lefts, rights];
  };
}

/** (centre, next centre, mean) → (Δc/T, a, b), from the slope of f' at the mean. */
function seedProgram({ flux, low, high }: Frame, age: number): Program {
  const [center, next, mean] = [input(0), input(1), input(2)];
  const lead = multiply(1 / age, subtract(next, center));
  // A short step, but one over which f' changes by far more than its round-off.
  const [slowest, fastest] = [flux.speedAt(low), flux.speedAt(high)];
  const step =
    (high - low) * Math.min(0.25, Math.max(1e-7, (1e-9 * Math.max(-slowest, fastest)) / (fastest - slowest)));
  const half = divide(
    multiply(step / 2, lead),
    abs(subtract(speedExpression(flux, add(mean, step)), speedExpression(flux, mean))),
  );
  return compile(lead, add(mean, half), subtract(mean, half));
}

/** (Δc/T, mean, a, b) → (a, b, an estimate of the error that remains). */
function refineProgram({ flux }: Frame): Program {
  const [lead, mean, a, b] = [input(0), input(1), input(2), input(3)];
  const [speedA, speedB] = [speedExpression(flux, a), speedExpression(flux, b)];
  const stretch = select(
    flatExpression(flux, speedB, add(speedB, lead)),
    1,
    abs(divide(lead, subtract(speedA, speedB))),
  );
  const fraction = meanFractionExpression(flux, b, a);
  const height = multiply(subtract(a, b), stretch);
  const nextB = subtract(mean, multiply(fraction, height));
  const nextA = add(nextB, height);
  const change = add(abs(subtract(nextA, a)), abs(subtract(nextB, b)));
  const contraction = add(multiply(12, abs(subtract(fraction, 0.5))), abs(subtract(stretch, 1)));
  return compile(nextA, nextB, multiply(change, contraction));
}

function iterated(frame: Frame, age: number, workspace: Workspace): FindMeetings {
  const allowed = 4 * Number.EPSILON * Math.max(-frame.low, frame.high);
  const seed = workspace.load(seedProgram(frame, age));
  const refine = workspace.load(refineProgram(frame));
  const place = workspace.load(
    compile(placeExpression(frame, age, [0, 1, 2].map(input), lessOrEqual(input(3), allowed))),
  );
  const [leads, errors, xs, ...spare] = Array.from({ length: 7 }, () => workspace.allocate(CHUNK));
  return (size, centers, means) => {
    let [states, next] = [spare.slice(0, 2), spare.slice(2)];
    seed(size, [centers, centers.from(1), means], [leads, ...states]);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      refine(size, [leads, means, ...states], [...next, errors]);
      [states, next] = [next, states];
      if (!(workspace.range(errors, size).high > allowed)) break;
    }
    place(size, [centers, ...states, errors], [xs]);
    return [xs, ...states];
  };
}

/** `frame.low` and `frame.high` are the teeth's floor and ceiling, and `age` is t0 + t. */
export function meetingFinder(frame: Frame, age: number, workspace: Workspace): FindMeetings {
  const { curvature } = frame.flux;
  return curvature === undefined
    ? iterated(frame, age, workspace)
    : closedForm(frame, curvature, age, workspace);
}
