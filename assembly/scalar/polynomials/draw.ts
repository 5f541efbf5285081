// What a sweep has left on its stack, as polynomial pieces.

import { speedOf } from '../flux';
import { EPSILON, readInteger } from '../numbers';
import { fitPolynomial, nodeAt } from './fit';
import { NODES, VALUES } from './polynomial';
import {
  BRANCH_SIZE,
  END_STATES,
  ENDS,
  FIRST_SEGMENT,
  footOn,
  magnitudeOf,
  PARAMETERS,
  SEGMENT,
  SHAPE,
  stateOnSegment,
} from './segments';
import { alongShape, cutShape, normalise, PLACES, SHAPE_SIZE, STATES } from './shape';
import { DRAWING_ERROR, FIRST_BRANCH, RESOLUTION, TOP_BRANCH } from './sweep';

/** The shape of what is left of a branch, whose states run from a to b. Its places are fitted afresh, to their own size. */
function drawShape(
  stack: F64Buffer,
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  branch: i32,
  a: f64,
  b: f64,
  noise: f64,
  scratch: F64Buffer,
  shapes: F64Buffer,
  at: i32,
): void {
  const segment = readInteger(stack, branch + SEGMENT);
  const start = stack[branch + PARAMETERS];
  const end = stack[branch + PARAMETERS + 1];
  cutShape(curve, segment + SHAPE + PLACES, start, end, shapes, at + PLACES);
  cutShape(curve, segment + SHAPE + STATES, start, end, shapes, at + STATES);
  if (time === 0 || a === b) return;
  const width = footOn(curve, segment, end) - footOn(curve, segment, start);
  const speed = speedOf(flux, a);
  for (let node = 0; node < NODES; node++) {
    const z = nodeAt(scratch, node);
    const gain = speedOf(flux, alongShape(shapes, at + STATES, a, b, z)) - speed;
    scratch[VALUES + node] = alongShape(shapes, at + PLACES, 0, width, z) + time * gain;
  }
  fitPolynomial(scratch, VALUES, 0.125 * noise, scratch, shapes, at + PLACES);
  normalise(shapes, at + PLACES, noise);
}

/** Writes the stack as a profile, moved by `shift` and with its states multiplied by `sign`. Returns the number of breakpoints. */
export function drawBranches(
  stack: F64Buffer,
  curve: F64Buffer,
  flux: F64Buffer,
  time: f64,
  shift: f64,
  sign: f64,
  scratch: F64Buffer,
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  shapes: F64Buffer,
): i32 {
  const top = readInteger(stack, TOP_BRANCH);
  let node: i32 = 0;
  let error: f64 = 0;
  xs[0] = stack[FIRST_BRANCH + ENDS + 1];
  lefts[0] = curve[FIRST_SEGMENT + END_STATES];
  let previous = lefts[0];
  for (let branch = FIRST_BRANCH + BRANCH_SIZE; branch <= top; branch += BRANCH_SIZE) {
    const segment = readInteger(stack, branch + SEGMENT);
    const a = stateOnSegment(curve, segment, stack[branch + PARAMETERS]);
    const b = stateOnSegment(curve, segment, stack[branch + PARAMETERS + 1]);
    const end = stack[branch + ENDS + (branch < top ? 1 : 0)];
    const magnitude = magnitudeOf(curve, time, footOn(curve, segment, stack[branch + PARAMETERS + 1]), end);
    const width = end - xs[node];
    error += 2 * EPSILON * magnitude * (Math.abs(a - previous) + Math.abs(b - a));
    previous = b;
    if (branch < top && width <= stack[RESOLUTION] * magnitude) {
      error += width * Math.abs(b - lefts[node]);
      continue;
    }
    // A breakpoint inside a plateau is not needed.
    const isPlateau = a === b && lefts[node] === a && (node === 0 || rights[node - 1] === a);
    rights[node] = a;
    if (branch === top) {
      if (isPlateau && node > 0) node--;
      break;
    }
    if (!isPlateau)
      drawShape(
        stack,
        curve,
        flux,
        time,
        branch,
        a,
        b,
        EPSILON * magnitude,
        scratch,
        shapes,
        node++ * SHAPE_SIZE,
      );
    xs[node] = end;
    lefts[node] = b;
    const rise = Math.abs(curve[segment + END_STATES + 1] - curve[segment + END_STATES]);
    if (rise > 0) error += EPSILON * width * (rise + Math.abs(a) + Math.abs(b));
  }
  stack[DRAWING_ERROR] = error;
  for (let k = 0; k <= node; k++) {
    xs[k] += shift;
    // Adding 0 turns −0 into 0.
    lefts[k] = sign * lefts[k] + 0;
    rights[k] = sign * rights[k] + 0;
  }
  return node + 1;
}
