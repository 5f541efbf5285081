// The steps of every root finder. A search keeps a bracket, has no cap on its rounds, and ends only when it has
// converged. It must end, because from some round on at least every other step halves the bracket.
import { EPSILON, greater, lesser } from './numbers';
import { evaluate } from './program';

/** Interpolation and Newton's method need under a dozen rounds wherever they work at all. */
const PATIENCE: i32 = 24;
/** Stands in for 0 as the lower end of a geometric mean, relative to the upper end: 2^−128. */
const NEAR_ZERO: f64 = 2.938735877055719e-39;

/** The middle of a bracket. In late rounds it halves the exponent first, so that a root of any size is reached. */
export function bisection(a: f64, b: f64, round: i32): f64 {
  const middle = 0.5 * a + 0.5 * b;
  if (round < PATIENCE) return middle;
  if (lesser(a, b) < 0 && greater(a, b) > 0) return 0;
  const far = greater(Math.abs(a), Math.abs(b));
  const near = greater(lesser(Math.abs(a), Math.abs(b)), NEAR_ZERO * far);
  if (!(near > 0 && far > 4 * near)) return middle;
  return (middle < 0 ? -1 : 1) * Math.sqrt(near) * Math.sqrt(far);
}

function mustBisect(round: i32): bool {
  return round >= PATIENCE && (round & 1) === 1;
}

/** Newton's proposal from `x` if it is safe, or else a bisection. Landing on an end of the bracket could cycle. */
export function safeguarded(proposal: f64, x: f64, low: f64, high: f64, round: i32): f64 {
  const isInside = proposal === x || (proposal > low && proposal < high);
  return isInside && !mustBisect(round) ? proposal : bisection(low, high, round);
}

/**
 * The next point between `newest` and `opposite`, whose misses have opposite signs, or NaN once they are within
 * `tolerance` and round-off of each other. Round 0 takes the chord. After it comes Chandrupatla's method: inverse
 * quadratic interpolation through the point last `dropped` where that is safe, and bisection elsewhere.
 */
export function nextGuess(
  newest: f64,
  miss: f64,
  opposite: f64,
  oppositeMiss: f64,
  dropped: f64,
  droppedMiss: f64,
  tolerance: f64,
  round: i32,
): f64 {
  const width = opposite - newest;
  // A step of at least this fraction closes the bracket once the root is found.
  const least = (EPSILON * Math.abs(newest) + 0.5 * tolerance) / Math.abs(width);
  if (!(least < 0.5)) return NaN;
  let step = miss / (miss - oppositeMiss);
  if (round > 0) {
    const position = -width / (dropped - opposite);
    const height = (miss - oppositeMiss) / (droppedMiss - oppositeMiss);
    step =
      height * height < position && (1 - height) * (1 - height) < 1 - position && !mustBisect(round)
        ? -step * (droppedMiss / (oppositeMiss - droppedMiss)) +
          ((dropped - newest) / width) *
            (miss / (droppedMiss - miss)) *
            (oppositeMiss / (droppedMiss - oppositeMiss))
        : NaN;
  }
  let guess = newest + lesser(greater(step, least), 1 - least) * width;
  // The width of a bracket may overflow.
  if (!isFinite(guess) || guess === newest || guess === opposite) guess = bisection(newest, opposite, round);
  return guess === newest || guess === opposite ? NaN : guess;
}

/**
 * The input between `from` and `to` at which a program's output is `value`, given the output at both. A value that
 * is not between those gives the nearer end. The result is NaN if the value or an output is NaN.
 */
export function invert(
  program: F64Buffer,
  output: i32,
  value: f64,
  from: f64,
  atFrom: f64,
  to: f64,
  atTo: f64,
): f64 {
  let newest = from;
  let miss = atFrom - value;
  let opposite = to;
  let oppositeMiss = atTo - value;
  if (isNaN(value) || isNaN(atFrom) || isNaN(atTo)) return NaN;
  if (!(atFrom < atTo ? value > atFrom : value < atFrom && atFrom > atTo)) return from;
  if (atFrom < atTo ? value >= atTo : value <= atTo) return to;
  let dropped: f64 = 0;
  let droppedMiss: f64 = 0;
  for (let round = 0; Math.abs(miss) > 2 * EPSILON * Math.abs(value) || round === 0; round++) {
    const guess = nextGuess(newest, miss, opposite, oppositeMiss, dropped, droppedMiss, 0, round);
    if (isNaN(guess)) return Math.abs(miss) < Math.abs(oppositeMiss) ? newest : opposite;
    const found = evaluate(program, output, guess) - value;
    if (isNaN(found)) return NaN;
    dropped = newest;
    droppedMiss = miss;
    if (found > 0 !== miss > 0) {
      dropped = opposite;
      droppedMiss = oppositeMiss;
      opposite = newest;
      oppositeMiss = miss;
    }
    newest = guess;
    miss = found;
  }
  return newest;
}

/**
 * Replaces `count` values by the inputs at which a program's output has them. The output is monotone through the
 * `knots` rows of `inputs` and `outputs`, which are sorted by output and give each search its bracket.
 */
export function invertAll(
  program: F64Buffer,
  output: i32,
  inputs: F64Buffer,
  outputs: F64Buffer,
  knots: i32,
  values: F64Buffer,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    let low: i32 = 0;
    let high = knots - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (values[i] < outputs[middle]) high = middle;
      else low = middle;
    }
    values[i] = invert(program, output, values[i], inputs[low], outputs[low], inputs[high], outputs[high]);
  }
}
