// Sums over the nodes of a heat integral, for several places at once. src/methods/cole-hopf/sums.ts gives the equation.
// A node is three numbers. Each place comes as its tilt in `means`, where its mean state is left. There must be room
// for a multiple of RUN_STEP places.
import { RUN_STEP } from '../scalar/runs';
import { exponentialBlock, multiplyAdd } from './elementary';
import { splat } from './lanes';

const NODE_BYTES: usize = 24;
/** A lower exponent adds nothing, even after every step of a run, and might leave the fast path of exp. */
const LEAST_EXPONENT: f64 = -600;

/**
 * Nodes are [exponent, state, offset], with the weight exp(tilt × offset − exponent). `totals` gets the logarithm of the
 * weights' sum. If the tilts rise by equal steps, `step` may say so, and a weight then follows from an earlier one by a
 * multiplication. `scratch` has four numbers for each node.
 */
export function sumExponentials(
  nodes: usize,
  nodeCount: i32,
  means: usize,
  totals: usize,
  count: i32,
  step: f64,
  scratch: usize,
): void {
  const bytes = (nodeCount as usize) << 4;
  const ratios = scratch + bytes;
  let peak = splat(0);
  for (let place: usize = 0; place < (count as usize) << 3; place += 16) {
    if (place > 0 && step !== 0) {
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(scratch + at, f64x2.mul(v128.load(scratch + at), v128.load(ratios + at)));
    } else {
      const tilt = v128.load(means + place);
      peak = splat(-Infinity);
      for (let at: usize = 0, node = nodes; at < bytes; at += 16, node += NODE_BYTES) {
        const offset = v128.load_splat<f64>(node, 16);
        const exponent = f64x2.sub(f64x2.mul(tilt, offset), v128.load_splat<f64>(node));
        peak = f64x2.pmax(peak, exponent);
        v128.store(scratch + at, exponent);
        v128.store(ratios + at, f64x2.mul(splat(2 * step), offset));
      }
      for (let at = scratch; at < ratios; at += 16)
        v128.store(at, f64x2.pmax(f64x2.sub(v128.load(at), peak), splat(LEAST_EXPONENT)));
      exponentialBlock(scratch, scratch, step === 0 ? bytes : 2 * bytes);
    }
    let total = splat(0);
    let sum = total;
    for (let at: usize = 0, node = nodes; at < bytes; at += 16, node += NODE_BYTES) {
      const weight = v128.load(scratch + at);
      total = f64x2.add(total, weight);
      sum = f64x2.add(sum, f64x2.mul(weight, v128.load_splat<f64>(node, 8)));
    }
    v128.store(means + place, f64x2.div(sum, total));
    v128.store(totals + place, peak);
    store<f64>(totals + place, load<f64>(totals + place) + Math.log(f64x2.extract_lane(total, 0)));
    store<f64>(totals + place, load<f64>(totals + place, 8) + Math.log(f64x2.extract_lane(total, 1)), 8);
  }
}

/**
 * Equally spaced nodes are [weight, weight × state, unused], and the j-th counts exp(tilt)^j times. So both sums are
 * polynomials, and a term costs two multiplications. `totals` gets the weights' sum.
 */
export function sumPowers(nodes: usize, nodeCount: i32, means: usize, totals: usize, count: i32): void {
  const bytes = (((count + RUN_STEP - 1) & -RUN_STEP) as usize) << 3;
  exponentialBlock(means, means, bytes);
  // Each step of Horner's rule waits for the last, so four pairs of places go side by side.
  for (; count > 0; count -= RUN_STEP, means += 64, totals += 64) {
    const ratio0 = v128.load(means);
    const ratio1 = v128.load(means, 16);
    const ratio2 = v128.load(means, 32);
    const ratio3 = v128.load(means, 48);
    let total0 = splat(0);
    let total1 = total0;
    let total2 = total0;
    let total3 = total0;
    let sum0 = total0;
    let sum1 = total0;
    let sum2 = total0;
    let sum3 = total0;
    for (let node = nodes + NODE_BYTES * (nodeCount as usize); node > nodes; ) {
      node -= NODE_BYTES;
      const weight = v128.load_splat<f64>(node);
      total0 = multiplyAdd(total0, ratio0, weight);
      total1 = multiplyAdd(total1, ratio1, weight);
      total2 = multiplyAdd(total2, ratio2, weight);
      total3 = multiplyAdd(total3, ratio3, weight);
      const state = v128.load_splat<f64>(node, 8);
      sum0 = multiplyAdd(sum0, ratio0, state);
      sum1 = multiplyAdd(sum1, ratio1, state);
      sum2 = multiplyAdd(sum2, ratio2, state);
      sum3 = multiplyAdd(sum3, ratio3, state);
    }
    v128.store(means, f64x2.div(sum0, total0));
    v128.store(means, f64x2.div(sum1, total1), 16);
    v128.store(means, f64x2.div(sum2, total2), 32);
    v128.store(means, f64x2.div(sum3, total3), 48);
    v128.store(totals, total0);
    v128.store(totals, total1, 16);
    v128.store(totals, total2, 32);
    v128.store(totals, total3, 48);
  }
}
