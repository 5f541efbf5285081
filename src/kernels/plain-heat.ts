// The plain twins of assembly/simd/heat.ts.
import { greater } from '../../assembly/scalar/numbers';

export function sumExponentials(
  nodes: Float64Array,
  nodeCount: number,
  means: Float64Array,
  totals: Float64Array,
  count: number,
  step: number,
  scratch: Float64Array,
): void {
  let peak = 0;
  for (let place = 0; place < count; place++) {
    const tilt = means[place];
    const isFresh = place === 0 || step === 0;
    let total = 0;
    let sum = 0;
    if (isFresh) peak = -Infinity;
    for (let at = 0; isFresh && at < 3 * nodeCount; at += 3)
      peak = greater(peak, tilt * nodes[at + 2] - nodes[at]);
    for (let at = 0; at < 3 * nodeCount; at += 3) {
      if (isFresh && step !== 0) scratch[at + 1] = Math.exp(step * nodes[at + 2]);
      scratch[at] = isFresh
        ? Math.exp(tilt * nodes[at + 2] - nodes[at] - peak)
        : scratch[at] * scratch[at + 1];
      total += scratch[at];
      sum += scratch[at] * nodes[at + 1];
    }
    means[place] = sum / total;
    totals[place] = peak + Math.log(total);
  }
}

export function sumPowers(
  nodes: Float64Array,
  nodeCount: number,
  means: Float64Array,
  totals: Float64Array,
  count: number,
): void {
  for (let place = 0; place < count; place++) {
    const ratio = Math.exp(means[place]);
    let total = 0;
    let sum = 0;
    for (let at = 3 * nodeCount - 3; at >= 0; at -= 3) {
      total = total * ratio + nodes[at];
      sum = sum * ratio + nodes[at + 1];
    }
    means[place] = sum / total;
    totals[place] = total;
  }
}
