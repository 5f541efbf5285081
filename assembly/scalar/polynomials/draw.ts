// What a sweep has left on its stack, as polynomial pieces.

import { speedOf } from '../flux';
import { clamp, EPSILON, greater, readInteger } from '../numbers';
import { fitPolynomial, nodeAt } from './fit';
import { DEGREE, NODES, polynomialAt, VALUES } from './polynomial';
import {
  AT_SHOCK,
  BRANCH_SIZE,
  END_STATES,
  ENDS,
  FEET,
  FIRST_SEGMENT,
  footOn,
  LEAST_MAGNITUDE,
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
  // Noise may take the states' polynomial out of their range. The piece must lie on the states that it is moved by.
  let strays = false;
  for (let node = 1; node < DEGREE; node++) {
    const share = polynomialAt(shapes, at + STATES, nodeAt(scratch, node));
    scratch[VALUES + node] = clamp(share, 0, 1);
    strays = strays || share < 0 || share > 1;
  }
  if (strays) {
    scratch[VALUES] = 0;
    scratch[VALUES + DEGREE] = 1;
    fitPolynomial(scratch, VALUES, 0, scratch, shapes, at + STATES);
    normalise(shapes, at + STATES, 0);
  }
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

/** Branches that have been squeezed into one place by this factor are a ramp that has focused. Less is the tip of a cusp that is about to break. */
const FOCUSED: f64 = 1e11;

/**
 * Writes the stack as a profile, moved by `shift` and with its states multiplied by `sign`. `flags` gets 1 at each breakpoint where
 * waves have met or the data jumps. Returns the number of breakpoints.
 */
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
  flags: F64Buffer,
  shapes: F64Buffer,
): i32 {
  const top = readInteger(stack, TOP_BRANCH);
  let node: i32 = 0;
  let error: f64 = 0;
  xs[0] = stack[FIRST_BRANCH + ENDS + 1];
  lefts[0] = curve[FIRST_SEGMENT + END_STATES];
  flags[0] = 0;
  let previous = lefts[0];
  let squeezed: f64 = 0;
  for (let branch = FIRST_BRANCH + BRANCH_SIZE; branch <= top; branch += BRANCH_SIZE) {
    const segment = readInteger(stack, branch + SEGMENT);
    const a = stateOnSegment(curve, segment, stack[branch + PARAMETERS]);
    const b = stateOnSegment(curve, segment, stack[branch + PARAMETERS + 1]);
    const end = stack[branch + ENDS + (branch < top ? 1 : 0)];
    const foot = footOn(curve, segment, stack[branch + PARAMETERS + 1]);
    const magnitude = magnitudeOf(curve, time, foot, end);
    const width = end - xs[node];
    error += 2 * EPSILON * magnitude * (Math.abs(a - previous) + Math.abs(b - a));
    previous = b;
    flags[node] = greater(flags[node], stack[branch + AT_SHOCK]);
    // A branch that steepens may be one of many that focus together, each with its own round-off.
    const tiny = stack[RESOLUTION] * (b < a ? 4 * (magnitude + curve[LEAST_MAGNITUDE]) : magnitude);
    if (branch < top && width <= tiny) {
      error += width * Math.abs(b - lefts[node]);
      squeezed += foot - footOn(curve, segment, stack[branch + PARAMETERS]);
      if (squeezed > FOCUSED * tiny || (a !== b && curve[segment + FEET] === curve[segment + FEET + 1]))
        flags[node] = 1;
      continue;
    }
    squeezed = 0;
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
    flags[node] = 0;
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
